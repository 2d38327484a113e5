//! Arrays of doubles in NumPy's `.npy` files, which carry points and fields faster than text can.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use super::atomic::cannot_write;
use super::inputs;
use crate::error::{ErrorExt, require};
use crate::interface::Array;
use crate::{Error, Result};

/// The first bytes of version 1.0, which NumPy writes for every plain array.
const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";

pub(crate) fn read(path: &Path) -> Result<Array> {
    let (bytes, name) = (inputs::read(path)?, path.display());
    let damaged = || Error::input(format!("{name} is not a whole .npy file of a list of numbers"));
    let (header, data) = header_and_data(&bytes).ok_or_else(damaged)?;
    require!(
        header.contains("'descr':'<f8'") && header.contains("'fortran_order':False"),
        "{name} must hold doubles, row after row: save `numpy.ascontiguousarray(array, float)`"
    );
    shape(&header).and_then(|shape| Array::from_bytes(shape, data)).ok_or_else(damaged)
}

/// The header comes without its spaces.
fn header_and_data(bytes: &[u8]) -> Option<(String, &[u8])> {
    let (length, rest) = bytes.strip_prefix(MAGIC)?.split_first_chunk()?;
    let (header, data) = rest.split_at_checked(u16::from_le_bytes(*length).into())?;
    Some((String::from_utf8_lossy(header).replace(' ', ""), data))
}

fn shape(header: &str) -> Option<Vec<usize>> {
    let (lengths, _) = header.split_once("'shape':(")?.1.split_once(')')?;
    let shape: Vec<usize> = lengths.split_terminator(',').map(|length| length.parse().ok()).collect::<Option<_>>()?;
    // NumPy's own limit.
    (shape.len() <= 64).then_some(shape)
}

pub(crate) fn write(path: &Path, array: &Array) -> Result<()> {
    let shape: String = array.shape().iter().map(|length| format!("{length},")).collect();
    // The padding lets the numbers start at byte 128.
    let header = format!("{:117}\n", format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape})}}"));
    let attempt = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut file = File::create(path)?;
        file.write_all(&[MAGIC, &(header.len() as u16).to_le_bytes(), header.as_bytes()].concat())?;
        array.write_bytes(&mut file)
    };
    attempt().map_err(cannot_write(path))
}
