//! `--field`: judges the whole fields in one file, and lists the points at which to sample a field.

use std::path::{Path, PathBuf};

use fieldproof_fields::judge::Symmetry;
use indexmap::IndexMap;
use serde_json::json;

use super::check::TableOptions;
use super::output::{Answer, notify};
use super::trial::Trial;
use super::workspace::Workspace;
use crate::error::{ErrorExt, require};
use crate::interface::Values;
use crate::io::hdf5::{self, StoredRun};
use crate::io::{atomic, stored};
use crate::report::plot;
use crate::suite::case::Case;
use crate::suite::judge::Outcome;
use crate::suite::outside::assess::Assessment;
use crate::suite::outside::fields::{self, FieldCheck, Source};
use crate::suite::results::Results;
use crate::{Error, Result};

/// About so many points are spread over a field's box for a template.
const SAMPLES: usize = 20_000;
/// A longer id is cut to this length in a file's name.
const LONGEST_STEM: usize = 100;

#[derive(clap::Args)]
pub(super) struct FieldOptions {
    /// Judge this whole field, and no table, such as potential_v=u for the file's array u. A complex field names two
    /// arrays, with a comma between them; may be repeated
    #[arg(long = "field", value_name = "FIELD=ARRAY", conflicts_with_all = ["tables", "column", "size_column", "map", "complex_part"])]
    pub fields: Vec<String>,
    /// The unit of the field file's coordinates, such as mm [default: m]
    #[arg(long, value_name = "UNIT", value_parser = fields::length_unit, requires = "fields")]
    length_unit: Option<f64>,
    /// The step of the field file to judge, counted from 1 [default: the last]
    #[arg(long, value_name = "N", requires = "fields")]
    step: Option<usize>,
    /// The field file holds a symmetric part: x, y or z for a mirror in which that coordinate is 0, or the number of
    /// equal sectors round z. Several have commas between them
    #[arg(long, value_name = "WHAT", value_parser = fields::symmetry, requires = "fields")]
    symmetry: Option<Symmetry>,
}

/// Judges the named fields in `file`. Only their own lines of the baseline are expected.
pub(super) fn judge_file(
    workspace: &Workspace,
    trial: &mut Trial,
    (file, options): (&Path, &TableOptions),
    wants_pictures: bool,
) -> Result<Results> {
    let FieldOptions { fields: words, length_unit, step, symmetry } = &options.field;
    let (mut chosen, mut assumed) = (IndexMap::<String, (Values, Vec<(bool, &str)>)>::new(), Vec::<String>::new());
    let mut ids = Vec::new();
    for (case, word) in trial.cases.iter().flat_map(|case| words.iter().map(move |word| (case, word))) {
        let (name, arrays) = word.split_once('=').unwrap_or((word, word));
        let field = fields::named(case, name.trim())?;
        let (inputs, open) = fields::inputs_with(field, &options.named.set)?;
        ids.push(field.id(&inputs));
        assumed.extend(open.into_iter().filter(|own| !assumed.contains(own)).collect::<Vec<_>>());
        let given = &mut chosen.entry(field.name.clone()).or_insert((inputs, Vec::new())).1;
        let is_imaginary = field.parts.get(1).is_some_and(|part| part.name == name.trim());
        require!(given.iter().all(|own| own.0 != is_imaginary), "--field names `{name}` twice");
        given.insert(if is_imaginary { given.len() } else { 0 }, (is_imaginary, arrays));
    }
    trial.gate.expected = trial.gate.expected.filtered(|row| ids.contains(&row.id));

    let conventions = trial.options.conventions;
    let mut results = trial.judge_other_solver(|prepared, demands| {
        let mut all = Assessment::default();
        for (name, (inputs, arrays)) in &chosen {
            let source = Source {
                file: file.to_owned(),
                arrays: arrays.iter().map(|own| own.1).collect::<Vec<_>>().join(","),
                length_unit: *length_unit,
                step: *step,
                symmetry: symmetry.clone().unwrap_or_default(),
                reading: workspace.reading.clone(),
            };
            let check = FieldCheck::new(prepared.case, fields::named(prepared.case, name)?, inputs, demands);
            let own = check.judge(&source, conventions, options.partial, wants_pictures)?;
            all.outcomes.extend(own.outcomes);
            all.diagnoses.extend(own.diagnoses);
        }
        Ok(all)
    })?;
    assumed.extend(results.checks.iter().flat_map(|check| &check.field).flat_map(|own| own.assumed.clone()));
    assumed.dedup();
    assumed.iter().for_each(|sentence| notify(&format!("note: {}: it is assumed that {sentence}", file.display())));
    results.assumed = assumed;
    Ok(results)
}

/// The error for a field file that is given as a table of results.
pub(super) fn unnamed(case: &Case, file: &str) -> Error {
    let names: Vec<&str> = case.fields.iter().map(|field| field.name.as_str()).collect();
    let advice = match names.first() {
        Some(first) => {
            format!("name its field and array, as in --field {first}=u. The fields are {}", names.join(", "))
        }
        None => format!("`{}` has no exact field, so it judges only numbers", case.name),
    };
    Error::input(format!("{file} is a field file: {advice}")).coded("field-file")
}

/// The points of a field's domain at which to sample it, as a table.
pub(super) fn template(case: &Case, name: &str, set: &[(String, String)]) -> Result<Answer> {
    let field = fields::named(case, name)?;
    let (inputs, assumed) = fields::inputs_with(field, set)?;
    assumed.iter().for_each(|sentence| notify(&format!("note: it is assumed that {sentence}")));
    let points = fields::sample_points(field, &inputs, SAMPLES)?;
    let rows = points.iter().map(|[x, y, z]| format!("\n{x:e},{y:e},{z:e}"));
    let json = json!({ "format": 1, "case": case.name, "field": field.name, "points_m": points });
    Ok(Answer { text: rows.fold("x_m,y_m,z_m".to_owned(), |text, row| text + &row), json, held: true })
}

/// Writes the HDF5 file and the map of each field that was judged. Gives the paths of the HDF5 files.
pub(super) fn store(folder: &Path, checks: &[Outcome]) -> Result<Vec<PathBuf>> {
    let mut written = Vec::new();
    for (check, pictures) in checks.iter().filter_map(|check| Some((check, check.field.as_ref()?.pictures.as_ref()?))) {
        let plain = |c: char| if c.is_ascii_alphanumeric() || "_-=+".contains(c) { c } else { '.' };
        let mut stem: String = check.name().chars().map(plain).collect();
        if stem.len() > LONGEST_STEM {
            stem = format!("{}.{}", &stem[..LONGEST_STEM], &stored::digest([check.name()])[..8]);
        }
        let (own, path) = (&pictures.0, folder.join(format!("{stem}.h5")));
        let run = StoredRun {
            model: own.exact,
            case: Some(&check.case),
            inputs: &own.inputs,
            outputs: &Values::new(),
            field: None,
            charts: &[],
        };
        hdf5::write_grid(&path, &run, Some(&own.grid))?;
        hdf5::link_for_paraview(&path)?;
        atomic::write(&folder.join(format!("{stem}.svg")), plot::map(&own.map, &own.map.quantities[0])?)?;
        written.push(path);
    }
    Ok(written)
}
