//! A round trip from each theory's postulates alone. The arm's length and c are 1, and the laboratory moves along +x.

use super::declaration::Theory;
use crate::Result;
use crate::numerics::root;

/// By what part a round trip along an arm at `angle` to the motion is longer than at rest.
pub(super) fn excess(theory: Theory, beta: f64, angle: f64) -> Result<f64> {
    let lorentz = (1.0 - beta * beta).sqrt();
    // A rod's length along the motion, a clock's rate, and the speed of a wavefront's centre.
    let (rod, clock, drift) = match theory {
        Theory::Ether => (1.0, 1.0, 0.0),
        Theory::Contraction => (lorentz, 1.0, 0.0),
        Theory::Relativity => (lorentz, lorentz, 0.0),
        Theory::Emission => (1.0, 1.0, beta),
    };
    let (along, across) = (rod * angle.cos(), angle.sin());
    let leg = |offset: f64| {
        let gap = |time: f64| (offset + beta * time - drift * time).hypot(across) - time;
        root::between("the light's arrival", 0.0, 2.0 / (1.0 - beta), gap)
    };
    Ok(clock * (leg(along)? + leg(-along)?) / 2.0 - 1.0)
}
