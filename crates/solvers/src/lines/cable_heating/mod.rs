//! The heating-cycle test of a single-core cable: its current and temperatures, and an audit of its log.
//!
//! The rules are those of Dimitrijevic and others, "Experimental investigation on MV cables in heating cycle". That
//! paper has no equations; the radial thermal model is an addition.

mod audit;
mod cable;
mod columns;
mod holes;
mod interface;
mod ladder;
mod laplace;
mod log;

use crate::Result;
use crate::error::require;
use crate::interface::{Axis, Chart, Record, Stroke, model};
use cable::{Cable, History};
use interface::HOTTEST_C;
pub use interface::{Input, Method, Output};

model!("cable-heating", "Current and temperatures of a cable's heating cycle, and an audit of a test's log", compute);

/// The usual short-circuit limit of cross-linked polyethylene, from memory.
const INSULATION_LIMIT_C: f64 = 250.0;
/// A ladder is too coarse if halving its shells and steps moves a temperature by this part of the rise.
const LADDER_ACCURACY: f64 = 1e-3;
/// With fewer shells, a still coarser ladder may be just as wrong, so the comparison is with a finer one.
const FEW_SHELLS: usize = 10;
const CHART_POINTS: usize = 60;

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.conductor_c > input.ambient_c, "conductor_c must be above ambient_c");
    let cable = Cable::new(input)?;
    let rise = input.conductor_c - input.ambient_c;
    let surface_rise = cable.steady_surface_rise(rise)?;
    let loss = cable.surface.loss(surface_rise);
    let current = (loss / cable.resistance(rise)).sqrt();

    let heating_current = input.heating_current_a.unwrap_or(current);
    let by_ladder = |shells: usize, steps: usize| {
        let ladder = ladder::Ladder::new(&cable, shells, steps);
        (ladder.heating(heating_current, input.heating_s), ladder.cooling(rise, loss, input.cooling_s))
    };
    let (heating, cooling) = match input.method {
        Method::Ladder => by_ladder(input.shells, input.steps),
        Method::Laplace => {
            let exact = laplace::Exact::new(&cable, if record.wants_pictures { CHART_POINTS } else { 1 })?;
            (exact.heating(heating_current, input.heating_s)?, exact.cooling(loss, input.cooling_s)?)
        }
    };
    let last = |history: &History| input.ambient_c + history.last().map_or(0.0, |point| point[1]);
    require!(
        code: "conductor-melts",
        heating.iter().all(|[_, rise]| input.ambient_c + rise <= HOTTEST_C + 1.0),
        "the conductor passes {HOTTEST_C} °C: lower heating_current_a or heating_s"
    );
    if input.method == Method::Ladder {
        let other =
            by_ladder(if input.shells >= FEW_SHELLS { input.shells / 2 } else { 4 * FEW_SHELLS }, input.steps / 2);
        let change = (last(&other.0) - last(&heating)).abs().max((last(&other.1) - last(&cooling)).abs());
        if change > LADDER_ACCURACY * rise.max(last(&heating) - input.ambient_c) {
            record.warn(
                "too-coarse",
                format!("the ladder is too coarse: its temperatures may be {change:.2} K off. Raise shells and steps"),
            );
        }
    }
    if last(&heating).max(input.conductor_c) > INSULATION_LIMIT_C {
        record.warn(
            "insulation-too-hot",
            format!("above {INSULATION_LIMIT_C} °C a polymer insulation does not keep its properties"),
        );
    }
    if record.wants_pictures {
        let points = |history: &History| history.iter().map(|[t, rise]| [t / 3600.0, input.ambient_c + rise]).collect();
        let (heating, cooling): (History, History) = (points(&heating), points(&cooling));
        let (x, y) = (Axis::linear("Time", "h"), Axis::linear("Conductor temperature", "°C"));
        let chart = Chart::new("temperature", "Heating from the ambient, and cooling from the steady state", x, y)
            .with(&format!("heating at {heating_current:.1} A"), Stroke::Line, heating)
            .with("cooling", Stroke::Line, cooling);
        record.charts.push(chart);
    }

    let audited = match &input.log {
        Some(table) => audit::judge(&log::cycles(table, input, record)?, input, record),
        None => Output::default(),
    };
    Ok(Output {
        current_a: current,
        loss_w_per_m: loss,
        surface_c: input.ambient_c + surface_rise,
        heated_c: last(&heating),
        cooled_c: last(&cooling),
        ..audited
    })
}
