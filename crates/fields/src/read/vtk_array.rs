//! The arrays of VTK's XML files: text, base64 or raw bytes, which may be compressed.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use miniz_oxide::inflate::decompress_slice_iter_to_slice;
use rayon::prelude::*;

use super::budget::Budget;
use super::xml::{self, Tag, shortened};
use crate::error::{ErrorExt, require};
use crate::{Error, Result};

/// How one file stores its arrays.
pub(super) struct Storage<'b> {
    is_big_endian: bool,
    /// Bytes in each size of a header.
    header: usize,
    is_compressed: bool,
    /// What follows the `_` of `<AppendedData>`.
    appended: &'b [u8],
    /// If that is base64, the rising offsets of its arrays.
    offsets: Option<Vec<usize>>,
}

impl<'b> Storage<'b> {
    /// `tail` is the file from `<AppendedData` on.
    pub fn new(file: &Tag, tail: &'b [u8]) -> Result<Self> {
        let compressor = file.get("compressor").unwrap_or_default();
        require!(
            matches!(compressor, "" | "vtkZLibDataCompressor"),
            "data that is compressed by {} is not read: save it with zlib, or with no compression",
            shortened(compressor, 40)
        );
        let (opening, appended) =
            tail.split_at(tail.iter().position(|byte| *byte == b'_').map_or(tail.len(), |at| at + 1));
        let offsets = super::find(opening, b"base64").map(|_| {
            let (mut offsets, mut tags) = (Vec::new(), vec![file]);
            while let Some(tag) = tags.pop() {
                offsets.extend(tag.count("offset"));
                tags.extend(&tag.children);
            }
            offsets.push(appended.iter().position(|byte| *byte == b'<').unwrap_or(appended.len()));
            offsets.sort_unstable();
            offsets
        });
        Ok(Self {
            is_big_endian: file.is("byte_order", "BigEndian"),
            header: if file.is("header_type", "UInt64") { 8 } else { 4 },
            is_compressed: !compressor.is_empty(),
            appended,
            offsets,
        })
    }

    /// The numbers of an array that must have `items` times its number of components.
    pub fn numbers(&self, array: &Tag, items: usize, budget: &mut Budget) -> Result<Vec<f64>> {
        let mut read = || {
            let count = budget.spend(items, components(array)?)?;
            let numbers = match array.is("format", "ascii") {
                true => xml::numbers(&array.text)?,
                false => self.binary(array, count)?,
            };
            require!(numbers.len() == count, "it has {} numbers, where {count} are needed", numbers.len());
            Ok(numbers)
        };
        let name = shortened(array.get("Name").unwrap_or("Points"), 60);
        read().map_err(|error: Error| error.at(format_args!("the array `{name}`")))
    }

    fn binary(&self, array: &Tag, count: usize) -> Result<Vec<f64>> {
        let stored = if array.is("format", "appended") {
            let start = array.count("offset")?;
            let end = self.offsets.as_ref().and_then(|all| all.get(all.partition_point(|own| *own <= start)).copied());
            let bytes = self.appended.get(start..end.unwrap_or(self.appended.len())).ok_or_else(too_short)?;
            if self.offsets.is_some() { Cow::Owned(from_base64(bytes)?) } else { Cow::Borrowed(bytes) }
        } else {
            require!(array.is("format", "binary"), "its format must be ascii, binary or appended");
            Cow::Owned(from_base64(array.text.as_bytes())?)
        };
        macro_rules! decoded {
            ($type:ty) => {{
                let bytes = self.unpacked(&stored, count * size_of::<$type>())?;
                let items = bytes.as_chunks().0.iter();
                match self.is_big_endian {
                    true => items.map(|own| <$type>::from_be_bytes(*own) as f64).collect(),
                    false => items.map(|own| <$type>::from_le_bytes(*own) as f64).collect(),
                }
            }};
        }
        Ok(match array.required("type")? {
            "Float64" => decoded!(f64),
            "Float32" => decoded!(f32),
            "Int64" | "UInt64" => decoded!(i64),
            "Int32" => decoded!(i32),
            "UInt32" => decoded!(u32),
            "Int16" => decoded!(i16),
            "UInt16" => decoded!(u16),
            "Int8" => decoded!(i8),
            "UInt8" => decoded!(u8),
            other => return Err(Error::input(format!("`{}` is no type of number", shortened(other, 30)))),
        })
    }

    /// The `length` bytes that follow the header of `stored`.
    fn unpacked<'s>(&self, stored: &'s [u8], length: usize) -> Result<Cow<'s, [u8]>> {
        let mut rest = stored;
        let mut size = || -> Result<usize> {
            let bytes = rest.split_off(..self.header).ok_or_else(too_short)?.iter();
            let append = |size: usize, byte: &u8| size << 8 | usize::from(*byte);
            Ok(if self.is_big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
        };
        let wrong_size =
            |claimed| Error::input(format!("its header claims {claimed} bytes, where {length} are needed"));
        if !self.is_compressed {
            let claimed = size()?;
            return if claimed == length {
                rest.get(..length).map(Cow::Borrowed).ok_or_else(too_short)
            } else {
                Err(wrong_size(claimed))
            };
        }
        let (blocks, full, last) = (size()?, size()?, size()?);
        let last = if last == 0 && blocks > 0 { full } else { last };
        let claimed = blocks.saturating_sub(1).saturating_mul(full).saturating_add(last);
        if claimed != length || (blocks > 1 && last > full) || (blocks == 0) != (length == 0) {
            return Err(wrong_size(claimed));
        }
        let sizes = (0..blocks).map(|_| size()).collect::<Result<Vec<_>>>()?;
        let packed = sizes.into_iter().map(|size| rest.split_off(..size).ok_or_else(too_short));
        let (packed, mut bytes) = (packed.collect::<Result<Vec<_>>>()?, vec![0; length]);
        let is_sound = bytes.par_chunks_mut(full.max(last).max(1)).zip(packed).all(|(block, packed)| {
            decompress_slice_iter_to_slice(block, [packed].into_iter(), true, false) == Ok(block.len())
        });
        require!(is_sound, "its compressed data is damaged, or unpacks to another size than its header claims");
        Ok(Cow::Owned(bytes))
    }
}

pub(super) fn components(array: &Tag) -> Result<usize> {
    array.get("NumberOfComponents").map_or(Ok(1), |_| array.count("NumberOfComponents"))
}

fn too_short() -> Error {
    Error::input("the data ends too early")
}

/// Some writers encode the header apart from the data, so padding may stand in the middle.
fn from_base64(text: &[u8]) -> Result<Vec<u8>> {
    let mut text = Cow::Borrowed(text.trim_ascii());
    if text.contains(&b'\n') || text.contains(&b' ') {
        text.to_mut().retain(|byte| !byte.is_ascii_whitespace());
    }
    let mut bytes = Vec::new();
    let damaged = |cause: &dyn std::fmt::Display| Error::input(format!("its base64 is damaged: {cause}"));
    for part in str::from_utf8(&text).map_err(|cause| damaged(&cause))?.split('=') {
        STANDARD_PAD_INDIFFERENT.decode_vec(part, &mut bytes).map_err(|cause| damaged(&cause))?;
    }
    Ok(bytes)
}
