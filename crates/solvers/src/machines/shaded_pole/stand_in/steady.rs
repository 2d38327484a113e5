//! The paper's two field methods. In both the rotor stands still, and the slip only scales the cage's conductivity.

use num_complex::Complex64;

use super::machine::{Machine, Shorted, Waveform};
use super::pictures;
use super::section::{BARS, Section};
use crate::Result;
use crate::error::require;
use crate::fem::{Branch, State};
use crate::interface::Record;
use crate::machines::shaded_pole::{Input, Output};

fn phasors<'a>(input: &'a Input, section: &'a Section) -> Result<(Machine<'a>, Shorted, State<Complex64>)> {
    require!(input.slip >= 0.0, "a negative slip would scale the conductivity below zero; use method=time-stepping");
    let mut machine = Machine::new(input, section, Waveform::Phasors, input.feed_current_a.is_some())?;
    let shorted = machine.short(input.slip)?;
    let drive = (machine.main.into(), machine.amplitude().into());
    let state = machine.problem.solve_harmonic(input.angular_frequency(), &[drive], None)?;
    Ok((machine, shorted, state))
}

pub(in crate::machines::shaded_pole) fn time_harmonic(input: &Input, record: &mut Record) -> Result<Output> {
    let section = Section::new(input, record)?;
    let (machine, shorted, state) = phasors(input, &section)?;
    let probes = machine.flux_probes()?;
    let gap_flux = probes.gap_flux(&state);
    if record.wants_pictures {
        pictures::draw(&machine, &state, Complex64::cis(-gap_flux.arg()), record)?;
    }
    Ok(Output {
        bridge_flux_density_t: Some(probes.bridge_flux_density(&state)),
        gap_flux_wb: Some(gap_flux.norm()),
        stress_torque_nm: machine.stress_torque(&state)?,
        ..machine.operating(&shorted, &state)?.output()
    })
}

/// The currents of winding, rings and bars are frozen at an instant, and each is spread evenly over its conductor.
pub(in crate::machines::shaded_pole) fn magnetostatic(input: &Input, record: &mut Record) -> Result<Output> {
    let section = Section::new(input, record)?;
    let (alternating, shorted, phasors) = phasors(input, &section)?;
    let current = |branch| alternating.problem.current(&phasors, branch);
    let instant = Complex64::cis(input.phase_deg.to_radians() - current(alternating.main).arg());

    let mut machine = Machine::new(input, &section, Waveform::Instants, true)?;
    let mut drives = vec![(machine.main.into(), (current(alternating.main) * instant).re)];
    let ring = (Branch::closed().coil("ring-outer", 1.0).coil("ring-inner", -1.0), shorted.ring);
    let bars = BARS.iter().map(|bar| Branch::closed().coil(bar, 1.0)).zip(shorted.bars.iter().copied());
    for (frozen, induced) in bars.chain([ring]) {
        drives.push((machine.problem.connect(frozen.current_fed())?.into(), (current(induced) * instant).re));
    }
    let state = machine.problem.solve_static(&drives, None)?;

    if record.wants_pictures {
        pictures::draw(&machine, &state, 1.0, record)?;
    }
    let probes = machine.flux_probes()?;
    Ok(Output {
        torque_nm: machine.problem.gap_torque(&state)?,
        bridge_flux_density_t: Some(probes.bridge_flux_density(&state)),
        gap_flux_wb: Some(probes.gap_flux(&state)),
        stress_torque_nm: machine.stress_torque(&state)?,
        ..alternating.operating(&shorted, &phasors)?.output_without_powers()
    })
}
