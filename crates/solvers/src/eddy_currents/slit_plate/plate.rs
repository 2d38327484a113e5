//! The quarter y > 0, z > 0 of the plate on a graded grid. The normal field is even in y and z, and so is the solution.

use std::f64::consts::PI;

use ndarray::Array2;

use super::declaration::Input;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::Record;
use crate::numerics::axis::Grading;
use crate::skin::skin_depth;

const MOST_LINES: usize = 800;
const MOST_NODES: usize = 150_000;
const MOST_HARMONICS: usize = 400;
/// The iterations grow as the root of the plate's size over the width of the band that carries the current.
const MOST_CROWDING: f64 = 2000.0;
/// A long strip that is this many times as wide as δ²/t loses 5 % less for its own field. A short one changes less.
const WEAK_SCREENING: f64 = 0.95;
/// How fast the coarsest grid's cells grow away from an edge.
const GROWTH: f64 = 0.6;

pub(super) struct Plate {
    pub thickness: f64,
    pub conductivity: f64,
    /// Along y and along z.
    pub lines: [Vec<f64>; 2],
    /// For each cell, whether it is metal and not in a slit.
    pub is_metal: Array2<bool>,
    /// For each node, its unknown. Those of one slit share one, and those on the rim have none.
    pub unknowns: Array2<Option<usize>>,
    pub unknown_count: usize,
    /// For y and z, the highest wave number of the own field, in units of π over half the plate.
    pub harmonics: [usize; 2],
}

impl Plate {
    pub fn new(input: &Input, record: &mut Record) -> Result<Self> {
        let ([thickness, width, height], [slit_width, slit_length]) = (input.plate_size_m, input.slit_size_m);
        let pitch = width / (input.slits + 1) as f64;
        let narrowest = check_strips(input, pitch)?;
        let skin_depth = skin_depth(2.0 * PI * input.frequency_hz, MU_0, input.conductivity_s_per_m);
        if thickness > skin_depth {
            let millimetres = 1e3 * skin_depth;
            record.warn(
                "thicker-than-skin",
                format!("the plate is thicker than the skin depth of {millimetres:.3} mm, so it is not thin"),
            );
        }
        if narrowest < 3.0 * thickness {
            record.warn(
                "strip-not-thin",
                "a strip of the plate is less than three times as wide as it is thick, so it is not thin",
            );
        }

        let centres = (1..=input.slits).map(|slit| slit as f64 * pitch - 0.5 * width);
        let slits: Vec<[f64; 2]> = centres.map(|y| [y - 0.5 * slit_width, y + 0.5 * slit_width]).collect();
        // The own field crowds the current into a band of this width along each edge.
        let crowding = (skin_depth * skin_depth / thickness).max(thickness);
        require!(
            code: "screens-strongly",
            !input.own_field || width.max(height) <= MOST_CROWDING * crowding,
            "the plate screens the field so strongly that its current crowds into less than 1/{MOST_CROWDING} of it: \
             lower frequency_hz, conductivity_s_per_m or plate_size_m"
        );
        if !input.own_field && pitch.min(height) * thickness > WEAK_SCREENING * skin_depth * skin_depth {
            let message = "the plate screens the field, so with own_field=false the loss may be 5 % too high, or more";
            record.warn("screening-left-out", message);
        }
        let lines = lines(input, &slits, (0.1 * narrowest).min(0.5 * crowding));
        let shape = [lines[0].len(), lines[1].len()];
        require!(
            code: "grid-too-large",
            shape[0].max(shape[1]) <= MOST_LINES && shape[0] * shape[1] <= MOST_NODES,
            "the grid would have {} by {} lines, and the most is {MOST_LINES} along an axis and {MOST_NODES} nodes: \
             lower `refinement` or `slits`",
            shape[0],
            shape[1]
        );

        let wanted =
            [width, height].map(|side| (0.25 * input.refinement as f64 * side / narrowest.min(crowding)) as usize);
        if input.own_field && wanted[0].max(wanted[1]) > 2 * MOST_HARMONICS {
            record.warn(
                "own-field-unresolved",
                "the plate is too large beside its narrowest band of current for its own field to be resolved",
            );
        }
        let harmonics = [0, 1].map(|axis| wanted[axis].max(shape[axis]).min(MOST_HARMONICS));

        let slit_of = Array2::from_shape_fn(shape.map(|lines| lines - 1), |(i, j)| {
            let (y, z) = (0.5 * (lines[0][i] + lines[0][i + 1]), 0.5 * (lines[1][j] + lines[1][j + 1]));
            slits.iter().position(|slit| slit[0] < y && y < slit[1] && z < 0.5 * slit_length.min(height))
        });
        let (mut unknown_count, mut of_slits) = (0, vec![None; slits.len()]);
        let mut next_unknown = || {
            unknown_count += 1;
            unknown_count - 1
        };
        let unknowns = Array2::from_shape_fn(shape, |(i, j)| {
            if i + 1 == shape[0] || j + 1 == shape[1] {
                return None;
            }
            let mut cells = [i, i.saturating_sub(1)].into_iter().flat_map(|i| [[i, j], [i, j.saturating_sub(1)]]);
            Some(match cells.find_map(|cell| slit_of[cell]) {
                Some(slit) => *of_slits[slit].get_or_insert_with(&mut next_unknown),
                None => next_unknown(),
            })
        });
        let is_metal = slit_of.map(Option::is_none);
        let conductivity = input.conductivity_s_per_m;
        Ok(Self { thickness, conductivity, lines, is_metal, unknowns, unknown_count, harmonics })
    }

