//! Cases, and the way from a case to its verdicts. Nothing here knows any physics.

pub(crate) mod baseline;
pub(crate) mod calibration;
pub(crate) mod case;
pub(crate) mod compare;
mod complex;
pub(crate) mod converged;
pub(crate) mod convergence;
pub(crate) mod demands;
pub(crate) mod difference;
pub(crate) mod evaluate;
mod formula;
pub(crate) mod history;
pub(crate) mod judge;
pub(crate) mod judging;
pub(crate) mod library;
pub(crate) mod measure;
pub(crate) mod outside;
mod profile;
pub(crate) mod refinement;
pub(crate) mod results;
pub(crate) mod row;
pub(crate) mod runs;
pub(crate) mod shard;
pub(crate) mod sweep;
pub(crate) mod terms;
pub(crate) mod timing;
pub(crate) mod zero;
