use std::hint::black_box;

use criterion::Criterion;
use fieldproof::models::cage_motor::{Input, solve};

pub fn bench(criterion: &mut Criterion) {
    let mut locked = Input::default();
    locked.saturation = false;
    let mut rated = Input::default();
    (rated.slip, rated.voltage_v) = (0.047, Some(231.0));

    let mut group = criterion.benchmark_group("cage-motor");
    group.sample_size(10);
    for (name, input) in [("locked-linear", locked), ("rated-saturating", rated)] {
        group.bench_function(name, |bencher| bencher.iter(|| solve(black_box(&input)).unwrap()));
    }
    group.finish();
}
