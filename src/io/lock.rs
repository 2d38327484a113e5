//! Lets one process at a time read a file, change it and write it back.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::atomic::{behind_links, cannot_write};
use crate::Result;

/// The lock is on a file beside the real one, since that is replaced. The system releases it when the process ends.
pub(crate) struct Lock {
    path: PathBuf,
    _file: File,
}

/// Waits until no other process holds the lock on `path`. `None` for what is no plain file, such as a pipe.
pub(crate) fn exclusive(path: &Path) -> Result<Option<Lock>> {
    let attempt = || -> io::Result<Option<Lock>> {
        if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
            return Ok(None);
        }
        let own = behind_links(path)?.with_added_extension("lock");
        own.parent().map_or(Ok(()), fs::create_dir_all)?;
        loop {
            let file = File::options().create(true).append(true).open(&own)?;
            // Where the file system has no locks, the work goes on without one. The last holder may have removed the file.
            if file.lock().is_err() || is_same_file(&file, &own)? {
                return Ok(Some(Lock { path: own, _file: file }));
            }
        }
    };
    attempt().map_err(cannot_write(path))
}

fn is_same_file(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let own = file.metadata()?;
    Ok(fs::metadata(path).is_ok_and(|named| (named.dev(), named.ino()) == (own.dev(), own.ino())))
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
