//! Judges somebody else's solver, from a file of its results or by running it.

pub(crate) mod assess;
pub(crate) mod columns;
pub(crate) mod command;
pub(crate) mod conventions;
mod diagnosis;
pub(crate) mod export;
pub(crate) mod fields;
mod modes;
pub(crate) mod network;
pub(crate) mod point;
pub(crate) mod results_file;
pub(crate) mod template;
