//! The discrete equations of field and circuit: their residual, and its derivative in factorised form.

use super::circuit::Source;
use super::iron::{Iron, Magnetisation};
use super::problem::Magnetics;
use crate::Result;
use crate::error::ErrorExt;
use crate::fem::cell::dot;
use crate::numerics::sparse::{Factors, Matrix, MatrixEntries, Scalar, add_scaled};

/// What sets one solution apart. The unknowns x change at  rate · x + history.
pub(super) struct Instant<'a, T> {
    pub rate: T,
    pub history: Vec<T>,
    pub drives: &'a [(Source, T)],
    pub rotor_angle: f64,
}

impl<T: Scalar> Instant<'_, T> {
    pub fn rates(&self, unknowns: &[T]) -> Vec<T> {
        unknowns.iter().zip(&self.history).map(|(&x, &history)| self.rate * x + history).collect()
    }
}

pub(super) struct Equations<'a, T> {
    pub problem: &'a Magnetics,
    pub is_linear: bool,
    iron: Iron<'a>,
    /// The linear regions, the velocity term and the air that is not meshed, but for the coupling across the gap.
    stiffness: MatrixEntries,
    mass: MatrixEntries,
    /// The coupling across the gap in each slice, and the rotor angle that it is for.
    couplings: (Vec<MatrixEntries>, f64),
    /// Whether the field's matrix has been shown to need no pivots.
    is_proven: bool,
    /// The last Jacobian, and its rate and rotor angle.
    pub kept: Option<(Jacobian<T>, (T, f64))>,
}

/// What the equations lack at some values of the unknowns, and the state of each slice's iron there.
pub(super) struct Residual<T> {
    pub lack: Vec<T>,
    pub iron: Vec<Magnetisation<T>>,
}

/// The factors of each slice's field, and of the circuit with the field eliminated.
pub(super) struct Jacobian<T> {
    fields: Vec<Factors<T>>,
    /// The field that a unit of each port's unknown makes.
    responses: Vec<Vec<T>>,
    circuit: Factors<T>,
    rate: T,
    iron: Vec<Magnetisation<T>>,
}

impl<'a, T: Scalar> Equations<'a, T> {
    pub fn new(problem: &'a Magnetics) -> Self {
        let (space, materials) = (&problem.space, &problem.materials);
        let body = space.over_regions(&|region| materials[region].is_linear() || materials[region].spin != 0.0);
        let coefficients = body.sample(|at| {
            let (material, x) = (&materials[at.region], at.position);
            let nu = if material.is_linear() { material.response(x, 1.0, [0.0; 2]).reluctivities } else { [0.0; 2] };
            let ([along_x, along_y], conductivity) = (material.velocity(x), material.conductivity(x));
            (material.directions(x), nu, [along_x * conductivity, along_y * conductivity])
        });
        let mut stiffness = body.bilinear(
            #[inline(always)]
            |u, v, at| {
                let (axes, nu, drift) = coefficients[at.index];
                let curl_u = space.symmetry.curl_along(axes, u, at.position);
                let curl_v = space.symmetry.curl_along(axes, v, at.position);
                nu[0] * curl_u[0] * curl_v[0] + nu[1] * curl_u[1] * curl_v[1] + dot(drift, u.grad) * v.value
            },
        );
        problem.exterior.iter().for_each(|exterior| exterior.add_to(&mut stiffness));
        problem.gap.iter().for_each(|gap| gap.add_sides_to(&mut stiffness));
        let conductors = space.over_regions(&|region| materials[region].conducts());
        let sigma = conductors.sample(|at| materials[at.region].conductivity(at.position));
        let coupling = problem.gap.as_ref().map(|gap| gap.blank_coupling(&space.layout().pattern));
        Self {
            problem,
            is_linear: materials.iter().all(|material| material.is_linear()),
            iron: Iron::new(space, materials),
            stiffness: MatrixEntries::of(&stiffness),
            mass: MatrixEntries::of(&conductors.bilinear(|u, v, at| sigma[at.index] * u.value * v.value)),
            couplings: (vec![coupling.unwrap_or_default(); problem.slices.len()], f64::NAN),
            is_proven: false,
            kept: None,
        }
    }

    pub fn turn_to(&mut self, angle: f64) {
        if let Some(gap) = self.problem.gap.as_ref().filter(|_| self.couplings.1 != angle) {
            let slices = self.couplings.0.iter_mut().zip(&self.problem.slices);
            slices.for_each(|(coupling, offset)| gap.set_coupling(coupling, angle + offset));
            self.couplings.1 = angle;
        }
    }

