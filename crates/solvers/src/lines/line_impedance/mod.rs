//! A line of any cross-section with one or two signal conductors, from the user's own mesh.
//!
//! Quasi-TEM: the capacitance C comes from the electrostatic field, and the inductance from the capacitance C₀ of
//! the same line in vacuum, as L = μ₀ε₀/C₀. With mixed dielectrics this holds while the section is small beside a
//! wavelength.

mod conductors;
mod line;

use std::sync::Arc;

use self::conductors::Conductors;
use self::line::{Line, Mode};
use crate::constants::{EPSILON_0, LIGHT_SPEED, MU_0};
use crate::error::{ErrorExt, require};
use crate::fem::{MOST_ORDER, Mesh};
use crate::interface::{Record, Scale, inputs, model, outputs, within};
use crate::{Error, Result, SectionMesh};

model!("line-impedance", "Impedances of a single or coupled line from a Gmsh mesh of its cross-section", compute);

/// The estimated relative error of a capacitance above which the mesh is called too coarse.
const COARSE: f64 = 0.01;
/// Two signals whose own capacitances differ by more than this part are no mirror images of each other.
const UNBALANCED: f64 = 0.02;

inputs! {
    /// The cross-section, in any unit of length. A border that is no conductor is a plane of symmetry.
    mesh: Option<Arc<SectionMesh>> = None;
    /// The physical name of the live conductor's outline. Needed unless the other names leave no choice.
    signal: Option<String> = None;
    /// The physical name of a second live conductor, which makes a coupled pair with the first.
    second_signal: Option<String> = None;
    /// The physical names of the earthed outlines, which may touch. Needed unless there is only one other outline.
    ground: Vec<String> = Vec::new();
    /// The physical names of curves that are meant as planes of symmetry, or as the far border of an open line.
    magnetic_walls: Vec<String> = Vec::new();
    /// The physical names of the surfaces that are not vacuum. Where one lies within another, the smaller holds.
    dielectrics: Vec<String> = Vec::new();
    /// The relative permittivity of each of those.
    relative_permittivity: Vec<f64> = Vec::new(), "", within(1.0, 1e6);
    /// Polynomial order of the elements.
    #[also("order")]
    element_order: usize = 3, "", within(1.0, MOST_ORDER as f64);
    /// How many times each triangle is cut into four.
    refinements: usize = 0, "", within(0.0, 8.0);
}

