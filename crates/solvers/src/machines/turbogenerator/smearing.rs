//! Teeth and laminations as continuous media: the paper's eqs. 21 and 22.

use super::declaration::SmearingLaw;
use super::machine::Ring;
use super::steel::Steel;
use crate::constants::MU_0;
use crate::fem::{Axes, Material, Mixture, Point, Response};

const MOST_STEPS: usize = 100;
/// Newton's last step for the flux density in the steel, as a part of it. It leaves about its square.
const LAST_STEP: f64 = 1e-7;
/// Tesla. Derivatives by B² are taken here for any weaker field.
const WEAK_FIELD: f64 = 1e-4;

/// Steel in sheets, perhaps cut into teeth.
#[derive(Clone)]
pub(super) struct Stack {
    pub steel: Steel,
    /// 1 for solid steel.
    pub stacking: f64,
    pub law: SmearingLaw,
}

/// A stack, cut into the teeth of a ring if there is one.
struct Smeared(Stack, Option<Ring>);

impl Mixture for Smeared {
    fn fraction(&self, at: Point) -> f64 {
        self.1.map_or(1.0, |ring| ring.iron_fraction(radius(at)))
    }

    fn response(&self, fraction: f64, squares: [f64; 2]) -> Response {
        self.0.response(fraction, squares)
    }
}

/// The flux density in steel over the mean of that steel and the air beside it, where both have the same H.
#[inline]
fn crowding(steel_fraction: f64, steel_reluctivity: f64) -> f64 {
    1.0 / (steel_fraction + (1.0 - steel_fraction) * MU_0 * steel_reluctivity)
}

fn radius([x, y]: Point) -> f64 {
    (x * x + y * y).sqrt()
}

impl Stack {
    /// The steel with no slots.
    pub fn body(&self) -> Material {
        self.material(Axes::Turned(0.0), None)
    }

    /// The steel and the slots of a ring, smeared.
    pub fn teeth(&self, ring: Ring) -> Material {
        let material = self.material(Axes::Polar, Some(ring));
        if ring.conducts() { material.conducting_by(move |at| ring.conductivity(radius(at))) } else { material }
    }

    fn material(&self, axes: Axes, ring: Option<Ring>) -> Material {
        let smeared = Smeared(self.clone(), ring);
        if self.steel.is_linear() {
            Material::anisotropic(axes, move |at| smeared.response(smeared.fraction(at), [0.0; 2]).reluctivities)
        } else {
            Material::mixed(axes, smeared)
        }
    }

    /// [ν_r, ν_α] for the squares of the mean [B_r, B_α]. Teeth and slots are in parallel along r, and in series along
    /// α.
    pub fn response(&self, iron_fraction: f64, squares: [f64; 2]) -> Response {
        let fractions = [iron_fraction * self.stacking, self.stacking];
        let (nu, slope) = if self.law == SmearingLaw::Mean || fractions[0] == 1.0 {
            let mean = (squares[0] + squares[1]).sqrt();
            let [nu, slope] = self.steel.reluctivity_and_slope(mean);
            (nu, slope / (2.0 * mean.max(WEAK_FIELD)))
        } else {
            self.in_steel(fractions, squares)
        };
        let [along, across] = [crowding(fractions[0], nu), crowding(fractions[1], nu)];
        // Each reluctivity grows with the steel's by fractions[0] times its crowding squared.
        let (growths, slope) = ([along * along, across * across], fractions[0] * slope);
        let weights = if self.law == SmearingLaw::Mean { [1.0; 2] } else { growths };
        let row = |growth: f64| [slope * (growth * weights[0]), slope * (growth * weights[1])];
        Response {
            reluctivities: [nu * along, iron_fraction * nu * across + (1.0 - iron_fraction) / MU_0],
            slopes: [row(growths[0]), row(growths[1])],
        }
    }

