//! The field as volumes for ParaView, and as maps.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::grid::{Index, node_at};
use super::layout::Layout;
use super::probes::Probes;
use super::sheets::Sheet;
use super::solved::Solved;
use super::vectors::{
    AXES, NO_FIELD, Phasor, Vector, flat, imaginary, indices, longest_side, middle, others, plus, real, sides, with,
};
use crate::constants::MU_0;
use crate::interface::{Cells, CoilExt, Corners, DeviceExt, Field, Quantity, Scale, enclosing};

/// Cells along the longest side of the volume of air, and of the map through it.
const SPACE_CELLS: f64 = 28.0;
const MAP_CELLS: f64 = 90.0;
/// The corners of a brick in VTK's order.
const BRICK: [Index; 8] = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

/// The volumes of the bodies and of all space round the device, and a map through each.
pub(super) fn fields(solved: &Solved) -> Vec<Field> {
    let (probes, layout) = (Probes::new(solved), solved.space.grid.layout);
    let device = layout.device.bounds();
    let margin = 0.15 * longest_side(device);
    let room = [device[0].map(|low| low - margin), device[1].map(|high| high + margin)];
    let has_bodies = !solved.space.grid.filled.is_empty();
    let bodies = has_bodies.then(|| [bodies(solved), surface_map(solved).unwrap_or_else(|| body_map(solved, &probes))]);
    bodies.into_iter().flatten().chain([space(&probes, room), space_map(layout, &probes, room)]).collect()
}

/// The real and the imaginary part of a field, as two quantities.
fn parts(name: &str, (suffix, unit): (&str, &str), values: &[Phasor]) -> [Quantity; 2] {
    [("re", real as fn(Phasor) -> Vector), ("im", imaginary)].map(|(word, part)| Quantity {
        components: 3,
        ..Quantity::scalar(&format!("{name}_{word}_{suffix}"), unit, values.iter().flat_map(|&v| part(v)).collect())
    })
}

fn flux_density(values: &[Phasor]) -> [Quantity; 2] {
    parts("flux_density", ("t", "T"), values)
}

fn current_density(values: &[Phasor]) -> [Quantity; 2] {
    parts("current_density", ("a_per_m2", "A/m²"), values)
}

/// The whole of every body, on the lattice. Where cells meet, their values are averaged.
fn bodies(solved: &Solved) -> Field {
    let (space, order) = (&solved.space, solved.space.basis.order);
    let mut sharers: BTreeMap<(usize, Index), Vec<usize>> = BTreeMap::new();
    for (place, &(cell, body)) in space.grid.filled.iter().enumerate() {
        for (&point, index) in space.basis.points.iter().zip(solved.points(place)) {
            sharers.entry((body, node_at(cell, point, order))).or_default().push(index);
        }
    }
    let keys: Vec<&(usize, Index)> = sharers.keys().collect();
    let brick = |(cell, body): (Index, usize), first: Index| {
        let node = |corner: Index| node_at(cell, AXES.map(|axis| first[axis] + corner[axis]), order);
        BRICK.map(|corner| keys.partition_point(|&&key| key < (body, node(corner))))
    };
    let bricks: Vec<[usize; 8]> = space
        .grid
        .filled
        .iter()
        .flat_map(|&filled| indices([order; 3]).map(move |first| brick(filled, first)))
        .collect();

    let (mut points, mut cells) = (Vec::new(), Vec::new());
    let (mut fluxes, mut currents, mut losses, mut numbers) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for image in space.grid.symmetry.images() {
        let turn = if image.is_reversed() { 4 } else { 0 };
        cells.extend(bricks.iter().map(|brick| std::array::from_fn(|corner| points.len() + brick[corner ^ turn])));
        for (&(body, node), sharers) in &sharers {
            let share = 1.0 / sharers.len() as f64;
            let mean =
                |field: &[Phasor]| sharers.iter().map(|&at| field[at]).fold(NO_FIELD, plus).map(|sum| share * sum);
            points.push(image.point(space.position(node)));
            fluxes.push(image.field(mean(&solved.induction)).map(|part| MU_0 * part));
            currents.push(image.current(mean(&solved.current)));
            losses.push(sharers.iter().map(|&index| share * solved.loss_density(index, body)).sum());
            numbers.push((image.body(body) + 1) as f64);
        }
    }
    let scalars = [Quantity::scalar("loss_w_per_m3", "W/m³", losses), Quantity::scalar("body", "", numbers)];
    let quantities = [flux_density(&fluxes), current_density(&currents), scalars].concat();
    Field { points, quantities, ..Field::planar("bodies", "m", &[], Cells::Bricks(cells)) }
}

