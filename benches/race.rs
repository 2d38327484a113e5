//! Our side of `just bench-peers`: times each piece of work as a library call on one thread, and prints its results.
//!
//! Arguments name the works to run. Without any, all are run.

use std::hint::black_box;
use std::sync::LazyLock;

use fieldproof::Result;
use fieldproof::exact::{current_loop, polyhedron_magnet};
use fieldproof::models::{induction_motor, magnet_force, slit_coax, step_up_down, waveguide};

type Work = fn() -> Result<Vec<f64>>;

fn cutoffs() -> Result<Vec<f64>> {
    let mut input = waveguide::Input::default();
    (input.radius_m, input.modes, input.method) = (1.0, 16, Some(waveguide::Method::Fem));
    Ok(waveguide::solve(black_box(&input))?.output.cutoff_per_m)
}

fn motor() -> Result<Vec<f64>> {
    let single_phase = (0..10).map(|k| (1, 39.79351 * f64::from(k)));
    let three_phase = (0..7).map(|k| (3, 200.0 * f64::from(k)));
    let (mut input, mut values) = (induction_motor::Input::default(), Vec::new());
    // The lowest order that gives 1e-3 at every speed.
    input.order = 4;
    for (phases, speed) in single_phase.chain(three_phase) {
        (input.phases, input.speed_rad_per_s) = (phases, speed);
        let output = induction_motor::solve(black_box(&input))?.output;
        values.extend([
            output.torque_nm_per_m,
            output.voltage_v_per_m,
            output.rotor_loss_w_per_m,
            output.steel_loss_w_per_m,
        ]);
    }
    Ok(values)
}

fn coax() -> Result<Vec<f64>> {
    // The default doubles the terms until round-off. These few give 1e-8.
    let mut input = slit_coax::Input::default();
    input.terms = Some(8);
    Ok(vec![slit_coax::solve(black_box(&input))?.output.impedance_ohm])
}

fn magnets() -> Result<Vec<f64>> {
    Ok(vec![magnet_force::solve(black_box(&magnet_force::Input::default()))?.output.force_n[2]])
}

fn converter() -> Result<Vec<f64>> {
    let mut input = step_up_down::Input::default();
    (input.duty, input.emf_v, input.switch_resistance_ohm) = (0.5, Some(18.0), 0.026);
    Ok(vec![step_up_down::solve(black_box(&input))?.output.armature_current_a])
}

/// A million points that fill a cube of 0.2 m evenly. tools/peers/fields.py has the same.
fn million_points() -> Vec<[f64; 3]> {
    let point = |k: u32| [2.0, 3.0, 5.0].map(|root: f64| 0.2 * (f64::from(k) * root.sqrt()).fract() - 0.1);
    (1..=1_000_000).map(point).collect()
}

fn sample(field: &[[f64; 3]]) -> Vec<f64> {
    field.iter().step_by(50_000).flatten().copied().collect()
}

fn loop_field() -> Result<Vec<f64>> {
    static INPUT: LazyLock<current_loop::Input> = LazyLock::new(|| {
        let mut input = current_loop::Input::default();
        input.points_m = million_points();
        input
    });
    Ok(sample(&black_box(current_loop::solve(&INPUT)?).output.flux_density_t))
}

fn block_field() -> Result<Vec<f64>> {
    static INPUT: LazyLock<polyhedron_magnet::Input> = LazyLock::new(|| {
        let mut input = polyhedron_magnet::Input::default();
        input.points_m = million_points();
        input
    });
    Ok(sample(&black_box(polyhedron_magnet::solve(&INPUT)?).output.flux_density_t))
}

fn cpu_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call writes only to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + 1e-9 * time.tv_nsec as f64
}

fn main() -> Result<()> {
    let works: [(&str, Work); 7] = [
        ("cutoffs", cutoffs),
        ("motor", motor),
        ("coax", coax),
        ("magnets", magnets),
        ("converter", converter),
        ("loop-field", loop_field),
        ("block-field", block_field),
    ];
    let named: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, work) in works.into_iter().filter(|(name, _)| named.is_empty() || named.iter().any(|own| own == name)) {
        let (values, start, mut seconds) = (work()?, cpu_seconds(), Vec::new());
        while seconds.len() < 5 || cpu_seconds() - start < 1.0 {
            let began = cpu_seconds();
            black_box(work()?);
            seconds.push(cpu_seconds() - began);
        }
        seconds.sort_by(f64::total_cmp);
        println!(r#"{{"work": "{name}", "seconds": {:e}, "values": {values:?}}}"#, seconds[seconds.len() / 2]);
    }
    Ok(())
}
