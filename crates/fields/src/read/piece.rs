//! One piece of a mesh as VTK describes it, and how it joins the pieces before it.

use super::Reading;
use super::choice::Pick;
use crate::cells::{Element, Shape};
use crate::error::{ErrorExt, require};
use crate::vector::Vector;
use crate::{Error, Result};

pub(super) const GHOSTS: &str = "vtkGhostType";
/// The bits of a cell that another piece owns, that finer cells replace, or that is hidden.
const NOT_OWNED: u8 = 1 | 8 | 32;
const HEXAHEDRON: Element = Element::linear(Shape::Hexahedron);
/// A pyramid is a hexahedron whose upper corners coincide.
pub(super) const PYRAMID: [usize; 8] = [0, 1, 2, 3, 4, 4, 4, 4];

#[derive(Default)]
pub(super) struct Piece {
    pub points: Vec<Vector>,
    pub types: Vec<u32>,
    pub ends: Vec<u32>,
    pub nodes: Vec<u32>,
    /// Empty if no cell is a ghost.
    pub ghosts: Vec<f64>,
    /// Whether its Lagrange hexahedra have their last two edges exchanged, as before VTK 9.
    pub has_old_hexahedra: bool,
}

pub(super) struct Array {
    pub name: String,
    pub values: Vec<f64>,
    pub is_on_cells: bool,
}

/// Whole numbers that are not negative.
pub(super) fn indices(what: &str, numbers: &[f64]) -> Result<Vec<u32>> {
    let stray = numbers.iter().find(|&&number| f64::from(number as u32) != number);
    stray.map_or(Ok(()), |stray| Err(Error::input(format!("the {what} hold {stray}, which is no index"))))?;
    Ok(numbers.iter().map(|&number| number as u32).collect())
}

/// Points of two or three coordinates.
pub(super) fn points(numbers: &[f64], width: usize) -> Result<Vec<Vector>> {
    require!(matches!(width, 2 | 3) && numbers.len().is_multiple_of(width), "a point needs two or three coordinates");
    Ok(numbers.chunks(width).map(|own| [own[0], own[1], own.get(2).copied().unwrap_or(0.0)]).collect())
}

/// The points along each axis, from VTK's first and last index along each.
pub(super) fn counts(extent: &[f64]) -> Result<[usize; 3]> {
    let is_sound = |ends: &[f64]| ends[0] <= ends[1] && ends.iter().all(|end| f64::from(*end as i32) == *end);
    require!(extent.len() == 6 && extent.chunks(2).all(is_sound), "an extent needs three rising pairs of indices");
    Ok([0, 2, 4].map(|k| (extent[k + 1] - extent[k]) as usize + 1))
}

/// The place of each point of an image, by its indices from the start of the `extent`.
pub(super) fn image(extent: &[f64], [origin, spacing, turn]: [Vec<f64>; 3]) -> Result<impl Fn([usize; 3]) -> Vector> {
    require!(
        extent.len() == 6 && origin.len() == 3 && spacing.len() == 3 && matches!(turn.len(), 0 | 9),
        "an image needs an origin and a spacing of three numbers, and a direction of nine"
    );
    let first = [extent[0], extent[2], extent[4]];
    Ok(move |at: [usize; 3]| {
        let along = [0, 1, 2].map(|k| (first[k] + at[k] as f64) * spacing[k]);
        let turned =
            |k: usize| if turn.is_empty() { along[k] } else { (0..3).map(|j| turn[3 * k + j] * along[j]).sum() };
        [0, 1, 2].map(|k| origin[k] + turned(k))
    })
}

/// The element of a cell, and where its nodes stand if that is not the usual order. Points and lines have none.
fn element(code: u32, nodes: usize) -> Result<Option<(Element, &'static [usize])>> {
    let (shape, order): (_, &[usize]) = match (code, nodes) {
        (0..=4 | 21 | 35 | 68 | 75, _) => return Ok(None),
        (5 | 7, 3) | (22, 6) | (69, _) => (Shape::Triangle, &[]),
        (7 | 9, 4) | (23, 8) | (28, 9) | (70, _) => (Shape::Quadrangle, &[]),
        (8, 4) => (Shape::Quadrangle, &[0, 1, 3, 2]),
        (10, 4) | (24, 10) | (71, _) => (Shape::Tetrahedron, &[]),
        (12, 8) | (25, 20) | (29, 27) | (72, _) => (Shape::Hexahedron, &[]),
        (11, 8) => (Shape::Hexahedron, &[0, 1, 3, 2, 4, 5, 7, 6]),
        (13, 6) | (26, 15) | (32, 18) | (73, _) => (Shape::Wedge, &[]),
        (14, 5) => return Ok(Some((HEXAHEDRON, &PYRAMID))),
        _ => {
            return Err(Error::input(format!(
                "a cell of VTK's type {code} with {nodes} nodes is not read. Triangles, quadrangles, tetrahedra, \
                 hexahedra and wedges are, and linear pyramids"
            )));
        }
    };
    let element = Element::with_nodes(shape, nodes)?;
    require!(
        code < 68 || !element.is_serendipity,
        "a Lagrange cell of {nodes} nodes has not one order along each edge"
    );
    Ok(Some((element, order)))
}

