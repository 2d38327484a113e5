//! The magnetic scalar potential between surfaces of steel, which knows nothing of the device.
//!
//! H = T − ∇φ, where the curl of T is the source current and T vanishes on the steel. For every test function w,
//! ∫∇φ·∇w dV + ∮ Z/(jωμ₀)·∇ₛφ·∇ₛw dS = ∫T·∇w dV. Phasors are peak values.

use std::ops::Range;

use num_complex::Complex64;

use super::mesh::Mesh;
use super::multigrid::Multigrid;
use super::network::{EARTH, Link, Wiring, carry, rise};
use crate::constants::MU_0;
use crate::eddy_currents::surface_impedance::law::Law;
use crate::error::ErrorExt;
use crate::{Error, Result};

/// The last change of the potential, in energy norm and as a part of the first, at which the iteration ends.
pub(super) const TOLERANCE: f64 = 1e-5;
/// Multigrid steps between two changes of Z. They shrink the residual about as much as a change of Z does.
const STEPS: usize = 2;
const MOST_SWEEPS: usize = 400;
/// Z falls at most as 1/√H, so a plain sweep leaves up to half of an error. A longer step leaves less.
const OVER_RELAXATION: f64 = 1.15;

pub(super) struct Potential {
    /// φ at each node, A.
    pub values: Vec<Complex64>,
    /// One for each face of the mesh.
    pub patches: Vec<Patch>,
    /// The cycles of multigrid taken so far.
    pub cycles: usize,
    /// The links of all patches, each with its slot in the network.
    surface_links: Vec<(Link, u32)>,
    /// The factor of those links' weights for each ohm, 1/(jωμ₀).
    per_ohm: Complex64,
    multigrid: Multigrid,
    residual: Vec<Complex64>,
    first_change: Option<f64>,
}

/// The state of one face of steel.
pub(super) struct Patch {
    pub area: f64,
    /// √(|H₁|² + |H₂|²) of the two tangential components, A/m.
    pub field: f64,
    impedance: Complex64,
    links: Range<usize>,
}

impl Patch {
    /// W/m².
    pub fn loss_density(&self) -> f64 {
        0.5 * self.impedance.re * self.field * self.field
    }

    pub fn loss(&self) -> f64 {
        self.loss_density() * self.area
    }
}

impl Potential {
    /// `load` is ∫T·∇w dV for the shape function of each node.
    pub fn solve(mesh: &Mesh, load: &[Complex64], law: &mut Law, tolerance: f64) -> Result<Self> {
        let free = |node: u32| if mesh.is_fixed[node as usize] { EARTH } else { node };
        let earthed = |Link { nodes: [a, b], weight }| Link { nodes: [free(a), free(b)], weight };
        let mut wiring = Wiring::new(load.len());
        mesh.for_each_volume_link(|link| wiring.add(earthed(link)));
        let (mut links, mut patches, impedance) = (Vec::new(), Vec::new(), law.impedance(0.0)?);
        for face in &mesh.faces {
            let first = links.len();
            let area = mesh.for_each_face_link(face, |link| links.push(earthed(link)));
            patches.push(Patch { area, field: 0.0, impedance, links: first..links.len() });
        }
        links.iter().for_each(|&link| wiring.add(Link { weight: 0.0, ..link }));

        let mut network = wiring.network();
        drop(wiring);
        let surface_links: Vec<_> = links.into_iter().map(|link| (link, network.slot(link.nodes))).collect();
        let per_ohm = Complex64::new(0.0, law.steel.angular_frequency * MU_0).inv();
        for &(link, slot) in &surface_links {
            network.strengthen(link.nodes, slot, link.weight * impedance * per_ohm);
        }
        let of_free = |(&load, &is_fixed): (&Complex64, &bool)| if is_fixed { Complex64::ZERO } else { load };
        let mut potential = Self {
            values: vec![Complex64::ZERO; load.len()],
            patches,
            cycles: 0,
            surface_links,
            per_ohm,
            multigrid: Multigrid::new(network),
            residual: load.iter().zip(&mesh.is_fixed).map(of_free).collect(),
            first_change: None,
        };
        potential.settle(law, tolerance)?;
        Ok(potential)
    }

    /// Iterates from the present state until the field and the impedance of this law agree.
    pub fn settle(&mut self, law: &mut Law, tolerance: f64) -> Result<()> {
        for _ in 0..MOST_SWEEPS {
            self.follow_field(law)?;
            let energy: f64 = (0..STEPS).map(|_| self.multigrid.step(&mut self.residual, &mut self.values)).sum();
            self.cycles += STEPS;
            for patch in &mut self.patches {
                let term = |(link, _): &(Link, u32)| link.weight * rise(&self.values, link.nodes).norm_sqr();
                let squares: f64 = self.surface_links[patch.links.clone()].iter().map(term).sum();
                patch.field = (squares / patch.area).max(0.0).sqrt();
            }
            if energy.sqrt() <= tolerance * *self.first_change.get_or_insert(energy.sqrt()) {
                return Ok(());
            }
        }
        Err(Error::numerical("the surface impedance and the field do not settle").coded("impedance-unsettled"))
    }

    /// The loss in all patches, W.
    pub fn loss(&self) -> f64 {
        self.patches.iter().map(Patch::loss).sum()
    }

    /// Moves each patch's impedance to that for its field, and the equations with it.
    fn follow_field(&mut self, law: &mut Law) -> Result<()> {
        for patch in &mut self.patches {
            let ratio = law.impedance(patch.field)? / patch.impedance;
            // Where Z falls to a small part of itself, the longer step would go through zero.
            let factor = if ratio.re > 0.5 { OVER_RELAXATION } else { 1.0 };
            let change = factor * (ratio - 1.0) * patch.impedance;
            patch.impedance += change;
            for &(link, slot) in &self.surface_links[patch.links.clone()] {
                let weight = link.weight * change * self.per_ohm;
                self.multigrid.strengthen(link.nodes, slot, weight);
                carry(&mut self.residual, link.nodes, -weight * rise(&self.values, link.nodes));
            }
        }
        self.multigrid.update();
        Ok(())
    }
}
