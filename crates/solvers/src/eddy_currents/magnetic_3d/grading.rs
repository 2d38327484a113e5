//! Where the grid's planes lie: through every face, and crowded towards edges, gaps, coils and the skin.

use super::layout::{Layout, clearance};
use super::solid::Solid;
use super::symmetry::Symmetry;
use super::vectors::{AXES, Vector, distance, indices, longest_side, middle, overlaps, sides, with};
use crate::interface::{CoilExt, Corners, enclosing};
use crate::numerics::axis::Span;

/// The air is cut off at this many times the bodies' extent. That changes their own field by less than 1e-4.
const AIR_EXTENT: f64 = 12.0;
/// The width of cells at a face, as a part of: the geometric mean of a steel's thickness and width, the same mean of a
/// gap between steels, the skin depth, and a conductor's narrowest strip.
const AT_STEEL: f64 = 0.1;
const AT_GAP: f64 = 0.27;
const AT_SKIN: f64 = 0.8;
const AT_STRIP: f64 = 0.3;
/// The width of cells at the end of a slender conductor, as a part of the breadth in which its current turns. They need
/// be no narrower than the second part of its length, since a band as narrow as that holds little of the loss.
const AT_TURN: f64 = 1.5;
const NEGLIGIBLE_TURN: f64 = 0.01;
/// The width of cells, as a part of their distance from a coil's current, and of a probe's from a steel's edge.
const AT_COIL: f64 = 1.5;
const AT_PROBE: f64 = 0.7;
/// The width of cells at a flaw's faces in a scan, as a part of its middle side: a crack's depth or length.
const AT_FLAW: f64 = 0.02;
/// The least width of cells at a face in a scan, as a part of the face's distance from the coil's path.
const AWAY_FROM_SCAN: f64 = 0.7;
/// Each cell is about e to this power times as wide as the one before it. A singular edge is best served by few cells
/// that shrink fast. Cells of air cost far less than others.
const GROWTH_FROM_EDGES: f64 = 1.6;
const GROWTH: f64 = 1.1;
const GROWTH_IN_AIR: f64 = 0.9;

/// Cells are no wider than `width` from `from` to `to`, and widen beyond.
struct Feature {
    from: f64,
    to: f64,
    width: f64,
    growth: f64,
}

impl Feature {
    fn at(place: f64, width: f64, growth: f64) -> Self {
        Self { from: place, to: place, width, growth }
    }

    fn width_at(&self, place: f64, is_air: bool) -> f64 {
        let growth = if is_air { GROWTH_IN_AIR } else { self.growth };
        self.width + growth * (self.from - place).max(place - self.to).max(0.0)
    }
}

/// A factor on the number of cells. The pull on a saturating conductor is a small difference, and its cells cost little.
/// A flaw's signal is a difference on one grid, which much of that grid's error leaves.
pub(super) fn density(layout: &Layout) -> f64 {
    if layout.solids.iter().any(|solid| solid.wall.is_some()) {
        2.0
    } else if layout.is_scan && layout.solids.iter().any(|solid| !solid.flaws.is_empty()) {
        0.62
    } else {
        1.0
    }
}

/// The cells between the faces of the bodies, if all three mirror planes can be used.
pub(super) fn least_cells(layout: &Layout) -> f64 {
    let blocks: Vec<Corners> = layout.solids.iter().flat_map(Solid::whole).collect();
    AXES.iter().map(|&axis| 0.5 * faces(&blocks, axis, layout.tolerance).len() as f64).product()
}

