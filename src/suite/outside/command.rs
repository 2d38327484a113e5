//! A user's solver as a program. For each set of inputs it reads JSON and prints JSON.

pub(crate) mod calls;
mod interrupt;
mod process;
mod reply;
mod session;

use std::path::Path;
use std::time::Duration;

pub(crate) use interrupt::is_interrupted;

use crate::error::{ErrorExt, require};
use crate::io::stored::digest;
use crate::{Error, Result};

/// A file with one of these extensions is taken for a part of the solver, and not for something that it writes.
const SOURCE_EXTENSIONS: [&str; 17] =
    ["py", "sh", "jl", "m", "r", "js", "lua", "pl", "rb", "jar", "edp", "pro", "toml", "yaml", "yml", "ini", "cfg"];
/// So is one that holds its settings or its geometry.
const INPUT_EXTENSIONS: [&str; 9] = ["json", "xml", "conf", "sif", "inp", "geo", "msh", "step", "stp"];

pub(crate) struct SolverCommand {
    pub line: String,
    words: Vec<String>,
    time_limit: Duration,
    /// Whether one process answers all the questions.
    is_kept_alive: bool,
    /// The levels at which each question is asked, from coarse to fine. Empty if it is asked once, with no level.
    pub mesh_scales: Vec<f64>,
}

impl SolverCommand {
    /// `line` is split into words as a shell would split it, but nothing in it is expanded.
    pub fn new(line: &str, time_limit: Duration, is_kept_alive: bool) -> Result<Self> {
        let words = shell_words::split(line).map_err(|cause| Error::input(format!("--solver: {cause}")))?;
        require!(!words.is_empty(), "--solver needs a command");
        Ok(Self { line: line.to_owned(), words, time_limit, is_kept_alive, mesh_scales: Vec::new() })
    }

    /// The name of the script that the command runs, or else that of its program.
    pub fn default_name(&self) -> String {
        let file = self.files(&SOURCE_EXTENSIONS).next().unwrap_or(Path::new(&self.words[0]));
        file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Covers the command, and the contents of the program, the scripts and the settings that it names by their paths.
    pub fn fingerprint(&self) -> String {
        let named = self.files(&SOURCE_EXTENSIONS).chain(self.files(&INPUT_EXTENSIONS));
        let files = [Path::new(&self.words[0])].into_iter().chain(named).filter(|file| file.is_file());
        let contents = files.map(|file| std::fs::read(file).unwrap_or_default());
        let scales = self.mesh_scales.iter().map(|scale| scale.to_string().into_bytes());
        digest([self.line.clone().into_bytes()].into_iter().chain(contents).chain(scales))
    }

    /// The files with one of these extensions that the command names, also as in `--config=FILE`.
    fn files(&self, extensions: &'static [&str]) -> impl Iterator<Item = &Path> {
        let has_extension = |file: &&Path| {
            file.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
        };
        let values = self
            .words
            .iter()
            .map(|word| word.split_once('=').filter(|_| word.starts_with('-')).map_or(&**word, |(_, value)| value));
        values.map(Path::new).filter(has_extension)
    }
}
