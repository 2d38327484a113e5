//! The modes of a slab that is bent about the z axis. They go as exp(−jνφ), and solve Bessel's equation of order ν.
//!
//! ν is complex and may exceed 1e5, where the cylinder functions overflow. So they are continued from one radius to the
//! next by their power series, with their growth kept apart. Without walls, the regular and the outgoing solution start
//! where they are negligible: near the axis, and below the real axis of r. The cross product is then entire in ν².

use std::f64::consts::FRAC_PI_4;

use num_complex::Complex64;

use super::elements::{Line, Stretch, nearest, with_fixed_ends};
use super::zeros::{self, Zeros};
use super::{Fields, J};
use crate::Result;
use crate::error::require;
use crate::frame::ON_SURFACE;

/// A solution that starts this many nepers away is right to the square of their decay.
const NEPERS: f64 = 20.0;
/// A field this many nepers down is zero in floating point.
const UNDERFLOW: f64 = 800.0;
/// The radiated wave is followed for this many radians, on its way to where Hankel's series holds.
const FARTHEST: f64 = 2e6;

/// Ez or hz, and its slope in r over 1 or εr, at each radius.
pub type Profile<'a> = Box<dyn Fn(f64) -> Result<[Complex64; 2]> + 'a>;

pub struct Bend {
    /// The radii of the core's inner and outer face.
    pub faces: [f64; 2],
    /// The radii of two perfectly conducting walls.
    pub walls: Option<[f64; 2]>,
    /// Inside the bend, in the core, and outside.
    pub permittivity: [f64; 3],
    pub is_te: bool,
}

/// y, and r times its weighted slope, each over exp(growth).
#[derive(Clone, Copy)]
struct State {
    y: Complex64,
    g: Complex64,
    growth: f64,
}

/// The outgoing Hankel function and x times its slope, up to a factor, by Hankel's series. It needs x > |ν|² + 50.
fn far_wave(order: Complex64, x: f64) -> [Complex64; 2] {
    let (mut term, mut sums) = (Complex64::cis(-x) / x.sqrt(), [Complex64::ZERO; 2]);
    for n in (0..20).map(f64::from) {
        sums = [sums[0] + term, sums[1] - term * (n + 0.5 + J * x)];
        term *= -J * (4.0 * order * order - (2.0 * n + 1.0).powi(2)) / (8.0 * (n + 1.0) * x);
    }
    sums
}

impl Bend {
    fn weight(&self, medium: usize) -> f64 {
        if self.is_te { 1.0 } else { self.permittivity[medium].recip() }
    }

    fn medium(&self, r: f64) -> usize {
        let slack = ON_SURFACE * self.faces[1];
        usize::from(r >= self.faces[0] - slack) + usize::from(r > self.faces[1] + slack)
    }

    fn at_end(&self) -> State {
        let is_free = self.walls.is_some() && !self.is_te;
        State { y: f64::from(is_free).into(), g: f64::from(!is_free).into(), growth: 0.0 }
    }

    /// Continues a solution along a straight path in one medium, by series in x = r/r₀ − 1.
    fn carried(&self, medium: usize, order: Complex64, mut state: State, mut r: Complex64, end: Complex64) -> State {
        while r != end {
            let (square, whole) = (self.permittivity[medium] * r * r, (end - r) / r);
            let excess = square - order * order;
            let longest = 2.0 / excess.norm().sqrt().max(1.5 * square.norm().cbrt()).max(8.0);
            let next = if whole.norm() <= longest { end } else { r + (end - r) * (longest / whole.norm()) };
            let x = (next - r) / r;
            let (xx, p) = (x * x, self.weight(medium));
            let mut terms = [Complex64::ZERO, Complex64::ZERO, state.y, state.g * x / p];
            let (mut y, mut slope) = (terms[2] + terms[3], terms[3]);
            for n in (0..60).map(f64::from) {
                let [a, b, c, d] = terms;
                let sum =
                    (n + 1.0) * (2.0 * n + 1.0) * x * d + xx * ((n * n + excess) * c + square * x * (2.0 * b + x * a));
                terms = [b, c, d, sum * (-1.0 / ((n + 2.0) * (n + 1.0)))];
                (y, slope) = (y + terms[3], slope + (n + 2.0) * terms[3]);
                if terms[1..].iter().map(|term| term.norm_sqr()).sum::<f64>() < 1e-36 * slope.norm_sqr() {
                    break;
                }
            }
            let g = p * slope * (1.0 + x) / x;
            let size = (y.norm_sqr() + g.norm_sqr()).sqrt();
            (state, r) = (State { y: y / size, g: g / size, growth: state.growth + size.ln() }, next);
        }
        state
    }

