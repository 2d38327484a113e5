//! A device in three dimensions: rectangular bodies beside coils, in open air. Lengths are in metres.

use std::sync::Arc;

use super::DataTable;
use crate::Result;
use crate::error::{ErrorExt, require};

const MOST_BODIES: usize = 64;
const MOST_COILS: usize = 64;
const MOST_CUTS: usize = 64;
/// No coordinate or length may be larger than this, in metres.
const LARGEST: f64 = 1e4;
/// No side of a box and no section of a coil may be smaller than this, in metres.
const SMALLEST: f64 = 1e-7;
/// No part of a polarisation may be larger than this, in tesla.
const STRONGEST: f64 = 100.0;

/// Two opposite corners of a box whose edges run along the axes.
pub type Corners = [[f64; 3]; 2];

/// Bodies and coils in open air.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Device {
    /// Where the device came from, for messages.
    pub name: String,
    /// The bodies, which may touch but not overlap.
    pub bodies: Vec<Body>,
    /// The coils, which may touch a body but not cut it.
    pub coils: Vec<Coil>,
}

/// A box of one material, with other boxes taken out of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// What messages and exported geometries call the body.
    pub name: String,
    /// Two opposite corners.
    pub box_m: [[f64; 3]; 2],
    /// The boxes that are taken out.
    pub cut_m: Vec<[[f64; 3]; 2]>,
    /// Zero for a body that carries no eddy currents.
    pub conductivity_s_per_m: f64,
    /// Of a linear material.
    pub relative_permeability: f64,
    /// The B-H curve of a saturating material, which then takes the place of the relative permeability.
    pub bh: Option<Arc<DataTable>>,
    /// That material's hysteresis loss in one cycle, for each cubic metre, against the peak flux density.
    pub hysteresis: Option<Arc<DataTable>>,
    /// Boxes that are taken out like those of `cut_m`, and whose effect on a coil a scan gives.
    pub flaw_m: Vec<[[f64; 3]; 2]>,
    /// The remanence [x, y, z] of a permanent magnet, in which B = μ₀μᵣH plus this. Zero for any other body.
    pub polarisation_t: [f64; 3],
}

/// A stranded coil with a uniform current density. Its window is a rectangle with round corners.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coil {
    /// The middle of the window, half way up the coil.
    pub centre_m: [f64; 3],
    /// 0, 1 or 2 for an axis along x, y or z. Seen from its positive end, the current runs counter-clockwise.
    pub axis: usize,
    /// The window's sides along the two other axes, in the order x, y, z.
    pub window_m: [f64; 2],
    /// The radius of the window's corners. Half the side of a square window makes the coil round.
    pub corner_m: f64,
    /// The winding's thickness, from the window outwards.
    pub build_m: f64,
    /// The winding's length along the axis.
    pub height_m: f64,
    /// The peak current times the turns.
    pub ampere_turns: f64,
    /// The angle by which the current leads cos ωt.
    pub phase_deg: f64,
    /// The number of turns, which only the impedance depends on.
    pub turns: f64,
}

impl Device {
    /// A device that messages call `name`.
    pub fn new(name: &str, bodies: Vec<Body>, coils: Vec<Coil>) -> Self {
        Self { name: name.to_owned(), bodies, coils }
    }
}

/// What the crates of fieldproof ask of a device, and its users do not.
pub trait DeviceExt {
    /// Checks each part by itself. Whether the parts fit together is left to the solver.
    fn check(&self) -> Result<()>;
    /// The lowest and the highest corner of the box that holds every part.
    fn bounds(&self) -> Corners;
}

impl DeviceExt for Device {
    fn check(&self) -> Result<()> {
        require!(self.bodies.len() <= MOST_BODIES, "a device has at most {MOST_BODIES} bodies");
        require!(self.coils.len() <= MOST_COILS, "a device has at most {MOST_COILS} coils");
        require!(self.bodies.len() + self.coils.len() > 0, "the device has no [[body]] and no [[coil]]");
        for (index, body) in self.bodies.iter().enumerate() {
            body.check().map_err(|error| error.at(format_args!("the body `{}`", body.name)))?;
            let is_new = self.bodies[..index].iter().all(|earlier| earlier.name != body.name);
            require!(is_new, "two bodies are called `{}`", body.name);
        }
        let check = |(index, coil): (usize, &Coil)| coil.check().map_err(|e| e.at(format_args!("coil {}", index + 1)));
        self.coils.iter().enumerate().try_for_each(check)
    }

    fn bounds(&self) -> Corners {
        enclosing(self.bodies.iter().map(|body| body.box_m).chain(self.coils.iter().map(Coil::bounds)))
    }
}

impl Body {
    /// A whole box of a material that neither conducts nor is magnetic. Set the fields that differ.
    pub fn new(name: &str, box_m: [[f64; 3]; 2]) -> Self {
        Self {
            name: name.to_owned(),
            box_m,
            cut_m: Vec::new(),
            conductivity_s_per_m: 0.0,
            relative_permeability: 1.0,
            bh: None,
            hysteresis: None,
            flaw_m: Vec::new(),
            polarisation_t: [0.0; 3],
        }
    }

