//! An ellipsoid of an anisotropic dielectric or permeable material, in a uniform static field.
//!
//! The field inside is uniform, and follows from the depolarising factors. The semi-axes, the tensor and the applied
//! field are all given in the body's coordinates, and turn with it. A point on the surface gets the field inside. The
//! torque is right to 1e-9 of the moment times the applied field.

use std::f64::consts::PI;

use ndarray::{Array2, arr1};

use crate::Result;
use crate::constants::{EPSILON_0, MU_0};
use crate::ellipsoid_charges::Ellipsoid;
use crate::error::require;
use crate::frame::{Frame, placed_inputs};
use crate::interface::{Record, choices, model, outputs, within};
use crate::numerics::dense;
use crate::numerics::vector::{Vector, cross, dot, scaled, sum};

model!("ellipsoid", "Field, energy and torque of an anisotropic ellipsoid in a uniform field", compute, role = Exact);

choices! {
    /// Which field is applied.
    Material {
        /// A dielectric in an electric field.
        Dielectric = "dielectric",
        /// A permeable body in a magnetic field.
        Permeable = "permeable",
    }
}

choices! {
    /// How the solution is computed.
    Route {
        /// Depolarising factors, as elliptic integrals.
        ClosedForm = "closed-form",
        /// Coulomb's law, integrated over the surface.
        Quadrature = "quadrature",
    }
}

placed_inputs! {
    /// Semi-axis along x.
    semi_axis_x_m: f64 = 0.05, "m", within(1e-12, 1e9);
    /// Semi-axis along y.
    semi_axis_y_m: f64 = 0.035, "m", within(1e-12, 1e9);
    /// Semi-axis along z.
    semi_axis_z_m: f64 = 0.024, "m", within(1e-12, 1e9);
    /// Whether the problem is electric or magnetic.
    material: Material = Material::Dielectric;
    /// The principal values of the body's relative permittivity, along x, y and z before the tensor is turned.
    #[applies("with material=dielectric", |input| input.material == Material::Dielectric)]
    relative_permittivity: [f64; 3] = [3.0, 7.5, 12.0], "", within(1e-6, 1e9);
    /// Relative permittivity of the space around the body.
    #[applies("with material=dielectric", |input| input.material == Material::Dielectric)]
    host_relative_permittivity: f64 = 1.0, "", within(1e-6, 1e9);
    /// The electric field far from the body, in the body's coordinates.
    #[applies("with material=dielectric", |input| input.material == Material::Dielectric)]
    applied_v_per_m: [f64; 3] = [3e4, -2e4, 4.5e4], "V/m", within(-1e15, 1e15);
    /// The principal values of the body's relative permeability, along x, y and z before the tensor is turned.
    #[applies("with material=permeable", |input| input.material == Material::Permeable)]
    relative_permeability: [f64; 3] = [40.0, 6.0, 15.0], "", within(1e-6, 1e9);
    /// Relative permeability of the space around the body.
    #[applies("with material=permeable", |input| input.material == Material::Permeable)]
    host_relative_permeability: f64 = 1.0, "", within(1e-6, 1e9);
    /// The flux density far from the body, in the body's coordinates.
    #[applies("with material=permeable", |input| input.material == Material::Permeable)]
    applied_t: [f64; 3] = [-0.02, 0.035, 0.05], "T", within(-1e3, 1e3);
    /// The tensor is turned within the body: counter-clockwise about this vector, by the vector's length.
    tensor_rotation_deg: [f64; 3] = [0.0; 3], "deg", within(-1e6, 1e6);
    /// How the solution is computed.
    route: Route = Route::ClosedForm;
}

outputs! {
    /// The energy that is stored within the body: the integral of E·D/2 or H·B/2 over it.
    energy_j: f64, "J";
    /// The work that is needed to bring the body into the field, whose sources are held fixed.
    insertion_energy_j: f64, "J";
    /// Torque on the body.
    torque_nm: [f64; 3], "N·m";
    /// The electric moment p, whose own potential far away is p·n/(4πεr²), with the host's ε.
    moment_c_m: Option<[f64; 3]>, "C·m";
    /// Electric potential at each point. It is zero at the body's centre.
    potential_v: Option<Vec<f64>>, "V";
    /// Electric field at each point, with the applied field.
    field_v_per_m: Option<Vec<[f64; 3]>>, "V/m";
    /// Electric flux density D at each point.
    displacement_c_per_m2: Option<Vec<[f64; 3]>>, "C/m²";
    /// The magnetic moment m, whose own field far away is H = (3(m·n)n − m)/(4πr³).
    moment_a_m2: Option<[f64; 3]>, "A·m²";
    /// Magnetic field H at each point, with the applied field.
    field_a_per_m: Option<Vec<[f64; 3]>>, "A/m";
    /// Magnetic flux density at each point.
    flux_density_t: Option<Vec<[f64; 3]>>, "T";
}