/// Evenly spaced points that fill a box, which may be flat, and their number along each axis.
fn spread(room: Corners, cells: f64) -> (Vec<Vector>, Index) {
    let counts = sides(room).map(|side| (cells * side / longest_side(room)).ceil());
    let shape = counts.map(|count| count as usize + 1);
    let point =
        |at: Index| AXES.map(|axis| room[0][axis] + sides(room)[axis] * at[axis] as f64 / counts[axis].max(1.0));
    (indices(shape).map(point).collect(), shape)
}

fn space(probes: &Probes, room: Corners) -> Field {
    let (points, shape) = spread(room, SPACE_CELLS);
    let brick = |first: Index| BRICK.map(|corner| flat(AXES.map(|axis| first[axis] + corner[axis]), shape));
    let cells = Cells::Bricks(indices(shape.map(|count| count - 1)).map(brick).collect());
    let values: Vec<Phasor> = points.par_iter().map(|&point| probes.element_flux_density(point)).collect();
    Field { points, quantities: flux_density(&values).into(), ..Field::planar("space", "m", &[], cells) }
}

/// A plane across one axis. Its maps have the two other axes first, in the order x, y, z.
#[derive(Clone, Copy)]
struct Plane {
    normal: usize,
    at: f64,
}

impl Plane {
    fn frame(self) -> [usize; 3] {
        let [u, v] = others(self.normal);
        [u.min(v), u.max(v), self.normal]
    }

    fn cuts(self, block: Corners) -> bool {
        block[0][self.normal] <= self.at && self.at <= block[1][self.normal]
    }

    fn name(self) -> String {
        format!("{} = {} mm", ["x", "y", "z"][self.normal], (1e6 * self.at).round() / 1e3 + 0.0)
    }

    /// The plane through the middle of a block, across one of `normals`, that cuts the most metal.
    fn fullest(layout: &Layout, normals: &[usize]) -> Option<Self> {
        let blocks = || layout.solids.iter().flat_map(|solid| solid.blocks.iter().copied());
        let area = |plane: &Self| -> f32 {
            let areas = blocks().filter(|&b| plane.cuts(b)).map(|b| others(plane.normal).map(|axis| sides(b)[axis]));
            areas.map(|[width, height]| width * height).sum::<f64>() as f32
        };
        let planes = blocks().flat_map(|b| normals.iter().map(move |&normal| Self { normal, at: middle(b)[normal] }));
        planes.max_by(|a, b| area(a).total_cmp(&area(b)))
    }

    fn field(self, name: &str, points: &[Vector], cells: Cells, quantities: impl Into<Vec<Quantity>>) -> Field {
        let (frame, points) = (self.frame(), points.iter().map(|point| self.frame().map(|axis| point[axis])).collect());
        let axes = [0, 1].map(|axis| ["x", "y", "z"][frame[axis]]);
        Field { axes, points, quantities: quantities.into(), ..Field::planar(name, "m", &[], cells) }
    }

    fn outline(self, [low, high]: Corners) -> [[f64; 2]; 5] {
        let [u, v, _] = self.frame();
        [[low[u], low[v]], [high[u], low[v]], [high[u], high[v]], [low[u], high[v]], [low[u], low[v]]]
    }
}

/// The eddy currents, or else the flux density, in the plane that cuts the most metal.
fn body_map(solved: &Solved, probes: &Probes) -> Field {
    let (grid, layout) = (solved.space.grid, solved.space.grid.layout);
    let plane = Plane::fullest(layout, &AXES).unwrap_or(Plane { normal: 2, at: 0.0 });
    let ([u, v, normal], steps) = (plane.frame(), solved.space.basis.order + 1);
    let (mut points, mut quads) = (Vec::new(), Vec::new());
    for image in grid.symmetry.images() {
        let cells = grid.filled.iter().map(|&(cell, _)| enclosing([grid.corners(cell).map(|at| image.point(at))]));
        // Of two cells that meet in the plane, the upper one is drawn.
        let height = plane.at + 4.0 * layout.tolerance;
        for cell in cells.filter(|&cell| Plane { normal, at: height }.cuts(cell)) {
            let place = |axis: usize, step: usize| {
                cell[0][axis] + sides(cell)[axis] * (step as f64 / steps as f64).clamp(1e-3, 1.0 - 1e-3)
            };
            let first = |[i, j, _]: Index| points.len() + i + (steps + 1) * j;
            quads.extend(indices([steps, steps, 1]).map(first).map(|at| [at, at + 1, at + steps + 2, at + steps + 1]));
            let lattice = indices([steps + 1, steps + 1, 1]);
            points.extend(lattice.map(|[i, j, _]| with(with([height; 3], u, place(u, i)), v, place(v, j))));
        }
    }
    let sample = |probe: &dyn Fn(Vector) -> Phasor| -> Vec<Phasor> {
        points.iter().map(|&point| probe(point)).map(|value| plane.frame().map(|axis| value[axis])).collect()
    };
    let quantities = if layout.has_eddy_currents() {
        let [re, im] = current_density(&sample(&|point| probes.current_density(point)));
        let title = |angle: &str| format!("Eddy current at ωt = {angle}, in the plane {}", plane.name());
        [re.mapped(&title("0"), Scale::Linear), im.mapped(&title("−90°"), Scale::Linear)]
    } else {
        let [re, im] = flux_density(&sample(&|point| probes.element_flux_density(point)));
        [re.mapped(&format!("Flux density in the bodies, in the plane {}", plane.name()), Scale::Linear), im]
    };
    plane.field("body-map", &points, Cells::Quads(quads), quantities)
}

