//! Every zero of an analytic function in a rectangle, by the argument principle.
//!
//! The function has no pole there, so the turns of its phase around a rectangle count the zeros inside. Rectangles are
//! split until each holds one, and Newton's method must end inside that one. So none is missed or found twice.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::error::ErrorExt;
use crate::{Error, Result};

const MOST_SAMPLES_ON_AN_EDGE: usize = 20_000;
const MOST_SPLITS: usize = 100;

/// Two opposite corners: the least and the greatest in both parts.
pub type Rectangle = [Complex64; 2];

pub struct Zeros {
    /// How many lie in the rectangle.
    pub count: usize,
    /// The wanted ones, by falling real part.
    pub highest: Vec<Complex64>,
}

/// `logarithm` is any branch of the function's logarithm, which cannot overflow.
pub fn find(logarithm: &dyn Fn(Complex64) -> Result<Complex64>, within: Rectangle, wanted: usize) -> Result<Zeros> {
    let sides = within[1] - within[0];
    let search = Search { logarithm, step: 1e-6 * sides.re.min(sides.im) };
    let (count, mut highest) = (search.count(within)?, Vec::new());
    search.locate(within, count, wanted, 0, &mut highest)?;
    highest.sort_by(|a, b| b.re.total_cmp(&a.re));
    highest.truncate(wanted);
    Ok(Zeros { count, highest })
}

fn unresolved() -> Error {
    let cause = "the modes cannot be counted: one lies within round-off of its cut-off, or of another mode";
    Error::numerical(cause).coded("modes-unresolved")
}

struct Search<'a> {
    logarithm: &'a dyn Fn(Complex64) -> Result<Complex64>,
    /// The step of the difference that gives f′/f.
    step: f64,
}

#[derive(Clone, Copy)]
struct Sample {
    at: Complex64,
    logarithm: Complex64,
    /// f′/f.
    rate: Complex64,
}

impl Search<'_> {
    fn sample(&self, at: Complex64) -> Result<Sample> {
        let logarithm = (self.logarithm)(at)?;
        let rate = (((self.logarithm)(at + self.step)? - logarithm).exp() - 1.0) / self.step;
        Ok(Sample { at, logarithm, rate })
    }

    /// The change of phase along an edge. A zero beside a piece of length h would change f′/f along it by about 4/h,
    /// so a piece is halved until f′/f is steady on it, and predicts the change of both size and phase.
    fn turn(&self, mut start: Sample, end: Sample) -> Result<f64> {
        let (mut ahead, mut total) = (vec![end, self.sample(0.5 * (start.at + end.at))?], 0.0);
        for _ in 0..MOST_SAMPLES_ON_AN_EDGE {
            let Some(&next) = ahead.last() else { return Ok(total) };
            let length = next.at - start.at;
            let predicted = 0.5 * (start.rate + next.rate) * length;
            let mut miss = next.logarithm - start.logarithm - predicted;
            miss.im -= TAU * (miss.im / TAU).round();
            if miss.norm() < 0.2 && ((next.rate - start.rate) * length).norm() < 1.0 {
                (total, start) = (total + predicted.im + miss.im, next);
                ahead.pop();
            } else if length.norm() > 1e-15 * start.at.norm().max(self.step) {
                ahead.push(self.sample(start.at + 0.5 * length)?);
            } else {
                break;
            }
        }
        Err(unresolved())
    }

    fn count(&self, [low, high]: Rectangle) -> Result<usize> {
        let corners = [low, Complex64::new(high.re, low.im), high, Complex64::new(low.re, high.im)];
        let corners = corners.into_iter().map(|at| self.sample(at)).collect::<Result<Vec<_>>>()?;
        let turn = (0..4).map(|k| self.turn(corners[k], corners[(k + 1) % 4])).sum::<Result<f64>>()?;
        usize::try_from((turn / TAU).round() as i64).map_err(|_| unresolved())
    }

    fn newton(&self, [low, high]: Rectangle) -> Result<Option<Complex64>> {
        let (mut at, mut last) = (0.5 * (low + high), f64::INFINITY);
        for _ in 0..30 {
            let sample = self.sample(at)?;
            let change = sample.rate.inv();
            // Close to the zero the steps shrink fast, until round-off stops them.
            if sample.logarithm.re == f64::NEG_INFINITY || (last < 0.01 * self.step && change.norm() >= 0.5 * last) {
                return Ok(Some(at));
            }
            (at, last) = (at - change, change.norm());
            if !((low.re..=high.re).contains(&at.re) && (low.im..=high.im).contains(&at.im)) {
                break;
            }
            if last < 1e-17 * at.norm() {
                return Ok(Some(at));
            }
        }
        Ok(None)
    }

    fn locate(
        &self,
        within: Rectangle,
        count: usize,
        wanted: usize,
        splits: usize,
        found: &mut Vec<Complex64>,
    ) -> Result<()> {
        if count == 0 || wanted == 0 {
            return Ok(());
        }
        if count == 1
            && let Some(zero) = self.newton(within)?
        {
            found.push(zero);
            return Ok(());
        }
        if splits == MOST_SPLITS {
            return Err(unresolved());
        }
        // The cut is off centre, so that it never runs along the real axis.
        let ([low, high], sides) = (within, within[1] - within[0]);
        let (cut, is_wide) = (low + 0.4583 * sides, sides.re > 0.25 * sides.im);
        let [lower, upper] = if is_wide {
            [[low, Complex64::new(cut.re, high.im)], [Complex64::new(cut.re, low.im), high]]
        } else {
            [[low, Complex64::new(high.re, cut.im)], [Complex64::new(low.re, cut.im), high]]
        };
        let in_upper = self.count(upper)?;
        let in_lower = count.checked_sub(in_upper).ok_or_else(unresolved)?;
        self.locate(upper, in_upper, wanted, splits + 1, found)?;
        self.locate(lower, in_lower, if is_wide { wanted.saturating_sub(in_upper) } else { wanted }, splits + 1, found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::assert_near;

    const SQUARE: Rectangle = [Complex64::new(-1.0, -1.0), Complex64::new(1.0, 1.0)];

    fn with_zeros(zeros: &[Complex64]) -> impl Fn(Complex64) -> Result<Complex64> {
        move |z| Ok(3.0 * z * z + zeros.iter().map(|zero| (z - zero).ln()).sum::<Complex64>())
    }

    #[test]
    fn close_zeros_beside_an_edge_are_told_apart_and_those_outside_are_left() {
        let zeros = [(0.7, 0.2), (0.3001, -0.99999), (0.3, -0.99999), (-0.5, 0.0), (0.1, 1.00001)];
        let zeros = zeros.map(|(re, im)| Complex64::new(re, im));
        for wanted in [2, 9] {
            let found = find(&with_zeros(&zeros), SQUARE, wanted).unwrap();
            assert_eq!((found.count, found.highest.len()), (4, wanted.min(4)));
            found.highest.iter().zip(zeros).for_each(|(&found, zero)| assert_near([found], [zero], 1e-13));
        }
    }

    #[test]
    fn a_pole_or_a_zero_on_the_edge_is_an_error() {
        let code = |found: Result<Zeros>| found.err().map(|error| error.code());
        assert_eq!(code(find(&|z| Ok(-(z - 0.3).ln()), SQUARE, 1)), Some("modes-unresolved"));
        assert_eq!(code(find(&with_zeros(&[Complex64::new(1.0, 0.3)]), SQUARE, 1)), Some("modes-unresolved"));
    }
}