const UNIT_VECTORS: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Beyond this ratio of semi-axes or of principal values, rounding reaches the ninth digit.
const MOST_CONTRAST: f64 = 1e6;

fn compute(input: &Input, _: &mut Record) -> Result<Output> {
    let is_electric = input.material == Material::Dielectric;
    let (vacuum, relative_host, principal) = if is_electric {
        (EPSILON_0, input.host_relative_permittivity, input.relative_permittivity)
    } else {
        (MU_0, input.host_relative_permeability, input.relative_permeability)
    };
    let host = vacuum * relative_host;
    let applied = if is_electric { input.applied_v_per_m } else { scaled(host.recip(), input.applied_t) };
    let body = Ellipsoid([input.semi_axis_x_m, input.semi_axis_y_m, input.semi_axis_z_m]);
    for (what, values) in [("semi-axes", body.0), ("principal values of the tensor", principal)] {
        let are_alike = values.iter().all(|a| values.iter().all(|b| a / b <= MOST_CONTRAST));
        require!(are_alike, "the {what} must be within a factor of {MOST_CONTRAST:e} of each other");
    }
    let own_field = |polarisation, point| match input.route {
        Route::ClosedForm => Ok(body.closed_form(polarisation, point)),
        Route::Quadrature => body.quadrature(polarisation, point),
    };
    let grain = Frame::new([0.0; 3], input.tensor_rotation_deg);
    // The tensor, less `less` times the host's value, over the host's value and times a vector.
    let tensor = |less: f64, vector: Vector| {
        let axes = UNIT_VECTORS.map(|unit| grain.global(unit));
        grain.global([0, 1, 2].map(|k| (principal[k] - less * relative_host) / relative_host * dot(axes[k], vector)))
    };

    // The applied field is (1 − N + N·tensor) times the inner one. The three factors N add up to 1.
    let factors = own_field([-1.0; 3], [0.0; 3])?.1;
    let matrix = Array2::from_shape_fn((3, 3), |(i, j)| {
        UNIT_VECTORS[i][j] * (factors[(i + 1) % 3] + factors[(i + 2) % 3])
            + factors[i] * tensor(0.0, UNIT_VECTORS[j])[i]
    });
    let inner = dense::solve(matrix, arr1(&applied))?;
    let inner = [inner[0], inner[1], inner[2]];
    let (polarisation, volume) = (tensor(1.0, inner), 4.0 / 3.0 * PI * body.0.iter().product::<f64>());

    let (frame, moment) = (input.frame(), scaled(host * volume, polarisation));
    let (mut potentials, mut fields, mut fluxes) = (Vec::new(), Vec::new(), Vec::new());
    for point in frame.local(&input.points_m) {
        // In a very permeable body the sum of the applied field and its own would cancel.
        let (potential, field) = if body.holds(point) && input.route == Route::ClosedForm {
            (-dot(inner, point), inner)
        } else {
            let (potential, field) = own_field(polarisation, point)?;
            (potential - dot(applied, point), sum(field, applied))
        };
        potentials.push(potential);
        fields.push(frame.global(field));
        fluxes.push(frame.global(scaled(host, if body.holds(point) { tensor(0.0, field) } else { field })));
    }
    let mut output = Output {
        energy_j: 0.5 * host * volume * dot(inner, tensor(0.0, inner)),
        insertion_energy_j: -0.5 * dot(moment, applied),
        torque_nm: frame.global(cross(moment, applied)),
        ..Output::default()
    };
    if is_electric {
        (output.moment_c_m, output.potential_v) = (Some(frame.global(moment)), Some(potentials));
        (output.field_v_per_m, output.displacement_c_per_m2) = (Some(fields), Some(fluxes));
    } else {
        output.moment_a_m2 = Some(frame.global(scaled(volume, polarisation)));
        (output.field_a_per_m, output.flux_density_t) = (Some(fields), Some(fluxes));
    }
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differences::{assert_near, divergence, gradient};
    use crate::numerics::vector::length;
    use crate::trials::{assert_fields, trials};

    fn turned_tensor() -> Input {
        Input { tensor_rotation_deg: [20.0, -35.0, 50.0], host_relative_permittivity: 2.2, ..Input::default() }
    }

    #[test]
    fn the_field_has_a_potential_and_no_charge_and_joins_at_the_surface() {
        let at = |point| solve(&Input { points_m: vec![point], ..turned_tensor() }).unwrap().output;
        let (field, flux) = (|p| at(p).field_v_per_m.unwrap()[0], |p| at(p).displacement_c_per_m2.unwrap()[0]);
        let (surface, normal) = ([0.48 * 0.05, -0.64 * 0.035, 0.6 * 0.024], [0.48 / 0.05, -0.64 / 0.035, 0.6 / 0.024]);
        for point in [scaled(0.5, surface), scaled(1.3, surface)] {
            assert_near(field(point), gradient(|p| -at(p).potential_v.unwrap()[0], point, 1e-5), 1e-5);
            assert_near([divergence(field, point, 1e-5)], [0.0], 1e-3);
        }
        let beyond = scaled(1.0 + 1e-11, surface);
        assert_near(cross(field(surface), normal), cross(field(beyond), normal), 1e-3);
        assert_near([dot(flux(surface), normal) / dot(flux(beyond), normal)], [1.0], 1e-9);
    }

    #[test]
    fn the_torque_is_the_slope_of_the_work_of_insertion() {
        let (input, step) = (Input { material: Material::Permeable, ..turned_tensor() }, 0.01);
        // To turn the body is to turn the field the other way.
        let work = |angle: Vector| {
            let applied_t = Frame::new([0.0; 3], angle.map(|x| -x.to_degrees())).global(input.applied_t);
            -solve(&Input { applied_t, ..input.clone() }).unwrap().output.insertion_energy_j
        };
        let torque = solve(&input).unwrap().output.torque_nm;
        assert_near(gradient(work, [0.0; 3], step), torque, 1e-7 * length(torque));
    }

    #[test]
    fn a_sphere_has_the_field_of_the_textbooks() {
        let sphere = Input { semi_axis_y_m: 0.05, semi_axis_z_m: 0.05, points_m: vec![[0.0; 3]], ..Input::default() };
        let found = solve(&Input { material: Material::Permeable, ..sphere }).unwrap().output;
        assert_near(found.flux_density_t.unwrap()[0], [-2.4 / 42.0, 0.63 / 8.0, 2.25 / 17.0], 1e-15);
    }

    #[test]
    fn any_ellipsoid_agrees_with_the_second_route_and_moves_turns_and_scales() {
        for mut trial in trials(12, 0.05) {
            let [x, y, z] = [0; 3].map(|_| trial.between(0.01, 0.06));
            let near = |radii: f64| [0.48 * x * radii, -0.64 * y * radii, 0.6 * z * radii];
            let plain = Input {
                semi_axis_x_m: x,
                semi_axis_y_m: y,
                semi_axis_z_m: z,
                relative_permittivity: [0; 3].map(|_| trial.between(1.0, 300.0)),
                tensor_rotation_deg: trial.vector(10.0, 170.0),
                points_m: vec![near(0.9999), near(1.0001), trial.vector(0.02, 0.2), [0.0, 0.0, 0.07], near(1e4)],
                ..turned_tensor()
            };
            let (scale, expected) = (trial.scale, solve(&plain).unwrap().output);
            let other = Input {
                route: Route::Quadrature,
                semi_axis_x_m: x * scale,
                semi_axis_y_m: y * scale,
                semi_axis_z_m: z * scale,
                points_m: trial.placed(&plain.points_m),
                centre_m: trial.centre_m,
                rotation_deg: trial.rotation_deg,
                ..plain
            };
            let found = solve(&other).unwrap().output;
            let fields = expected.field_v_per_m.unwrap().into_iter().map(|field| trial.turned(field));
            assert_fields(&found.field_v_per_m.unwrap(), fields, 1e-9, 1e-6);
            assert_fields(&[found.torque_nm], [trial.turned(scaled(scale.powi(3), expected.torque_nm))], 1e-9, 0.0);
            assert_near([found.energy_j / expected.energy_j / scale.powi(3)], [1.0], 1e-9);
        }
    }
}
