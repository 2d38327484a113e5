//! The comparisons as a data frame, and frames as CSV and Parquet.

use std::path::Path;

use polars::prelude::{Column, CsvWriter, DataFrame, ParquetCompression, ParquetWriter, PolarsError, SerWriter};

use crate::error::ErrorExt;
use crate::io::atomic;
use crate::io::cell::spreadsheet;
use crate::suite::judge::Outcome;
use crate::{Error, Result};

const FORMAT: i32 = 1;
const FEW_ROWS: usize = 200;

/// A column of a frame.
pub(crate) enum Cells {
    Text(Vec<String>),
    Numbers(Vec<Option<f64>>),
    Flags(Vec<bool>),
}

/// Writes `stem.csv` and `stem.parquet`, each with one row for each check.
pub(crate) fn write_comparisons(stem: &Path, outcomes: &[Outcome]) -> Result<()> {
    let text = |pick: fn(&Outcome) -> String| Cells::Text(outcomes.iter().map(pick).collect());
    let numbers = |pick: fn(&Outcome) -> Option<f64>| Cells::Numbers(outcomes.iter().map(pick).collect());
    let columns = [
        ("case", text(|o| o.case.clone())),
        ("model", text(|o| o.model.clone())),
        ("id", text(|o| o.id.clone())),
        ("kind", text(|o| o.kind.to_string())),
        ("reference", numbers(|o| o.reference)),
        ("computed", numbers(|o| o.computed)),
        ("unit", text(|o| o.unit.clone())),
        ("error", numbers(|o| o.error)),
        ("tolerance", numbers(|o| o.tolerance)),
        ("verdict", text(|o| o.verdict.to_string())),
        ("corrected", numbers(|o| o.corrected)),
        ("range_low", numbers(|o| o.range.map(|range| range[0]))),
        ("range_high", numbers(|o| o.range.map(|range| range[1]))),
        ("arithmetic", Cells::Flags(outcomes.iter().map(|o| o.arithmetic).collect())),
        ("note", text(|o| o.note.clone())),
        ("evidence", text(|o| o.evidence.to_string())),
        ("tolerance_basis", text(|o| o.tolerance_basis.map(|basis| basis.to_string()).unwrap_or_default())),
        ("counts_as", text(|o| o.counts_as.clone().unwrap_or_default())),
        (
            "observed_order",
            numbers(|o| o.refinement.as_ref().map_or(o.computed.filter(|_| o.is_order), |own| own.observed_order)),
        ),
    ];
    write(stem, outcomes.len(), &columns)
}

/// Writes `stem.csv` and `stem.parquet`, with the format's version as the last column.
pub(crate) fn write(stem: &Path, rows: usize, columns: &[(impl AsRef<str>, Cells)]) -> Result<()> {
    let failed = |cause: PolarsError| Error::input(format!("cannot write {}: {cause}", stem.display()));
    let frame = |escape: fn(&str) -> String| {
        let column = |(name, cells): &(_, Cells)| {
            let name = AsRef::<str>::as_ref(name).into();
            match cells {
                Cells::Text(cells) => Column::new(name, cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>()),
                Cells::Numbers(cells) => Column::new(name, cells),
                Cells::Flags(cells) => Column::new(name, cells),
            }
        };
        let format = Column::new("format".into(), vec![FORMAT; rows]);
        DataFrame::new(rows, columns.iter().map(column).chain([format]).collect()).map_err(failed)
    };
    // To write the headings, polars would first fill 8 MB with zeros.
    let (mut headings, mut parquet) = (csv::Writer::from_writer(Vec::new()), Vec::new());
    let names = columns.iter().map(|(name, _)| name.as_ref()).chain(["format"]);
    headings.write_record(names).map_err(|cause| Error::input(cause.to_string()))?;
    let mut csv = headings.into_inner().map_err(|cause| Error::input(cause.to_string()))?;
    // Threads and compression would take far longer to start than a short table takes to write.
    let compression = if rows < FEW_ROWS { ParquetCompression::Uncompressed } else { ParquetCompression::default() };
    CsvWriter::new(&mut csv).include_header(false).n_threads(1).finish(&mut frame(spreadsheet)?).map_err(failed)?;
    ParquetWriter::new(&mut parquet)
        .with_compression(compression)
        .set_parallel(false)
        .finish(&mut frame(str::to_owned)?)
        .map_err(failed)?;
    atomic::write(&stem.with_added_extension("csv"), csv)?;
    atomic::write(&stem.with_added_extension("parquet"), parquet)
}
