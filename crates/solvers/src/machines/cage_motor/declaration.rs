//! The inputs and the outputs of `cage-motor`.
//!
//! The default dimensions are those of the CREATOR induction motor of TU Graz; see the case `cage-motor`.

use std::sync::Arc;

use crate::interface::{DataTable, above, choices, inputs, outputs, within};

choices! {
    /// How the air gap is solved, and the torque taken from it.
    Method {
        /// The gap is a Fourier series, and the torque is the virtual work on it.
        VirtualWork = "virtual-work",
        /// Most of the gap is meshed, and the torque is Maxwell's stress averaged over that band. It is slower.
        Stress = "stress",
    }
}

inputs! {
    /// Slip of the rotor behind the field: 1 at rest, 0 at synchronous speed, and negative in a generator.
    slip: f64 = 1.0, "", within(-10.0, 10.0);
    /// Frequency of the supply.
    frequency_hz: f64 = 50.0, "Hz", within(1e-3, 1e5);
    /// Rms current in each phase. If neither this nor `voltage_v` is given, it is the default motor's rated 6.9 A.
    current_a: Option<f64> = None, "A", within(1e-6, 1e6);
    /// Rms voltage across each phase of the star, in place of `current_a`: the voltage between lines over √3.
    voltage_v: Option<f64> = None, "V", within(1e-6, 1e6);
    /// Poles, an even number.
    poles: usize = 4, "", within(2.0, 48.0);
    /// Slots of the stator.
    slots: usize = 36, "", within(3.0, 288.0);
    /// Bars of the cage.
    bars: usize = 28, "", within(3.0, 288.0);
    /// Length of the stack, and of the bars between the rings.
    length_m: f64 = 0.1, "m", within(1e-3, 20.0);
    /// Outer radius of the stator's laminations, which no flux crosses.
    outer_radius_m: f64 = 0.1, "m", within(1e-3, 10.0);
    /// Inner radius of the stator.
    bore_radius_m: f64 = 0.0628, "m", within(1e-3, 10.0);
    /// Width of the air gap.
    gap_m: f64 = 0.0004, "m", within(1e-5, 0.1);
    /// Inner radius of the rotor's laminations, which no flux crosses.
    shaft_radius_m: f64 = 0.022, "m", within(1e-4, 10.0);
    /// A stator slot, as rows [depth from the bore, width there, radius of the wall that leads there or 0 if straight].
    slot_shape_m: Vec<[f64; 3]> = SLOT.to_vec(), "m", within(-10.0, 10.0);
    /// Depths from the bore at which the upper layer begins and ends, and the lower one begins.
    layer_depths_m: [f64; 3] = [0.0014371, 0.009437, 0.0099477], "m", within(0.0, 10.0);
    /// A bar, as rows like those of `slot_shape_m`, from the rotor's surface. A first depth above 0 closes the slot.
    bar_shape_m: Vec<[f64; 3]> = BAR.to_vec(), "m", within(-10.0, 10.0);
    /// Turns in series in each phase of the two-layer winding.
    turns: f64 = 216.0, "", within(1.0, 1e5);
    /// Slots that a coil spans. By default it is the whole number nearest to 4/5 of a pole pitch.
    coil_span: Option<usize> = None, "", within(1.0, 288.0);
    /// Resistance of each phase, at its temperature.
    stator_resistance_ohm: f64 = 2.3299, "Ω", within(0.0, 1e6);
    /// Leakage inductance of each phase's end windings. By default it is a rough estimate from the coils' span.
    end_inductance_h: Option<f64> = None, "H", within(0.0, 1e3);
    /// Conductivity of the bars and the rings, at their temperature.
    cage_conductivity_s_per_m: f64 = 2.8e7, "S/m", within(1e4, 1e9);
    /// Inner and outer radius of each end ring.
    ring_radii_m: [f64; 2] = [0.0405, 0.0621], "m", within(1e-4, 10.0);
    /// Length of each end ring along the shaft.
    ring_length_m: f64 = 0.014, "m", within(1e-5, 10.0);
    /// Leakage inductance of one ring between two bars. By default it is a rough estimate from that length.
    ring_inductance_h: Option<f64> = None, "H", within(0.0, 1e-3);
    /// Mechanical angle by which the bars are skewed from end to end.
    skew_deg: f64 = 0.0, "deg", within(0.0, 90.0);
    /// Whether the steel saturates. If not, it is linear.
    #[applies("without `bh`", |input| input.bh.is_none())]
    saturation: bool = true;
    /// Relative permeability of the steel in a weak field.
    #[applies("without `bh`", |input| input.bh.is_none())]
    relative_permeability: f64 = 1500.0, "", within(10.0, 1e6);
    /// Flux density at which the steel's permeability has fallen to half.
    #[applies("with saturation, and without `bh`", |input| input.saturation && input.bh.is_none())]
    knee_t: f64 = 1.5, "T", within(0.1, 3.0);
    /// The steel's B-H curve, in place of the built-in law.
    bh: Option<Arc<DataTable>> = None;
    /// The part of the stack's length that is steel.
    stacking_factor: f64 = 0.97, "", above(0.5).at_most(1.0);
    /// Angle from the first slot to the first bar, with the field. By default the results are means over the angle.
    rotor_angle_deg: Option<f64> = None, "deg", within(-360.0, 360.0);
    /// How the air gap is solved, and the torque taken from it.
    method: Method = Method::VirtualWork;
    /// Angles of the rotor in the mean. By default it is the least number from 4 up that cancels the cogging.
    #[applies("without rotor_angle_deg", |input| input.rotor_angle_deg.is_none())]
    positions: Option<usize> = None, "", within(1.0, 64.0);
    /// Straight slices that stand for a skewed rotor.
    #[applies("with skew_deg above 0", |input| input.skew_deg > 0.0)]
    slices: usize = 5, "", within(2.0, 16.0);
    /// Polynomial order of the elements.
    order: usize = 3, "", within(1.0, 6.0);
    /// Times that each triangle is cut into four.
    refinements: usize = 0, "", within(0.0, 4.0);
    /// Whether to solve once more at another order, and warn if the mesh is too coarse.
    check_mesh: bool = true;
}

