//! A coil's impedance at many positions, on one grid and with one factorisation.
//!
//! Moving the coil changes only the load. With flaws, the bodies are solved with and without them on the same grid, so
//! that most of the grid's error leaves the difference.

use num_complex::Complex64;

use super::applied::Applied;
use super::coils::{linkages_in_air, terminals};
use super::coupling::{Coupling, State, add, dot};
use super::cuts::Cuts;
use super::declaration::{Input, Output};
use super::equations;
use super::grid::Grid;
use super::solid::is_magnet;
use super::space::Space;
use super::tangent::{Tangent, linear_laws};
use super::vectors::{Vector, minus};
use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::interface::{Device, Record};
use crate::numerics::cholesky::Factors;

const MOST_POSITIONS: usize = 1000;
/// The positions whose loads are kept at once. A longer scan factorises anew for each such leg.
const LEG: usize = 64;
/// The positions whose fields are kept at once, to share the work of making the elements.
const BATCH: usize = 4;
/// By how much the mismatch with the air must shrink. The impedance errs by about the square of this.
const REDUCTION: f64 = 3e-4;
/// The order of the elements where none is given.
const USUAL_ORDER: usize = 3;
/// The error as a part of the change from the order below. For a crack it was 0.15 to 0.45, on coarse to fine grids.
const ERROR_PER_CHANGE: f64 = 0.35;
const GOAL: f64 = 0.02;

/// Refuses what a scan cannot do.
pub(super) fn check(input: &Input, device: &Device) -> Result<()> {
    require!(input.scan_m.len() <= MOST_POSITIONS, "scan_m has more than {MOST_POSITIONS} steps");
    require!(
        code: "scan-sources",
        matches!(&device.coils[..], [coil] if (input.current_factor * coil.ampere_turns).abs() >= 1e-9)
            && input.uniform_field_t.is_none()
            && !device.bodies.iter().any(is_magnet),
        "scan_m needs a device with exactly one coil, which carries a current, no magnet and no uniform_field_t"
    );
    require!(
        code: "scan-saturates",
        device.bodies.iter().all(|body| body.bh.is_none()),
        "scan_m needs linear bodies: give each a relative_permeability in place of `bh`"
    );
    require!(
        input.probes_m.is_empty() && input.sections_m.is_empty(),
        "a scan gives only the coil's impedance: leave out probes_m and sections_m, or scan_m"
    );
    Ok(())
}

/// What the bodies add to the coil's complex inductance at each position, in H.
struct Sweep {
    of_bodies: Vec<Complex64>,
    /// The part of that which the flaws cause.
    of_flaws: Option<Vec<Complex64>>,
    order: usize,
    unknowns: usize,
}

pub(super) fn run(input: &Input, grid: &Grid, record: &mut Record) -> Result<Output> {
    let (layout, wanted) = (grid.layout, input.order.unwrap_or(USUAL_ORDER));
    let at_order = |order: usize| Sweep::new(grid, order, 1e9 * input.memory_gb);
    let (mut sweep, mut error) = (at_order((wanted - usize::from(input.estimate)).max(1))?, None);
    let advice = "raise `order` or `refinement`, and memory_gb if need be";
    if sweep.order < wanted {
        match at_order(wanted) {
            Err(refusal) if refusal.code() == "grid-too-large" && input.order.is_none() => {
                let doubt = format!("these results are of order {}, and may be several per cent off", sweep.order);
                record.warn("too-coarse", format!("{doubt}. At order {wanted}, {refusal}"));
            }
            finer => {
                let coarser = std::mem::replace(&mut sweep, finer?);
                error = Some(ERROR_PER_CHANGE * sweep.change_from(&coarser));
            }
        }
    }
    if let Some(error) = error.filter(|&error| error > GOAL) {
        let [error, goal] = [error, GOAL].map(|part| 100.0 * part);
        record.warn("too-coarse", format!("the scan may be off by {error:.1} %, above the goal of {goal} %: {advice}"));
    }

    let in_air: Complex64 = terminals(layout, &linkages_in_air(layout)).iter().map(|coil| coil.inductance).sum();
    let resistances = |parts: &Vec<Complex64>| parts.iter().map(|l| 0.0 - layout.angular_frequency * l.im).collect();
    Ok(Output {
        scan_resistance_ohm: Some(resistances(&sweep.of_bodies)),
        scan_inductance_h: Some(sweep.of_bodies.iter().map(|part| in_air.re + part.re).collect()),
        flaw_resistance_ohm: sweep.of_flaws.as_ref().map(resistances),
        flaw_inductance_h: sweep.of_flaws.map(|parts| parts.iter().map(|part| part.re).collect()),
        scan_error: error,
        final_order: sweep.order,
        unknowns: sweep.unknowns,
        mirror_planes: grid.symmetry.mirrors.len(),
        ..Output::default()
    })
}

