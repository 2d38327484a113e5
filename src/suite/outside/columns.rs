//! What each column of a file of results holds.

mod choice;
mod names;
mod options;
mod vocabulary;

pub(super) use choice::roles;
pub(crate) use options::{Named, Part, assignment};
pub(super) use vocabulary::{Key, Role, Target, Vocabulary};
