//! The paper's FEM-MTL form: a ladder of capacitors, whose series branches are the slot's eddy-current field,
//! stepped in time by the θ-method.
//!
//! Each coil is cut into equal sections along its turns. A section has a field of its own, and half its capacitance at
//! each end. Each step is one solve of one nodal matrix. The air gap, which changes as the rotor turns, is added to
//! that solution by superposition.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, Axis, aview1};

use super::eddy::EddyStep;
use super::insulation::{Insulation, RELAXATIONS};
use super::mtl::Winding;
use super::rotor::{Rotor, Turning};
use super::scheme::Scheme;
use crate::Result;
use crate::numerics::sparse::{Factors, Matrix};

pub(super) struct Ladder<'a> {
    pub winding: &'a Winding,
    pub insulation: Insulation,
    pub field: EddyStep,
    pub scheme: Scheme,
    pub sections_per_turn: usize,
    pub rotor: Option<Rotor>,
}

pub(super) struct Transient {
    /// The terminal capacitor's current at each step.
    pub current: Vec<f64>,
    /// The rotor at the end.
    pub rotor: Option<Turning>,
}

/// How one step of the ladder answers the voltages that the air gap induces in a metre of each section's turns.
struct Gap {
    /// The current of each turn for a unit drop along all of them.
    shares: Array1<f64>,
    /// A row for each section: the nodes' voltages, the earthed one included.
    responses: Array2<f64>,
    rotor: Turning,
}

