//! A step-up-down converter that drives a DC motor: a Zeta converter whose output inductor is the armature.
//!
//! Ryvkin and Himmelstoss, "Novel switched converter for photovoltaic electricity production (control aspects)".

mod charts;
mod circuit;
mod cycle;
mod declaration;
mod exact;
mod operating_point;
mod paper;
mod run_up;
mod shooting;
mod stepper;

use crate::Result;
use crate::error::require;
use crate::interface::{Record, model};
use circuit::Circuit;
use cycle::Cycle;
use declaration::load_current;
pub use declaration::{Input, Method, Output};

model!("step-up-down", "Limit cycle, feed-forward duty and run-up of a DC motor on a step-up-down converter", compute);

/// Between the ideal output voltage and the default emf: 10 A in the paper's motor.
const DEFAULT_DROP_V: f64 = 6.0;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let circuit = operating_point(input)?;
    let mut output = match input.method {
        Method::Paper => paper::output(&circuit, record),
        _ => {
            let cycle = limit_cycle(input, &circuit, record)?;
            if record.wants_pictures {
                record.charts.extend(charts::waveforms(&circuit, &cycle));
            }
            cycle.output(&circuit)
        }
    };
    output.torque_nm = input.torque_constant_nm_per_a * output.armature_current_a;
    output.speed_rad_per_s = circuit.emf / input.emf_constant_v_s_per_rad;
    output.feed_forward_duty = input.wanted_current_a.map(|_| circuit.duty);

    if let Some(duration) = input.run_up_s {
        let run_up = run_up::follow(input, &circuit, duration)?;
        output.run_up_speed_rad_per_s = run_up.trace.last().map(|point| point.speed);
        output.run_up_peak_current_a = Some(run_up.peak_armature_current);
        output.run_up_switch_current_a = Some(run_up.peak_switch_current);
        if record.wants_pictures {
            record.charts.extend(charts::run_up(&run_up, output.speed_rad_per_s));
        }
    }
    Ok(output)
}

/// The circuit with the duty and the emf that the inputs give or imply.
fn operating_point(input: &Input) -> Result<Circuit> {
    let is_loaded = input.is_loaded();
    require!(
        input.emf_v.is_none() || !is_loaded,
        "emf_v fixes the speed: leave it out with load_torque_nm or run_up_s"
    );
    require!(input.emf_v.is_some() || input.wanted_current_a.is_none(), "wanted_current_a needs emf_v");

    let ideal_voltage = input.supply_v * input.duty / (1.0 - input.duty);
    let circuit = Circuit::new(input, input.emf_v.unwrap_or((ideal_voltage - DEFAULT_DROP_V).max(0.0)))?;
    let current = |circuit: &Circuit| match input.method {
        Method::Paper => Ok(paper::mean_current(circuit)),
        _ => Ok(limit_cycle(input, circuit, &mut Record::default())?.mean.armature),
    };
    match input.wanted_current_a {
        Some(wanted) => operating_point::duty_for(circuit, wanted, &current),
        None if is_loaded => operating_point::emf_for(circuit, load_current(input), &current),
        None => Ok(circuit),
    }
}

fn limit_cycle(input: &Input, circuit: &Circuit, record: &mut Record) -> Result<Cycle> {
    if input.method == Method::Exact {
        if let Some(cycle) = exact::cycle(circuit) {
            return Ok(cycle);
        }
        record.warn(
            "further-phases",
            "the capacitor empties or rings within a period, so the cycle has further phases and was found by \
             method=stepped; a larger capacitance_f or frequency_hz avoids that",
        );
    }
    shooting::cycle(circuit, input.steps.filter(|_| input.method == Method::Stepped))
}
