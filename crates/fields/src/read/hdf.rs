//! Numbers from HDF5 files.

use std::ops::Range;
use std::path::Path;

use hdf5::{Dataset, File, Group, Hyperslab, SliceOrIndex};

use super::Reading;
use super::xml::shortened;
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

pub(super) fn failed(cause: hdf5::Error) -> Error {
    Error::input(format!("HDF5 cannot read it: {}", shortened(&cause.to_string(), 200)))
}

pub(super) fn dataset(group: &Group, name: &str) -> Result<Dataset> {
    group.dataset(name).map_err(|cause| failed(cause).at(format_args!("the dataset `{}`", shortened(name, 100))))
}

impl Reading<'_> {
    pub fn open_hdf(&mut self, path: &Path) -> Result<File> {
        self.budget.admit(path)?;
        File::open(path).map_err(failed)
    }

    /// The given rows of a dataset, or all of them.
    pub fn hdf_numbers(&mut self, dataset: &Dataset, rows: Option<Range<usize>>) -> Result<Vec<f64>> {
        let (shape, name) = (dataset.shape(), shortened(&dataset.name(), 100));
        let product = |sizes: &[usize]| sizes.iter().copied().fold(1, usize::saturating_mul);
        let length = shape.first().copied().unwrap_or(1);
        let rows = rows.unwrap_or(0..length);
        require!(rows.end <= length, "`{name}` has {length} rows, where {} are needed", rows.end);
        // HDF5 unpacks a whole chunk to give any part of it.
        self.budget.spend(dataset.chunk().map_or(0, |chunk| product(&chunk)), 1)?;
        if self.budget.spend(rows.len(), product(shape.get(1..).unwrap_or_default()))? == 0 {
            return Ok(Vec::new());
        }
        let numbers = if rows.len() == length {
            dataset.read_raw()
        } else {
            let slices = [rows.into()].into_iter().chain(shape[1..].iter().map(|_| (..).into()));
            let slab = Hyperslab::from(slices.collect::<Vec<SliceOrIndex>>());
            dataset.read_slice::<f64, _, ndarray::IxDyn>(slab).map(|own| own.into_iter().collect())
        };
        numbers.map_err(|cause| failed(cause).at(format_args!("the dataset `{name}`")))
    }
}
