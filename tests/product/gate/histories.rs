//! The gate over random histories of `accept` and `check`.

use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

use super::{TWICE, with_own_case};

const TOLERANCE: f64 = 0.01;
/// Relative errors, no two of which lie within the noise floor of each other. NaN stands for a crash.
const ERRORS: [f64; 10] = [0.0, 0.0, 0.002, -0.005, 0.0099, 0.0101, -0.02, 0.3, -1000.0, f64::NAN];

#[test]
fn a_failure_passes_only_if_it_was_knowingly_accepted_and_the_same_result_never_regresses() {
    for seed in 0..12 {
        let (sandbox, mut random) = (with_own_case(&[TWICE]), ChaCha8Rng::seed_from_u64(seed));
        let gate = ["check", "table"][seed as usize % 2];
        let (mut errors, mut known) = ([0.0_f64; 3], [0.0_f64; 3]);
        for step in 0..14 {
            if step > 0 {
                errors[random.random_range(0..3)] = *ERRORS.choose(&mut random).unwrap();
            }
            let rows: String = (1..=3).map(|x| format!("{x},{}\n", 2.0 * x as f64 * (1.0 + errors[x - 1]))).collect();
            sandbox.write("r.csv", format!("x,y\n{rows}"));
            let check = || sandbox.run("check own r.csv --baseline a.csv");
            if step == 0 || random.random_bool(0.5) {
                let has_reason =
                    step > 0 && errors.iter().any(|e| e.is_nan() || e.abs() > TOLERANCE) && random.random();
                let reason = if has_reason { "--known-failure own why" } else { "" };
                if sandbox.run(&format!("accept own --results r.csv --baseline a.csv --gate {gate} {reason}")).status
                    == 0
                {
                    check().expect(0, &[]);
                    if has_reason {
                        known = std::array::from_fn(|k| if errors[k].is_nan() { known[k] } else { errors[k].abs() });
                    }
                }
            }
            let is_wrong = (0..3).any(|k| errors[k].abs() > TOLERANCE.max(known[k]));
            assert!(!is_wrong || check().status == 1, "seed {seed}, step {step}: {errors:?} after {known:?}");
        }
    }
}