    /// The sources, less the response of `unknowns`.
    pub fn residual(&self, instant: &Instant<T>, unknowns: &[T]) -> Residual<T> {
        let (problem, rates, first) = (self.problem, instant.rates(unknowns), self.problem.field_size());
        let (mut residual, mut iron) = (vec![T::ZERO; unknowns.len()], Vec::new());
        for (slice, coupling) in self.couplings.0.iter().enumerate() {
            let span = problem.span_of(slice);
            let (rows, field) = (&mut residual[span.clone()], &unknowns[span.clone()]);
            self.stiffness.subtract_product(rows, field);
            coupling.subtract_product(rows, field);
            self.mass.subtract_product(rows, &rates[span]);
            iron.push(self.iron.subtract_response(field, rows));
        }
        for &(source, drive) in instant.drives {
            match source {
                Source::Branch(branch) => residual[first + problem.circuit.branches[branch.0].voltage] += drive,
                Source::Density(index) => (0..problem.slices.len()).for_each(|slice| {
                    add_scaled(&mut residual[problem.span_of(slice)], drive, &problem.densities[index])
                }),
            }
        }
        for &(row, column, [direct, by_rate]) in &problem.circuit.entries {
            residual[first + row] -= unknowns[first + column] * direct + rates[first + column] * by_rate;
        }
        for port in &problem.circuit.ports {
            let span = problem.span_of(port.slice);
            port.add_load(&mut residual[span.clone()], unknowns[first + port.unknown]);
            residual[first + port.unknown] -= port.sense(&rates[span]);
        }
        Residual { lack: residual, iron }
    }

    /// At the unknowns that gave the iron this state.
    pub fn jacobian(&mut self, rate: T, mut iron: Vec<Magnetisation<T>>) -> Result<Jacobian<T>> {
        let (space, circuit, one) = (&self.problem.space, &self.problem.circuit, T::from(1.0));
        let mut entries: Vec<_> = circuit.entries.iter().map(|&(i, j, [g, d])| (i, j, rate * d + g.into())).collect();
        let (mut fields, mut responses) = (Vec::new(), vec![Vec::new(); circuit.ports.len()]);
        for (slice, (coupling, state)) in self.couplings.0.iter().zip(&mut iron).enumerate() {
            let mut matrix = Matrix::zeros(&space.layout().pattern);
            for (terms, factor) in [(&self.stiffness, one), (coupling, one), (&self.mass, rate)] {
                terms.add_to(&mut matrix, factor);
            }
            self.iron.add_tangent(state, &mut matrix);
            let factors = matrix.factorize_in_series(&mut self.is_proven);
            let factors =
                factors.map_err(|error| error.at("no boundary fixes the potential, or a material is impossible"))?;
            let ports: Vec<_> = circuit.ports.iter().enumerate().filter(|(_, port)| port.slice == slice).collect();
            for &(index, port) in &ports {
                let mut load = vec![T::ZERO; space.unknowns()];
                port.add_load(&mut load, one);
                responses[index] = factors.solve(&load);
                let sensed = ports.iter().map(|(_, other)| (other.unknown, other.sense(&responses[index]) * rate));
                entries.extend(sensed.map(|(row, value)| (row, port.unknown, value)));
            }
            fields.push(factors);
        }
        let circuit = Matrix::from_entries(circuit.size, &entries).factorize_with_pivots();
        let circuit =
            circuit.map_err(|error| error.at("the circuit has a floating part, or a loop with no impedance"))?;
        Ok(Jacobian { fields, responses, circuit, rate, iron })
    }

    /// The change of the unknowns that makes up for a residual, by the factors.
    pub fn correction(&self, jacobian: &Jacobian<T>, residual: &[T]) -> Vec<T> {
        let (problem, ports) = (self.problem, &self.problem.circuit.ports);
        let fields = jacobian.fields.iter().enumerate();
        let mut change: Vec<T> =
            fields.flat_map(|(slice, factors)| factors.solve(&residual[problem.span_of(slice)])).collect();
        let mut lack = residual[problem.field_size()..].to_vec();
        for port in ports {
            lack[port.unknown] -= port.sense(&change[problem.span_of(port.slice)]) * jacobian.rate;
        }
        let circuit = jacobian.circuit.solve(&lack);
        for (port, response) in ports.iter().zip(&jacobian.responses) {
            add_scaled::<T, T>(&mut change[problem.span_of(port.slice)], circuit[port.unknown], response);
        }
        change.extend(circuit);
        change
    }

    /// The response to a change of phasors that the factors leave out.
    pub fn remainder(&self, jacobian: &Jacobian<T>, change: &[T]) -> Vec<T> {
        let mut remainder = vec![T::ZERO; change.len()];
        for (slice, state) in jacobian.iron.iter().enumerate() {
            let span = self.problem.span_of(slice);
            self.iron.add_remainder(state, &change[span.clone()], &mut remainder[span]);
        }
        remainder
    }
}