const SLOT: [[f64; 3]; 5] = [
    [0.0, 0.0025, 0.0],
    [0.0002956, 0.0025, 0.0],
    [0.0024637, 0.0053994, 0.00271],
    [0.0159342, 0.0077564, 0.0],
    [0.0171993, 0.0052822, 0.0012],
];

const BAR: [[f64; 3]; 7] = [
    [0.0, 0.001, 0.0],
    [0.0006442, 0.001, 0.0],
    [0.0062558, 0.001, 0.00285],
    [0.0088701, 0.001, 0.0],
    [0.0111566, 0.0041934, 0.00211],
    [0.021021, 0.0019676, 0.0],
    [0.0219, 0.0, 0.00099],
];

outputs! {
    /// Mean torque on the shaft, from the field in the air gap and before friction. It is positive with the field.
    torque_nm: f64, "N·m";
    /// The power that crosses the gap over the synchronous speed, which is the torque that wattmeters give.
    power_torque_nm: f64, "N·m";
    /// Greatest less least torque among the rotor's angles in the mean.
    torque_spread_nm: Option<f64>, "N·m";
    /// Speed of the rotor.
    speed_rpm: f64, "rpm";
    /// Rms current of a phase.
    phase_current_a: f64, "A";
    /// Rms voltage of a phase.
    phase_voltage_v: f64, "V";
    /// Input power over apparent power.
    power_factor: f64, "";
    /// Power into the three phases. There is no iron loss in it.
    input_power_w: f64, "W";
    /// Loss in the stator's winding.
    stator_loss_w: f64, "W";
    /// Loss in the bars.
    bar_loss_w: f64, "W";
    /// Loss in both end rings.
    ring_loss_w: f64, "W";
    /// The shaft's torque times its speed.
    mechanical_power_w: f64, "W";
    /// Complex unknowns of the field, in one slice.
    unknowns: usize, "";
}