/// The spans between faces along each axis, with the number of cells that each has at a refinement of 1.
pub(super) fn spans(layout: &Layout, symmetry: &Symmetry, probes: &[Vector]) -> [Vec<(Span, usize)>; 3] {
    let ([low, high], size) = (layout.bounds, longest_side(layout.bounds));
    let blocks: Vec<Corners> = layout.solids.iter().flat_map(Solid::whole).collect();
    let steels = layout.solids.iter().filter(|solid| solid.is_magnetic());
    let steels: Vec<Corners> = steels.flat_map(|solid| solid.blocks.iter().copied()).collect();
    AXES.map(|axis| {
        let solids = layout.solids.iter().filter(|solid| !solid.blocks.is_empty());
        let mut features: Vec<Feature> = solids.flat_map(|solid| own_features(layout, solid, axis)).collect();
        features.extend(layout.solids.iter().filter(|_| layout.is_scan).flat_map(|solid| flaw_features(solid, axis)));
        features.extend(gap_features(&steels, axis, layout.tolerance));
        let folded = probes.iter().map(|&probe| symmetry.image_at(probe).point(probe));
        features.extend(folded.filter_map(|probe| probe_feature(&steels, probe, axis)));
        features.extend(coil_features(layout, &blocks, axis));
        features.push(Feature { from: low[axis], to: high[axis], width: 0.4 * size, growth: GROWTH });
        // Many pairs of blocks share a face, and there only the narrowest cells count.
        let place = |feature: &Feature| [feature.from, feature.to, feature.growth].map(f64::to_bits);
        features.sort_by(|a, b| place(a).cmp(&place(b)).then(a.width.total_cmp(&b.width)));
        features.dedup_by_key(|feature| place(feature));

        let start = symmetry.mirror(axis).map_or(low[axis] - AIR_EXTENT * size, |mirror| mirror.at);
        let mut ends = faces(&blocks, axis, layout.tolerance);
        ends.retain(|&face| face > start + layout.tolerance);
        ends.insert(0, start);
        ends.push(high[axis] + AIR_EXTENT * size);
        let span = |ends: &[f64]| {
            let centre = 0.5 * (ends[0] + ends[1]);
            let is_air = blocks.iter().all(|block| centre < block[0][axis] || block[1][axis] < centre);
            let width = |at: f64| {
                let widths = features.iter().map(|feature| feature.width_at(at, is_air));
                // Far away the field is weak, and the cells grow faster still.
                let beyond = (low[axis] - at).max(at - high[axis]).max(0.0);
                widths.fold(f64::INFINITY, f64::min) * (1.0 + 0.2 * beyond / size)
            };
            let span = Span::new([ends[0], ends[1]], width, 1024);
            let cells = (span.cells() - 0.25).ceil().max(1.0) as usize;
            (span, cells)
        };
        ends.windows(2).map(span).collect()
    })
}

/// The coordinates of the blocks' faces, rising.
fn faces(blocks: &[Corners], axis: usize, tolerance: f64) -> Vec<f64> {
    let mut faces: Vec<f64> = blocks.iter().flatten().map(|corner| corner[axis]).collect();
    faces.sort_by(f64::total_cmp);
    faces.dedup_by(|next, kept| *next - *kept <= tolerance);
    faces
}

/// The solid's thickness, width and length at the middle of each block: the ways through it along the axes, rising.
fn extents(solid: &Solid, tolerance: f64) -> impl Iterator<Item = [f64; 3]> {
    solid.blocks.iter().map(move |&block| {
        let run = |axis: usize| {
            let mut line = [0, 1].map(|end| with(middle(block), axis, block[end][axis]));
            let extends = |line: Corners, other: Corners| {
                distance(line, other) <= tolerance && (other[0][axis] < line[0][axis] || other[1][axis] > line[1][axis])
            };
            while let Some(&next) = solid.blocks.iter().find(|&&other| extends(line, other)) {
                [line[0][axis], line[1][axis]] = [line[0][axis].min(next[0][axis]), line[1][axis].max(next[1][axis])];
            }
            line[1][axis] - line[0][axis]
        };
        let mut runs = AXES.map(run);
        runs.sort_by(f64::total_cmp);
        runs
    })
}

