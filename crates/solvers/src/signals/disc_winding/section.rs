//! The meshes of the winding's section.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4};

use super::shape::Shape;
use crate::Result;
use crate::error::{ErrorExt, require};
use crate::fem::{Constraints, Geometry, Mesh, Outline, Point, Space, Symmetry};

pub(super) const PAPER: &str = "paper";
pub(super) const SPACERS: &str = "spacers";
/// The surfaces of all turns.
pub(super) const COPPER: &str = "copper";
const AIR: &str = "air";
const EARTH: &str = "earth";

/// The elements grow by this part of their distance from the winding.
const GROWTH: f64 = 0.5;
/// The magnetic field ends this many times the winding's size away, which lowers an inductance by about 1e-5.
const MAGNETIC_REACH: f64 = 30.0;
/// Where a meshed conductor's elements start, in skin depths.
const SKIN_DEPTHS: f64 = 3.0;
/// Bounds on a field's unknowns, for memory, and on those times the turns, for time.
const MOST_UNKNOWNS: usize = 500_000;
const MOST_WORK: usize = 300_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Section {
    pub shape: Shape,
    pub order: usize,
    pub refinements: usize,
}

pub(super) fn turn_name(turn: usize) -> String {
    format!("turn {}", turn + 1)
}

impl Section {
    /// The insulation and the air, within an earthed drum at this distance from the winding.
    ///
    /// For a picture, the mesh also follows a `frame`, given by its lower left and its upper right corner.
    pub fn electric(&self, earth_distance: f64, frame: Option<[Point; 2]>) -> Result<Space> {
        let shape = &self.shape;
        let (mut geometry, [wall, lid]) = self.air(earth_distance);
        if let Some([low, high]) = frame {
            geometry.region("frame", Outline::rectangle(low, high));
        }
        let ([flat, _], last) = (shape.flats(), [shape.turns_per_disc - 1, shape.discs - 1]);
        let ([left, top], [right, bottom]) = (shape.centre_of_place([0, 0]), shape.centre_of_place(last));
        if shape.discs > 1 && right - left + flat > 0.0 {
            geometry.region(SPACERS, Outline::rectangle([left - flat, bottom], [right + flat, top]));
        }
        for disc in 0..shape.discs {
            geometry.region(PAPER, self.paper(disc));
        }
        let mut mesh = self.without_copper(geometry)?;
        let margin = 1e-6 * earth_distance;
        mesh.name_boundary(EARTH, |[radius, height]| radius > wall - margin || height.abs() > lid - margin)?;
        self.space(&mesh, EARTH)
    }

    /// All that lies outside the conductors. The flux is 0 on the axis and far away.
    pub fn magnetic(&self) -> Result<Space> {
        self.space(&self.without_copper(self.open_air())?, AIR)
    }

    /// The same with the conductors, which are meshed for this skin depth.
    pub fn resolved(&self, skin_depth: f64) -> Result<Space> {
        let (mut geometry, shape) = (self.open_air(), &self.shape);
        let size = (SKIN_DEPTHS * skin_depth).min(shape.thickness());
        // Beside each edge on a conductor's surface lie about a dozen triangles.
        let edges = shape.turns() as f64 * 2.0 * (shape.width + shape.height) / size;
        self.check_size((12.0 * edges) as usize)?;
        for turn in 0..shape.turns() {
            geometry.region(&turn_name(turn), self.conductor(turn)).sized(size);
        }
        self.space(&geometry.mesh()?, AIR)
    }

    fn open_air(&self) -> Geometry {
        self.air(MAGNETIC_REACH * self.shape.outer_radius().max(self.shape.top())).0
    }

    /// A drum of air that reaches this far beyond the winding, with its radius and the height of its lid.
    fn air(&self, reach: f64) -> (Geometry, Point) {
        let (shape, wall, lid) = (self.shape, self.shape.outer_radius() + reach, self.shape.top() + reach);
        let mut geometry = Geometry::new(wall.max(lid));
        let near = shape.pitch()[0].max(shape.height + 2.0 * shape.paper);
        geometry.arc_step = FRAC_PI_2;
        geometry.limit_size(move |point| near + GROWTH * shape.distance(point));
        geometry.region(AIR, Outline::rectangle([0.0, -lid], [wall, lid]));
        (geometry, [wall, lid])
    }

