//! The device file as users write it, and the geometry that is exported from it.

use std::f64::consts::PI;
use std::process::Command;

use crate::support::{Ran, Sandbox, skip};

const DEVICE: &str = r#"
[[body]]
name = "core"
box_m = [[0.01, 0.01, 0.03], [-0.01, -0.01, -0.03]]
bh = "steel.csv"

[[coil]]
centre_m = [0, 0, 0]
axis = "z"
window_m = [0.03, 0.03]
corner_m = 0.005
build_m = 0.01
height_m = 0.04
ampere_turns = 100
"#;

fn with_device(old: &str, new: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("parts/device.toml", DEVICE);
    sandbox.write("parts/steel.csv", "H [A/m],B [T]\n100,0.5\n400,1.2\n3000,1.6\n");
    sandbox.edit("parts/device.toml", old, new);
    sandbox
}

fn solve(sandbox: &Sandbox) -> Ran {
    sandbox.run("solve magnetic-3d device=parts/device.toml frequency_hz=0 order=1 estimate=false")
}

#[test]
fn a_curve_is_read_from_beside_the_device_and_warns_where_it_ends_too_soon() {
    let ran = solve(&with_device("= 100", "= 100")).expect(0, &["inductance_h"]);
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    solve(&with_device("= 100", "= 30000")).expect(0, &["`core` is above 1.6 T", "extend the table"]);
}

#[test]
fn each_slip_in_a_device_file_is_named() {
    for (old, new, phrase) in [
        ("centre_m", "center_m", "did you mean `centre_m`"),
        ("[0, 0, 0]", "[0, 0, 0, 1]", "coil 1: centre_m must hold 3 numbers"),
        ("[0, 0, 0]", "[0, 0, nan]", "centre_m must hold numbers between"),
        ("\"z\"", "\"w\"", "the choices are x, y, z"),
        ("corner_m = 0.005", "corner_m = 0.016", "half the window's shorter side"),
        ("0.01, 0.01, 0.03", "0.01, 0.01, -0.03", "must differ in x, in y and in z"),
        ("bh =", "relative_permeability = 5\nbh =", "not both"),
        ("bh =", "polarisation_t = [0, 0, 1.2]\nbh =", "a magnet is linear"),
        ("bh = \"steel.csv\"", "polarisation_t = [0, 1.2]", "polarisation_t must hold 3 numbers"),
        ("bh = \"steel.csv\"", "polarisation_t = [0, 0, 9e5]", "in tesla, and not in A/m"),
        ("bh = \"steel.csv\"", "relative_permeability = 1.26e-6", "from 0.9 to 1e7"),
        ("bh =", "cut_m = [[[1, 1, 1], [2, 2, 2]]]\nbh =", "cuts nothing"),
        ("bh =", "cut_m = [[[-1, -1, -1], [1, 1, 1]]]\nbh =", "leaves nothing of the body `core`"),
        ("bh =", "flaw_m = [[[1, 1, 1], [2, 2, 2]]]\nbh =", "of flaw_m lies outside box_m"),
        ("bh =", "hysteresis =", "`hysteresis` needs the steel's curve `bh` too"),
        ("steel.csv", "iron.csv", "parts/iron.csv"),
        ("[[body]]", "format = 2\n[[body]]", "this is device format 2"),
        ("[0.03, 0.03]", "[0.03, 0.019]", "coil 1 cuts the body `core`"),
    ] {
        solve(&with_device(old, new)).expect(2, &["parts/device.toml", phrase]);
    }
}

