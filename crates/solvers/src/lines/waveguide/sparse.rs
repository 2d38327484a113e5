//! The constrained eigenproblem in a sparse basis of the constraint's null space.
//!
//! The vectors that meet the constraint are exactly those of [`Grid::current_of`]. In that basis the problem is the
//! same in every sector, so it falls into one tridiagonal problem for each azimuthal order.

use super::declaration::Family;
use super::grid::Grid;
use super::modes::Mode;
use crate::numerics::tridiagonal::Tridiagonal;

/// `None` if the grid does not hold the mode.
pub(super) fn mode(grid: Grid, family: Family, azimuthal: usize, radial: usize) -> Option<Mode> {
    if 2 * azimuthal > grid.sectors {
        return None;
    }
    // A constant ψ has no current, and is no mode.
    let constants = usize::from(family == Family::Te && azimuthal == 0);
    let cutoff = radial_problem(grid, family, azimuthal).eigenvalue(radial - 1 + constants)?.sqrt();
    let multiplicity = if azimuthal == 0 || 2 * azimuthal == grid.sectors { 1 } else { 2 };
    Some(Mode { azimuthal, radial, multiplicity, cutoff })
}

/// The normalised mode vector on the faces.
pub(super) fn current(grid: Grid, family: Family, mode: Mode) -> Vec<f64> {
    let scaled = radial_problem(grid, family, mode.azimuthal).eigenvector(mode.cutoff.powi(2));
    let sign = scaled[0].signum();
    let levels = levels(grid, family, mode.azimuthal);
    let profile = levels.zip(scaled).map(|(level, value)| (level, sign * value / ring_area(grid, level).sqrt()));
    grid.normalised(grid.current_of(family, &grid.harmonic(family, mode.azimuthal, profile)))
}

/// From the wall inwards. On the axis only order 0 has a potential.
fn levels(grid: Grid, family: Family, order: usize) -> impl Iterator<Item = usize> {
    grid.potential_levels(family).filter(move |&level| level > 0 || order == 0)
}

/// For one radian.
fn ring_area(grid: Grid, level: usize) -> f64 {
    if level == 0 { grid.radial_step().powi(2) / 8.0 } else { grid.radius(level) * grid.radial_step() }
}

/// −(r ψ′)′/r + n²ψ/r², made symmetric by scaling ψ with the root of each ring's area.
fn radial_problem(grid: Grid, family: Family, order: usize) -> Tridiagonal {
    let grid_order = 2.0 * (0.5 * order as f64 * grid.angular_step()).sin() / grid.angular_step();
    let coupling = |level: usize| if level == grid.wall { 0.0 } else { grid.radius(level) / grid.radial_step() };
    let diagonal = |level: usize| match level {
        0 => coupling(1) / ring_area(grid, 0),
        _ => {
            let radial = (coupling(level - 1) + coupling(level + 1)) / ring_area(grid, level);
            radial + (grid_order / grid.radius(level)).powi(2)
        }
    };
    let outwards = |level: usize| -coupling(level + 1) / (ring_area(grid, level) * ring_area(grid, level + 2)).sqrt();
    Tridiagonal {
        diagonal: levels(grid, family, order).map(diagonal).collect(),
        beside: levels(grid, family, order).skip(1).map(outwards).collect(),
    }
}
