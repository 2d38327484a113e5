//! Discrete Fourier transforms of real signals. Neither direction needs a power of two.

use num_complex::Complex64;
use realfft::RealFftPlanner;

use crate::error::ErrorExt;
use crate::{Error, Result};

/// X_k = Σ x_n·exp(−2πi·kn/N), for k from 0 to N/2.
pub fn forward(mut samples: Vec<f64>) -> Result<Vec<Complex64>> {
    let transform = RealFftPlanner::new().plan_fft_forward(samples.len());
    let mut bins = transform.make_output_vec();
    transform.process(&mut samples, &mut bins).map_err(|cause| Error::numerical(cause.to_string()))?;
    Ok(bins)
}

/// The `length` samples whose [`forward`] transform is `bins`, padded with zeros.
pub fn inverse(mut bins: Vec<Complex64>, length: usize) -> Result<Vec<f64>> {
    bins.resize(length / 2 + 1, Complex64::ZERO);
    bins[0].im = 0.0;
    if length.is_multiple_of(2) {
        bins[length / 2].im = 0.0;
    }
    let transform = RealFftPlanner::new().plan_fft_inverse(length);
    let mut samples = transform.make_output_vec();
    transform.process(&mut bins, &mut samples).map_err(|cause| Error::numerical(cause.to_string()))?;
    Ok(samples.into_iter().map(|sample| sample / length as f64).collect())
}