impl Sweep {
    fn new(grid: &Grid, order: usize, bytes: f64) -> Result<Self> {
        let layout = grid.layout;
        let mended = layout.device.bodies.iter().any(|body| !body.flaw_m.is_empty()).then(|| grid.mended());
        let grids: Vec<&Grid> = [grid].into_iter().chain(&mended).collect();
        let bytes = grids[grids.len() - 1].memory_for_matrix(order, bytes)?;
        let cuts: Vec<Cuts> = grids.iter().map(|grid| Cuts::new(grid)).collect();
        let spaces: Vec<Space> = grids.iter().zip(&cuts).map(|(grid, cuts)| Space::new(grid, cuts, order)).collect();
        // Each position of a leg keeps a load for each space, and may keep a correction.
        let kept = (16 * (spaces.len() + 2) * spaces[0].count() * layout.steps.len().min(LEG)) as f64;

        let coils = layout.device.coils.iter().zip(layout.windings());
        let per_reaction: Complex64 = coils.map(|(coil, (current, _))| MU_0 * (coil.turns / current).powi(2)).sum();
        let per_reaction = per_reaction * grid.symmetry.images().count() as f64;
        let mut found = vec![Vec::new(); spaces.len()];
        for leg in layout.steps.chunks(LEG) {
            for (found, reactions) in found.iter_mut().zip(reactions(&spaces, leg, bytes - kept)?) {
                found.extend(reactions.into_iter().map(|reaction| per_reaction * reaction));
            }
        }
        let of_flaws = found.get(1).map(|sound| found[0].iter().zip(sound).map(|(a, b)| a - b).collect());
        Ok(Self { of_bodies: found.swap_remove(0), of_flaws, order, unknowns: spaces[0].count() })
    }

    /// As a part of the largest signal, which is that of the flaws if there are any.
    fn change_from(&self, coarser: &Self) -> f64 {
        let [own, other] = [self, coarser].map(|sweep| sweep.of_flaws.as_ref().unwrap_or(&sweep.of_bodies));
        let change = own.iter().zip(other).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max);
        change / own.iter().map(|part| part.norm()).fold(f64::MIN_POSITIVE, f64::max)
    }
}

/// ∫(A·J + B·M) dV/μ₀ over the solved part, for each space and each step. A and B are the coil's.
///
/// The filled cells of the last space begin with those of every other, so the coil's field is found only once.
fn reactions(spaces: &[Space], steps: &[Vector], bytes: f64) -> Result<Vec<Vec<Complex64>>> {
    let (fullest, laws) = (&spaces[spaces.len() - 1], spaces.iter().map(linear_laws).collect::<Vec<_>>());
    let (mut loads, mut sums) = (vec![Vec::new(); spaces.len()], vec![Vec::new(); spaces.len()]);
    for batch in steps.chunks(BATCH) {
        let fields: Vec<Applied> = batch.iter().map(|&step| Applied::moved(fullest, step)).collect();
        for (index, (space, laws)) in spaces.iter().zip(&laws).enumerate() {
            loads[index].extend(equations::loads(space, &fields, laws));
            sums[index].extend(fields.iter().map(|applied| direct_reaction(space, applied, laws)));
        }
    }
    let applied = Applied::moved(fullest, steps[0]);
    for (((space, laws), loads), sums) in spaces.iter().zip(&laws).zip(loads).zip(&mut sums) {
        if space.count() == 0 {
            continue;
        }
        let (entries, _) = equations::assemble(space, &applied, laws);
        Coupling::new(space, &applied, bytes)?.factorised(entries, |coupling, factors| {
            let mut corrections = Corrections::default();
            for (load, sum) in loads.into_iter().zip(sums) {
                *sum -= corrections.response(coupling, factors, load)?;
            }
            Ok(())
        })?;
    }
    Ok(sums)
}

/// The part of the reaction that the magnetisation would have in the coil's field alone.
fn direct_reaction(space: &Space, applied: &Applied, laws: &[Tangent]) -> Complex64 {
    let volumes = space.grid.filled.iter().flat_map(|&(cell, _)| space.volumes(cell));
    let points = volumes.zip(laws).zip(&applied.strength);
    points.map(|((volume, law), &field)| volume * dot(&minus(law.induction(field), field), &field)).sum()
}

/// What the iteration added to the states of earlier positions, each with the change of the mismatch that it makes.
/// Those changes are orthonormal. Neighbouring positions need much the same, so most need no iteration of their own.
#[derive(Default)]
struct Corrections(Vec<(State, Vec<Complex64>)>);

impl Corrections {
    /// The product of a load with its solution.
    fn response(&mut self, coupling: &Coupling, factors: &Factors, load: Vec<Complex64>) -> Result<Complex64> {
        let mut state = coupling.first_state(factors, load.clone(), None);
        let mut mismatch = coupling.mismatch(&state);
        let goal = REDUCTION * size(&mismatch);
        self.apply(&mut state, &mut mismatch);
        if size(&mismatch) > goal {
            // Going beyond the goal spares the next positions their own iterations.
            let better = coupling.iterate(factors, state.clone(), 0.3 * goal / size(&mismatch))?;
            let left = coupling.mismatch(&better);
            state.add(-Complex64::ONE, &better);
            add(&mut mismatch, -Complex64::ONE, &left);
            self.keep(std::mem::replace(&mut state, better), std::mem::replace(&mut mismatch, left));
        }
        // The equations are symmetric, so the second term takes out the error that is of first order in the mismatch.
        Ok(dot(&load, &state.unknowns) + dot(&state.charges, &mismatch))
    }

    /// Adds the sum of corrections that leaves the least mismatch.
    fn apply(&self, state: &mut State, mismatch: &mut [Complex64]) {
        for (correction, change) in &self.0 {
            let part: Complex64 = change.iter().zip(&*mismatch).map(|(a, b)| a.conj() * b).sum();
            state.add(-part, correction);
            add(mismatch, -part, change);
        }
    }

    fn keep(&mut self, mut correction: State, mut change: Vec<Complex64>) {
        self.apply(&mut correction, &mut change);
        let size = size(&change);
        if size > 0.0 {
            let values = correction.unknowns.iter_mut().chain(&mut correction.charges).chain(&mut change);
            values.for_each(|value| *value /= size);
            self.0.push((correction, change));
        }
    }
}

fn size(values: &[Complex64]) -> f64 {
    values.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}
