//! The fields and curves that a case asks to have drawn.

use super::page::Page;
use crate::error::ErrorExt;
use crate::interface::Value;
use crate::io::digits;
use crate::report::charts;
use crate::report::pictures::{self, Picture};
use crate::report::tables::Grid;
use crate::suite::case::Figure;
use crate::{Error, Result};

/// The first figure shows what the problem is, so it stands before the verdict.
pub(super) fn write_first(page: &mut Page) -> Result<()> {
    page.case.figures.first().map_or(Ok(()), |first| figure(page, first))
}

pub(super) fn write_further(page: &mut Page) -> Result<()> {
    let case = page.case;
    if !case.curves.is_empty() || case.figures.len() > 1 {
        page.text.heading(2, "Curves and fields");
    }
    for curve in &case.curves {
        page.subsection(&curve.title, &curve.about);
        page.chart("curve-", Some(charts::curve(page.judged, curve, page.runs)?))?;
    }
    case.figures.iter().skip(1).try_for_each(|further| figure(page, further))
}

fn figure(page: &mut Page, figure: &Figure) -> Result<()> {
    let placed = |error: Error| error.at(format_args!("figure {}", figure.id));
    let run = pictures::run_of(&page.judged.prepared, figure, page.runs).map_err(placed)?;
    page.subsection(&figure.title, &figure.about);
    page.settings(&figure.inputs);
    for picture in pictures::of(figure, &run.record).map_err(placed)? {
        let Picture { name, title, svg } = picture?;
        page.picture(&format!("{}-{name}", figure.id), &title, svg);
    }
    let listed = figure.show.iter().filter_map(|name| {
        let entry = page.case.model.output(name)?;
        Some([name.clone(), to_four_digits(run.outputs.get(name)?), entry.unit.to_owned(), entry.meaning.to_owned()])
    });
    page.text.table(&Grid::new(["output", "value", "unit", "meaning"]).with(listed));
    // A case's inputs serve all its tables, so one figure may well leave some unused.
    let warnings =
        run.record.warnings.iter().zip(&run.record.warning_codes).filter(|(_, code)| **code != "unused-input");
    page.text.bullets(warnings.map(|(warning, _)| format!("Warning: {warning}")));
    Ok(())
}

/// A count keeps all its digits.
fn to_four_digits(value: &Value) -> String {
    let numbers = value.numbers();
    let floor = 1e-8 * numbers.iter().fold(0.0, |peak: f64, number| peak.max(number.abs()));
    let shown =
        |x: &f64| if x.fract() == 0.0 && x.abs() < 1e9 { format!("{}", x + 0.0) } else { digits::shown(*x, floor, 4) };
    if numbers.is_empty() { value.to_string() } else { numbers.iter().map(shown).collect::<Vec<_>>().join(", ") }
}
