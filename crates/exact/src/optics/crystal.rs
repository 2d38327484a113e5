//! A plane wave at normal incidence on an anisotropic slab, by the slab's two eigenwaves.
//!
//! With e = (Ex, Ey) and g = (hy, −hx), the equations are e′ = −jA·g and g′ = −jB·e. The eigenvalues of AB are the
//! squared indices. The functions of that matrix are written with divided differences, so they hold where the two waves
//! merge.

use nalgebra::{Matrix2, Matrix3, Vector2};
use num_complex::Complex64;

use super::stepping::{Medium, Probe};
use super::{Fields, J, sinc};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

type Block = Matrix2<Complex64>;

/// What a tensor does to the x and y parts of a field whose flux has no z part.
fn transverse(tensor: &Matrix3<Complex64>) -> Block {
    Block::from_fn(|row, k| tensor[(row, k)] - tensor[(row, 2)] * tensor[(2, k)] / tensor[(2, 2)])
}

fn with_z_part(tensor: &Matrix3<Complex64>, x: Complex64, y: Complex64) -> [Complex64; 3] {
    [x, y, -(tensor[(2, 0)] * x + tensor[(2, 1)] * y) / tensor[(2, 2)]]
}

fn inverse(block: Block) -> Result<Block> {
    block.try_inverse().ok_or_else(|| Error::numerical("the slab is at a resonance without loss"))
}

/// The fields for the incident wave whose Ex and Ey at the origin are `incident`.
pub fn fields(media: &[Medium; 3], incident: [Complex64; 2], probes: &[Probe]) -> Result<Vec<Fields>> {
    let (slab, one) = (&media[1], Block::identity());
    let mu = transverse(&slab.permeability);
    let series = Block::new(mu.m22, -mu.m21, -mu.m12, mu.m11);
    let square = series * transverse(&slab.permittivity);
    let (mean, split) =
        (0.5 * square.trace(), (0.25 * (square.m11 - square.m22).powi(2) + square.m12 * square.m21).sqrt());
    // Either sign of an index serves in a slab. The decaying one cannot overflow.
    let [first, second] =
        [mean + split, mean - split].map(Complex64::sqrt).map(|n| if n.im > 1e-9 * n.re { -n } else { n });
    let least = first.norm().min(second.norm()).min((first + second).norm());
    require!(
        code: "index-near-zero",
        least > 1e-5 * first.norm().max(second.norm()).max(1.0),
        "an index of the slab's two waves, or their sum, is below 1e-5 of the greater index or of 1"
    );
    let index = (square + one * (first * second)) / (first + second);
    let travel = |distance: f64| {
        let (half, [a, b]) = (0.5 * distance * (first - second), [first, second].map(|n| (-J * n * distance).exp()));
        let divided = if half.norm() < 1.0 {
            -J * distance * b * (-J * half).exp() * sinc(half)
        } else {
            (a - b) / (first - second)
        };
        one * b + (index - one * second) * divided
    };

    let [front, back] = [&media[0], &media[2]].map(|medium| (medium.permittivity[0] / medium.permeability[0]).sqrt());
    let (admittance, across, incident) = (inverse(series)? * index, travel(slab.thickness), Vector2::from(incident));
    let echo = inverse(admittance + one * back)? * (admittance - one * back) * across;
    let entering =
        inverse((one + across * echo) * front + admittance * (one - across * echo))? * incident * (2.0 * front);
    let (reflected, leaving) = ((one + across * echo) * entering - incident, (across + echo) * entering);

    let at = |&(medium, depth): &Probe| {
        let Medium { permittivity, permeability, .. } = &media[medium];
        let delay = || (-J * (permittivity[0] * permeability[0]).sqrt() * depth).exp();
        let (forward, backward, admittance) = match medium {
            0 => (incident * delay(), reflected / delay(), one * front),
            1 => (travel(depth) * entering, travel(slab.thickness - depth) * echo * entering, admittance),
            _ => (leaving * delay(), Vector2::zeros(), one * back),
        };
        let (e, g) = (forward + backward, admittance * (forward - backward));
        Fields { e: with_z_part(permittivity, e.x, e.y), h: with_z_part(permeability, -g.y, g.x) }
    };
    Ok(probes.iter().map(at).collect())
}
