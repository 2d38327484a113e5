//! Meshes that are not what their authors meant, built through the library.

use std::f64::consts::{PI, TAU};

use fieldproof::models::waveguide::Family;
use fieldproof::models::{line_impedance, waveguide};
use fieldproof::{Result, SectionMesh, Solution};

const ETA_0: f64 = 376.730_313_46;

/// The nodes of a grid of unit squares, 6 wide and 4 high.
fn node(x: usize, y: usize) -> usize {
    5 * x + y
}

fn points() -> Vec<[f64; 2]> {
    (0..7_u8).flat_map(|x| (0..5_u8).map(move |y| [x, y].map(f64::from))).collect()
}

/// The triangles of those squares whose lower left corners pass the test.
fn squares(test: impl Fn(usize, usize) -> bool) -> Vec<[usize; 3]> {
    let corners = (0..6).flat_map(|x| (0..4).map(move |y| (x, y))).filter(|&(x, y)| test(x, y));
    let halves =
        |(x, y)| [[node(x, y), node(x + 1, y), node(x + 1, y + 1)], [node(x, y), node(x + 1, y + 1), node(x, y + 1)]];
    corners.flat_map(halves).collect()
}

/// The edges of a level or an upright line.
fn line([x0, y0]: [usize; 2], [x1, y1]: [usize; 2]) -> Vec<[usize; 2]> {
    let level = (x0..x1).map(|x| [node(x, y0), node(x + 1, y0)]);
    level.chain((y0..y1).map(|y| [node(x0, y), node(x0, y + 1)])).collect()
}

fn grid(test: impl Fn(usize, usize) -> bool) -> SectionMesh {
    SectionMesh::new("grid", points()).with_surface("air", squares(test))
}

fn with_plates(mesh: SectionMesh) -> SectionMesh {
    mesh.with_curve("top", line([0, 4], [6, 4])).with_curve("bottom", line([0, 0], [6, 0]))
}

fn guide(mesh: SectionMesh, change: impl FnOnce(&mut waveguide::Input)) -> Result<Solution<waveguide::Output>> {
    let mut input = waveguide::Input::default();
    (input.mesh, input.modes) = (Some(mesh.into()), 2);
    change(&mut input);
    waveguide::solve(&input)
}

