//! What each named curve of the mesh is: a signal, a ground or a magnetic wall.

use crate::error::{ErrorExt, require};
use crate::fem::Mesh;
use crate::interface::{MeshParts, Record};
use crate::{Error, Result, SectionMesh};

use super::Input;

/// The name under which all grounds are one boundary, so that they may touch each other.
const GROUND: &str = "(ground)";

pub(super) struct Conductors<'a> {
    /// One or two.
    pub signals: Vec<&'a str>,
    grounds: Vec<&'a str>,
    magnetic_walls: Vec<&'a str>,
    unassigned: Vec<&'a str>,
}

impl<'a> Conductors<'a> {
    pub fn choose(input: &'a Input, section: &'a SectionMesh) -> Result<Self> {
        require!(code: "groups-lost", !MeshParts::of(section).has_lost_groups, "{}", MeshParts::LOST_GROUPS);
        let curves = MeshParts::of(section).curves();
        require!(curves.len() >= 2, "put the outline of each conductor in a physical curve of its own");
        let mut signals = MeshParts::of(section).curves_named("signal", &input.signal)?;
        let second = MeshParts::of(section).curves_named("second_signal", &input.second_signal)?;
        let mut grounds = MeshParts::of(section).curves_named("ground", &input.ground)?;
        let magnetic_walls = MeshParts::of(section).curves_named("magnetic_walls", &input.magnetic_walls)?;

        let roles = [
            ("the signal", &signals),
            ("the second signal", &second),
            ("a ground", &grounds),
            ("a magnetic wall", &magnetic_walls),
        ];
        let mut free = Vec::new();
        for curve in &curves {
            match roles.iter().filter(|(_, names)| names.contains(curve)).collect::<Vec<_>>()[..] {
                [] => free.push(*curve),
                [_] => {}
                [(one, _), (other, _), ..] => return Err(Error::input(format!("`{curve}` is both {one} and {other}"))),
            }
        }
        let choose = |key: &str| Error::input(format!("the outlines are {}: choose with {key}", curves.join(", ")));
        if signals.is_empty() {
            if free.len() != 1 + usize::from(grounds.is_empty()) || (free.len() == 2 && !second.is_empty()) {
                return Err(choose("signal=NAME"));
            }
            signals.push(free.remove(0));
        }
        if grounds.is_empty() {
            if free.len() != 1 {
                return Err(choose("ground=[NAME,…]"));
            }
            grounds.append(&mut free);
        }
        signals.extend(second);
        Ok(Self { signals, grounds, magnetic_walls, unassigned: free })
    }

    /// The boundaries that are held at a potential: the signals, then the ground.
    pub fn electrodes(&self) -> Vec<&'a str> {
        [&self.signals[..], &[GROUND]].concat()
    }

    /// Gives the mesh its [electrodes](Self::electrodes) and walls, and checks that they make a line.
    pub fn place_on(&self, mut mesh: Mesh, record: &mut Record) -> Result<Mesh> {
        let metal = [&self.signals[..], &self.grounds[..]].concat();
        for (index, signal) in self.signals.iter().enumerate() {
            for other in &metal[index + 1..] {
                if let Some(point) = mesh.meeting(signal, other)? {
                    let message = format!("`{signal}` touches another electrode, `{other}`, at {}", Mesh::place(point));
                    return Err(Error::input(message).coded("conductors-touch"));
                }
            }
        }
        self.warn_of_unassigned(&mesh, &[&metal[..], &self.magnetic_walls[..]].concat(), record)?;
        // A wall that is a part of a conductor's outline is taken out of it. Elsewhere the conductor holds.
        let mut cuts = Vec::new();
        for wall in &self.magnetic_walls {
            let beyond = mesh.course(wall, &metal)?;
            cuts.extend((!beyond.on_border && !beyond.inside).then_some(*wall));
        }
        mesh.name_union(GROUND, &self.grounds, &cuts)?;
        for signal in self.signals.iter().filter(|_| !cuts.is_empty()) {
            mesh.name_union(signal, &[signal], &cuts)?;
        }
        let mesh = mesh.cut_along(&self.magnetic_walls)?;
        if let Some(point) = mesh.part_away_from(&metal)? {
            let message = format!("a part of the mesh touches no electrode: it lies near {}", Mesh::place(point));
            return Err(Error::input(message).coded("mesh-in-parts"));
        }
        Ok(mesh)
    }

    fn warn_of_unassigned(&self, mesh: &Mesh, assigned: &[&str], record: &mut Record) -> Result<()> {
        for curve in &self.unassigned {
            let course = mesh.course(curve, assigned)?;
            let fate = match (course.on_border, course.inside) {
                (true, _) => "became a magnetic wall: list it in `ground` if it is metal, or else in `magnetic_walls`",
                (false, true) => "is ignored, as it lies inside the section: list it in `ground` if it is metal",
                (false, false) => continue,
            };
            record.warn("unassigned-curve", format!("the curve `{curve}` is neither signal nor ground, and {fate}"));
        }
        if let Some(point) = mesh.hole_without(&[assigned, &self.unassigned].concat())? {
            let message = format!(
                "the rim of the hole is in no physical curve at {}, and became a magnetic wall there: name all of it if \
                 it is a conductor, or put its surface in a physical group if it is a dielectric",
                Mesh::place(point)
            );
            record.warn("unnamed-hole", message);
        }
        Ok(())
    }
}
