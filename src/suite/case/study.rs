//! A convergence study of a case.

use indexmap::IndexMap;

use super::against::Against;
use super::context::Context;
use super::names::check_name;
use super::schema::{GciBound, LimitTolerance, OrderTolerance, StudySpec};
use crate::error::{ErrorExt, require};
use crate::interface::{Values, with_overrides};
use crate::suite::formula::Formula;
use crate::suite::measure::Measure;
use crate::suite::row::Row;
use crate::suite::terms::{Evidence, Relation, ToleranceBasis};
use crate::{Error, Result};

pub(crate) struct Study {
    pub id: String,
    pub title: String,
    pub about: String,
    pub evidence: Evidence,
    pub tolerance_basis: ToleranceBasis,
    pub measure: Measure,
    /// Picks the element of an array.
    pub row: Row,
    pub inputs: Values,
    /// The inputs that are refined.
    pub refined: Vec<String>,
    /// Their values, from coarse to fine.
    pub levels: Vec<Values>,
    /// Each step over the next.
    pub ratio: f64,
    pub closed_form: Option<f64>,
    pub against: Option<Against>,
    pub order: Option<(f64, OrderTolerance)>,
    pub relation: Relation,
    pub gci: Option<GciBound>,
    /// How near to the known limit the three finest values must extrapolate.
    pub extrapolated: Option<LimitTolerance>,
}

impl Study {
    pub(super) fn load(context: &Context, spec: &StudySpec) -> Result<Self> {
        check_name("id", &spec.id)?;
        require!(spec.evidence != Some(Evidence::Measured), "a study compares no measurement");
        require!(spec.order.is_some() || spec.gci.is_some(), "a study needs `order` or `gci`");
        require!(spec.order.is_some() == spec.tolerance.is_some(), "`order` and `tolerance` go together");
        let reasons = [
            spec.tolerance.as_ref().map(|t| (t.absolute, &t.why)),
            spec.gci.as_ref().map(|g| (g.below, &g.why)),
            spec.extrapolated.as_ref().map(|e| (e.relative, &e.why)),
        ];
        for (size, why) in reasons.into_iter().flatten() {
            require!(size >= 0.0 && size.is_finite(), "a tolerance must be finite and not negative, not {size}");
            require!(!why.trim().is_empty(), "a tolerance needs its reason in `why`");
        }

        let inputs = context.inputs(&spec.inputs)?;
        let all_inputs = context.completed(&inputs)?;
        let row = Row::from_toml(&spec.at, String::new())?;
        let measure = |text: &str, unit: Option<&str>| {
            let measure = context.measure(text, unit, &IndexMap::new(), &spec.select)?;
            measure.check_names(&row, &all_inputs).map(|()| measure)
        };
        let own = measure(&spec.compare, spec.unit.as_deref())?;
        let by_run = spec.against.is_some() || spec.against_compare.is_some();
        require!(!by_run || spec.formula.is_none(), "a study has only one of `against` and `formula`");
        let against = match context.exact {
            _ if by_run => {
                let other = measure(spec.against_compare.as_ref().unwrap_or(&spec.compare), own.stated_unit())?;
                Some(Against::own_run(context, spec.against.as_ref(), other)?)
            }
            Some(exact) if spec.formula.is_none() => Some(Against::exact(context, exact, &own)?),
            _ => None,
        };
        let closed_form =
            spec.formula.as_ref().map(|text| Formula::parse(text)?.of_row(&row, &all_inputs)).transpose()?;

        let levels = levels(context, &spec.refine)?;
        let knows_limit = against.is_some() || closed_form.is_some();
        require!(knows_limit || spec.extrapolated.is_none(), "`extrapolated` needs `against` or `formula`");
        let fewest = if spec.gci.is_none() && spec.extrapolated.is_none() && knows_limit { 2 } else { 3 };
        require!(levels.len() >= fewest, "`refine` needs at least {fewest} levels here");
        let refined: Vec<String> = spec.refine.keys().map(|name| context.key(name)).collect();
        let ratio = spec.ratio.map_or_else(|| common_ratio(&levels, &refined[0]), Ok)?;
        require!(ratio > 1.0 && ratio.is_finite(), "`ratio` must be above 1");
        Ok(Self {
            id: spec.id.clone(),
            title: spec.title.clone().unwrap_or_else(|| spec.id.clone()),
            about: spec.about.clone(),
            // With no known limit, the levels are compared only with each other.
            evidence: spec.evidence.unwrap_or(if knows_limit { Evidence::Exact } else { Evidence::Consistency }),
            tolerance_basis: spec.tolerance_basis.unwrap_or(ToleranceBasis::Judgement),
            measure: own,
            order: spec.order.zip(spec.tolerance.clone()),
            relation: spec.relation,
            gci: spec.gci.clone(),
            extrapolated: spec.extrapolated.clone(),
            row,
            inputs,
            refined,
            levels,
            ratio,
            closed_form,
            against,
        })
    }

    /// The inputs of each level, given the case's.
    pub fn level_inputs(&self, base: &Values) -> Vec<Values> {
        self.levels.iter().map(|level| with_overrides(&with_overrides(base, &self.inputs), level)).collect()
    }

    /// The inputs and the measure of the run that gives the limit.
    pub fn limit_run(&self, base: &Values) -> Option<(Values, &Measure)> {
        self.against.as_ref().map(|against| (against.inputs(&with_overrides(base, &self.inputs)), &against.measure))
    }
}

fn levels(context: &Context, refine: &IndexMap<String, Vec<toml::Value>>) -> Result<Vec<Values>> {
    let count = refine.values().map(Vec::len).max().unwrap_or(0);
    require!(refine.values().all(|values| values.len() == count), "the lists of `refine` must be equally long");
    let level =
        |k: usize| refine.iter().map(move |(name, values)| Ok((context.key(name), context.input(name, &values[k])?)));
    (0..count).map(|k| level(k).collect()).collect()
}

/// The input may be a count, which rises, or a step, which falls.
fn common_ratio(levels: &[Values], name: &str) -> Result<f64> {
    let sizes: Vec<f64> = levels.iter().flat_map(|level| level[name].numbers().first().copied()).collect();
    let ratios: Vec<f64> = sizes.windows(2).map(|pair| pair[1] / pair[0]).collect();
    match ratios.first() {
        Some(&first) if ratios.iter().all(|ratio| (ratio / first - 1.0).abs() < 1e-6) => Ok(first.max(1.0 / first)),
        _ => Err(Error::input(format!("`{name}` must change by one factor at each level, or `ratio` be given"))),
    }
}