fn plates(
    mesh: SectionMesh,
    change: impl FnOnce(&mut line_impedance::Input),
) -> Result<Solution<line_impedance::Output>> {
    let mut input = line_impedance::Input::default();
    (input.mesh, input.signal, input.ground) = (Some(mesh.into()), Some("top".into()), names(&["bottom"]));
    change(&mut input);
    line_impedance::solve(&input)
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

#[track_caller]
fn assert_close(value: f64, truth: f64) {
    assert!((value / truth - 1.0).abs() < 1e-6, "{value} is not {truth}");
}

/// The grid, and a triangle with corners of its own.
fn with_stranger(corners: [[f64; 2]; 3], test: impl Fn(usize, usize) -> bool) -> SectionMesh {
    let mesh = SectionMesh::new("grid", [points(), corners.to_vec()].concat());
    mesh.with_surface("air", squares(test)).with_surface("air", [[35, 36, 37]])
}

#[test]
fn surfaces_that_share_no_nodes_are_refused() {
    for (how, corners) in [
        ("matching", [[6.0, 1.0], [7.0, 1.0], [6.0, 2.0]]),
        ("not matching", [[6.0, 1.2], [7.0, 1.0], [6.0, 1.7]]),
        ("crossing", [[5.8, 1.2], [7.0, 1.0], [5.7, 2.7]]),
        ("upon", [[2.1, 1.2], [3.3, 1.1], [2.2, 2.7]]),
    ] {
        let mesh = with_plates(with_stranger(corners, |_, _| true));
        assert_eq!(guide(mesh.clone(), |_| {}).unwrap_err().code(), "unjoined-surfaces", "{how}");
        assert_eq!(plates(mesh, |_| {}).unwrap_err().code(), "unjoined-surfaces", "{how}");
    }
}

#[test]
fn a_disc_in_a_ring_with_other_nodes_is_refused() {
    let circle = |radius: f64, count: u8, turn: f64| {
        (0..count)
            .map(move |k| (TAU * f64::from(k) / f64::from(count) + turn).sin_cos())
            .map(move |(y, x)| [radius * x, radius * y])
    };
    let points = circle(1.0, 12, 0.0).chain(circle(2.0, 12, 0.0)).chain(circle(1.0, 7, 0.1));
    let ring = (0..12).flat_map(|k| [[k, k + 12, (k + 1) % 12], [(k + 1) % 12, k + 12, (k + 1) % 12 + 12]]);
    let mesh = SectionMesh::new("rings", points.collect()).with_surface("air", ring);
    assert!(guide(mesh.clone(), |_| {}).is_ok());
    let with_disc = mesh.with_surface("air", (25..30).map(|k| [24, k, k + 1]));
    assert_eq!(guide(with_disc, |_| {}).unwrap_err().code(), "unjoined-surfaces");
}

#[test]
fn parts_that_are_not_connected_are_named() {
    let apart = guide(grid(|x, _| x != 2), |_| {}).unwrap();
    assert_eq!(apart.warning_codes, ["mesh-in-parts"]);
    assert_eq!(apart.output.multiplicity, [2, 1]);
    let island = with_plates(with_stranger([[7.0, 1.0], [8.0, 1.0], [7.0, 2.0]], |_, _| true));
    assert_eq!(plates(island, |_| {}).unwrap_err().code(), "mesh-in-parts");
    assert_eq!(plates(with_plates(grid(|_, y| y != 2)), |_| {}).unwrap_err().code(), "mesh-in-parts");
}

#[test]
fn a_triangle_is_in_all_its_surfaces() {
    let mesh = with_plates(grid(|_, _| true))
        .with_surface("low", squares(|_, y| y == 0))
        .with_surface("left", squares(|x, _| x == 0));
    let filled = |surfaces: &[&str], values: &[f64]| {
        let change = |input: &mut line_impedance::Input| {
            (input.dielectrics, input.relative_permittivity) = (names(surfaces), values.to_vec())
        };
        plates(mesh.clone(), change).map(|solution| solution.output.effective_permittivity)
    };
    assert_close(filled(&["air"], &[4.0]).unwrap(), 4.0);
    assert_close(filled(&["left"], &[7.0]).unwrap(), 2.0);
    assert_close(filled(&["low", "air"], &[5.0, 2.0]).unwrap(), 4.0 / (1.0 / 5.0 + 3.0 / 2.0));
    assert_eq!(filled(&["low", "left"], &[5.0, 2.0]).unwrap_err().code(), "dielectrics-overlap");
    assert_eq!(filled(&["low", "low"], &[5.0, 5.0]).unwrap_err().code(), "repeated-name");
}

#[test]
fn a_wall_inside_a_guide_divides_it() {
    let mesh = grid(|_, _| true).with_curve("wall", line([5, 0], [5, 4]));
    let lowest = |family, change: fn(&mut waveguide::Input)| {
        let solution = guide(mesh.clone(), |input| {
            input.family = family;
            change(input);
        });
        solution.map(|solution| (solution.output.cutoff_per_m[0] / PI, solution.warning_codes)).unwrap()
    };
    for (family, divided, whole, magnetic) in [
        (Family::Te, 0.2, 1.0 / 6.0, 0.1),
        (Family::Tm, 0.25_f64.hypot(0.2), 0.25_f64.hypot(1.0 / 6.0), 0.25_f64.hypot(0.1)),
    ] {
        let found = [
            lowest(family, |_| {}),
            lowest(family, |input| input.inner_metal = Some(names(&["wall"]))),
            lowest(family, |input| input.inner_metal = Some(Vec::new())),
            lowest(family, |input| input.magnetic_walls = names(&["wall"])),
        ];
        found
            .iter()
            .zip([divided, divided, whole, magnetic])
            .for_each(|((cutoff, _), truth)| assert_close(*cutoff, truth));
        assert_eq!(found.map(|(_, codes)| codes), [vec!["unassigned-curve"], vec![], vec![], vec![]]);
    }
}

#[test]
fn a_strip_of_one_edge_acts_on_te_modes() {
    let lowest = |mesh| guide(mesh, |input| input.refinements = 1).unwrap().output.cutoff_per_m[0];
    // To first order, a strip of half-width c across the flow lowers k² by πc²·|∇ψ|², which is 2πc²k²/area.
    let drop = 1.0 - (lowest(grid(|_, _| true).with_curve("strip", line([3, 1], [3, 2]))) * 6.0 / PI).powi(2);
    assert!((drop / (TAU * 0.25 / 24.0) - 1.0).abs() < 0.1, "{drop}");
}

#[test]
fn a_conductor_whose_inside_is_meshed_is_named() {
    let outline = [line([2, 1], [4, 1]), line([2, 3], [4, 3]), line([2, 1], [2, 3]), line([4, 1], [4, 3])].concat();
    let codes = guide(grid(|_, _| true).with_curve("core", outline), |_| {}).unwrap().warning_codes;
    assert!(codes.contains(&"enclosed-area"), "{codes:?}");
}

#[test]
fn a_curve_or_a_hole_with_no_role_is_named() {
    let codes = |mesh, walls: &[&str]| {
        plates(with_plates(mesh), |input| input.magnetic_walls = names(walls)).unwrap().warning_codes
    };
    let side = grid(|_, _| true).with_curve("side", line([0, 0], [0, 4]));
    assert_eq!(codes(side.clone(), &[]), ["unassigned-curve"]);
    assert!(codes(side, &["side"]).is_empty());
    assert_eq!(codes(grid(|_, _| true).with_curve("strip", line([2, 2], [4, 2])), &[]), ["unassigned-curve"]);
    assert_eq!(codes(grid(|x, y| (x, y) != (2, 2)), &[]), ["unnamed-hole"]);
}

#[test]
fn grounds_may_touch_each_other_but_no_signal() {
    let mesh = with_plates(grid(|_, _| true))
        .with_curve("one", line([0, 0], [2, 0]))
        .with_curve("other", line([2, 0], [6, 0]));
    let halves = plates(mesh.clone(), |input| input.ground = names(&["one", "other"])).unwrap();
    assert_close(halves.output.impedance_ohm, ETA_0 * 4.0 / 6.0);
    assert!(halves.warnings.is_empty());
    let shorted = plates(mesh, |input| (input.signal, input.ground) = (Some("one".into()), names(&["other"])));
    assert_eq!(shorted.unwrap_err().code(), "conductors-touch");
}

/// Three plates in a stack are two lines in series, so the impedance matrix is known.
#[test]
fn an_unbalanced_pair_has_the_impedances_of_its_matrix() {
    let mesh = with_plates(grid(|_, _| true)).with_curve("middle", line([0, 1], [6, 1]));
    let pair = plates(mesh, |input| input.second_signal = Some("middle".into())).unwrap();
    assert_eq!(pair.warning_codes, ["unbalanced-pair"]);
    assert_close(pair.output.differential_impedance_ohm.unwrap(), ETA_0 * 3.0 / 6.0);
    assert_close(pair.output.common_impedance_ohm.unwrap(), ETA_0 / 6.0);
}

#[test]
fn a_sharp_edge_on_a_coarse_mesh_is_named() {
    let fin = grid(|_, _| true).with_curve("fin", line([3, 0], [3, 2]));
    let codes = guide(fin, |input| input.inner_metal = Some(names(&["fin"]))).unwrap().warning_codes;
    assert_eq!(codes, ["coarse-mesh"]);
}

#[test]
fn a_wall_whose_group_takes_in_a_seam_is_named() {
    let outline = [line([0, 0], [6, 0]), line([0, 4], [6, 4]), line([0, 0], [0, 4]), line([6, 0], [6, 4])].concat();
    let codes = |wall| guide(grid(|_, _| true).with_curve("wall", wall), |_| {}).unwrap().warning_codes;
    assert_eq!(codes(outline.clone()), [""; 0]);
    assert!(codes([outline, line([4, 0], [4, 4])].concat()).contains(&"unassigned-curve"));
}

#[test]
fn a_conductor_with_one_side_unnamed_is_named() {
    let sides = [line([2, 2], [4, 2]), line([2, 1], [2, 2]), line([4, 1], [4, 2]), line([2, 1], [4, 1])];
    let is_warned = |count: usize| {
        let mesh =
            with_plates(grid(|x, y| !((2..4).contains(&x) && y == 1))).with_curve("trace", sides[..count].concat());
        let solution =
            plates(mesh, |input| (input.signal, input.ground) = (Some("trace".into()), names(&["top", "bottom"])));
        solution.unwrap().warning_codes.contains(&"unnamed-hole")
    };
    assert_eq!([3, 4].map(is_warned), [true, false]);
}

#[test]
fn a_magnetic_wall_within_a_ground_is_taken_out_of_it() {
    let side = line([0, 1], [0, 3]);
    let mesh = grid(|_, _| true).with_curve("top", line([0, 4], [6, 4])).with_curve("side", side.clone());
    let mesh = mesh.with_curve("bottom", [line([0, 0], [6, 0]), side].concat());
    let solution = plates(mesh, |input| input.magnetic_walls = names(&["side"])).unwrap();
    assert_close(solution.output.impedance_ohm, ETA_0 * 4.0 / 6.0);
}
