//! The leaky modes of a symmetric slab, whose cladding ends in a medium at least as dense as its core.
//!
//! x is across the slab. The unknown y is Ey or hy, and its slope over 1 or εr is continuous. The outgoing wave is
//! carried inwards, which is the stable direction. The mismatch at x = 0 is analytic in n², with no pole.

use num_complex::Complex64;

use super::elements::{Line, Stretch, nearest, with_fixed_ends};
use super::zeros::{self, Zeros};
use super::{Fields, GuidedMode, J, derivative, sinc};
use crate::Result;
use crate::frame::ON_SURFACE;
use crate::numerics::quadrature::GaussRule;

type State = [Complex64; 2];

#[derive(Clone, Copy)]
pub struct LeakySlab {
    /// Where the core ends, and where the cladding does.
    pub faces: [f64; 2],
    /// Of the core, the cladding and the outer medium.
    pub permittivity: [Complex64; 3],
    pub is_te: bool,
}

#[derive(Clone, Copy)]
pub struct Root {
    index_squared: Complex64,
    is_odd: bool,
}

impl LeakySlab {
    fn weight(&self, medium: usize) -> Complex64 {
        if self.is_te { Complex64::ONE } else { self.permittivity[medium].inv() }
    }

    fn medium(&self, x: f64) -> usize {
        self.faces.iter().filter(|face| x.abs() > *face * (1.0 + ON_SURFACE)).count()
    }

    /// The wavenumber along x. In the outer medium its real part is positive, so that the wave travels outwards.
    fn normal(&self, medium: usize, index_squared: Complex64) -> Complex64 {
        (self.permittivity[medium] - index_squared).sqrt()
    }

    /// y and its weighted slope at x ≥ 0, where y is 1 on the outer face.
    fn state(&self, index_squared: Complex64, x: f64) -> State {
        let leaving = -J * self.normal(2, index_squared);
        let outside = [Complex64::ONE, leaving * self.weight(2)]
            .map(|part| part * (leaving * (x - self.faces[1]).max(0.0)).exp());
        [(1, self.faces[0]), (0, 0.0)].into_iter().fold(outside, |[y, g], (medium, start)| {
            let length = (self.faces[medium] - x.max(start)).max(0.0);
            let (normal, p) = (self.normal(medium, index_squared), self.weight(medium));
            let (cos, sin_over_normal) = ((normal * length).cos(), length * sinc(normal * length));
            [cos * y - sin_over_normal * g / p, cos * g + p * normal * normal * sin_over_normal * y]
        })
    }

    /// How many modes there are, and the wanted ones by falling Re n².
    pub fn roots(&self, wanted: usize) -> Result<(usize, Vec<Root>)> {
        let [core, cladding, _] = self.permittivity;
        let contrast = core.re - cladding.re;
        let region =
            [Complex64::new(cladding.re, core.im.min(cladding.im) - contrast), Complex64::new(core.re, 0.3 * contrast)];
        let (mut total, mut roots) = (0, Vec::new());
        for is_odd in [false, true] {
            let mismatch = |index_squared| Ok(self.state(index_squared, 0.0)[usize::from(!is_odd)].ln());
            let Zeros { count, highest } = zeros::find(&mismatch, region, wanted)?;
            total += count;
            roots.extend(highest.into_iter().map(|index_squared| Root { index_squared, is_odd }));
        }
        roots.sort_by(|a, b| b.index_squared.re.total_cmp(&a.index_squared.re));
        roots.truncate(wanted);
        Ok((total, roots))
    }

    /// The integrals of `density` over the core's and the cladding's part of x > 0.
    fn integrals(&self, density: impl Fn(usize, f64) -> Result<Complex64>) -> Result<[Complex64; 2]> {
        let (rule, rate) = (GaussRule::new(12), 2.0 * (self.permittivity[0] - self.permittivity[1]).norm().sqrt());
        let over = |medium: usize, start: f64| {
            let length = self.faces[medium] - start;
            let count = (length * rate / 4.0).ceil().max(1.0);
            let at = |k: usize| start + length * k as f64 / count;
            let points = (0..count as usize).flat_map(|k| rule.over(at(k), at(k + 1)));
            points.map(|(x, dx)| Ok(density(medium, x)? * dx)).sum::<Result<Complex64>>()
        };
        Ok([over(0, 0.0)?, over(1, self.faces[0])?])
    }

