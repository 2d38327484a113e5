//! The inputs and the outputs of `tunnel`.

use std::f64::consts::E;

use super::charges::MOST_UNKNOWNS;
use crate::interface::{above, choices, inputs, outputs, within};

choices! {
    /// The enclosure, which also sets the dimensions that are not given.
    Layout {
        /// Upright walls under a half-circle roof (Table V).
        MinePit = "mine-pit",
        /// Upright walls under a half-circle roof (Table II).
        OneTrackTunnel = "one-track-tunnel",
        /// A rectangle (Table II).
        OneTrackBridge = "one-track-bridge",
        /// Upright walls under a half-circle roof (Table III).
        TwoTrackTunnel = "two-track-tunnel",
        /// A rectangle (Table IV).
        TwoTrackBridge = "two-track-bridge",
        /// One track on the earth, with no enclosure.
        OpenAir = "open-air",
    }
}

choices! {
    /// What stands on the tracks.
    Traffic {
        /// Nothing.
        Vacant = "vacant",
        /// A closed box on wheels, as the paper's trains and its empty wagon are.
        OneTrain = "one-train",
        /// Two such boxes, at x = ±`track_over_a`.
        TwoTrains = "two-trains",
        /// A box with thin sides and no top.
        EmptyWagon = "empty-wagon",
        /// A box under a heap of conducting ore.
        LoadedWagon = "loaded-wagon",
    }
}

choices! {
    /// How the charges are found.
    Method {
        /// The charge of each panel is a polynomial, and its potential is integrated.
        Polynomials = "polynomials",
        /// The paper's equivalent electrodes, on panels that shrink towards edges and corners.
        Electrodes = "electrodes",
        /// The same as the paper used them: spread evenly, and not extrapolated. It gives the paper's levels.
        EvenElectrodes = "even-electrodes",
    }
}

