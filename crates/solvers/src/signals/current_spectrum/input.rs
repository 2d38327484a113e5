//! The inputs of `current-spectrum`.

use std::sync::Arc;

use crate::interface::{DataTable, inputs, within};

inputs! {
    /// The recorded current of one phase. It must be given.
    recording: Option<Arc<DataTable>> = None;
    /// A recording of the healthy machine at the same load, to compare with.
    healthy: Option<Arc<DataTable>> = None;
    /// The column that holds the current in each file, by its heading or its number from 1.
    channel: Option<String> = None;
    /// Which run of the recording to use, from 1, if its time starts anew. If not set, it is the first.
    run: Option<usize> = None, "", within(1.0, 1e6);
    /// Which run of the healthy recording to use.
    #[applies("with a healthy recording", |input| input.healthy.is_some())]
    healthy_run: Option<usize> = None, "", within(1.0, 1e6);
    /// Sampling rate of files without a time column. It overrides one.
    sample_rate_hz: Option<f64> = None, "Hz", within(1e-3, 1e12);
    /// Nominal supply frequency; the true one is sought within 10 % of it. If not set, it is the strongest line.
    frequency_hz: Option<f64> = None, "Hz", within(1e-3, 1e9);
    /// Number of poles, which gives the rotor's frequency in a synchronous machine.
    #[applies("without speed_rpm", |input| input.speed_rpm.is_none())]
    poles: usize = 4, "", within(2.0, 200.0);
    /// Rough speed of a machine that slips. Each recording's true speed is found from its first sidebands.
    speed_rpm: Option<f64> = None, "rpm", within(1e-3, 1e7);
    /// The highest harmonic to read.
    harmonics: usize = 19, "", within(1.0, 200.0);
    /// Pairs of sidebands to read, at the supply's frequency less and plus 1, 2… times the rotor's.
    sidebands: usize = 1, "", within(0.0, 50.0);
}
