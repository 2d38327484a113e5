//! Maps of the whole motor. Of a skewed rotor they show the middle slice.

use num_complex::Complex64;

use super::field::Field;
use super::machine::Machine;
use super::section;
use crate::fem::{State, whole_turn};
use crate::interface::{Record, Scale};

pub(super) fn draw(machine: &Machine, Field { problem, .. }: &Field, state: &State<Complex64>, record: &mut Record) {
    let (slices, sectors) = (state.potential.len(), machine.winding.sectors);
    let slice = slices / 2;
    let mut picture = problem.space.picture("motor", 2);
    let lines = picture.scalar("potential_wb_per_m", "Wb/m", |at| at.of(&state.potential[slice]).value.re);
    let flux = picture.scalar("flux_density_t", "T", |at| {
        problem.flux_density(state, slice, at).iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
    });
    let current =
        picture.scalar("current_density_a_per_m2", "A/m²", |at| problem.current_density_at(state, slice, at).norm());
    let skew = machine.input.skew_deg.to_radians() * ((slice as f64 + 0.5) / slices as f64 - 0.5);
    picture.turn_within(0.5 * (machine.rotor_radius + section::stator_radius(machine)), state.rotor_angle + skew);

    let mut whole =
        picture.field.with(lines.mapped("Flux lines at the peak of the first phase's supply", Scale::Linear));
    if sectors > 1 {
        whole = whole_turn(&whole, sectors, if machine.winding.is_antiperiodic() { -1.0 } else { 1.0 });
    }
    for (mut amplitude, title) in
        [(flux, "Amplitude of the flux density"), (current, "Amplitude of the current density")]
    {
        amplitude.values = amplitude.values.repeat(sectors);
        whole = whole.with(amplitude.mapped(title, Scale::Linear));
    }
    record.fields.push(whole);
}
