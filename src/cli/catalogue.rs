//! `list` and `describe`.

use std::collections::BTreeSet;

use serde_json::json;

use super::output::Answer;
use super::workspace::{Places, Workspace};
use crate::Result;
use crate::interface::{Entry, Kind, Model, Role, Value, Values};
use crate::io::inputs::to_json;
use crate::report::tables::Grid;
use crate::suite::baseline::authorship::fingerprint_of;
use crate::suite::case::{Case, Dimension, Physics, Problem, SolverKind};
use crate::suite::library::Group;

const EXACT_HEADING: &str = "Exact solutions, which `exact` evaluates at your own inputs and points";

/// A benchmark is listed if it has one of the values of each filter that is given.
#[derive(clap::Args)]
pub(super) struct ListOptions {
    /// List only the benchmarks of this physics; may be repeated
    #[arg(long, value_delimiter = ',')]
    physics: Vec<Physics>,
    /// List only the benchmarks of this dimension; may be repeated
    #[arg(long, value_delimiter = ',')]
    dimension: Vec<Dimension>,
    /// List only the benchmarks that suit this kind of solver; may be repeated
    #[arg(long, value_delimiter = ',', value_name = "KIND")]
    suits: Vec<SolverKind>,
    #[command(flatten)]
    pub places: Places,
}

impl ListOptions {
    fn is_filtered(&self) -> bool {
        !(self.physics.is_empty() && self.dimension.is_empty() && self.suits.is_empty())
    }

    fn admits(&self, problem: &Problem) -> bool {
        fn shares<T: PartialEq>(wanted: &[T], own: &[T]) -> bool {
            wanted.is_empty() || wanted.iter().any(|word| own.contains(word))
        }
        shares(&self.physics, &problem.physics)
            && shares(&self.dimension, problem.dimension.as_slice())
            && shares(&self.suits, &problem.suits)
    }
}

fn benchmark_row(case: &Case) -> [String; 5] {
    fn words<T: ToString>(words: Option<&[T]>) -> String {
        words.unwrap_or_default().iter().map(T::to_string).collect::<Vec<_>>().join(", ")
    }
    let problem = case.problem.as_ref();
    let state = if case.is_only_for_solvers() { " (needs a solver)" } else { "" };
    [
        case.name.clone(),
        words(problem.map(|own| &*own.physics)),
        words(problem.map(|own| own.dimension.as_slice())),
        words(problem.map(|own| &*own.suits)),
        format!("{}{state}", case.title),
    ]
}

pub(super) fn list(workspace: &Workspace, options: &ListOptions) -> Result<Answer> {
    let (mut cases, models) = (workspace.cases(&[])?, Model::all());
    cases.retain(|case| !options.is_filtered() || case.problem.as_ref().is_some_and(|own| options.admits(own)));
    let model_of = |case: &Case| (!case.needs_solver).then_some(case.model.name);
    let case_row =
        |case: &Case| [&case.name, model_of(case).unwrap_or("needs a solver"), &case.title].map(str::to_owned);
    let of_group = Group::ALL.map(|group| {
        let members = cases.iter().filter(|case| case.group == group);
        let grid = match group {
            Group::Benchmark => {
                Grid::new(["case", "physics", "dimension", "suits", "title"]).with(members.map(benchmark_row))
            }
            _ => Grid::new(["case", "model", "title"]).with(members.map(case_row)),
        };
        (heading(group), grid)
    });
    let of_models = |role: Role| {
        let chosen = models.iter().filter(|model| model.role == role);
        Grid::new(["model", "computes"]).with(chosen.map(|model| [model.name, model.summary].map(str::to_owned)))
    };
    let others = [
        ("Models, which `solve` runs on your own inputs", of_models(Role::Device)),
        (EXACT_HEADING, exact_grid()),
        ("Models that only test the engine", of_models(Role::EngineTest)),
    ];
    let sections = of_group.into_iter().chain(others.into_iter().filter(|_| !options.is_filtered()));
    let sections = sections.filter(|(_, grid)| !grid.is_empty());
    let mut sections: Vec<String> =
        sections.map(|(heading, grid)| format!("{heading}:\n{}", grid.terminal())).collect();
    sections.push(match (options.is_filtered(), sections.is_empty()) {
        (false, _) => "To find the benchmarks for your solver, add --physics, --dimension or --suits.".to_owned(),
        (true, false) => "`fieldproof export CASE --out DIR` writes all that is needed to build one.".to_owned(),
        (true, true) => "No benchmark meets all the filters.".to_owned(),
    });

    let case_json = |case: &Case| {
        Ok(json!({
            "name": case.name,
            "model": model_of(case),
            "title": case.title,
            "source": case.source,
            "group": case.group,
            "exact": case.exact.map(|exact| exact.name),
            "tests": case.problem.as_ref().and_then(|problem| problem.tests.as_ref()),
            "dimension": case.problem.as_ref().and_then(|problem| problem.dimension),
            "physics": case.problem.as_ref().map_or(&[][..], |problem| &problem.physics),
            "suits": case.problem.as_ref().map_or(&[][..], |problem| &problem.suits),
            "awkward_tables": case.tables.iter().filter(|own| own.awkward).map(|own| &own.id).collect::<Vec<_>>(),
            "references": case.tables.iter().map(|table| table.kind.to_string()).collect::<BTreeSet<_>>(),
            "needs_solver": case.needs_solver,
            "fingerprint": fingerprint_of(&case.folder)?,
        }))
    };
    let model_json = |model: &&Model| json!({ "name": model.name, "summary": model.summary, "tests_engine": model.role == Role::EngineTest });
    Ok(Answer {
        text: sections.join("\n\n"),
        json: json!({
            "format": 1,
            "cases": cases.iter().map(case_json).collect::<Result<Vec<_>>>()?,
            "models": models.iter().map(model_json).collect::<Vec<_>>(),
            "exact": exact_json(),
        }),
        held: true,
    })
}

