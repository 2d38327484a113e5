//! The voltage that balanced phase currents induce in the earth core of a twisted power cable.
//!
//! Jaekel, "Coupling between helically twisted wires". The cores are thin helices, evenly spaced round the axis.
//! Inductances inside this module are in units of μ₀/4π.

mod bessel;
mod biot_savart;
mod earth_loop;
mod helix;
mod neumann;

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use self::earth_loop::EarthLoop;
use self::helix::Helix;
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::{Record, choices, inputs, model, outputs, within};

model!("twisted-cable", "Voltage that balanced currents induce in the earth core of a twisted cable", compute);

/// Above this, eddy currents in cores of a few millimetres begin to move the currents off their centre lines.
const HIGHEST_FREQUENCY_HZ: f64 = 1000.0;

/// The series converge slowly for a probe or a concentric layer that is nearer the cores' radius than this part of it.
const LEAST_CLEARANCE: f64 = 0.02;
/// Beyond this many pitches from the cable the field is below 1e-8 of that of one core, which the integral sums.
const FARTHEST_PITCHES: f64 = 3.0;

choices! {
    /// How the inductance is found.
    Method {
        /// An endless cable, by a series of modified Bessel functions.
        Bessel = "bessel",
        /// An endless cable, by Neumann's integral.
        Neumann = "neumann",
        /// A finite earth loop with its leads and return, by Neumann's integral over the true helices.
        Loop = "loop",
        /// The same loop with each helix cut into straight segments.
        Segments = "segments",
    }
}

inputs! {
    /// Number of cores: three phases, the earth core, and any that carry no current.
    cores: usize = 4, "", within(4.0, 64.0);
    /// Places of the three phases, counted round the cable from the earth core, which is 0.
    phase_places: [usize; 3] = [1, 2, 3], "", within(1.0, 63.0);
    /// Distance from the cable's axis to the centre of a core.
    helix_radius_m: f64 = 0.006, "m", within(1e-5, 1.0);
    /// Length of cable in which the cores turn once.
    pitch_m: f64 = 0.4, "m", within(1e-4, 1e9);
    /// Length of cable between the two points at which the earth core is bonded.
    length_m: f64 = 2.0, "m", within(1e-3, 1e5);
    /// Current in each phase, rms.
    current_a: f64 = 100.0, "A", within(0.0, 1e6);
    /// Frequency of the currents.
    frequency_hz: f64 = 50.0, "Hz", within(0.0, 1e6);
    /// How the inductance is found.
    method: Method = Method::Bessel;
    /// Distance from the cable's axis to the straight return.
    #[applies("with method=loop or segments", |input| !input.is_endless())]
    width_m: f64 = 0.1, "m", within(1e-5, 1e3);
    /// How far the phases run past each end of the loop before they meet on the axis.
    #[applies("with method=loop or segments", |input| !input.is_endless())]
    overhang_m: f64 = 0.4, "m", within(1e-5, 1e5);
    /// Number of straight segments in one pitch.
    #[applies("with method=segments", |input| input.method == Method::Segments)]
    segments_per_pitch: usize = 48, "", within(8.0, 4096.0);
    /// If set, the earth conductor is a concentric layer of wires at this radius, laid with the cores' pitch. The
    /// core at place 0 then carries no current.
    concentric_radius_m: Option<f64> = None, "m", within(1e-5, 10.0);
    /// Number of evenly spaced wires in that layer.
    #[applies("with concentric_radius_m", |input| input.concentric_radius_m.is_some())]
    concentric_wires: usize = 24, "", within(1.0, 500.0);
    /// A point [x, y, z] at which to give the field. The cable lies along z, and place 0 is on the x axis at z = 0.
    #[applies("with method=bessel or neumann", |input| input.is_endless())]
    probe_m: Option<[f64; 3]> = None, "m", within(-1e5, 1e5);
}

outputs! {
    /// Net mutual inductance between the balanced phases and the earth loop, over the loop's length (eq. 7).
    mutual_inductance_h_per_m: f64, "H/m";
    /// Voltage induced in the open earth loop, rms.
    voltage_v: f64, "V";
    /// Angle by which the flux through the loop leads the current of the first phase.
    flux_angle_deg: f64, "deg";
    /// The radial, azimuthal and axial flux density at the probe, each rms.
    flux_density_t: Option<[f64; 3]>, "T";
}