    fn check(&self) -> Result<()> {
        require!(self.cut_m.len() <= MOST_CUTS, "cut_m holds more than {MOST_CUTS} boxes");
        require!(self.flaw_m.len() <= MOST_CUTS, "flaw_m holds more than {MOST_CUTS} boxes");
        let cuts = self.cut_m.iter().map(|cut| ("cut_m", cut)).chain(self.flaw_m.iter().map(|flaw| ("flaw_m", flaw)));
        for (key, corners) in [("box_m", &self.box_m)].into_iter().chain(cuts.clone()) {
            require!(is_near(corners.as_flattened()), "{key} must hold numbers between -{LARGEST} and {LARGEST}");
            let is_solid = (0..3).all(|axis| (corners[1][axis] - corners[0][axis]).abs() >= SMALLEST);
            require!(is_solid, "the corners {corners:?} of {key} must differ in x, in y and in z");
        }
        let [low, high] = enclosing([self.box_m]);
        for (key, cut) in cuts {
            let [from, to] = enclosing([*cut]);
            let takes_some = (0..3).all(|axis| from[axis] < high[axis] && low[axis] < to[axis]);
            require!(takes_some, "the box {cut:?} of {key} lies outside box_m, so it cuts nothing");
        }
        let (conductivity, permeability) = (self.conductivity_s_per_m, self.relative_permeability);
        require!(
            (0.0..=1e12).contains(&conductivity),
            "conductivity_s_per_m must be from 0 to 1e12, not {conductivity}"
        );
        require!(
            (0.9..=1e7).contains(&permeability),
            "relative_permeability must be from 0.9 to 1e7, not {permeability}"
        );
        require!(self.bh.is_none() || permeability == 1.0, "give `bh` or relative_permeability, not both");
        require!(self.hysteresis.is_none() || self.bh.is_some(), "`hysteresis` needs the steel's curve `bh` too");
        require!(
            self.polarisation_t.iter().all(|part| part.abs() <= STRONGEST),
            "polarisation_t must hold numbers between -{STRONGEST} and {STRONGEST}: it is in tesla, and not in A/m"
        );
        require!(
            self.bh.is_none() || self.polarisation_t == [0.0; 3],
            "a magnet is linear: give its recoil permeability as relative_permeability, in place of `bh`"
        );
        Ok(())
    }
}

impl Coil {
    /// A coil of one turn along z, with square corners and the section [build, height]. Set the fields that differ.
    pub fn new(centre_m: [f64; 3], window_m: [f64; 2], [build_m, height_m]: [f64; 2], ampere_turns: f64) -> Self {
        Self { centre_m, axis: 2, window_m, corner_m: 0.0, build_m, height_m, ampere_turns, phase_deg: 0.0, turns: 1.0 }
    }

    fn check(&self) -> Result<()> {
        require!(self.axis < 3, "the axis must be 0, 1 or 2");
        require!(is_near(&self.centre_m), "centre_m must hold numbers between -{LARGEST} and {LARGEST}");
        let [width, depth] = self.window_m;
        for (key, length) in
            [("window_m", width), ("window_m", depth), ("build_m", self.build_m), ("height_m", self.height_m)]
        {
            require!(
                (SMALLEST..=LARGEST).contains(&length),
                "{key} must be from {SMALLEST:e} to {LARGEST}, not {length}"
            );
        }
        let fits = (0.0..=0.5 * width.min(depth) * (1.0 + 1e-9)).contains(&self.corner_m);
        require!(fits, "corner_m must be from 0 to half the window's shorter side, not {}", self.corner_m);
        require!(self.ampere_turns.abs() <= 1e9, "ampere_turns must be between -1e9 and 1e9");
        require!(self.phase_deg.abs() <= 360.0, "phase_deg must be between -360 and 360");
        require!(self.turns > 0.0 && self.turns <= 1e9, "turns must be above 0 and at most 1e9");
        Ok(())
    }
}

/// The same for a coil.
pub trait CoilExt {
    /// Half the window's sides and half the height, along x, y and z.
    fn half_window(&self) -> [f64; 3];
    /// The lowest and the highest corner of the box that holds the winding.
    fn bounds(&self) -> Corners;
}

impl CoilExt for Coil {
    fn half_window(&self) -> [f64; 3] {
        let mut sides = self.window_m.to_vec();
        sides.insert(self.axis, self.height_m);
        [0, 1, 2].map(|axis| 0.5 * sides[axis])
    }

    fn bounds(&self) -> Corners {
        let half = self.half_window();
        let reach = |axis: usize| half[axis] + if axis == self.axis { 0.0 } else { self.build_m };
        [-1.0, 1.0].map(|side| [0, 1, 2].map(|axis| self.centre_m[axis] + side * reach(axis)))
    }
}

fn is_near(coordinates: &[f64]) -> bool {
    coordinates.iter().all(|coordinate| coordinate.abs() <= LARGEST)
}

/// The lowest and the highest corner of the box that holds all of `boxes`, whose corners may come in any order.
pub fn enclosing(boxes: impl IntoIterator<Item = Corners>) -> Corners {
    boxes.into_iter().flatten().fold([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]], |[low, high], corner| {
        [[0, 1, 2].map(|axis| low[axis].min(corner[axis])), [0, 1, 2].map(|axis| high[axis].max(corner[axis]))]
    })
}