impl Ladder<'_> {
    /// The answer, from rest, to a current into a junction that has a void.
    pub fn transient(&self, junction: usize, void_f: f64, source: &[f64]) -> Result<Transient> {
        let Self { winding, field, .. } = self;
        let (rate, advance, length) = (self.scheme.rate(), self.scheme.advance(), self.section_length());
        let (nodes, starts) = (winding.junctions() * self.sections_per_turn, self.starts());
        let lumped = [(0, winding.terminal_capacitance_f), (junction * self.sections_per_turn, void_f)];
        let permittivity = self.insulation.permittivity(rate.into()).re;

        let capacitances = self.stamp(&starts, &(&winding.slot.vacuum_capacitance * (0.5 * length)), &[(0, 0), (1, 1)]);
        let mut entries = self.stamp(&starts, &(&field.admittance / length), &[(0, 0), (1, 1)]);
        entries.extend(self.stamp(&starts, &(&field.admittance / -length), &[(0, 1), (1, 0)]));
        entries.extend(capacitances.iter().map(|&(i, j, farads)| (i, j, rate * permittivity * farads)));
        entries.extend(lumped.map(|(node, farads)| (node, node, rate * farads)));
        let factors = Matrix::from_entries(nodes, &entries).factorize()?;
        let capacitance = Matrix::from_entries(nodes, &capacitances);
        let mut gap = self.rotor.map(|rotor| self.gap(rotor, &starts, &factors)).transpose()?;

        // Histories: of each section's field; of each node's displacement and relaxations; of the lumped voltages.
        let mut of_field = Array2::zeros((starts.nrows(), field.responses.ncols()));
        let (mut of_displacement, mut of_relaxations) = (vec![0.0; nodes], vec![[0.0; RELAXATIONS.len()]; nodes]);
        let mut of_lumped = [0.0; 2];
        let shares = RELAXATIONS.map(|relaxation| (relaxation + rate).recip());
        let mut currents = Vec::with_capacity(source.len());
        for injected in source {
            let carried = of_field.dot(&field.carried.t());
            let held = of_relaxations.iter().map(|histories| {
                self.insulation.strength
                    * histories.iter().zip(shares).map(|(history, share)| history * share).sum::<f64>()
            });
            let held: Vec<f64> = held.collect();
            let released: Vec<f64> = held.iter().zip(&of_displacement).map(|(held, past)| past - rate * held).collect();
            let mut right = capacitance.transposed_times(&released);
            right.push(0.0);
            carry(&mut right, starts.iter().zip(carried.iter().copied()));
            lumped.iter().zip(of_lumped).for_each(|(&(node, farads), history)| right[node] += farads * history);
            right[lumped[1].0] += injected;

            let mut voltages = factors.solve(&right[..nodes]);
            voltages.push(0.0);
            let mut drops = self.drops(&starts, &voltages);
            if let Some(gap) = &mut gap {
                let induced = gap.rotor.step(&(drops.dot(&gap.shares) + carried.sum_axis(Axis(1))))?;
                voltages = (induced.dot(&gap.responses) + aview1(&voltages)).to_vec();
                drops = self.drops(&starts, &voltages) - induced.insert_axis(Axis(1));
            }
            currents.push(winding.terminal_capacitance_f * (rate * voltages[0] - of_lumped[0]));

            (field.age)(&mut of_field);
            general_mat_mul(self.scheme.gain(), &drops, &field.responses, 1.0, &mut of_field);
            for (node, histories) in of_relaxations.iter_mut().enumerate() {
                advance(&mut of_displacement[node], permittivity * voltages[node] + held[node]);
                for ((history, relaxation), share) in histories.iter_mut().zip(RELAXATIONS).zip(shares) {
                    advance(history, (relaxation * voltages[node] + *history) * share);
                }
            }
            of_lumped.iter_mut().zip(lumped).for_each(|(history, (node, _))| advance(history, voltages[node]));
        }
        Ok(Transient { current: currents, rotor: gap.map(|gap| gap.rotor) })
    }

    fn gap(&self, rotor: Rotor, starts: &Array2<usize>, factors: &Factors) -> Result<Gap> {
        let (shares, sections, nodes) = (self.field.admittance.sum_axis(Axis(1)), starts.nrows(), starts.len());
        let (mut responses, mut held_back) =
            (Array2::zeros((sections, nodes + 1)), Array2::eye(sections) * shares.sum());
        for (section, its_starts) in starts.rows().into_iter().enumerate() {
            let mut right = vec![0.0; nodes + 1];
            carry(&mut right, its_starts.iter().zip(-&shares));
            let mut voltages = factors.solve(&right[..nodes]);
            voltages.push(0.0);
            responses.row_mut(section).assign(&aview1(&voltages));
            held_back.row_mut(section).scaled_add(-1.0, &self.drops(starts, &voltages).dot(&shares));
        }
        Ok(Gap { shares, responses, rotor: Turning::new(rotor, self.scheme, self.section_length(), &held_back)? })
    }

    /// The fall of the voltage along a metre of each turn of each section.
    fn drops(&self, starts: &Array2<usize>, voltages: &[f64]) -> Array2<f64> {
        let length = self.section_length();
        starts.mapv(|start| (voltages[start] - voltages[start + 1]) / length)
    }

    fn section_length(&self) -> f64 {
        self.winding.turn_length_m / self.sections_per_turn as f64
    }

    /// The node at which each turn (column) enters each section (row). It leaves at the next node.
    fn starts(&self) -> Array2<usize> {
        let (per_turn, turns) = (self.sections_per_turn, self.winding.turns);
        Array2::from_shape_fn((self.winding.coils * per_turn, turns), |(section, turn)| {
            (section / per_turn * turns + turn) * per_turn + section % per_turn
        })
    }

    /// A block between the given ends (0 or 1) of every section, without the earthed node.
    fn stamp(&self, starts: &Array2<usize>, block: &Array2<f64>, ends: &[(usize, usize)]) -> Vec<(usize, usize, f64)> {
        let mut entries = Vec::new();
        for (section, (from, to)) in starts.rows().into_iter().flat_map(|row| ends.iter().map(move |ends| (row, ends)))
        {
            entries.extend(block.indexed_iter().map(|((i, j), &value)| (section[i] + from, section[j] + to, value)));
        }
        entries.retain(|&(i, j, _)| i.max(j) < starts.len());
        entries
    }
}

/// Takes each current from the node at which it starts, and gives it to the next.
fn carry<'a>(nodes: &mut [f64], currents: impl Iterator<Item = (&'a usize, f64)>) {
    for (&start, current) in currents {
        nodes[start] -= current;
        nodes[start + 1] += current;
    }
}
