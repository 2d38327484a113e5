//! `answer`: our models behind the interface of a user's solver, so that `compare` can time them as whole processes.

use std::path::Path;

use serde::Deserialize;
use serde_json::json;

use super::output::{Answer, notify};
use super::workspace::Workspace;
use crate::error::ErrorExt;
use crate::interface::{Model, Values, with_overrides};
use crate::io::inputs::{self, Folder, values_to_json};
use crate::suite::case::Case;
use crate::suite::evaluate::Prepared;
use crate::suite::outside::export::file_of;
use crate::suite::outside::point::{Point, points};
use crate::suite::runs::Request;
use crate::{Error, Result};

#[derive(Deserialize)]
struct Question {
    model: String,
    case: Option<String>,
    inputs: toml::Table,
}

pub(super) fn answer(workspace: &Workspace) -> Result<Answer> {
    let question: Question = serde_json::from_reader(std::io::stdin().lock())
        .map_err(|cause| Error::input(format!("standard input is not a question for a solver: {cause}")))?;
    let cases = question.case.map(|name| Case::load_all(&workspace.folders(&[name])?)).transpose()?.unwrap_or_default();
    let model = cases.first().map_or_else(|| Model::named(&question.model), |case| Ok(case.model))?;
    let resolve = |(name, value): (&String, &toml::Value)| {
        let files = Folder(Path::new(""), &workspace.reading);
        Ok((model.key(name).to_owned(), inputs::resolve(model, name, inputs::from_toml(value)?, &files)?))
    };
    let mut inputs: Values = question.inputs.iter().map(resolve).collect::<Result<_>>()?;
    if let Some(case) = cases.first().filter(|case| case.problem.is_some()) {
        inputs = with_settings_of(case, &inputs)?;
    }
    // A question holds the defaults too, and those that this run ignores deserve no warning.
    let defaults = (model.complete)(&Values::new())?;
    inputs.retain(|name, value| defaults.get(name) != Some(value));
    let run = Request::new(model, inputs).run()?;
    run.record.warnings.iter().for_each(|warning| notify(&format!("warning: {warning}")));
    let json = json!({ "format": 1, "outputs": values_to_json(&run.outputs) });
    Ok(Answer { text: json.to_string(), json, held: true })
}

/// A problem poses only its physical inputs. The others are those that the case sets for the point that is asked.
fn with_settings_of(case: &Case, posed: &Values) -> Result<Values> {
    let prepared = Prepared::new(case);
    let is_asked = |point: &Point| {
        let is_same = |own, value| own == value || file_of(case, own).is_some();
        posed.iter().all(|(name, value)| point.inputs.get(name).is_some_and(|own| is_same(own, value)))
    };
    let settings = points(&prepared, &[])?.into_iter().find(is_asked).map(|point| prepared.inputs_of(point.check));
    Ok(with_overrides(settings.as_ref().unwrap_or(&prepared.inputs), posed))
}
