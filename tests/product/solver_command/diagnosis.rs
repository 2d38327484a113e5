//! Blunders that show only when a case's tables are taken together.

use crate::support::Sandbox;

/// A motor whose torque is 100·s/(1 + 4s²) at the slip s, and whose loss is that torque times the slip's speed.
const CASE: &str = r#"
title = "A motor"
source = { authors = "none", title = "none" }

[problem]
statement = "The field turns at 100 rad/s."
inputs.speed_rad_per_s = { unit = "rad/s", about = "The rotor's speed." }
outputs.torque = { unit = "N·m/m", about = "The torque." }
outputs.loss = { unit = "W/m", about = "The loss." }

[[table]]
id = "torque"
grid = { speed_rad_per_s = [0, 50] }
formula = "(100 - speed_rad_per_s)/(1 + 4*(1 - speed_rad_per_s/100)^2)"
compare = "torque"
kind = "exact"
tolerance = { relative = 1e-3, why = "a test" }

[[table]]
id = "loss"
grid = { speed_rad_per_s = [0, 50] }
formula = "(100 - speed_rad_per_s)^2/(1 + 4*(1 - speed_rad_per_s/100)^2)"
compare = "loss"
kind = "exact"
tolerance = { relative = 1e-3, why = "a test" }
"#;

fn diagnoses(at_rest: [f64; 2], turning: [f64; 2]) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.write("reference-data/motor/case.toml", CASE);
    let rows = format!("0,{},{}\n50,{},{}\n", at_rest[0], at_rest[1], turning[0], turning[1]);
    sandbox.write("r.csv", format!("speed_rad_per_s,torque,loss\n{rows}"));
    serde_json::from_value(sandbox.run("check motor r.csv --json").expect(1, &[]).json()["diagnoses"].take()).unwrap()
}

#[test]
fn a_stack_length_a_phase_order_and_a_sign_are_told_apart() {
    for (at_rest, turning, start, cause) in [
        ([2.0, 200.0], [2.5, 125.0], "motor/torque, loss: ", "a stack length of 0.100 m"),
        ([-20.0, 2000.0], [-15.0, 2250.0], "motor/torque, loss: ", "the phase order may be reversed"),
        ([-20.0, 2000.0], [-25.0, 1250.0], "motor/torque: ", "the sign is flipped"),
    ] {
        let found = diagnoses(at_rest, turning);
        assert!(found.len() == 1 && found[0].starts_with(start) && found[0].contains(cause), "{found:?}");
    }
    assert_eq!(diagnoses([21.0, 2300.0], [22.0, 1100.0]), [""; 0]);
}
