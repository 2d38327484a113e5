//! The loss density on the steel: all of it in space, and flat views for the report.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::layout::{Layout, Part};
use super::potential::Potential;
use crate::interface::{Cells, Field, Quantity, Scale};

type Point = [f64; 3];

pub(super) fn fields(layout: &Layout, grid: &Grid, potential: &Potential) -> Vec<Field> {
    let steel = Surfaces { grid, potential };
    let mut fields = vec![steel.view("steel", ["x", "y"], None, |_, _| true, |point| point)];

    let [x_ends, y_ends, _] = layout.tank;
    let sides = [("lv-wall", "low", y_ends[0]), ("hv-wall", "high", y_ends[1])];
    for (name, voltage, wall) in sides.into_iter().take(if layout.is_halved { 1 } else { 2 }) {
        let title = format!("Loss in the tank on the {voltage}-voltage side, with the end walls folded out");
        let is_shown =
            |part, [x, y, _]: Point| part == Part::Tank && (y == wall || x_ends.contains(&x) && y * wall > 0.0);
        let unfold = |[x, y, z]: Point| [x + x.signum() * (y - wall).abs(), z, 0.0];
        let field = steel.view(name, ["x", "z"], Some(&title), is_shown, unfold);
        let (outer, [bottom, top]) = (layout.windings.radii[3], layout.windings.ends);
        let outline = |axis: f64| {
            [(-outer, bottom), (outer, bottom), (outer, top), (-outer, top), (-outer, bottom)]
                .map(|(x, z)| [axis + x, z])
        };
        fields.push(layout.windings.axes.map(outline).into_iter().fold(field, Field::outlined));
    }

    let is_clamp = |part| matches!(part, Part::LowerClamp | Part::UpperClamp);
    let is_at = |place: f64, face: f64| (place - face).abs() < 1e-4;
    if let Some(clamp) = layout.blocks.iter().find(|block| is_clamp(block.part)) {
        let title = "Loss in the outer faces of the clamps on the low-voltage side";
        let is_shown = |part, [_, y, _]: Point| is_clamp(part) && is_at(y, clamp.bounds[1][0]);
        fields.push(steel.view("clamps", ["x", "z"], Some(title), is_shown, |[x, _, z]| [x, z, 0.0]));
    }
    if let Some(bar) = layout.blocks.iter().find(|block| block.part == Part::Crossbar) {
        let title = "Loss in the tops of the lower crossbars";
        let is_shown = |part, [_, _, z]: Point| part == Part::Crossbar && is_at(z, bar.bounds[2][1]);
        fields.push(steel.view("crossbars", ["x", "y"], Some(title), is_shown, |[x, y, _]| [x, y, 0.0]));
    }
    fields
}

struct Surfaces<'a> {
    grid: &'a Grid,
    potential: &'a Potential,
}

impl Surfaces<'_> {
    /// The faces that `is_shown` picks by their part and centre, with their values averaged at the nodes.
    fn view(
        &self,
        name: &str,
        axes: [&'static str; 2],
        title: Option<&str>,
        is_shown: impl Fn(Part, Point) -> bool,
        place: impl Fn(Point) -> Point,
    ) -> Field {
        let mesh = &self.grid.mesh;
        let (mut numbers, mut points, mut sums, mut quads) = (BTreeMap::new(), Vec::new(), Vec::new(), Vec::new());
        for ((face, &part), patch) in mesh.faces.iter().zip(&self.grid.parts).zip(&self.potential.patches) {
            let [first, last] = [face[0], face[3]].map(|node| mesh.points[node as usize]);
            if !is_shown(part, [0, 1, 2].map(|axis| 0.5 * (first[axis] + last[axis]))) {
                continue;
            }
            quads.push([0, 1, 3, 2].map(|corner| {
                let number = *numbers.entry(face[corner]).or_insert_with(|| {
                    points.push(place(mesh.points[face[corner] as usize]));
                    sums.push([0.0; 3]);
                    points.len() - 1
                });
                // Weights of 1/area interpolate linearly between the centres of unequal faces.
                let terms = [1.0, patch.loss_density(), patch.field];
                sums[number].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term / patch.area);
                number
            }));
        }
        let means = |term: usize| sums.iter().map(|sum: &[f64; 3]| sum[term] / sum[0]).collect();
        let mut loss = Quantity::scalar("loss_w_per_m2", "W/m²", means(1));
        if let Some(title) = title {
            loss = loss.mapped(title, Scale::Linear);
        }
        Field { axes, points, ..Field::planar(name, "m", &[], Cells::Quads(quads)) }.with(loss).with(Quantity::scalar(
            "surface_field_a_per_m",
            "A/m",
            means(2),
        ))
    }
}
