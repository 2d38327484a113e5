//! Judges a table of another solver's results, for `check` and for `accept --results`.

use std::collections::HashMap;
use std::path::Path;

use super::fields::FieldOptions;
use super::output::notify;
use super::workspace::Workspace;
use crate::error::{ErrorExt, require};
use crate::io::{inputs, network};
use crate::suite::case::{Check, Subject, Table};
use crate::suite::demands::Demands;
use crate::suite::evaluate::Prepared;
use crate::suite::judge::{Outcome, UNSUPPORTED};
use crate::suite::judging::MISSING_ROW;
use crate::suite::outside::assess::{Assessment, assess, reference_runs};
use crate::suite::outside::columns::Named;
use crate::suite::outside::conventions::Conventions;
use crate::suite::outside::fields::without_fields;
use crate::suite::outside::point::{Given, Point, tabular_points};
use crate::suite::outside::results_file::{self, Matched};
use crate::suite::results::NotJudged;
use crate::suite::terms::ReferenceKind;
use crate::{Error, Result};

/// How a table of results is read.
#[derive(clap::Args)]
pub(super) struct TableOptions {
    /// Judge only the rows, or the part of a field, that are there; without this, whatever is missing fails
    #[arg(long)]
    pub partial: bool,
    #[command(flatten)]
    pub named: Named,
    #[command(flatten)]
    pub field: FieldOptions,
}

/// The verdicts on a table of results, and what they leave open.
pub(super) struct Checked {
    pub assessment: Assessment,
    /// The points that a partial check left out.
    pub skipped: usize,
    pub not_judged: Option<NotJudged>,
    pub assumed: Vec<String>,
}

/// Judges `file` on the tables that are demanded. It says on standard error what it assumed and left out.
pub(super) fn judge_file(
    workspace: &Workspace,
    prepared: &Prepared,
    demands: &Demands,
    (file, options): (&Path, &TableOptions),
    conventions: Conventions,
) -> Result<Checked> {
    let only_fields = || Error::input("a table of results holds no whole field: name it with --field");
    let demands = &without_fields(prepared.case, demands).ok_or_else(only_fields)?;
    let bytes = network::read_bytes(file)?;
    if network::is_network(file, &bytes) {
        let how = (&workspace.reading, &options.named);
        return super::network::judge_file(prepared, demands, (file, &bytes), how, conventions);
    }
    let (points, case, name) = (tabular_points(prepared, &demands.tables)?, prepared.case, file.display().to_string());
    if fieldproof_fields::read::has_cells(&bytes) {
        return Err(super::fields::unnamed(case, &name));
    }
    let references = reference_runs(prepared, &points);
    let listing = inputs::read(&file.with_added_extension("names")).unwrap_or_default();
    let reading = workspace.reading.with_names_from(&listing);
    let Matched { mut given, mut unmatched, empty, passed_over, contradictions, unused_columns, strays, assumed } =
        results_file::read(&name, &bytes, &reading, (&options.named, conventions), prepared, (&points, &references))?;
    assumed.iter().for_each(|sentence| notify(&format!("note: {name}: it is assumed that {sentence}")));

    excuse_optional_tables(&points, &mut given);
    let missing = given.iter().filter(|given| given.is_none()).count();
    let (curves, left_out) = if options.partial { incomplete_curves(&points, &given) } else { (Vec::new(), 0) };
    if !options.partial {
        let absent = || Given {
            values: Err(Error::numerical("the result is missing from the file").coded(MISSING_ROW)),
            refinement: None,
        };
        given.iter_mut().for_each(|given| *given = given.take().or_else(|| Some(absent())));
    }
    let mut assessment = assess(prepared, (&points, &references), given, demands);
    if missing > 0 && !options.partial {
        let advice =
            format!("{missing} of {} results are missing: to judge only the others, ask for --partial", points.len());
        assessment.diagnoses.push(advice);
    }
    for stray in strays {
        if let Some(failure) = stray.failure(&assessment.outcomes) {
            unmatched.retain(|line| *line != stray.line());
            assessment.outcomes.push(failure);
        }
    }

    warn_of_lines(&name, &unmatched, "no check has this row's inputs");
    warn_of_lines(&name, &empty, "this row holds no result");
    warn_of_lines(&name, &passed_over, "this line is no row under the headings, and is not judged");
    contradictions.iter().for_each(|sentence| notify(&format!("warning: {name}: {sentence}")));
    if !unused_columns.is_empty() {
        let listed = unused_columns.join("`, `");
        notify(&format!(
            "warning: {name}: these columns are not judged: `{listed}`. If one holds an input or a result, say which \
             with --map"
        ));
    }
    for curve in &curves {
        notify(&format!("warning: {name}: the curve {curve} is left out, since some of its points are missing"));
    }
    require!(
        code: "no-results",
        !assessment.outcomes.is_empty(),
        "{name} holds no result for any whole check of `{}`",
        case.name
    );

    let beyond = beyond_a_table(prepared, demands, &points);
    if options.partial && !beyond.is_empty() {
        let ids: Vec<&str> = beyond.iter().map(|check| check.id.as_str()).collect();
        notify(&format!(
            "warning: these need runs of your solver, by --solver, and are not judged: {}",
            ids.join(", ")
        ));
    }
    let missing = missing + beyond.len();
    assessment.outcomes.extend(beyond.into_iter().filter(|_| !options.partial));

    let mut lines = [unmatched, empty, passed_over].concat();
    lines.sort_unstable();
    let not_judged = Some(NotJudged { columns: unused_columns, lines, curves });
    Ok(Checked { assessment, skipped: if options.partial { missing + left_out } else { 0 }, not_judged, assumed })
}

