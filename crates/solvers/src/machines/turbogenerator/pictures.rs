//! The field over the whole machine, and charts of it, of the transient and of the steels.

use super::declaration::{Frame, Teeth};
use super::generator::Generator;
use super::mesh;
use super::transient::{History, Moment};
use crate::Result;
use crate::fem::{State, polar, whole_turn};
use crate::interface::{Axis, Chart, Field, Record, Scale, Stroke};

pub(super) fn draw(generator: &Generator, state: &State, history: Option<&History>, record: &mut Record) -> Result<()> {
    record.fields.push(field(generator, state));
    record.charts.extend([profile(generator, state)?, steels(generator)]);
    if let Some(History(moments)) = history {
        // A logarithmic axis suits steps that grow.
        let grows = moments[moments.len() - 1].time > 2.0 * moments.len() as f64 * moments[1].time;
        let time = if grows { Axis::log("Time", "s") } else { Axis::linear("Time", "s") };
        let chart = |name, title, unit, value: fn(&Moment) -> f64| {
            let points = moments[usize::from(grows)..].iter().map(|moment| [moment.time, value(moment)]);
            Chart::new(name, title, time.clone(), Axis::linear(title, unit)).with(title, Stroke::Line, points)
        };
        record.charts.push(chart("current", "Field current", "A", |moment| moment.current));
        record.charts.push(chart("voltage", "Line voltage", "V", |moment| moment.line_voltage));
    }
    Ok(())
}

fn field(generator: &Generator, state: &State) -> Field {
    let (machine, problem) = (generator.machine, &generator.problem);
    let mut picture = problem.space.picture("section", if generator.teeth == Teeth::Smeared { 2 } else { 1 });
    let interface = 0.5 * (machine.rotor.surface + machine.stator.surface);
    let potential = picture.scalar("potential_wb_per_m", "Wb/m", |at| at.of(&state.potential[0]).value);
    let flux_density = picture.vector("flux_density_t", "T", |at| {
        let is_rotor = at.position[0].hypot(at.position[1]) < interface;
        let [cos, sin] = polar(1.0, if is_rotor { state.rotor_angle } else { 0.0 });
        let [x, y] = problem.flux_density(state, 0, at);
        [cos * x - sin * y, sin * x + cos * y]
    });
    if generator.frame == Frame::Separate {
        picture.turn_within(interface, state.rotor_angle);
    }
    let sector = picture.field.with(flux_density.mapped("Flux density", Scale::Linear));
    let sector = sector.with(potential.mapped("Vector potential: its contours are flux lines", Scale::Linear));
    whole_turn(&sector, 2 * machine.pole_pairs as usize, -1.0)
}

/// Across both rings of teeth, where a skin effect shows.
fn profile(generator: &Generator, state: &State) -> Result<Chart> {
    let axes = (Axis::linear("Radius", "m"), Axis::linear("Flux density, rms round the circle", "T"));
    let mut chart = Chart::new("profile", "Flux density in the rings of teeth", axes.0, axes.1);
    for (label, ring) in [("rotor", &generator.machine.rotor), ("stator", &generator.machine.stator)] {
        let radii = mesh::ring_radii(ring, 12.0, generator.stator_skin);
        let middles = radii.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]));
        let points = middles.map(|radius| Ok([radius, generator.rms_flux_density(state, radius)?]));
        chart = chart.with(label, Stroke::Joined, points.collect::<Result<Vec<_>>>()?);
    }
    Ok(chart)
}

fn steels(generator: &Generator) -> Chart {
    let chart =
        Chart::new("steels", "B-H curves", Axis::log("Field strength", "A/m"), Axis::linear("Flux density", "T"));
    let steels = [("rotor", &generator.steels.rotor), ("stator", &generator.steels.stator)];
    steels.into_iter().fold(chart, |chart, (label, steel)| {
        let flux_densities = (5..=125).map(|k| 0.02 * f64::from(k));
        chart.with(label, Stroke::Line, flux_densities.map(|b| [b * steel.reluctivity(b), b]))
    })
}
