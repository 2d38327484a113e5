//! The winding function method from its definition, as a check on the closed form.
//!
//! The turns at a point are counted coil by coil. The rotor takes the magnetic potential at which no net flux leaves
//! it, and each winding's flux density is then integrated over every other winding.

use std::array;
use std::f64::consts::TAU;
use std::sync::LazyLock;

use num_complex::Complex64;

use super::declaration::Windings;
use super::machine::{FIELD, Inductances, Machine, Shoe};
use crate::constants::MU_0;
use crate::numerics::quadrature::GaussRule;

const POINTS: usize = 8;
static RULE: LazyLock<GaussRule> = LazyLock::new(|| GaussRule::new(POINTS));

struct Strip {
    /// μ₀·area/gap, in henries.
    permeance: f64,
    turns: [f64; 4],
}

pub(super) fn inductances(machine: &Machine, rotor_angle: f64) -> Inductances {
    let centre = machine.gap * machine.offset(rotor_angle);
    let fundamentals = machine.fundamentals(rotor_angle);
    let mut strips = Vec::new();
    for shoe in machine.shoes(rotor_angle) {
        for panel in panel_edges(machine, shoe, centre).windows(2) {
            let counted = enclosing_turns(machine, shoe, 0.5 * (panel[0] + panel[1]));
            strips.extend(RULE.over(panel[0], panel[1]).map(|(angle, width)| {
                let gap = machine.gap - centre.re * angle.cos() - centre.im * angle.sin();
                let turns = match machine.windings {
                    Windings::Coils => counted,
                    Windings::Sinusoidal => fundamentals.map(|c| (c * Complex64::cis(machine.pole_pairs() * angle)).re),
                };
                Strip { permeance: MU_0 * machine.length * machine.radius * width / gap, turns }
            }));
        }
    }
    let total: f64 = strips.iter().map(|strip| strip.permeance).sum();
    array::from_fn(|fed| {
        let rotor_potential = strips.iter().map(|strip| strip.permeance * strip.turns[fed]).sum::<f64>() / total;
        let flux = |strip: &Strip| strip.permeance * (strip.turns[fed] - rotor_potential);
        array::from_fn(|linked| strips.iter().map(|strip| strip.turns[linked] * flux(strip)).sum())
    })
}

/// For one angle, in units of one closed-form integral.
pub(super) fn work(machine: &Machine) -> f64 {
    let slots = machine.stator.coils.len();
    ((slots + 5 * machine.poles + 40) * (POINTS + slots / 4)) as f64
}

/// Panels end at each slot, and shrink towards the narrowest gap, beside which the permeance has complex poles.
fn panel_edges(machine: &Machine, shoe: Shoe, centre: Complex64) -> Vec<f64> {
    let (stator, pole_distance) = (&machine.stator, (machine.gap / centre.norm()).acosh());
    let (mut edges, mut angle) = (Vec::new(), shoe.start);
    while angle < shoe.end {
        edges.push(angle);
        let from_narrowest = (Complex64::cis(angle) * centre.conj()).arg();
        angle += (0.4 * from_narrowest.hypot(pole_distance)).min(0.25 * machine.pole_pitch());
    }
    let width = shoe.end - shoe.start;
    let slots = (0..stator.coils.len()).map(|slot| (stator.slot_angle(slot as i64) - shoe.start).rem_euclid(TAU));
    edges.extend(slots.filter(|along| *along < width).map(|along| shoe.start + along));
    edges.push(shoe.end);
    edges.sort_by(f64::total_cmp);
    edges
}

fn enclosing_turns(machine: &Machine, shoe: Shoe, angle: f64) -> [f64; 4] {
    let (stator, mut turns) = (&machine.stator, [0.0; 4]);
    for (slot, coil) in stator.coils.iter().enumerate() {
        if (angle - stator.slot_angle(slot as i64)).rem_euclid(TAU) < stator.span as f64 * stator.slot_pitch {
            turns[coil.phase] += coil.turns;
        }
    }
    turns[FIELD] = shoe.turns;
    turns
}