#[test]
fn a_magnet_is_static_and_is_named_in_the_export() {
    let sandbox = with_device("bh = \"steel.csv\"", "polarisation_t = [0, 0, -1.2]");
    let run = |settings: &str| sandbox.run(&format!("solve magnetic-3d device=parts/device.toml order=1 {settings}"));
    run("frequency_hz=50").expect(2, &["the magnet `core` is static"]);
    run("frequency_hz=0").expect(0, &["holds the magnets' flux too"]);
    run("frequency_hz=0 scan_m=[[0,0,0]]").expect(2, &["no magnet"]);
    run("frequency_hz=50 current_factor=0").expect(0, &["only magnets drive the field"]);

    let sandbox = Sandbox::with_cases(&["team-7"]);
    sandbox.edit("reference-data/team-7/device.toml", "box_m =", "polarisation_t = [0.5, 0, -1.2]\nbox_m =");
    sandbox.run("export team-7 --out export").expect(0, &[]);
    assert!(sandbox.read("export/team-7.geo").contains("a magnet with the polarisation (0.5, 0, -1.2) T"));
    assert_eq!(sandbox.read("export/drawing.svg").matches("l6,4 l-6,4").count(), 3);
}

#[test]
fn a_table_of_hysteresis_needs_its_units_and_must_rise() {
    let sandbox = with_device("bh =", "conductivity_s_per_m = 5e6\nhysteresis = \"loops.csv\"\nbh =");
    for (table, status, phrase) in [
        ("B [T],loss [kJ/m^3]\n0,0\n1,0.5\n2,1.5\n", 0, "total_loss_w"),
        ("B [mT],loss [J/m^3]\n10,0.05\n20,0.2\n", 0, "at which its table of hysteresis ends"),
        ("B [T],loss [W/kg]\n1,3\n2,9\n", 2, "multiply a loss in W/kg by the steel's density"),
        ("B [T],loss [J/m^3]\n1,500\n2,400\n", 2, "loops.csv:3"),
    ] {
        sandbox.write("parts/loops.csv", table);
        sandbox
            .run("solve magnetic-3d device=parts/device.toml surface_impedance=true order=1")
            .expect(status, &[phrase]);
    }
}

#[test]
fn gmsh_finds_each_part_of_an_exported_device_in_its_place() {
    if Command::new("gmsh").arg("--version").output().is_err() {
        return skip("this needs Gmsh");
    }
    // The coil is turned to lie along x, and gets a window with round ends.
    let sandbox = Sandbox::with_cases(&["team-13"]);
    let device = "reference-data/team-13/device.toml";
    sandbox.edit(device, "centre_m = [0, 0, 0]\naxis = \"z\"", "centre_m = [0.5, 0, 0]\naxis = \"x\"");
    sandbox.edit(device, "[0.15, 0.15]", "[0.05, 0.15]");
    sandbox.run("export team-13 --out export").expect(0, &["steel.csv", "drawing.svg"]);
    let script = "Include \"export/team-13.geo\";\nFor group In {1:5}\n  parts() = Physical Volume{group}; sum = 0;\n  \
                  For part In {0:#parts() - 1}\n    sum += Mass Volume{parts(part)};\n  EndFor\n  \
                  box() = BoundingBox Volume{parts(0)};\n  \
                  Printf(\"found %.9e %.9e %.9e\", sum, box(3), box(5)) >> \"found.txt\";\nEndFor\n";
    sandbox.write("measure.geo", script);
    Ran::of(Command::new("gmsh").args(["measure.geo", "-"]).current_dir(sandbox.path(""))).expect(0, &[]);

    let found = sandbox.read("found.txt");
    let found: Vec<Vec<f64>> =
        found.lines().map(|line| line.split(' ').skip(1).map(|word| word.parse().unwrap()).collect()).collect();
    let (channel, coil) = (0.0032 * 0.05 * (2.0 * 0.1232 + 0.12), 0.1 * 0.025 * (0.2 + 2.0 * PI * 0.0375));
    let expected = [
        [0.0032 * 0.05 * 0.1264, 0.0016, 0.0632],
        [channel, 0.1253, 0.0632],
        [channel, -0.0021, 0.0632],
        [coil, 0.55, 0.1],
    ];
    for (found, expected) in found.iter().flatten().zip(expected.as_flattened()) {
        super::assert_near("a volume or an end", *found, *expected, 1e-3);
    }
    assert!(found.len() == 5 && found[4][0] > 100.0, "{found:?}");
}