    /// The same along the real axis, through the faces.
    fn across(&self, order: Complex64, state: State, start: f64, end: f64) -> State {
        let (low, high) = (start.min(end), start.max(end));
        let stops = [low, self.faces[0].clamp(low, high), self.faces[1].clamp(low, high), high].map(Complex64::from);
        if start < end {
            (0..3).fold(state, |state, k| self.carried(k, order, state, stops[k], stops[k + 1]))
        } else {
            (0..3).rev().fold(state, |state, k| self.carried(k, order, state, stops[k + 1], stops[k]))
        }
    }

    /// The point, inwards or obliquely outwards from `start`, at which the wanted solution has died away.
    fn far_end(&self, medium: usize, order: Complex64, start: f64) -> Complex64 {
        let direction = if medium == 0 { -Complex64::ONE } else { Complex64::cis(-FRAC_PI_4) };
        let (mut r, mut nepers) = (Complex64::from(start), 0.0);
        while nepers < NEPERS {
            let square = self.permittivity[medium] * r * r;
            let rate = ((order * order - square) * (direction / r).powi(2)).sqrt();
            let step = 0.5 / (rate.norm() + (square.norm().cbrt() + 4.0) / r.norm());
            // Above the turning point, the outgoing wave may still grow along the path.
            nepers += if medium == 0 || r.arg() <= order.arg() { rate.re * step } else { 0.0 };
            r += direction * step;
        }
        r
    }

    /// How many modes there are, and the orders of the wanted ones, falling.
    pub fn orders(&self, wanted: usize) -> Result<(usize, Vec<Complex64>)> {
        let ([inner, outer], index) = (self.faces, self.permittivity.map(f64::sqrt));
        let cross_product = |order: Complex64, [start, end]: [Complex64; 2]| {
            let left = self.across(order, self.at_end(), start.re, outer);
            let right = self.carried(2, order, self.at_end(), end, outer.into());
            Ok((left.y * right.g - left.g * right.y).ln() + left.growth + right.growth)
        };
        if let Some(walls) = self.walls {
            let top = (1.01 * walls[1]).powi(2) * self.permittivity.into_iter().fold(0.0, f64::max);
            let region = [Complex64::new(0.0, -0.1 * top), Complex64::new(top, 0.1 * top)];
            let found =
                zeros::find(&|square| cross_product(square.sqrt(), walls.map(Complex64::from)), region, wanted)?;
            return Ok((found.count, found.highest.iter().map(|square| square.re.sqrt().into()).collect()));
        }
        // The waves that creep around the outer face lie at least 1.6 times as deep.
        let (lowest, depth) = ((index[0] * inner).max(index[2] * outer), (index[2] * outer).cbrt());
        let region = [Complex64::new(lowest, -depth), Complex64::new(index[1] * outer, 0.3 * depth)];
        let [deep, real] = [region[0], lowest.into()].map(|order| self.far_end(2, order, outer));
        let ends = [self.far_end(0, lowest.into(), inner), if deep.re > real.re { deep } else { real }];
        let Zeros { count, highest } = zeros::find(&|order| cross_product(order, ends), region, wanted)?;
        Ok((count, highest))
    }

    /// The solution that meets the inner condition, at the radius `r` and at `join`.
    fn inner_solution(&self, order: Complex64, r: f64, join: f64) -> [State; 2] {
        let start = self.walls.map_or_else(|| self.far_end(0, order, r.min(self.faces[0])).re, |walls| walls[0]);
        let here = self.across(order, self.at_end(), start, r);
        [here, self.across(order, here, r, join)]
    }

    /// The same for the outer condition. An outgoing wave is stable in both directions from its turning point.
    fn outer_solution(&self, order: Complex64, r: f64, join: f64) -> Result<[State; 2]> {
        let index = self.permittivity[2].sqrt();
        let start = self.walls.map_or(r.min(order.re / index).max(self.faces[1]), |walls| walls[1]);
        let end = if self.walls.is_some() { start.into() } else { self.far_end(2, order, start) };
        let state = self.carried(2, order, self.at_end(), end, start.into());
        let joined = self.across(order, state, start, join);
        if r > start && joined.growth - state.growth > UNDERFLOW {
            return Ok([state, joined]);
        }
        let near = if self.walls.is_some() { r } else { r.min((order.norm_sqr() + 50.0) / index) };
        require!((near - start) * index < FARTHEST, "a point lies over {FARTHEST:e} radians into the radiated wave");
        let mut here = self.across(order, state, start, near);
        if r > near {
            let ([value, slope], [at_near, _]) = (far_wave(order, index * r), far_wave(order, index * near));
            (here.y, here.g) = (here.y * value / at_near, here.y * slope / at_near * self.weight(2));
        }
        Ok([here, joined])
    }

