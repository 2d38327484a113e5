//! Numbers as people and programs write them.

use std::borrow::Cow;

use chrono::{DateTime, NaiveDateTime};

use super::options::Mark;

const MISSING: [&str; 10] = ["", "-", "--", "n/a", "na", "#n/a", "null", "none", "-nan(ind)", "1.#qnan"];
const DATE_FORMATS: [&str; 6] = [
    "%Y-%m-%d %H:%M:%S%.f",
    "%Y-%m-%d %H:%M",
    "%Y/%m/%d %H:%M:%S%.f",
    "%Y/%m/%d %H:%M",
    "%d.%m.%Y %H:%M:%S%.f",
    "%d.%m.%Y %H:%M",
];

/// What a number shows of the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clue {
    None,
    Decimal(Mark),
    /// Followed by three digits, the mark may as well separate thousands.
    Either(Mark),
}

pub(super) struct Number<'t> {
    /// With a decimal point and a plain exponent, and the digits as written.
    pub digits: Cow<'t, str>,
    pub value: f64,
    pub clue: Clue,
}

pub(super) fn is_number(text: &str) -> bool {
    read(text, None).is_some()
}

pub(super) fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|word| text.eq_ignore_ascii_case(word))
}

impl Mark {
    fn sign(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub(super) fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// Reads a number whose decimal mark is `decimal`; without one, a mark that may be either is taken as decimal.
pub(super) fn read(text: &str, decimal: Option<Mark>) -> Option<Number<'_>> {
    let clue = clue(text);
    let mark = match (clue, decimal) {
        (Clue::Decimal(shown), Some(wanted)) if shown != wanted => return None,
        (Clue::Decimal(mark), _) | (_, Some(mark)) | (Clue::Either(mark), None) => mark,
        (Clue::None, None) => Mark::Point,
    };
    if (mark == Mark::Point || clue == Clue::None)
        && let Ok(value) = text.parse()
    {
        return Some(Number { digits: text.into(), value, clue });
    }
    let text = text.replace(['−', '–'], "-").replace(['D', 'd', 'Q', 'q', 'E'], "e");
    // Fortran drops the letter before an exponent of three digits.
    let bare_exponent = || {
        text.split_at_checked(text.len().checked_sub(4)?).filter(|(m, e)| m.contains('.') && e.starts_with(['+', '-']))
    };
    let (mantissa, exponent) =
        text.split_once('e').or_else(bare_exponent).map_or((&*text, None), |(m, e)| (m, Some(e)));
    let (whole, fraction) = mantissa.split_once(mark.sign()).map_or((mantissa, None), |(w, f)| (w, Some(f)));

    let mut groups = whole.split([mark.other().sign(), ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']);
    let mut digits = groups.next()?.to_owned();
    let leads_a_group = is_leading_group(&digits);
    for group in groups {
        (leads_a_group && group.len() == 3).then(|| digits.push_str(group))?;
    }
    digits.extend(fraction.map(|fraction| format!(".{fraction}")));
    digits.extend(exponent.map(|exponent| format!("e{exponent}")));
    Some(Number { value: digits.parse().ok()?, digits: digits.into(), clue })
}

fn is_leading_group(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-', '−']);
    (1..=3).contains(&digits.len()) && !digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn clue(text: &str) -> Clue {
    let Some(last) = text.bytes().rposition(|byte| byte == b'.' || byte == b',') else { return Clue::None };
    let mark = if text.as_bytes()[last] == b'.' { Mark::Point } else { Mark::Comma };
    let (before, after) = (&text[..last], &text[last + 1..]);
    if after.len() == 3 && after.bytes().all(|byte| byte.is_ascii_digit()) && is_leading_group(before) {
        Clue::Either(mark)
    } else if before.contains(mark.sign()) {
        Clue::Decimal(mark.other())
    } else {
        Clue::Decimal(mark)
    }
}

/// Seconds, from a clock's reading or from a date that can be read only one way.
///
/// Two fields are hours and minutes, unless the second has decimals.
pub(super) fn seconds(text: &str) -> Option<f64> {
    if !text.contains(':') {
        return None;
    }
    if let Some((days, clock)) = text.split_once(" days ").or_else(|| text.split_once(" day ")) {
        let clock = Some(clock).filter(|clock| !clock.contains("day"))?;
        return Some(86_400.0 * days.parse::<f64>().ok()? + seconds(clock)?);
    }
    let field = |field: &str| field.replace(',', ".").parse::<f64>().ok().filter(|x| *x >= 0.0);
    match text.splitn(4, ':').map(field).collect::<Option<Vec<f64>>>().as_deref() {
        Some([minutes, seconds]) if text.contains(['.', ',']) => return Some(60.0 * minutes + seconds),
        Some([hours, minutes]) => return Some(3600.0 * hours + 60.0 * minutes),
        Some([hours, minutes, seconds]) => return Some(3600.0 * hours + 60.0 * minutes + seconds),
        _ => {}
    }
    let text = text.trim_end_matches('Z').replace('T', " ");
    let local = || DATE_FORMATS.iter().find_map(|format| NaiveDateTime::parse_from_str(&text, format).ok());
    let zoned = || Some(DateTime::parse_from_str(&text, "%Y-%m-%d %H:%M:%S%.f%:z").ok()?.naive_utc());
    Some(local().or_else(zoned)?.and_utc().timestamp_micros() as f64 / 1e6)
}

/// The same under a heading such as `mm:ss`, where two fields are minutes and seconds.
pub(super) fn stopwatch_seconds(text: &str) -> Option<f64> {
    if text.matches(':').count() == 1 { seconds(&format!("0:{text}")) } else { seconds(text) }
}
