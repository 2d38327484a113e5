//! What follows from a solution. Of phasors, losses and torques are means over time; of slices, all is the whole's.

use super::circuit::BranchId;
use super::equations::Instant;
use super::problem::{Magnetics, State};
use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::fem::cell::dot;
use crate::fem::forms::At;
use crate::numerics::sparse::{self, Scalar};
use crate::{Error, Result};

/// The product of two real values, or the mean product of two phasors.
fn mean_product<T: Scalar>(a: T, b: T) -> f64 {
    (a * b.conjugate()).real() * if T::IS_COMPLEX { 0.5 } else { 1.0 }
}

impl Magnetics {
    pub(super) fn state<T: Scalar>(&self, instant: &Instant<T>, unknowns: Vec<T>, iterations: usize) -> State<T> {
        let functions =
            |values: &[T]| (0..self.slices.len()).map(|k| self.space.function(&values[self.span_of(k)])).collect();
        let (potential, rate) = (functions(&unknowns), functions(&instant.rates(&unknowns)));
        State { potential, rate, rotor_angle: instant.rotor_angle, iterations, unknowns }
    }

    fn mean_of_slices<T: Scalar>(&self, value: impl Fn(usize) -> T) -> T {
        (0..self.slices.len()).map(value).sum::<T>() * (1.0 / self.slices.len() as f64)
    }

    pub fn current<T: Scalar>(&self, state: &State<T>, branch: BranchId) -> T {
        state.unknowns[self.field_size() + self.circuit.branches[branch.0].current]
    }

    /// The voltage across all of a branch's parts, without its drive.
    pub fn voltage<T: Scalar>(&self, state: &State<T>, branch: BranchId) -> T {
        state.unknowns[self.field_size() + self.circuit.branches[branch.0].voltage]
    }

    /// The flux linked by a branch's coils, in Wb.
    pub fn flux_linkage<T: Scalar>(&self, state: &State<T>, branch: BranchId) -> T {
        let linkage = &self.circuit.branches[branch.0].linkage;
        self.mean_of_slices(|slice| sparse::dot(linkage, &state.unknowns[self.span_of(slice)]))
    }

    /// B in tesla, in the frame of the mesh.
    pub fn flux_density<T: Scalar>(&self, state: &State<T>, slice: usize, at: &At) -> [T; 2] {
        self.space.symmetry.curl(at.of(&state.potential[slice]), at.position)
    }

    /// The electric field that a conductor's material sees, in V/m.
    fn electric_field<T: Scalar>(&self, state: &State<T>, slice: usize, at: &At) -> T {
        let solid = self.circuit.solids.iter().find(|solid| solid.0 == at.region);
        let applied = solid
            .map_or(T::ZERO, |solid| state.unknowns[self.field_size() + solid.1 + slice] * self.length(at).recip());
        let (material, at_rest) = (&self.materials[at.region], applied - at.of(&state.rate[slice]).value);
        if material.spin == 0.0 {
            return at_rest;
        }
        at_rest - dot(at.of(&state.potential[slice]).grad, material.velocity(at.position))
    }

    /// J of conductors and coils, in A/m². Given current densities are not included.
    pub fn current_density_at<T: Scalar>(&self, state: &State<T>, slice: usize, at: &At) -> T {
        let coils = self.circuit.coils.iter().filter(|coil| coil.0 == at.region);
        let wound: T = coils.map(|&(_, current, turns)| state.unknowns[self.field_size() + current] * turns).sum();
        wound + self.electric_field(state, slice, at) * self.materials[at.region].conductivity(at.position)
    }

    /// ∫ σ E² dV over conducting regions, in watts.
    pub fn loss<T: Scalar>(&self, state: &State<T>, regions: &[&str]) -> Result<f64> {
        let body = self.space.over(regions)?;
        Ok(self.mean_of_slices(|slice| {
            body.integral(|at| {
                let field = self.electric_field(state, slice, at);
                self.materials[at.region].conductivity(at.position) * mean_product(field, field)
            })
        }))
    }

    /// The torque on the rotor, in N·m and counter-clockwise, by virtual work on the series of the air gap.
    pub fn gap_torque<T: Scalar>(&self, state: &State<T>) -> Result<f64> {
        let gap = self.gap.as_ref().ok_or_else(|| Error::input("the problem has no air gap to take a torque from"))?;
        let torque = |slice| gap.torque(&state.unknowns[self.span_of(slice)], state.rotor_angle + self.slices[slice]);
        Ok(self.mean_of_slices(torque) * if T::IS_COMPLEX { 0.5 } else { 1.0 })
    }

    /// The torque on all that lies inside a meshed ring of air, by Maxwell's stress averaged over it (Arkkio's method).
    pub fn band_torque<T: Scalar>(&self, state: &State<T>, ring: &[&str], [inner, outer]: [f64; 2]) -> Result<f64> {
        let ring = self.space.over(ring)?;
        let stress = |slice, at: &At| {
            let (b, [x, y]) = (self.flux_density(state, slice, at), at.position);
            mean_product(dot(b, [x, y]), dot(b, [-y, x])) / (x * x + y * y).sqrt()
        };
        Ok(self.mean_of_slices(|slice| ring.integral(|at| stress(slice, at))) / (MU_0 * (outer - inner)))
    }

    /// The torque of J × B on the conductors and coils in these regions. It is all the torque if they turn with no
    /// iron, or only with iron that is round.
    pub fn lorentz_torque<T: Scalar>(&self, state: &State<T>, regions: &[&str]) -> Result<f64> {
        let body = self.space.over(regions)?;
        let moment = |slice, at: &At| {
            mean_product(
                self.current_density_at(state, slice, at),
                dot(self.flux_density(state, slice, at), at.position),
            )
        };
        Ok(self.mean_of_slices(|slice| body.integral(|at| moment(slice, at))))
    }
}