    pub fn profile(&self, order: Complex64) -> Result<Profile<'_>> {
        // Each solution holds only up to the mode's peak, which is where their product is greatest.
        let ([low, high], mut best) = (self.walls.unwrap_or(self.faces), (f64::NEG_INFINITY, 0.0));
        for r in (1..20).map(|k| low + (high - low) * f64::from(k) / 20.0).chain(self.faces) {
            let pair = [self.inner_solution(order, r, r)[0], self.outer_solution(order, r, r)?[0]];
            let size: f64 = pair.iter().map(|state| state.y.norm().ln() + state.growth).sum();
            best = if size > best.0 { (size, r) } else { best };
        }
        let join = best.1;
        let decay = (order.re.powi(2) - self.permittivity[0] * self.faces[0].powi(2)).max(0.0).sqrt();
        Ok(Box::new(move |r| {
            if self.walls.is_none() && (decay * (self.faces[0] / r).ln() > UNDERFLOW || r < 1e-100 * low) {
                return Ok([Complex64::ZERO; 2]);
            }
            let [here, joined] =
                if r < join { self.inner_solution(order, r, join) } else { self.outer_solution(order, r, join)? };
            Ok([here.y, here.g / r].map(|part| part / joined.y * (here.growth - joined.growth).exp()))
        }))
    }

    /// The order nearest to `guess` and its profile, by Galerkin's method in ln r. The profile holds between `reach`.
    pub fn by_elements(&self, guess: Complex64, reach: [f64; 2]) -> Result<(Complex64, Profile<'_>)> {
        let [inner, outer] = self.faces;
        let [first, reached, last] = match self.walls {
            Some([first, last]) => [first, last, last].map(Complex64::from),
            None => {
                let (low, high) = (reach[0].clamp(1e-3 * inner, inner), reach[1].max(outer));
                [self.far_end(0, guess, low), high.into(), self.far_end(2, guess, high)]
            }
        };
        let radii = [first, inner.into(), outer.into(), reached, last];
        let line = Line::new(radii.windows(2).zip([0, 1, 2, 2]).map(|(ends, material)| {
            let rate = |r: Complex64| (self.permittivity[material] * r * r - guess * guess).norm().sqrt();
            let [start, end] = [ends[0], ends[1]].map(|r| (r / outer).ln());
            (Stretch { start, end, material }, rate(ends[0]).max(rate(ends[1])))
        }))?;
        let matrices = line.matrices(|medium, s| {
            let square = self.permittivity[medium] * outer * outer * (2.0 * s).exp();
            [-Complex64::ONE, square, Complex64::ONE].map(|part| part * self.weight(medium))
        });
        let matrices = if self.at_end().y == Complex64::ZERO { with_fixed_ends(matrices) } else { matrices };
        let (square, vector) = nearest(&matrices, guess * guess)?;
        let profile = move |r: f64| {
            let [y, slope] = line.value(&vector, self.medium(r), (r / outer).ln())?;
            Ok([y, slope * self.weight(self.medium(r)) / r])
        };
        Ok((square.sqrt(), Box::new(profile)))
    }

    /// The radial, azimuthal and axial fields at φ = 0.
    pub fn fields(&self, order: Complex64, profile: &Profile, r: f64) -> Result<Fields> {
        let [low, high] = self.walls.unwrap_or([0.0, f64::INFINITY]);
        if r <= low * (1.0 - ON_SURFACE) || r > high * (1.0 + ON_SURFACE) {
            return Ok(Fields::default());
        }
        let ([y, slope], zero) = (profile(r.clamp(low, high))?, Complex64::ZERO);
        let (axial, radial) = ([zero, zero, y], order * y * self.weight(self.medium(r)) / r);
        Ok(if self.is_te {
            Fields { e: axial, h: [radial, -J * slope, zero] }
        } else {
            Fields { e: [-radial, J * slope, zero], h: axial }
        })
    }
}
