//! Lines a solver's list of modes up with the references, whether it has merged the degenerate ones or split them.

use std::ops::Range;

use super::point::Point;
use crate::suite::evaluate::Prepared;
use crate::suite::runs::Runs;

/// Modes that lie further apart than this part are never taken for one.
const WIDEST_SPLIT: f64 = 0.05;
/// A larger relative error says no more about which mode a result is.
const FAR: f64 = 0.2;
/// Longer lists are taken as they come.
const MOST_MODES: usize = 1000;

/// The different modes of one problem, rising.
pub(super) struct Spectrum {
    /// The place of each one among the points.
    pub points: Vec<usize>,
    references: Vec<f64>,
    multiplicities: Vec<usize>,
}

impl Spectrum {
    /// One for each run of `points` that counts through the modes of a problem from 1, where they have a multiplicity.
    pub fn all(prepared: &Prepared, points: &[Point], references: &Runs) -> Vec<Self> {
        let numbered: Vec<_> =
            points.iter().enumerate().filter(|(_, point)| point.table.multiplicity.is_some()).collect();
        let problems = numbered.chunk_by(|(_, a), (_, b)| a.table.id == b.table.id && a.inputs == b.inputs);
        let of_problem = |modes: &[(usize, &Point)]| {
            let mut spectrum = Self { points: Vec::new(), references: Vec::new(), multiplicities: Vec::new() };
            for (index, &(place, Point { table, check, .. })) in modes.iter().enumerate() {
                (check.row.number("index") == Ok(index as f64 + 1.0)).then_some(())?;
                let name = table.multiplicity.as_ref()?;
                let of_run = || {
                    let against = table.against.as_ref()?;
                    let run =
                        references.get(against.measure.model, &against.inputs(&prepared.inputs_of(check))).ok()?;
                    run.outputs.get(name)?.numbers().get(index).copied()
                };
                spectrum.multiplicities.push((check.row.number(name).ok().or_else(of_run)? as usize).max(1));
                spectrum
                    .references
                    .push(check.corrected().or(prepared.references(table, check, references).ok()?.pop())?);
                spectrum.points.push(place);
            }
            (modes.len() <= MOST_MODES).then_some(spectrum)
        };
        problems.filter_map(of_problem).collect()
    }

    /// For each mode, the place in `results` of its partner that is furthest from the reference. `None` past their end.
    pub fn worst_partners(&self, results: &[f64]) -> Vec<Option<usize>> {
        let worst = |(group, mode): (Range<usize>, usize)| {
            group.max_by(|a, b| self.distance(mode, results[*a]).total_cmp(&self.distance(mode, results[*b])))
        };
        self.groups(results).into_iter().zip(0..).map(worst).collect()
    }

    fn distance(&self, mode: usize, result: f64) -> f64 {
        (result / self.references[mode] - 1.0).abs()
    }

    /// The results that belong to each mode, chosen for the least sum of errors. A merged list wins a tie.
    pub fn groups(&self, results: &[f64]) -> Vec<Range<usize>> {
        let (modes, count) = (self.references.len(), results.len().min(4 * MOST_MODES));
        // For each mode and first result: the least cost of all the modes from that one on, and the size of its group.
        let mut best = vec![vec![(0.0, 0); count + 1]; modes + 1];
        for (mode, first) in (0..modes).rev().flat_map(|mode| (0..=count).map(move |first| (mode, first))) {
            let is_close = |size: &usize| (results[first + size - 1] / results[first] - 1.0).abs() <= WIDEST_SPLIT;
            let sizes = (1..=self.multiplicities[mode].min(count - first)).filter(|size| *size == 1 || is_close(size));
            let cost = |size: usize| {
                let errors = results[first..first + size].iter().map(|result| self.distance(mode, *result).min(FAR));
                (errors.fold(0.0, f64::max) + best[mode + 1][first + size].0, size)
            };
            let missing = (1.01 * FAR + best[mode + 1][first].0, 0);
            best[mode][first] = sizes.map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or(missing);
        }
        let mut first = 0;
        let group = |choices: &Vec<(f64, usize)>| {
            let start = first;
            first += choices[start].1;
            start..first
        };
        best[..modes].iter().map(group).collect()
    }
}
