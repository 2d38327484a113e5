//! A body as the solver sees it: the blocks that fill it, and its material.

use std::f64::consts::TAU;

use super::layout::Conditions;
use super::vectors::{AXES, Vector, overlaps, sides, with};
use super::wall::Wall;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::{Body, Corners, Record, enclosing};
use crate::magnetism::{BhCurve, curve_table};
use crate::skin::skin_depth;

/// A susceptibility up to this, such as copper's, bends the field too little to need a grid as for steel.
const WEAK: f64 = 1e-3;

pub(super) struct Solid {
    /// Boxes that fill the body once. There are none if the body does not change the field.
    pub blocks: Vec<Corners>,
    /// Boxes that fill once what the flaws take out of the body.
    pub flaws: Vec<Corners>,
    /// Zero in a static field.
    pub conductivity: f64,
    pub permeability: f64,
    /// A permanent magnet's B/μ₀ where H is zero.
    pub remanence: Vector,
    pub steel: Option<Steel>,
    /// Whether a surface impedance stands for its eddy currents.
    pub has_surface_impedance: bool,
    /// The law of that impedance, if the solid saturates.
    pub wall: Option<Wall>,
}

pub(super) struct Steel {
    pub curve: BhCurve,
    /// The points [B, H] of its table.
    pub points: Vec<[f64; 2]>,
}

impl Solid {
    pub fn new(body: &Body, conditions: Conditions, tolerance: f64, record: &mut Record) -> Result<Self> {
        let (name, frequency) = (&body.name, conditions.frequency);
        require!(
            code: "saturating-conductor",
            body.bh.is_none() || frequency == 0.0 || conditions.surface_law.is_none() || body.conductivity_s_per_m > 0.0,
            "the body `{name}` saturates, and has no skin for surface_impedance to stand for: give it a \
             conductivity_s_per_m, or a relative_permeability in place of `bh`"
        );
        require!(
            code: "saturating-conductor",
            body.bh.is_none() || frequency == 0.0 || conditions.surface_law.is_some(),
            "the body `{name}` saturates, so its field at {frequency} Hz would not be sinusoidal: set frequency_hz=0, \
             give it a relative_permeability in place of `bh`, or set surface_impedance=true if it is a thick conductor"
        );
        let points = body.bh.as_deref().map(|table| curve_table::points(table, record)).transpose()?;
        let steel = points.map(|points| BhCurve::from_table(&points).map(|curve| Steel { curve, points }));
        let mut blocks = vec![enclosing([body.box_m])];
        for &cut in &body.cut_m {
            blocks = blocks.into_iter().flat_map(|block| without(block, enclosing([cut]), tolerance)).collect();
        }
        require!(code: "body-empty", !blocks.is_empty(), "cut_m leaves nothing of the body `{name}`");
        let mut flaws = Vec::new();
        for flaw in body.flaw_m.iter().map(|&flaw| enclosing([flaw])) {
            let taken: Vec<Corners> = blocks.iter().filter_map(|&block| shared(block, flaw, tolerance)).collect();
            require!(!taken.is_empty(), "the box {flaw:?} of flaw_m takes nothing more out of the body `{name}`");
            flaws.extend(taken);
            blocks = blocks.into_iter().flat_map(|block| without(block, flaw, tolerance)).collect();
        }
        require!(code: "body-empty", !blocks.is_empty(), "flaw_m leaves nothing of the body `{name}`");
        let conductivity = if frequency > 0.0 { body.conductivity_s_per_m } else { 0.0 };
        let permeability = body.relative_permeability;
        let steel = steel.transpose()?;
        let law = conditions.surface_law.filter(|_| conductivity > 0.0 && (permeability > 1.0 || steel.is_some()));
        let wall =
            steel.as_ref().zip(law).map(|(steel, law)| Wall::new(body, &steel.curve, &steel.points, frequency, law));
        let (wall, has_surface_impedance) = (wall.transpose()?, law.is_some());
        let remanence = body.polarisation_t.map(|part| part / MU_0);
        let solid = Self { blocks, flaws, conductivity, permeability, remanence, steel, has_surface_impedance, wall };
        require!(
            code: "surface-impedance-cut",
            !has_surface_impedance || body.cut_m.is_empty() && body.flaw_m.is_empty(),
            "with surface_impedance, the body `{name}` may have no cut_m and no flaw_m"
        );
        // The depth of a saturating skin is known only with the field.
        if has_surface_impedance && solid.wall.is_none() {
            let depths =
                sides(solid.blocks[0]).into_iter().fold(f64::INFINITY, f64::min) / solid.skin_depth(TAU * frequency);
            if depths < 6.0 {
                let message =
                    format!("`{name}` is only {depths:.1} skin depths thick, which is too thin for surface_impedance");
                record.warn("skin-not-thin", message);
            }
        }
        Ok(solid)
    }

