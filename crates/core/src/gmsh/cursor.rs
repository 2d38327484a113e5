//! Reads the numbers of a Gmsh file, written as text or in binary.

use crate::error::{ErrorExt, require};
use crate::{Error, Result};

pub struct Cursor<'b> {
    bytes: &'b [u8],
    at: usize,
    pub is_binary: bool,
    pub is_big_endian: bool,
    /// Bytes in a count or a tag of a binary file.
    pub size_width: usize,
}

impl<'b> Cursor<'b> {
    pub fn new(bytes: &'b [u8]) -> Self {
        Self { bytes, at: 0, is_binary: false, is_big_endian: false, size_width: 4 }
    }

    /// The line, or in a binary file the byte, that was read last.
    pub fn place(&self) -> String {
        let line = || 1 + self.bytes[..self.at.saturating_sub(1)].iter().filter(|byte| **byte == b'\n').count();
        if self.is_binary { format!(" byte {}", self.at) } else { line().to_string() }
    }

    fn take_while(&mut self, test: impl Fn(&u8) -> bool) -> &'b [u8] {
        let rest = &self.bytes[self.at..];
        let length = rest.iter().position(|byte| !test(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// The next line that is not empty, without its end.
    pub fn line(&mut self) -> Option<String> {
        self.take_while(u8::is_ascii_whitespace);
        let line = String::from_utf8_lossy(self.take_while(|byte| *byte != b'\n')).trim().to_owned();
        self.at = self.bytes.len().min(self.at + 1);
        Some(line).filter(|line| !line.is_empty())
    }

    /// Goes on to the line that ends the section `name`.
    pub fn skip_section(&mut self, name: &str) -> Result<()> {
        let (end, rest) = (format!("$End{name}"), &self.bytes[self.at..]);
        let found = rest.windows(end.len()).position(|window| window == end.as_bytes());
        self.at += found.ok_or_else(|| Error::input(format!("the file ends before {end}")))?;
        Ok(())
    }

    /// A number that is text even in a binary file.
    pub fn word<T: std::str::FromStr>(&mut self) -> Result<T> {
        self.take_while(u8::is_ascii_whitespace);
        let word = self.take_while(|byte| !byte.is_ascii_whitespace());
        require!(!word.is_empty(), "the file ends too early");
        let shown = || String::from_utf8_lossy(&word[..word.len().min(30)]);
        let number = str::from_utf8(word).ok().and_then(|word| word.parse().ok());
        number.ok_or_else(|| Error::input(format!("expected a number, found `{}`", shown())))
    }

    /// Binary data starts after the end of the current line.
    pub fn end_line(&mut self) {
        self.take_while(|byte| *byte != b'\n');
        self.at = self.bytes.len().min(self.at + 1);
    }

    fn unsigned(&mut self, width: usize) -> Result<u64> {
        let bytes = self.bytes.get(self.at..self.at + width).ok_or_else(|| Error::input("the file ends too early"))?;
        self.at += width;
        let append = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        Ok(if self.is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) })
    }

    pub fn int(&mut self) -> Result<i32> {
        if self.is_binary { Ok(self.unsigned(4)? as i32) } else { self.word() }
    }

    pub fn size(&mut self) -> Result<usize> {
        if self.is_binary { Ok(self.unsigned(self.size_width)? as usize) } else { self.word() }
    }

    pub fn real(&mut self) -> Result<f64> {
        if self.is_binary { Ok(f64::from_bits(self.unsigned(8)?)) } else { self.word() }
    }

    /// Reads `count` items. Memory grows with what is there, and not with what a damaged file claims.
    pub fn list<T>(&mut self, count: usize, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }
}
