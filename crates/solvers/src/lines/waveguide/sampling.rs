//! Mode vectors at points: interpolated from the faces, at the probe, and as a field.

use super::declaration::{Family, Input, Output};
use super::grid::Grid;
use super::modes::Mode;
use crate::Result;
use crate::error::require;
use crate::interface::{Cells, Field, Quantity, Record, Scale};

/// Bounds the stored modes times the unknowns, and with it the memory of the field to about 300 MB.
const MOST_STORED: usize = 25_000_000;

/// M_r and M_θ at a radius and an angle, to second order, from their values on the faces.
pub(super) fn interpolated(grid: Grid, current: &[f64]) -> impl Fn(f64, f64) -> [f64; 2] {
    // M has no polar components on the axis. Its Cartesian ones are the first harmonic of the innermost ring.
    let mut on_axis = [0.0; 2];
    for (sector, value) in current[grid.faces_at(1)].iter().enumerate() {
        let mut polar = [0.0; 2];
        polar[grid.component(1)] = 2.0 * value / grid.sectors as f64;
        let [x, y] = rotated(polar, grid.face_angle(grid.component(1), sector));
        on_axis = [on_axis[0] + x, on_axis[1] + y];
    }
    let on_level = move |level: usize, component: usize, angle: f64| match level {
        0 => rotated(on_axis, -angle)[component],
        _ if level == grid.wall => 0.0,
        _ => {
            let ring = &current[grid.faces_at(level)];
            let steps = ((angle - grid.face_angle(component, 0)) / grid.angular_step()).rem_euclid(grid.sectors as f64);
            let [before, after] = [0, 1].map(|next| ring[(steps as usize + next) % grid.sectors]);
            before + (after - before) * steps.fract()
        }
    };
    move |radius, angle| {
        [0, 1].map(|component| {
            let (outermost, level) = (grid.wall - component, radius * grid.wall as f64);
            let rings_inwards = (0.5 * (outermost as f64 - level.max(0.5))).max(0.0) as usize;
            let outer = outermost - 2 * rings_inwards;
            let inner = outer.saturating_sub(2);
            let [low, high] = [inner, outer].map(|level| on_level(level, component, angle));
            low + (high - low) * (level - inner as f64) / (outer - inner) as f64
        })
    }
}

fn rotated([x, y]: [f64; 2], angle: f64) -> [f64; 2] {
    let (sin, cos) = angle.sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

/// Collects what the user asked for of each mode vector, so that only one vector need be held at a time.
pub(super) struct Samples<'a> {
    input: &'a Input,
    grid: Grid,
    probed: Vec<[f64; 2]>,
    to_store: usize,
    stored: Vec<Quantity>,
}

impl<'a> Samples<'a> {
    pub fn new(input: &'a Input, grid: Grid, record: &Record) -> Result<Self> {
        if let Some([x, y]) = input.probe_m {
            require!(input.mode_vectors, "probe_m needs mode_vectors=true");
            require!(x.hypot(y) <= input.radius_m * (1.0 + 1e-9), "probe_m lies outside the guide");
        }
        let to_store =
            if record.wants_pictures && input.mode_vectors { input.stored_modes.min(input.modes) } else { 0 };
        require!(
            to_store * grid.faces() <= MOST_STORED,
            "stored_modes must be at most {} on this grid, not {to_store}",
            MOST_STORED / grid.faces()
        );
        Ok(Self { input, grid, probed: Vec::new(), to_store, stored: Vec::new() })
    }

    /// `polar` gives M_r and M_θ at a radius and an angle in a guide of radius 1.
    pub fn add(&mut self, mode: Mode, polar: &dyn Fn(f64, f64) -> [f64; 2]) {
        let size = self.input.radius_m;
        let cartesian = |(radius, angle)| rotated(polar(radius, angle), angle).map(|component| component / size);
        self.probed.extend(self.input.probe_m.map(|[x, y]| cartesian((x.hypot(y) / size, y.atan2(x)))));
        if self.stored.len() < self.to_store {
            let family = if self.input.family == Family::Te { "te" } else { "tm" };
            let (n, m) = (mode.azimuthal, mode.radial);
            let title = format!("Magnetic current of {}({n},{m})", family.to_uppercase());
            let values: Vec<_> = nodes(self.grid).map(cartesian).collect();
            let quantity = Quantity::vector(&format!("{family}_{n}_{m}_per_m"), "1/m", &values);
            self.stored.push(quantity.mapped(&title, Scale::Linear));
        }
    }

    pub fn finish(self, output: Output, record: &mut Record) -> Output {
        if !self.stored.is_empty() {
            let place = |(radius, angle)| rotated([radius * self.input.radius_m, 0.0], angle);
            let points: Vec<_> = nodes(self.grid).map(place).collect();
            let columns = self.grid.sectors + 1;
            let field = Field::planar("modes", "m", &points, Cells::grid(points.len() / columns, columns));
            let field = field.outlined(points[points.len() - columns..].iter().copied());
            record.fields.push(self.stored.into_iter().fold(field, Field::with));
        }
        let component = |axis: usize| self.input.probe_m.map(|_| self.probed.iter().map(|at| at[axis]).collect());
        Output { current_x_per_m: component(0), current_y_per_m: component(1), ..output }
    }
}

/// Radius and angle of the axis and of each ring of nodes, outwards. Each ring closes on itself.
fn nodes(grid: Grid) -> impl Iterator<Item = (f64, f64)> {
    let levels = (0..=grid.wall).filter(move |&level| level == 0 || grid.component(level) == 0);
    levels
        .flat_map(move |level| (0..=grid.sectors).map(move |at| (grid.radius(level), at as f64 * grid.angular_step())))
}
