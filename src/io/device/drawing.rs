//! A device as a dimensioned drawing: three views, in which the coordinate of every face is marked.

use super::{polarisation, rounded};
use crate::interface::{Body, Coil, CoilExt, Corners, Device, DeviceExt, enclosing};

const AXES: [&str; 3] = ["x", "y", "z"];
/// The axes that run to the right and upwards in each view, and where the viewer stands.
const VIEWS: [([usize; 2], &str); 3] = [([0, 1], "Seen from +z"), ([0, 2], "Seen from −y"), ([1, 2], "Seen from +x")];
/// In pixels: the longest side of the device, the room for coordinates beside a view, and one line of text.
const SIDE: f64 = 300.0;
const MARGIN: f64 = 85.0;
const LINE: f64 = 16.0;
const BODY_COLOURS: [&str; 4] = ["#4477aa", "#228833", "#aa3377", "#66ccee"];
const COIL_COLOUR: &str = "#cc6611";

/// The drawing as SVG, with lengths in millimetres.
pub(crate) fn drawing(device: &Device) -> String {
    let bounds = device.bounds();
    let sides = [0, 1, 2].map(|axis| bounds[1][axis] - bounds[0][axis]);
    let scale = SIDE / sides.into_iter().fold(0.0, f64::max);
    // Each view has room for its coordinates, even where the device is flat.
    let marks = [0, 1, 2].map(|axis| faces(device, axis));
    let room = [0, 1, 2].map(|axis| (scale * sides[axis]).max(0.8 * LINE * marks[axis].len() as f64).max(60.0));

    let (mut svg, mut left) = (String::new(), 0.0);
    let bottom = 2.5 * LINE + room[1].max(room[2]);
    for (axes, title) in VIEWS {
        let view = View { axes, scale, low: bounds[0], origin: [left + MARGIN, bottom] };
        svg += &text([left + MARGIN, 1.2 * LINE], "font-weight=\"bold\"", title);
        svg += &view.parts(device);
        svg += &(view.coordinates(0, &marks[axes[0]]) + &view.coordinates(1, &marks[axes[1]]));
        left += MARGIN + room[axes[0]] + 2.0 * LINE;
    }

    let bodies = device.bodies.iter().enumerate().map(|(index, body)| (body_colour(index), body_note(body)));
    let coils = device.coils.iter().enumerate().map(|(index, coil)| (COIL_COLOUR, coil_note(index, coil)));
    let general = ("#000000", "Coordinates are in mm. Dashed lines are boxes taken out of a body.".to_owned());
    let mut height = bottom + MARGIN;
    for (colour, note) in bodies.chain(coils).chain([general]) {
        height += LINE;
        svg += &text([LINE, height], &format!("fill=\"{colour}\""), &note);
    }
    let (width, height) = (left.max(900.0).ceil(), (height + LINE).ceil());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"12\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{svg}</svg>\n"
    )
}

struct View {
    axes: [usize; 2],
    /// Pixels for each metre.
    scale: f64,
    /// The device's lowest corner, and where it is drawn.
    low: [f64; 3],
    origin: [f64; 2],
}

impl View {
    /// The pixel of a coordinate that runs to the right (0) or upwards (1).
    fn pixel(&self, direction: usize, coordinate: f64) -> f64 {
        self.origin[direction] + [1.0, -1.0][direction] * self.scale * (coordinate - self.low[self.axes[direction]])
    }