    fn without_copper(&self, mut geometry: Geometry) -> Result<Mesh> {
        let shape = &self.shape;
        // A slit is filled by triangles that are about as long as it is wide.
        let slits = shape.height / shape.paper + 2.0 * shape.width / (shape.gap + 2.0 * shape.paper);
        self.check_size(shape.turns() * (slits / 2.0) as usize)?;
        for turn in 0..shape.turns() {
            geometry.hole(&turn_name(turn), self.conductor(turn));
        }
        let mut mesh = geometry.mesh()?;
        mesh.name_boundary(COPPER, |point| shape.distance(point) == 0.0)?;
        Ok(mesh)
    }

    fn space(&self, mesh: &Mesh, fixed: &str) -> Result<Space> {
        self.check_size(mesh.triangle_count())?;
        let mesh = mesh.refined_times(self.refinements).map_err(|error| error.at("refinements"))?;
        Space::new(&mesh, self.order, Symmetry::Axisymmetric, &Constraints::fixed(&[fixed]))
    }

    fn check_size(&self, triangles: usize) -> Result<()> {
        let unknowns = (triangles * self.order * self.order / 2) << (2 * self.refinements);
        let most = MOST_UNKNOWNS.min(MOST_WORK / self.shape.turns());
        require!(
            code: "too-much-work",
            unknowns <= most,
            "a field would have about {unknowns} unknowns, and for this many turns the limit is {most}: lower order, \
             refinements, discs or turns_per_disc, or raise paper_thickness_m or corner_radius_m"
        );
        Ok(())
    }

    fn conductor(&self, turn: usize) -> Outline {
        let ([x, y], [a, b], r) = (self.shape.centre(turn), self.shape.flats(), self.shape.corner);
        Outline::starting_at([x + a + r, y + b])
            .arc_to([x + a, y + b + r], FRAC_PI_2)
            .line_to([x - a, y + b + r])
            .arc_to([x - a - r, y + b], FRAC_PI_2)
            .line_to([x - a - r, y - b])
            .arc_to([x - a, y - b - r], FRAC_PI_2)
            .line_to([x + a, y - b - r])
            .arc_to([x + a + r, y - b], FRAC_PI_2)
    }

    /// The outside of all the paper of a disc.
    ///
    /// Two papers meet in a cusp, which cannot be meshed. Its deeper half is replaced by a V of the same area.
    fn paper(&self, disc: usize) -> Outline {
        let (shape, last) = (&self.shape, self.shape.turns_per_disc - 1);
        let ([a, b], r) = (shape.flats(), shape.corner + shape.paper);
        let slant = FRAC_1_SQRT_2 * r;
        let apex = slant - r * (2.0 * FRAC_1_SQRT_2 - FRAC_PI_4 - 0.5) / (1.0 - FRAC_1_SQRT_2);
        let [x, y] = shape.centre_of_place([last, disc]);
        let mut outline = Outline::starting_at([x + a + r, y - b]);
        // The upper face inward, and then the lower one outward.
        for side in [1.0, -1.0] {
            for step in 0..=last {
                let [x, y] = shape.centre_of_place([if side > 0.0 { last - step } else { step }, disc]);
                let at = |across: f64, up: f64| [x + side * across, y + side * (b + up)];
                outline = match step {
                    0 => outline.line_to(at(a + r, 0.0)).arc_to(at(a, r), FRAC_PI_2),
                    _ => outline.line_to(at(a + slant, slant)).arc_to(at(a, r), FRAC_PI_4),
                };
                outline = outline.line_to(at(-a, r));
                outline = if step == last {
                    outline.arc_to(at(-a - r, 0.0), FRAC_PI_2)
                } else {
                    outline.arc_to(at(-a - slant, slant), FRAC_PI_4).line_to(at(-a - r, apex))
                };
            }
        }
        outline
    }
}
