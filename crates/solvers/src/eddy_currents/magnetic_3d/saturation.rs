//! Newton's method for saturating steel.
//!
//! Each step replaces the curve by its tangent at a point of contact. At first the next contact is the point of the
//! curve that is nearest to the new B and H, which is quick. If that does not settle, it is the new B, and the steps
//! are shortened so that the magnetic energy falls. That is slower but sure, since the energy is convex.

use num_complex::Complex64;

use super::coupling::{Coupling, State};
use super::solid::Solid;
use super::tangent::Tangent;
use super::vectors::{AXES, Vector, dot, length, plus, real};
use crate::constants::MU_0;
use crate::error::ErrorExt;
use crate::numerics::vector::difference;
use crate::{Error, Result};

/// The steps after which the sure way takes over.
const QUICK_STEPS: usize = 15;
/// By how much each linear solution shrinks its mismatch. More would be wasted while the tangents still change.
const REDUCTION: f64 = 3e-2;
const FIRST_REDUCTION: f64 = 1e-3;

/// B/μ₀ and H at a point.
type Fields = [Vector; 2];

/// The solution and its tangents. `guess` is B/μ₀ at each point, if a coarser solution gives it.
pub(super) fn solve(
    coupling: &mut Coupling,
    guess: Option<Vec<Vector>>,
    most_steps: usize,
    tolerance: f64,
) -> Result<(State, Vec<Tangent>)> {
    let space = coupling.space;
    let solid =
        |&(_, body): &(_, usize)| std::iter::repeat_n(&space.grid.layout.solids[body], space.basis.points.len());
    let solids: Vec<&Solid> = space.grid.filled.iter().flat_map(solid).collect();
    let volumes: Vec<f64> = space.grid.filled.iter().flat_map(|&(cell, _)| space.volumes(cell)).collect();
    // The B/μ₀ at which each tangent touches its curve.
    let mut contacts = guess.unwrap_or_else(|| vec![[0.0; 3]; solids.len()]);
    let (mut last, mut change): (Option<(State, Vec<Fields>)>, f64) = (None, 1.0);
    for step in 0..most_steps {
        let tangents: Vec<Tangent> = solids.iter().zip(&contacts).map(|(solid, &at)| tangent(solid, at)).collect();
        let reduction = if last.is_some() { REDUCTION } else { FIRST_REDUCTION };
        let mut state = coupling.solve(&tangents, last.as_ref().map(|last| &last.0), reduction)?;
        let mut fields = fields_of(coupling, &state, &tangents);
        let (mut squared_change, mut squared_size) = (0.0, f64::MIN_POSITIVE);
        for ((&[induction, _], &contact), volume) in fields.iter().zip(&contacts).zip(&volumes) {
            squared_change += volume * length(difference(induction, contact)).powi(2);
            squared_size += volume * dot(induction, induction);
        }
        change = (squared_change / squared_size).sqrt();
        if change <= tolerance {
            return Ok((state, tangents));
        }

        if let Some((mut earlier, old)) = last.filter(|_| step >= QUICK_STEPS) {
            let part = step_length(|part| {
                let slope = |index: usize| {
                    let [induction, strength] = between(&old[index], &fields[index], part);
                    let induction = difference(induction, solids[index].remanence);
                    let inverse = reluctivity(solids[index], length(induction));
                    let step = difference(fields[index][0], old[index][0]);
                    volumes[index] * dot(difference(induction.map(|b| inverse * b), strength), step)
                };
                (0..solids.len()).map(slope).sum()
            });
            fields = old.iter().zip(&fields).map(|(old, new)| between(old, new, part)).collect();
            state.add(-Complex64::ONE, &earlier);
            earlier.add(part.into(), &state);
            state = earlier;
        }
        let next = |((&fields, solid), tangent): ((&Fields, &&Solid), &Tangent)| {
            if step + 1 < QUICK_STEPS { nearest(solid, tangent, fields) } else { fields[0] }
        };
        contacts = fields.iter().zip(&solids).zip(&tangents).map(next).collect();
        last = Some((state, fields));
    }
    let message = format!(
        "the saturation does not converge in {most_steps} steps: the last one changed B by {:.2} %",
        100.0 * change
    );
    Err(Error::numerical(message).advise("raise `iterations`, or smooth the B-H curve").coded("no-convergence"))
}

