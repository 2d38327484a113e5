//! How one run differs from another, in its checks and in its fields.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use serde::Serialize;

use super::baseline::Baseline;
use super::baseline::gate::Gate;
use super::judge::{Outcome, Verdict};
use super::results::Results;
use crate::Result;
use crate::io::field_reader::arrays;

/// A change below this part of an array's peak is round-off.
const FIELD_NOISE: f64 = 1e-9;
const MESH: [&str; 2] = ["/VTKHDF/Points", "/VTKHDF/Connectivity"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Trend {
    /// It fails now, or the gate would stop it.
    Worse,
    Better,
    Moved,
    New,
}

#[derive(Serialize)]
pub(crate) struct CheckChange<'r> {
    pub check: String,
    pub trend: Trend,
    pub why: String,
    pub before: Option<&'r Outcome>,
    pub after: Option<&'r Outcome>,
}

#[derive(Serialize)]
pub(crate) struct FieldChange {
    pub file: String,
    pub array: String,
    /// The largest difference, and the root mean square of the differences, over the array's peak.
    pub largest: Option<f64>,
    pub rms: Option<f64>,
    /// Why there are no figures.
    pub why: &'static str,
}

/// `gate`, holding a later run to the checks of `before` as if they had been accepted.
pub(crate) fn gate_from(before: &Results, gate: Gate) -> Gate {
    Gate { expected: Baseline::default().accepting(&before.checks, &gate, |_| None), ..gate }
}

/// `gate` decides what is worse.
pub(crate) fn of_checks<'r>(before: &'r Results, after: &'r Results, gate: &Gate) -> Vec<CheckChange<'r>> {
    let regressions = gate.departures(&after.checks).regressions.into_iter();
    let mut regressions: HashMap<String, String> =
        regressions.map(|r| (format!("{}/{}", r.case, r.id), r.change)).collect();
    let mut earlier: HashMap<String, &Outcome> = before.checks.iter().map(|check| (check.name(), check)).collect();
    let mut changes = Vec::new();
    for new in &after.checks {
        let (check, old) = (new.name(), earlier.remove(&new.name()));
        let has_moved = |old: &Outcome| match old.computed.zip(new.computed) {
            Some((before, after)) => (after - before).abs() > new.noise_floor,
            None => old.computed != new.computed,
        };
        let (trend, why) = match (old, new.verdict == Verdict::Fail, regressions.remove(&check)) {
            (Some(old), false, None) if old.verdict == Verdict::Fail => {
                (Trend::Better, "it no longer fails".to_owned())
            }
            (_, _, Some(change)) => (Trend::Worse, change),
            (old, true, _) if old.is_none_or(|old| old.verdict != Verdict::Fail) => (Trend::Worse, new.note.clone()),
            (None, ..) => (Trend::New, String::new()),
            (Some(old), ..) if !has_moved(old) => continue,
            (Some(old), ..) => {
                (if new.error.is_some() && new.error < old.error { Trend::Better } else { Trend::Moved }, String::new())
            }
        };
        changes.push(CheckChange { check, trend, why, before: old, after: Some(new) });
    }
    for old in before.checks.iter().filter(|old| earlier.contains_key(&old.name())) {
        regressions.remove(&old.name());
        let why = "the check has vanished".to_owned();
        changes.push(CheckChange { check: old.name(), trend: Trend::Worse, why, before: Some(old), after: None });
    }
    // What is left are the tables that are gated as wholes.
    let tables = regressions.into_iter().collect::<BTreeMap<_, _>>().into_iter();
    changes.extend(tables.map(|(check, why)| CheckChange {
        check,
        trend: Trend::Worse,
        why,
        before: None,
        after: None,
    }));
    changes.sort_by_key(|change| change.trend);
    changes
}

/// Each run is a folder, with the names of its field files.
pub(crate) fn of_fields(before: (&Path, &[String]), after: (&Path, &[String])) -> Result<Vec<FieldChange>> {
    let mut changes = Vec::new();
    for file in before.1.iter().chain(after.1).collect::<BTreeSet<_>>() {
        let read = |(folder, names): (&Path, &[String])| {
            (names.contains(file) && folder.join(file).exists()).then(|| arrays(&folder.join(file))).transpose()
        };
        let unlike = |array: &str, why| FieldChange {
            file: file.clone(),
            array: array.to_owned(),
            largest: None,
            rms: None,
            why,
        };
        match (read(before)?, read(after)?) {
            (Some(old), Some(new)) => changes.extend(of_arrays(&old, &new, &unlike)),
            (Some(_), None) => changes.push(unlike("", "only in the first run")),
            (None, Some(_)) => changes.push(unlike("", "only in the second run")),
            (None, None) => changes.push(unlike("", "in neither folder")),
        }
    }
    Ok(changes)
}

type Arrays = BTreeMap<String, Vec<f64>>;

fn of_arrays(old: &Arrays, new: &Arrays, unlike: &dyn Fn(&str, &'static str) -> FieldChange) -> Vec<FieldChange> {
    let compare = |name: &str| match (old.get(name), new.get(name)) {
        (None, None) => None,
        (Some(old), Some(new)) if old.len() == new.len() => {
            let peak = old.iter().chain(new).fold(0.0, |peak: f64, value| peak.max(value.abs()));
            let gap =
                |(a, b): (&f64, &f64)| if a.is_nan() != b.is_nan() { 1.0 } else { ((a - b).abs() / peak).max(0.0) };
            let gaps = || old.iter().zip(new).map(gap);
            let (largest, rms) =
                (gaps().fold(0.0, f64::max), (gaps().map(|gap| gap * gap).sum::<f64>() / old.len() as f64).sqrt());
            (largest > FIELD_NOISE).then(|| FieldChange { largest: Some(largest), rms: Some(rms), ..unlike(name, "") })
        }
        (Some(_), Some(_)) => Some(unlike(name, "its size changed")),
        (Some(_), None) => Some(unlike(name, "only in the first run")),
        (None, Some(_)) => Some(unlike(name, "only in the second run")),
    };
    let remeshed = MESH.into_iter().any(|name| compare(name).is_some());
    let names: BTreeSet<&String> =
        old.keys().chain(new.keys()).filter(|name| !remeshed || !name.starts_with("/VTKHDF")).collect();
    let mesh = remeshed.then(|| unlike("/VTKHDF", "the mesh changed, so its values cannot be compared"));
    mesh.into_iter().chain(names.into_iter().filter_map(|name| compare(name))).collect()
}
