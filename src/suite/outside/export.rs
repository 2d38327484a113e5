//! Everything that somebody needs to set a case up in their own solver.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::json;

pub(crate) use super::point::file_of;
use super::point::{Point, points};
use super::template;
use crate::Result;
use crate::interface::{Device, Entry, Value, Values};
use crate::io::device;
use crate::io::inputs::{Files, to_json};
use crate::suite::case::{Case, WholeField};
use crate::suite::evaluate::Prepared;

/// The newest version of problem.json.
const FORMAT: u32 = 1;
pub(crate) const DRAWING: &str = "drawing.svg";

/// The exported files by their paths. None of them holds a reference value.
pub(crate) fn files(prepared: &Prepared) -> Result<BTreeMap<String, Vec<u8>>> {
    let case = prepared.case;
    let points = points(prepared, &[])?;
    let mut files = BTreeMap::new();
    let listed = case.problem.iter().flat_map(|problem| problem.files.iter().cloned());
    let named = points.iter().flat_map(|point| point.inputs.values()).filter_map(|value| file_of(case, value));
    let folder = case.folder.path_of("");
    let curves = device_of(case).map(device::files).unwrap_or_default();
    let curves = curves.iter().filter_map(|path| Some(path.strip_prefix(&folder)?.to_owned()));
    for file in listed.chain(named).chain(curves) {
        files.insert(file.clone(), case.folder.read(&file)?.1);
    }
    files.extend(geometry(case)?.map(|text| (format!("{}.geo", case.name), text.into_bytes())));
    files.extend(drawing(case).map(|text| (DRAWING.to_owned(), text.into_bytes())));

    let tabular: Vec<Point> = points.into_iter().filter(|p| p.measure.gives_one_number(&p.check.row)).collect();
    let table = template::table(prepared, &tabular);
    files.insert("points.csv".to_owned(), template::to_csv(&table)?.into_bytes());
    let handed: Vec<String> = files.keys().cloned().collect();
    files.insert("problem.md".to_owned(), page(prepared, &tabular, &handed)?.into_bytes());
    let entries = |entries: &[Entry], values: &Values| -> serde_json::Value {
        let entry = |entry: &Entry| {
            let mut object = json!({ "unit": entry.unit, "about": entry.meaning });
            if let Some(value) = values.get(entry.name).filter(|value| **value != Value::Absent) {
                object["value"] = file_of(case, value).map_or_else(|| to_json(value), Into::into);
            }
            (entry.name.to_owned(), object)
        };
        entries.iter().map(entry).collect()
    };
    let (inputs, outputs) = quantities(case);
    let problem = json!({
        "format": FORMAT,
        "case": case.name,
        "title": case.title,
        "source": case.source,
        "statement": statement(case),
        "inputs": entries(&inputs, &(case.model.complete)(&prepared.inputs)?),
        "outputs": entries(&outputs, &Values::new()),
        "fields": case.fields.iter().map(field_json).collect::<serde_json::Map<_, _>>(),
        "files": handed,
        "points": template::to_objects(&table),
    });
    files.insert("problem.json".to_owned(), format!("{problem:#}\n").into_bytes());
    Ok(files)
}

fn field_json(field: &WholeField) -> (String, serde_json::Value) {
    let (unit, about, domain) = (field.unit(), field.meaning(), field.extent.describe());
    let (vector, complex) = (field.kind.is_vector, field.kind.is_complex);
    (
        field.name.clone(),
        json!({ "unit": unit, "about": about, "vector": vector, "complex": complex, "domain": domain }),
    )
}

/// The problem's only Gmsh file, or else the geometry of the case's device.
fn geometry(case: &Case) -> Result<Option<String>> {
    let listed = case.problem.iter().flat_map(|problem| &problem.files);
    match listed.filter(|file| file.ends_with(".geo")).collect::<Vec<_>>()[..] {
        [file] => case.folder.text(file).map(Some),
        _ => Ok(device_of(case).map(device::geo)),
    }
}

/// The problem's dimensioned drawing as SVG, or else that of the case's device.
pub(crate) fn drawing(case: &Case) -> Option<String> {
    case.problem.as_ref()?.drawing.clone().or_else(|| device_of(case).map(device::drawing))
}

/// The device among the case's own inputs.
fn device_of(case: &Case) -> Option<&Device> {
    case.inputs.values().find_map(|value| match value {
        Value::Device(device) => Some(&**device),
        _ => None,
    })
}

fn statement(case: &Case) -> &str {
    case.problem.as_ref().map_or(&case.about, |problem| &problem.statement)
}

