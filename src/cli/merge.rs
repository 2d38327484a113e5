//! `merge`: joins the shards of a `verify` or of a sweep.

use std::path::{Path, PathBuf};

use super::output::{Answer, DEFAULT_OUT};
use super::{store, sweep};
use crate::error::{ErrorExt, require};
use crate::io::stored::folder::{OutFolder, copy_files};
use crate::io::{atomic, hdf5, inputs, stored};
use crate::report::outline::Outlines;
use crate::report::summary::View;
use crate::suite::outside::command::calls;
use crate::suite::results::{self, Results};
use crate::suite::shard::check_whole;
use crate::suite::sweep::Sweep;
use crate::suite::timing::{self, SolverRun};
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The --out folder of each shard
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// The folder for the whole
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,
}

pub(super) fn merge(Options { folders, out }: &Options) -> Result<Answer> {
    let is_out =
        |folder: &&PathBuf| folder.canonicalize().is_ok_and(|folder| out.canonicalize().is_ok_and(|out| out == folder));
    require!(
        !folders.iter().any(|folder| is_out(&folder)),
        "--out {} is one of the shards: choose another",
        out.display()
    );
    let files: Vec<PathBuf> = folders.iter().map(|folder| result_file(folder)).collect::<Result<_>>()?;
    if let Some(odd) = files.iter().find(|file| file.file_name() != files[0].file_name()) {
        return Err(Error::input(format!("mismatched shards: {} and {}", files[0].display(), odd.display())));
    }
    if files[0].ends_with(results::FILE_NAME) {
        merge_results(folders, out)
    } else {
        merge_sweeps(folders, &files, out)
    }
}

fn merge_sweeps(folders: &[PathBuf], files: &[PathBuf], out: &Path) -> Result<Answer> {
    let shards: Vec<Sweep> =
        files.iter().map(|file| stored::read(file, crate::suite::sweep::FORMAT)).collect::<Result<_>>()?;
    check_whole(&folders.iter().zip(shards.iter().map(|sweep| sweep.shard.as_ref())).collect::<Vec<_>>())?;
    sweep::publish(&Sweep::merged(shards).ok_or_else(|| Error::input("there are no shards"))?, &OutFolder::claim(out)?)
}

fn merge_results(folders: &[PathBuf], out: &Path) -> Result<Answer> {
    let shards: Vec<Results> = folders.iter().map(|folder| store::read_results(folder)).collect::<Result<_>>()?;
    check_whole(&folders.iter().zip(shards.iter().map(|results| results.shard.as_ref())).collect::<Vec<_>>())?;
    let solvers: Vec<Option<SolverRun>> =
        folders.iter().map(|folder| SolverRun::read(folder)).collect::<Result<_>>()?;
    let add_files = |whole: &Path, _: &mut Results| {
        for ((folder, shard), solver) in folders.iter().zip(&shards).zip(&solvers) {
            for name in &shard.fields {
                atomic::write(&whole.join(name), inputs::read(&folder.join(name))?)?;
                if folder.join(name).with_extension("hdf").exists() {
                    hdf5::link_for_paraview(&whole.join(name))?;
                }
            }
            if solver.is_some() && folder.join(calls::FOLDER).is_dir() {
                copy_files(&folder.join(calls::FOLDER), &whole.join(calls::FOLDER))?;
            }
        }
        let solver = SolverRun::merged(solvers.iter().flatten().cloned());
        solver.map_or(Ok(()), |solver| stored::write(&whole.join(timing::FILE_NAME), &solver))
    };
    let (results, outlines) = (Results::merged(shards.clone()), Outlines::read(folders)?);
    let results = store::save(results, &OutFolder::claim(out)?, &outlines, add_files)?;
    Ok(store::present(&results, &View::default()))
}

/// The file that holds the finished run in a shard's folder.
fn result_file(folder: &Path) -> Result<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .map_err(|cause| Error::input(format!("missing shard {}: {cause}", folder.display())))?;
    let is_result = |name: &str| name == results::FILE_NAME || name.ends_with(&format!("{}.json", sweep::SUFFIX));
    let files: Vec<PathBuf> =
        entries.flatten().filter(|entry| is_result(&entry.file_name().to_string_lossy())).map(|e| e.path()).collect();
    match &files[..] {
        [file] => Ok(file.clone()),
        [] => Err(Error::input(format!("missing shard: {} holds no finished run", folder.display()))),
        _ => Err(Error::input(format!("{} holds several runs: give each shard a folder of its own", folder.display()))),
    }
}