pub(super) fn list_exact() -> Answer {
    let text = format!(
        "{EXACT_HEADING}:\n{}\n\n`fieldproof describe NAME` lists a solution's inputs.",
        exact_grid().terminal()
    );
    Answer { text, json: json!({ "format": 1, "exact": exact_json() }), held: true }
}

fn exact_grid() -> Grid {
    let rows = Model::exact_solutions().into_iter().map(|exact| [exact.name, exact.summary].map(str::to_owned));
    Grid::new(["solution", "gives"]).with(rows)
}

fn exact_json() -> serde_json::Value {
    Model::exact_solutions().iter().map(|exact| json!({ "name": exact.name, "summary": exact.summary })).collect()
}

fn heading(group: Group) -> &'static str {
    match group {
        Group::Benchmark => "Benchmarks, which are completely specified and open to any solver",
        Group::Paper => "Papers, each checked against its own figures and claims",
        Group::Method => "Methods, which test fieldproof's own solvers",
    }
}

pub(super) fn describe(name: &str) -> Result<Answer> {
    let model = Model::or_exact_named(name)?;
    let (inputs, outputs, defaults) = ((model.inputs)(), (model.outputs)(), (model.complete)(&Values::new())?);

    let mut lines = vec![format!("{}: {}", model.name, model.summary), "\nInputs".to_owned()];
    for entry in &inputs {
        let default = match &defaults[entry.name] {
            Value::Absent => " (not set)".to_owned(),
            value => format!(" = {value}"),
        };
        let limits = Some(entry.limits.to_string()).filter(|limits| !limits.is_empty());
        let kind = Some(entry.kind.to_string())
            .filter(|_| !matches!(entry.kind, Kind::Number | Kind::Count | Kind::Choice(_)));
        let terms: Vec<String> = [kind, limits].into_iter().flatten().collect();
        let terms = if terms.is_empty() { String::new() } else { format!("; {}", terms.join(", ")) };
        lines.push(format!("  {}{default}{}{terms}\n      {}", entry.name, bracketed_unit(entry), entry.meaning));
        lines.extend((!entry.scope.is_empty()).then(|| format!("      It applies only {}.", entry.scope)));
        lines.extend((!entry.alias.is_empty()).then(|| format!("      It may also be written `{}`.", entry.alias)));
        lines.extend(choices(entry).iter().map(|(word, meaning)| format!("        {word}:{meaning}")));
    }
    lines.push("\nOutputs".to_owned());
    lines.extend(
        outputs.iter().map(|entry| format!("  {}{}\n      {}", entry.name, bracketed_unit(entry), entry.meaning)),
    );

    let input_json = |entry: &Entry| {
        json!({
            "name": entry.name,
            "unit": entry.unit,
            "meaning": entry.meaning,
            "kind": entry.kind.to_string(),
            "default": to_json(&defaults[entry.name]),
            "limits": entry.limits.to_string(),
            "scope": Some(entry.scope).filter(|scope| !scope.is_empty()),
            "also": Some(entry.alias).filter(|alias| !alias.is_empty()),
            "choices": choices(entry).iter().map(|(word, _)| *word).collect::<Vec<_>>(),
        })
    };
    let output_json = |entry: &Entry| json!({ "name": entry.name, "unit": entry.unit, "meaning": entry.meaning });
    Ok(Answer {
        text: lines.join("\n"),
        json: json!({
            "format": 1,
            "model": model.name,
            "summary": model.summary,
            "inputs": inputs.iter().map(input_json).collect::<Vec<_>>(),
            "outputs": outputs.iter().map(output_json).collect::<Vec<_>>(),
        }),
        held: true,
    })
}

fn bracketed_unit(entry: &Entry) -> String {
    if entry.unit.is_empty() { String::new() } else { format!(" [{}]", entry.unit) }
}

fn choices(entry: &Entry) -> &'static [(&'static str, &'static str)] {
    if let Kind::Choice(words) = entry.kind { words } else { &[] }
}
