//! Gmsh's views, which give values cell by cell, and the text form in which GetDP writes them by default.

use super::Reading;
use super::choice::Pick;
use super::piece::{Array, PYRAMID, side_by_side};
use super::xml::shortened;
use crate::cells::{Element, Shape};
use crate::error::{ErrorExt, require};
use crate::vector::Vector;
use crate::{Error, Result};

/// Cells, each with points of its own, in Gmsh's order.
#[derive(Default)]
pub(super) struct Cells {
    /// Each one's shape and number of nodes. A hexahedron of five nodes is a pyramid.
    pub kinds: Vec<(Shape, usize)>,
    pub points: Vec<Vector>,
}

/// One step of a view, and its components that are wanted.
pub(super) type Part = (Pick, usize);

impl Reading<'_> {
    /// The steps of the views that make up the field. One view holds a complex field as two steps in a row.
    pub fn parts_of_views(&mut self, names: &[&str], steps: impl Fn(usize) -> usize) -> Result<Vec<Part>> {
        let picks = self.wanted.among(names)?;
        let steps = picks.iter().map(|pick| steps(pick.array)).min().unwrap_or(0);
        if let (&[pick], true) = (&picks[..], self.wanted.is_complex && steps.is_multiple_of(2)) {
            self.assumed.push("two steps in a row are the real and the imaginary part".to_owned());
            let first = 2 * self.step(steps / 2)?;
            return Ok(vec![(pick, first), (pick, first + 1)]);
        }
        let step = self.step(steps)?;
        Ok(picks.into_iter().map(|pick| (pick, step)).collect())
    }

    /// Each of `arrays` has the values of one of the `parts` at every point of the cells.
    pub fn append_view(&mut self, cells: Cells, arrays: &[Array], parts: &[Part]) -> Result<()> {
        require!(!cells.kinds.is_empty(), "there is no cell with an area or a volume that holds the field");
        let (mesh, picks): (_, Vec<Pick>) = (&mut self.mesh, parts.iter().map(|part| part.0).collect());
        (mesh.values, mesh.width) = side_by_side(arrays, &picks, cells.points.len())?;
        (mesh.points, mesh.arrays) = (cells.points, arrays.len());
        let (mut known, mut first) = (Vec::<((Shape, usize), Element, Vec<usize>)>::new(), 0_usize);
        for kind in cells.kinds {
            let place = known.iter().position(|own| own.0 == kind).unwrap_or(known.len());
            if place == known.len() {
                known.push(match kind {
                    (Shape::Hexahedron, 5) => (kind, Element::linear(kind.0), PYRAMID.into()),
                    _ => Element::with_nodes(kind.0, kind.1).and_then(|own| Ok((kind, own, own.places_in_gmsh()?)))?,
                });
            }
            let (_, element, places) = &known[place];
            if mesh.admits(*element) {
                mesh.push_cell(*element, places.iter().map(|place| (first + place) as u32))?;
            }
            first += kind.1;
        }
        Ok(())
    }

    /// Reads `View "b" { VT(x, y, z, …){values}; … };`.
    pub fn parsed_views(&mut self, text: &str) -> Result<()> {
        let mut views: Vec<(&str, Vec<Parsed>)> = Vec::new();
        for mut statement in text.split(';').map(str::trim) {
            if let Some(opening) = statement.strip_prefix("View").filter(|rest| rest.trim_start().starts_with('"')) {
                let named = opening.trim_start()[1..]
                    .split_once('"')
                    .and_then(|(name, rest)| Some((name, rest.split_once('{')?.1)));
                let (name, rest) = named.ok_or_else(|| Error::input("a view must start with View \"NAME\" {"))?;
                views.push((name, Vec::new()));
                statement = rest.trim_start();
            }
            if let (Some(cell), Some((_, cells))) = (Parsed::of(statement)?, views.last_mut()) {
                cells.push(cell);
            }
        }
        require!(text.trim_end().ends_with(';') && text.contains("};"), "the file ends inside a view");
        let names: Vec<&str> = views.iter().map(|view| view.0).collect();
        let parts = self.parts_of_views(&names, |view| views[view].1.iter().map(Parsed::steps).min().unwrap_or(1))?;

        let (mut cells, mut arrays) = (Cells::default(), Vec::new());
        for cell in &views[parts[0].0.array].1 {
            cells.kinds.push((cell.shape, cell.points.len()));
            cells.points.extend(&cell.points);
        }
        for (pick, step) in &parts {
            let (name, own) = &views[pick.array];
            require!(own.iter().flat_map(|cell| &cell.points).eq(&cells.points), "the views lie on different cells");
            require!(own.iter().all(|cell| cell.width == own[0].width), "`{name}` mixes scalars and vectors");
            let values = own.iter().flat_map(|cell| cell.values.chunks(cell.width * cell.points.len()).nth(*step));
            arrays.push(Array {
                name: (*name).to_owned(),
                values: values.flatten().copied().collect(),
                is_on_cells: false,
            });
        }
        self.append_view(cells, &arrays, &parts)
    }
}

/// One cell of a view in text.
struct Parsed {
    shape: Shape,
    points: Vec<Vector>,
    width: usize,
    /// Step by step, and node by node.
    values: Vec<f64>,
}

impl Parsed {
    /// `None` for points, lines, and whatever is no cell.
    fn of(statement: &str) -> Result<Option<Self>> {
        let Some((kind, rest)) = statement.split_once('(') else { return Ok(None) };
        let (width, shape) = match kind.trim().as_bytes() {
            [width @ (b'S' | b'V' | b'T'), shape] | [width @ (b'S' | b'V' | b'T'), shape, b'2'] => (*width, *shape),
            _ => return Ok(None),
        };
        let shape = match shape {
            b'T' => Shape::Triangle,
            b'Q' => Shape::Quadrangle,
            b'S' => Shape::Tetrahedron,
            b'H' | b'Y' => Shape::Hexahedron,
            b'I' => Shape::Wedge,
            _ => return Ok(None),
        };
        let numbers = |list: &str| list.split(',').map(|word| word.trim().parse().ok()).collect::<Option<Vec<f64>>>();
        let cell = rest.split_once(')').and_then(|(points, values)| {
            let (points, values) = (numbers(points)?, numbers(values.trim().strip_prefix('{')?.strip_suffix('}')?)?);
            let (points, []) = points.as_chunks::<3>() else { return None };
            let width = if width == b'S' {
                1
            } else if width == b'V' {
                3
            } else {
                9
            };
            values.len().is_multiple_of(width * points.len()).then(|| Self {
                shape,
                points: points.into(),
                width,
                values,
            })
        });
        cell.map(Some).ok_or_else(|| Error::input(format!("this cell is damaged: {}", shortened(statement, 60))))
    }

    fn steps(&self) -> usize {
        self.values.len() / (self.width * self.points.len())
    }
}
