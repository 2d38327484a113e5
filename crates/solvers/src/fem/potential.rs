//! Problems in one scalar potential: electrostatics, steady conduction, and the modes of a hollow guide.

use ndarray::Array2;

use super::{At, Constraints, Mesh, Nodal, Space, Symmetry, dot};
use crate::Result;
use crate::error::{ErrorExt, require};
use crate::numerics::eigen;
use crate::numerics::sparse::Matrix;

/// ∇·(ε∇φ) = 0 between electrodes. With a conductivity for ε it is steady conduction.
pub(crate) struct Electrostatics {
    pub space: Space,
    /// For each electrode, the potential when it is at 1 V and the others at 0.
    pub potentials: Vec<Nodal>,
    /// Maxwell's matrix: the charge (or current) of electrode i for 1 V on electrode j.
    pub capacitance: Array2<f64>,
}

impl Electrostatics {
    /// `electrodes` are boundaries. Every other boundary carries no normal flux.
    pub fn solve(
        mesh: &Mesh,
        order: usize,
        symmetry: Symmetry,
        electrodes: &[&str],
        permittivity: impl Fn(&At) -> f64,
    ) -> Result<Self> {
        let space = Space::new(mesh, order, symmetry, &Constraints::fixed(electrodes))?;
        let body = space.everywhere();
        let epsilon = body.sample(&permittivity);
        let factors = body.bilinear(|u, v, at| epsilon[at.index] * dot(u.grad, v.grad)).factorize();
        let factors = factors.map_err(|error| error.at("a part of the mesh touches no electrode"))?;
        let (mut potentials, mut taken) = (Vec::new(), vec![false; space.positions.len()]);
        for electrode in electrodes {
            let lift = space.boundary_values(electrode, |_| 1.0)?;
            let mut on_it = lift.0.iter().zip(&mut taken).filter(|(value, _)| **value != 0.0);
            require!(
                on_it.all(|(_, taken)| !std::mem::replace(taken, true)),
                "`{electrode}` touches another electrode"
            );
            let beside = space.support_of(&lift);
            let flux = beside.sample(|at| at.of(&lift).grad.map(|slope| permittivity(at) * slope));
            let load = beside.linear(|v, at| -dot(flux[at.index], v.grad));
            potentials.push(space.function(&factors.solve(&load)) + &lift);
        }
        let mut capacitance = Array2::zeros((electrodes.len(), electrodes.len()));
        let mut fields = vec![[0.0; 2]; electrodes.len()];
        body.for_each(|at| {
            fields.iter_mut().zip(&potentials).for_each(|(field, potential)| *field = at.of(potential).grad);
            for (i, j) in (0..fields.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                capacitance[(i, j)] += epsilon[at.index] * dot(fields[i], fields[j]) * at.weight();
                capacitance[(j, i)] = capacitance[(i, j)];
            }
        });
        Ok(Self { space, potentials, capacitance })
    }
}

/// The `count` lowest solutions of −∇²u = k²u, as k² and u with ∫u² dV = 1, each as often as its multiplicity.
///
/// With no fixed boundary (TE modes), each connected part of the mesh first gives a constant, with k² = 0.
pub(crate) fn modes(space: &Space, count: usize) -> Result<Vec<(f64, Nodal)>> {
    let stiffness: Matrix = space.everywhere().bilinear(|u, v, _| dot(u.grad, v.grad));
    let mass = space.everywhere().bilinear(|u, v, _| u.value * v.value);
    let pairs = eigen::lowest(&stiffness, &mass, -(3.0 / space.mesh.extent()).powi(2), count)?;
    Ok(pairs.into_iter().map(|pair| (pair.value, space.function(&pair.vector))).collect())
}
