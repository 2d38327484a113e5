//! The winding as a multiconductor line, in which each turn's capacitance and impedance are spread along it.

use faer::linalg::solvers::Solve;
use num_complex::Complex64;

use super::terminals::TwoPort;
use crate::signals::coupled_turns::{Block, CoupledTurns, inverse};

/// From the matrices of whole turns, with one tap at a junction between the ends.
pub(super) fn two_port(s: Complex64, impedance: &Block, capacitance: Block, junction: usize) -> TwoPort {
    let n = impedance.nrows();
    let nodal = CoupledTurns::new(impedance, inverse(impedance), capacitance, 1.0).admittance(s);
    // The three columns are for 1 V on either end, and for 1 A into the tap.
    let sources = Block::from_fn(n - 1, 3, |row, column| match column {
        2 => f64::from(row + 1 == junction).into(),
        end => -nodal[(row + 1, end * n)],
    });
    let inner = nodal.submatrix(1, 1, n - 1, n - 1).partial_piv_lu().solve(sources);
    let into_far = [0, 1].map(|end| nodal[(n, end * n)] + nodal.row(n).subcols(1, n - 1) * inner.col(end));
    let [near, far, earthed] = [0, 1, 2].map(|column| inner[(junction - 1, column)]);
    TwoPort { into_far, taps: vec![([near, far], earthed)] }
}
