//! The modified winding function method, with no truncation of the permeance.
//!
//! L_xy = (μ₀ r l / g)·(∫P n_x n_y − ∫P n_x ∫P n_y / ∫P), where n is a turns function, and P = 1/(1 − δ cos(α − φ))
//! under the shoes and 0 between them. This is the paper's eq. 1 with its permeance, second winding and length restored.

use std::array;

use num_complex::Complex64;

use super::declaration::Windings;
use super::machine::{Inductances, Machine};
use crate::constants::MU_0;

/// 1/(1 − δ cos x) = (1 + 2 Σ βⁿ cos nx)/s, with s = √(1 − δ²) and β = δ/(1 + s).
struct Permeance {
    direction: f64,
    s: f64,
    beta: f64,
}

impl Permeance {
    fn new(offset: Complex64) -> Self {
        let (delta, direction) = offset.to_polar();
        let s = ((1.0 - delta) * (1.0 + delta)).sqrt();
        Self { direction, s, beta: delta / (1.0 + s) }
    }

    /// An antiderivative that is continuous through any number of turns.
    fn integral_to(&self, angle: f64) -> f64 {
        let x = angle - self.direction;
        let (sin, cos) = x.sin_cos();
        (x + 2.0 * (self.beta * sin).atan2(1.0 - self.beta * cos)) / self.s
    }

    /// The order beyond which the harmonics are below round-off.
    fn last_order(&self) -> f64 {
        (f64::EPSILON * (1.0 - self.beta)).ln() / self.beta.ln()
    }
}

/// ∫P, ∫P n_x and ∫P n_x n_y.
#[derive(Default)]
struct Moments {
    plain: f64,
    single: [f64; 4],
    paired: [[f64; 4]; 4],
}

pub(super) fn inductances(machine: &Machine, rotor_angle: f64) -> Inductances {
    let permeance = Permeance::new(machine.offset(rotor_angle));
    let Moments { plain, single, paired } = match machine.windings {
        Windings::Coils => of_coils(machine, &permeance, rotor_angle),
        Windings::Sinusoidal => of_sinusoids(machine, &permeance, rotor_angle),
    };
    let scale = MU_0 * machine.radius * machine.length / machine.gap;
    array::from_fn(|x| array::from_fn(|y| scale * (paired[x][y] - single[x] * single[y] / plain)))
}

/// The number of integrals or terms for one angle.
pub(super) fn work(machine: &Machine) -> f64 {
    match machine.windings {
        Windings::Coils => (machine.stator.coils.len() + 2 * machine.poles) as f64,
        Windings::Sinusoidal => {
            10.0 + 6.0 * Permeance::new(machine.largest_offset().into()).last_order() / machine.poles as f64
        }
    }
}

/// Every turns function is constant between the slots and the edges of a shoe.
fn of_coils(machine: &Machine, permeance: &Permeance, rotor_angle: f64) -> Moments {
    let (stator, mut moments) = (&machine.stator, Moments::default());
    for shoe in machine.shoes(rotor_angle) {
        let mut behind = permeance.integral_to(shoe.start);
        for slot in stator.slot_before(shoe.start)..=stator.slot_before(shoe.end) {
            let ahead = permeance.integral_to(stator.slot_angle(slot + 1).min(shoe.end));
            let (piece, [a, b, c]) = (ahead - behind, stator.turns_after(slot));
            let turns = [a, b, c, shoe.turns];
            moments.plain += piece;
            for (x, n_x) in turns.iter().enumerate() {
                moments.single[x] += piece * n_x;
                moments.paired[x].iter_mut().zip(turns).for_each(|(sum, n_y)| *sum += piece * n_x * n_y);
            }
            behind = ahead;
        }
    }
    moments
}

/// Sinusoids of p pole pairs see only the permeance's harmonics 0, p and 2p.
fn of_sinusoids(machine: &Machine, permeance: &Permeance, rotor_angle: f64) -> Moments {
    let poles = machine.poles as f64;
    let reach = (permeance.last_order() / poles).ceil() as i32 + 1;
    // ∫P exp(jkα): the gap's series, convolved with that of the shoes, whose orders are multiples of the poles.
    let harmonic = |k: f64| -> Complex64 {
        let term = |multiple: i32| {
            let m = poles * f64::from(multiple);
            let half_width = 0.5 * machine.pole_arc * machine.pole_pitch();
            let shoes = 2.0 * poles * if multiple == 0 { half_width } else { (m * half_width).sin() / m };
            let gap = permeance.beta.powf((m - k).abs()) / permeance.s;
            Complex64::from_polar(shoes * gap, m * rotor_angle - (m - k) * permeance.direction)
        };
        (-reach..=reach).map(term).sum()
    };
    let (plain, once, twice) = (harmonic(0.0).re, harmonic(machine.pole_pairs()), harmonic(poles));
    let turns = machine.fundamentals(rotor_angle);
    Moments {
        plain,
        single: turns.map(|x| (x * once).re),
        paired: turns.map(|x| turns.map(|y| 0.5 * (x * y * twice + x * y.conj() * plain).re)),
    }
}
