//! A round-rotor synchronous generator at no load: its field, its voltage, and the rise of its field current.
//!
//! Kovivchak, "Improved Approaches Toward Analysis of Electromagnetic Processes in Electrodynamical Devices Based on the
//! Theory of Electromagnetic Field". One pole pitch is modelled, from the middle of a pole on +x to that of the next.
//! The rotor turns counter-clockwise.

mod declaration;
mod doubts;
mod generator;
mod machine;
mod measure;
mod mesh;
mod passing;
mod pictures;
mod revolution;
mod series;
mod smearing;
mod spline;
mod steel;
mod transient;

use generator::Generator;
use machine::Machine;

use crate::Result;
use crate::interface::{Record, model};
pub use declaration::{Frame, Input, Method, Output, SlotSides, SmearingLaw, Start, Teeth};

model!("turbogenerator", "Field, voltage and field-current transient of a round-rotor generator at no load", compute);

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let machine = Machine::new(input)?;
    let mut output = match input.method {
        Method::Fem => by_finite_elements(input, &machine, record)?,
        Method::Series => {
            let output = series::solve(input, &machine, record)?;
            doubts::warn_of_saturation(input, &machine, output.bore_flux_density_t, record)?;
            output
        }
    };
    doubts::warn_of_wide_slots(input, &machine, record);
    if let Some(flux_density) = input.spline_at_t {
        output.rotor_spline = Some(spline::Spline::rotor()?.about(flux_density));
        output.stator_spline = Some(spline::Spline::stator()?.about(flux_density));
    }
    Ok(output)
}

fn by_finite_elements(input: &Input, machine: &Machine, record: &mut Record) -> Result<Output> {
    let steels = steel::Steels::new(input, record)?;
    let is_steady = input.duration_s == 0.0;
    machine.check_motion(input, record)?;
    let mut generator = Generator::new(input, machine, &steels, input.frame)?;

    let (state, history) = if is_steady {
        (generator.steady()?, None)
    } else {
        let (state, history) = transient::run(input, &mut generator, record)?;
        (state, Some(history))
    };
    let mut output = measure::outputs(&generator, &state, record)?;
    if input.frame == Frame::Velocity && input.start == Start::NoLoad {
        // Flux that is held in the stator sweeps through the mesh, and E is the small difference of two large terms.
        output.stator_loss_w = None;
    }
    doubts::warn_of_coarse_mesh(input, &generator, &state, &output, record)?;
    if let Some(history) = &history {
        output.final_current_a = history.final_current();
        output.time_constant_s = history.mean_delay().filter(|_| input.start == Start::Rest);
    } else if machine.field_current > 0.0 {
        output.field_inductance_h = Some(generator.linkage(&state) / machine.field_current + input.end_inductance_h);
    }
    let period = match input.frame {
        Frame::Separate if is_steady => Some(revolution::turn(input, &generator, &state)?),
        Frame::Stator | Frame::Arbitrary => Some(passing::turn(input, &generator, &state)?),
        _ => None,
    };
    if let Some(period) = period {
        (output.line_voltage_v, output.frame_difference) = (period.line_voltage, period.frame_difference);
    }
    if record.wants_pictures {
        pictures::draw(&generator, &state, history.as_ref(), record)?;
    }
    Ok(output)
}