impl Reading<'_> {
    /// A structured piece, with x running fastest.
    pub fn grid(&mut self, counts: [usize; 3], place: impl Fn([usize; 3]) -> Vector) -> Result<Piece> {
        let [nx, ny, nz] = counts;
        let strides: Vec<usize> =
            (0..3).filter(|&k| counts[k] > 1).map(|k| [1, nx, nx.saturating_mul(ny)][k]).collect();
        require!(strides.len() > 1, "the grid has no area");
        self.budget.spend(nx.saturating_mul(ny).saturating_mul(nz), 8)?;
        let all = |[nx, ny, nz]: [usize; 3]| {
            (0..nz).flat_map(move |k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])))
        };
        let offset = |corner: usize| (0..strides.len()).map(|k| (corner >> k & 1) * strides[k]).sum::<usize>();
        let offsets: Vec<usize> = (0..1 << strides.len()).map(offset).collect();
        let mut piece = Piece { points: all(counts).map(place).collect(), ..Piece::default() };
        for [i, j, k] in all(counts.map(|count| (count - 1).max(1))) {
            piece.nodes.extend(offsets.iter().map(|offset| (i + nx * (j + ny * k) + offset) as u32));
            piece.ends.push(piece.nodes.len() as u32);
            piece.types.push(if strides.len() == 2 { 8 } else { 11 });
        }
        Ok(piece)
    }

    /// Adds the cells that the piece owns. `load` gives an array by its place among `names`.
    pub fn append(
        &mut self,
        piece: Piece,
        names: &[&str],
        mut load: impl FnMut(&mut Self, usize) -> Result<Array>,
    ) -> Result<()> {
        let (points, cells, picks) = (piece.points.len(), piece.types.len(), self.wanted.among(names)?);
        let arrays = picks.iter().map(|pick| load(self, pick.array)).collect::<Result<Vec<_>>>()?;
        let is_on_cells = arrays[0].is_on_cells;
        let (values, width) = side_by_side(&arrays, &picks, if is_on_cells { cells } else { points })?;
        let mesh = &mut self.mesh;
        require!(
            mesh.width == 0 || (mesh.width, mesh.is_on_cells) == (width, is_on_cells),
            "the pieces hold the field in different ways"
        );
        (mesh.width, mesh.is_on_cells, mesh.arrays) = (width, is_on_cells, picks.len());
        require!(piece.ends.len() == cells, "there are {} offsets for {cells} cells", piece.ends.len());
        require!([0, cells].contains(&piece.ghosts.len()), "`{GHOSTS}` has not one value for each cell");
        if let Some(stray) = piece.nodes.iter().find(|&&node| node as usize >= points) {
            return Err(Error::input(format!("a cell has the point {stray}, and there are only {points}")));
        }

        let (first, mut start, mut last_kind) = (mesh.points.len() as u32, 0, None);
        for (cell, (&code, &end)) in piece.types.iter().zip(&piece.ends).enumerate() {
            let nodes = piece.nodes.get(std::mem::replace(&mut start, end as usize)..end as usize);
            let nodes = nodes.ok_or_else(|| Error::input(format!("the offset of cell {cell} is out of order")))?;
            let kind = match last_kind {
                Some((key, kind)) if key == (code, nodes.len()) => kind,
                _ => last_kind.insert(((code, nodes.len()), element(code, nodes.len())?)).1,
            };
            let is_owned = piece.ghosts.get(cell).is_none_or(|&bits| bits as u8 & NOT_OWNED == 0);
            let Some((element, order)) = kind.filter(|(element, _)| is_owned && mesh.admits(*element)) else {
                continue;
            };
            match order {
                [] => mesh.push_cell(element, nodes.iter().map(|node| first + node))?,
                _ => mesh.push_cell(element, order.iter().map(|&k| first + nodes[k]))?,
            }
            if code == 72 && piece.has_old_hexahedra {
                let (inside, at) = (element.order - 1, mesh.nodes.len() - nodes.len());
                mesh.nodes[at + 8 + 10 * inside..][..2 * inside].rotate_left(inside);
            }
            if is_on_cells {
                mesh.values.extend_from_slice(&values[cell * width..][..width]);
            }
        }
        mesh.points.extend(piece.points);
        mesh.values.extend(if is_on_cells { Vec::new() } else { values });
        Ok(())
    }
}

/// The components that are picked, item by item, and their number.
pub(super) fn side_by_side(arrays: &[Array], picks: &[Pick], items: usize) -> Result<(Vec<f64>, usize)> {
    let mut columns = Vec::new();
    for (Array { name, values, is_on_cells }, pick) in arrays.iter().zip(picks) {
        require!(*is_on_cells == arrays[0].is_on_cells, "some of the arrays lie on the points, and some on the cells");
        require!(
            !values.is_empty() && values.len().is_multiple_of(items),
            "`{name}` has {} values for {items} {}",
            values.len(),
            if *is_on_cells { "cells" } else { "points" }
        );
        let width = values.len() / items;
        require!(pick.component.is_none_or(|k| k < width), "`{name}` has only {width} components");
        let components = pick.component.map_or(0..width, |k| k..k + 1);
        require!(columns.len() + components.len() <= 6, "`{name}` has {width} components, too many for this field");
        columns.extend(components.map(|k| (values, width, k)));
    }
    let mut joined = Vec::with_capacity(items * columns.len());
    (0..items).for_each(|item| joined.extend(columns.iter().map(|(values, width, k)| values[item * width + k])));
    Ok((joined, columns.len()))
}
