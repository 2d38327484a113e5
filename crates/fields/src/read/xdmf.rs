//! XDMF with unstructured grids, whose numbers stand in the file or in HDF5.

use std::path::Path;

use super::piece::{self, Array, Piece, indices};
use super::xml::{self, Tag, shortened};
use super::{Reading, hdf};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// Each type of cell: its names, its number in a mixed topology, VTK's number, and its nodes if they are fixed.
const TYPES: [(&[&str], u32, u32, usize); 18] = [
    (&["polyvertex"], 1, 2, 0),
    (&["polyline"], 2, 4, 0),
    (&["polygon"], 3, 7, 0),
    (&["triangle"], 4, 5, 3),
    (&["quadrilateral"], 5, 9, 4),
    (&["tetrahedron"], 6, 10, 4),
    (&["pyramid"], 7, 14, 5),
    (&["wedge"], 8, 13, 6),
    (&["hexahedron"], 9, 12, 8),
    (&["edge_3"], 34, 21, 3),
    (&["quadrilateral_9", "quad_9"], 35, 28, 9),
    (&["triangle_6", "tri_6"], 36, 22, 6),
    (&["quadrilateral_8", "quad_8"], 37, 23, 8),
    (&["tetrahedron_10", "tet_10"], 38, 24, 10),
    (&["wedge_15"], 40, 26, 15),
    (&["wedge_18"], 41, 32, 18),
    (&["hexahedron_20", "hex_20"], 48, 25, 20),
    (&["hexahedron_27", "hex_27"], 50, 29, 27),
];

