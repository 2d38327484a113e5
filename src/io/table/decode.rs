//! From bytes to text whose lines end with a line feed.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{ErrorExt, require};
use crate::{Error, Result};

pub(crate) fn decode<'b>(bytes: &'b [u8], label: Option<&str>) -> Result<Cow<'b, str>> {
    let encoding = match label {
        Some(label) => Encoding::for_label(label.as_bytes())
            .ok_or_else(|| Error::input(format!("--encoding {label} is not known; try a name such as windows-1251")))?,
        None => detect(bytes),
    };
    // A byte-order mark overrides the encoding.
    let (text, encoding, malformed) = encoding.decode(bytes);
    require!(!malformed, "this is not valid {}: name its encoding with --encoding", encoding.name());
    require!(!text.contains('\0'), "this is neither text nor an .xlsx workbook");
    if !text.contains(['\r', '\u{1a}']) {
        return Ok(text);
    }
    // DOS ends a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into())
}

/// The code pages agree on digits, and on µ, ° and ². A wrong guess can garble a heading, but not a number.
fn detect(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let is_mostly_zero =
        |offset: usize| 4 * start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count() > start.len();
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