/// The field is singular at a steel's edges. Eddy currents crowd into the skin, and are singular at inner corners.
fn own_features(layout: &Layout, solid: &Solid, axis: usize) -> Vec<Feature> {
    let extents = || extents(solid, layout.tolerance);
    let thinnest = extents().map(|[thickness, ..]| thickness).fold(f64::INFINITY, f64::min);
    let thickest = extents().map(|[thickness, ..]| thickness).fold(0.0, f64::max);
    // The wider a plate is beside its thickness, the less of its field lies at its edges.
    let at_edges = extents().map(|[thickness, width, _]| AT_STEEL * (thickness * width).sqrt().min(10.0 * thickness));
    let of_steel = at_edges.filter(|_| solid.is_magnetic()).fold(f64::INFINITY, f64::min);
    let faces = AXES.map(|axis| faces(&solid.blocks, axis, layout.tolerance));
    let mut steps = faces.each_ref().map(|faces| faces.windows(2).map(|w| w[1] - w[0]).fold(f64::INFINITY, f64::min));
    steps.sort_by(f64::total_cmp);
    // The shortest step is across a plate or a crack, and the next is the narrowest strip.
    let strip = steps[1].max(0.2 * thinnest);
    let depth = solid.skin_depth(layout.angular_frequency);
    // In a sheet that is thinner than the skin depth, the current crowds into a wider band along the rim.
    let skin = depth.max(depth * depth / thickest);

    // Where the current turns within the thickness or the width, it does so in a band of that size.
    let width = extents().map(|[_, width, _]| width).fold(0.0, f64::max);
    let across = if solid.conducts() && is_crossed_edgewise(layout, solid) { thickest } else { width };
    let turning = AT_TURN * across;

    let faces = &faces[axis];
    let feature = |(index, &at): (usize, &f64)| {
        let inwards = match index {
            0 => faces[1] - at,
            _ if index + 1 == faces.len() => at - faces[index - 1],
            _ => 0.0,
        };
        let of_current =
            (AT_SKIN * skin).min(AT_STRIP * strip.max(inwards)).min(turning.max(NEGLIGIBLE_TURN * inwards));
        let of_current = of_current.max(AWAY_FROM_SCAN * beyond_scan(layout, axis, at));
        let of_current = solid.conducts().then(|| Feature::at(at, of_current, GROWTH));
        of_current.into_iter().chain([Feature::at(at, of_steel, GROWTH_FROM_EDGES)])
    };
    faces.iter().enumerate().flat_map(feature).collect()
}

/// Whether the applied field along a plate causes over a tenth of its loss. That loss goes as the square of the
/// thickness. The loss of the field through the plate goes as the square of its width, or of the band at its rim.
fn is_crossed_edgewise(layout: &Layout, solid: &Solid) -> bool {
    let bounds = enclosing(solid.blocks.iter().copied());
    let (sides, depth) = (sides(bounds), solid.skin_depth(layout.angular_frequency));
    let mut axes = AXES;
    axes.sort_by(|&a, &b| sides[a].total_cmp(&sides[b]));
    let [thickness, width, _] = axes.map(|axis| sides[axis]);
    let (mut along, mut through) = (0.0, 0.0);
    for at in indices([3; 3]).filter(|_| thickness < depth) {
        let field = layout.applied(AXES.map(|axis| bounds[0][axis] + sides[axis] * [0.1, 0.5, 0.9][at[axis]]));
        through += field[axes[0]].norm_sqr() * width.min(depth * depth / thickness).powi(2);
        along += (field[axes[1]].norm_sqr() + field[axes[2]].norm_sqr()) * thickness.powi(2);
    }
    along > 0.1 * through
}

/// How far a plane lies from the path of a scanned coil. A scan gives only the coil's impedance, to which a distant
/// skin adds little, unless steel leads the flux there.
fn beyond_scan(layout: &Layout, axis: usize, at: f64) -> f64 {
    if !layout.is_scan || layout.solids.iter().any(Solid::is_magnetic) {
        return 0.0;
    }
    let places =
        layout.device.coils.iter().flat_map(|coil| layout.steps.iter().map(|step| (coil.bounds(), step[axis])));
    let distances = places.map(|([low, high], step)| (low[axis] + step - at).max(at - high[axis] - step));
    distances.fold(f64::INFINITY, f64::min).max(0.0)
}

