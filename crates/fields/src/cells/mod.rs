//! The reference cells: their nodes, shape functions and rules of quadrature.

mod element;
mod numbering;
mod rule;

pub use element::{Element, Shape};
pub use rule::{Part, Rule, Table};
