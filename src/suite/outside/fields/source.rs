//! Where a solver's field is to be found, and how to read it.

use std::path::PathBuf;

use fieldproof_fields::Mesh;
use fieldproof_fields::judge::Symmetry;
use fieldproof_fields::read::{self, Contents, Wanted};

use crate::error::require;
use crate::io::point_table;
use crate::io::table::ReadOptions;
use crate::suite::case::WholeField;
use crate::{Result, units};

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub file: PathBuf,
    /// With commas between them.
    pub arrays: String,
    /// In metres.
    pub length_unit: Option<f64>,
    pub step: Option<usize>,
    pub symmetry: Symmetry,
    pub reading: ReadOptions,
}

/// A field with its coordinates in metres.
pub(super) struct Read {
    pub mesh: Mesh,
    /// What its coordinates were multiplied by.
    pub length_unit: f64,
    pub assumed: Vec<String>,
}

impl Source {
    pub(super) fn read(&self, field: &WholeField) -> Result<Read> {
        let wanted = Wanted { arrays: self.arrays.clone(), is_complex: field.kind.is_complex, step: self.step };
        let name = self.file.display().to_string();
        let ((mut mesh, stated), assumed) = match read::read(&self.file, &wanted)? {
            Contents::Cells(mesh, assumed) => ((mesh, None), assumed),
            Contents::Other(bytes) => {
                (point_table::read(&name, &bytes, &self.reading, &wanted, field.unit())?, Vec::new())
            }
        };
        let is_agreed = stated.zip(self.length_unit).is_none_or(|(own, given)| (own / given - 1.0).abs() < 1e-9);
        require!(is_agreed, "{name} states another unit for its coordinates than --length-unit does");
        let length_unit = stated.or(self.length_unit).unwrap_or(1.0);
        if length_unit != 1.0 {
            mesh.points.as_flattened_mut().iter_mut().for_each(|coordinate| *coordinate *= length_unit);
        }
        Ok(Read { mesh, length_unit, assumed })
    }
}

/// The metres in a unit such as `mm`, or a number of metres.
pub(crate) fn length_unit(text: &str) -> std::result::Result<f64, String> {
    let known =
        [("in", 0.0254), ("inch", 0.0254), ("mil", 2.54e-5)].into_iter().find(|own| own.0 == text).map(|own| own.1);
    let metres = text.parse().ok().or(known).or_else(|| units::factor(text, "m").ok().filter(|_| !text.is_empty()));
    metres
        .filter(|metres| (1e-15..=1e15).contains(metres))
        .ok_or_else(|| "expected a unit of length such as mm, or its size in metres".into())
}

/// From words with commas between them: `x`, `y` or `z` for a mirror, and a number for equal sectors round z.
pub(crate) fn symmetry(text: &str) -> std::result::Result<Symmetry, String> {
    let mut symmetry = Symmetry::default();
    for word in text.split(',').map(|word| word.trim().trim_end_matches("=0")) {
        match (["x", "y", "z"].iter().position(|axis| *axis == word), word.parse()) {
            (Some(axis), _) => symmetry.mirrors.push(axis),
            (_, Ok(sectors @ 2..)) => symmetry.sectors = sectors,
            _ => {
                return Err(
                    "expected x, y or z for a mirror in which that coordinate is 0, or a number of sectors round z"
                        .into(),
                );
            }
        }
    }
    Ok(symmetry)
}
