//! Users' Gmsh meshes, and the waveguide's other sections.

mod damaged;
mod meant;

use std::f64::consts::PI;

use fieldproof::SectionMesh;

use crate::support::{REPOSITORY, Sandbox, shared, skip};

const FORMS: [&str; 4] = ["2.2-text", "2.2-binary", "4.1-text", "4.1-binary"];

fn output(arguments: &str, name: &str) -> serde_json::Value {
    Sandbox::new().run(&format!("solve {arguments} --json")).expect(0, &[]).json()["outputs"][name].take()
}

fn strips(form: &str) -> String {
    format!("'mesh={REPOSITORY}/tests/meshes/strips-{form}.msh'")
}

#[test]
fn every_format_gives_the_closed_forms() {
    for form in FORMS {
        let line = format!("line-impedance {} dielectrics=glass relative_permittivity=5", strips(form));
        let impedance = output(&line, "impedance_ohm").as_f64().unwrap();
        assert!((impedance * (3.0_f64 * 7.0).sqrt() / 376.730_313_46 - 1.0).abs() < 1e-9, "{form}");
        let guide = format!("waveguide {} mesh_unit_m=0.01 modes=2 element_order=6", strips(form));
        assert!((output(&guide, "cutoff_per_m")[1].as_f64().unwrap() * 0.03 / (2.0 * PI) - 1.0).abs() < 1e-8, "{form}");
    }
}

#[test]
fn the_sample_cavity_has_the_modes_of_its_rectangle() {
    let Some(path) = shared("user-files/mesh/cavity2d_v22_binary.msh") else { return skip("there is no ../shared") };
    let cutoffs = output(&format!("waveguide 'mesh={}' modes=3 element_order=2", path.display()), "cutoff_per_m");
    let exact = output("waveguide section=rectangular width_m=1 height_m=0.5 method=exact modes=3", "cutoff_per_m");
    for k in 0..3 {
        assert!((cutoffs[k].as_f64().unwrap() / exact[k].as_f64().unwrap() - 1.0).abs() < 1e-6, "{cutoffs}");
    }
}

#[test]
fn impossible_sections_are_refused_by_name() {
    let (sandbox, mesh) = (Sandbox::new(), strips(FORMS[0]));
    sandbox.write("words.msh", "solid cube\n");
    for (arguments, cause) in [
        ("waveguide section=ridged ridge_width_m=0.03".to_owned(), "ridge_width_m must be less than width_m"),
        ("waveguide section=double-ridged ridge_height_m=0.006".to_owned(), "leaves no gap"),
        ("waveguide section=ridged method=vector-fd".to_owned(), "use method=fem"),
        ("waveguide method=fem probe_m=[1,0]".to_owned(), "outside the guide"),
        ("waveguide mesh=words.msh".to_owned(), "words.msh:1: expected a section of a Gmsh file"),
        (format!("waveguide {mesh} refinements=8"), "triangles"),
        (format!("line-impedance {mesh} signal=upper"), "did you mean `upper plate`?"),
        (format!("line-impedance {mesh} dielectrics=[glass,air] relative_permittivity=2"), "2 dielectrics, but 1"),
        ("line-impedance".to_owned(), "mesh=FILE.msh"),
    ] {
        sandbox.run(&format!("solve {arguments}")).expect(2, &[cause]);
    }
}

/// `strips-2.2-text.msh`, with `change` applied to the words of each line of the section `name`.
fn rewritten(name: &str, change: impl Fn(&mut Vec<&str>)) -> String {
    let text = std::fs::read_to_string(format!("{REPOSITORY}/tests/meshes/strips-2.2-text.msh")).unwrap();
    let body = text.split(&format!("${name}\n")).nth(1).unwrap().split("$End").next().unwrap();
    let changed = body.lines().map(|line| {
        let mut words: Vec<&str> = line.split(' ').collect();
        if words.len() > 1 {
            change(&mut words);
        }
        words.join(" ") + "\n"
    });
    text.replace(body, &changed.collect::<String>())
}

#[test]
fn parametric_nodes_and_other_encodings_give_the_same_mesh() {
    let read = |bytes: &[u8]| SectionMesh::from_gmsh("strips", bytes).unwrap();
    let plain = rewritten("Nodes", |_| {});
    let places = [&["0", "1"][..], &["1", "1", "0.5"], &["2", "1", "0.5", "0.25"]];
    let parametric = rewritten("Nodes", |words| words.extend(places[words[0].parse::<usize>().unwrap() % 3]));
    assert_eq!(read(parametric.replace("Nodes", "ParametricNodes").as_bytes()), read(plain.as_bytes()));
    let marked = format!("\u{feff}{plain}");
    assert_eq!(read(marked.as_bytes()), read(plain.as_bytes()));
    assert_eq!(read(&marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), read(plain.as_bytes()));
}

#[test]
fn groups_that_save_all_dropped_are_blamed_on_it() {
    let sandbox = Sandbox::new();
    sandbox.write("all.msh", rewritten("Elements", |words| words[3] = "0"));
    sandbox.run("solve line-impedance mesh=all.msh").expect(2, &["Mesh.SaveAll"]);
    sandbox.run("solve waveguide mesh=all.msh modes=1").expect(0, &["warning", "Mesh.SaveAll"]);
}

#[test]
fn quadrangles_without_inner_nodes_are_read() {
    let mut input = fieldproof::models::line_impedance::Input::default();
    input.mesh =
        Some(SectionMesh::read_gmsh(format!("{REPOSITORY}/tests/meshes/strips-incomplete.msh")).unwrap().into());
    let impedance = fieldproof::models::line_impedance::solve(&input).unwrap().output.impedance_ohm;
    assert!((impedance * 3.0 / 376.730_313_46 - 1.0).abs() < 1e-9);
}

#[test]
fn the_sample_faults_give_their_right_answers() {
    let Some(folder) = shared("faults/meshes") else { return skip("there is no ../shared") };
    let run = |model: &str, mesh: &str, inputs: &str| {
        Sandbox::new().run(&format!("solve {model} 'mesh={}/{mesh}.msh' {inputs}", folder.display()))
    };
    run("waveguide", "unjoined", "").expect(2, &["share no nodes"]);
    run("line-impedance", "unjoined-strip", "").expect(2, &["share no nodes"]);
    run("line-impedance", "two-groups", "dielectrics=domain relative_permittivity=4").expect(0, &["ohm = 37.55"]);
    run("waveguide", "septum", "modes=2 family=tm").expect(0, &["[2.3481"]);
    run("line-impedance", "box", "signal=core ground=floor").expect(0, &["`cover`", "magnetic wall"]);
    run("line-impedance", "box", "signal=core ground=[floor,cover] refinements=3").expect(0, &["ohm = 36.8"]);
}
