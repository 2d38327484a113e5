//! Files that appear whole or not at all. Rewriting a file keeps its permissions, and any symbolic link to it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use crate::error::ErrorExt;
use crate::{Error, Result};

/// A longer chain of symbolic links is taken for a circle.
const MOST_LINKS: usize = 40;

/// Whatever is written below a folder of this name is moved into place later, once all of it is there.
pub(super) const STAGE: &str = ".partial-run";

/// Writes a temporary file beside `path`, then renames it. A failure leaves `path` as it was.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let attempt = || {
        // A device or a pipe cannot be replaced.
        if fs::metadata(path).is_ok_and(|old| !old.is_file() && !old.is_dir()) {
            return fs::write(path, contents);
        }
        let target = behind_links(path)?;
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        if folder.iter().any(|name| name == STAGE) {
            return fs::write(path, contents);
        }
        // Made by `File::create_new`, so that a new file gets the usual permissions and not private ones.
        let mut temporary =
            tempfile::Builder::new().prefix(".partial-").make_in(folder, |name| File::create_new(name))?;
        copy_access(&target, temporary.path())?;
        io::Write::write_all(temporary.as_file_mut(), contents.as_ref())?;
        temporary.as_file().sync_all()?;
        temporary.persist(&target).map(drop).map_err(|refusal| refusal.error)
    };
    attempt().map_err(cannot_write(path))
}

/// Moves a finished file or link to `path`, with the same effect as [`write`].
pub(super) fn move_into_place(finished: &Path, path: &Path) -> Result<()> {
    let is_link = finished.is_symlink();
    if !is_link && fs::symlink_metadata(path).is_ok_and(|old| !old.is_file()) {
        return write(path, fs::read(finished).map_err(cannot_write(path))?);
    }
    let attempt = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        if !is_link {
            copy_access(path, finished)?;
        }
        fs::rename(finished, path)
    };
    attempt().map_err(cannot_write(path))
}

/// The error for a failure to write `path`.
pub(crate) fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::input(format!("cannot write {}: {cause}", path.display())).coded("cannot-write")
}

/// The file that `path` leads to, which need not exist yet.
pub(super) fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.with_file_name("").join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links form a circle"))
}

/// Gives `new` the permissions of `old`, if that exists, and its group and owner where that is allowed.
fn copy_access(old: &Path, new: &Path) -> io::Result<()> {
    let Some(old) = fs::metadata(old).ok().filter(fs::Metadata::is_file) else { return Ok(()) };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        let _ = (chown(new, None, Some(old.gid())), chown(new, Some(old.uid()), None));
    }
    fs::set_permissions(new, old.permissions())
}