outputs! {
    /// Characteristic impedance. This and the next four are those of the first signal, with a second one earthed.
    impedance_ohm: f64, "Ω";
    /// Capacitance.
    capacitance_f_per_m: f64, "F/m";
    /// External inductance.
    inductance_h_per_m: f64, "H/m";
    /// The capacitance over that of the same line in vacuum.
    effective_permittivity: f64, "";
    /// Speed of the wave.
    velocity_m_per_s: f64, "m/s";
    /// A pair: impedance of each conductor when the two carry opposite currents.
    odd_impedance_ohm: Option<f64>, "Ω";
    /// A pair: impedance of each conductor when the two have the same voltage.
    even_impedance_ohm: Option<f64>, "Ω";
    /// A pair: impedance between the two conductors, which is twice that of the odd mode.
    differential_impedance_ohm: Option<f64>, "Ω";
    /// A pair: impedance of both together against the ground, which is half that of the even mode.
    common_impedance_ohm: Option<f64>, "Ω";
    /// A pair: effective permittivity of the odd mode.
    odd_effective_permittivity: Option<f64>, "";
    /// A pair: effective permittivity of the even mode.
    even_effective_permittivity: Option<f64>, "";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let section = input.mesh.as_deref().ok_or_else(|| Error::input("give the cross-section as mesh=FILE.msh"))?;
    let at_file = |error: Error| error.at(&section.name);
    let conductors = Conductors::choose(input, section).map_err(at_file)?;
    let mesh = conductors.place_on(Mesh::of_user(section, 1.0, record)?, record).map_err(at_file)?;
    let permittivity = permittivities(input, &mesh, record)?;

    let solve = |mesh: &Mesh, order| Line::solve(mesh, order, &conductors, &permittivity);
    let line = solve(&mesh.refined_times(input.refinements)?, input.element_order)?;
    let again = |mesh: &Mesh, order| solve(mesh, order).map(|line| line.capacitances());
    if let Some(error) = mesh.error_above(COARSE, &line.capacitances(), (input.element_order, input.refinements), again)
    {
        let message = format!(
            "the mesh is coarse: the impedance may be up to {:.0} % low; raise element_order or refinements, or mesh more \
             finely at sharp edges",
            100.0 * error
        );
        record.warn("coarse-mesh", message);
    }
    if record.wants_pictures {
        let picture = line.field.space.picture("section", input.element_order.min(4));
        let potential = picture.scalar("potential_ratio", "", |at| at.of(&line.field.potentials[0]).value);
        let mut map = picture.field.with(potential.mapped("Potential φ/U", Scale::Linear));
        "mesh units".clone_into(&mut map.length_unit);
        record.fields.push(map);
    }

    let (first, odd, even) = (line.modes[0], line.modes.get(2), line.modes.get(3));
    let is_unlike = |second: &Mode| {
        [second.filled / first.filled, second.empty / first.empty].iter().any(|ratio| (ratio - 1.0).abs() > UNBALANCED)
    };
    if line.modes.get(1).is_some_and(is_unlike) {
        let message = "the two signals are no mirror images of each other, so an odd or even wave partly turns into the \
                       other as it travels: the impedances are those of opposite currents and of equal voltages";
        record.warn("unbalanced-pair", message);
    }
    Ok(Output {
        impedance_ohm: first.impedance(),
        capacitance_f_per_m: EPSILON_0 * first.filled,
        inductance_h_per_m: MU_0 / first.empty,
        effective_permittivity: first.permittivity(),
        velocity_m_per_s: LIGHT_SPEED / first.permittivity().sqrt(),
        odd_impedance_ohm: odd.map(|mode| mode.impedance()),
        even_impedance_ohm: even.map(|mode| mode.impedance()),
        differential_impedance_ohm: odd.map(|mode| 2.0 * mode.impedance()),
        common_impedance_ohm: even.map(|mode| 0.5 * mode.impedance()),
        odd_effective_permittivity: odd.map(|mode| mode.permittivity()),
        even_effective_permittivity: even.map(|mode| mode.permittivity()),
    })
}

/// The relative permittivity of each region of the mesh.
fn permittivities(input: &Input, mesh: &Mesh, record: &mut Record) -> Result<Vec<f64>> {
    let (names, values) = (&input.dielectrics, &input.relative_permittivity);
    require!(
        names.len() == values.len(),
        "there are {} dielectrics, but {} of relative_permittivity",
        names.len(),
        values.len()
    );
    if names.is_empty() && mesh.region_count() > 1 {
        record.warn("taken-as-vacuum", "every surface of the mesh is taken as vacuum: see the input `dielectrics`");
    }
    let surfaces = names.iter().zip(values).map(|(name, value)| Ok((name, mesh.regions_in(name)?, *value)));
    let mut surfaces: Vec<(&String, &[usize], f64)> = surfaces.collect::<Result<_>>()?;
    // The largest are painted first, so that a surface within another one shows.
    surfaces.sort_by_key(|(_, regions, _)| std::cmp::Reverse(regions.len()));
    let mut permittivity = vec![1.0; mesh.region_count()];
    for (index, &(name, regions, value)) in surfaces.iter().enumerate() {
        for &(earlier, theirs, their_value) in &surfaces[..index] {
            require!(code: "repeated-name", earlier != name, "dielectrics: `{name}` is listed twice");
            let shared = regions.iter().filter(|region| theirs.contains(region)).count();
            require!(
                code: "dielectrics-overlap",
                shared == 0 || value == their_value || (shared == regions.len() && shared < theirs.len()),
                "dielectrics: `{earlier}` and `{name}` give two permittivities to the triangles that they share"
            );
        }
        regions.iter().for_each(|&region| permittivity[region] = value);
    }
    Ok(permittivity)
}
