//! VTK's XML files: unstructured and structured grids, their parallel forms, and collections of steps.

use std::path::Path;

use super::piece::{self, Array, GHOSTS, Piece, indices};
use super::vtk_array::{Storage, components};
use super::xml::{self, Tag, shortened};
use super::{Reading, find};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

const GRIDS: [&str; 4] = ["UnstructuredGrid", "RectilinearGrid", "ImageData", "StructuredGrid"];

impl Reading<'_> {
    /// `depth` counts the files that led to this one.
    pub fn vtk(&mut self, path: &Path, bytes: &[u8], depth: usize) -> Result<()> {
        // Raw appended data is no XML.
        let (head, tail) = bytes.split_at(find(bytes, b"<AppendedData").unwrap_or(bytes.len()));
        let head = str::from_utf8(head).map_or_else(|_| String::from_utf8_lossy(head), Into::into);
        let file = xml::parse(&head, !tail.is_empty())?;
        require!(file.name == "VTKFile", "this XML is neither VTK's nor XDMF");
        let kind = file.required("type")?;
        let data = file.child(kind)?;
        if kind == "Collection" && depth == 0 {
            return self.collection(path, data);
        }
        if kind.strip_prefix('P').is_some_and(|kind| GRIDS.contains(&kind)) && depth < 2 {
            return data.all("Piece").try_for_each(|piece| self.named_file(path, piece.required("Source")?, 2));
        }
        require!(GRIDS.contains(&kind), "VTK's {} is not read here: save it as .vtu", shortened(kind, 40));
        let storage = Storage::new(&file, tail)?;
        let is_old = file.get("version").and_then(|own| own.parse().ok()).is_none_or(|version: f64| version < 2.1);
        data.all("Piece").try_for_each(|piece| self.vtk_piece(data, piece, &storage, is_old))
    }

    fn named_file(&mut self, beside: &Path, name: &str, depth: usize) -> Result<()> {
        let path = beside.with_file_name("").join(name.replace('\\', "/"));
        let bytes = self.budget.read(&path);
        bytes.and_then(|bytes| self.vtk(&path, &bytes, depth)).map_err(|error| error.at(shortened(name, 200)))
    }

    /// The data sets of one time are the parts of one step.
    fn collection(&mut self, path: &Path, collection: &Tag) -> Result<()> {
        let mut sets: Vec<(f64, &Tag)> = Vec::new();
        for set in collection.all("DataSet") {
            sets.push((set.numbers("timestep")?.first().copied().unwrap_or(0.0), set));
        }
        sets.sort_by(|a, b| a.0.total_cmp(&b.0));
        let steps: Vec<_> = sets.chunk_by(|a, b| a.0 == b.0).collect();
        let step = steps[self.step(steps.len())?];
        let read = step.iter().try_for_each(|(_, set)| self.named_file(path, set.required("file")?, 1));
        read.map_err(|error| match error.code() {
            "unknown-name" if steps.len() > 1 => {
                error.advise(&format!("another of the {} steps may hold it", steps.len()))
            }
            _ => error,
        })
    }

    fn vtk_piece(&mut self, data: &Tag, tag: &Tag, storage: &Storage, has_old_hexahedra: bool) -> Result<()> {
        let mut piece = match data.name.as_str() {
            // A process may own no cell.
            "UnstructuredGrid" if tag.count("NumberOfCells")? == 0 => return Ok(()),
            "UnstructuredGrid" => Piece { has_old_hexahedra, ..self.unstructured(tag, storage)? },
            _ => self.structured(data, tag, storage)?,
        };
        let on = |place: &'static str| {
            let arrays = tag.all(place).flat_map(|data| data.all("DataArray"));
            arrays.map(move |array| (array.get("Name").unwrap_or_default(), array, place == "CellData"))
        };
        let (points, cells) = (piece.points.len(), piece.types.len());
        if let Some((_, ghosts, _)) = on("CellData").find(|array| array.0 == GHOSTS) {
            piece.ghosts = storage.numbers(ghosts, cells, &mut self.budget)?;
        }
        if let Some((_, degrees, _)) = on("CellData").find(|array| array.0 == "HigherOrderDegrees") {
            let degrees = storage.numbers(degrees, cells, &mut self.budget)?;
            let is_even =
                |(own, code): (&[f64], &u32)| own[..if *code == 70 { 2 } else { 3 }].iter().all(|x| *x == own[0]);
            let mut lagrange =
                degrees.chunks_exact(3).zip(&piece.types).filter(|(_, code)| matches!(code, 70 | 72 | 73));
            require!(lagrange.all(is_even), "cells whose order differs from edge to edge are not read");
        }
        let arrays: Vec<_> =
            on("PointData").chain(on("CellData")).filter(|array| !array.0.starts_with("vtk")).collect();
        self.append(piece, &arrays.iter().map(|array| array.0).collect::<Vec<_>>(), |reading, k| {
            let (name, array, is_on_cells) = arrays[k];
            let values = storage.numbers(array, if is_on_cells { cells } else { points }, &mut reading.budget)?;
            Ok(Array { name: name.to_owned(), values, is_on_cells })
        })
    }

    fn listed_points(&mut self, tag: &Tag, count: usize, storage: &Storage) -> Result<Vec<[f64; 3]>> {
        let array = tag.child("Points")?.child("DataArray")?;
        piece::points(&storage.numbers(array, count, &mut self.budget)?, components(array)?)
    }

    fn unstructured(&mut self, tag: &Tag, storage: &Storage) -> Result<Piece> {
        let (points, cells) = (self.listed_points(tag, tag.count("NumberOfPoints")?, storage)?, tag.child("Cells")?);
        let mut read = |name: &str, count: usize| {
            let array = cells.all("DataArray").find(|array| array.is("Name", name));
            let array = array.ok_or_else(|| Error::input(format!("the cells have no array `{name}`")))?;
            indices(&format!("cells' {name}"), &storage.numbers(array, count, &mut self.budget)?)
        };
        let count = tag.count("NumberOfCells")?;
        let (types, ends) = (read("types", count)?, read("offsets", count)?);
        let nodes = read("connectivity", ends.last().map_or(0, |end| *end as usize))?;
        Ok(Piece { points, types, ends, nodes, ..Piece::default() })
    }

    fn structured(&mut self, data: &Tag, tag: &Tag, storage: &Storage) -> Result<Piece> {
        let extent = tag.numbers("Extent")?;
        let counts = piece::counts(&extent)?;
        match data.name.as_str() {
            "ImageData" => {
                let placing = [data.numbers("Origin")?, data.numbers("Spacing")?, data.numbers("Direction")?];
                self.grid(counts, piece::image(&extent, placing)?)
            }
            "RectilinearGrid" => {
                let arrays = tag.child("Coordinates")?.all("DataArray").zip(counts);
                let lines = arrays.map(|(array, count)| storage.numbers(array, count, &mut self.budget));
                let lines = lines.collect::<Result<Vec<_>>>()?;
                require!(lines.iter().map(Vec::len).eq(counts), "<Coordinates> needs an array for each axis");
                self.grid(counts, |at| [0, 1, 2].map(|k| lines[k][at[k]]))
            }
            _ => {
                let points = self.listed_points(tag, counts.into_iter().fold(1, usize::saturating_mul), storage)?;
                self.grid(counts, |[i, j, k]| points[i + counts[0] * (j + counts[1] * k)])
            }
        }
    }
}
