//! A magnetic problem as it is set up, and a solution of it.

use std::f64::consts::TAU;
use std::ops::Range;

use super::circuit::{Circuit, Source};
use super::material::Material;
use super::rings::{Arcs, Exterior, Gap};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::fem::cell::Symmetry;
use crate::fem::forms::At;
use crate::fem::mesh::{Mesh, Periodicity, Point};
use crate::fem::space::{Constraints, Nodal, Space};

/// A magnetic problem. Set the materials and the skew first, then the sources and the circuit, then solve.
pub(crate) struct Magnetics {
    pub space: Space,
    /// Radians, counter-clockwise: how far all that is inside the air gap is turned from where it was meshed.
    pub rotor_angle: f64,
    /// Newton's method stops at this change of A, relative to its peak.
    pub tolerance: f64,
    pub most_iterations: usize,
    pub(super) materials: Vec<Material>,
    pub(super) circuit: Circuit,
    /// The load vector of each given current.
    pub(super) densities: Vec<Vec<f64>>,
    /// The angle that each slice of a skewed rotor adds.
    pub(super) slices: Vec<f64>,
    pub(super) exterior: Option<Exterior>,
    pub(super) gap: Option<Gap>,
    /// The angle of the periodic cell.
    span: f64,
    pub(super) is_antiperiodic: bool,
}

/// A solution at one instant, or as phasors: peak values, for exp(+jωt).
#[derive(Clone)]
pub(crate) struct State<T = f64> {
    /// A, in Wb/m, for each slice, in the frames of the mesh.
    pub potential: Vec<Nodal<T>>,
    /// ∂A/∂t at points of the mesh.
    pub rate: Vec<Nodal<T>>,
    pub rotor_angle: f64,
    /// Newton steps taken; 1 for a linear problem.
    pub iterations: usize,
    /// The field of each slice, then the circuit.
    pub(super) unknowns: Vec<T>,
}

impl Magnetics {
    /// Every region starts as air. A fixed boundary is a flux line, and a natural one the face of ideal iron.
    /// The axis of a body of revolution must be fixed.
    pub fn new(mesh: &Mesh, order: usize, symmetry: Symmetry, constraints: &Constraints) -> Result<Self> {
        let span = constraints.ties.iter().find_map(|tie| match tie.0 {
            Periodicity::Rotation(angle) => Some(angle.abs()),
            Periodicity::Translation(_) => None,
        });
        Ok(Self {
            space: Space::new(mesh, order, symmetry, constraints)?,
            rotor_angle: 0.0,
            tolerance: 1e-8,
            most_iterations: 60,
            materials: vec![Material::linear(1.0); mesh.regions.len()],
            circuit: Circuit::default(),
            densities: Vec::new(),
            slices: vec![0.0],
            exterior: None,
            gap: None,
            span: span.unwrap_or(TAU),
            is_antiperiodic: constraints.ties.iter().any(|tie| tie.1 < 0.0),
        })
    }

    pub fn material(&mut self, region: &str, material: Material) -> Result<()> {
        let index = self.space.mesh.region(region)?;
        require!(self.circuit.solids.iter().all(|solid| solid.0 != index), "`{region}` is already in the circuit");
        require!(
            material.spin == 0.0 || self.space.symmetry != Symmetry::Axisymmetric,
            "only a planar region can spin"
        );
        self.materials[index] = material;
        Ok(())
    }

    /// A current density in a region, in A/m² for a drive of 1.
    pub fn current_density(&mut self, region: &str, density: impl Fn(Point) -> f64) -> Result<Source> {
        self.densities.push(self.space.over(&[region])?.linear(|v, at| density(at.position) * v.value));
        Ok(Source::Density(self.densities.len() - 1))
    }

    /// A sheet of current on a boundary, in A/m for a drive of 1.
    pub fn current_sheet(&mut self, boundary: &str, density: impl Fn(Point) -> f64) -> Result<Source> {
        self.densities.push(self.space.along(boundary)?.linear(|v, at| density(at.position) * v.value));
        Ok(Source::Density(self.densities.len() - 1))
    }

    /// Air to infinity beyond the circle of this radius about the origin, which is the mesh's outer border.
    pub fn open_boundary(&mut self, radius: f64) -> Result<()> {
        let (arcs, stiffness) = (Arcs::find(&self.space, radius)?.spanning(self.span)?, self.air_stiffness()?);
        self.exterior = Some(Exterior::new(&mut self.space, &arcs, self.is_antiperiodic, stiffness));
        Ok(())
    }

    /// Fills with air the unmeshed ring between two circles about the origin. What lies inside it is the rotor.
    pub fn air_gap(&mut self, inner_radius: f64, outer_radius: f64) -> Result<()> {
        require!(inner_radius < outer_radius, "the air gap's inner radius must be below its outer radius");
        let inner = Arcs::find(&self.space, inner_radius)?.spanning(self.span)?;
        let outer = Arcs::find(&self.space, outer_radius)?.spanning(self.span)?;
        let (width, stiffness) = ((outer_radius / inner_radius).ln(), self.air_stiffness()?);
        self.gap = Some(Gap::new(&mut self.space, [&inner, &outer], width, self.is_antiperiodic, stiffness));
        Ok(())
    }

    /// Skews the rotor by `angle` from end to end, as equal slices whose conductors are in series.
    pub fn skew(&mut self, angle: f64, slices: usize) -> Result<()> {
        require!((1..=64).contains(&slices), "the number of slices must be from 1 to 64");
        require!(self.gap.is_some() && self.circuit.size == 0, "skew is set after the air gap and before the circuit");
        self.slices = (0..slices).map(|slice| angle * ((slice as f64 + 0.5) / slices as f64 - 0.5)).collect();
        Ok(())
    }

    pub(super) fn size(&self) -> usize {
        self.field_size() + self.circuit.size
    }

    pub(super) fn field_size(&self) -> usize {
        self.slices.len() * self.space.unknowns()
    }

    fn air_stiffness(&self) -> Result<f64> {
        require!(self.space.symmetry != Symmetry::Axisymmetric, "a circle of air needs a planar problem");
        Ok(self.space.symmetry.length([0.0; 2]) / MU_0)
    }

    pub(super) fn length(&self, at: &At) -> f64 {
        self.space.symmetry.length(at.position)
    }

    /// Where a slice's field lies among the unknowns.
    pub(super) fn span_of(&self, slice: usize) -> Range<usize> {
        slice * self.space.unknowns()..(slice + 1) * self.space.unknowns()
    }
}
