//! Reads back the arrays of a field file, to compare two runs.

use std::collections::BTreeMap;
use std::path::Path;

use hdf5::File;

use super::hdf5::FORMAT_VERSION;
use super::stored::require_format;
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

const GROUPS: [&str; 4] = ["VTKHDF", "VTKHDF/PointData", "VTKHDF/CellData", "outputs"];
const MOST_VALUES: usize = 200_000_000;

/// The mesh, the quantities, the outputs and the charts' curves, by their paths in the file.
pub(crate) fn arrays(path: &Path) -> Result<BTreeMap<String, Vec<f64>>> {
    let failed = |cause: hdf5::Error| Error::input(format!("cannot read {}: {cause}", path.display()));
    let file = File::open(path).map_err(failed)?;
    let format: i64 = file.attr("format_version").and_then(|format| format.read_scalar()).map_err(failed)?;
    require_format("format", format, FORMAT_VERSION).map_err(|error| error.at(path.display()))?;

    let below = |group: hdf5::Group| group.groups().unwrap_or_default();
    let curves = file.group("charts").into_iter().flat_map(below).flat_map(below);
    let mut arrays = BTreeMap::new();
    for group in GROUPS.iter().filter_map(|name| file.group(name).ok()).chain(curves) {
        for dataset in group.datasets().map_err(failed)? {
            require!(
                dataset.size() <= MOST_VALUES,
                "{}: {} has more than {MOST_VALUES} values",
                path.display(),
                dataset.name()
            );
            if dataset.dtype().is_ok_and(|stored| stored.is::<f64>() || stored.is::<f32>() || stored.is::<i64>()) {
                arrays.insert(dataset.name(), dataset.read_raw().map_err(failed)?);
            }
        }
    }
    Ok(arrays)
}