impl Reading<'_> {
    pub fn xdmf(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        let text = String::from_utf8_lossy(bytes);
        let (file, mut steps) = (xml::parse(&text, false)?, Vec::new());
        gather_steps(file.child("Domain")?, &mut steps);
        let grids: Vec<&Tag> = steps.concat();
        let mut names: Vec<&str> = grids.iter().flat_map(|grid| names_of(grid)).collect();
        names.sort_unstable();
        names.dedup();
        let first = names[self.wanted.among(&names)?[0].array];
        steps.retain(|parts| parts.iter().any(|grid| names_of(grid).contains(&first)));

        let meshes: Vec<&Tag> = grids.into_iter().filter(|grid| grid.child("Topology").is_ok()).collect();
        for grid in &steps[self.step(steps.len())?] {
            let mesh = if grid.child("Topology").is_ok() { *grid } else { included(grid, &meshes)? };
            let piece = Piece {
                points: self.geometry(path, mesh.child("Geometry")?)?,
                ..self.topology(path, mesh.child("Topology")?)?
            };
            let attributes: Vec<&Tag> = grid.all("Attribute").collect();
            self.append(piece, &names_of(grid), |reading, k| {
                let (attribute, name) = (attributes[k], names_of(grid)[k].to_owned());
                let is_on_cells = attribute.is("Center", "Cell");
                require!(
                    is_on_cells || attribute.get("Center").is_none() || attribute.is("Center", "Node"),
                    "`{name}` lies neither on the nodes nor on the cells"
                );
                Ok(Array { name, values: reading.item(path, attribute.child("DataItem")?)?, is_on_cells })
            })?;
        }
        Ok(())
    }

    fn item(&mut self, path: &Path, item: &Tag) -> Result<Vec<f64>> {
        let is_plain = item.get("ItemType").is_none() || item.is("ItemType", "Uniform");
        require!(is_plain && item.get("Reference").is_none(), "a DataItem that is made of others is not read");
        if item.get("Format").is_none() || item.is("Format", "XML") {
            let numbers = xml::numbers(&item.text)?;
            return self.budget.spend(numbers.len(), 1).map(|_| numbers);
        }
        let place = item.text.trim().rsplit_once(':').filter(|_| item.is("Format", "HDF"));
        let (file, name) =
            place.ok_or_else(|| Error::input("a DataItem must hold its numbers, or name them as FILE.h5:/PATH"))?;
        let opened = self.open_hdf(&path.with_file_name("").join(file));
        let numbers = opened.and_then(|opened| self.hdf_numbers(&hdf::dataset(&opened, name)?, None));
        numbers.map_err(|error| error.at(shortened(file, 200)))
    }

    fn geometry(&mut self, path: &Path, geometry: &Tag) -> Result<Vec<[f64; 3]>> {
        let kind = geometry.get("GeometryType").or(geometry.get("Type")).unwrap_or("XYZ").to_uppercase();
        if kind == "XY" || kind == "XYZ" {
            return piece::points(&self.item(path, geometry.child("DataItem")?)?, kind.len());
        }
        let lists = geometry.all("DataItem").take(3).map(|item| self.item(path, item)).collect::<Result<Vec<_>>>()?;
        require!(
            (kind == "X_Y" || kind == "X_Y_Z")
                && lists.len() > 1
                && lists.iter().all(|own| own.len() == lists[0].len()),
            "the geometry must be XY, XYZ, or X_Y_Z with lists of one length"
        );
        Ok((0..lists[0].len()).map(|k| [0, 1, 2].map(|axis| lists.get(axis).map_or(0.0, |own| own[k]))).collect())
    }

    fn topology(&mut self, path: &Path, topology: &Tag) -> Result<Piece> {
        let name = topology.get("Type").map_or_else(|| topology.required("TopologyType"), Ok)?.to_lowercase();
        let uniform = TYPES.iter().find(|own| own.0.contains(&name.as_str()));
        require!(uniform.is_some() || name == "mixed", "the topology `{}` is not read", shortened(&name, 40));
        let mut numbers = self.item(path, topology.child("DataItem")?)?;
        if let (Some(base), Some(_)) = (topology.numbers("BaseOffset")?.first(), uniform) {
            numbers.iter_mut().for_each(|number| *number -= base);
        }
        let (numbers, mut piece) = (indices("cells", &numbers)?, Piece::default());
        let (mut rest, cut) = (&numbers[..], || Error::input("the topology ends inside a cell"));
        while !rest.is_empty() {
            let (code, nodes) = match uniform {
                Some(&(_, _, code, 0)) => (code, topology.count("NodesPerElement").unwrap_or(2).max(1)),
                Some(&(_, _, code, nodes)) => (code, nodes),
                None => {
                    let number = *rest.split_off_first().ok_or_else(cut)?;
                    let own = TYPES.iter().find(|own| own.1 == number);
                    match *own.ok_or_else(|| Error::input(format!("cells of XDMF's type {number} are not read")))? {
                        (_, _, code, 0) => (code, *rest.split_off_first().ok_or_else(cut)? as usize),
                        (_, _, code, nodes) => (code, nodes),
                    }
                }
            };
            piece.nodes.extend(rest.split_off(..nodes).ok_or_else(cut)?);
            piece.ends.push(piece.nodes.len() as u32);
            piece.types.push(code);
        }
        Ok(piece)
    }
}

/// The grids of a spatial collection are one step, and any other grid is a step of its own.
fn gather_steps<'x, 't>(parent: &'x Tag<'t>, steps: &mut Vec<Vec<&'x Tag<'t>>>) {
    for grid in parent.all("Grid") {
        if grid.all("Grid").next().is_none() {
            steps.push(vec![grid]);
        } else if grid.is("CollectionType", "Temporal") {
            gather_steps(grid, steps);
        } else {
            let mut parts = Vec::new();
            gather_steps(grid, &mut parts);
            steps.push(parts.concat());
        }
    }
}

fn names_of<'x>(grid: &'x Tag) -> Vec<&'x str> {
    grid.all("Attribute").map(|attribute| attribute.get("Name").unwrap_or_default()).collect()
}

/// The mesh that a grid includes: the one whose name its pointer holds, or else the first.
fn included<'x, 't>(grid: &Tag, meshes: &[&'x Tag<'t>]) -> Result<&'x Tag<'t>> {
    let pointer = grid.children.iter().find_map(|child| child.get("xpointer")).unwrap_or_default();
    let is_named = |mesh: &&&Tag| pointer.split(['\'', '"']).any(|word| mesh.get("Name") == Some(word));
    meshes.iter().find(is_named).or(meshes.first()).copied().ok_or_else(|| Error::input("no grid has a <Topology>"))
}
