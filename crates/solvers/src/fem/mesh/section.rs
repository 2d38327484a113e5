//! A mesh from a user's triangles, with the checks that it is the mesh which its author meant.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::point::{Point, complex};
use super::shape::{Bend, Shape};
use super::{Mesh, Triangle, key};
use crate::error::{ErrorExt, require};
use crate::interface::{MeshParts, Record, SectionMesh};
use crate::{Error, Result};

/// How to mend surfaces that were meshed one by one.
const JOIN: &str = "join the surfaces before meshing, as Gmsh's BooleanFragments or Coherence does";
/// The search for a part that lies upon another visits every triangle for each of this many parts.
const MOST_PARTS_TRIED: usize = 50;

impl Mesh {
    /// A user's triangles, of either handedness. Six nodes make a triangle with parabolic edges.
    ///
    /// Triangles that are in the same surfaces form a region: see [`Self::regions_in`].
    pub fn from_section(section: &SectionMesh) -> Result<Self> {
        let section = MeshParts::of(section);
        require!(section.points.iter().flatten().all(|x| x.is_finite()), "a point of the mesh is not finite");
        let (triangles, memberships) = distinct_triangles(section)?;
        let name_of = |surface: &usize| section.regions[*surface].0.as_str();
        let regions = memberships.iter().map(|surfaces| surfaces.iter().map(name_of).collect::<Vec<_>>().join(" and "));
        let mut mesh = Self::new(section.points.clone(), triangles, regions.collect())?;
        for (region, surfaces) in memberships.iter().enumerate() {
            surfaces
                .iter()
                .for_each(|surface| mesh.surfaces.entry(name_of(surface).to_owned()).or_default().push(region));
        }

        let edges = mesh.edges();
        for (name, list) in &section.boundaries {
            let sides = mesh.boundaries.entry(name.clone()).or_default();
            for &ends in list {
                let found = edges.binary_search_by_key(&key(ends), |edge| edge.0).map_err(|_| {
                    Error::input(format!("an edge of `{name}` belongs to no triangle")).coded("loose-curve").advise(
                        "put every surface in a physical group, and embed a curve that lies inside a surface in it",
                    )
                })?;
                sides.push(edges[found].1);
            }
        }
        if let Some(point) = mesh.unjoined_contact() {
            let message = format!(
                "surfaces touch or overlap near {} but share no nodes there, so no field would pass: {JOIN}. If a thin \
                 sheet is meant, put both its sides in a physical curve",
                Self::place(point)
            );
            return Err(Error::input(message).coded("unjoined-surfaces"));
        }
        Ok(mesh)
    }

    /// The same, with lengths multiplied by `unit`, and with warnings of what the author may not have meant.
    pub fn of_user(section: &SectionMesh, unit: f64, record: &mut Record) -> Result<Self> {
        let at_file = |error: Error| error.at(&section.name);
        let mesh = Self::from_section(section).map_err(at_file)?;
        if MeshParts::of(section).has_lost_groups {
            record.warn("groups-lost", format!("{}: {}", section.name, MeshParts::LOST_GROUPS));
        }
        let parts = mesh.parts();
        if let Some(point) = mesh.overlap_of(&parts) {
            let message = format!("one surface lies upon another near {}: {JOIN}", Self::place(point));
            return Err(at_file(Error::input(message).coded("unjoined-surfaces")));
        }
        if let Some(smallest) = parts.iter().min_by_key(|part| part.len()).filter(|_| parts.len() > 1) {
            let (count, near) = (parts.len(), Self::place(mesh.middle(smallest[0])));
            let message = format!(
                "the mesh falls into {count} parts that are not connected, one of them near {near}, and no field passes \
                 between them. If they are meant to be one, {JOIN}"
            );
            record.warn("mesh-in-parts", message);
        }
        Ok(mesh.scaled(unit))
    }

    fn scaled(mut self, unit: f64) -> Self {
        self.points.as_flattened_mut().iter_mut().for_each(|x| *x *= unit);
        for triangle in &mut self.triangles {
            let Shape::Blended(bends) = &mut triangle.shape else { continue };
            for bend in bends {
                if let Bend::Parabola(offset) = bend {
                    *offset *= unit;
                }
            }
        }
        self
    }

    /// A point of one part that lies inside another.
    fn overlap_of(&self, parts: &[Vec<usize>]) -> Option<Point> {
        let covers = |triangle: usize, point: Point| {
            (0..3).all(|edge| {
                let [from, to] = self.ends((triangle, edge)).map(|end| complex(self.points[end]));
                ((to - from).conj() * (complex(point) - from)).im >= 0.0
            })
        };
        let mut samples = parts.iter().take(MOST_PARTS_TRIED).map(|part| (part[0], self.middle(part[0])));
        let is_covered = |&(own, point): &(usize, Point)| {
            parts.iter().filter(|part| part[0] != own).flatten().any(|&other| covers(other, point))
        };
        samples.find(is_covered).map(|(_, point)| point)
    }
}

/// Each triangle once, and for each region the places of the surfaces that hold it.
fn distinct_triangles(section: &MeshParts) -> Result<(Vec<Triangle>, Vec<Vec<usize>>)> {
    let (mut found, mut by_corners): (Vec<(Triangle, Vec<usize>)>, _) = (Vec::new(), HashMap::new());
    for (surface, (_, list)) in section.regions.iter().enumerate() {
        for nodes in list {
            let triangle = section_triangle(&section.points, nodes)?;
            let mut corners = triangle.corners;
            corners.sort_unstable();
            match by_corners.entry(corners) {
                Entry::Vacant(entry) => {
                    entry.insert(found.len());
                    found.push((triangle, vec![surface]));
                }
                Entry::Occupied(entry) => found[*entry.get()].1.push(surface),
            }
        }
    }
    let (mut memberships, mut regions) = (Vec::new(), HashMap::new());
    let in_region = |(triangle, mut surfaces): (Triangle, Vec<usize>)| {
        surfaces.dedup();
        let region = *regions.entry(surfaces).or_insert_with_key(|surfaces: &Vec<usize>| {
            memberships.push(surfaces.clone());
            memberships.len() - 1
        });
        Triangle { region, ..triangle }
    };
    Ok((found.into_iter().map(in_region).collect(), memberships))
}

fn section_triangle(points: &[Point], nodes: &[usize]) -> Result<Triangle> {
    require!(matches!(nodes.len(), 3 | 6), "a triangle has {} nodes, not 3 or 6", nodes.len());
    require!(nodes.iter().all(|&node| node < points.len()), "a triangle names a point that the mesh lacks");
    let at = |k: usize| complex(points[nodes[k]]);
    let area = ((at(1) - at(0)).conj() * (at(2) - at(0))).im;
    require!(area != 0.0, "the triangle at {:?} has no area", points[nodes[0]]);
    let (corners, middles) = if area > 0.0 { ([0, 1, 2], [3, 4, 5]) } else { ([0, 2, 1], [5, 4, 3]) };
    let bends = [0, 1, 2].map(|edge| match nodes.len() {
        6 => Bend::Parabola(at(middles[edge]) - 0.5 * (at(corners[edge]) + at(corners[(edge + 1) % 3]))),
        _ => Bend::Straight,
    });
    Ok(Triangle { corners: corners.map(|k| nodes[k]), region: 0, shape: Shape::Blended(bends) })
}
