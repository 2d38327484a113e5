//! VTKHDF: unstructured grids with their parts and steps, and images.

use std::path::Path;

use hdf5::Group;

use super::Reading;
use super::hdf::{dataset, failed};
use super::piece::{self, Array, GHOSTS, Piece, indices};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// One array of the points or of the cells.
struct Listed {
    name: String,
    is_on_cells: bool,
}

impl Listed {
    fn group(&self) -> &'static str {
        if self.is_on_cells { "CellData" } else { "PointData" }
    }

    fn path(&self) -> String {
        format!("{}/{}", self.group(), self.name)
    }
}

impl Reading<'_> {
    pub fn vtkhdf(&mut self, path: &Path) -> Result<()> {
        let root = self.open_hdf(path)?.group("VTKHDF").map_err(|_| {
            Error::input("this HDF5 file has no group VTKHDF: give its .xdmf file, or a table of points")
        })?;
        let mut arrays = Vec::new();
        for (group, is_on_cells) in [("PointData", false), ("CellData", true)] {
            let names = root.group(group).map_or(Ok(Vec::new()), |group| group.member_names()).map_err(failed)?;
            arrays.extend(names.into_iter().map(|name| Listed { name, is_on_cells }));
        }
        let steps = root.group("Steps/").and_then(|steps| steps.dataset("Values")).map(|times| times.size());
        let step = steps.ok().map(|steps| self.step(steps)).transpose()?;
        match root.attr("WholeExtent") {
            Ok(_) => self.hdf_image(&root, &arrays, step),
            Err(_) => self.hdf_parts(&root, &arrays, step),
        }
    }

    fn hdf_image(&mut self, root: &Group, arrays: &[Listed], step: Option<usize>) -> Result<()> {
        let numbers = |name| {
            let attribute = root.attr(name).ok().filter(|attribute| attribute.size() <= 9);
            attribute.map_or(Ok(Vec::new()), |attribute| attribute.read_raw::<f64>()).map_err(failed)
        };
        let (extent, placing) =
            (numbers("WholeExtent")?, [numbers("Origin")?, numbers("Spacing")?, numbers("Direction")?]);
        let piece = self.grid(piece::counts(&extent)?, piece::image(&extent, placing)?)?;
        self.hdf_piece(piece, arrays, |reading, array| {
            reading.hdf_numbers(&dataset(root, &array.path())?, step.map(|step| step..step + 1))
        })
    }

    fn hdf_piece(
        &mut self,
        mut piece: Piece,
        arrays: &[Listed],
        load: impl Fn(&mut Self, &Listed) -> Result<Vec<f64>>,
    ) -> Result<()> {
        if let Some(ghosts) = arrays.iter().find(|array| array.name == GHOSTS && array.is_on_cells) {
            piece.ghosts = load(self, ghosts)?;
        }
        let names: Vec<&str> = arrays.iter().map(|array| array.name.as_str()).collect();
        self.append(piece, &names, |reading, k| {
            let Listed { name, is_on_cells } = &arrays[k];
            Ok(Array { name: name.clone(), values: load(reading, &arrays[k])?, is_on_cells: *is_on_cells })
        })
    }

    /// A count or an offset of the step. It is `None` if the file has no steps, or not this list.
    fn of_step(&mut self, root: &Group, name: &str, step: Option<usize>) -> Result<Option<usize>> {
        let Some((step, list)) = step.zip(root.dataset(&format!("Steps/{name}")).ok()) else { return Ok(None) };
        Ok(indices(name, &self.hdf_numbers(&list, Some(step..step + 1))?)?.first().map(|&index| index as usize))
    }

    fn hdf_parts(&mut self, root: &Group, arrays: &[Listed], step: Option<usize>) -> Result<()> {
        require!(root.link_exists("Types"), "of VTKHDF, only unstructured grids and images are read");
        let mut starts = [0; 4];
        for (start, name) in
            starts.iter_mut().zip(["PartOffsets", "PointOffsets", "CellOffsets", "ConnectivityIdOffsets"])
        {
            *start = self.of_step(root, name, step)?.unwrap_or(0);
        }
        let [first_part, first_point, first_cell, mut node] = starts;
        let parts = self.of_step(root, "NumberOfParts", step)?.or(step.map(|_| 1));
        let parts = first_part..first_part + parts.unwrap_or(dataset(root, "NumberOfCells")?.size());
        let read = |reading: &mut Self, name: &str, start: usize, count: usize| {
            indices(name, &reading.hdf_numbers(&dataset(root, name)?, Some(start..start + count))?)
        };
        let mut counts = Vec::new();
        for name in ["NumberOfPoints", "NumberOfCells", "NumberOfConnectivityIds"] {
            counts.push(read(self, name, parts.start, parts.len())?);
        }
        require!(counts.iter().all(|own| own.len() == parts.len()), "the counts of the parts must be plain lists");

        let (mut point, mut cell) = (0, 0);
        for (k, part) in parts.enumerate() {
            let [points, cells, nodes] = [0, 1, 2].map(|what| counts[what][k] as usize);
            if cells > 0 {
                let rows = first_point + point..first_point + point + points;
                let coordinates = self.hdf_numbers(&dataset(root, "Points")?, Some(rows))?;
                let piece = Piece {
                    points: piece::points(&coordinates, coordinates.len() / points.max(1))?,
                    types: read(self, "Types", first_cell + cell, cells)?,
                    // Each part's offsets start with a zero.
                    ends: read(self, "Offsets", first_cell + cell + part + 1, cells)?,
                    nodes: read(self, "Connectivity", node, nodes)?,
                    ..Piece::default()
                };
                self.hdf_piece(piece, arrays, |reading, array| {
                    let (first, at, count) =
                        if array.is_on_cells { (first_cell, cell, cells) } else { (first_point, point, points) };
                    let own = reading.of_step(root, &format!("{}Offsets/{}", array.group(), array.name), step)?;
                    let start = own.unwrap_or(first) + at;
                    reading.hdf_numbers(&dataset(root, &array.path())?, Some(start..start + count))
                })?;
            }
            (point, cell, node) = (point + points, cell + cells, node + nodes);
        }
        Ok(())
    }
}
