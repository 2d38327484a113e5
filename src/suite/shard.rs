//! Splits work between machines, and checks that the parts make a whole.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{ErrorExt, require};
use crate::io::stored::digest;
use crate::{Error, Result};

const MOST_SHARDS: usize = 100_000;

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

/// Which part of which work a result is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Part {
    #[serde(flatten)]
    pub shard: Shard,
    /// The [`fingerprint`] of the whole work.
    pub plan: String,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Whether item number `item`, from 0, falls to this shard. Items are dealt in turn.
    pub fn holds(self, item: usize) -> bool {
        item % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let shard = text
            .split_once('/')
            .and_then(|(index, count)| Some(Self { index: index.parse().ok()?, count: count.parse().ok()? }));
        let shard = shard.filter(|shard| (1..=shard.count).contains(&shard.index) && shard.count <= MOST_SHARDS);
        shard.ok_or_else(|| format!("expected I/N, with I from 1 to N and N at most {MOST_SHARDS}"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The same on every machine for the same release and the same `contents`.
pub(crate) fn fingerprint<T: AsRef<[u8]>>(contents: impl IntoIterator<Item = T>) -> String {
    digest([env!("CARGO_PKG_VERSION"), &digest(contents)])
}

/// Refuses parts that are mismatched, repeated or missing.
pub(crate) fn check_whole(parts: &[(&PathBuf, Option<&Part>)]) -> Result<()> {
    let sharded = |(path, part): &(&PathBuf, Option<&Part>)| match part {
        Some(part) => Ok((path.display().to_string(), (*part).clone())),
        None => Err(Error::input(format!("{} is not a shard: it was made without --shard", path.display()))),
    };
    let parts: Vec<(String, Part)> = parts.iter().map(sharded).collect::<Result<_>>()?;
    let Some((first_path, first)) = parts.first() else { return Err(Error::input("there are no shards")) };
    let count = first.shard.count;
    require!(count <= MOST_SHARDS, "{first_path} claims to be one of {count} shards");
    for (k, (path, part)) in parts.iter().enumerate() {
        let Shard { index, count: own_count } = part.shard;
        require!(
            own_count == count && (1..=count).contains(&index),
            "mismatched shards: {first_path} is one of {count}, and {path} is {index}/{own_count}"
        );
        require!(
            part.plan == first.plan,
            "mismatched shards: {first_path} and {path} differ in their cases, inputs, baseline or release"
        );
        if let Some((twin, _)) = parts[..k].iter().find(|(_, other)| other.shard.index == index) {
            return Err(Error::input(format!("shard {index}/{count} is repeated: in {twin} and in {path}")));
        }
    }
    let missing = (1..=count).filter(|index| parts.iter().all(|(_, part)| part.shard.index != *index));
    let missing: Vec<String> = missing.take(20).map(|index| format!("{index}/{count}")).collect();
    require!(missing.is_empty(), "missing shards: {}", missing.join(", "));
    Ok(())
}