/// The loss on that face of a saturating conductor which has the most. `None` if there is no such conductor.
fn surface_map(solved: &Solved) -> Option<Field> {
    let (space, side) = (&solved.space, solved.space.basis.order + 1);
    let position = |sheet: &Sheet| {
        let (place, point) = (sheet.index / side.pow(3), space.basis.points[sheet.index % side.pow(3)]);
        space.position(node_at(space.grid.filled[place].0, point, side - 1))
    };
    let hottest = solved.sheets.iter().max_by(|a, b| a.loss().total_cmp(&b.loss()))?;
    let plane = Plane { normal: hottest.normal, at: position(hottest)[hottest.normal] };
    let is_in_plane = |sheet: &&Sheet| sheet.normal == plane.normal && position(sheet)[plane.normal] == plane.at;
    let (mut points, mut losses) = (Vec::new(), Vec::new());
    for image in space.grid.symmetry.images().filter(|image| !image.turns(plane.normal)) {
        for sheet in solved.sheets.iter().filter(is_in_plane) {
            points.push(image.point(position(sheet)));
            losses.push(sheet.loss_density());
        }
    }
    // The points come as one square of the lattice for each cell.
    let corners = indices([side - 1, side - 1, points.len() / side.pow(2)]).map(|at| flat(at, [side, side, 1]));
    let quads = corners.map(|at| [at, at + 1, at + side + 1, at + side]).collect();
    let title = format!("Eddy loss in the skin of the face {}", plane.name());
    let loss = Quantity::scalar("loss_w_per_m2", "W/m²", losses).mapped(&title, Scale::Linear);
    Some(plane.field("body-map", &points, Cells::Quads(quads), [loss]))
}

/// The flux density in a plane along the first coil's axis.
fn space_map(layout: &Layout, probes: &Probes, room: Corners) -> Field {
    let normal = layout.device.coils.first().map_or(1, |coil| if coil.axis == 1 { 2 } else { 1 });
    let centre = layout.device.coils.first().map_or(middle(room), |coil| coil.centre_m);
    let plane = Plane { normal, at: centre[normal] };
    let (points, shape) = spread(room.map(|corner| with(corner, normal, plane.at)), MAP_CELLS);
    let in_frame = |&point: &Vector| {
        let value = probes.element_flux_density(point);
        plane.frame().map(|axis| value[axis])
    };
    let [re, im] = flux_density(&points.par_iter().map(in_frame).collect::<Vec<_>>());
    let instant = if layout.angular_frequency > 0.0 { " at ωt = 0," } else { "" };
    let re = re.mapped(&format!("Flux density{instant} in the plane {}", plane.name()), Scale::Decades(3));
    let [u, v, _] = plane.frame();
    let field = plane.field("space-map", &points, Cells::grid(shape[v], shape[u]), [re, im]);

    let blocks = layout.solids.iter().flat_map(|solid| solid.blocks.iter().copied());
    let coils = layout.device.coils.iter().filter(|coil| coil.axis != normal && coil.centre_m[normal] == plane.at);
    let sections = coils.flat_map(|coil| {
        let ([low, high], across) = (coil.bounds(), 3 - normal - coil.axis);
        [[low, with(high, across, low[across] + coil.build_m)], [with(low, across, high[across] - coil.build_m), high]]
    });
    blocks
        .chain(sections)
        .filter(|&block| plane.cuts(block))
        .fold(field, |field, block| field.outlined(plane.outline(block)))
}
