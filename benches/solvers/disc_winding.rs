use std::hint::black_box;
use std::sync::Arc;

use criterion::Criterion;
use fieldproof::models::disc_winding;
use fieldproof::{Column, DataTable};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("disc-winding");
    group.sample_size(10);

    let mut winding = disc_winding::Input::default();
    group.bench_function("fields-of-280-turns", |bencher| {
        bencher.iter(|| {
            // The model keeps the fields of recent windings, so each run gets a new one.
            winding.inner_radius_m += 1e-12;
            disc_winding::solve(black_box(&winding)).unwrap()
        })
    });

    let mut sweep = disc_winding::Input::default();
    sweep.frequencies_hz = (0..500).map(|step| 1e5 * 10.0_f64.powf(f64::from(step) / 499.0)).collect();
    let mut measured = disc_winding::Input::default();
    group.bench_function("locate-with-the-fields-kept", |bencher| {
        measured.response.get_or_insert_with(|| {
            let ratios = disc_winding::solve(&sweep).unwrap().output.ratio;
            let levels = Column::new("level", "dB", ratios.iter().map(|ratio| 20.0 * ratio.log10()).collect());
            Arc::new(DataTable::new("tap", vec![Column::new("frequency", "Hz", sweep.frequencies_hz.clone()), levels]))
        });
        bencher.iter(|| disc_winding::solve(black_box(&measured)).unwrap())
    });
    group.finish();
}
