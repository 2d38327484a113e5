//! The order at which a solver's errors fall, and the check that it is as high as it should be.

use std::str::FromStr;

use super::baseline::table_of;
use super::judge::{Comparison, Outcome, Verdict};
use super::refinement::Level;
use super::terms::{Noise, ReferenceKind, Relation, ToleranceBasis};
use crate::error::ErrorExt;
use crate::numerics::extrapolation::order_of_errors;
use crate::{Error, Result};

/// The end of the id of a table's order.
pub(crate) const ENDING: &str = "/order";
/// Meshes that are not nested scatter the order, so it may fall short by this much.
const MARGIN: f64 = 0.3;
/// The orders of single steps are steady if each lies within this of the fitted one, or within a quarter of it.
const STEADY: f64 = 0.5;
/// An order is a quotient of small differences, and so is far noisier than the values.
pub(crate) const NOISE: f64 = 0.01;

/// A value of `--order`: for every table and field, or for the one that it names.
#[derive(Clone, Debug)]
pub(crate) struct Expected {
    pub table: Option<String>,
    order: f64,
}

impl FromStr for Expected {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let (table, order) = text.split_once('=').map_or((None, text), |(id, order)| (Some(id.to_owned()), order));
        let order = order.trim().parse().ok().filter(|order: &f64| *order > MARGIN && *order <= 30.0);
        Ok(Self {
            table,
            order: order.ok_or("expected an order above 0.3 and at most 30, such as 2 or potential_v=3")?,
        })
    }
}

/// How errors fall with the size of the elements.
#[derive(Debug, PartialEq)]
pub(crate) enum Slope {
    /// The least-squares slope of the errors' logarithms.
    Steady(f64),
    /// The orders of the single steps, which disagree.
    Unsteady(Vec<f64>),
    /// Fewer than two errors lie above the noise.
    Noise,
}

impl Slope {
    /// Errors up to the first of the `floors` are left out. So are those up to the second that break a steady fall.
    pub fn of(levels: &[Level], [floor, negligible]: [f64; 2]) -> Self {
        let mut points: Vec<[f64; 2]> = levels.iter().filter_map(|level| Some([level.size, level.error?])).collect();
        points.truncate(points.iter().rposition(|point| point[1] > floor).map_or(0, |last| last + 1));
        while let [_, .., [_, finest]] = points[..] {
            let step = |pair: &[[f64; 2]]| {
                order_of_errors(pair[0][1].max(floor), pair[1][1].max(floor), pair[0][0] / pair[1][0])
            };
            let (steps, fitted): (Vec<f64>, f64) = (points.windows(2).map(step).collect(), fitted(&points));
            let is_steady = steps.iter().all(|step| (step - fitted).abs() <= STEADY.max(0.25 * fitted));
            match (is_steady, finest <= negligible) {
                (true, is_negligible) if !is_negligible || fitted > STEADY => return Self::Steady(fitted),
                (_, true) => drop(points.pop()),
                (_, false) => return Self::Unsteady(steps),
            }
        }
        Self::Noise
    }

    pub fn order(&self) -> Option<f64> {
        if let Self::Steady(order) = self { Some(*order) } else { None }
    }

    /// The order, or why there is none.
    pub fn describe(&self) -> String {
        match self {
            Self::Steady(order) => format!("{order:.2}"),
            Self::Noise => "none: at the noise floor".to_owned(),
            Self::Unsteady(steps) => {
                let steps: Vec<String> = steps.iter().map(|step| format!("{step:.1}")).collect();
                format!("none: the steps give {}", steps.join(", "))
            }
        }
    }
}

fn fitted(points: &[[f64; 2]]) -> f64 {
    let logs: Vec<[f64; 2]> = points.iter().map(|point| point.map(f64::ln)).collect();
    let [x, y] = [0, 1].map(|k| logs.iter().map(|point| point[k]).sum::<f64>() / logs.len() as f64);
    let moment = |k: usize, mean: f64| logs.iter().map(|point| (point[0] - x) * (point[k] - mean)).sum::<f64>();
    moment(1, y) / moment(0, x)
}

/// The refined checks of one table or field.
pub(crate) struct Study<'o> {
    pub table: &'o str,
    pub checks: Vec<&'o Outcome>,
    /// The root mean square of the checks' errors, on the meshes that all of them have. Empty if no answer is known.
    pub levels: Vec<Level>,
}

