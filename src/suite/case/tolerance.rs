//! How far a result may lie from its reference.

use super::schema::ToleranceSpec;
use crate::error::{ErrorExt, require};
use crate::interface::{Value, Values};
use crate::io::digits::last_place;
use crate::suite::formula::Formula;
use crate::suite::row::Row;
use crate::suite::terms::ToleranceBasis;
use crate::{Error, Result};

/// The largest of several parts.
pub(crate) struct Tolerance {
    absolute: Option<Formula>,
    relative: f64,
    of_peak: f64,
    last_digits: f64,
    pub basis: ToleranceBasis,
    pub why: String,
}

impl Tolerance {
    /// `basis` is the table's. If neither states one, only the printed digits count as the source's tolerance.
    pub(super) fn load(spec: &ToleranceSpec, basis: Option<ToleranceBasis>) -> Result<Self> {
        require!(!spec.why.trim().is_empty(), "a tolerance needs its reason in `why`");
        let parts = [spec.relative, spec.of_peak, spec.last_digits];
        require!(
            spec.absolute.is_some() || parts.iter().any(Option::is_some),
            "a tolerance needs `absolute`, `relative`, `of_peak` or `last_digits`"
        );
        let [relative, of_peak, last_digits] = parts.map(Option::unwrap_or_default);
        for part in [relative, of_peak, last_digits] {
            require!(part.is_finite() && part >= 0.0, "a tolerance must be finite and not negative, not {part}");
        }
        let absolute = match &spec.absolute {
            None => None,
            Some(toml::Value::String(text)) => Some(Formula::parse(text)?),
            Some(number @ (toml::Value::Float(_) | toml::Value::Integer(_))) => {
                Some(Formula::parse(&crate::io::inputs::from_toml(number)?.to_string())?)
            }
            Some(_) => return Err(Error::input("`absolute` is a number or a formula")),
        };
        let is_rounding = absolute.is_none() && relative == 0.0 && of_peak == 0.0 && last_digits == 0.5;
        let implied = if is_rounding { ToleranceBasis::Source } else { ToleranceBasis::Judgement };
        let basis = spec.basis.or(basis).unwrap_or(implied);
        Ok(Self { absolute, relative, of_peak, last_digits, basis, why: spec.why.clone() })
    }

    pub(super) fn formula(&self) -> Option<&Formula> {
        self.absolute.as_ref()
    }

    /// The parts that are known before anything is computed. `printed` is the reference, where its digits are known.
    pub(super) fn fixed_part(&self, row: &Row, inputs: &Values, printed: Option<&str>) -> Result<f64> {
        let absolute = self.absolute.as_ref().map_or(Ok(0.0), |formula| formula.of_row(row, inputs))?;
        require!(
            absolute >= 0.0 && absolute.is_finite(),
            "a tolerance must be finite and not negative, not {absolute}"
        );
        require!(
            self.last_digits == 0.0 || printed.is_some(),
            "a tolerance in printed digits needs a printed reference: a column of a text file, or a number in quotes"
        );
        Ok(absolute.max(self.last_digits * printed.map_or(0.0, last_place)))
    }

    /// `relative` takes the place of the relative part, if it is given.
    pub fn around(&self, reference: f64, peak: f64, fixed_part: f64, relative: Option<f64>) -> f64 {
        fixed_part.max(relative.unwrap_or(self.relative) * reference.abs()).max(self.of_peak * peak)
    }

    /// Whether the case says that the references are rounded.
    pub fn counts_digits(&self) -> bool {
        self.last_digits > 0.0
    }

    /// The parts in words.
    pub fn describe(&self, unit: &str) -> String {
        let part = |size: f64, of: &str| (size > 0.0).then(|| format!("{} {of}", Value::Number(size)));
        let parts = [
            self.absolute.as_ref().map(|formula| format!("{formula} {unit}").trim_end().to_owned()),
            part(self.relative, "of the reference"),
            part(self.of_peak, "of the largest reference"),
            part(self.last_digits, "in the last printed place"),
        ];
        let parts: Vec<String> = parts.into_iter().flatten().collect();
        if parts.len() > 1 { format!("the largest of {}", parts.join("; ")) } else { parts.concat() }
    }
}
