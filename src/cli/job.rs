//! The options that `verify`, `check` and `accept` share.

use std::time::Duration;

use super::workspace::Selection;
use crate::Result;
use crate::error::require;
use crate::suite::baseline::gate::Gate;
use crate::suite::baseline::{BUILT_IN, Candidate, Scope, UNNAMED};
use crate::suite::order::Expected;
use crate::suite::outside::command::SolverCommand;
use crate::suite::outside::conventions::Conventions;

pub(super) const NO_LEVELS: &str =
    "--order needs results on several meshes: give --refine 1,0.5,0.25, or a table with a column of mesh sizes";

/// Which cases to run, and with what.
#[derive(clap::Args)]
pub(super) struct Job {
    #[command(flatten)]
    pub selection: Selection,
    /// Judge this program instead of our solvers. It gets the inputs as JSON, and prints its outputs as JSON. With no
    /// case named, it is given the baseline's cases, or without a baseline the first 14 benchmarks and your own
    #[arg(long, value_name = "COMMAND")]
    pub solver: Option<String>,
    /// The time limit of each call of that program
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse_time_limit, requires = "solver")]
    timeout: Duration,
    /// Start that program once. It gets a line of JSON for each question, and prints a line of JSON for each answer
    #[arg(long, requires = "solver")]
    keep_alive: bool,
    /// Call that program at each of these levels, such as 1,0.5,0.25, and judge the finest. It gets the level as
    /// `mesh_scale`, and multiplies the size of every element by it
    #[arg(long, value_name = "SCALES", value_delimiter = ',', value_parser = parse_scale, requires = "solver")]
    refine: Vec<f64>,
    #[command(flatten)]
    pub terms: SolverOptions,
}

/// What is asked of a solver, and how strictly.
#[derive(clap::Args)]
pub(super) struct SolverOptions {
    /// Ask your solver only for this table; may be repeated [default: the tables in the baseline, or all]
    #[arg(long = "table", value_name = "[CASE/]ID")]
    pub tables: Vec<String>,
    /// Leave out the tables of awkward points, which a mesh of modest size cannot reach
    #[arg(long)]
    pub core: bool,
    /// The relative accuracy that your solver aims at, such as 1% or 1e-3. The word `case` stands for the case's own
    /// tolerances [default: what the baseline holds, or `case`]
    #[arg(long, value_parser = parse_aim)]
    pub tolerance: Option<Aim>,
    /// Check that the errors fall at least at this order as the mesh is refined. TABLE=ORDER is for one table or field;
    /// may be repeated
    #[arg(long = "order", value_name = "[TABLE=]ORDER")]
    pub orders: Vec<Expected>,
    /// Your solver's name, for its baseline and for `compare`
    #[arg(long, value_name = "NAME", value_parser = parse_name)]
    pub solver_name: Option<String>,
    #[command(flatten)]
    pub leniency: Leniency,
    #[command(flatten)]
    pub conventions: Conventions,
}

/// `None` where the case's own tolerances are asked for.
#[derive(Clone, Copy)]
pub(super) struct Aim(pub Option<f64>);

/// How far a run may depart from its baseline.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct Leniency {
    /// An error may grow by this part of its tolerance, such as 10%, before it counts as a regression
    #[arg(id = "slack", long = "slack", value_name = "PART", default_value = "0", value_parser = parse_slack)]
    slack: f64,
    /// What may not get worse. `accept` stores this [default: what the baseline holds, or check]
    #[arg(long, value_name = "WHAT")]
    gate: Option<Scope>,
}

impl Leniency {
    pub fn of(self, gate: Gate) -> Gate {
        Gate { slack: self.slack, scope: self.gate, ..gate }
    }
}

impl Job {
    pub fn command(&self) -> Result<Option<SolverCommand>> {
        let Some(line) = &self.solver else { return Ok(None) };
        let mut scales = self.refine.clone();
        scales.sort_by(|a, b| b.total_cmp(a));
        require!(
            scales.windows(2).all(|pair| pair[0] > pair[1]),
            "--refine needs different levels, such as 1,0.5,0.25"
        );
        require!(scales.len() > 1 || self.terms.orders.is_empty(), "{NO_LEVELS}");
        let mut command = SolverCommand::new(line, self.timeout, self.keep_alive)?;
        command.mesh_scales = scales;
        Ok(Some(command))
    }
}

impl SolverOptions {
    /// The user's solver.
    pub fn other_solver(&self) -> Result<Candidate> {
        let name = self.solver_name.as_deref().unwrap_or(UNNAMED);
        require!(name != BUILT_IN, "--solver-name {BUILT_IN} stands for fieldproof's own models: choose another name");
        Ok(Candidate { name: name.to_owned() })
    }

    /// Our own models. The options for another solver are refused, since they show that one was meant.
    pub fn own_solver(&self) -> Result<Candidate> {
        let is_named = self.solver_name.as_ref().is_some_and(|name| name != BUILT_IN);
        let given = [
            ("--table", !self.tables.is_empty()),
            ("--core", self.core),
            ("--order", !self.orders.is_empty()),
            ("--tolerance", self.tolerance.is_some()),
            ("--solver-name", is_named),
            ("--time-factor", self.conventions.time_factor.is_some()),
            ("--depth", self.conventions.depth.is_some()),
        ];
        for (option, is_given) in given {
            require!(!is_given, "{option} is for a solver of your own: give its command with --solver");
        }
        Ok(Candidate::built_in())
    }
}

fn parse_time_limit(text: &str) -> std::result::Result<Duration, String> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|seconds: &f64| *seconds > 0.0 && *seconds <= 1e7);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "expected a number of seconds above 0 and at most 1e7".to_owned())
}

fn parse_scale(text: &str) -> std::result::Result<f64, String> {
    let scale = text.trim().parse().ok().filter(|scale: &f64| (1e-6..=1e6).contains(scale));
    scale.ok_or_else(|| "expected a factor on the size of the elements, from 1e-6 to 1e6".to_owned())
}

fn parse_name(text: &str) -> std::result::Result<String, String> {
    let name = crate::report::text::plain(text);
    if name.is_empty() { Err("expected a name".to_owned()) } else { Ok(name) }
}

fn parse_aim(text: &str) -> std::result::Result<Aim, String> {
    let aim = fraction(text).filter(|aim| *aim > 0.0 && *aim < 1.0).map(|aim| Aim(Some(aim)));
    let aim = aim.or((text == "case").then_some(Aim(None)));
    aim.ok_or_else(|| "expected a part of the reference above 0 and below 1, such as 0.01 or 1%".to_owned())
}

fn parse_slack(text: &str) -> std::result::Result<f64, String> {
    let slack = fraction(text).filter(|slack| (0.0..=1.0).contains(slack));
    slack.ok_or_else(|| "expected a part of the tolerance from 0 to 1, such as 0.1 or 10%".to_owned())
}

/// A number, or a percentage.
fn fraction(text: &str) -> Option<f64> {
    let (digits, whole) = text.strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
    digits.trim().parse().ok().map(|number: f64| number / whole)
}
