//! The parts of the transformer as boxes, and the proof that they fit together.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use super::declaration::{Crossbars, Input};
use super::windings::Windings;
use crate::Result;
use crate::error::require;

/// Half the widths of the three steps that fill most of a circle of radius 1: 85 %.
const STEPS: [f64; 3] = [0.4240, FRAC_1_SQRT_2, 0.9056];
/// Parts closer than this, in metres, count as touching.
const LEAST_GAP: f64 = 5e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Core,
    Tank,
    LowerClamp,
    UpperClamp,
    Crossbar,
}

/// The lower and the upper end along x, y and z.
pub(super) type Bounds = [[f64; 2]; 3];

pub(super) struct Block {
    pub part: Part,
    pub bounds: Bounds,
    /// Its name and the inputs that place it, for messages.
    name: &'static str,
}

pub(super) struct Layout {
    pub windings: Windings,
    pub blocks: Vec<Block>,
    /// The inside of the tank.
    pub tank: Bounds,
    /// Whether y = 0 is a plane of symmetry, so that only y < 0 is solved.
    pub is_halved: bool,
}

impl Layout {
    pub fn new(input: &Input) -> Result<Self> {
        let windings = windings(input)?;
        let (radius, pitch, gap) = (input.limb_radius_m, input.limb_pitch_m, input.insulation_m);
        let window = windings.ends[1] + input.yoke_clearances_m[1];
        let [narrow, middle, wide] = STEPS.map(|step| step * radius);
        let limb_area = 4.0 * (narrow * wide + (middle - narrow) * middle + (wide - middle) * narrow);
        let yoke_height = limb_area / (2.0 * wide);
        let around = |centre: f64, half: f64| [centre - half, centre + half];

        let mut blocks = Vec::new();
        let mut add = |part, name, bounds| blocks.push(Block { part, bounds, name });
        for axis in windings.axes {
            for (x, y) in [(narrow, wide), (middle, middle), (wide, narrow)] {
                add(Part::Core, "a limb (limb_radius_m)", [around(axis, x), around(0.0, y), [0.0, window]]);
            }
        }
        let [clamp_thickness, clamp_height] = input.clamp_section_m;
        let (length, reach) = (around(0.0, pitch + wide), wide + gap + clamp_thickness);
        let clamps = [
            (Part::LowerClamp, "a lower clamp (clamp_section_m, clamp_setbacks_m)"),
            (Part::UpperClamp, "an upper clamp (clamp_section_m, clamp_setbacks_m)"),
        ];
        for (end, (clamp, clamp_name)) in clamps.into_iter().enumerate() {
            // The heights of a layer that starts at a distance beyond the edge of the window.
            let layer = |from: f64, thickness: f64| match end {
                0 => [-from - thickness, -from],
                _ => [window + from, window + from + thickness],
            };
            add(Part::Core, "a yoke (limb_radius_m)", [length, around(0.0, wide), layer(0.0, yoke_height)]);
            for y in [[-reach, -wide - gap], [wide + gap, reach]].into_iter().filter(|_| input.clamps) {
                add(clamp, clamp_name, [length, y, layer(input.clamp_setbacks_m[end], clamp_height)]);
            }
            let [width, thickness] = input.crossbar_section_m;
            let z = match input.crossbars {
                Crossbars::Window => layer(-gap - thickness, thickness),
                Crossbars::Outside => layer(yoke_height + gap, thickness),
                Crossbars::Absent => continue,
            };
            for x in [-0.5, 0.5].map(|side| around(side * pitch, 0.5 * width)) {
                add(Part::Crossbar, "a crossbar (crossbars, crossbar_section_m)", [x, around(0.0, reach), z]);
            }
        }

        let (outer, [floor, cover]) = (input.hv_radii_m[1], input.floor_and_cover_m);
        let tank = [
            [-pitch - outer - input.end_clearances_m[0], pitch + outer + input.end_clearances_m[1]],
            [-outer - input.side_clearance_m, outer + input.hv_side_clearance_m.unwrap_or(input.side_clearance_m)],
            [-yoke_height - floor, window + yoke_height + cover],
        ];
        let layout = Self { windings, blocks, tank, is_halved: input.hv_side_clearance_m.is_none() };
        layout.refuse_overlaps()?;
        Ok(layout)
    }

    fn refuse_overlaps(&self) -> Result<()> {
        let meet = |a: [f64; 2], b: [f64; 2]| a[0] < b[1] + LEAST_GAP && b[0] < a[1] + LEAST_GAP;
        let walls = [
            ["an end wall (end_clearances_m)"; 2],
            ["a side wall (side_clearance_m)", "a side wall (hv_side_clearance_m)"],
            ["the floor (floor_and_cover_m)", "the cover (floor_and_cover_m)"],
        ];
        for (index, block) in self.blocks.iter().enumerate().filter(|(_, block)| block.part != Part::Core) {
            let (name, bounds) = (block.name, block.bounds);
            for (other_index, other) in self.blocks.iter().enumerate() {
                let overlaps = other_index != index && (0..3).all(|axis| meet(bounds[axis], other.bounds[axis]));
                require!(code: "parts-overlap", !overlaps, "{name} overlaps or touches {}", other.name);
            }
            for (([low, high], inside), walls) in bounds.into_iter().zip(self.tank).zip(walls) {
                require!(
                    code: "parts-overlap",
                    low > inside[0] + LEAST_GAP,
                    "{name} overlaps the tank at {}",
                    walls[0]
                );
                require!(
                    code: "parts-overlap",
                    high < inside[1] - LEAST_GAP,
                    "{name} overlaps the tank at {}",
                    walls[1]
                );
            }
            for axis in self.windings.axes {
                let distance = |[low, high]: [f64; 2], from: f64| (low - from).max(from - high).max(0.0);
                let nearest = distance(bounds[0], axis).hypot(distance(bounds[1], 0.0));
                let overlaps = meet(bounds[2], self.windings.ends) && nearest < self.windings.radii[3] + LEAST_GAP;
                require!(
                    code: "parts-overlap",
                    !overlaps,
                    "{name} overlaps the windings (hv_radii_m, yoke_clearances_m)"
                );
            }
        }
        Ok(())
    }
}

fn windings(input: &Input) -> Result<Windings> {
    let (lv, hv, pitch) = (input.lv_radii_m, input.hv_radii_m, input.limb_pitch_m);
    require!(lv[0] < lv[1], "lv_radii_m: the inner radius comes first, and must be less than the outer");
    require!(hv[0] < hv[1], "hv_radii_m: the inner radius comes first, and must be less than the outer");
    require!(
        code: "parts-overlap",
        input.limb_radius_m <= lv[0],
        "the low-voltage winding (lv_radii_m) overlaps the limb (limb_radius_m)"
    );
    require!(
        code: "parts-overlap",
        lv[1] <= hv[0],
        "the high-voltage winding (hv_radii_m) overlaps the low-voltage winding (lv_radii_m)"
    );
    require!(code: "parts-overlap", 2.0 * hv[1] <= pitch,
        "the high-voltage windings (hv_radii_m) of neighbouring limbs (limb_pitch_m) overlap"
    );
    let bottom = input.yoke_clearances_m[0];
    Ok(Windings {
        axes: [-pitch, 0.0, pitch],
        radii: [lv[0], lv[1], hv[0], hv[1]],
        ends: [bottom, bottom + input.winding_height_m],
        ampere_turns: SQRT_2 * input.rating_va / (3.0 * input.turn_voltage_v),
    })
}
