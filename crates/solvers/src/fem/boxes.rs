//! Bounding boxes, to find the triangles that may hold a point.

use super::mesh::Point;

/// Triangles that follow each other lie close together, so this many at a time get a box of their own.
const GROUP: usize = 32;
/// No edge leaves its chord by more than half of it, which is a half circle.
const MOST_BULGE: f64 = 0.501;

/// The least and the largest coordinates.
type Bounds = [Point; 2];

pub(super) struct Boxes {
    triangles: Vec<Bounds>,
    groups: Vec<Bounds>,
}

impl Boxes {
    pub fn new(triangles: impl Iterator<Item = [Point; 3]>) -> Self {
        let around_triangle = |corners: [Point; 3]| {
            let [low, high] = enclosing(&corners);
            let margin = MOST_BULGE * ((high[0] - low[0]).powi(2) + (high[1] - low[1]).powi(2)).sqrt();
            [[low[0] - margin, low[1] - margin], [high[0] + margin, high[1] + margin]]
        };
        let triangles: Vec<Bounds> = triangles.map(around_triangle).collect();
        Self { groups: triangles.chunks(GROUP).map(|group| enclosing(group.as_flattened())).collect(), triangles }
    }

    /// The triangles whose boxes hold the point, in the mesh's order.
    pub fn around(&self, [x, y]: Point) -> impl Iterator<Item = usize> {
        let holds = move |[low, high]: Bounds| low[0] <= x && x <= high[0] && low[1] <= y && y <= high[1];
        let groups = (0..self.groups.len()).filter(move |&group| holds(self.groups[group]));
        let members = groups.flat_map(|group| group * GROUP..self.triangles.len().min((group + 1) * GROUP));
        members.filter(move |&triangle| holds(self.triangles[triangle]))
    }
}

fn enclosing(points: &[Point]) -> Bounds {
    let widened =
        |[low, high]: Bounds, &[x, y]: &Point| [[x.min(low[0]), y.min(low[1])], [x.max(high[0]), y.max(high[1])]];
    points.iter().fold([points[0]; 2], widened)
}
