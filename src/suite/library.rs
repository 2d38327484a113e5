//! Where the files of the cases come from: a folder, or the copy that the program carries.

use std::collections::BTreeMap;
use std::fmt;
use std::fs;
use std::path::{Component, Path, PathBuf};

use include_dir::{Dir, DirEntry};
use serde::{Deserialize, Serialize};

use crate::error::{ErrorExt, require};
use crate::io::inputs::{self, Files};
use crate::io::table::ReadOptions;
use crate::{Error, Result};

pub(crate) const CASE_FILE: &str = "case.toml";
/// A case's folder may hold links, and links may form a circle.
const DEEPEST_FOLDER: usize = 8;

#[derive(Clone)]
pub(crate) enum Library {
    Folder(PathBuf),
    BuiltIn(&'static Dir<'static>),
}

/// What a case is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Group {
    /// A problem that is completely specified, and open to any solver.
    Benchmark,
    /// The figures and claims of a paper.
    Paper,
    /// Tests of our own methods.
    Method,
}

impl Group {
    pub const ALL: [Self; 3] = [Self::Benchmark, Self::Paper, Self::Method];

    /// The name of the folder that holds the group's cases.
    pub fn folder(self) -> &'static str {
        match self {
            Self::Benchmark => "benchmarks",
            Self::Paper => "papers",
            Self::Method => "methods",
        }
    }
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The files of one case.
#[derive(Clone)]
pub(crate) struct CaseFolder {
    pub name: String,
    /// The group in whose folder the case lies, if it lies in one.
    pub group: Option<Group>,
    library: Library,
    options: ReadOptions,
}

impl Library {
    /// The folders of all cases, in the order of their names.
    pub fn folders(&self, options: &ReadOptions) -> Result<Vec<CaseFolder>> {
        let folder = |(name, group)| CaseFolder { name, group, library: self.clone(), options: options.clone() };
        Ok(self.cases()?.into_iter().map(folder).collect())
    }

    /// The folder of the case of this name, if there is one.
    pub fn folder(&self, name: &str, options: &ReadOptions) -> Option<CaseFolder> {
        self.folders(options).ok()?.into_iter().find(|folder| folder.name == name)
    }

    /// A case lies in the library's own folder, or in the folder of its group.
    fn cases(&self) -> Result<BTreeMap<String, Option<Group>>> {
        let mut found = Vec::new();
        for name in self.entries(Path::new(""))? {
            let group = Group::ALL.into_iter().find(|group| group.folder() == name);
            if self.is_file(&Path::new(&name).join(CASE_FILE)) {
                found.push((name, None));
            } else if group.is_some() && !self.is_file(Path::new(&name)) {
                let is_case = |case: &String| self.is_file(&Path::new(&name).join(case).join(CASE_FILE));
                found.extend(self.entries(Path::new(&name))?.into_iter().filter(is_case).map(|case| (case, group)));
            }
        }
        let mut cases = BTreeMap::new();
        for (name, group) in found {
            require!(!cases.contains_key(&name), "{} holds two cases called `{name}`", self.root().display());
            cases.insert(name, group);
        }
        require!(code: "no-cases", !cases.is_empty(), "{} holds no case: each is a folder with a case.toml", self.root().display());
        Ok(cases)
    }

    /// The library's folder, for messages.
    fn root(&self) -> &Path {
        match self {
            Self::Folder(root) => root,
            Self::BuiltIn(_) => Path::new("reference-data"),
        }
    }

    fn is_file(&self, path: &Path) -> bool {
        match self {
            Self::Folder(root) => root.join(path).is_file(),
            Self::BuiltIn(root) => built_in(root, path).and_then(DirEntry::as_file).is_some(),
        }
    }

    /// The names of the files and folders in one folder of the library.
    fn entries(&self, folder: &Path) -> Result<Vec<String>> {
        let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        match self {
            Self::BuiltIn(root) => {
                let found = if folder.as_os_str().is_empty() {
                    Some(*root)
                } else {
                    built_in(root, folder).and_then(DirEntry::as_dir)
                };
                Ok(found.into_iter().flat_map(Dir::entries).map(|entry| name(entry.path())).collect())
            }
            Self::Folder(root) => {
                let path = if folder.as_os_str().is_empty() { root.clone() } else { root.join(folder) };
                let names = fs::read_dir(&path).and_then(|entries| entries.map(|e| Ok(name(&e?.path()))).collect());
                names.map_err(|cause| Error::input(format!("cannot read the cases in {}: {cause}", path.display())))
            }
        }
    }
}

/// Descends only into the folders on the path. `Dir::get_entry` would compare it with every file.
fn built_in(folder: &Dir<'static>, path: &Path) -> Option<&'static DirEntry<'static>> {
    let entry = folder.entries().iter().find(|entry| path.starts_with(entry.path()))?;
    if entry.path() == path { Some(entry) } else { built_in(entry.as_dir()?, path) }
}

impl CaseFolder {
    pub fn is_built_in(&self) -> bool {
        matches!(self.library, Library::BuiltIn(_))
    }

    fn within_library(&self, file: &str) -> PathBuf {
        Path::new(self.group.map_or("", Group::folder)).join(&self.name).join(file)
    }

    /// The path of a file, for messages. The file of a built-in case is on no disk.
    pub fn path_of(&self, file: &str) -> String {
        self.library.root().join(self.within_library(file)).display().to_string()
    }

    pub fn text(&self, file: &str) -> Result<String> {
        let (path, bytes) = self.read(file)?;
        inputs::decode(&path, &bytes)
    }

    /// The contents of every file of the case, by its path inside the case's folder.
    pub fn contents(&self) -> Result<BTreeMap<String, Vec<u8>>> {
        let (mut contents, mut folders) = (BTreeMap::new(), vec![String::new()]);
        while let Some(folder) = folders.pop() {
            for name in self.library.entries(&self.within_library(&folder)).unwrap_or_default() {
                let file = format!("{folder}{name}");
                if self.library.is_file(&self.within_library(&file)) {
                    contents.insert(file.clone(), self.read(&file)?.1);
                } else if folder.matches('/').count() < DEEPEST_FOLDER {
                    folders.push(format!("{file}/"));
                }
            }
        }
        Ok(contents)
    }
}

impl Files for CaseFolder {
    fn shares_options(&self) -> bool {
        true
    }

    fn options(&self) -> &ReadOptions {
        &self.options
    }

    fn read(&self, file: &str) -> Result<(String, Vec<u8>)> {
        let inside = Path::new(file).components().all(|part| matches!(part, Component::Normal(_)));
        require!(inside, "`{file}` is not inside the case's folder");
        let (path, relative) = (self.path_of(file), self.within_library(file));
        let bytes = match &self.library {
            Library::Folder(root) => inputs::read(&root.join(relative))?,
            Library::BuiltIn(root) => match built_in(root, &relative).and_then(DirEntry::as_file) {
                Some(found) => found.contents().to_vec(),
                None => return Err(Error::input(format!("cannot read {path}: there is no such file"))),
            },
        };
        Ok((path, bytes))
    }
}
