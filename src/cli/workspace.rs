//! Which cases, reports and baseline a command means.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use include_dir::Dir;

use super::output::notify;
use crate::Result;
use crate::error::ErrorExt;
use crate::error::unknown;
use crate::io::table::ReadOptions;
use crate::suite::baseline::Baseline;
use crate::suite::baseline::authorship::{Authorship, was_released};
use crate::suite::case::Case;
use crate::suite::library::{CaseFolder, Library};
use crate::suite::zero;

const CASES: &str = "reference-data";
const REPORTS: &str = "reports";

/// What the program carries.
#[derive(Clone, Copy)]
pub(super) struct BuiltIn {
    pub cases: &'static Dir<'static>,
    pub baseline: &'static str,
}

impl BuiltIn {
    pub fn parse_baseline(self) -> Result<Baseline> {
        Baseline::parse("the built-in baseline", self.baseline)
    }
}

#[derive(clap::Args)]
pub(super) struct Selection {
    /// The cases; all of them if none is named
    #[arg(value_name = "CASE")]
    pub cases: Vec<String>,
    #[command(flatten)]
    pub places: Places,
}

#[derive(clap::Args)]
pub(super) struct Places {
    /// A folder of cases; may be repeated. A case that is named may also be a built-in one [default: ./reference-data, or
    /// the built-in cases]
    #[arg(long, value_name = "DIR")]
    reference_data: Vec<PathBuf>,
    /// The folder of reports [default: `reports` beside a folder named reference-data, or inside any other]
    #[arg(long, value_name = "DIR")]
    reports: Option<PathBuf>,
    /// The baseline [default: baseline.csv among the reports, or the built-in one]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
}

pub(super) struct Workspace {
    /// The user's folders of cases. Where two have a case of one name, the first counts.
    folders: Vec<Library>,
    /// Whether those are only what happens to lie in the working folder.
    is_implied: bool,
    pub reading: ReadOptions,
    pub reports: PathBuf,
    pub baseline_path: PathBuf,
    pub baseline_is_named: bool,
    pub built_in: BuiltIn,
}

impl Workspace {
    pub fn find(places: &Places, built_in: BuiltIn, reading: &ReadOptions) -> Self {
        let is_implied = places.reference_data.is_empty();
        let folders =
            if is_implied && Path::new(CASES).is_dir() { vec![CASES.into()] } else { places.reference_data.clone() };
        let reports = places.reports.clone().unwrap_or_else(|| match folders.first() {
            Some(folder) if folder.ends_with(CASES) => folder.with_file_name(REPORTS),
            Some(folder) => folder.join(REPORTS),
            None => REPORTS.into(),
        });
        Self {
            folders: folders.into_iter().map(Library::Folder).collect(),
            is_implied,
            baseline_path: places.baseline.clone().unwrap_or_else(|| reports.join("baseline.csv")),
            baseline_is_named: places.baseline.is_some(),
            built_in,
            reading: reading.clone(),
            reports,
        }
    }

    /// The named cases, or all of them if none is named. It warns of doubtful tolerances in the user's.
    pub fn cases(&self, names: &[String]) -> Result<Vec<Case>> {
        self.load(&self.folders(names)?)
    }

    pub fn load(&self, folders: &[CaseFolder]) -> Result<Vec<Case>> {
        let cases = Case::load_all(folders)?;
        for case in cases.iter().filter(|case| self.author(&case.folder) == Authorship::User) {
            zero::warnings(case).iter().for_each(|warning| notify(&format!("warning: {warning}")));
        }
        Ok(cases)
    }

    /// The folders of the named cases, among the user's and then the built-in ones. With no names they are all the user's,
    /// or all the built-in ones if the user has none.
    pub fn folders(&self, names: &[String]) -> Result<Vec<CaseFolder>> {
        let mut found = BTreeMap::new();
        let built_in = (self.folders.is_empty() || !names.is_empty()).then_some(Library::BuiltIn(self.built_in.cases));
        for library in self.folders.iter().chain(&built_in) {
            let folders = match library.folders(&self.reading) {
                Err(error) if self.is_implied && !names.is_empty() && error.code() == "no-cases" => continue,
                folders => folders?,
            };
            for folder in folders {
                found.entry(folder.name.clone()).or_insert(folder);
            }
        }
        if let Some(stray) = names.iter().find(|name| !found.contains_key(*name)) {
            return Err(unknown("case", stray, found.keys().map(String::as_str)));
        }
        Ok(found.into_values().filter(|folder| names.is_empty() || names.contains(&folder.name)).collect())
    }

    pub fn author(&self, folder: &CaseFolder) -> Authorship {
        if folder.is_built_in() {
            return Authorship::Current;
        }
        Authorship::of(folder, Library::BuiltIn(self.built_in.cases).folder(&folder.name, &self.reading).as_ref())
    }

    /// The folder of the case of this name, if the user or this program has one.
    pub fn folder(&self, name: &str) -> Option<CaseFolder> {
        self.folders(&[name.to_owned()]).ok()?.pop()
    }

    /// Whether an earlier release had a case of this name, and neither this one nor the user has it.
    pub fn is_retired(&self, name: &str) -> bool {
        was_released(name) && self.folder(name).is_none()
    }

    /// The baseline in its file, if that exists.
    pub fn stored_baseline(&self) -> Result<Option<Baseline>> {
        self.baseline_path.exists().then(|| Baseline::read(&self.baseline_path)).transpose()
    }

    /// The baseline that `--baseline` names, which must exist. A user's solver is held to no other.
    pub fn named_baseline(&self) -> Result<Option<Baseline>> {
        let advise = |error: crate::Error| match self.baseline_path.exists() {
            true => error,
            false => error.advise("`fieldproof accept`, with the same options, makes a baseline"),
        };
        self.baseline_is_named.then(|| Baseline::read(&self.baseline_path).map_err(advise)).transpose()
    }

    /// What to say of a baseline from an earlier release that may be another solver's.
    pub fn doubt_about_baseline(&self) -> String {
        format!(
            "{} does not say whose results it holds, and most are not those of fieldproof's own models: is --solver \
             missing?",
            self.baseline_path.display()
        )
    }
}
