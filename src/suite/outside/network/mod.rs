//! Judges a file of network data, on its own frequencies and reference impedances.

mod minima;
mod soundness;

use ndarray::Array2;
use num_complex::Complex64;

use super::assess::Assessment;
use super::conventions::{Conventions, TimeFactor};
use crate::error::{ErrorExt, require};
use crate::interface::{Model, Record, Value, Values, with_overrides};
use crate::io::digits::significant;
use crate::io::network::{Network, Sample};
use crate::suite::case::{Case, Subject, Table};
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::{Comparison, Outcome, UNSUPPORTED, Verdict};
use crate::suite::terms::{Noise, Relation, ToleranceBasis};
use crate::{Error, Result};

/// What follows a table's id in the id of a network's check.
pub(crate) const CHECK: &str = "/network";
/// The input that holds the resistances to which a case refers its scattering parameters.
const PORT_OHM: &str = "port_ohm";

type Matrix = Array2<Complex64>;

/// The verdicts on a network, and what the user should know beside them.
#[derive(Default)]
pub(crate) struct Findings {
    pub assessment: Assessment,
    pub assumed: Vec<String>,
    pub warnings: Vec<String>,
}

fn output([row, column]: [usize; 2], part: &str) -> String {
    format!("s{}{}{part}", row + 1, column + 1)
}

/// The most ports that a file for this case may have.
pub(crate) fn ports_of(case: &Case) -> Result<usize> {
    let has_port = |port: &usize| case.exact.is_some_and(|exact| exact.output(&output([*port; 2], "_re")).is_some());
    let ports = (0..9).take_while(has_port).count().max(usize::from(minima::are_asked_by(case)));
    require!(code: "no-ports", ports > 0, "this is a file of network data, and `{}` has no ports", case.name);
    Ok(ports)
}

/// `set` holds the inputs in which the user's network differs from the case's.
pub(crate) fn judge(
    prepared: &Prepared,
    demands: &Demands,
    mut network: Network,
    set: &Values,
    conventions: Conventions,
) -> Result<Findings> {
    let mut findings = Findings { assumed: std::mem::take(&mut network.assumed), ..Findings::default() };
    if conventions.time_factor == Some(TimeFactor::Minus) {
        network.samples = network.samples.iter().map(conjugate).collect();
    }
    if network.samples.iter().any(|sample| sample.frequency_hz == 0.0) {
        network.samples.retain(|sample| sample.frequency_hz > 0.0);
        findings.warnings.push("the data at 0 Hz are not judged".to_owned());
    }
    require!(code: "no-results", !network.samples.is_empty(), "there is no frequency above 0 Hz");
    match prepared.case.exact {
        Some(exact) => against_exact((prepared.case, exact), demands, &network, set, &mut findings)?,
        None => minima::judge(prepared, demands, &network, set, &mut findings)?,
    }
    Ok(findings)
}

fn conjugate(sample: &Sample) -> Sample {
    let reference_ohm = sample.reference_ohm.as_ref().map(|own| own.iter().map(Complex64::conj).collect());
    Sample {
        frequency_hz: sample.frequency_hz,
        scattering: sample.scattering.mapv(|entry| entry.conj()),
        reference_ohm,
    }
}

/// The scattering at each frequency on the case's own ports. A case without `port_ohm` has modal ports.
fn on_case_ports<'s>(samples: impl IntoIterator<Item = &'s Sample>, inputs: &Values) -> Result<Vec<Matrix>> {
    let port_ohm = inputs.get(PORT_OHM).map(Value::numbers);
    let matrix = |sample: &Sample| match &port_ohm {
        Some(port_ohm) => sample.renormalised(port_ohm).map_err(|error| error.at(at(sample.frequency_hz))),
        None => Ok(sample.scattering.clone()),
    };
    samples.into_iter().map(matrix).collect()
}

