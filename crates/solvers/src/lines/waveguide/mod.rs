//! Cut-off wavenumbers and mode vectors of a hollow waveguide with a perfectly conducting wall.
//!
//! Fanti and Mazzarella, "Vector finite difference approach to the computation of circular waveguide modes".
//! The mode vector is the magnetic current M, with e = ẑ × M and ∫|M|² dA = 1. It is ∇ψ for a TE mode and ẑ × ∇ψ for
//! a TM mode, where on the circle ψ varies as cos nθ and is positive beside the wall at θ = 0.

mod circular;
mod declaration;
mod dense_qr;
mod elements;
mod exact;
mod grid;
mod rectangular;
mod sampling;
mod sections;
mod sparse;
mod walls;

use std::f64::consts::TAU;

use fieldproof_exact::series::circular_modes as modes;

use crate::constants::LIGHT_SPEED;
use crate::error::{ErrorExt, require};
use crate::interface::{Record, model};
use crate::{Error, Result};
pub use declaration::{Family, Input, Method, Output, Reduction, Section};

model!("waveguide", "Cut-off wavenumbers and mode vectors of a hollow waveguide", compute);

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let section = Some(input.section).filter(|_| input.mesh.is_none());
    require!(section.is_some() || input.section == Section::Circular, "give only one of `section` and `mesh`");
    let output = match (input.chosen_method(), section) {
        (Method::VectorFd, Some(Section::Circular)) => circular::by_differences(input, record)?,
        (Method::Fem, _) => elements::solve(input, record)?,
        (Method::Exact, Some(Section::Circular)) => circular::by_bessel_functions(input, record)?,
        (Method::Exact, Some(Section::Rectangular)) => rectangular::exact(input),
        _ => return Err(Error::input("this method cannot solve this section: use method=fem")),
    };
    let speed = LIGHT_SPEED / (input.relative_permittivity * input.relative_permeability).sqrt();
    let cutoff_hz = output.cutoff_per_m.iter().map(|cutoff| cutoff * speed / TAU).collect();
    Ok(Output { cutoff_hz, ..output })
}
