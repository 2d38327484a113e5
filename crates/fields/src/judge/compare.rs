//! The L2 norms of the error and of the exact field, in all, by region and by cell.

use num_complex::Complex64;
use rayon::prelude::*;

use super::samples::{Quadrature, Samples};
use super::{Domain, Exact, Freedom, Kind};
use crate::vector::Vector;
use crate::{Mesh, Result};

/// The cells of one call of the exact field. Sums are taken in these batches, so they do not depend on the threads.
const BATCH: usize = 256;
/// A partner is no other mode if less than this part of its square is new.
const SAME_MODE: f64 = 1e-8;

/// Integrals of squares.
#[derive(Clone, Copy, Debug, Default)]
pub struct Norms {
    pub error: f64,
    pub exact: f64,
    /// The area or volume, or the sum of the rows' weights.
    pub measure: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// By region. The last holds what belongs to none.
    pub regions: Vec<Norms>,
    /// The greatest size of the error at a point of quadrature, and that point.
    pub largest: (f64, Vector),
    /// The solver's field over the exact one, where a factor is free.
    pub factor: Complex64,
    /// For each cell or row, the root mean square of the error. It is NaN outside the domain.
    pub errors: Vec<f32>,
    /// For each cell or row, the mean of the solver's field and then that of the exact one, if they were asked for.
    pub means: Vec<f32>,
    /// The places at which the solver's values are not finite.
    pub not_finite: Vec<Vector>,
    /// For each surface, the greatest level of a face that is fitted to it.
    pub(super) sags: Vec<f64>,
}

/// How the two fields are brought together where the problem leaves something open.
enum Fit {
    None,
    /// This is taken from each of the solver's values.
    Constant(Vec<f64>),
    /// The solver's field is divided by the scale, and held to this combination of the exact field and its partner.
    Factor {
        scale: f64,
        shares: [Complex64; 2],
    },
}

impl Norms {
    /// ‖u − exact‖ / ‖exact‖.
    pub fn relative(&self) -> f64 {
        (self.error / self.exact).sqrt()
    }

    fn plus(self, other: &Self) -> Self {
        Self { error: self.error + other.error, exact: self.exact + other.exact, measure: self.measure + other.measure }
    }
}

impl Comparison {
    pub fn whole(&self) -> Norms {
        self.regions.iter().fold(Norms::default(), Norms::plus)
    }
}

pub fn compare(mesh: &Mesh, domain: &Domain, exact: &Exact, wants_means: bool) -> Result<Comparison> {
    compare_up_to(mesh, domain, exact, exact.freedom, wants_means)
}

pub(super) fn compare_up_to(
    mesh: &Mesh,
    domain: &Domain,
    exact: &Exact,
    freedom: Freedom,
    wants_means: bool,
) -> Result<Comparison> {
    let (quadrature, items, width) = (Quadrature::new(mesh, domain), mesh.items(), mesh.width);
    let batch = |k: usize| quadrature.samples(k * BATCH..items.min((k + 1) * BATCH));
    let batches = || (0..items.div_ceil(BATCH)).into_par_iter();
    let fit = match freedom {
        Freedom::Fixed => Fit::None,
        _ => Fit::of(batches().map(|k| moments(&batch(k), exact, freedom)).collect::<Vec<_>>(), freedom)?,
    };

    let (mut errors, per_item) = (vec![f32::NAN; items], if wants_means { 2 * width } else { 0 });
    let mut means = vec![f32::NAN; items * per_item];
    let mut rooms: Vec<&mut [f32]> = means.chunks_mut((BATCH * per_item).max(1)).collect();
    rooms.resize_with(items.div_ceil(BATCH), Default::default);
    let judge = |((k, errors), means): ((usize, &mut [f32]), &mut [f32])| -> Result<Comparison> {
        let mut samples = batch(k);
        let targets = fit.apply(&mut samples, exact)?;
        let add_up = match width {
            1 => add_up::<1>,
            2 => add_up::<2>,
            3 => add_up::<3>,
            _ => add_up::<6>,
        };
        let own = add_up(&samples, &targets, domain.regions.len() + 1, errors, means);
        Ok(Comparison { sags: samples.sags, not_finite: samples.not_finite, ..own })
    };
    let parts: Vec<Result<Comparison>> = batches().zip(errors.par_chunks_mut(BATCH)).zip(rooms).map(judge).collect();

    let factor = if let Fit::Factor { scale, shares } = fit { scale * shares[0] } else { Complex64::ONE };
    let (regions, sags) = (vec![Norms::default(); domain.regions.len() + 1], vec![0.0; domain.surfaces.len()]);
    let mut whole =
        Comparison { regions, sags, factor, errors, means, largest: (-1.0, [0.0; 3]), not_finite: Vec::new() };
    for part in parts {
        let part = part?;
        whole.regions.iter_mut().zip(&part.regions).for_each(|(total, own)| *total = total.plus(own));
        whole.sags.iter_mut().zip(part.sags).for_each(|(most, own)| *most = own.max(*most));
        whole.largest = if part.largest.0 > whole.largest.0 { part.largest } else { whole.largest };
        whole.not_finite.extend(part.not_finite);
    }
    whole.largest.0 = whole.largest.0.max(0.0).sqrt();
    Ok(whole)
}

