//! Time, and where it has a goal memory, of each model at its stated size.

mod cage_motor;
mod circuits;
mod disc_winding;
mod eccentricity;
mod induction_motor;
mod magnetic_3d;
mod memory;
mod partial_discharge;
mod shaded_pole;
mod slit_coax;
mod static_fields;
mod stray_loss;
mod turbogenerator;
mod waveguide;

use criterion::{criterion_group, criterion_main};

criterion_group!(
    solvers,
    slit_coax::bench,
    waveguide::bench,
    induction_motor::bench,
    cage_motor::bench,
    shaded_pole::bench,
    partial_discharge::bench,
    disc_winding::bench,
    stray_loss::bench,
    magnetic_3d::bench,
    eccentricity::bench,
    turbogenerator::bench,
    static_fields::bench,
    circuits::bench
);
criterion_main!(solvers);
