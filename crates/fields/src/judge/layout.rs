//! Puts a file's coordinates and components where the benchmark has them.

use super::{Kind, Space};
use crate::error::{ErrorExt, require};
use crate::vector::{difference, length};
use crate::{Error, Mesh, Result};

/// A mesh is flat along an axis if it spans less than this part of its size.
const FLAT: f64 = 1e-6;

/// Gives the space that the mesh fills. `least` is that in which the problem can be solved.
///
/// A section of a body of revolution has x = r and y = z, and its vectors are (r, z, φ); or it lies in the x-z plane.
/// A section across layers is read in the same way.
/// One component alone of a vector is the one across the section.
pub fn conform(mesh: &mut Mesh, least: Space, kind: Kind) -> Result<Space> {
    let [low, high] = mesh.bounds();
    let is_flat = difference(high, low).map(|span| span <= FLAT * length(difference(high, low)));
    let is_volume = if mesh.has_cells() { mesh.dimension() == 3 } else { !is_flat.contains(&true) };
    let (space, is_turned) = match (least, is_flat) {
        _ if is_volume => (Space::Volume, false),
        (Space::Volume, _) if !mesh.has_cells() => (Space::Volume, false),
        (Space::Volume, _) => return Err(Error::input("the cells are faces, and the problem has three dimensions")),
        (Space::Line, [true, true, _]) if !mesh.has_cells() => (least, false),
        (Space::Line, [_, true, _]) => (Space::Upright, false),
        (Space::Line, [_, _, true]) => (Space::Upright, true),
        (_, [_, _, true]) => (least, least == Space::Revolved),
        (Space::Revolved, [_, true, _]) => (least, false),
        (_, [false, false, false]) => return Err(Error::input("the cells are faces that do not lie in the x-y plane")),
        (_, [is_x, ..]) => {
            let plane = if is_x { "y-z" } else { "x-z" };
            let cause =
                format!("the field lies in the {plane} plane, and not in the x-y plane: the axes seem to be exchanged");
            return Err(Error::numerical(cause));
        }
    };
    if space == Space::Revolved || is_turned {
        mesh.points.iter_mut().for_each(|point| *point = [point[0], 0.0, point[if is_turned { 1 } else { 2 }]]);
    }

    let (width, parts) = (mesh.width, if kind.is_complex { 2 } else { 1 });
    require!(
        !kind.is_complex || (width.is_multiple_of(2) && (mesh.arrays.is_multiple_of(2) || !kind.is_vector)),
        "the field is complex, so name two arrays: its real part, and its imaginary part"
    );
    let places: &[usize] = match (kind.is_vector, width / parts, space) {
        (false, 1, _) => &[0],
        (false, given, _) => {
            return Err(Error::input(format!(
                "the field is a scalar, and the file gives {given} components: choose one, as in NAME[{given}]"
            )));
        }
        (true, 1, Space::Plane) => &[2],
        (true, 1, Space::Revolved | Space::Upright) => &[1],
        (true, 2, Space::Plane | Space::Line) => &[0, 1],
        (true, 2, Space::Revolved | Space::Upright) => &[0, 2],
        (true, 3, _) if is_turned => &[0, 2, 1],
        (true, 3, _) => &[0, 1, 2],
        (true, given, _) => {
            return Err(Error::input(format!("the field is a vector of three components, and the file gives {given}")));
        }
    };
    if !places.iter().copied().eq(0..kind.components()) {
        let mut values = vec![0.0; mesh.values.len() / places.len() * 3];
        for (whole, given) in values.chunks_mut(3).zip(mesh.values.chunks(places.len())) {
            places.iter().zip(given).for_each(|(place, value)| whole[*place] = *value);
        }
        (mesh.values, mesh.width) = (values, kind.width());
    }
    Ok(space)
}
