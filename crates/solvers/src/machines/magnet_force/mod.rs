//! The force between two block magnets, and between a block and a permeable half-space.
//!
//! Vučković, Ilić and Aleksić, "Calculation of the attraction and levitation forces using magnetization charges".
//! The blocks are rigidly magnetised along z, and their edges are parallel to the axes.

mod blocks;
mod charges;
mod closed_form;
mod field;
mod force;
mod gaussians;
mod pictures;

use self::blocks::{Block, Pair};
use self::field::Scene;
use crate::Result;
use crate::error::require;
use crate::interface::{Record, choices, inputs, model, outputs, within};
use force::{exact_force, in_newtons, strength};

model!("magnet-force", "Force between two block magnets, or between a block and a permeable plane", compute);

/// The error, as a part of the force's length, beyond which a warning is given.
const PROMISED: f64 = 1e-7;

choices! {
    /// How the force is found.
    Method {
        /// The closed form, or the integral where the closed form cancels.
        Auto = "auto",
        /// The 64 terms of Akoun and Yonnet.
        ClosedForm = "closed-form",
        /// One integral over Gaussians, in which the three axes separate.
        Integral = "integral",
        /// The paper's point charges on the pole faces.
        Charges = "charges",
    }
}

inputs! {
    /// Sides [x, y, z] of the first block, whose centre is the origin.
    #[applies("without plane_relative_permeability", |input| input.plane_relative_permeability.is_none())]
    size1_m: [f64; 3] = [0.01; 3], "m", within(1e-9, 1e3);
    /// Sides [x, y, z] of the second block.
    size2_m: [f64; 3] = [0.01; 3], "m", within(1e-9, 1e3);
    /// If set, it replaces the side along x of both blocks.
    width_m: Option<f64> = None, "m", within(1e-9, 1e3);
    /// Centre [x, y, z] of the second block.
    #[applies(
        "between two blocks, or over a plane if there is a probe_m or no gap_m",
        |input| input.plane_relative_permeability.is_none() || input.gap_m.is_none() || input.probe_m.is_some()
    )]
    offset_m: [f64; 3] = [0.0, 0.0, 0.011], "m", within(-1e7, 1e7);
    /// Height of the second block's lower face over the first block or the plane. If set, it replaces the offset's z.
    gap_m: Option<f64> = None, "m", within(0.0, 1e7);
    /// Magnetisation of the first block along z, with its sign: the remanence over μ₀.
    #[applies("without plane_relative_permeability", |input| input.plane_relative_permeability.is_none())]
    magnetisation1_a_per_m: f64 = -9e5, "A/m", within(-1e9, 1e9);
    /// Magnetisation of the second block along z, with its sign.
    magnetisation2_a_per_m: f64 = 9e5, "A/m", within(-1e9, 1e9);
    /// If set, the half-space z < 0 has this relative permeability and takes the place of the first block.
    plane_relative_permeability: Option<f64> = None, "", within(0.0, 1e12);
    /// How the force is found.
    method: Method = Method::Auto;
    /// Number of point charges along each side of a pole face.
    #[applies("with method=charges", |input| input.method == Method::Charges)]
    charges_per_side: usize = 30, "", within(1.0, 2000.0);
    /// A point [x, y, z] at which to give the field.
    probe_m: Option<[f64; 3]> = None, "m", within(-1e7, 1e7);
}

outputs! {
    /// Force [x, y, z] on the second block.
    force_n: [f64; 3], "N";
    /// Magnetic field H [x, y, z] at the probe.
    field_a_per_m: Option<[f64; 3]>, "A/m";
    /// Flux density B [x, y, z] at the probe.
    flux_density_t: Option<[f64; 3]>, "T";
    /// An estimate of the force's round-off, from the sizes of the terms that cancel in it.
    round_off_n: f64, "N";
}

fn compute(input: &Input, record: &mut Record) -> Result<Output> {
    let scene = scene(input)?;
    let pair = Pair::new(&scene.first, &scene.second);
    let cells = (input.method == Method::Charges).then_some(input.charges_per_side);
    let force = match input.method {
        Method::Auto => exact_force(&pair),
        Method::ClosedForm => closed_form::force(&pair),
        Method::Integral => gaussians::force(&pair),
        Method::Charges => charges::force(&pair, input.charges_per_side)?,
    };
    if let Some(cells) = cells {
        charges::warn_if_coarse(&pair, cells, [&force, &exact_force(&pair)], record);
    }
    if !force.is_good_to(PROMISED) {
        let advice = if input.method == Method::ClosedForm { ": use method=auto" } else { "" };
        record.warn(
            "round-off",
            format!("the terms of the force cancel, so round-off may exceed {PROMISED:e} of it{advice}"),
        );
    }

    let probed = input.probe_m.map(|point| scene.probe(point, cells, record)).transpose()?;
    if record.wants_pictures {
        record.fields.push(pictures::section(&scene));
        record.charts.push(pictures::force_against_width(&scene));
    }
    Ok(Output {
        force_n: in_newtons(&scene, &force),
        field_a_per_m: probed.map(|(field, _)| field),
        flux_density_t: probed.map(|(_, flux_density)| flux_density),
        round_off_n: strength(&scene).abs() * force.round_off(),
    })
}

fn scene(input: &Input) -> Result<Scene> {
    let size = |[x, y, z]: [f64; 3]| [input.width_m.unwrap_or(x), y, z];
    let mut second = Block::new(input.offset_m, size(input.size2_m), input.magnetisation2_a_per_m);
    let mut first = Block::new([0.0; 3], size(input.size1_m), input.magnetisation1_a_per_m);
    let permeability = input.plane_relative_permeability;
    if let Some(gap) = input.gap_m {
        second.centre[2] = gap + second.half[2] + if permeability.is_some() { 0.0 } else { first.half[2] };
    }
    if let Some(permeability) = permeability {
        // Eq. 14.
        let [x, y, z] = second.centre;
        let magnetisation = second.magnetisation * (permeability - 1.0) / (permeability + 1.0);
        first = Block { centre: [x, y, -z], half: second.half, magnetisation };
        require!(
            code: "blocks-overlap",
            z > 0.0 && !Pair::new(&first, &second).overlaps(),
            "offset_m: the block reaches into the plane z < 0"
        );
    }
    require!(
        code: "blocks-overlap",
        !Pair::new(&first, &second).overlaps(),
        "offset_m: the blocks overlap; it runs from centre to centre"
    );
    Ok(Scene { first, second, permeability })
}
