//! Units as people write them, and the factors between them.

use std::f64::consts::{PI, TAU};

use crate::error::ErrorExt;
use crate::{Error, Result};

/// Powers of metre, kilogram, second, ampere, kelvin and radian.
type Dimension = [i32; 6];

const PREFIXES: [(&str, f64); 13] = [
    ("", 1.0),
    ("G", 1e9),
    ("M", 1e6),
    ("k", 1e3),
    ("K", 1e3),
    ("c", 1e-2),
    ("m", 1e-3),
    ("µ", 1e-6),
    ("μ", 1e-6),
    ("u", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
];

/// Symbols and words, with their size in SI units. Symbols match in their own letter case, words in any.
const UNITS: [(&[&str], &[&str], f64, Dimension); 29] = [
    (&["1", "-", "pu"], &[], 1.0, [0; 6]),
    (&["%"], &["percent"], 1e-2, [0; 6]),
    (&[], &["ppm"], 1e-6, [0; 6]),
    (&["m"], &["meter", "metre"], 1.0, [1, 0, 0, 0, 0, 0]),
    (&["in"], &["inch"], 0.0254, [1, 0, 0, 0, 0, 0]),
    (&["g"], &["gram"], 1e-3, [0, 1, 0, 0, 0, 0]),
    (&["s"], &["sec", "second"], 1.0, [0, 0, 1, 0, 0, 0]),
    (&[], &["min", "minute"], 60.0, [0, 0, 1, 0, 0, 0]),
    (&["h"], &["hr", "hour"], 3600.0, [0, 0, 1, 0, 0, 0]),
    (&[], &["hz", "hertz"], 1.0, [0, 0, -1, 0, 0, 0]),
    // As in the name `f_ghz`. Nobody means millihertz by `mhz`.
    (&["mhz"], &[], 1e6, [0, 0, -1, 0, 0, 0]),
    (&["ghz"], &[], 1e9, [0, 0, -1, 0, 0, 0]),
    (&["A"], &["amp", "ampere"], 1.0, [0, 0, 0, 1, 0, 0]),
    (&["K"], &["kelvin"], 1.0, [0, 0, 0, 0, 1, 0]),
    (&[], &["rad", "radian"], 1.0, [0, 0, 0, 0, 0, 1]),
    (&["°"], &["deg", "degree"], PI / 180.0, [0, 0, 0, 0, 0, 1]),
    (&[], &["rpm"], TAU / 60.0, [0, 0, -1, 0, 0, 1]),
    (&["N"], &["newton"], 1.0, [1, 1, -2, 0, 0, 0]),
    (&["J", "Nm"], &["joule", "newtonmeter"], 1.0, [2, 1, -2, 0, 0, 0]),
    (&["W", "VA"], &["watt"], 1.0, [2, 1, -3, 0, 0, 0]),
    (&["V"], &["volt"], 1.0, [2, 1, -3, -1, 0, 0]),
    (&["Ω", "\u{2126}"], &["ohm"], 1.0, [2, 1, -3, -2, 0, 0]),
    (&["S"], &["siemens"], 1.0, [-2, -1, 3, 2, 0, 0]),
    (&["F"], &["farad"], 1.0, [-2, -1, 4, 2, 0, 0]),
    (&["H"], &["henry"], 1.0, [2, 1, -2, -2, 0, 0]),
    (&[], &["wb", "weber"], 1.0, [2, 1, -2, -1, 0, 0]),
    (&["T"], &["tesla"], 1.0, [0, 1, -2, -1, 0, 0]),
    (&["G"], &["gauss"], 1e-4, [0, 1, -2, -1, 0, 0]),
    (&[], &["oe", "oersted"], 250.0 / PI, [-1, 0, 0, 1, 0, 0]),
];

/// What to multiply a value in the unit `from` by, to have it in the unit `to`.
///
/// Units with an offset or a logarithm, such as °C and dB, convert only to themselves.
pub fn factor(from: &str, to: &str) -> Result<f64> {
    as_written(from, to).or_else(|error| {
        // In a heading that is all in capitals, MS can only be a time if it is ms.
        let is_in_capitals = !from.contains(char::is_lowercase);
        as_written(&from.to_lowercase(), to).ok().filter(|_| is_in_capitals).ok_or(error)
    })
}

/// The same for a wave in vacuum, which may be given by its wavenumber, its frequency or its angular frequency.
pub fn wave_factor(from: &str, to: &str) -> Option<f64> {
    let light = crate::constants::LIGHT_SPEED;
    let forms = [("1/m", 1.0), ("rad/m", 1.0), ("Hz", TAU / light), ("rad/s", 1.0 / light)];
    let per_metre = |unit: &str| forms.iter().find_map(|(form, size)| Some(factor(unit, form).ok()? * size));
    Some(per_metre(from)? / per_metre(to)?)
}

fn as_written(from: &str, to: &str) -> Result<f64> {
    if from == to || ascii(from.trim()) == ascii(to.trim()) {
        return Ok(1.0);
    }
    let read = |unit: &str| {
        parse(unit).ok_or_else(|| Error::input(format!("the unit `{unit}` is not known")).coded("unknown-unit"))
    };
    let ((from_size, from_dimension), (to_size, to_dimension)) = (read(from)?, read(to)?);
    if from_dimension == to_dimension {
        return Ok(from_size / to_size);
    }
    let name = |unit: &str| if unit.is_empty() { "a pure number".to_owned() } else { format!("`{unit}`") };
    Err(Error::input(format!("{} cannot be converted to {}", name(from), name(to))).coded("wrong-unit"))
}

/// The unit in characters that survive any spreadsheet and code page.
pub fn ascii(unit: &str) -> String {
    let spellings = [("Ω", "ohm"), ("·", "*"), ("µ", "u"), ("°", "deg"), ("²", "^2"), ("³", "^3")];
    spellings.iter().fold(unit.to_owned(), |unit, (sign, letters)| unit.replace(sign, letters))
}

pub fn is_known(unit: &str) -> bool {
    !unit.trim_matches([' ', '_', '.', '/']).is_empty() && parse(unit).is_some()
}

/// Reads a product of units; every factor after the first `/` or `per` divides.
fn parse(unit: &str) -> Option<(f64, Dimension)> {
    let spaced = unit.replace('/', " per ").replace(['·', '⋅', '*', '.', '_', '(', ')'], " ");
    let (mut size, mut dimension, mut sign) = (1.0, [0; 6], 1);
    for word in spaced.split_whitespace().map(|word| if word == "M" { "m" } else { word }) {
        if word.eq_ignore_ascii_case("per") {
            sign = -1;
            continue;
        }
        let ((factor, powers), exponent) = prefixed(word).map(|found| (found, 1)).or_else(|| raised(word))?;
        size *= factor.powi(sign * exponent);
        dimension.iter_mut().zip(powers).for_each(|(total, power)| *total += sign * exponent * power);
    }
    Some((size, dimension))
}

/// A unit with an exponent: m², m^2, m2 or mm-1.
fn raised(word: &str) -> Option<((f64, Dimension), i32)> {
    let plain = word.replace('⁻', "-").replace('¹', "1").replace('²', "2").replace('³', "3").replace('^', "");
    let base = plain.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    Some((prefixed(base)?, plain[base.len()..].parse::<i8>().ok()?.into()))
}

fn prefixed(word: &str) -> Option<(f64, Dimension)> {
    PREFIXES.iter().find_map(|(prefix, scale)| {
        let rest = word.strip_prefix(prefix)?;
        let lower = rest.to_lowercase();
        let spelt = |name: &&str| *name == lower || (name.len() > 2 && lower.strip_suffix('s') == Some(name));
        let (.., size, dimension) = UNITS.iter().find(|unit| unit.0.contains(&rest) || unit.1.iter().any(spelt))?;
        (prefix.is_empty() || *dimension != [0; 6]).then_some((scale * size, *dimension))
    })
}

#[cfg(test)]
mod tests {
    use super::factor;

    #[test]
    fn converts_prefixes_quotients_and_powers() {
        let pairs = [
            ("1/mm", "1/m", 1e3),
            ("mm^-1", "1/m", 1e3),
            ("kOhm", "Ω", 1e3),
            ("OHMS", "mΩ", 1e3),
            ("mNm", "N·m", 1e-3),
            ("nm", "m", 1e-9),
            ("W/cm²", "W/m2", 1e4),
            ("A_per_meter", "kA/m", 1e-3),
            ("ms", "min", 1e-3 / 60.0),
            ("rpm", "deg/s", 6.0),
            ("%", "", 1e-2),
            ("MS", "s", 1e-3),
            ("KA/M", "A/m", 1e3),
            ("°C", "°C", 1.0),
        ];
        for (from, to, expected) in pairs {
            assert!((factor(from, to).unwrap() / expected - 1.0).abs() < 1e-14, "{from} to {to}");
        }
    }

    #[test]
    fn refuses_other_dimensions_and_unknown_words() {
        assert_eq!(factor("V", "").unwrap_err().to_string(), "`V` cannot be converted to a pure number");
        assert_eq!(factor("furlong", "m").unwrap_err().to_string(), "the unit `furlong` is not known");
    }
}