    /// The steel's reluctivity ν at its own flux density b, which solves b² = Σ (crowding(ν(b))·B)², by Newton's method
    /// inside a bracket. Also gives ∂ν/∂(B²) over the crowding squared, which is the same for both parts of B.
    #[inline]
    fn in_steel(&self, fractions: [f64; 2], squares: [f64; 2]) -> (f64, f64) {
        let most = (squares[0] / fractions[0].powi(2) + squares[1] / fractions[1].powi(2)).sqrt();
        let (mut low, mut high, mut b, mut steps) = (0.0, most, most, 0);
        loop {
            let [nu, slope] = self.steel.reluctivity_and_slope(b);
            let (mut square, mut stiffening) = (0.0, 0.0);
            for k in 0..2 {
                let crowding = crowding(fractions[k], nu);
                square += squares[k] * crowding * crowding;
                stiffening += squares[k] * crowding.powi(3) * (1.0 - fractions[k]) * MU_0 * slope;
            }
            let needed = square.sqrt();
            let gain = 1.0 / (needed.max(f64::MIN_POSITIVE) + stiffening);
            let step = (needed - b) * needed * gain;
            if step.abs() <= LAST_STEP * b || steps == MOST_STEPS {
                return (nu + slope * step, 0.5 * slope * gain.min(1.0 / WEAK_FIELD));
            }
            *(if step < 0.0 { &mut high } else { &mut low }) = b;
            b = if low < b + step && b + step < high { b + step } else { 0.5 * (low + high) };
            steps += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::magnetism::BhCurve;

    fn stack(law: SmearingLaw) -> Stack {
        let curve = BhCurve::from_reluctivity(|b| 200.0 + 900.0 * b.powi(6));
        Stack { steel: Steel::Table { curve, last_flux_density: 3.0 }, stacking: 0.9, law }
    }

    #[test]
    fn the_iron_law_gives_back_the_field_in_the_steel() {
        let (stack, iron, in_steel) = (stack(SmearingLaw::Iron), 0.4, [2.1, 0.7]);
        let strength = in_steel.map(|b| b * stack.steel.reluctivity(radius(in_steel)));
        let in_tooth = [0, 1].map(|k| 0.9 * in_steel[k] + 0.1 * MU_0 * strength[k]);
        let mean = [iron * in_tooth[0] + (1.0 - iron) * MU_0 * strength[0], in_tooth[1]];
        let mean_strength = [strength[0], iron * strength[1] + (1.0 - iron) * in_tooth[1] / MU_0];
        let found = stack.response(iron, mean.map(|b| b * b)).reluctivities;
        (0..2).for_each(|k| assert!((found[k] * mean[k] / mean_strength[k] - 1.0).abs() < 1e-12));
    }

    #[test]
    fn the_mean_law_is_the_papers_equations_at_the_mean_field() {
        let sheets = 1.0 / (0.9 / 1100.0 + 0.1 * MU_0);
        let expected = [1.0 / (0.4 / sheets + 0.6 * MU_0), 0.4 * sheets + 0.6 / MU_0];
        let found = stack(SmearingLaw::Mean).response(0.4, [0.36, 0.64]).reluctivities;
        (0..2).for_each(|k| assert!((found[k] / expected[k] - 1.0).abs() < 1e-13));
    }

    #[test]
    fn the_slopes_are_the_derivatives() {
        for stack in [SmearingLaw::Iron, SmearingLaw::Mean].map(stack) {
            let (squares, step) = ([0.8, 0.5], 1e-4);
            for (k, l) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let [below, above] = [-step, step].map(|step| {
                    let mut moved = squares;
                    moved[l] += step;
                    stack.response(0.4, moved).reluctivities[k]
                });
                let slope = stack.response(0.4, squares).slopes[k][l];
                assert!(((above - below) / (2.0 * step * slope) - 1.0).abs() < 1e-5, "{k}, {l}");
            }
        }
    }
}
