//! Cells that hold more than a plain number: a complex number, or a number with its unit.

use num_complex::Complex64;

use super::number;
use crate::units;

/// No number with its unit is longer than this, so a longer cell is not searched for one.
const LONGEST: usize = 100;
/// How solvers and spreadsheets write a result that they could not compute.
const NOT_COMPUTED: [&str; 9] =
    ["unsupported", "n/a", "na", "-nan(ind)", "1.#qnan", "#num!", "#div/0!", "#value!", "#n/a"];

/// The contents of a cell such as `4`, `15deg`, `4[mm]`, `42.1-0.3i`, `(42.1+0j)` or `(42.1,0)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quantity<'t> {
    pub value: Complex64,
    /// Empty if there is none.
    pub unit: &'t str,
}

impl<'t> Quantity<'t> {
    pub fn read(cell: &'t str) -> Option<Self> {
        if let Some(value) = real(cell) {
            return Some(Self { value: value.into(), unit: "" });
        }
        if cell.len() > LONGEST || !cell.starts_with(|c: char| c.is_ascii_digit() || "+-−.(".contains(c)) {
            return None;
        }
        let with_unit = |(at, _): (usize, char)| {
            let (digits, unit) = (cell[..at].trim_end(), cell[at..].trim_matches(['[', ']', ' ']));
            let is_unit = units::is_known(unit) && !unit.starts_with(|c: char| "0123456789-./_".contains(c));
            Some(Self { value: is_unit.then(|| real(digits).map(Complex64::from).or_else(|| complex(digits)))??, unit })
        };
        complex(cell).map(|value| Self { value, unit: "" }).or_else(|| cell.char_indices().find_map(with_unit))
    }

    /// As [`Self::read`], and NaN for a result that could not be computed.
    pub fn of_result(cell: &'t str) -> Option<Self> {
        let is_not_computed = || NOT_COMPUTED.iter().any(|word| word.eq_ignore_ascii_case(cell));
        Self::read(cell).or_else(|| is_not_computed().then_some(Self { value: f64::NAN.into(), unit: "" }))
    }
}

/// Whether the cell is a number, with or without its unit, or a time.
pub(super) fn is_value(cell: &str) -> bool {
    number::is_number(cell) || number::seconds(cell).is_some() || !unit_of(cell).is_empty()
}

/// Whether the cell holds something that is neither a value nor a sign for a missing one.
pub(super) fn is_words(cell: &str) -> bool {
    !number::is_missing(cell) && !is_value(cell)
}

/// The unit after the number in this cell. It is empty if there is none.
pub(super) fn unit_of(cell: &str) -> &str {
    Quantity::read(cell).map_or("", |quantity| quantity.unit)
}

fn real(text: &str) -> Option<f64> {
    number::read(text, None).map(|number| number.value)
}

fn complex(text: &str) -> Option<Complex64> {
    let text = text.replace(' ', "");
    let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    let bare = bracketed.unwrap_or(&text);
    if let Some((re, im)) = bare.split_once('j').filter(|(re, im)| re.ends_with(['+', '-']) && !im.is_empty()) {
        // As in `42.1 -j 0.3`.
        let (re, sign) = re.split_at(re.len() - 1);
        return Some(Complex64::new(real(re)?, if sign == "-" { -real(im)? } else { real(im)? }));
    }
    let Some(sum) = ["im", "i", "j", "I"].into_iter().find_map(|sign| bare.strip_suffix(sign)) else {
        let (re, im) = bracketed?.split_once(',')?;
        return Some(Complex64::new(real(re)?, real(im)?));
    };
    let sum = sum.trim_end_matches('*').replace("+-", "-");
    let is_between_parts = |(at, _): &(usize, &str)| *at > 0 && !sum[..*at].ends_with(['e', 'E', 'd', 'D']);
    match sum.rmatch_indices(['+', '-']).find(is_between_parts) {
        Some((at, _)) => Some(Complex64::new(real(&sum[..at])?, real(&sum[at..])?)),
        None => Some(Complex64::new(0.0, real(&sum)?)),
    }
}
