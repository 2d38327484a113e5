//! From Gmsh's nodes and elements to triangles of three or six nodes in named groups.

use std::collections::{BTreeMap, HashMap};

use crate::error::{ErrorExt, require};
use crate::interface::SectionMesh;
use crate::{Error, Result};

/// A section is flat if z varies by less than this part of its width.
const FLAT: f64 = 1e-9;
const MOST_GROUPS: usize = 10_000;
const MOST_MEMBERS: usize = 16_000_000;

/// An element's nodes are its corners, then those inside each edge in turn, then those inside its face.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    corners: usize,
    order: usize,
    pub nodes: usize,
}

impl Shape {
    /// From Gmsh's number for the element's type.
    pub fn of(code: usize) -> Result<Self> {
        let triangle = |order: usize| (3, order, (order + 1) * (order + 2) / 2);
        let quadrangle = |order: usize| (4, order, (order + 1) * (order + 1));
        let hollow = |corners: usize, order: usize| (corners, order, corners * order);
        let (corners, order, nodes) = match code {
            15 => (1, 1, 1),
            1 => (2, 1, 2),
            8 => (2, 2, 3),
            26..=28 => (2, code - 23, code - 22),
            2 => (3, 1, 3),
            9 => (3, 2, 6),
            62..=66 => (2, code - 56, code - 55),
            3 => (4, 1, 4),
            10 => (4, 2, 9),
            // These have nodes inside their faces.
            21 | 23 | 25 => triangle((code - 15) / 2),
            42..=46 => triangle(code - 36),
            36..=38 => quadrangle(code - 33),
            47..=51 => quadrangle(code - 41),
            // These have nodes on their edges only.
            20 | 22 | 24 => hollow(3, (code - 14) / 2),
            52..=56 => hollow(3, code - 46),
            16 => hollow(4, 2),
            39..=41 => hollow(4, code - 36),
            57..=61 => hollow(4, code - 51),
            _ => {
                let supported = "a cross-section has only triangles and quadrangles up to order 10, and no volumes";
                return Err(Error::input(format!("elements of type {code} are not supported: {supported}")));
            }
        };
        Ok(Self { corners, order, nodes })
    }
}

#[derive(Default)]
pub(super) struct Builder {
    /// By dimension and tag.
    pub names: HashMap<(i32, i32), String>,
    points: Vec<[f64; 2]>,
    heights: Option<[f64; 2]>,
    by_tag: HashMap<usize, usize>,
    regions: BTreeMap<i32, Vec<Vec<usize>>>,
    boundaries: BTreeMap<i32, Vec<[usize; 2]>>,
    /// The number of triangles and edges that the groups hold between them.
    members: usize,
}

impl Builder {
    pub fn node(&mut self, tag: usize, [x, y, z]: [f64; 3]) -> Result<()> {
        require!([x, y, z].iter().all(|value| value.is_finite()), "node {tag} is not at a finite place");
        require!(self.by_tag.insert(tag, self.points.len()).is_none(), "node {tag} is listed twice");
        self.points.push([x, y]);
        self.heights = Some(self.heights.map_or([z, z], |[low, high]| [low.min(z), high.max(z)]));
        Ok(())
    }

    /// `groups` are the element's physical tags; 0 is none.
    pub fn element(&mut self, shape: Shape, tags: &[usize], groups: &[i32]) -> Result<()> {
        let node =
            |tag: &usize| self.by_tag.get(tag).copied().ok_or_else(|| Error::input(format!("there is no node {tag}")));
        let nodes: Vec<usize> = tags.iter().map(node).collect::<Result<_>>()?;
        require!(
            groups.len().max(self.regions.len() + self.boundaries.len()) <= MOST_GROUPS,
            "there are more than {MOST_GROUPS} physical groups"
        );
        self.members += groups.len() * (shape.corners - 1).div_ceil(2);
        require!(self.members <= MOST_MEMBERS, "the physical groups hold more than {MOST_MEMBERS} elements in all");
        if shape.corners == 2 {
            for group in groups.iter().filter(|group| **group != 0) {
                self.boundaries.entry(group.saturating_abs()).or_default().push([nodes[0], nodes[1]]);
            }
        }
        if shape.corners < 3 {
            return Ok(());
        }
        let inside = |edge: usize| &nodes[shape.corners + edge * (shape.order - 1)..][..shape.order - 1];
        // A quadrangle is cut from its first corner to its third.
        for corners in [[0, 1, 2], [0, 2, 3]].into_iter().take(shape.corners - 2) {
            let mut triangle: Vec<usize> = corners.map(|corner| nodes[corner]).into();
            for k in (0..3).filter(|_| shape.order > 1) {
                let (from, to) = (corners[k], corners[(k + 1) % 3]);
                let between = if (from + 1) % shape.corners == to { inside(from) } else { &[] };
                triangle.push(self.middle(&[&[nodes[from]], between, &[nodes[to]]].concat()));
            }
            for group in if groups.is_empty() { &[0] } else { groups } {
                self.regions.entry(group.saturating_abs()).or_default().push(triangle.clone());
            }
        }
        Ok(())
    }

    /// The middle of the polynomial through the evenly spaced nodes of an edge.
    fn middle(&mut self, edge: &[usize]) -> usize {
        if edge.len() % 2 == 1 {
            return edge[edge.len() / 2];
        }
        let half = (edge.len() - 1) as f64 / 2.0;
        let weight = |i: usize| {
            (0..edge.len()).filter(|j| *j != i).map(|j| (half - j as f64) / (i as f64 - j as f64)).product::<f64>()
        };
        let middle =
            [0, 1].map(|axis| edge.iter().enumerate().map(|(i, node)| weight(i) * self.points[*node][axis]).sum());
        self.points.push(middle);
        self.points.len() - 1
    }

    pub fn finish(self, name: &str) -> Result<SectionMesh> {
        require!(
            !self.regions.is_empty(),
            "there are no triangles: mesh in 2D, and put the surfaces in a physical group"
        );
        let width = self
            .points
            .iter()
            .map(|point| (point[0] - self.points[0][0]).hypot(point[1] - self.points[0][1]))
            .fold(0.0, f64::max);
        require!(
            self.heights.is_none_or(|[low, high]| high - low <= FLAT * width),
            "the mesh does not lie in a plane of constant z"
        );
        let name_of =
            |dimension: i32, tag: i32| self.names.get(&(dimension, tag)).cloned().unwrap_or_else(|| tag.to_string());
        let is_ungrouped = self.boundaries.is_empty() && self.regions.keys().all(|tag| *tag == 0);
        let has_lost_groups = is_ungrouped && self.names.keys().any(|(dimension, _)| *dimension > 0);
        let mut mesh = SectionMesh::new(name, self.points);
        mesh.parts.has_lost_groups = has_lost_groups;
        for (tag, triangles) in self.regions {
            mesh = mesh.with_surface(&name_of(2, tag), triangles);
        }
        Ok(self.boundaries.into_iter().fold(mesh, |mesh, (tag, edges)| mesh.with_curve(&name_of(1, tag), edges)))
    }
}
