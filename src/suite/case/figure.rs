//! The pictures that a case asks for.

use super::context::Context;
use super::names::check_name;
use super::schema::{CurveSpec, FigureSpec, RangeSpec, SeriesSpec};
use super::table::Table;
use crate::error::{ErrorExt, require, unknown};
use crate::interface::{Axis, Values, with_overrides};
use crate::suite::measure::Measure;
use crate::suite::row::Row;
use crate::{Error, Result};

const MOST_POINTS: usize = 10_000;

/// One run, whose fields are stored and drawn.
pub(crate) struct Figure {
    pub id: String,
    pub title: String,
    pub about: String,
    pub inputs: Values,
    pub only: Option<Vec<String>>,
    pub show: Vec<String>,
}

/// An output against an input.
pub(crate) struct Curve {
    pub id: String,
    pub title: String,
    pub about: String,
    /// Its label is the name of the input.
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<CurveSeries>,
    /// Tables whose references are drawn too, each with the factor from its unit to the curve's.
    pub over: Vec<(String, f64)>,
}

pub(crate) struct CurveSeries {
    pub label: String,
    pub measure: Measure,
    /// Each x, with the inputs there.
    pub points: Vec<(f64, Values)>,
}

impl Figure {
    pub(super) fn load(context: &Context, spec: &FigureSpec) -> Result<Self> {
        check_name("id", &spec.id)?;
        if let Some(stray) = spec.show.iter().find(|name| context.model.output(name).is_none()) {
            return Err(unknown("output", stray, (context.model.outputs)().iter().map(|entry| entry.name)));
        }
        Ok(Self {
            id: spec.id.clone(),
            title: spec.title.clone(),
            about: spec.about.clone(),
            inputs: context.inputs(&spec.inputs)?,
            only: spec.only.clone(),
            show: spec.show.clone(),
        })
    }
}

impl Curve {
    pub(super) fn load(context: &Context, spec: &CurveSpec, tables: &[Table]) -> Result<Self> {
        check_name("id", &spec.id)?;
        let xs = match (spec.range, &spec.values) {
            (Some(range), None) => spread(range, spec.log_x)?,
            (None, Some(values)) => values.clone(),
            _ => return Err(Error::input("a curve has exactly one of `range` and `values`")),
        };
        let shared = context.inputs(&spec.inputs)?;
        let load_series = |series: &SeriesSpec| {
            let inputs = with_overrides(&shared, &context.inputs(&series.inputs)?);
            let measure =
                context.measure(series.y.as_ref().unwrap_or(&spec.y), spec.unit.as_deref(), &spec.runs, &[])?;
            measure.check_names(&Row::default(), &context.completed(&inputs)?)?;
            let point = |&x: &f64| {
                let moved = Values::from([(context.key(&spec.x), context.input(&spec.x, &x.into())?)]);
                Ok((x, with_overrides(&inputs, &moved)))
            };
            let points = xs.iter().map(point).collect::<Result<_>>()?;
            Ok(CurveSeries { label: series.label.clone(), measure, points })
        };
        let only = [SeriesSpec { label: "computed".to_owned(), ..SeriesSpec::default() }];
        let series = if spec.series.is_empty() { &only[..] } else { &spec.series };
        let series: Vec<CurveSeries> = series.iter().map(load_series).collect::<Result<_>>()?;

        let unit = &series[0].measure.unit;
        let over = |id: &String| match tables.iter().find(|table| table.id == *id) {
            Some(table) => Ok((id.clone(), crate::units::factor(&table.unit, unit).map_err(|error| error.at(id))?)),
            None => Err(unknown("table", id, tables.iter().map(|table| table.id.as_str()))),
        };
        let x_unit = context.model.input(&spec.x).map_or("", |entry| entry.unit);
        Ok(Self {
            id: spec.id.clone(),
            title: spec.title.clone(),
            about: spec.about.clone(),
            x: Axis { logarithmic: spec.log_x, ..Axis::linear(&context.key(&spec.x), x_unit) },
            y: Axis { logarithmic: spec.log_y, ..Axis::linear(spec.label.as_ref().unwrap_or(&spec.y), unit) },
            over: spec.over.iter().map(over).collect::<Result<_>>()?,
            series,
        })
    }
}

fn spread(RangeSpec { from, to, points }: RangeSpec, logarithmic: bool) -> Result<Vec<f64>> {
    require!((2..=MOST_POINTS).contains(&points), "`points` is from 2 to {MOST_POINTS}");
    require!(!logarithmic || (from > 0.0 && to > 0.0), "a logarithmic range must be positive");
    let last = points - 1;
    let at = |k: usize| match (k == last, logarithmic) {
        (true, _) => to,
        (false, true) => from * (to / from).powf(k as f64 / last as f64),
        (false, false) => from + (to - from) * k as f64 / last as f64,
    };
    Ok((0..points).map(at).collect())
}
