//! Two-dimensional finite elements; see docs/finite-elements.md.
//!
//! A [`Geometry`] or a grid gives a [`Mesh`]; a mesh and an order give a [`Space`], on which weak forms are assembled.
//! [`Electrostatics`], [`modes`] and [`Magnetics`] are the ready-made problems.

mod boxes;
mod cell;
mod element;
mod export;
mod forms;
mod layout;
mod magnetics;
mod mesh;
mod potential;
mod space;

pub(crate) use cell::{Sample, Symmetry, dot};
pub(crate) use element::MOST_ORDER;
pub(crate) use export::whole_turn;
pub(crate) use forms::At;
pub(crate) use magnetics::{
    Axes, Branch, BranchId, GROUND, Magnetics, Material, Mechanics, Mixture, Response, Scheme, Source, State, Transient,
};
pub(crate) use mesh::{BORDER, Geometry, Mesh, Outline, Periodicity, Point, polar, subdivide};
pub(crate) use potential::{Electrostatics, modes};
pub(crate) use space::{Constraints, Nodal, Space};

pub(crate) use crate::magnetism::BhCurve;