/// The sums of one batch, in which `largest` is still a square. It fills in the batch's `errors`, and any `means`.
fn add_up<const WIDTH: usize>(
    samples: &Samples,
    targets: &[f64],
    regions: usize,
    errors: &mut [f32],
    means: &mut [f32],
) -> Comparison {
    let (values, targets) = (samples.values.as_chunks::<WIDTH>().0, targets.as_chunks::<WIDTH>().0);
    let (mut regions, mut largest, mut start) = (vec![Norms::default(); regions], (-1.0, [0.0; 3]), 0);
    for runs in samples.runs.chunk_by(|a, b| a.0 == b.0) {
        let (mut cell, mut totals, item) = (Norms::default(), [[0.0; WIDTH]; 2], runs[0].0 % BATCH);
        for &(_, region, end) in runs {
            let mut run = Norms::default();
            for at in std::mem::replace(&mut start, end)..end {
                let (weight, value, target) = (samples.weights[at], values[at], targets[at]);
                let (mut error, mut exact) = (0.0, 0.0);
                for k in 0..WIDTH {
                    (error, exact) = (error + (value[k] - target[k]).powi(2), exact + target[k].powi(2));
                    (totals[0][k], totals[1][k]) =
                        (totals[0][k] + weight * value[k], totals[1][k] + weight * target[k]);
                }
                run = run.plus(&Norms { error: weight * error, exact: weight * exact, measure: weight });
                if error > largest.0 && weight > 0.0 {
                    largest = (error, samples.points[at]);
                }
            }
            (regions[region], cell) = (regions[region].plus(&run), cell.plus(&run));
        }
        errors[item] = (cell.error / cell.measure).sqrt() as f32;
        let room = means.iter_mut().skip(2 * WIDTH * item);
        room.zip(totals.as_flattened()).for_each(|(mean, total)| *mean = (total / cell.measure) as f32);
    }
    Comparison { regions, largest, ..Comparison::default() }
}

