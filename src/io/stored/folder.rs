//! An `--out` folder. One run has it at a time, and a new run's files take the place of all those of the last one.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::error::ErrorExt;
use crate::io::atomic::{self, STAGE, cannot_write};
use crate::io::stored;
use crate::{Error, Result};

const INVENTORY: &str = ".fieldproof-files.json";
const FORMAT: u32 = 1;

pub(crate) struct OutFolder {
    path: PathBuf,
    /// The system releases the lock when the process ends, however it ends.
    _lock: Option<File>,
}

/// The size of each file, by its path inside a folder.
type Sizes = BTreeMap<String, u64>;

/// The files that fieldproof wrote into the folder, and so may remove.
#[derive(Default, Serialize, Deserialize)]
struct Inventory {
    format: u32,
    /// By the main file of the run that wrote them.
    runs: BTreeMap<String, Sizes>,
}

impl OutFolder {
    /// Makes the folder, and keeps other runs out of it.
    pub fn claim(path: &Path) -> Result<Self> {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        fs::create_dir_all(path).map_err(cannot_write(path))?;
        // Where the file system has no locks, the run goes on without one.
        let lock = File::open(path).ok();
        if let Some(Err(TryLockError::WouldBlock)) = lock.as_ref().map(File::try_lock) {
            let message = format!("another run is using {}: wait for it, or choose another --out", path.display());
            return Err(Error::input(message).coded("folder-in-use"));
        }
        Ok(Self { path: path.to_owned(), _lock: lock })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Has `fill` write a run's files into an empty folder, and only then moves them here. The file called `main`
    /// comes last. The other files of the last run with that main file are removed, unless the user has changed them.
    ///
    /// `unlisted` names that run's files in case it left no inventory, as earlier releases did not. The result names
    /// the files that were taken over from other runs in the folder.
    pub fn replace_run(
        &self,
        main: &str,
        unlisted: &[String],
        fill: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<Vec<String>> {
        let stage = self.path.join(STAGE);
        // It exists only if a run was killed.
        let _ = fs::remove_dir_all(&stage);
        fs::create_dir(&stage).map_err(cannot_write(&self.path))?;
        let replaced = fill(&stage).and_then(|()| self.move_in(&stage, main, unlisted));
        let _ = fs::remove_dir_all(&stage);
        replaced
    }

    fn move_in(&self, stage: &Path, main: &str, unlisted: &[String]) -> Result<Vec<String>> {
        let new = sizes_below(stage).map_err(cannot_write(&self.path))?;
        let mut runs = stored::read::<Inventory>(&self.path.join(INVENTORY), FORMAT).unwrap_or_default().runs;
        let old = runs.remove(main).unwrap_or_else(|| {
            let is_listed = |file: &&String| runs.values().any(|files| files.contains_key(*file));
            let files = unlisted.iter().filter(|file| !is_listed(file));
            files.filter_map(|file| Some((file.clone(), self.size_of(file)?))).collect()
        });
        let mut taken_over = Vec::new();
        for files in runs.values_mut() {
            taken_over.extend(new.keys().filter(|file| files.remove(*file).is_some()).cloned());
        }
        runs.insert(main.to_owned(), new.clone());
        stored::write(&stage.join(INVENTORY), &Inventory { format: FORMAT, runs })?;

        // The main file holds all the results, so only it is forced onto the disk before the old one goes.
        if new.contains_key(main) {
            File::open(stage.join(main))
                .and_then(|file| file.sync_all())
                .map_err(cannot_write(&self.path.join(main)))?;
        }

        let stale = old.iter().filter(|(file, size)| !new.contains_key(*file) && self.size_of(file) == Some(**size));
        for (file, _) in stale {
            self.remove(file)?;
        }
        let (last, first): (Vec<&str>, Vec<&str>) = new.keys().map(String::as_str).partition(|file| *file == main);
        for file in [INVENTORY].into_iter().chain(first).chain(last) {
            atomic::move_into_place(&stage.join(file), &self.path.join(file))?;
        }
        Ok(taken_over)
    }

    /// `None` if there is no such file inside the folder.
    fn size_of(&self, file: &str) -> Option<u64> {
        let is_inside = Path::new(file).components().all(|part| matches!(part, Component::Normal(_)));
        fs::symlink_metadata(self.path.join(file)).ok().filter(|found| is_inside && !found.is_dir()).map(|f| f.len())
    }

    /// Removes a file, and the folders that this leaves empty.
    pub fn remove(&self, file: &str) -> Result<()> {
        let path = self.path.join(file);
        fs::remove_file(&path).map_err(|cause| Error::input(format!("cannot remove {}: {cause}", path.display())))?;
        for folder in Path::new(file).ancestors().skip(1).filter(|folder| !folder.as_os_str().is_empty()) {
            // This fails unless the folder is empty.
            let _ = fs::remove_dir(self.path.join(folder));
        }
        Ok(())
    }
}

/// Copies every file below `from` to the same place below `to`.
pub(crate) fn copy_files(from: &Path, to: &Path) -> Result<()> {
    let copy = |file: &String| {
        to.join(file).parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::copy(from.join(file), to.join(file)).map(drop)
    };
    let copied = sizes_below(from).and_then(|files| files.keys().try_for_each(copy));
    copied.map_err(|cause| Error::input(format!("cannot copy {}: {cause}", from.display())))
}

fn sizes_below(root: &Path) -> io::Result<Sizes> {
    let (mut sizes, mut folders) = (Sizes::new(), vec![String::new()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder))? {
            let entry = entry?;
            let (file, found) = (format!("{folder}{}", entry.file_name().to_string_lossy()), entry.metadata()?);
            if found.is_dir() {
                folders.push(file + "/");
            } else {
                sizes.insert(file, found.len());
            }
        }
    }
    Ok(sizes)
}
