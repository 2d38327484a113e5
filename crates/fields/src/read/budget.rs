//! Keeps the memory that a file may ask for in proportion to its size.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::error::{ErrorExt, require};
use crate::{Error, Result};

const MEBIBYTE: u64 = 1 << 20;
const LARGEST_FILE: u64 = 2048 * MEBIBYTE;
/// What any file may unpack to.
const FREE: u64 = 64 * MEBIBYTE;
/// Beyond that, it may unpack to this many times its size.
const MOST_GROWTH: u64 = 50;
const MOST_UNPACKED: u64 = 4096 * MEBIBYTE;

#[derive(Default)]
pub(super) struct Budget {
    files: HashSet<PathBuf>,
    stored: u64,
    unpacked: u64,
}

impl Budget {
    /// Counts a file in. Gives whether it is new.
    pub fn admit(&mut self, path: &Path) -> Result<bool> {
        let (found, path) = (path.metadata().map_err(unreadable)?, path.canonicalize().map_err(unreadable)?);
        require!(found.is_file(), "this is no ordinary file");
        let is_new = self.files.insert(path);
        self.stored += if is_new { found.len() } else { 0 };
        Ok(is_new)
    }

    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        require!(self.admit(path)?, "the file is named twice");
        let size = path.metadata().map_err(unreadable)?.len();
        require!(size > 0, "the file is empty");
        require!(code: "too-large", size <= LARGEST_FILE, "the file is above the limit of {} MiB", LARGEST_FILE / MEBIBYTE);
        std::fs::read(path).map_err(unreadable)
    }

    /// Must be called before room is made for `count` times `width` numbers. Gives that product.
    pub fn spend(&mut self, count: usize, width: usize) -> Result<usize> {
        let numbers = count.saturating_mul(width);
        self.unpacked = self.unpacked.saturating_add((numbers as u64).saturating_mul(8));
        require!(
            code: "too-large",
            self.unpacked <= (FREE + MOST_GROWTH * self.stored).min(MOST_UNPACKED),
            "{} bytes claim to hold {} MiB of numbers. The limit is {} MiB plus {MOST_GROWTH} times their size, and at \
             most {} MiB",
            self.stored,
            self.unpacked / MEBIBYTE,
            FREE / MEBIBYTE,
            MOST_UNPACKED / MEBIBYTE
        );
        Ok(numbers)
    }
}

fn unreadable(cause: std::io::Error) -> Error {
    Error::input(format!("cannot read the file: {cause}"))
}
