//! The words by which an author finds the benchmarks for a solver.

use std::fmt;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// The fewest dimensions in which a problem can be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dimension {
    #[serde(rename = "1d")]
    #[value(name = "1d")]
    Line,
    Plane,
    Axisymmetric,
    #[serde(rename = "3d")]
    #[value(name = "3d")]
    Space,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Physics {
    Electrostatics,
    Magnetostatics,
    Magnets,
    Conduction,
    EddyCurrents,
    Machines,
    Waves,
    Modes,
    Ports,
    Antennas,
    Scattering,
}

/// A kind of solver that can answer some core table of a benchmark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SolverKind {
    Static,
    FrequencyDomain,
    TimeDomain,
    Eigenmode,
    Wires,
    Circuit,
    Analytic,
}

macro_rules! displayed_as_written {
    ($($word:ty),+) => {$(
        impl fmt::Display for $word {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.serialize(f)
            }
        }
    )+};
}
displayed_as_written!(Dimension, Physics, SolverKind);