/// The B/μ₀ at which the curve meets a line through the new B and H that falls as steeply as the old tangent rises.
fn nearest(solid: &Solid, tangent: &Tangent, [induction, strength]: Fields) -> Vector {
    let weight = tangent.permeability[0].re + tangent.extra;
    let sum = AXES.map(|axis| induction[axis] + weight * strength[axis]);
    let (total, size) = (length(sum), length(induction));
    if solid.steel.is_none() || total == 0.0 {
        return induction;
    }
    // The answer lies between the new B and the one that the curve's H there would leave.
    let left = |size: f64| total - weight * size * reluctivity(solid, size);
    let other = left(size).max(0.0);
    let found = bisect([size.min(other), size.max(other)], 10, |size| size > left(size));
    sum.map(|part| part * found / total)
}

/// The upper end of the interval in which `is_beyond` turns true, after halving it this often.
fn bisect(interval: [f64; 2], halvings: usize, is_beyond: impl Fn(f64) -> bool) -> f64 {
    let halve = |[low, high]: [f64; 2], _| match 0.5 * (low + high) {
        middle if is_beyond(middle) => [low, middle],
        middle => [middle, high],
    };
    (0..halvings).fold(interval, halve)[1]
}

/// The part of a step at which the energy is least, or the whole step if it still falls there.
fn step_length(slope: impl Fn(f64) -> f64) -> f64 {
    if slope(1.0) <= 0.1 * slope(0.0).abs() { 1.0 } else { bisect([0.0, 1.0], 6, |part| slope(part) > 0.0) }
}

fn fields_of(coupling: &Coupling, state: &State, tangents: &[Tangent]) -> Vec<Fields> {
    let (space, mut fields) = (coupling.space, Vec::with_capacity(tangents.len()));
    for element in space.grid.filled.iter().map(|&(cell, _)| space.element(cell)) {
        for point in 0..space.basis.points.len() {
            let own = element.evaluate(element.strength(point), &state.unknowns);
            let strength = plus(own, coupling.applied.strength[fields.len()]);
            fields.push([tangents[fields.len()].induction(strength), strength].map(real));
        }
    }
    fields
}

/// H over B/μ₀, at that B/μ₀. In a magnet, B is counted from the remanence.
fn reluctivity(solid: &Solid, induction: f64) -> f64 {
    solid.steel.as_ref().map_or(solid.permeability.recip(), |steel| MU_0 * steel.curve.reluctivity(MU_0 * induction))
}

fn highest_permeability(solid: &Solid) -> f64 {
    let points = solid.steel.iter().flat_map(|steel| &steel.points);
    points.map(|[b, h]| b / (MU_0 * h)).fold(solid.permeability, f64::max)
}

/// Where there is no field yet, steel is taken at its best.
fn tangent(solid: &Solid, induction: Vector) -> Tangent {
    let size = length(induction);
    let secant = reluctivity(solid, size);
    if solid.steel.is_none() || size == 0.0 {
        return Tangent::of(solid, highest_permeability(solid));
    }
    let slope = secant + (reluctivity(solid, size * (1.0 + 1e-6)) - secant) * 1e6;
    let along = slope.clamp(1e-3 * secant, 1.0).recip();
    let offset = induction.map(|part| part * (1.0 - along * secant));
    let direction = induction.map(|part| part / size);
    Tangent { extra: along - secant.recip(), direction, offset, ..Tangent::linear(secant.recip()) }
}

fn between(old: &Fields, new: &Fields, part: f64) -> Fields {
    [0, 1].map(|field| AXES.map(|axis| old[field][axis] + part * (new[field][axis] - old[field][axis])))
}
