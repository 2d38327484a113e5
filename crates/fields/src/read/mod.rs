//! Reads a field from the files that solvers write. The format is told from the contents.

mod budget;
mod choice;
mod gmsh;
mod hdf;
mod piece;
mod views;
mod vtk;
mod vtk_array;
mod vtkhdf;
mod xdmf;
mod xml;

use std::path::Path;

use budget::Budget;
pub use choice::{Pick, Wanted};
use memchr::memmem::find;

use crate::error::{ErrorExt, require};
use crate::{Error, Mesh, Result};

/// What a file has turned out to hold.
pub enum Contents {
    /// With what was assumed in reading it.
    Cells(Mesh, Vec<String>),
    /// These bytes are in no format that has cells, and may be a table of points.
    Other(Vec<u8>),
}

/// The state of reading one field, which may lie in several files.
struct Reading<'w> {
    wanted: &'w Wanted,
    budget: Budget,
    mesh: Mesh,
    assumed: Vec<String>,
}

pub fn read(path: &Path, wanted: &Wanted) -> Result<Contents> {
    let mut reading = Reading { wanted, budget: Budget::default(), mesh: Mesh::default(), assumed: Vec::new() };
    let other = reading.any_format(path).map_err(|error| error.at(path.display()))?;
    Ok(other.map_or(Contents::Cells(reading.mesh, reading.assumed), Contents::Other))
}

/// Whether the bytes start as those of a file that [`read`] takes cells from.
pub fn has_cells(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(4096)];
    let has_tag = |tag: &&str| find(head, tag.as_bytes()).is_some();
    ["<VTKFile", "<Xdmf", "$MeshFormat", "# vtk DataFile"].iter().any(has_tag)
        || head.starts_with(b"\x89HDF")
        || head.starts_with(b"View \"")
}

impl Reading<'_> {
    /// Gives the bytes back if their format is not known.
    fn any_format(&mut self, path: &Path) -> Result<Option<Vec<u8>>> {
        let bytes = self.budget.read(path)?;
        let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&bytes).trim_ascii_start();
        let head = &text[..text.len().min(4096)];
        if bytes.starts_with(b"\x89HDF") {
            drop(bytes);
            self.vtkhdf(path)?;
        } else if head.starts_with(b"<") && find(head, b"<Xdmf").is_some() {
            self.xdmf(path, text)?;
        } else if head.starts_with(b"<") {
            self.vtk(path, text, 0)?;
        } else if head.starts_with(b"$MeshFormat") || head.starts_with(b"$Comments") {
            self.gmsh(text)?;
        } else if head.starts_with(b"View") && find(head, b"{").is_some() {
            self.parsed_views(&String::from_utf8_lossy(text))?;
        } else if head.starts_with(b"# vtk DataFile") {
            return Err(Error::input("this is VTK's legacy format, which is not read: save it as .vtu"));
        } else {
            return Ok(Some(bytes));
        }
        require!(self.mesh.has_cells(), "there is no cell with an area or a volume that holds the field");
        require!(self.mesh.points.as_flattened().iter().all(|x| x.is_finite()), "a point is not at a finite place");
        Ok(None)
    }

    /// The step to read, counted from 0: the one that is asked for, or else the last.
    fn step(&mut self, steps: usize) -> Result<usize> {
        let step = self.wanted.step.unwrap_or(steps);
        require!((1..=steps).contains(&step), "there is no step {step}: the field has {steps}, counted from 1");
        if steps > 1 && self.wanted.step.is_none() {
            self.assumed.push(format!("the last of its {steps} steps is meant"));
        }
        Ok(step - 1)
    }
}
