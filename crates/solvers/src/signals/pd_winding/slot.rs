//! The fields of one coil side: a stack of rectangular turns, in insulation, inside earthed walls.
//!
//! The walls are a flux barrier, which stands for the core's own eddy currents. Half the section is meshed.

use std::f64::consts::PI;

use ndarray::Array2;

use super::eddy::EddyField;
use crate::Result;
use crate::constants::{EPSILON_0, MU_0};
use crate::fem::{Constraints, Electrostatics, Mesh, Point, Space, Symmetry, dot};
use crate::interface::{Field, Scale};
use crate::skin::skin_depth;

/// Both halves of a metre of slot.
const BODY: Symmetry = Symmetry::Planar(2.0);
/// Cells grow by this factor away from each face of a turn.
const GROWTH: f64 = 4.0;
const WALL: &str = "wall";

/// Lengths are in metres. The first turn's lower face is y = 0, and x = 0 is the plane of symmetry.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Slot {
    pub turns: usize,
    pub width: f64,
    pub height: f64,
    /// Between two turns.
    pub gap: f64,
    /// Between the stack and the walls.
    pub wall: f64,
    /// S/m.
    pub conductivity: f64,
    /// The mesh resolves the skin depth at this frequency.
    pub top_hz: f64,
    pub order: usize,
}

impl Slot {
    /// Maxwell's capacitance matrix of the turns in vacuum, F/m.
    pub fn vacuum_capacitance(&self) -> Result<Array2<f64>> {
        Ok(self.electrostatics()?.capacitance.slice(ndarray::s![..self.turns, ..self.turns]).to_owned())
    }

    pub fn eddy_field(&self) -> Result<EddyField> {
        let mesh = self.mesh(|turn| Some(turn.map_or("insulation".to_owned(), name)))?;
        let space = Space::new(&mesh, self.order, BODY, &Constraints::fixed(&[WALL]))?;
        let names: Vec<String> = (0..self.turns).map(name).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let mut loads = Array2::zeros((self.turns, space.unknowns()));
        for (mut row, name) in loads.rows_mut().into_iter().zip(&names) {
            let load = space.over(&[name])?.linear(|v, _| self.conductivity * v.value);
            row.assign(&ndarray::aview1(&load));
        }
        Ok(EddyField {
            stiffness: space.everywhere().bilinear(|u, v, _| dot(u.grad, v.grad) / MU_0),
            mass: space.over(&names)?.bilinear(|u, v, _| self.conductivity * u.value * v.value),
            loads,
            conductance: self.conductivity * self.width * self.height,
        })
    }

    /// The potential with the turns' voltages falling evenly from 1 V, as at the front of a surge.
    pub fn picture(&self) -> Result<Field> {
        let solved = self.electrostatics()?;
        let voltages = (0..self.turns).map(|turn| 1.0 - turn as f64 / self.turns as f64);
        let picture = solved.space.picture("slot", 1);
        let potential = picture.scalar("potential_v", "V", |at| {
            solved.potentials.iter().zip(voltages.clone()).map(|(unit, volts)| volts * at.of(unit).value).sum()
        });
        let mut field = picture.field.with(potential.mapped("Potential in half a coil side", Scale::Linear));
        // The stack is long and thin, so it is laid on its side.
        field.points.iter_mut().for_each(|point| point.swap(0, 1));
        field.outlines.iter_mut().flatten().for_each(|point| point.swap(0, 1));
        field.axes = ["y", "x"];
        Ok(field)
    }

    fn electrostatics(&self) -> Result<Electrostatics> {
        let mut mesh = self.mesh(|turn| turn.is_none().then_some("insulation".to_owned()))?;
        let mut names: Vec<String> = (0..self.turns).map(name).collect();
        for (turn, name) in names.iter().enumerate() {
            mesh.name_boundary(name, |point| self.turn_at(point) == Some(turn))?;
        }
        names.push(WALL.to_owned());
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Electrostatics::solve(&mesh, self.order, BODY, &names, |_| EPSILON_0)
    }

    fn mesh(&self, region: impl Fn(Option<usize>) -> Option<String>) -> Result<Mesh> {
        let skin_depth = skin_depth(2.0 * PI * self.top_hz, MU_0, self.conductivity);
        let in_copper = (1.5 * skin_depth).min(self.height.min(self.width) / 12.0);
        let in_insulation = self.wall.min(self.height).min(self.width) / 24.0;
        let (side, pitch) = (0.5 * self.width, self.height + self.gap);
        let stack = self.turns as f64 * pitch - self.gap;

        let mut xs = vec![0.0, side, side + self.wall];
        xs.extend(graded(in_copper, side).map(|depth| side - depth));
        xs.extend(graded(in_insulation, self.wall).map(|depth| side + depth));
        let mut ys = vec![-self.wall, stack + self.wall];
        ys.extend(graded(in_insulation, self.wall).flat_map(|depth| [-depth, stack + depth]));
        for turn in 0..self.turns {
            let (bottom, top) = (turn as f64 * pitch, turn as f64 * pitch + self.height);
            ys.extend([bottom, top]);
            ys.extend(graded(in_copper, 0.6 * self.height).flat_map(|depth| [bottom + depth, top - depth]));
            if turn > 0 {
                ys.extend(
                    graded(in_insulation, 0.6 * self.gap).flat_map(|depth| [bottom - depth, bottom - self.gap + depth]),
                );
            }
        }
        xs.sort_by(f64::total_cmp);
        ys.sort_by(f64::total_cmp);
        let mut mesh = Mesh::grid(&xs, &ys, |middle| region(self.turn_at(middle)))?;
        let inset = self.wall * (1.0 - 1e-6);
        mesh.name_boundary(WALL, |[x, y]| x > side + inset || y < -inset || y > stack + inset)?;
        Ok(mesh)
    }

    /// The turn that holds a point, its faces included.
    fn turn_at(&self, [x, y]: Point) -> Option<usize> {
        let (margin, pitch) = (1e-6 * self.gap.min(self.wall).min(self.height), self.height + self.gap);
        let turn = ((y + margin) / pitch).floor();
        let is_inside = x < 0.5 * self.width + margin && y - turn * pitch < self.height + margin;
        (is_inside && (0.0..self.turns as f64).contains(&turn)).then_some(turn as usize)
    }
}

fn name(turn: usize) -> String {
    format!("turn {}", turn + 1)
}

/// Depths of the grid lines below a face, well short of `reach`. There are at most six.
fn graded(first: f64, reach: f64) -> impl Iterator<Item = f64> {
    let depths = std::iter::successors(Some(first.max(reach / 4000.0)), |depth| Some(depth * GROWTH));
    depths.take_while(move |depth| *depth < 0.7 * reach)
}
