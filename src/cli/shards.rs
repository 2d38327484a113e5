//! The options of a run that is one shard of a `verify` or of a sweep.

use std::path::Path;

use serde::Deserialize;

use super::output::notify;
use crate::Result;
use crate::error::require;
use crate::io::stored::folder::OutFolder;
use crate::suite::shard::{Part, Shard};

#[derive(clap::Args)]
#[group(id = "sharding")]
pub(super) struct Options {
    /// Run only every Nth case, or point of a sweep, from the Ith; `merge` joins the results
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
    /// If --out holds this very shard, finished, keep it and run nothing
    #[arg(long, requires = "shard")]
    keep_finished: bool,
}

/// The key that the stored results of a `verify` and of a sweep share.
#[derive(Deserialize)]
struct Stored {
    shard: Option<Part>,
}

impl Options {
    /// Whether the run's `main` file holds `part` already, and is to be kept. Another shard of the same work is
    /// never overwritten.
    pub fn is_finished(&self, out: &OutFolder, main: &str, part: Option<&Part>) -> Result<bool> {
        let (Some(part), Ok(bytes)) = (part, std::fs::read(out.path().join(main))) else { return Ok(false) };
        let (held, folder) =
            (serde_json::from_slice::<Stored>(&bytes).ok().and_then(|s| s.shard), out.path().display());
        let Some(held) = held else { return Ok(false) };
        require!(
            code: "folder-holds-shard",
            held == *part || held.plan != part.plan || held.shard.count != part.shard.count,
            "{folder} holds shard {} of this work, which shard {} would overwrite: give each its own --out",
            held.shard,
            part.shard
        );
        if !self.keep_finished {
            return Ok(false);
        }
        let is_current = held == *part && !is_older_than_program(&out.path().join(main));
        if is_current {
            notify(&format!("kept: shard {} is finished in {folder}", part.shard));
        } else {
            // Should this run die, the shard of other work must not be merged in its place.
            out.remove(main)?;
        }
        Ok(is_current)
    }
}

/// The line by which a launcher tells a shard that has run, and perhaps failed, from a program that could not start.
pub(super) fn say_finished(part: Option<&Part>) {
    part.inspect(|part| notify(&format!("finished: shard {}", part.shard)));
}

/// A program that was rebuilt may compute other results under the same version number.
fn is_older_than_program(file: &Path) -> bool {
    let modified = |path: &Path| path.metadata().and_then(|found| found.modified()).ok();
    modified(file) < std::env::current_exe().ok().and_then(|program| modified(&program))
}