    /// Every cell, as the indices of its lowest node.
    pub fn cells(&self) -> impl Iterator<Item = [usize; 2]> {
        self.is_metal.indexed_iter().map(|((i, j), _)| [i, j])
    }

    pub fn metal_cells(&self) -> impl Iterator<Item = [usize; 2]> {
        self.cells().filter(|&cell| self.is_metal[cell])
    }

    /// The width and height of a cell.
    pub fn size(&self, cell: [usize; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.lines[axis][cell[axis] + 1] - self.lines[axis][cell[axis]])
    }
}

/// The nodes of a cell. Bit 0 of the place says at which end along y a node is, and bit 1 along z.
pub(super) fn corners([i, j]: [usize; 2]) -> [[usize; 2]; 4] {
    [[i, j], [i + 1, j], [i, j + 1], [i + 1, j + 1]]
}

/// Refuses slits that do not fit, and returns the width of the narrowest strip of metal.
fn check_strips(input: &Input, pitch: f64) -> Result<f64> {
    let ([thickness, width, height], [slit_width, slit_length]) = (input.plate_size_m, input.slit_size_m);
    let mut narrowest = width.min(height);
    if input.slits > 0 {
        let strip = if input.slits == 1 { pitch - 0.5 * slit_width } else { pitch - slit_width };
        let what = if input.slits == 1 { "the plate's sides" } else { "each other" };
        require!(
            code: "slits-overlap",
            strip > 0.0,
            "the slits (slits, slit_size_m) overlap {what} in the width of plate_size_m"
        );
        require!(slit_length < height, "the slits (slit_size_m) must end inside the plate (plate_size_m)");
        narrowest = strip.min(0.5 * (height - slit_length));
        let is_resolved = slit_width.min(narrowest) >= 1e-5 * width && slit_length.min(narrowest) >= 1e-5 * height;
        require!(is_resolved, "a slit (slit_size_m) or the metal beside it is below 1e-5 of plate_size_m");
    }
    require!(
        code: "strip-too-narrow",
        narrowest >= thickness,
        "the plate (plate_size_m, slits, slit_size_m) has a strip that is narrower than it is thick"
    );
    Ok(narrowest)
}

/// The current is singular at the ends of the slits, and the applied field changes fast beside the coils' edges.
fn lines(input: &Input, slits: &[[f64; 2]], finest: f64) -> [Vec<f64>; 2] {
    let [thickness, width, height] = input.plate_size_m;
    let slit_faces = [slits.concat(), slits.iter().take(1).map(|_| 0.5 * input.slit_size_m[1]).collect()];
    let ([build, coil_height], half_gap) = (input.coil_section_m, 0.5 * input.coil_gap_m);
    let coil_faces = [vec![0.5 * input.coil_window_m], vec![half_gap, half_gap + coil_height]];
    let has_coils = input.uniform_field_t.is_none();
    let coil_scale = if has_coils { input.coil_clearance_m + 0.5 * (thickness + build) } else { f64::INFINITY };
    [0, 1].map(|axis| {
        let half = 0.5 * [width, height][axis];
        let coil_faces = coil_faces[axis].iter().filter(|_| has_coils);
        let grading = Grading {
            sharp: slit_faces[axis].iter().chain(coil_faces).copied().chain([half]).collect(),
            finest: finest.min(0.25 * coil_scale),
            growth: GROWTH,
            coarsest: half / 8.0,
        };
        grading.lines([0.0, half], slit_faces[axis].iter().copied(), input.refinement)
    })
}
