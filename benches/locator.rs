//! How often `pd-locate` is wrong without saying so, on synthetic traces.
//!
//! `cargo bench --bench locator -- [FIRST_SEED [PROGRAM]]`. With the path of another `fieldproof`, it also counts the
//! single pulses that this one locates.

#[path = "locator/trial.rs"]
mod trial;

use std::process::Command;

use trial::traces::{Kind, Trace};

const TRACES: [(Kind, u64); 5] =
    [(Kind::Single, 200), (Kind::Double, 600), (Kind::OtherShape, 600), (Kind::OtherEnd, 400), (Kind::StatedEnd, 400)];
const FIRST_SEED: u64 = 3_000_000;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let mut first = arguments.first().map_or(FIRST_SEED, |seed| seed.parse().expect("a whole number as the seed"));
    println!(
        "| Traces | Count | Right | Right, warned | Refused | Wrong, warned | Wrong, unwarned |\n|---|---|---|---|---|---|---|"
    );
    let mut remarks = Vec::new();
    for (kind, count) in TRACES {
        let seeds = first..first + count;
        let trial::Tally { refused, right: [right, warned], wrong_with_warning, silently_wrong } =
            trial::run(kind, seeds.clone());
        println!(
            "| {kind:?} | {count} | {right} | {warned} | {refused} | {wrong_with_warning} | {} |",
            silently_wrong.len()
        );
        for (seed, [source, given]) in silently_wrong {
            remarks.push(format!("{kind:?}, seed {seed}: a source at {source:.3} of the length is put at {given:.3}."));
        }
        if let Some(program) = arguments.get(1).filter(|_| kind == Kind::Single) {
            let located = seeds.filter(|seed| is_located_by(program, &Trace::draw(kind, *seed))).count();
            remarks.push(format!("{program} locates {located} of the {count} single pulses."));
        }
        first += count;
    }
    println!("\n{}", remarks.join("\n"));
}

fn is_located_by(program: &str, trace: &Trace) -> bool {
    let file = std::env::temp_dir().join(format!("fieldproof-locator-{}.csv", std::process::id()));
    let rows: Vec<String> = trace.samples.iter().map(|sample| format!("{sample:e}")).collect();
    std::fs::write(&file, rows.join("\n")).expect("a temporary file");
    let input = trial::input(trace);
    let numbers = [
        ("sample_rate_hz", input.sample_rate_hz),
        ("length_m", input.length_m),
        ("velocity_m_per_s", input.velocity_m_per_s),
    ];
    let mut command = Command::new(program);
    command.args(["solve", "pd-locate", &format!("trace={}", file.display())]);
    command.args(numbers.into_iter().filter_map(|(name, value)| Some(format!("{name}={}", value?))));
    let printed = command.output().expect("the other program").stdout;
    std::fs::remove_file(file).expect("the temporary file");
    let position = String::from_utf8_lossy(&printed)
        .lines()
        .find_map(|line| line.strip_prefix("position_m = ")?.strip_suffix(" m")?.parse::<f64>().ok());
    position.is_some_and(|position| (position - trace.fraction).abs() <= trial::MOST_ERROR)
}
