//! A user's mesh, as a model gets it.

use crate::error::ErrorExt;

/// A triangular mesh of a cross-section, with named surfaces and curves.
///
/// Read one with [`Self::read_gmsh`], or build it. The model that gets a mesh checks it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SectionMesh {
    /// Where the mesh came from, for messages.
    pub name: String,
    pub(crate) parts: MeshParts,
}

/// What a [`SectionMesh`] holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeshParts {
    pub points: Vec<[f64; 2]>,
    /// The name of each surface, and its triangles: three corners, then the middles of the edges if they are curved.
    /// A triangle may be in several surfaces.
    pub regions: Vec<(String, Vec<Vec<usize>>)>,
    /// The name of each curve, and the ends of its edges.
    pub boundaries: Vec<(String, Vec<[usize; 2]>)>,
    /// Whether the file names physical groups but puts no element in any, as format 2.2 does with `SaveAll`.
    pub has_lost_groups: bool,
}

impl SectionMesh {
    /// A mesh that has these points [x, y], and no triangles yet. Messages call it `name`.
    pub fn new(name: &str, points: Vec<[f64; 2]>) -> Self {
        Self { name: name.to_owned(), parts: MeshParts { points, ..MeshParts::default() } }
    }

    /// Adds triangles to the surface `name`. A triangle may be in several surfaces.
    ///
    /// Each triangle lists its three corners in either sense, as places among the points, counted from 0. A curved one
    /// then lists the middles of its edges, starting with the edge from its first corner to its second.
    #[must_use]
    pub fn with_surface(mut self, name: &str, triangles: impl IntoIterator<Item = impl Into<Vec<usize>>>) -> Self {
        named(&mut self.parts.regions, name).extend(triangles.into_iter().map(Into::into));
        self
    }

    /// Adds edges of the triangles to the curve `name`. Each edge is given by its two corners.
    #[must_use]
    pub fn with_curve(mut self, name: &str, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        named(&mut self.parts.boundaries, name).extend(edges);
        self
    }
}

impl MeshParts {
    /// What to say of a mesh that [has lost its groups](Self::has_lost_groups).
    pub const LOST_GROUPS: &str = "the file names physical groups, but no element is in one. Gmsh's format 2.2 \
        drops them with Mesh.SaveAll (-save_all): save without that, or in format 4.1";

    /// This is no method of the mesh, so that fieldproof's users cannot reach it.
    pub fn of(mesh: &SectionMesh) -> &Self {
        &mesh.parts
    }

    pub fn curves(&self) -> Vec<&str> {
        self.boundaries.iter().map(|(name, _)| name.as_str()).collect()
    }

    /// The names that the input `key` lists. Each must be that of a curve.
    pub fn curves_named<'n>(
        &self,
        key: &str,
        names: impl IntoIterator<Item = &'n String>,
    ) -> crate::Result<Vec<&'n str>> {
        let known = |name: &'n String| {
            let is_known = self.curves().contains(&name.as_str());
            is_known
                .then_some(name.as_str())
                .ok_or_else(|| crate::error::unknown("physical curve", name, self.curves()))
        };
        names.into_iter().map(known).collect::<crate::Result<_>>().map_err(|error| error.at(key))
    }
}

/// The members of the group `name`, which is added if it is new.
fn named<'g, T>(groups: &'g mut Vec<(String, Vec<T>)>, name: &str) -> &'g mut Vec<T> {
    let place = groups.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
        groups.push((name.to_owned(), Vec::new()));
        groups.len() - 1
    });
    &mut groups[place].1
}
