//! Outlines that cross: line and line, line and arc, arc and arc. What stays visible of each has a known area.

use std::f64::consts::PI;

use super::declaration::{Input, Output};
use crate::Result;
use crate::fem::{Constraints, Geometry, Outline, Point, Space, Symmetry};

/// Centre and radius.
const DISC: (Point, f64) = ([0.1, 0.2], 0.5);
const BITE: (Point, f64) = ([0.6, 0.45], 0.3);
const BAR: [Point; 2] = [[-0.7, -0.6], [-0.2, 0.9]];
/// Its first corner lies inside the bar, and the others to the left of it.
const WEDGE: [Point; 3] = [[-0.5, 0.15], [-0.95, 0.4], [-0.9, 0.0]];

/// The part of a disc beyond a chord at this distance from its centre.
fn segment(radius: f64, distance: f64) -> f64 {
    let angle = 2.0 * (distance / radius).acos();
    0.5 * radius * radius * (angle - angle.sin())
}

fn exact_areas() -> [f64; 2] {
    let (([x, y], radius), ([bite_x, bite_y], bite)) = (DISC, BITE);
    let apart = (bite_x - x).hypot(bite_y - y);
    let to_chord = (apart * apart + radius * radius - bite * bite) / (2.0 * apart);
    let lens = segment(radius, to_chord) + segment(bite, apart - to_chord);

    let ([[left, bottom], [right, top]], [tip, upper, lower]) = (BAR, WEDGE);
    let rise = |corner: Point| (corner[1] - tip[1]) * (left - tip[0]) / (corner[0] - tip[0]);
    let wedge = 0.5 * (tip[0] - left) * (rise(upper) - rise(lower));
    [PI * radius * radius - lens - segment(radius, x - right), (right - left) * (top - bottom) - wedge]
}

pub(super) fn areas(input: &Input) -> Result<Output> {
    if input.is_exact() {
        return Ok(Output { area_m2: Some(exact_areas()), ..Output::default() });
    }
    let mut geometry = Geometry::new(0.3);
    geometry.region("disc", Outline::circle(DISC.0, DISC.1)).region("bite", Outline::circle(BITE.0, BITE.1));
    geometry.region("bar", Outline::rectangle(BAR[0], BAR[1])).region("wedge", Outline::polygon(&WEDGE));
    let mesh = input.refine(geometry.mesh()?)?;
    let space = Space::new(&mesh, input.order, Symmetry::Planar(1.0), &Constraints::default())?;
    Ok(Output {
        area_m2: Some([space.over(&["disc"])?.integral(|_| 1.0), space.over(&["bar"])?.integral(|_| 1.0)]),
        triangles: Some(mesh.triangle_count()),
        ..Output::default()
    })
}