    fn measured(
        self,
        index: Complex64,
        group_index: f64,
        state: impl Fn(f64) -> Result<State> + 'static,
    ) -> Result<GuidedMode<'static>> {
        let fields = move |x: f64| {
            let ([y, g], zero) = (state(x)?, Complex64::ZERO);
            let across = index * y * self.weight(self.medium(x));
            Ok(if self.is_te {
                Fields { e: [zero, y, zero], h: [-across, zero, J * g] }
            } else {
                Fields { e: [across, zero, -J * g], h: [zero, y, zero] }
            })
        };
        let [core, cladding] =
            self.integrals(|_, x| fields(x).map(|at: Fields| at.flux().into()))?.map(|power| power.re);
        let fields = Box::new(move |x: f64, _| fields(x * self.faces[0]));
        Ok(GuidedMode { index, group_index, confinement: core / (core + cladding), power: None, fields })
    }

    pub fn mode(self, Root { index_squared, is_odd }: Root) -> Result<GuidedMode<'static>> {
        // n·dβ/dk is the mean of εr, weighted with y² and no conjugate. The outer medium's part is continued
        // analytically.
        let [core, cladding] =
            self.integrals(|medium, x| Ok(self.weight(medium) * self.state(index_squared, x)[0].powi(2)))?;
        let parts = [core, cladding, self.weight(2) / (2.0 * J * self.normal(2, index_squared))];
        let total: Complex64 = parts.iter().sum();
        let mean: Complex64 = parts.iter().zip(self.permittivity).map(|(part, own)| (part / total.norm()) * own).sum();
        let index = index_squared.sqrt();
        self.measured(index, (mean / (total / total.norm()) / index).re, move |x| {
            let [y, g] = self.state(index_squared, x.abs());
            Ok(if x >= 0.0 {
                [y, g]
            } else if is_odd {
                [-y, g]
            } else {
                [y, -g]
            })
        })
    }

    /// The same by Galerkin's method across the whole slab, with fields out to `reach`.
    pub fn mode_by_elements(self, root: Root, reach: f64) -> Result<GuidedMode<'static>> {
        let rate = |medium| self.normal(medium, root.index_squared);
        let reach = Complex64::from(reach.max(self.faces[1]));
        let [core, cladding] = self.faces.map(Complex64::from);
        let ends = [reach - 13.9 * J / rate(2), reach, cladding, core];
        let ends: Vec<Complex64> = ends.iter().map(|end| -end).chain(ends.into_iter().rev()).collect();
        let stretches = ends.windows(2).zip([2, 2, 1, 0, 1, 2, 2]);
        let line = Line::new(
            stretches
                .map(|(ends, material)| (Stretch { start: ends[0], end: ends[1], material }, rate(material).norm())),
        )?;
        // The eigenvalue is β², at a frequency that is `scale` times the given one.
        let solved = |scale: f64, guess: Complex64| {
            let of = |medium: usize, _| {
                [-Complex64::ONE, scale * scale * self.permittivity[medium], Complex64::ONE]
                    .map(|part| part * self.weight(medium))
            };
            nearest(&with_fixed_ends(line.matrices(of)), guess)
        };
        let (square, vector) = solved(1.0, root.index_squared)?;
        let group = derivative(|change| Ok(solved(1.0 + change, square * (1.0 + change).powi(2))?.0.sqrt()), 1e-5)?;
        self.measured(square.sqrt(), group.re, move |x| {
            let [y, slope] = line.value(&vector, self.medium(x), x)?;
            Ok([y, slope * self.weight(self.medium(x))])
        })
    }
}
