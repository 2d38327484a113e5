//! A hollow conducting sphere in a uniform alternating field.
//!
//! The defaults are TEAM problem 6: Emson, "Results for a hollow sphere in uniform field (benchmark problem 6)".

mod elements;
mod shell;

use std::f64::consts::TAU;

use fieldproof_exact::solutions::team_6;
use num_complex::Complex64;

use crate::Result;
use crate::interface::{Record, choices, inputs, model, outputs, within};
use shell::{Answer, Shell};

model!("hollow-sphere", "Loss and field of a hollow conducting sphere in a uniform alternating field", compute);

/// Finite elements warn where they are further than this from the closed form.
const DOUBTFUL: f64 = 5e-3;

choices! {
    /// How the field is found.
    Method {
        /// Axisymmetric finite elements.
        Fem = "fem",
        /// The closed form.
        Exact = "exact",
    }
}

fieldproof_exact::hollow_sphere_inputs! {
    inputs;
    /// How the field is found.
    method: Method = Method::Fem;
    /// Order of the elements.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    order: usize = 5, "", within(1.0, 8.0);
    /// Times that the mesh is halved.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    refinements: usize = 0, "", within(0.0, 6.0);
}

outputs! {
    /// Mean loss in the shell.
    loss_w: f64, "W";
    /// Real part of the peak phasor of B_z at the probe, for exp(+jωt).
    flux_density_re_t: f64, "T";
    /// Imaginary part of that phasor.
    flux_density_im_t: f64, "T";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let (inner, outer) = (input.inner_radius_m, input.outer_radius_m);
    let shell = Shell { inner, outer, conductivity: input.conductivity_s_per_m, omega: TAU * input.frequency_hz };
    let probe = [input.probe_r_m, input.probe_z_m];
    let (closed_form, is_precise) = closed_form(input)?;

    let answer = match input.method {
        Method::Exact if !is_precise => {
            record.warn(
                "round-off",
                "the skin depth is so far above the radius that the closed form loses its digits: use method=fem",
            );
            closed_form
        }
        Method::Exact => closed_form,
        Method::Fem => {
            let found = elements::solve(&shell, probe, (input.order, input.refinements), input.applied_t, record)?;
            let off =
                (found.loss / closed_form.loss - 1.0).abs().max((found.flux_density - closed_form.flux_density).norm());
            if is_precise && off > DOUBTFUL {
                let percent = 100.0 * off;
                record.warn(
                    "too-coarse",
                    format!("the elements are {percent:.1} % from the closed form: raise `order` or `refinements`"),
                );
            }
            found
        }
    };
    let flux_density = input.applied_t * answer.flux_density;
    Ok(Output {
        loss_w: input.applied_t.powi(2) * answer.loss,
        flux_density_re_t: flux_density.re,
        flux_density_im_t: flux_density.im,
    })
}

/// The exact answer, and whether it has kept its digits.
fn closed_form(input: &Input) -> Result<(Answer, bool)> {
    let mut sphere = team_6::Input::default();
    (sphere.inner_radius_m, sphere.outer_radius_m) = (input.inner_radius_m, input.outer_radius_m);
    (sphere.conductivity_s_per_m, sphere.frequency_hz) = (input.conductivity_s_per_m, input.frequency_hz);
    (sphere.probe_r_m, sphere.probe_z_m, sphere.applied_t) = (input.probe_r_m, input.probe_z_m, 1.0);
    let exact = team_6::solve(&sphere)?;
    let flux_density = Complex64::new(exact.output.flux_density_re_t, exact.output.flux_density_im_t);
    Ok((Answer { loss: exact.output.loss_w, flux_density }, exact.warnings.is_empty()))
}
