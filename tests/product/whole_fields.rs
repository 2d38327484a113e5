//! Whole fields: their errors, their rates, what a failure says, and their way into runs and baselines.

mod damaged;
mod rings;

use rings::{Ring, coated_sphere, coax};
use serde_json::Value;

use crate::support::{Sandbox, shared, skip};

const COAX: &str = "check eccentric-coax u.vtu --set offset_m=0 --field potential_v=u";

fn first_check(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox.run(&format!("{arguments} --json")).json()["checks"][0].take()
}

fn error_of(ring: &Ring, arguments: &str) -> f64 {
    let sandbox = Sandbox::new();
    sandbox.write("u.vtu", ring.vtu());
    let check = first_check(&sandbox, arguments);
    assert_eq!(check["field"]["share"], 1.0, "{check}");
    check["computed"].as_f64().unwrap()
}

#[test]
fn straight_cells_cover_a_curved_domain_and_show_the_second_order() {
    let [coarse, fine] = [4, 8].map(|layers| error_of(&coax(layers), COAX));
    assert!(((coarse / fine).log2() - 2.0).abs() < 0.1, "{coarse} {fine}");
}

#[test]
fn a_jump_at_a_curved_interface_costs_straight_cells_no_order() {
    // Were the slivers beside the interface judged by the other side's field, the order would be 1.
    let arguments = "check coated-sphere u.vtu --set coating_permittivity=80 --field field_v_per_m=u";
    let [coarse, fine] = [4, 8].map(|layers| error_of(&Ring { sectors: layers, ..coated_sphere(16, 80.0) }, arguments));
    assert!(((coarse / fine).log2() - 2.0).abs() < 0.25, "{coarse} {fine}");
}

#[test]
fn a_wrong_material_fails_and_its_region_is_named() {
    let (sandbox, mut ring) = (Sandbox::new(), coated_sphere(16, 6.0));
    let right = ring.field;
    ring.field = Box::new(move |point, is_inner| {
        right(point, is_inner).iter().map(|x| x * if is_inner { 1.2 } else { 1.0 }).collect()
    });
    sandbox.write("u.vtu", ring.vtu());
    let check = first_check(
        &sandbox,
        "check coated-sphere u.vtu --set coating_permittivity=6 --field field_v_per_m=u --out out",
    );
    let regions = &check["field"]["regions"];
    assert_eq!((&check["verdict"], &regions[0]["name"]), (&"fail".into(), &"coating".into()));
    assert!(
        (regions[0]["error"].as_f64().unwrap() - 0.2).abs() < 0.005 && regions[1]["error"].as_f64().unwrap() < 0.005
    );
    let [r, _, z] = [0, 1, 2].map(|k| check["field"]["largest_at_m"][k].as_f64().unwrap());
    assert!((r.hypot(z) - 0.2).abs() < 0.01);
    let stem = "out/coated-sphere.field_v_per_m.coating_permittivity=6";
    assert!(sandbox.path(&format!("{stem}.hdf")).exists());
    assert!(sandbox.read("out/report.html").contains(&sandbox.read(&format!("{stem}.svg"))));
}

#[test]
fn a_part_of_the_domain_passes_only_if_that_is_meant() {
    let sandbox = Sandbox::new();
    sandbox.write("u.vtu", Ring { angles: [0.0, 90.0], ..coax(24) }.vtu());
    sandbox.run("check eccentric-coax u.vtu").expect(2, &["--field potential_v=u"]);
    sandbox.run(COAX).expect(1, &["covers 25 % of the domain", "--partial"]);
    sandbox.run(&format!("{COAX} --partial")).expect(0, &["covers 25 %"]);
    sandbox.run(&format!("{COAX} --symmetry y")).expect(1, &["covers 50 %"]);
    for symmetry in ["x,y", "4"] {
        sandbox.run(&format!("{COAX} --symmetry {symmetry}")).expect(0, &[]);
    }
    sandbox.run(&format!("{COAX} --symmetry x --set offset_m=0.01")).expect(2, &["does not have the symmetry"]);
    sandbox.write("u.vtu", Ring { radii: [0.012, 0.025, 0.0395], ..coax(24) }.vtu());
    sandbox.run(COAX).expect(1, &["covers 98 %"]);
}

#[test]
fn common_slips_are_diagnosed() {
    let (sandbox, arguments) =
        (Sandbox::new(), "check coated-sphere u.vtu --set coating_permittivity=6 --field field_v_per_m=u");
    let with = |place: fn([f64; 2]) -> [f64; 2], value: fn(&[f64]) -> Vec<f64>| {
        let ring = coated_sphere(16, 6.0);
        let field = Box::new(move |point, is_inner| value(&(ring.field)(point, is_inner)));
        sandbox.write("u.vtu", Ring { place, field, ..coated_sphere(16, 6.0) }.vtu());
        sandbox.run(arguments)
    };
    with(|point| point, |own| vec![-own[0], -own[1]]).expect(1, &["the sign of the field is flipped"]);
    with(|point| point, |own| vec![1e-3 * own[0], 1e-3 * own[1]]).expect(1, &["e-4 times the exact one"]);
    with(|point| point, |own| vec![own[1], own[0]]).expect(1, &["r and z seem to be exchanged"]);
    with(|[r, z]| [z, r], |own| vec![own[1], own[0]]).expect(1, &["the axes r and z seem to be exchanged"]);
    with(|point| point, |own| vec![f64::NAN, own[0]]).expect(1, &["not finite"]);
    with(|point| point.map(|x| 1e3 * x), <[f64]>::to_vec).expect(1, &["--length-unit mm"]);
    sandbox.run(&format!("{arguments} --length-unit mm")).expect(0, &[]);
}