/// The inputs and the outputs: those of the problem, or else all those of the model.
fn quantities(case: &Case) -> (Vec<Entry>, Vec<Entry>) {
    match &case.problem {
        Some(problem) => (problem.inputs.clone(), problem.outputs.clone()),
        None => ((case.model.inputs)(), (case.model.outputs)()),
    }
}

fn page(prepared: &Prepared, points: &[Point], files: &[String]) -> Result<String> {
    let case = prepared.case;
    let mut page = format!("# {}\n\nSource: {}, “{}”.\n\n", case.title, case.source.authors, case.source.title);
    if files.iter().any(|file| file == DRAWING) {
        page += &format!("![A drawing of the problem]({DRAWING})\n\n");
    }
    page += statement(case).trim();
    let values = (case.model.complete)(&prepared.inputs)?;
    let (inputs, outputs) = quantities(case);
    let cell = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ").replace('|', "\\|");
    // Writing to a string cannot fail.
    if !inputs.is_empty() {
        page += "\n\n## Inputs\n\nEach row of `points.csv` gives the inputs of one result.\n\n";
        page += "| Input | Unit | Value where a row gives none | Meaning |\n|---|---|---|---|";
    }
    for Entry { name, unit, meaning, .. } in inputs {
        let value = values.get(name).filter(|value| **value != Value::Absent);
        let value = value.map(|value| file_of(case, value).unwrap_or_else(|| value.to_string())).unwrap_or_default();
        let _ = write!(page, "\n| `{name}` | {unit} | {} | {} |", cell(&value), cell(meaning));
    }
    page += "\n\n## Outputs\n\n| Output | Unit | Meaning |\n|---|---|---|";
    for Entry { name, unit, meaning, .. } in outputs {
        let _ = write!(page, "\n| `{name}` | {unit} | {} |", cell(meaning));
    }
    page += "\n\n## How the results are judged\n\nThe id of each row of `points.csv` starts with the name of its table.\n\n";
    page += "| Table | Output | Unit of its rows | Reference | Tolerance |\n|---|---|---|---|---|";
    for Point { table, measure, .. } in points.chunk_by(|a, b| a.table.id == b.table.id).map(|points| &points[0]) {
        let bounds = table.profile.iter().flat_map(|profile| &profile.bounds);
        let bounds =
            bounds.map(|(norm, bound)| format!("{} of each curve: {}", norm.name(), bound.describe(&table.unit)));
        let tolerances: Vec<String> =
            table.tolerance.iter().map(|own| own.describe(&table.unit)).chain(bounds).collect();
        let remarks = [
            table
                .complex
                .as_ref()
                .map(|id| format!("judged as a part of the complex `{id}`, by its distance in the plane")),
            table.converged.as_ref().map(|own| format!("or {} of a converged solution", Value::Number(own.aim))),
            table
                .is_by_components()
                .then(|| "for each component, with the size of the whole as its reference".to_owned()),
            table.each.as_ref().map(|each| format!("one call asks for many rows, in `{}`", each.input)),
            table.awkward.then(|| "awkward, so `--core` leaves it out".to_owned()),
            table.optional.then(|| "may be left out".to_owned()),
        ];
        let tolerances: Vec<String> = tolerances.into_iter().chain(remarks.into_iter().flatten()).collect();
        let (id, output, unit, kind) = (&table.id, measure.name(), &table.unit, table.kind);
        let _ = write!(page, "\n| `{id}` | `{output}` | {unit} | {kind} | {} |", cell(&tolerances.join("; ")));
    }
    if !case.fields.is_empty() {
        page += "\n\n## Whole fields\n\nThese may be left out. Each is judged by its relative L2 error over its domain, in \
                 which r is the distance from the body's axis and R that from its origin.\n\n\
                 | Field | Unit | Meaning | Domain | Tolerance |\n|---|---|---|---|---|";
    }
    for field in &case.fields {
        let (name, unit, tolerance) = (&field.name, field.unit(), Value::Number(field.tolerance));
        let (about, domain, why) = (cell(&field.meaning()), cell(&field.extent.describe()), cell(&field.why));
        let _ = write!(page, "\n| `{name}` | {unit} | {about} | `{domain}` | {tolerance}: {why} |");
    }
    let listed: Vec<String> = files.iter().map(|file| format!("`{file}`")).collect();
    let _ = write!(
        page,
        "\n\n## Files\n\nThis page comes with {}. `problem.json` holds the same facts for a program to read.\n\n\
         Write your results into the column `value` of `points.csv`, each in the unit of its row. Then have them \
         judged:\n\n```sh\nfieldproof check {} points.csv\n```\n",
        listed.join(", "),
        case.name
    );
    Ok(page)
}
