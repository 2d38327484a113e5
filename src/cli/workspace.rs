//! Which cases, reports and baseline a command means.

use std::path::{Path, PathBuf};

use include_dir::Dir;

use crate::Result;
use crate::error::ErrorExt;
use crate::io::table::ReadOptions;
use crate::suite::baseline::Baseline;
use crate::suite::baseline::authorship::{Authorship, was_released};
use crate::suite::case::Case;
use crate::suite::library::{CaseFolder, Library};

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
    /// The folder of cases [default: ./reference-data, or the built-in cases]
    #[arg(long, value_name = "DIR")]
    reference_data: Option<PathBuf>,
    /// The folder of reports [default: `reports` beside a folder named reference-data, or inside any other]
    #[arg(long, value_name = "DIR")]
    reports: Option<PathBuf>,
    /// The baseline [default: baseline.csv among the reports, or the built-in one]
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
}

pub(super) struct Workspace {
    library: Library,
    pub reading: ReadOptions,
    pub reports: PathBuf,
    pub baseline_path: PathBuf,
    pub baseline_is_named: bool,
    pub built_in: BuiltIn,
}

impl Workspace {
    pub fn find(places: &Places, built_in: BuiltIn, reading: &ReadOptions) -> Self {
        let folder = places.reference_data.clone().or_else(|| Path::new(CASES).is_dir().then(|| CASES.into()));
        let reports = places.reports.clone().unwrap_or_else(|| match &folder {
            Some(folder) if folder.ends_with(CASES) => folder.with_file_name(REPORTS),
            Some(folder) => folder.join(REPORTS),
            None => REPORTS.into(),
        });
        Self {
            library: folder.map_or(Library::BuiltIn(built_in.cases), Library::Folder),
            baseline_path: places.baseline.clone().unwrap_or_else(|| reports.join("baseline.csv")),
            baseline_is_named: places.baseline.is_some(),
            built_in,
            reading: reading.clone(),
            reports,
        }
    }

    /// The named cases, or all of them if none is named.
    pub fn cases(&self, names: &[String]) -> Result<Vec<Case>> {
        Case::load_all(&self.library, names, &self.reading)
    }

    pub fn author(&self, case: &Case) -> Authorship {
        match self.library {
            Library::BuiltIn(_) => Authorship::Current,
            Library::Folder(_) => Authorship::of(&case.folder, self.built_in_case(&case.name).as_ref()),
        }
    }

    /// Whether an earlier release had a case of this name, and neither this one nor the user has it.
    pub fn is_retired(&self, name: &str) -> bool {
        was_released(name) && self.built_in_case(name).is_none() && self.case_in(&self.library, name).is_none()
    }

    fn built_in_case(&self, name: &str) -> Option<CaseFolder> {
        self.case_in(&Library::BuiltIn(self.built_in.cases), name)
    }

    fn case_in(&self, library: &Library, name: &str) -> Option<CaseFolder> {
        library.folders(&[name.to_owned()], &self.reading).ok()?.pop()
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