fn at(frequency_hz: f64) -> String {
    let units = [(1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz")];
    let (size, unit) = units.into_iter().find(|(size, _)| frequency_hz >= *size).unwrap_or((1.0, "Hz"));
    format!("at {} {unit}", significant(frequency_hz / size, 5))
}

/// Each entry of the matrix with the first of the demanded tables that compares it.
fn tables<'c>(case: &'c Case, demands: &Demands, ports: usize) -> Result<Vec<([usize; 2], &'c Table)>> {
    let of_entry = |entry: [usize; 2]| {
        let compares =
            |table: &&Table| matches!(&table.subject, Subject::Solver(own) if own.name() == output(entry, ""));
        case.tables.iter().filter(compares).find(|table| demands.includes(&table.id)).map(|table| (entry, table))
    };
    let tables: Vec<_> = (0..ports * ports).filter_map(|k| of_entry([k % ports, k / ports])).collect();
    require!(!tables.is_empty(), "none of the chosen tables compares a scattering parameter");
    require!(
        tables.iter().all(|(_, table)| table.inputs == tables[0].1.inputs),
        "the chosen tables have different inputs, so one file cannot answer them all: choose among them with --table"
    );
    Ok(tables)
}

fn against_exact(
    (case, exact): (&Case, &Model),
    demands: &Demands,
    network: &Network,
    set: &Values,
    findings: &mut Findings,
) -> Result<()> {
    let ports = ports_of(case)?;
    let tables = tables(case, demands, ports)?;
    require!(!set.keys().any(|name| name.starts_with("frequenc")), "--set: the frequencies are those of the file");
    let inputs = (exact.complete)(&with_overrides(&with_overrides(&case.inputs, &tables[0].1.inputs), set))?;
    findings.assumed.extend(assumptions(network, &inputs, ports));
    let found = on_case_ports(&network.samples, &inputs)?;
    let expected = exact_matrices(exact, inputs.clone(), network, &mut findings.warnings)?;

    let outcomes = |found: &[Matrix]| -> Vec<Outcome> {
        let outcome = |&(entry, table): &([usize; 2], &Table)| {
            let errors = found.iter().zip(&expected).zip(&network.samples);
            let errors = errors.map(|((found, expected), sample)| ((found[entry] - expected[entry]).norm(), sample));
            let worst = network.entries.contains(&entry).then(|| errors.max_by(|a, b| a.0.total_cmp(&b.0))).flatten();
            judged(case, table, demands.aim_for(table), worst)
        };
        tables.iter().map(outcome).collect()
    };
    findings.assessment.outcomes = outcomes(&found);
    findings.warnings.extend(soundness::faults(network, &found, Some(&expected)));

    let fails = |checks: &[Outcome]| checks.iter().any(|check| check.verdict == Verdict::Fail);
    if fails(&findings.assessment.outcomes) {
        let cause = suspects(network, &inputs).into_iter().find(|(mended, _)| !fails(&outcomes(mended)));
        findings.assessment.diagnoses.extend(cause.map(|(_, cause)| format!("{}: {cause}", case.name)));
    }
    Ok(())
}

fn assumptions(network: &Network, inputs: &Values, ports: usize) -> Vec<String> {
    let mut assumed = Vec::new();
    match inputs.get(PORT_OHM) {
        None => {
            assumed.push("each port is referred to its mode's own impedance, so nothing is renormalised".to_owned())
        }
        Some(own) if network.samples[0].reference_ohm.is_none() => {
            assumed.push(format!("the ports have {PORT_OHM} = {own}, since the file states no reference impedance"));
        }
        Some(_) => {}
    }
    if network.ports < ports {
        assumed.push("the ports that the file lacks are ended as the case ends them".to_owned());
    }
    assumed
}

/// The exact network at the file's frequencies, on as many ports as the file has.
fn exact_matrices(
    exact: &Model,
    mut inputs: Values,
    network: &Network,
    warnings: &mut Vec<String>,
) -> Result<Vec<Matrix>> {
    inputs.retain(|name, _| !["frequencies_hz", "points_m"].contains(&name.as_str()));
    let mut first_warning = None;
    let matrix = |sample: &Sample| {
        inputs.insert("frequency_hz".to_owned(), Value::Number(sample.frequency_hz));
        let mut record = Record::default();
        let outputs = (exact.run)(&inputs, &mut record).map_err(|error| error.at(at(sample.frequency_hz)))?;
        if let (None, Some(warning)) = (&first_warning, record.warnings.first()) {
            first_warning = Some(format!("the exact solution warns {}: {warning}", at(sample.frequency_hz)));
        }
        let part =
            |entry, part| outputs.get(&output(entry, part)).and_then(|own| own.numbers().pop()).unwrap_or(f64::NAN);
        Ok(Matrix::from_shape_fn((network.ports, network.ports), |(i, j)| {
            Complex64::new(part([i, j], "_re"), part([i, j], "_im"))
        }))
    };
    let matrices = network.samples.iter().map(matrix).collect();
    warnings.extend(first_warning);
    matrices
}

/// The result is the largest distance from the exact entry. The table's relative tolerance is taken of the incident wave.
fn judged(case: &Case, table: &Table, aim: Option<f64>, worst: Option<(f64, &Sample)>) -> Outcome {
    let tolerance =
        aim.or(table.tolerance.as_ref().map(|own| own.around(1.0, 1.0, table.checks[0].fixed_tolerance, None)));
    let lacking = || Error::numerical("the file does not hold this entry").coded(UNSUPPORTED);
    let comparison = Comparison {
        reference: Some(Ok(0.0)),
        computed: Some(worst.map(|(error, _)| error).ok_or_else(lacking)),
        tolerance,
        relation: Relation::Equal,
        remark: None,
        noise: Noise::default(),
        is_own: false,
    };
    let mut outcome =
        Outcome::new(&case.name, case.model.name, &(table.id.clone() + CHECK), table.kind, "").judged(&comparison);
    if let Some((_, sample)) = worst.filter(|_| outcome.verdict == Verdict::Fail) {
        outcome.note += &format!(", most of all {}", at(sample.frequency_hz));
    }
    Outcome { aim, tolerance_basis: Some(ToleranceBasis::Judgement), ..outcome }
}

/// The network as it would be without each of the usual blunders.
fn suspects(network: &Network, inputs: &Values) -> Vec<(Vec<Matrix>, &'static str)> {
    let changed = |change: fn(&Sample) -> Sample| {
        on_case_ports(&network.samples.iter().map(change).collect::<Vec<_>>(), inputs).ok()
    };
    let unstated = |sample: &Sample| Sample { reference_ohm: None, ..sample.clone() };
    let swapped = |sample: &Sample| {
        let mut sample = sample.clone();
        sample.scattering = sample.scattering.slice(ndarray::s![..;-1, ..;-1]).to_owned();
        sample.reference_ohm.iter_mut().for_each(|own| own.reverse());
        sample
    };
    let suspects = [
        (
            changed(conjugate),
            "only the imaginary parts have the wrong sign, as with the opposite time factor. fieldproof's is exp(+jωt): \
             give --time-factor minus if your solver works with exp(−iωt), and only then",
        ),
        (
            changed(unstated),
            "the data fit the case's own port resistances, so the file's reference impedances seem to be wrong",
        ),
        (changed(swapped), "the data fit with the ports in the opposite order"),
    ];
    suspects.into_iter().filter_map(|(mended, cause)| Some((mended?, cause))).collect()
}