impl<'o> Study<'o> {
    /// `checks` are in the order of their cases and tables.
    pub fn all(checks: &'o [Outcome]) -> Vec<Self> {
        let refined: Vec<&Outcome> = checks.iter().filter(|check| check.refinement.is_some()).collect();
        let mut tables: indexmap::IndexMap<_, Vec<&Outcome>> = indexmap::IndexMap::new();
        refined.into_iter().for_each(|own| tables.entry((&own.case, table_of(&own.id))).or_default().push(own));
        let study = |((_, table), checks): (_, Vec<&'o Outcome>)| {
            let of_checks: Vec<&[Level]> = checks.iter().flat_map(|own| &own.refinement).map(|r| &*r.levels).collect();
            let mean = |first: &Level| {
                let error = |own: &&[Level]| Some(own.iter().find(|level| level.size == first.size)?.error?.powi(2));
                let square = of_checks.iter().map(error).sum::<Option<f64>>()? / of_checks.len() as f64;
                Some(Level { value: None, error: Some(square.sqrt()), ..*first })
            };
            Self { table, levels: of_checks[0].iter().filter_map(mean).collect(), checks }
        };
        tables.into_iter().map(study).collect()
    }

    pub fn case(&self) -> &'o str {
        &self.checks[0].case
    }

    /// `None` where no answer is known.
    pub fn slope(&self) -> Option<Slope> {
        let least = |k: usize| self.checks.iter().map(|check| check.floors()[k]).fold(f64::INFINITY, f64::min);
        (self.levels.len() > 1).then(|| Slope::of(&self.levels, [least(0), least(1)]))
    }

    /// Without a known answer, the middle one of the orders that the rows' three finest results give.
    fn middle_order(&self) -> Result<f64> {
        let mut orders: Vec<f64> =
            self.checks.iter().filter_map(|own| own.refinement.as_ref()?.observed_order).collect();
        orders.sort_by(f64::total_cmp);
        let middle = orders.get(orders.len().saturating_sub(1) / 2).filter(|_| 2 * orders.len() >= self.checks.len());
        middle.copied().ok_or_else(|| Error::numerical("no three results approach a limit from one side"))
    }

    fn check(&self, expected: f64) -> Outcome {
        let slope = self.slope();
        let computed = match &slope {
            None => Some(self.middle_order()),
            Some(Slope::Steady(order)) => Some(Ok(*order)),
            Some(_) => None,
        };
        let comparison = Comparison {
            reference: Some(Ok(expected)),
            computed,
            tolerance: Some(MARGIN),
            relation: Relation::AtLeast,
            remark: None,
            noise: Noise::default(),
            is_own: false,
        };
        let (first, id) = (self.checks[0], format!("{}{ENDING}", self.table));
        let mut check = Outcome::new(&first.case, &first.model, &id, ReferenceKind::Exact, "").judged(&comparison);
        (check.is_order, check.noise_floor, check.tolerance_basis) = (true, NOISE, Some(ToleranceBasis::Judgement));
        let (verdict, note) = match &slope {
            Some(Slope::Noise) => (Verdict::Undetermined, "the errors are at the noise floor, so they show no order"),
            Some(Slope::Unsteady(steps)) if steps.iter().all(|step| *step >= expected - MARGIN) => {
                (Verdict::Pass, "the errors fall at no steady order, but fast enough in every step")
            }
            Some(Slope::Unsteady(_)) => (
                Verdict::Fail,
                "the errors stall, or are not yet asymptotic, in which case finer levels will show an order",
            ),
            _ => return check,
        };
        let steps = slope.filter(|own| *own != Slope::Noise).map(|own| own.describe().replace("none: ", "; "));
        Outcome { verdict, note: format!("{note}{}", steps.unwrap_or_default()), ..check }
    }
}

/// A check of the order of each table and field of one case, where one is `expected`.
pub(crate) fn checks(outcomes: &[Outcome], expected: &[Expected]) -> Vec<Outcome> {
    let check = |study: &Study| {
        let named = expected.iter().rfind(|own| own.table.as_deref() == Some(study.table));
        Some(study.check(named.or(expected.iter().rfind(|own| own.table.is_none()))?.order))
    };
    Study::all(outcomes).iter().filter_map(check).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn slope(errors: &[f64]) -> Slope {
        let level = |(k, error)| Level { size: 0.5_f64.powi(k), unknowns: None, value: None, error: Some(error) };
        Slope::of(&(0..).zip(errors.iter().copied()).map(level).collect::<Vec<_>>(), [1e-10, 1e-7])
    }

    #[test]
    fn noise_and_errors_that_are_not_yet_asymptotic_give_no_order() {
        assert_eq!(slope(&[1e-2, 1.2e-3, 1.6e-4]).describe(), "2.98");
        assert_eq!(slope(&[1e-4, 1.25e-5, 1.5625e-6, 1e-15]).describe(), "3.00");
        assert_eq!(slope(&[6.4e-6, 4e-7, 2.5e-8, 3e-8]).describe(), "4.00");
        assert_eq!(slope(&[1e-3, 1e-3, 1e-3]).order(), Some(0.0));
        assert_eq!(slope(&[3e-13, 1e-14, 2e-12]), Slope::Noise);
        assert_eq!(slope(&[2e-8, 2e-8, 2e-8]), Slope::Noise);
        assert_eq!(slope(&[1e-2, 2e-2, 5e-3]).describe(), "none: the steps give -1.0, 2.0");
        assert_eq!(slope(&[1e-2, 0.0, 5e-3]).order(), None);
    }
}
