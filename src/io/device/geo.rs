//! A device as a Gmsh geometry, for other solvers.

use std::f64::consts::FRAC_PI_2;

use super::{polarisation, rounded};
use crate::interface::{Body, Coil, CoilExt, Corners, Device, DeviceExt, enclosing};

/// The geometry, in metres. Each body, its flaws, each coil, the air and the air's outer boundary is a named physical
/// group.
pub(crate) fn geo(device: &Device) -> String {
    let [low, high] = device.bounds();
    let size = rounded((0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max));
    let mut lines = vec![
        "// Lengths are in metres. The air reaches to infinity, and is cut off here at `air_m` beyond the device."
            .into(),
        "SetFactory(\"OpenCASCADE\");".into(),
        format!("DefineConstant[ air_m = {} ];", rounded(5.0 * size)),
    ];
    let mut parts = Vec::new();
    for (index, body) in device.bodies.iter().enumerate() {
        let [list, flaws] = ["body", "flaw"].map(|kind| format!("{kind}_{}", index + 1));
        lines.extend(body_lines(body, &list));
        lines.extend(flaw_lines(body, &list, &flaws));
        parts.push((body.name.clone(), list));
        if !body.flaw_m.is_empty() {
            // A body may have this name already.
            let mut name = flaws.clone();
            while device.bodies.iter().any(|body| body.name == name) {
                name.push('_');
            }
            parts.push((name, flaws));
        }
    }
    for (index, coil) in device.coils.iter().enumerate() {
        let name = format!("coil_{}", index + 1);
        lines.extend(coil_lines(coil, &name));
        parts.push((name.clone(), name));
    }

    let start = low.map(|end| format!("{} - air_m", rounded(end))).join(", ");
    let sides = [0, 1, 2].map(|axis| format!("{} + 2*air_m", rounded(high[axis] - low[axis]))).join(", ");
    let solids = parts.iter().map(|(_, list)| format!("{list}()")).collect::<Vec<_>>().join(", ");
    lines.extend([
        "\n// The air. The parts do not overlap, so they keep their numbers when their surfaces are joined.".into(),
        format!("v = newv; Box(v) = {{{start}, {sides}}};"),
        format!("air() = BooleanFragments{{ Volume{{v}}; Delete; }}{{ Volume{{{solids}}}; Delete; }};"),
        format!("air() -= {{{solids}}};"),
    ]);
    lines.extend(parts.iter().map(|(name, list)| format!("Physical Volume(\"{name}\") = {{{list}()}};")));
    lines.extend([
        "Physical Volume(\"air\") = {air()};".into(),
        "Physical Surface(\"outer\") = Abs(CombinedBoundary{ Volume{:}; });".into(),
        "\n// A coarse mesh, to start from.".into(),
        format!("MeshSize{{ PointsOf{{ Volume{{{solids}}}; }} }} = {};", rounded(size / 15.0)),
    ]);
    lines.join("\n") + "\n"
}

fn listed<const N: usize>(lengths: [f64; N]) -> String {
    lengths.map(|length| rounded(length).to_string()).join(", ")
}

/// Makes a box, and leaves its number in `v`.
fn new_box(corners: Corners) -> String {
    let [low, high] = enclosing([corners]);
    format!("v = newv; Box(v) = {{{}, {}}};", listed(low), listed([0, 1, 2].map(|axis| high[axis] - low[axis])))
}

fn body_lines(body: &Body, list: &str) -> Vec<String> {
    let about = polarisation(body).map(|words| format!(", {words}")).unwrap_or_default();
    let mut lines = vec![format!("\n// {}{about}", body.name), format!("{} {list}() = {{v}};", new_box(body.box_m))];
    for &cut in &body.cut_m {
        lines.push(new_box(cut));
        lines.push(format!("{list}() = BooleanDifference{{ Volume{{{list}()}}; Delete; }}{{ Volume{{v}}; Delete; }};"));
    }
    lines
}

