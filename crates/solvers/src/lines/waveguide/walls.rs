//! Which edges of a guide's mesh are metal, and which are magnetic walls.

use super::declaration::{Family, Input};
use crate::error::require;
use crate::fem::{BORDER, Constraints, Mesh};
use crate::interface::{MeshParts, Record};
use crate::{Result, SectionMesh};

const METAL: &str = "(metal)";
const MAGNETIC: &str = "(magnetic)";
/// The border before the mesh is cut along its inner walls.
const OUTLINE: &str = "(outline)";

/// ψ vanishes on the metal for a TM mode, and on a magnetic wall for a TE mode.
pub(super) fn constraints(input: &Input) -> Constraints {
    Constraints::fixed(match (input.family, input.mesh.is_some()) {
        (Family::Te, false) => &[],
        (Family::Tm, false) => &[BORDER],
        (Family::Te, true) => &[MAGNETIC],
        (Family::Tm, true) => &[METAL],
    })
}

/// The user's mesh with its walls named. It is cut along those that lie inside, since ψ may jump across them.
pub(super) fn of_user(input: &Input, section: &SectionMesh, record: &mut Record) -> Result<Mesh> {
    let mut mesh = Mesh::of_user(section, input.mesh_unit_m, record)?;
    if mesh.region_count() > 1 {
        let message = "the guide is taken as hollow: all surfaces of the mesh are vacuum. Leave solid metal unmeshed";
        record.warn("taken-as-vacuum", message);
    }
    let magnetic = MeshParts::of(section).curves_named("magnetic_walls", &input.magnetic_walls)?;
    let metal = match &input.inner_metal {
        Some(names) => MeshParts::of(section).curves_named("inner_metal", names)?,
        None => presumed_metal(&mesh, section, &magnetic, record)?,
    };
    for name in &metal {
        require!(!magnetic.contains(name), "`{name}` is in both inner_metal and magnetic_walls");
    }

    mesh.name_union(OUTLINE, &[BORDER], &[])?;
    let mut mesh = mesh.cut_along(&[&metal[..], &magnetic[..]].concat())?;
    if let Some(point) = mesh.part_away_from(&[OUTLINE])? {
        let near = Mesh::place(point.map(|x| x / input.mesh_unit_m));
        let message = format!(
            "walls inside the section enclose a meshed area near {near}, whose own modes are listed too: leave it \
             unmeshed if it is solid metal"
        );
        record.warn("enclosed-area", message);
    }
    mesh.name_union(MAGNETIC, &magnetic, &[])?;
    mesh.name_union(METAL, &[BORDER], &magnetic)?;
    Ok(mesh)
}

/// Every curve that is no magnetic wall. One that runs inside might be a mere marker or a seam, so it is named.
fn presumed_metal<'s>(
    mesh: &Mesh,
    section: &'s SectionMesh,
    magnetic: &[&str],
    record: &mut Record,
) -> Result<Vec<&'s str>> {
    let mut metal = MeshParts::of(section).curves();
    metal.retain(|curve| !magnetic.contains(curve));
    for curve in &metal {
        let course = mesh.course(curve, magnetic)?;
        if course.inside {
            let lies = if course.on_border { "lies partly" } else { "lies" };
            let message = format!(
                "the curve `{curve}` {lies} inside the section, and is taken as a thin sheet of metal: list it in \
                 `inner_metal` to confirm that, or give inner_metal=[] if it is none"
            );
            record.warn("unassigned-curve", message);
        }
    }
    Ok(metal)
}
