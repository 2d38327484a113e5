//! What the HTML report needs to know of the cases, beyond their results.
//!
//! A shard stores its outlines, so that `merge` writes the same report as a single run without reading any case.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::overlay::Overlay;
use super::pictures;
use crate::Result;
use crate::interface::Role;
use crate::io::stored;
use crate::suite::case::{Case, Source};
use crate::suite::evaluate::Judged;
use crate::suite::library::Group;
use crate::suite::outside::export;
use crate::suite::runs::Runs;

const FILE_NAME: &str = "outlines.json";
const FORMAT: u32 = 1;

/// Where a case stands in a report: in its group, unless its model only tests the engine.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Section {
    Benchmarks,
    Papers,
    Methods,
    Engine,
}

impl Section {
    pub const ALL: [Self; 4] = [Self::Benchmarks, Self::Papers, Self::Methods, Self::Engine];

    pub fn of(case: &Case) -> Self {
        match case.group {
            Group::Benchmark => Self::Benchmarks,
            _ if case.model.role == Role::EngineTest => Self::Engine,
            Group::Paper => Self::Papers,
            Group::Method => Self::Methods,
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Benchmarks => "Benchmarks",
            Self::Papers => "Papers",
            Self::Methods => "Methods",
            Self::Engine => "Tests of the engine",
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::Benchmarks => "Problems that are completely specified, and open to any solver.",
            Self::Papers => "The figures and claims of published papers.",
            Self::Methods => "Tests of the methods that the models use.",
            Self::Engine => "These models stand for no device. They test the solvers that the other models share.",
        }
    }

    /// Whether a reader wants each case's picture and errors, and not only its counts.
    pub fn has_cards(self) -> bool {
        matches!(self, Self::Benchmarks | Self::Papers)
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Outline {
    pub title: String,
    pub section: Section,
    pub source: Source,
    /// As SVG: the problem's drawing, or else the first picture of our model's first figure.
    pub picture: Option<String>,
    pub overlays: Vec<Overlay>,
    #[serde(default)]
    pub bias_and_scatter: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Outlines {
    format: u32,
    cases: BTreeMap<String, Outline>,
}

impl Outlines {
    pub fn of(cases: &[Case]) -> Self {
        let outline = |case: &Case| Outline {
            title: case.title.clone(),
            section: Section::of(case),
            source: case.source.clone(),
            picture: export::drawing(case),
            overlays: case.tables.iter().flat_map(|table| Overlay::of(case, table)).collect(),
            bias_and_scatter: case.bias_and_scatter,
        };
        Self { format: FORMAT, cases: cases.iter().map(|case| (case.name.clone(), outline(case))).collect() }
    }

    /// Gives a picture from `runs` to each card that has no drawing. A figure that fails is reported elsewhere.
    pub fn illustrated(mut self, cases: &[Judged], runs: &Runs) -> Self {
        for prepared in cases.iter().map(|judged| &judged.prepared) {
            let first_picture = || {
                let figure = prepared.case.figures.first()?;
                let run = pictures::run_of(prepared, figure, runs).ok()?;
                Some(pictures::of(figure, &run.record).ok()?.next()?.ok()?.svg)
            };
            if let Some(outline) = self.cases.get_mut(&prepared.case.name).filter(|it| it.section.has_cards()) {
                outline.picture = outline.picture.take().or_else(first_picture);
            }
        }
        self
    }

    /// Those of all the shards. The cases of a shard that stored none are shown by their names alone.
    pub fn read(shards: &[PathBuf]) -> Result<Self> {
        let mut all = Self::of(&[]);
        for file in shards.iter().map(|folder| folder.join(FILE_NAME)).filter(|file| file.exists()) {
            all.cases.extend(stored::read::<Self>(&file, FORMAT)?.cases);
        }
        Ok(all)
    }

    pub(super) fn write(&self, folder: &Path) -> Result<()> {
        stored::write(&folder.join(FILE_NAME), self)
    }

    pub(super) fn get(&self, case: &str) -> Option<&Outline> {
        self.cases.get(case)
    }
}