/// For a constant: the measure, and the integral of each part of the error. For a factor: the inner products
/// ⟨e, e⟩, ⟨e, u⟩, ⟨e, p⟩, ⟨p, p⟩ and ⟨p, u⟩ of the exact field, its partner and the solver's field.
fn moments(samples: &Samples, exact: &Exact, freedom: Freedom) -> Result<Vec<Complex64>> {
    let (width, weights, u) = (exact.kind.width(), &samples.weights, &samples.values);
    let e = &samples.of(&exact.sampler, width)?;
    if freedom == Freedom::Constant {
        let part = |k: usize| {
            weights.iter().enumerate().map(|(at, w)| w * (u[at * width + k] - e[at * width + k])).sum::<f64>()
        };
        return Ok([weights.iter().sum::<f64>()]
            .into_iter()
            .chain((0..width).map(part))
            .map(Complex64::from)
            .collect());
    }
    let p = &exact.partner.as_ref().map_or(Ok(Vec::new()), |partner| samples.of(partner, width))?;
    let inner = |(a, b): (&Vec<f64>, &Vec<f64>)| {
        let at_point = |((a, b), weight): ((&[f64], &[f64]), &f64)| {
            phasors(a, exact.kind).zip(phasors(b, exact.kind)).map(|(a, b)| a.conj() * b).sum::<Complex64>() * weight
        };
        a.chunks(width).zip(b.chunks(width)).zip(weights).map(at_point).sum::<Complex64>()
    };
    Ok([(e, e), (e, u), (e, p), (p, p), (p, u)].map(inner).into())
}

/// The components at one point.
fn phasors(values: &[f64], kind: Kind) -> impl Iterator<Item = Complex64> {
    let (real, imaginary) = values.split_at(kind.components());
    real.iter().enumerate().map(|(k, real)| Complex64::new(*real, imaginary.get(k).copied().unwrap_or(0.0)))
}

impl Fit {
    /// The best in the sense of least squares.
    fn of(batches: Vec<Result<Vec<Complex64>>>, freedom: Freedom) -> Result<Self> {
        let mut totals = [Complex64::ZERO; 7];
        for batch in batches {
            totals.iter_mut().zip(batch?).for_each(|(total, own)| *total += own);
        }
        if freedom == Freedom::Constant {
            return Ok(Self::Constant(totals[1..].iter().map(|total| total.re / totals[0].re).collect()));
        }
        let [ee, eu, ep, pp, pu, ..] = totals;
        let determinant = ee * pp - ep.norm_sqr();
        let shares = match determinant.re > SAME_MODE * (ee * pp).re {
            true => [(pp * eu - ep * pu) / determinant, (ee * pu - ep.conj() * eu) / determinant],
            false => [eu / ee, Complex64::ZERO],
        };
        let scale = ((shares[0].conj() * eu + shares[1].conj() * pu).re / ee.re).sqrt();
        // A field that has nothing of the mode in it is compared as it is.
        Ok(if scale > 0.0 { Self::Factor { scale, shares: shares.map(|share| share / scale) } } else { Self::None })
    }

    /// Fits the solver's values, and gives the exact ones.
    fn apply(&self, samples: &mut Samples, exact: &Exact) -> Result<Vec<f64>> {
        let (kind, width) = (exact.kind, exact.kind.width());
        let mut targets = samples.of(&exact.sampler, width)?;
        match self {
            Self::None => {}
            Self::Constant(constant) => {
                samples.values.iter_mut().zip(constant[..width].iter().cycle()).for_each(|(value, own)| *value -= own);
            }
            Self::Factor { scale, shares } => {
                samples.values.iter_mut().for_each(|value| *value /= scale);
                let partner = exact.partner.as_ref().map(|partner| samples.of(partner, width)).transpose()?;
                let partner = partner.unwrap_or_else(|| vec![0.0; targets.len()]);
                for (target, partner) in targets.chunks_mut(width).zip(partner.chunks(width)) {
                    let mut mixed = [Complex64::ZERO; 3];
                    let both = phasors(target, kind).zip(phasors(partner, kind));
                    mixed
                        .iter_mut()
                        .zip(both)
                        .for_each(|(mixed, (own, other))| *mixed = shares[0] * own + shares[1] * other);
                    let (real, imaginary) = target.split_at_mut(kind.components());
                    real.iter_mut().zip(mixed).for_each(|(real, mixed)| *real = mixed.re);
                    imaginary.iter_mut().zip(mixed).for_each(|(imaginary, mixed)| *imaginary = mixed.im);
                }
            }
        }
        Ok(targets)
    }
}