/// The current or the flux crowds round a flaw's edges. A flaw's mouth in the solid's outside has no such edge.
fn flaw_features(solid: &Solid, axis: usize) -> Vec<Feature> {
    let outside = enclosing(solid.whole()).map(|corner| corner[axis]);
    let features = solid.flaws.iter().flat_map(|&flaw| {
        let mut sides = sides(flaw);
        sides.sort_by(f64::total_cmp);
        let faces = flaw.map(|corner| corner[axis]).into_iter().filter(|face| !outside.contains(face));
        faces.map(move |face| Feature::at(face, AT_FLAW * sides[1], GROWTH_FROM_EDGES))
    });
    features.collect()
}

/// The field fringes at the rim of a gap between two steels, on the scale of that gap.
fn gap_features(blocks: &[Corners], axis: usize, tolerance: f64) -> Vec<Feature> {
    let mut features = Vec::new();
    for (&block, &other) in blocks.iter().flat_map(|block| blocks.iter().map(move |other| (block, other))) {
        let gap = distance(block, other);
        // The wider the facing areas are beside the gap, the less of the flux is in the fringe.
        let facing = overlaps(block, other).map(|overlap| if overlap > gap { overlap } else { f64::INFINITY });
        let narrowest = facing.into_iter().fold(f64::INFINITY, f64::min);
        let span = [facing[axis], narrowest, gap].into_iter().find(|span| span.is_finite()).unwrap_or(gap);
        let width = AT_GAP * (gap * span).sqrt();
        let is_near = |at: &f64| other[0][axis] - 2.0 * gap <= *at && *at <= other[1][axis] + 2.0 * gap;
        let near = block.map(|corner| corner[axis]).into_iter().filter(is_near).filter(|_| gap > tolerance);
        features.extend(near.map(|at| Feature::at(at, width, GROWTH_FROM_EDGES)));
    }
    features
}

/// Close to steel a probe takes the elements' own value, so its cell must be small beside its distance from an edge.
fn probe_feature(steels: &[Corners], probe: Vector, axis: usize) -> Option<Feature> {
    let from_edges = |&block: &Corners| {
        let along = block.map(|corner| (corner[axis] - probe[axis]).abs());
        let least = 0.02 * sides(block).into_iter().fold(f64::INFINITY, f64::min);
        distance(block, [probe; 2]).hypot(along[0].min(along[1])).max(least)
    };
    let nearest = steels.iter().map(from_edges).reduce(f64::min)?;
    Some(Feature::at(probe[axis], AT_PROBE * nearest, GROWTH))
}

/// A coil's field changes fastest beside its ends, and beside the sides and corners of its winding.
fn coil_features(layout: &Layout, blocks: &[Corners], axis: usize) -> Vec<Feature> {
    let mut features = Vec::new();
    let coils = layout.device.coils.iter().zip(layout.windings());
    for ((coil, (_, winding)), &step) in coils.flat_map(|coil| layout.steps.iter().map(move |step| (coil, step))) {
        let centre = coil.centre_m[axis] + step[axis];
        let spread = 0.25 * coil.build_m.min(coil.height_m) + 0.05 * coil.build_m.max(coil.height_m);
        let half = coil.half_window()[axis];
        let [inner, outer] = if axis == coil.axis { [half; 2] } else { [half - coil.corner_m, half + coil.build_m] };
        for (&block, side) in blocks.iter().flat_map(|block| [(block, -1.0), (block, 1.0)]) {
            let clearance = clearance(winding, step, block).max(0.0);
            let ends = [inner - clearance, outer + clearance].map(|offset| [centre + side * offset; 3]);
            // Only the stretch along the block needs the fine cells.
            let [from, to] = enclosing([ends]).map(|end| end[0]);
            let [near_from, near_to] = [from, to].map(|end| end.clamp(block[0][axis], block[1][axis]));
            let beyond = (from - near_to).max(near_from - to).max(0.0);
            features.push(Feature {
                from: near_from,
                to: near_to,
                width: AT_COIL * (clearance + spread) + beyond,
                growth: GROWTH,
            });
        }
    }
    features
}
