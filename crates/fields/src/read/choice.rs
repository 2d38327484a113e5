//! Which of a file's arrays make up a field.

use crate::Result;
use crate::error::{require, unknown};

/// How solvers mark the two parts of a complex array: before its name, or after it.
const PARTS: [[[&str; 2]; 2]; 7] = [
    [["", "_real"], ["", "_imag"]],
    [["real_", ""], ["imag_", ""]],
    [["", "_re"], ["", "_im"]],
    [["", " re"], ["", " im"]],
    [["", "_Re"], ["", "_Im"]],
    [["re_", ""], ["im_", ""]],
    [["", ".r"], ["", ".i"]],
];

#[derive(Clone, Debug, Default)]
pub struct Wanted {
    /// Names with commas between them. The components are taken in this order, and `B[3]` is the third of `B`.
    pub arrays: String,
    pub is_complex: bool,
    /// Counted from 1.
    pub step: Option<usize>,
}

/// An array, by its place among those that a file has.
#[derive(Clone, Copy, Debug)]
pub struct Pick {
    pub array: usize,
    /// Counted from 0. Without one, all are meant.
    pub component: Option<usize>,
}

impl Wanted {
    /// A name may hold commas itself, so the longest that the file has counts.
    pub fn among(&self, names: &[impl AsRef<str>]) -> Result<Vec<Pick>> {
        let place = |name: &str| names.iter().position(|own| own.as_ref() == name);
        let marked = |name: &str, [before, after]: [&str; 2]| {
            let whole = place(&format!("{before}{name}{after}")).map(|array| Pick { array, component: None });
            whole.or_else(|| {
                let (name, number) = name.strip_suffix(']')?.rsplit_once('[')?;
                let component = Some(number.parse::<usize>().ok()?.checked_sub(1)?);
                Some(Pick { array: place(&format!("{before}{name}{after}"))?, component })
            })
        };
        let whole = self.arrays.trim();
        let pair = PARTS.iter().find_map(|&[real, imaginary]| Some([marked(whole, real)?, marked(whole, imaginary)?]));
        if let Some(pair) = pair.filter(|_| self.is_complex) {
            return Ok(pair.into());
        }
        let (words, mut picks): (Vec<&str>, _) = (self.arrays.split(',').collect(), Vec::new());
        let mut rest = &words[..];
        while !rest.is_empty() {
            let of_length = |length: usize| Some((length, marked(rest[..length].join(",").trim(), ["", ""])?));
            let found = (1..=rest.len()).rev().find_map(of_length);
            let (length, pick) =
                found.ok_or_else(|| unknown("array", rest[0].trim(), names.iter().map(AsRef::as_ref)))?;
            picks.push(pick);
            require!(picks.len() <= 6, "a field is made of at most six arrays");
            rest = &rest[length..];
        }
        Ok(picks)
    }
}
