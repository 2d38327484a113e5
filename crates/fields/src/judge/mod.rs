//! The distance of a solver's field from the exact one, and what a failure looks like.

mod compare;
mod coverage;
mod diagnosis;
mod domain;
mod lattice;
mod layout;
mod samples;
mod section;

pub use compare::{Comparison, Norms, compare};
pub use coverage::{Coverage, Symmetry, coverage, is_section_enough};
pub use diagnosis::diagnose;
pub use domain::{Domain, Level, Space};
pub use layout::conform;
pub use section::{Section, section};

use crate::Result;
use crate::vector::Vector;

/// Gives the values at some points, point by point: the real parts of the components, and then the imaginary ones.
pub type Sampler<'a> = Box<dyn Fn(&[Vector]) -> Result<Vec<f64>> + Sync + 'a>;

/// The field that a solver's is held to.
pub struct Exact<'a> {
    pub sampler: Sampler<'a>,
    pub kind: Kind,
    pub freedom: Freedom,
    /// Another mode of the same eigenvalue. Any combination of the two is as exact.
    pub partner: Option<Sampler<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    pub is_vector: bool,
    pub is_complex: bool,
}

/// What the problem leaves open in its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Freedom {
    Fixed,
    Constant,
    Factor,
}

impl Kind {
    pub fn components(self) -> usize {
        if self.is_vector { 3 } else { 1 }
    }

    /// The numbers at one point.
    pub fn width(self) -> usize {
        self.components() * if self.is_complex { 2 } else { 1 }
    }
}
