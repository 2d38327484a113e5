//! Meshes from ready-made points: rectangular and polar grids.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::point::{Point, polar};
use super::{Bend, MOST_TRIANGLES, Mesh, Shape, Triangle, intern};
use crate::Result;
use crate::error::require;

/// Grid lines: the `breaks`, with each interval cut into equal parts no longer than `step`.
pub(crate) fn subdivide(breaks: &[f64], step: f64) -> Vec<f64> {
    let inner = breaks.windows(2).flat_map(|pair| {
        let parts = (((pair[1] - pair[0]) / step - 1e-9).ceil() as usize).clamp(1, MOST_TRIANGLES);
        (0..parts).map(move |part| pair[0] + (pair[1] - pair[0]) * part as f64 / parts as f64)
    });
    inner.chain(breaks.last().copied()).collect()
}

fn check_lines(first: &[f64], second: &[f64]) -> Result<()> {
    let rises = |lines: &[f64]| {
        lines.len() > 1 && lines.windows(2).all(|pair| pair[0] < pair[1] && (pair[1] - pair[0]).is_finite())
    };
    require!(rises(first) && rises(second), "a grid needs two or more rising, finite lines in each direction");
    require!(2 * first.len() * second.len() <= MOST_TRIANGLES, "the mesh has more than {MOST_TRIANGLES} triangles");
    Ok(())
}

/// The two triangles of a cell, as grid indices. The diagonals alternate, so that the grid has no handedness.
fn halves(i: usize, j: usize) -> [[[usize; 2]; 3]; 2] {
    let [a, b, c, d] = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
    if j.is_multiple_of(2) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
}

fn cells(first: &[f64], second: &[f64]) -> impl Iterator<Item = (usize, usize, [f64; 2])> {
    let middle = |lines: &[f64], k: usize| 0.5 * (lines[k] + lines[k + 1]);
    (0..first.len() - 1)
        .flat_map(move |i| (0..second.len() - 1).map(move |j| (i, j, [middle(first, i), middle(second, j)])))
}

impl Mesh {
    /// A rectangular grid. `region` names each cell from its middle [x, y], or leaves it out.
    /// The sides are named `left`, `right`, `bottom` and `top`.
    pub fn grid<S: AsRef<str>>(xs: &[f64], ys: &[f64], region: impl Fn(Point) -> Option<S>) -> Result<Self> {
        check_lines(xs, ys)?;
        let (mut triangles, mut regions) = (Vec::new(), Vec::new());
        for (i, j, middle) in cells(xs, ys) {
            let Some(name) = region(middle) else { continue };
            let region = intern(&mut regions, name.as_ref());
            let corners = halves(i, j).map(|half| half.map(|[i, j]| i * ys.len() + j));
            triangles.extend(corners.map(|corners| Triangle { corners, region, shape: Shape::STRAIGHT }));
        }
        let mut mesh =
            Self::new(xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y])).collect(), triangles, regions)?;
        mesh.name_ends("left", &|corner| corner / ys.len() == 0);
        mesh.name_ends("right", &|corner| corner / ys.len() == xs.len() - 1);
        mesh.name_ends("bottom", &|corner| corner % ys.len() == 0);
        mesh.name_ends("top", &|corner| corner % ys.len() == ys.len() - 1);
        Ok(mesh)
    }

    /// A polar grid, which may start at radius 0, and closes if its angles span a turn. `region` names each cell from
    /// its middle [radius, angle], or leaves it out. The sides are named `inner`, `outer`, `start` and `end`.
    pub fn polar<S: AsRef<str>>(radii: &[f64], angles: &[f64], region: impl Fn([f64; 2]) -> Option<S>) -> Result<Self> {
        check_lines(radii, angles)?;
        let (width, span) = (angles.len(), angles[angles.len() - 1] - angles[0]);
        require!(radii[0] >= 0.0 && span < TAU + 1e-9, "a polar grid has no negative radius and spans at most a turn");
        require!(angles.windows(2).all(|pair| pair[1] - pair[0] < FRAC_PI_2 + 1e-9), "a cell spans more than 90°");
        let (has_centre, period) = (radii[0] == 0.0, if span > TAU - 1e-9 { width - 1 } else { width });
        let index = |[i, j]: [usize; 2]| if i == 0 && has_centre { 0 } else { i * width + j % period };
        let (mut triangles, mut regions) = (Vec::new(), Vec::new());
        for (i, j, middle) in cells(radii, angles) {
            let Some(name) = region(middle) else { continue };
            let region = intern(&mut regions, name.as_ref());
            if i == 0 && has_centre {
                let shape = Shape::Blended([Bend::Straight, Bend::Arc(angles[j + 1] - angles[j]), Bend::Straight]);
                triangles.push(Triangle { corners: [[0, 0], [1, j], [1, j + 1]].map(index), region, shape });
            } else {
                triangles.extend(halves(i, j).map(|half| {
                    let shape = Shape::Polar(half.map(|[i, j]| [radii[i], angles[j]]));
                    Triangle { corners: half.map(index), region, shape }
                }));
            }
        }
        let points = radii.iter().flat_map(|&radius| angles.iter().map(move |&angle| polar(radius, angle)));
        let mut mesh = Self::new(points.collect(), triangles, regions)?;
        mesh.name_ends("inner", &|corner| corner / width == 0);
        mesh.name_ends("outer", &|corner| corner / width == radii.len() - 1);
        mesh.name_ends("start", &|corner| corner % width == 0);
        mesh.name_ends("end", &|corner| corner % width == width - 1 || (has_centre && corner == 0));
        Ok(mesh)
    }

    /// Names the edges of the border whose ends both pass the test, if there are any.
    fn name_ends(&mut self, name: &str, passes: &dyn Fn(usize) -> bool) {
        let mut sides = self.boundaries[super::BORDER].clone();
        sides.retain(|&side| self.ends(side).into_iter().all(passes));
        if !sides.is_empty() {
            self.boundaries.insert(name.to_owned(), sides);
        }
    }
}
