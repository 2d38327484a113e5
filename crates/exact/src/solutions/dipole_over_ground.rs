//! An electric dipole over a flat ground, which is a perfect conductor or any uniform medium, in Sommerfeld's integrals.
//!
//! The ground fills z < 0, and a point on its surface gets the field above it. Phasors are peak values for exp(+jωt).
//! The work grows with the distance in wavelengths, and a point beyond some 50,000 of them is refused.

use num_complex::Complex64;

use crate::Result;
use crate::band::banded_model;
use crate::error::require;
use crate::frame::placed_inputs;
use crate::interface::{Record, choices, outputs, within};
use crate::numerics::vector::{Vector, difference, length};
use crate::radiation::half_space::{HalfSpace, Parts};
use crate::radiation::medium::Medium;
use crate::radiation::{Phasor, Rounding, add, levelled, size};

banded_model!("dipole-over-ground", "Fields and power of an electric dipole over a flat ground", compute);

choices! {
    /// What the ground is.
    Ground {
        /// A medium with a permittivity, a permeability and a conductivity.
        Medium = "medium",
        /// A perfect electric conductor.
        Perfect = "perfect",
    }
}

choices! {
    /// How the fields are found.
    Route {
        /// The image in a perfect conductor, and transverse electric and magnetic waves for the rest.
        Modes = "modes",
        /// Sommerfeld's vector potential with no image, integrated along other paths.
        Potential = "potential",
    }
}

placed_inputs! {
    /// Frequency of the dipole.
    frequency_hz: f64 = 14e6, "Hz", within(1e-6, 1e18);
    /// Where the dipole is. Its z is its height above the ground.
    source_m: [f64; 3] = [1.3, -0.7, 4.5], "m", within(-1e9, 1e9);
    /// The peak current times the length of the dipole. The current flows along this vector as cos ωt.
    current_moment_a_m: [f64; 3] = [0.12, -0.2, 0.15], "A·m", within(-1e15, 1e15);
    /// What the ground is.
    ground: Ground = Ground::Medium;
    /// Relative permittivity of the ground.
    #[applies("with ground=medium", |input| input.ground == Ground::Medium)]
    relative_permittivity: f64 = 13.0, "", within(1.0, 1e6);
    /// Conductivity of the ground.
    #[applies("with ground=medium", |input| input.ground == Ground::Medium)]
    conductivity_s_per_m: f64 = 0.005, "S/m", within(0.0, 1e9);
    /// Relative permeability of the ground.
    #[applies("with ground=medium", |input| input.ground == Ground::Medium)]
    relative_permeability: f64 = 1.0, "", within(0.1, 1e6);
    /// Relative permittivity of the space above the ground, which has no loss and is not magnetic.
    host_relative_permittivity: f64 = 1.0, "", within(1.0, 1e6);
    /// How the fields are found.
    route: Route = Route::Modes;
}

outputs! {
    /// The mean power that the dipole gives out, with that which the ground takes. A dipole on the surface has none.
    power_w: Option<f64>, "W";
    /// Real part of the electric field at each point.
    field_re_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Its imaginary part.
    field_im_v_per_m: Vec<[f64; 3]>, "V/m";
    /// Real part of the magnetic field at each point.
    field_re_a_per_m: Vec<[f64; 3]>, "A/m";
    /// Its imaginary part.
    field_im_a_per_m: Vec<[f64; 3]>, "A/m";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    require!(input.source_m[2] >= 0.0, "`source_m` must not lie below the surface, z = 0");
    let (frequency, frame, mut rounding) = (input.frequency_hz, input.frame(), Rounding::default());
    let ground =
        Medium::new(frequency, input.relative_permittivity, input.relative_permeability, input.conductivity_s_per_m);
    let space = HalfSpace {
        host: Medium::new(frequency, input.host_relative_permittivity, 1.0, 0.0),
        ground: (input.ground == Ground::Medium).then_some(ground),
    };
    let mut output = Output::default();
    if input.source_m[2] > 0.0 {
        output.power_w = Some(power(input, &space, &mut rounding)?);
    }
    for (index, point) in frame.local(&input.points_m).map(|point| levelled(point, input.centre_m)).enumerate() {
        let is_apart = length(difference(point, input.source_m)) > 1e-15;
        require!(code: "on-source", is_apart, "point {} of `points_m` lies on the dipole", index + 1);
        let [e, h] = fields(input, &space, point, &mut rounding)?;
        frame.push_phasor(e, &mut output.field_re_v_per_m, &mut output.field_im_v_per_m);
        frame.push_phasor(h, &mut output.field_re_a_per_m, &mut output.field_im_a_per_m);
    }
    rounding.warn(record);
    Ok(output)
}

/// The power in the host alone, less the work that the reflected field does on the current.
fn power(input: &Input, space: &HalfSpace, rounding: &mut Rounding) -> Result<f64> {
    let (moment, source) = (input.current_moment_a_m, input.source_m);
    // The image's closed form would cancel in the small part of its field that does work.
    let parts = if input.route == Route::Modes { Parts::Modes } else { Parts::Potential };
    let ([reflected, _], _) = space.fields(moment, source, source, parts)?;
    let alone = space.host.radiated_power(length(moment));
    let power = alone - 0.5 * (0..3).map(|k| moment[k] * reflected[k].re).sum::<f64>();
    rounding.note(power.abs(), 10.0 * alone);
    Ok(power)
}

fn fields(input: &Input, space: &HalfSpace, point: Vector, rounding: &mut Rounding) -> Result<[Phasor; 2]> {
    let (moment, source, nothing) = (input.current_moment_a_m, input.source_m, [[Complex64::ZERO; 3]; 2]);
    let (mut total, mut terms) = match (input.route, input.ground) {
        (_, Ground::Perfect) if point[2] < 0.0 => return Ok(nothing),
        (Route::Modes, Ground::Perfect) => (nothing, 0.0),
        (Route::Modes, _) => space.fields(moment, source, point, Parts::ModesLessImage)?,
        (Route::Potential, _) => space.fields(moment, source, point, Parts::Potential)?,
    };
    if point[2] >= 0.0 {
        let image = ([-moment[0], -moment[1], moment[2]], [source[0], source[1], -source[2]]);
        for (moment, place) in
            [Some((moment, source)), (input.route == Route::Modes).then_some(image)].into_iter().flatten()
        {
            let [e, h] = space.host.electric_dipole(moment, difference(point, place));
            add(&mut total[0], 1.0, e);
            add(&mut total[1], 1.0, h);
            terms += size(&e);
        }
    }
    // The phase of each term is itself rounded, and those errors add at random.
    let phase = space.host.wavenumber().re * length(difference(point, source));
    rounding.note(size(&total[0]), terms * (1.0 + phase).sqrt());
    Ok(total)
}
