//! From a solver's field to the verdict on it.

use fieldproof_fields::judge::{self, Comparison as Compared, Coverage, Norms, Space};

use super::findings::{Findings, Pictures, place};
use super::source::{Read, Source};
use crate::error::{ErrorExt, require};
use crate::interface::Values;
use crate::io::digits::significant;
use crate::suite::case::{Case, WholeField};
use crate::suite::demands::Demands;
use crate::suite::judge::{Comparison, Outcome, Verdict};
use crate::suite::outside::assess::Assessment;
use crate::suite::outside::conventions::{Conventions, TimeFactor};
use crate::suite::terms::{Noise, ReferenceKind, Relation, ToleranceBasis};
use crate::{Error, ErrorKind, Result};

/// A file covers the whole domain if it covers this share.
const WHOLE: f64 = 0.999;
/// A relative error below this is round-off.
const ROUND_OFF: f64 = 1e-12;

/// One field of a case, at one set of inputs.
pub(crate) struct FieldCheck<'c> {
    case: &'c Case,
    pub field: &'c WholeField,
    /// Those of the exact solution.
    inputs: &'c Values,
    aim: Option<f64>,
}

impl<'c> FieldCheck<'c> {
    pub fn new(case: &'c Case, field: &'c WholeField, inputs: &'c Values, demands: &Demands) -> Self {
        Self { case, field, inputs, aim: demands.stored_aims.get(&field.name).copied().unwrap_or(demands.aim) }
    }

    /// The verdict on a relative error.
    pub(super) fn outcome(&self, error: Result<f64>) -> Outcome {
        let (case, field) = (self.case, self.field);
        let outcome = Outcome::new(&case.name, case.model.name, &field.id(self.inputs), ReferenceKind::Exact, "");
        let comparison = Comparison {
            reference: Some(Ok(0.0)),
            computed: Some(error),
            tolerance: Some(self.aim.unwrap_or(field.tolerance)),
            relation: Relation::Equal,
            remark: None,
            noise: Noise { absolute: ROUND_OFF, ..Noise::default() },
            is_own: false,
        };
        let tolerance_basis = Some(if self.aim.is_some() { ToleranceBasis::Judgement } else { field.basis });
        Outcome { tolerance_basis, aim: self.aim, ..outcome.judged(&comparison) }
    }

    /// An error means that the file cannot be used at all. With `is_partial`, it need not cover the domain.
    pub fn judge(
        &self,
        source: &Source,
        conventions: Conventions,
        is_partial: bool,
        wants_pictures: bool,
    ) -> Result<Assessment> {
        let (field, name) = (self.field, source.file.display());
        let Read { mut mesh, length_unit, assumed } = source.read(field)?;
        let space = match judge::conform(&mut mesh, field.extent.space, field.kind) {
            Err(cause) if cause.kind() == ErrorKind::Numerical => {
                return Ok(Assessment { outcomes: vec![self.outcome(Err(cause))], diagnoses: Vec::new() });
            }
            found => found.map_err(|error| error.at(&name))?,
        };
        if field.kind.is_complex && conventions.time_factor == Some(TimeFactor::Minus) {
            let parts = mesh.values.chunks_mut(field.kind.components());
            parts.skip(1).step_by(2).flatten().for_each(|value| *value = -*value);
        }
        let (domain, exact) =
            (field.extent.domain(self.inputs, space, mesh.bounds())?, super::exact::of(field, self.inputs));
        require!(
            judge::is_section_enough(&domain, &exact),
            "with these inputs `{}` varies round the axis, so it must be given in three dimensions",
            field.name
        );
        let mut symmetry = source.symmetry.clone();
        // The file's y may be the z of a body of revolution.
        symmetry.mirrors.iter_mut().filter(|axis| space == Space::Revolved && **axis == 1).for_each(|axis| *axis = 2);
        symmetry.check(&domain, &exact)?;

        let compared =
            judge::compare(&mesh, &domain, &exact, wants_pictures).map_err(|error| error.at("the exact field"))?;
        let coverage = judge::coverage(&mesh, &domain, &compared, &symmetry).map_err(|error| error.at(&name))?;
        let mut outcome = self.outcome(relative_error(&compared, coverage, space, is_partial && !mesh.has_cells()));
        if coverage.share < WHOLE && outcome.computed.is_some() {
            note_coverage(&mut outcome, coverage, space, is_partial);
        }
        let causes = (outcome.verdict == Verdict::Fail).then(|| judge::diagnose(&mesh, &domain, &exact, length_unit));
        let diagnoses =
            causes.flatten().map(|cause| format!("{}/{}: {cause}", self.case.name, field.name)).into_iter().collect();

        if outcome.computed.is_some() {
            let mut findings = Findings::new(field, &mesh, space, &compared, coverage.share, assumed);
            if wants_pictures {
                let normal = if field.extent.space == Space::Plane { 2 } else { 1 };
                let section = judge::section(&mesh, &domain, &compared, normal)?;
                findings.pictures =
                    Some(Pictures::new(field, self.inputs, &outcome.id, (mesh, space), compared, section));
            }
            outcome.field = Some(Box::new(findings));
        }
        Ok(Assessment { outcomes: vec![outcome], diagnoses })
    }
}

fn relative_error(compared: &Compared, coverage: Coverage, space: Space, may_lack_values: bool) -> Result<f64> {
    let whole @ Norms { exact, measure, .. } = compared.whole();
    let cause = match compared.not_finite.first().filter(|_| !may_lack_values) {
        Some(first) => {
            format!("the field is not finite at {} places, such as {}", compared.not_finite.len(), place(*first, space))
        }
        None if measure == 0.0 && coverage.share > 0.0 => "the cells are far larger than the domain".to_owned(),
        None if measure == 0.0 => "the file covers 0 % of the domain: all of it lies outside".to_owned(),
        None if exact == 0.0 => {
            "the exact field is zero wherever the file has values, so there is no relative error".to_owned()
        }
        None => return Ok(whole.relative()),
    };
    Err(Error::numerical(cause))
}

fn note_coverage(outcome: &mut Outcome, coverage: Coverage, space: Space, is_partial: bool) {
    let digits = if coverage.share > 0.99 { 3 } else { 2 };
    let covers = format!("the file covers {} % of the domain", significant(100.0 * coverage.share, digits));
    outcome.note = match (is_partial, outcome.verdict) {
        (true, Verdict::Pass) => format!("{covers}, and only that part is judged"),
        (true, _) => format!("{}, and {covers}", outcome.note),
        (false, _) => {
            outcome.verdict = Verdict::Fail;
            let gap = coverage.gap.map(|gap| format!(", and has nothing at {}", place(gap, space))).unwrap_or_default();
            format!("{covers}{gap}. State its --symmetry, or ask for --partial")
        }
    };
}
