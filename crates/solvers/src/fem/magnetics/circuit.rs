//! Circuits of lumped parts, coils and solid conductors.

use crate::numerics::sparse::Scalar;

/// The node at zero potential. Every part of a circuit must be connected to it.
pub(crate) const GROUND: usize = 0;

/// Something that a solution can be driven by: a branch, or a given current density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Branch(BranchId),
    Density(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BranchId(pub(super) usize);

impl From<BranchId> for Source {
    fn from(branch: BranchId) -> Self {
        Self::Branch(branch)
    }
}

/// Parts in series between two nodes: v(from) − v(to) + e = R i + L di/dt + q/C + dψ/dt + Σ u(solid).
///
/// The current i flows from `from` to `to`. The drive is the emf e, in volts, unless the branch is current-fed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Branch {
    /// Each node with the sign of the current that leaves it through this branch.
    pub(super) terminals: [(usize, f64); 2],
    pub(super) resistance: f64,
    pub(super) inductance: f64,
    pub(super) capacitance: Option<f64>,
    pub(super) coils: Vec<(String, f64)>,
    pub(super) solids: Vec<(String, f64)>,
    pub(super) is_current_fed: bool,
}

impl Branch {
    /// Nodes are [`GROUND`] or come from [`Magnetics::node`].
    pub fn between(from: usize, to: usize) -> Self {
        Self { terminals: [(from, 1.0), (to, -1.0)], ..Self::default() }
    }

    /// A branch closed on itself: a winding on its supply, or a shorted ring.
    pub fn closed() -> Self {
        Self::between(GROUND, GROUND)
    }

    pub fn resistance(self, resistance: f64) -> Self {
        Self { resistance, ..self }
    }

    pub fn inductance(self, inductance: f64) -> Self {
        Self { inductance, ..self }
    }

    pub fn capacitance(self, capacitance: f64) -> Self {
        Self { capacitance: Some(capacitance), ..self }
    }

    /// Adds a coil side of thin strands, spread evenly over a region. Positive turns carry i along +z or +φ.
    /// The strands' resistance is part of [`Self::resistance`].
    pub fn coil(mut self, region: &str, turns: f64) -> Self {
        self.coils.push((region.to_owned(), turns));
        self
    }

    /// Adds a solid conductor: a conducting region that carries `direction` (1 or −1) times i.
    pub fn solid(mut self, region: &str, direction: f64) -> Self {
        self.solids.push((region.to_owned(), direction));
        self
    }

    /// The drive is the current, in amperes. Undriven, the branch is open.
    pub fn current_fed(self) -> Self {
        Self { is_current_fed: true, ..self }
    }
}

/// A branch in the equations.
pub(super) struct Wired {
    /// Its unknowns: the current, and the voltage across its parts, v(from) − v(to) + e.
    pub current: usize,
    pub voltage: usize,
    /// ψ = linkage · A.
    pub linkage: Vec<f64>,
}

/// Unknowns y beside the field's, in the equations  field(A) = Σ load·y  and  G y + D dy/dt + Σ sensor·A = drive.
#[derive(Default)]
pub(super) struct Circuit {
    pub size: usize,
    /// Row, column, and the entries of G and D.
    pub entries: Vec<(usize, usize, [f64; 2])>,
    pub ports: Vec<Port>,
    pub branches: Vec<Wired>,
    /// The unknown of each node after the ground.
    pub nodes: Vec<usize>,
    /// Each solid conductor's region, and the unknown of its voltage in the first slice. The other slices follow.
    pub solids: Vec<(usize, usize)>,
    /// Each coil side's region, the unknown of its current, and its turns for each unit of area.
    pub coils: Vec<(usize, usize, f64)>,
}

/// Where an unknown of the circuit meets the field of one slice.
pub(super) struct Port {
    pub slice: usize,
    /// The unknown, and the row that gains  gain · load·dA/dt.
    pub unknown: usize,
    /// The entries that are not zero, each with its unknown of the field.
    load: Vec<(usize, f64)>,
    gain: f64,
}

impl Port {
    pub fn new(slice: usize, unknown: usize, load: &[f64], gain: f64) -> Self {
        let load = load.iter().copied().enumerate().filter(|(_, value)| *value != 0.0).collect();
        Self { slice, unknown, load, gain }
    }

    pub fn add_load<T: Scalar>(&self, rows: &mut [T], value: T) {
        self.load.iter().for_each(|&(row, load)| rows[row] += value * load);
    }

    /// What a rate of change of the field adds to the port's row.
    pub fn sense<T: Scalar>(&self, rates: &[T]) -> T {
        self.load.iter().map(|&(row, load)| rates[row] * load).sum::<T>() * self.gain
    }
}

impl Circuit {
    pub fn unknown(&mut self) -> usize {
        self.size += 1;
        self.size - 1
    }
}