/// What the flaws take out of the body becomes volumes of their own, so that one mesh serves with and without them.
fn flaw_lines(body: &Body, list: &str, flaws: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, &flaw) in body.flaw_m.iter().enumerate() {
        let sign = if index == 0 { "=" } else { "+=" };
        lines.extend([
            new_box(flaw),
            format!("taken() = BooleanIntersection{{ Volume{{v}}; Delete; }}{{ Volume{{{list}()}}; }};"),
            format!("{list}() = BooleanDifference{{ Volume{{{list}()}}; Delete; }}{{ Volume{{taken()}}; }};"),
            format!("{flaws}() {sign} taken();"),
        ]);
    }
    lines
}

/// The coil is drawn about the z axis, and is then turned and moved to its place.
fn coil_lines(coil: &Coil, list: &str) -> Vec<String> {
    let half = coil.half_window();
    // A quarter turn about y takes z to x and x to −z. One about x takes z to −y and y to z.
    let (across, turn) = match coil.axis {
        0 => ([half[2], half[1]], Some("0, 1, 0")),
        1 => ([half[0], half[2]], Some("1, 0, 0")),
        _ => ([half[0], half[1]], None),
    };
    let mut lines = vec![format!("\n// {list}")];
    for (loop_name, offset) in [("inner", 0.0), ("outer", coil.build_m)] {
        lines.extend(outline(across.map(|half| half + offset), coil.corner_m + offset, -half[coil.axis]));
        lines.push(format!("{loop_name} = newll; Curve Loop({loop_name}) = {{c:last}};"));
    }
    lines.push("s = news; Plane Surface(s) = {outer, inner};".into());
    let height = rounded(coil.height_m);
    lines.push(format!("made() = Extrude{{0, 0, {height}}}{{ Surface{{s}}; }}; {list}() = {{made(1)}};"));
    lines.extend(turn.map(|axis| format!("Rotate{{ {{{axis}}}, {{0, 0, 0}}, Pi/2 }}{{ Volume{{{list}()}}; }}")));
    lines.push(format!("Translate{{{}}}{{ Volume{{{list}()}}; }}", listed(coil.centre_m)));
    lines
}

/// The curves `c` to `last` of a rectangle with round corners, at the height `z`. Sides of no length are left out.
fn outline(half: [f64; 2], radius: f64, z: f64) -> Vec<String> {
    // Each point, with the centre of the arc that starts at it, if one does.
    let mut points: Vec<([f64; 3], Option<[f64; 3]>)> = Vec::new();
    for (quarter, [x, y]) in [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].into_iter().enumerate() {
        let centre = [x * (half[0] - radius), y * (half[1] - radius), z];
        let at = |quarters: usize| {
            let (sine, cosine) = (FRAC_PI_2 * quarters as f64).sin_cos();
            [centre[0] + radius * cosine, centre[1] + radius * sine, z]
        };
        points.extend((radius > 0.0).then(|| (at(quarter), Some(centre))));
        if rounded(half[quarter % 2] - radius) > 0.0 {
            points.push((at(quarter + 1), None));
        }
    }
    let count = points.len();
    let mut lines = vec![format!("p = newp; c = newc; last = c + {};", count - 1)];
    let point = |index: usize, at: [f64; 3]| format!("Point(p + {index}) = {{{}}};", listed(at));
    lines.extend(points.iter().enumerate().map(|(index, &(at, _))| point(index, at)));
    lines.extend(points.iter().enumerate().map(|(index, &(_, centre))| {
        let (next, middle) = ((index + 1) % count, count + index);
        match centre {
            Some(centre) => format!(
                "{} Circle(c + {index}) = {{p + {index}, p + {middle}, p + {next}}}; \
                 Delete{{ Point{{p + {middle}}}; }}",
                point(middle, centre)
            ),
            None => format!("Line(c + {index}) = {{p + {index}, p + {next}}};"),
        }
    }));
    lines
}
