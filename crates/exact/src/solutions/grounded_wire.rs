//! A straight insulated wire that is earthed at both ends in a uniform conducting space.
//!
//! The current flows along the wire from its start to its end, and back through the ground. Displacement currents are left
//! out. Phasors are peak values for exp(+jωt). A point on the wire is refused.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::Result;
use crate::constants::MU_0;
use crate::error::require;
use crate::frame::{ON_SURFACE, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::quadrature::GaussRule;
use crate::numerics::vector::{Vector, cross, difference, dot, length, scaled, sum};
use crate::radiation::medium::Medium;
use crate::radiation::{Phasor, add};

model!("grounded-wire", "Fields of a wire that is earthed at both ends in a conducting space", compute, role = Exact);

/// Beyond this many lengths of the wire, the fields of its two electrodes cancel too far, and the dipoles are summed.
const FAR: f64 = 1e5;

choices! {
    /// How the fields are found.
    Route {
        /// Two point electrodes, and the vector potential of the wire.
        Electrodes = "electrodes",
        /// The sum of the electric dipoles along the wire. It loses digits as the square of the nearness to the wire.
        Dipoles = "dipoles",
    }
}

placed_inputs! {
    /// The electrode at which the current leaves the ground and enters the wire.
    start_m: [f64; 3] = [-23.0, -31.0, -47.0], "m", within(-1e12, 1e12);
    /// The electrode at which the current enters the ground.
    end_m: [f64; 3] = [37.0, 17.0, -11.0], "m", within(-1e12, 1e12);
    /// Peak of the current, which flows as cos ωt.
    current_a: f64 = 5.0, "A", within(-1e9, 1e9);
    /// Frequency of the current. At zero it is steady.
    frequency_hz: f64 = 0.0, "Hz", within(0.0, 1e12);
    /// Conductivity of the space.
    conductivity_s_per_m: f64 = 0.02, "S/m", within(1e-12, 1e12);
    /// Relative permeability of the space.
    relative_permeability: f64 = 1.0, "", within(1e-3, 1e7);
    /// How the fields are found.
    route: Route = Route::Electrodes;
}

outputs! {
    /// The potential at each point when the current is steady, whatever `frequency_hz` is. It is zero far away.
    potential_v: Vec<f64>, "V";
    /// Real part of the electric field at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the magnetic field at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

/// The wire as one point sees it. Places along the wire are counted from the foot of the perpendicular.
struct Sight {
    tangent: Vector,
    /// From the foot to the point.
    aside: Vector,
    /// The place of the wire that is nearest to the point, and the lengths of wire before and after that place.
    nearest: f64,
    lengths: [f64; 2],
}

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let span = length(difference(input.end_m, input.start_m));
    require!(span >= 1e-12, "`start_m` and `end_m` must be at least 1e-12 m apart");
    let medium = Medium {
        admittivity: input.conductivity_s_per_m.into(),
        impedivity: Complex64::new(0.0, TAU * input.frequency_hz * MU_0 * input.relative_permeability),
    };
    let (frame, rule, mut output) = (input.frame(), GaussRule::new(16), Output::default());
    for (index, point) in frame.local(&input.points_m).enumerate() {
        let offsets = [input.start_m, input.end_m].map(|electrode| difference(point, electrode));
        let sight = Sight::new(scaled(span.recip(), difference(input.end_m, input.start_m)), span, offsets);
        let distance = length(sight.offset(0.0));
        require!(code: "on-source", distance > ON_SURFACE * span, "point {} of `points_m` lies on the wire", index + 1);
        let (potential, fields) = match input.route == Route::Dipoles || distance > FAR * span {
            true => by_dipoles(&sight, &medium, &rule),
            false => by_electrodes(&sight, &medium, &rule, offsets),
        };
        let [e, h] = fields.map(|field| field.map(|part| input.current_a * part));
        output.potential_v.push(input.current_a * potential / (4.0 * PI * input.conductivity_s_per_m));
        frame.push_phasor(e, &mut output.field_re_v_per_m, &mut output.field_im_v_per_m);
        frame.push_phasor(h, &mut output.field_re_a_per_m, &mut output.field_im_a_per_m);
    }
    Ok(output)
}

impl Sight {
    /// `offsets` lead from the two electrodes to the point.
    fn new(tangent: Vector, span: f64, offsets: [Vector; 2]) -> Self {
        let [first, last] = offsets.map(|offset| -dot(offset, tangent));
        let (offset, place) = if first.abs() < last.abs() { (offsets[0], first) } else { (offsets[1], last) };
        let (nearest, lengths) = match (first > 0.0, last < 0.0) {
            (true, _) => (first, [0.0, span]),
            (_, true) => (last, [span, 0.0]),
            _ if place == first => (0.0, [-first, span + first]),
            _ => (0.0, [span - last, last]),
        };
        Self { tangent, aside: sum(offset, scaled(place, tangent)), nearest, lengths }
    }

    /// To the point, from the wire at this distance after its nearest place.
    fn offset(&self, along: f64) -> Vector {
        difference(self.aside, scaled(self.nearest + along, self.tangent))
    }

    /// The offset and the length of each element of the wire. Panels grow with their distance from the point, and end
    /// where a wave exp(−γr) has fallen to nothing beside that from the nearest place.
    fn elements(&self, gamma: Complex64, rule: &GaussRule) -> Vec<(Vector, f64)> {
        let (mut elements, least) = (Vec::new(), length(self.offset(0.0)));
        for (side, whole) in [-1.0, 1.0].into_iter().zip(self.lengths) {
            let (mut done, mut distance) = (0.0, least);
            while done < whole && gamma.re * (distance - least) < 50.0 && gamma.re * least < 800.0 {
                let next = whole.min(done + distance.min(8.0 / gamma.norm()));
                elements.extend(rule.over(done, next).map(|(along, weight)| (self.offset(side * along), weight)));
                (done, distance) = (next, length(self.offset(side * next)));
            }
        }
        elements
    }
}

/// 4πσ times the steady potential, E and H, for one ampere.
fn by_electrodes(sight: &Sight, medium: &Medium, rule: &GaussRule, offsets: [Vector; 2]) -> (f64, [Phasor; 2]) {
    let (gamma, [mut e, mut h]) = (medium.propagation(), [[Complex64::ZERO; 3]; 2]);
    let wave = |r: f64| (-gamma * r).exp() / (4.0 * PI * r);
    let fall = |r: f64| wave(r) * (1.0 + gamma * r) / (r * r);
    for (sign, offset) in [-1.0, 1.0].into_iter().zip(offsets) {
        add(&mut e, sign * fall(length(offset)) / medium.admittivity, offset);
    }
    for (offset, weight) in sight.elements(gamma, rule) {
        add(&mut e, -medium.impedivity * weight * wave(length(offset)), sight.tangent);
        add(&mut h, weight * fall(length(offset)), cross(sight.tangent, sight.aside));
    }
    // This is 1/b − 1/a, in a form that does not cancel.
    let ([a, b], span) = (offsets.map(length), sight.lengths[0] + sight.lengths[1]);
    (span * dot(sight.tangent, sum(offsets[0], offsets[1])) / (a * b * (a + b)), [e, h])
}

fn by_dipoles(sight: &Sight, medium: &Medium, rule: &GaussRule) -> (f64, [Phasor; 2]) {
    let mut fields = [[Complex64::ZERO; 3]; 2];
    for (offset, weight) in sight.elements(medium.propagation(), rule) {
        for (total, field) in fields.iter_mut().zip(medium.electric_dipole(sight.tangent, offset)) {
            add(total, weight, field);
        }
    }
    let steady = |(offset, weight): (Vector, f64)| weight * dot(sight.tangent, offset) / length(offset).powi(3);
    (sight.elements(Complex64::ZERO, rule).into_iter().map(steady).sum(), fields)
}
