//! A damaged Gmsh file is refused by its line, and never causes a panic.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use fieldproof::SectionMesh;
use fieldproof::models::waveguide;

fn sample(form: usize) -> Vec<u8> {
    let name = ["2.2-text", "2.2-binary", "4.1-text", "4.1-binary"][form];
    std::fs::read(format!("{}/tests/meshes/strips-{name}.msh", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn damage_is_blamed_by_line() {
    let text = String::from_utf8(sample(0)).unwrap();
    let refusal = |old: &str, new: &str| {
        SectionMesh::from_gmsh("m.msh", text.replacen(old, new, 1).as_bytes()).unwrap_err().to_string()
    };
    let count = text.split("$Nodes\n").nth(1).unwrap().lines().next().unwrap();
    assert_eq!(refusal("2.2 0", "4 0"), "m.msh:2: this is Gmsh format 4: save it as 2.2 or 4.1");
    assert!(refusal(&format!("$Nodes\n{count}"), "$Nodes\n99999999999").ends_with("the limit is 10000000"));
    assert!(
        refusal(&format!("$Nodes\n{count}\n1 "), &format!("$Nodes\n{count}\n7777 ")).ends_with("there is no node 1")
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_damaged_file_panics(form in 0..4_usize, edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>(), 0..8_u8), 1..4)) {
        let mut bytes = sample(form);
        for (place, byte, kind) in edits {
            let at = place.index(bytes.len());
            match kind {
                0 => bytes.truncate(at + 1),
                1 => bytes.insert(at, byte),
                2 | 3 => bytes[at] = byte,
                _ => bytes[at] = b'0' + byte % 10,
            }
        }
        if let Ok(section) = SectionMesh::from_gmsh("m", &bytes) {
            let mut guide = waveguide::Input::default();
            (guide.mesh, guide.modes, guide.mode_vectors) = (Some(section.into()), 1, false);
            guide.element_order = Some(1);
            let solved = waveguide::solve(&guide);
            prop_assert!(solved.is_err() || solved.is_ok_and(|found| found.output.cutoff_per_m.len() == 1));
        }
    }
}