inputs! {
    /// The enclosure, which also sets the dimensions that are not given.
    #[applies("without outline_over_a, or with traffic", |input| input.outline_over_a.is_none() || input.has_traffic())]
    layout: Layout = Layout::MinePit;
    /// What stands on the tracks.
    traffic: Traffic = Traffic::Vacant;
    /// Centre [x, y] of the cable. The earth is y = 0, and the enclosure is centred on x = 0.
    cable_over_a: Option<[f64; 2]> = None, "", within(-1e6, 1e6);
    /// Direction in which the middle of the slit faces; 270 is down.
    #[applies("with half_slit_deg below 180", |input| input.half_slit_deg < 180.0)]
    slit_centre_deg: f64 = 270.0, "deg", within(-720.0, 720.0);
    /// Half the opening of the slit, α. At 180 there is no shield.
    half_slit_deg: f64 = 50.0, "deg", within(0.5, 180.0);
    /// Radius of the shield over that of the inner conductor.
    #[applies("with half_slit_deg below 180", |input| input.half_slit_deg < 180.0)]
    b_over_a: f64 = E, "", within(1.01, 1e4);
    /// A point [x, y] at which to give the potential and the field. If not set, halfway down from the cable.
    probe_over_a: Option<[f64; 2]> = None, "", within(-1e6, 1e6);
    /// Further such points. One that lies in a vehicle or an obstacle has no potential and no field.
    probes_over_a: Vec<[f64; 2]> = Vec::new(), "", within(-1e6, 1e6);
    /// Width of the enclosure.
    #[applies("to a layout's own enclosure, so not in open air or with outline_over_a", Input::has_usual_enclosure)]
    width_over_a: Option<f64> = None, "", within(1.0, 1e6);
    /// Height of the enclosure, to its crown.
    #[applies("to a layout's own enclosure, or where it places the cable", |input| {
        input.has_usual_enclosure() || input.cable_over_a.is_none()
    })]
    height_over_a: Option<f64> = None, "", within(1.0, 1e6);
    /// Corners [x, y] of an enclosure of one's own, in order. It replaces the layout's.
    outline_over_a: Option<Vec<[f64; 2]>> = None, "", within(-1e6, 1e6);
    /// Further earthed bodies, each a list of corners [x, y] in order.
    obstacles_over_a: Vec<Vec<[f64; 2]>> = Vec::new(), "", within(-1e6, 1e6);
    /// Width and height of a vehicle's body.
    #[applies("with traffic other than vacant", Input::has_traffic)]
    body_over_a: Option<[f64; 2]> = None, "", within(1e-2, 1e6);
    /// Distance between a vehicle's wheels, and the height at which they hold its body.
    #[applies("with traffic other than vacant", Input::has_traffic)]
    wheels_over_a: Option<[f64; 2]> = None, "", within(1e-2, 1e6);
    /// The x of the vehicle's middle.
    #[applies("with traffic other than vacant", Input::has_traffic)]
    track_over_a: Option<f64> = None, "", within(-1e6, 1e6);
    /// Height of the heap above the body, to its flat top or its peak. If not set, a third of the body's width.
    #[applies("with traffic=loaded-wagon", |input| input.traffic == Traffic::LoadedWagon)]
    heap_over_a: Option<f64> = None, "", within(1e-2, 1e6);
    /// Slope of the heap's sides.
    #[applies("with traffic=loaded-wagon", |input| input.traffic == Traffic::LoadedWagon)]
    heap_slope_deg: f64 = 70.0, "deg", above(0.0).at_most(90.0);
    /// How the charges are found.
    method: Method = Method::Polynomials;
    /// Unknown charges on each panel. If not set, 8 for polynomials and 16 for electrodes, where there is room.
    #[applies("with method=polynomials or electrodes", |input| !input.is_even())]
    unknowns_per_panel: Option<usize> = None, "", within(1.0, 128.0);
    /// Whether to extrapolate from an eighth, a quarter, a half and all of that number.
    #[applies("with method=electrodes", |input| input.method == Method::Electrodes)]
    extrapolate: bool = true;
    /// Numbers of electrodes on the inner conductor and on the shield.
    #[applies("with method=even-electrodes", Input::is_even)]
    cable_electrodes: [usize; 2] = [20, 30], "", within(2.0, MOST_UNKNOWNS as f64);
    /// Numbers of electrodes on an arched roof, and on each straight wall or roof.
    #[applies("with method=even-electrodes and an enclosure", |input| {
        input.is_even() && (input.has_usual_enclosure() || input.outline_over_a.is_some())
    })]
    enclosure_electrodes: [usize; 2] = [60, 70], "", within(1.0, MOST_UNKNOWNS as f64);
    /// Numbers of electrodes on the whole top of a vehicle or an obstacle, and on each of its other faces.
    #[applies("with method=even-electrodes, and traffic or obstacles", |input| {
        input.is_even() && (input.has_traffic() || !input.obstacles_over_a.is_empty())
    })]
    body_electrodes: [usize; 2] = [100, 40], "", within(1.0, MOST_UNKNOWNS as f64);
}

impl Input {
    pub(super) fn has_traffic(&self) -> bool {
        self.traffic != Traffic::Vacant
    }

    pub(super) fn has_usual_enclosure(&self) -> bool {
        self.layout != Layout::OpenAir && self.outline_over_a.is_none()
    }

    pub(super) fn is_even(&self) -> bool {
        self.method == Method::EvenElectrodes
    }
}

outputs! {
    /// Potential at the probe, φ/U.
    potential_ratio: f64, "";
    /// Electric field [x, y] at the probe, a·E/U. Not given on a conductor.
    field_ratio: Option<[f64; 2]>, "";
    /// Length of that field. It is also a·η₀·|H|/U.
    field_strength_ratio: Option<f64>, "";
    /// Magnetic field [x, y] at the probe, a·η₀·H/U, of the wave that travels along +z. The axes are right-handed.
    magnetic_field_ratio: Option<[f64; 2]>, "";
    /// Where the probe is, [x, y].
    probed_at_over_a: [f64; 2], "";
    /// Characteristic impedance of the line in its surroundings.
    impedance_ohm: f64, "Ω";
    /// Largest relative change of the impedance, the potential and the field from a coarser solution.
    error_estimate: Option<f64>, "";
    /// The x of each of probes_over_a.
    probes_x_over_a: Option<Vec<f64>>, "";
    /// The y of each.
    probes_y_over_a: Option<Vec<f64>>, "";
    /// The potential φ/U at each.
    potential_ratios: Option<Vec<f64>>, "";
    /// The length of the field a·E/U at each. On a conductor's surface it is that within the metal, which is 0.
    field_strength_ratios: Option<Vec<f64>>, "";
}