/// An optional table of which the file has no row is unanswered.
fn excuse_optional_tables(points: &[Point], mut given: &mut [Option<Given>]) {
    for table in points.chunk_by(|a, b| a.table.id == b.table.id) {
        let own = given.split_off_mut(..table.len()).unwrap_or_default();
        if table[0].table.optional && own.iter().all(Option::is_none) {
            let cause = Error::numerical("the file has no row of this optional table").coded(UNSUPPORTED);
            own.fill_with(|| Some(Given { values: Err(cause.clone()), refinement: None }));
        }
    }
}

/// A failed check for each table or study that is asked of the user's solver, but that no table of results can answer.
fn beyond_a_table(prepared: &Prepared, demands: &Demands, points: &[Point]) -> Vec<Outcome> {
    let case = prepared.case;
    let is_answerable =
        |id: &String| points.chunk_by(|a, b| a.table.id == b.table.id).any(|own| own[0].table.id == *id);
    let is_judged = |table: &&Table| {
        !table.optional
            && matches!(table.subject, Subject::Solver(_))
            && !table.checks.iter().all(Check::is_undetermined)
    };
    let tables = case.tables.iter().filter(is_judged).map(|table| (&table.id, table.kind, table.checks[0].evidence));
    let studies = case.studies.iter().map(|study| (&study.id, ReferenceKind::Exact, study.evidence));
    let note = "a table of results cannot answer this: run it with --solver, or leave it out with --table or --partial";
    let left = tables.chain(studies).filter(|(id, ..)| case.needs_solver && demands.includes(id) && !is_answerable(id));
    left.map(|(id, kind, evidence)| Outcome {
        evidence,
        note: note.to_owned(),
        ..Outcome::new(&case.name, case.model.name, id, kind, "")
    })
    .collect()
}

/// The curves that have some of their points but not all, and the number of points that they have.
fn incomplete_curves(points: &[Point], given: &[Option<Given>]) -> (Vec<String>, usize) {
    let is_given: HashMap<&str, bool> =
        points.iter().zip(given).map(|(point, given)| (point.check.id.as_str(), given.is_some())).collect();
    let (mut ids, mut count) = (Vec::new(), 0);
    for table in points.chunk_by(|a, b| a.table.id == b.table.id).map(|points| points[0].table) {
        for curve in table.profile.iter().flat_map(|profile| &profile.curves) {
            let asked: Vec<bool> =
                curve.points.iter().filter_map(|&k| is_given.get(table.checks[k].id.as_str())).copied().collect();
            if asked.contains(&true) && asked.contains(&false) {
                ids.push(curve.id.clone());
                count += asked.iter().filter(|is_given| **is_given).count();
            }
        }
    }
    (ids, count)
}

/// Names the rising `lines`, with neighbours as ranges.
fn warn_of_lines(name: &str, lines: &[u32], cause: &str) {
    const MOST_RANGES: usize = 20;
    let Some(first) = lines.first() else { return };
    let mut ranges = lines.chunk_by(|a, b| a + 1 == *b).map(|range| match range {
        [first, .., last] => format!("{first} to {last}"),
        _ => range[0].to_string(),
    });
    let listed = ranges.by_ref().take(MOST_RANGES).collect::<Vec<_>>().join(", ");
    let more = if ranges.next().is_some() { " and more: see --json" } else { "" };
    notify(&format!("warning: {name}:{first}: {cause}. Such lines are not judged: {listed}{more}"));
}