    /// The blocks of the solid with its flaws filled.
    pub fn whole(&self) -> impl Iterator<Item = Corners> {
        self.blocks.iter().chain(&self.flaws).copied()
    }

    /// In metres. It is infinite where there are no eddy currents.
    pub fn skin_depth(&self, angular_frequency: f64) -> f64 {
        skin_depth(angular_frequency, MU_0 * self.permeability, self.conductivity)
    }

    /// Whether it is steel or a magnet, at whose edges the field is singular.
    pub fn is_magnetic(&self) -> bool {
        let is_permeable = self.steel.is_some() || self.has_surface_impedance || (self.permeability - 1.0).abs() > WEAK;
        is_permeable || self.remanence != [0.0; 3]
    }

    /// Whether it has any magnetisation, however weak.
    pub fn is_magnetised(&self) -> bool {
        self.is_magnetic() || self.permeability != 1.0
    }

    pub fn conducts(&self) -> bool {
        self.conductivity > 0.0
    }

    /// The remanence is not compared, since a mirror turns it.
    pub fn has_material_of(&self, other: &Self) -> bool {
        let [points, other_points] = [self, other].map(|solid| solid.steel.as_ref().map(|steel| &steel.points));
        let [loops, other_loops] = [self, other].map(|solid| solid.wall.as_ref().map(|wall| &wall.hysteresis));
        (self.conductivity, self.permeability, points) == (other.conductivity, other.permeability, other_points)
            && loops == other_loops
    }
}

pub(super) fn is_magnet(body: &Body) -> bool {
    body.polarisation_t != [0.0; 3]
}

/// The blocks that are left when `cut` is taken out of `block`.
fn without(mut block: Corners, cut: Corners, tolerance: f64) -> Vec<Corners> {
    if overlaps(block, cut).iter().any(|&overlap| overlap <= tolerance) {
        return vec![block];
    }
    let mut pieces = Vec::new();
    for axis in AXES {
        if cut[0][axis] - block[0][axis] > tolerance {
            pieces.push([block[0], with(block[1], axis, cut[0][axis])]);
            block[0][axis] = cut[0][axis];
        }
        if block[1][axis] - cut[1][axis] > tolerance {
            pieces.push([with(block[0], axis, cut[1][axis]), block[1]]);
            block[1][axis] = cut[1][axis];
        }
    }
    pieces
}

/// What `cut` takes out of `block`. Faces that count as one are the block's.
fn shared(block: Corners, cut: Corners, tolerance: f64) -> Option<Corners> {
    let low = AXES.map(|axis| if cut[0][axis] - block[0][axis] > tolerance { cut[0][axis] } else { block[0][axis] });
    let high = AXES.map(|axis| if block[1][axis] - cut[1][axis] > tolerance { cut[1][axis] } else { block[1][axis] });
    overlaps(block, cut).iter().all(|&overlap| overlap > tolerance).then_some([low, high])
}
