//! Files in which a later block, a second unit or a stray line could change what a number means.

use std::f64::consts::TAU;

use crate::support::{Ran, Sandbox};

const SPECTRUM: &str = "solve current-spectrum recording=i.csv harmonics=1 sidebands=0 --json";
const CHECK: &str = "check slit-coax r.csv --partial --table table-1";

/// Half a second of 2 A at 50 Hz. `row` gets the time in milliseconds and the current in amperes.
fn rows(row: impl Fn(u32, f64) -> String) -> String {
    (0..500).map(|ms| row(ms, 2.0 * (TAU * 0.05 * f64::from(ms) + 0.3).sin()) + "\n").collect()
}

fn run(file: &str, text: &str, command: &str) -> Ran {
    let sandbox = Sandbox::new();
    sandbox.write(file, text);
    sandbox.run(command)
}

#[track_caller]
fn assert_two_amperes_at_50_hz(text: &str, inputs: &str) {
    let outputs = &run("i.csv", text, &format!("{SPECTRUM} {inputs}")).expect(0, &[]).json()["outputs"];
    let [hz, amperes] = [&outputs["supply_hz"], &outputs["harmonic_a"][0]].map(|value| value.as_f64().unwrap());
    assert!((hz - 50.0).abs() + (amperes - 2.0).abs() < 1e-3, "{amperes} A at {hz} Hz from {}", &text[..60]);
}

#[test]
fn each_block_of_a_recording_has_its_own_units() {
    let first = format!("Time (ms),Current (A)\n{}", rows(|ms, i| format!("{ms},{i}")));
    let second = rows(|ms, i| format!("{},{}", f64::from(ms) / 1e3, 1e3 * i));
    for headings in ["Time (s),Current (mA)", "# Time (s),Current (mA)", "# s,mA"] {
        assert_two_amperes_at_50_hz(&format!("{first}{headings}\n{second}"), "run=2");
    }
    run("i.csv", &format!("{first}# Time (s),Voltage (V)\n{second}"), SPECTRUM).expect(2, &["`Voltage`", "split"]);
}

#[test]
fn a_phase_called_a_is_no_unit() {
    let data = rows(|ms, i| format!("{ms},{}", 1e3 * i));
    for heading in
        ["Current(A)\nms,mA", "Current(A)/mA", "Current (A) in mA", "Current (mA rms) phase A", "CURRENT_MA_PHASE_A"]
    {
        assert_two_amperes_at_50_hz(&format!("time (ms),{heading}\n{data}"), "");
    }
    run("i.csv", &format!("time (ms),Current x1e-3 (A)\n{data}"), SPECTRUM).expect(0, &["is in `A x1e-3`"]);
}

#[test]
fn each_form_of_the_time_gives_the_same_recording() {
    let currents = rows(|_, i| i.to_string());
    for settings in ["Horizontal Units,ms\nSample Interval,1", "dt=1ms"] {
        assert_two_amperes_at_50_hz(&format!("{settings}\nI (A)\n{currents}"), "");
    }
    let channels = rows(|_, i| format!("{i},1{i:.0}").replace("1-", "-"));
    assert_two_amperes_at_50_hz(&format!("Sample rate: 1 kHz\nCurrent (A),V (V)\n{channels}"), "channel=Current");
    for [before, after] in [["00:00", ""], ["0 days 00:00:00", ""], ["2025-01-01 10:00:00", "+01:00"]] {
        let data = rows(|ms, i| format!("{before}.{ms:03}{after},{i}"));
        assert_two_amperes_at_50_hz(&format!("time,Current (A)\n{data}"), "");
    }
    let paired = rows(|ms, i| format!("{},{i},{ms},{i}", 2 * ms));
    assert_two_amperes_at_50_hz(&format!("Time (ms),I1 (A),Time (ms),I2 (A)\n{paired}"), "channel=I2");
    let with_position = rows(|ms, i| format!("{ms},{i},{},{i}", 2 * ms));
    assert_two_amperes_at_50_hz(&format!("Time (ms),I1 (A),x,I2 (A)\n{with_position}"), "channel=I2");
}

#[test]
fn check_names_each_line_that_it_passes_over_and_fails_a_result_that_is_missing() {
    let ids = "id value\ntable-1/b_over_a=2/half_slit_deg=15 42.0955\ntable-1/b_over_a=2/half_slit_deg=45";
    run("r.csv", &format!("{ids} -nan(ind)\n"), CHECK).expect(1, &["FAIL"]);
    run("r.csv", &format!("{ids} diverged\n"), CHECK).expect(0, &["r.csv:3", "not judged"]);
    let named = format!("{CHECK} --names 'half_slit (deg),Z (ohm)' --set b_over_a=2");
    run("r.csv", "5,#NUM!\n15,42.0955\n45,45.8478\n", &named).expect(1, &["FAIL"]);
    let stray = "b_over_a,half_slit (deg),Z (ohm)\n2,15,42.0955\n2;45;99\n2,45,45.8478\n";
    run("r.csv", stray, CHECK).expect(0, &["r.csv:3", "not judged"]);
    let earlier = "half_slit (deg),Z (ohm)\n15,99\n\nhalf_slit (deg),Z (ohm),b_over_a\n15,42.0955,2\n";
    run("r.csv", earlier, CHECK).expect(0, &["r.csv:2", "not judged"]);
}

#[test]
fn check_refuses_a_block_with_other_headings_and_names_a_setting_that_differs() {
    let first = "b_over_a,half_slit_deg,Z\n-,deg,ohm\n2,15,42.0955\n";
    for headings in ["# b_over_a,half_slit_deg,Z\n# -,deg,kohm", "# b_over_a,half_slit_deg,C (pF/m)"] {
        run("r.csv", &format!("{first}{headings}\n2,45,45.8478\n"), CHECK).expect(2, &["split the file"]);
    }
    let motor = "#Parameters = {phases=3; frequency_hz=50}\nSpeed (rad/s)\tTorque (Nm/m)\n0\t3.8259\n";
    run("r.csv", motor, "check induction-motor r.csv --partial").expect(0, &["`frequency_hz=50`", "60"]);
}

#[test]
fn the_finest_mesh_is_judged_however_its_size_is_written() {
    for (heading, sizes) in [("h (mm)", ["0.2", "100um", "0.05"]), ("Elements", ["100", "400", "1600"])] {
        let [coarse, middle, fine] = sizes;
        let text = format!(
            "b_over_a,half_slit (deg),{heading},Z (ohm)\n2,15,{coarse},42.0955\n2,15,{middle},42.0955\n2,15,{fine},50\n"
        );
        run("r.csv", &text, &format!("{CHECK} --size-column {}", heading.trim_end_matches(" (mm)")))
            .expect(1, &["FAIL"]);
    }
}
