//! Network data as solvers write them: Touchstone 1 and 2, and Palace's `port-S.csv`.

mod options;
mod palace;
#[cfg(test)]
mod tests;
mod touchstone;
mod waves;

use std::path::Path;

use ndarray::Array2;
use num_complex::Complex64;

use super::inputs;
use super::table::{self, ReadOptions};
use crate::Result;
use crate::error::{ErrorExt, require};

const LARGEST_FILE: u64 = 64_000_000;
const MOST_FREQUENCIES: usize = 100_001;
/// A file shows its kind within this many bytes.
const HEAD: usize = 65_536;

pub(crate) struct Network {
    pub ports: usize,
    /// The row and the column of each entry that the file gives, from 0. The others are zero.
    pub entries: Vec<[usize; 2]>,
    pub samples: Vec<Sample>,
    /// What the file leaves open, as sentences that follow "it is assumed that".
    pub assumed: Vec<String>,
}

/// The network at one frequency.
#[derive(Clone)]
pub(crate) struct Sample {
    pub frequency_hz: f64,
    /// Of travelling waves, (V ± Z·I)/2√Z. On real impedances all the usual definitions agree.
    pub scattering: Array2<Complex64>,
    /// Z of each port, if the file states it.
    pub reference_ohm: Option<Vec<Complex64>>,
}

/// The number of ports in an ending such as `.s2p`.
fn ports_in_name(path: &Path) -> Option<usize> {
    let ending = path.extension()?.to_str()?.to_lowercase();
    let digits = ending.strip_prefix(['s', 'y', 'z', 'g', 'h'])?.strip_suffix('p')?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| digits.parse().unwrap_or(usize::MAX))
}

fn is_named_as_touchstone(path: &Path) -> bool {
    ports_in_name(path).is_some() || path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ts"))
}

/// The start of the file in lower case, whatever its encoding.
fn head(bytes: &[u8]) -> String {
    let letters = bytes.iter().take(HEAD).filter(|byte| byte.is_ascii() && **byte != 0);
    letters.map(|byte| char::from(byte.to_ascii_lowercase())).collect()
}

/// The bytes of a file of results. A Touchstone file that is too large is refused unread.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    if is_named_as_touchstone(path) {
        require_modest(path, path.metadata().map_or(0, |known| known.len()))?;
    }
    inputs::read(path)
}

fn require_modest(path: &Path, size: u64) -> Result<()> {
    let (name, limit) = (path.display(), LARGEST_FILE / 1_000_000);
    require!(code: "too-large", size <= LARGEST_FILE, "{name} is larger than the limit of {limit} MB for network data");
    Ok(())
}

pub(crate) fn is_network(path: &Path, bytes: &[u8]) -> bool {
    let head = head(bytes);
    is_named_as_touchstone(path) || touchstone::starts_like_one(&head) || palace::has_headings(&head)
}

/// A file of more than `most_ports` is refused as soon as it shows that.
pub(crate) fn read(path: &Path, bytes: &[u8], options: &ReadOptions, most_ports: usize) -> Result<Network> {
    require_modest(path, bytes.len() as u64)?;
    let (name, head) = (path.display().to_string(), head(bytes));
    let network = if !is_named_as_touchstone(path) && palace::has_headings(&head) {
        palace::read(&name, bytes, options, most_ports)?
    } else {
        let text = table::decode(bytes, options.encoding.as_deref()).map_err(|error| error.at(&name))?;
        touchstone::read(&name, &text, ports_in_name(path), most_ports)?
    };
    require!(code: "no-results", !network.samples.is_empty(), "{name} holds no network data");
    Ok(network)
}

fn require_ports(ports: usize, most: usize) -> Result<()> {
    require!(ports > 0, "a network has at least one port");
    require!(code: "too-many-ports", ports <= most, "this network has {ports} ports, and the case has only {most}");
    Ok(())
}

fn require_room(frequencies: usize) -> Result<()> {
    require!(
        code: "too-large",
        frequencies <= MOST_FREQUENCIES,
        "the file has more than the limit of {MOST_FREQUENCIES} frequencies"
    );
    Ok(())
}

/// An infinity is let through, since −inf dB is how a zero is written.
fn number(text: &str) -> Result<f64> {
    let found = text.parse().or_else(|_| text.replace(['D', 'd'], "e").replace('−', "-").parse()).unwrap_or(f64::NAN);
    let shown = || text.chars().take(40).collect::<String>();
    require!(
        !found.is_nan() || !text.contains([',', ';']),
        "`{}` is not a number: numbers have a decimal point, and only spaces between them",
        shown()
    );
    require!(!found.is_nan() || !text.is_empty(), "a number is missing");
    require!(!found.is_nan(), "`{}` is not a number", shown());
    Ok(found)
}

fn frequency(value: f64, unit_hz: f64) -> Result<f64> {
    require!(value >= 0.0 && (value * unit_hz).is_finite(), "a frequency must be finite and not negative, not {value}");
    Ok(value * unit_hz)
}