    fn rectangle(&self, corners: Corners, radius: f64, style: &str) -> String {
        let ([low, high], [right, up]) = (enclosing([corners]), self.axes);
        let [width, height] = self.axes.map(|axis| self.scale * (high[axis] - low[axis]));
        let (x, y, radius) = (self.pixel(0, low[right]), self.pixel(1, high[up]), self.scale * radius);
        format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius:.1}\" {style}/>\n"
        )
    }

    fn parts(&self, device: &Device) -> String {
        let filled = |colour: &str| format!("fill=\"{colour}\" fill-opacity=\"0.25\" stroke=\"{colour}\"");
        let hollow = |colour: &str| format!("fill=\"#ffffff\" fill-opacity=\"0.6\" stroke=\"{colour}\"");
        let mut svg = String::new();
        // A body in another's opening comes last, or that opening would hide it.
        let mut bodies: Vec<_> = device.bodies.iter().enumerate().collect();
        bodies.sort_by_key(|(_, body)| device.bodies.iter().filter(|other| holds(other.box_m, body.box_m)).count());
        for (index, body) in bodies {
            svg += &self.rectangle(body.box_m, 0.0, &filled(body_colour(index)));
            for cut in cuts(body) {
                svg += &self.rectangle(cut, 0.0, &(hollow(body_colour(index)) + " stroke-dasharray=\"4 3\""));
            }
        }
        for coil in &device.coils {
            let rounding = if self.axes.contains(&coil.axis) { 0.0 } else { 1.0 };
            svg += &self.rectangle(coil.bounds(), rounding * (coil.corner_m + coil.build_m), &filled(COIL_COLOUR));
            svg += &self.rectangle(window(coil), rounding * coil.corner_m, &hollow(COIL_COLOUR).replace("0.6", "0.3"));
        }
        let arrows = device.bodies.iter().enumerate().filter(|(_, body)| polarisation(body).is_some());
        svg + &arrows.map(|(index, body)| self.arrow(body, body_colour(index))).collect::<String>()
    }

    /// A magnet's polarisation. It is a dot if it points at the viewer, and a cross if it points away.
    fn arrow(&self, magnet: &Body, colour: &str) -> String {
        let ([low, high], [right, up]) = (enclosing([magnet.box_m]), self.axes);
        let [x, y] = [0, 1].map(|way| self.pixel(way, 0.5 * (low[self.axes[way]] + high[self.axes[way]])));
        let [across, upwards, depth] = [right, up, 3 - right - up].map(|axis| magnet.polarisation_t[axis]);
        let comes_nearer = (depth > 0.0) == (up == right + 1);
        let (path, angle) = if across.hypot(upwards) > 0.01 * depth.abs() {
            let half = (0.4 * self.scale * (high[right] - low[right]).min(high[up] - low[up])).clamp(7.0, 30.0);
            (format!("M{:.1},0 H{half:.1} m-6,-4 l6,4 l-6,4", -half), (-upwards).atan2(across).to_degrees())
        } else {
            let mark = if comes_nearer { "M-1,0 h2" } else { "M-4,-4 l8,8 M-4,4 l8,-8" };
            (format!("M-6,0 a6,6 0 0 0 12,0 a6,6 0 0 0 -12,0 {mark}"), 0.0)
        };
        format!(
            "<path d=\"{path}\" transform=\"translate({x:.1} {y:.1}) rotate({angle:.1})\" fill=\"none\" \
             stroke=\"{colour}\" stroke-width=\"2\"/>\n"
        )
    }

    /// Ordinate dimensions below (0) or left of (1) the view. Labels that would collide are spread, with leaders.
    fn coordinates(&self, direction: usize, faces: &[f64]) -> String {
        let sign = [1.0, -1.0][direction];
        let edge = self.origin[1 - direction];
        let point = |along: f64, away: f64| if direction == 0 { [along, edge + away] } else { [edge - away, along] };
        let (mut svg, mut free) = (String::new(), f64::NEG_INFINITY);
        for &face in faces {
            let at = self.pixel(direction, face);
            let label = sign * (sign * at).max(free);
            free = sign * label + 0.8 * LINE;
            let leader = [point(at, 2.0), point(at, 8.0), point(label, 22.0)].map(|[x, y]| format!("{x:.1},{y:.1}"));
            svg += &format!("<polyline points=\"{}\" fill=\"none\" stroke=\"#666666\"/>\n", leader.join(" "));
            let [x, y] = point(label + 4.0, 25.0);
            let turn = if direction == 0 { format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"") } else { String::new() };
            svg += &text([x, y], &format!("text-anchor=\"end\"{turn}"), &millimetres(face));
        }
        let name = format!("{} {}", AXES[self.axes[direction]], ["→", "↑"][direction]);
        svg + &text(point(self.origin[direction] + [0.0, LINE][direction], 78.0), "font-style=\"italic\"", &name)
    }
}

fn body_colour(index: usize) -> &'static str {
    BODY_COLOURS[index % BODY_COLOURS.len()]
}

/// The parts of the cuts and flaws that lie within the body's box.
fn cuts(body: &Body) -> impl Iterator<Item = Corners> {
    let [low, high] = enclosing([body.box_m]);
    body.cut_m
        .iter()
        .chain(&body.flaw_m)
        .map(move |cut| cut.map(|corner| [0, 1, 2].map(|axis| corner[axis].clamp(low[axis], high[axis]))))
}

fn holds(outer: Corners, inner: Corners) -> bool {
    enclosing([outer, inner]) == enclosing([outer])
}

fn window(coil: &Coil) -> Corners {
    [-1.0, 1.0].map(|side| [0, 1, 2].map(|axis| coil.centre_m[axis] + side * coil.half_window()[axis]))
}

/// The coordinates of all faces along an axis, rising.
fn faces(device: &Device, axis: usize) -> Vec<f64> {
    let bodies = device.bodies.iter().flat_map(|body| cuts(body).chain([body.box_m]));
    let boxes = bodies.chain(device.coils.iter().flat_map(|coil| [coil.bounds(), window(coil)]));
    let mut faces: Vec<f64> = boxes.flatten().map(|corner| rounded(corner[axis])).collect();
    faces.sort_by(f64::total_cmp);
    faces.dedup();
    faces
}

fn body_note(body: &Body) -> String {
    let magnetic = match &body.bh {
        Some(table) => format!("B-H curve {}", table.name.rsplit(['/', '\\']).next().unwrap_or_default()),
        None => format!("μr = {}", body.relative_permeability),
    } + &polarisation(body).map(|words| format!(", {}", words.replace('-', "−"))).unwrap_or_default();
    match body.conductivity_s_per_m {
        0.0 => format!("{}: {magnetic}", body.name),
        conductivity => format!("{}: σ = {conductivity:e} S/m, {magnetic}", body.name),
    }
}

fn coil_note(index: usize, coil: &Coil) -> String {
    let phase = if coil.phase_deg == 0.0 { String::new() } else { format!(" at {}°", coil.phase_deg) };
    let [inner, outer] = [0.0, coil.build_m].map(|offset| millimetres(coil.corner_m + offset));
    format!(
        "coil_{}: {} ampere-turns (peak){phase}, counter-clockwise seen from +{}; corner radii {inner} and {outer}",
        index + 1,
        coil.ampere_turns,
        AXES[coil.axis]
    )
}

fn millimetres(metres: f64) -> String {
    rounded(1e3 * metres).to_string().replace('-', "−")
}

fn text([x, y]: [f64; 2], attributes: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{words}</text>\n")
}