impl Input {
    fn is_endless(&self) -> bool {
        matches!(self.method, Method::Bessel | Method::Neumann)
    }
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    check(input, record)?;
    let helix = Helix { radius: input.helix_radius_m, wavenumber: TAU / input.pitch_m };
    let angles = input.phase_places.map(|place| TAU * place as f64 / input.cores as f64);
    let net = balanced(inductances(input, helix, angles, record)?);
    let probe = input.probe_m.filter(|_| input.is_endless());
    Ok(Output {
        mutual_inductance_h_per_m: net.norm(),
        voltage_v: TAU * input.frequency_hz * input.current_a * net.norm() * input.length_m,
        flux_angle_deg: net.arg().to_degrees(),
        flux_density_t: probe.map(|point| flux_density(input, helix, angles, point, record)).transpose()?,
    })
}

/// Eq. 2, for any effect of a unit current in each phase. The currents add up to zero, so a constant drops out.
fn balanced(effects: [f64; 3]) -> Complex64 {
    let phasors = (0..3).map(|phase| Complex64::cis(-TAU * f64::from(phase) / 3.0));
    MU_0 / (4.0 * PI) * phasors.zip(effects).map(|(phasor, effect)| phasor * effect).sum::<Complex64>()
}

/// Between each phase and the earth loop, for each metre. Wires in parallel have the mean of their voltages.
fn inductances(input: &Input, helix: Helix, angles: [f64; 3], record: &mut Record) -> Result<[f64; 3]> {
    let (per_length, wires) = (|inductance: f64| inductance / input.length_m, input.concentric_wires);
    Ok(match (input.method, input.concentric_radius_m) {
        (Method::Bessel, None) => bessel::inductances(helix.twist(), input.cores, angles)?,
        (Method::Bessel, Some(radius)) => {
            bessel::concentric([helix.twist(), helix.wavenumber * radius], wires, angles)?
        }
        (Method::Neumann, None) => angles.map(|angle| neumann::endless(helix, helix.radius, angle)),
        (Method::Neumann, Some(radius)) => angles.map(|angle| {
            let of_wire = |wire: usize| neumann::endless(helix, radius, angle - TAU * wire as f64 / wires as f64);
            (0..wires).map(of_wire).sum::<f64>() / wires as f64
        }),
        (Method::Loop, _) => {
            let earth_loop = EarthLoop::new(helix, input)?;
            angles.map(|angle| per_length(earth_loop.with_helix(angle)))
        }
        (Method::Segments, _) => {
            EarthLoop::new(helix, input)?.with_segments(angles, input.segments_per_pitch, record)?.map(per_length)
        }
    })
}

fn flux_density(
    input: &Input,
    helix: Helix,
    angles: [f64; 3],
    [x, y, z]: [f64; 3],
    record: &mut Record,
) -> Result<[f64; 3]> {
    let place @ [radius, ..] = [x.hypot(y), y.atan2(x), z];
    require!(
        code: "probe-among-cores",
        (radius / helix.radius - 1.0).abs() >= LEAST_CLEARANCE,
        "probe_m lies among the cores: its distance from the axis must differ from helix_radius_m by \
         {LEAST_CLEARANCE} of it"
    );
    let fields = match input.method {
        Method::Bessel => bessel::fields(helix, angles, place)?,
        _ => angles.map(|angle| biot_savart::field(helix, angle, place)),
    };
    if input.method == Method::Neumann && (radius - helix.radius).abs() > FARTHEST_PITCHES * input.pitch_m {
        record.warn(
            "probe-far",
            "so many pitches from the cores, the integral of the field is largely round-off: use method=bessel",
        );
    }
    Ok([0, 1, 2].map(|component| input.current_a * balanced(fields.map(|field| field[component])).norm()))
}

fn check(input: &Input, record: &mut Record) -> Result<()> {
    let ([first, second, third], cores) = (input.phase_places, input.cores);
    require!(first != second && second != third && third != first, "phase_places: two phases are in one core");
    require!(first.max(second).max(third) < cores, "phase_places: {cores} cores have the places 1 to {}", cores - 1);
    require!(input.pitch_m >= input.helix_radius_m, "pitch_m must be at least helix_radius_m");
    if let Some(radius) = input.concentric_radius_m {
        require!(input.is_endless(), "concentric_radius_m needs method=bessel or neumann");
        let least = (1.0 + LEAST_CLEARANCE) * input.helix_radius_m;
        require!(radius >= least, "concentric_radius_m must be at least {least:.3e}, to lie outside the cores");
        require!(input.pitch_m >= radius, "pitch_m must be at least concentric_radius_m");
    }
    if input.frequency_hz > HIGHEST_FREQUENCY_HZ {
        record.warn(
            "frequency-high",
            "frequency_hz is above 1 kHz: eddy currents in the cores and capacitive coupling are left out",
        );
    }
    if input.is_endless() && input.length_m < input.pitch_m {
        record.warn("cable-short", "length_m is less than a pitch, so the width of the loop matters: use method=loop");
    }
    Ok(())
}
