//! Whether a network is passive and reciprocal, as every one of the benchmarks is.

use num_complex::Complex64;

use super::{Matrix, at};
use crate::io::digits::significant;
use crate::io::network::Network;

/// A file's rounding may cause this much, as a part of the incident wave.
const ROUNDING: f64 = 1e-3;

/// A sentence for each fault of the matrices `found`. On complex reference impedances a passive network can show a
/// gain, so only what exceeds the gain of the `expected` matrices counts.
pub(super) fn faults(network: &Network, found: &[Matrix], expected: Option<&[Matrix]>) -> Vec<String> {
    let worst = |excess: &dyn Fn(usize) -> f64| {
        let faulty: Vec<(usize, f64)> =
            (0..found.len()).map(|k| (k, excess(k))).filter(|(_, size)| *size > ROUNDING).collect();
        let &(k, size) = faulty.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some((
            format!("at {} of {} frequencies", faulty.len(), found.len()),
            at(network.samples[k].frequency_hz),
            k,
            size,
        ))
    };
    let mut faults = Vec::new();
    let allowed = |k: usize| expected.map_or(1.0, |expected| gain(&expected[k]).max(1.0));
    if let Some((often, at, k, _)) =
        worst(&|k| Some(gain(&found[k])).filter(|own| *own > 1.0).map_or(0.0, |own| own - allowed(k)))
    {
        let power = significant(gain(&found[k]).powi(2), 4);
        faults.push(format!(
            "the network is not passive {often}: {at} it can give out {power} times the power that goes in"
        ));
    }
    for &[i, j] in network.entries.iter().filter(|&&[i, j]| i > j && network.entries.contains(&[j, i])) {
        if let Some((often, at, _, size)) = worst(&|k| (found[k][[i, j]] - found[k][[j, i]]).norm()) {
            let (row, column, size) = (i + 1, j + 1, significant(size, 2));
            faults.push(format!(
                "the network is not reciprocal {often}: {at} S{row}{column} and S{column}{row} differ by {size}"
            ));
        }
    }
    faults
}

/// The largest singular value. Squaring SᴴS again and again leaves only the direction that belongs to it.
fn gain(scattering: &Matrix) -> f64 {
    let product = |a: &Matrix, b: &Matrix| {
        Matrix::from_shape_fn(a.dim(), |(i, j)| (0..a.nrows()).map(|k| a[[k, i]].conj() * b[[k, j]]).sum::<Complex64>())
    };
    let normalised = |matrix: Matrix| &matrix / matrix.diag().sum().re.max(f64::MIN_POSITIVE);
    let power = product(scattering, scattering);
    let direction = (0..16).fold(normalised(power.clone()), |own, _| normalised(product(&own, &own)));
    product(&power, &direction).diag().sum().re.sqrt()
}