#[test]
fn a_free_constant_is_allowed_for() {
    let (sandbox, mut ring) = (Sandbox::with_cases(&["eccentric-coax"]), coax(24));
    let right = ring.field;
    ring.field = Box::new(move |point, is_inner| vec![right(point, is_inner)[0] + 1e4]);
    sandbox.write("u.vtu", ring.vtu());
    sandbox.run(COAX).expect(1, &[]);
    sandbox.edit("reference-data/eccentric-coax/case.toml", "potential_v = {", "potential_v = { up_to = \"constant\",");
    sandbox.run(COAX).expect(0, &[]);
}

#[test]
fn a_solver_s_field_is_judged_in_each_call_and_kept_by_the_baseline() {
    let sandbox = Sandbox::new();
    for permittivity in [1, 6, 80] {
        sandbox.write(&format!("{permittivity}.vtu"), coated_sphere(16, f64::from(permittivity)).vtu());
    }
    // Every call writes the same file, so that each must be made again by itself.
    let answer = r#"{"fields": {"field_v_per_m": {"file": "u.vtu", "array": "u"}}}"#;
    let copy = r#"cp "$(sed 's/.*permittivity":\([0-9]*\).*/\1/').vtu" u.vtu || :"#;
    sandbox.write("solver.sh", format!("{copy}\necho '{answer}'"));
    let options = "coated-sphere --solver 'sh solver.sh' --table field_v_per_m --table potential_v --baseline b.csv";
    sandbox.run(&format!("accept {options}")).expect(0, &[]);
    let results = sandbox.run(&format!("verify {options} --json")).expect(0, &[]).json();
    let verdicts: Vec<&Value> = results["checks"].as_array().unwrap().iter().map(|check| &check["verdict"]).collect();
    assert_eq!(verdicts, ["unanswered", "unanswered", "unanswered", "pass", "pass", "pass"]);

    sandbox.write("6.vtu", coated_sphere(12, 6.0).vtu());
    sandbox
        .run(&format!("verify {options}"))
        .expect(1, &["REGRESSED coated-sphere/field_v_per_m/coating_permittivity=6"]);
    sandbox.write("solver.sh", "echo '{\"capacitance_f\": 1}'");
    sandbox.run(&format!("verify {options}")).expect(1, &["3 regressed"]);
}

#[test]
fn tables_of_points_as_comsol_and_ansys_write_them() {
    let (sandbox, field) = (Sandbox::new(), coax(1).field);
    let rows = |scale: f64, ending: &str| -> String {
        let row = |k: i32| {
            let [x, y] = [k % 41, k / 41].map(|k| f64::from(k - 20) * 2e-3);
            let value = if (0.012..=0.04).contains(&x.hypot(y)) { field([x, y], true)[0] } else { f64::NAN };
            format!("{:e} {:e} 0 {value:e}{ending}\n", x * scale, y * scale)
        };
        (0..41 * 41).map(row).collect()
    };
    let comsol =
        format!("% Model: coax.mph\n% Nodes: 1681\n% Length unit:        mm\n% x   y   z   V (V)\n{}", rows(1e3, ""));
    let ansys = "Grid Output Min: [-40mm -40mm 0mm] Max: [40mm 40mm 0mm] Grid Size: [2mm 2mm 0mm]\n";
    let ansys = format!("{ansys}X, Y, Z, Scalar data \"VOLTAGE\"\n{}", rows(1.0, " ").replace("NaN", "Nan"));
    for (text, column) in [(comsol, "V"), (ansys, "4")] {
        sandbox.write("u.txt", text);
        let check =
            first_check(&sandbox, &format!("check eccentric-coax u.txt --set offset_m=0 --field potential_v={column}"));
        assert!(check["verdict"] == "pass" && check["computed"].as_f64().unwrap() < 1e-12, "{check}");
    }
}

#[test]
fn the_answer_of_fenicsx_passes() {
    let Some(file) = shared("field-files/dolfinx-coated-sphere.vtu") else {
        return skip("the shared files are not here");
    };
    let with = |permittivity: f64| {
        let options = format!("--field potential_v=potential_real --set coating_permittivity={permittivity}");
        Sandbox::new().run(&format!("check coated-sphere {} {options}", file.display()))
    };
    with(1.0).expect(0, &[]);
    with(1.1).expect(1, &["outside its tolerance"]);
}
