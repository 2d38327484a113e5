//! What a case declares about single checks: errata, known differences, missing inputs and fits.

use super::check::{Check, Reference};
use super::context::Context;
use super::schema::{ErratumSpec, TableSpec};
use crate::error::{ErrorExt, require, unknown};
use crate::io::inputs::{from_text, from_toml};
use crate::suite::terms::Remark;
use crate::{Error, Result};

pub(super) fn apply(context: &Context, spec: &TableSpec, checks: &mut [Check]) -> Result<()> {
    context.each(&spec.erratum, |erratum| {
        let proof = proof_of(context, erratum)?;
        let corrected = from_text(&from_toml(&erratum.corrected)?.to_string()).numbers();
        let picked = pick(checks, &erratum.at)?;
        require!(
            corrected.len() == picked.len() && corrected.iter().all(|value| value.is_finite()),
            "`corrected` needs one number for each of the {} rows that `at` picks",
            picked.len()
        );
        for (check, corrected) in picked.into_iter().zip(corrected) {
            require!(
                matches!(check.reference, Reference::Printed { .. } | Reference::ClosedForm(_)),
                "only a printed figure, or a printed equation given as `formula`, can be an erratum"
            );
            check.remark = Some(Remark::Erratum { corrected, proof: proof.to_owned() });
        }
        Ok(())
    })?;
    context.each(&spec.differs, |differs| {
        require!(!differs.why.trim().is_empty(), "a known difference needs its reason in `why`");
        require!(differs.within.is_none_or(|error| error > 0.0 && error.is_finite()), "`within` must be above 0");
        mark(checks, &differs.at, &Remark::Differs { why: differs.why.clone(), within: differs.within })
    })?;
    context.each(&spec.undetermined, |undetermined| {
        require!(!undetermined.missing.trim().is_empty(), "`missing` must say what the source leaves out");
        let plausible = undetermined.plausible.iter().map(|inputs| context.inputs(inputs)).collect::<Result<_>>()?;
        mark(checks, &undetermined.at, &Remark::Undetermined { missing: undetermined.missing.clone(), plausible })
    })?;
    Ok(())
}

/// The erratum's own proof, or that of the defect which it names.
fn proof_of<'a>(context: &'a Context, erratum: &'a ErratumSpec) -> Result<&'a str> {
    let defects = || context.file.defect.iter().map(toml::Spanned::get_ref);
    match (&erratum.proof, &erratum.defect) {
        (Some(proof), None) if !proof.trim().is_empty() => Ok(proof),
        (None, Some(id)) => match defects().find(|defect| defect.id == *id) {
            Some(defect) => Ok(&defect.proof),
            None => Err(unknown("defect", id, defects().map(|defect| defect.id.as_str()))),
        },
        _ => Err(Error::input("an erratum needs its `proof`, or else the id of the `defect` that holds it")),
    }
}

/// Marks the checks on which an input was chosen. Each of `ids` is that of a check, or of a whole table.
pub(super) fn mark_fitted(checks: &mut [&mut Check], ids: &[String], why: &str) -> Result<()> {
    if let Some(stray) = ids.iter().find(|id| !checks.iter().any(|check| check.is_named(id))) {
        return Err(unknown("check", stray, checks.iter().map(|check| check.id.as_str())));
    }
    for check in checks.iter_mut().filter(|check| ids.iter().any(|id| check.is_named(id))) {
        require!(
            matches!(check.remark, None | Some(Remark::Fitted { .. })),
            "`{}` sets an input, so it is fitted and cannot have another remark",
            check.id
        );
        check.remark = Some(Remark::Fitted { why: why.to_owned() });
    }
    Ok(())
}

fn mark(checks: &mut [Check], at: &toml::Table, remark: &Remark) -> Result<()> {
    pick(checks, at)?.into_iter().for_each(|check| check.remark = Some(remark.clone()));
    Ok(())
}

fn pick<'c>(checks: &'c mut [Check], at: &toml::Table) -> Result<Vec<&'c mut Check>> {
    let mut picked = Vec::new();
    for check in checks {
        if check.row.is_at(at)? {
            require!(check.remark.is_none(), "`{}` has two remarks", check.id);
            picked.push(check);
        }
    }
    require!(!picked.is_empty(), "`at` picks no row");
    Ok(picked)
}
