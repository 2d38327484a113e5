//! The inputs and outputs of `cable-heating`.

use std::sync::Arc;

use crate::interface::{DataTable, choices, inputs, outputs, within};

/// Aluminium melts here.
pub(super) const HOTTEST_C: f64 = 660.0;

choices! {
    /// How heating and cooling are followed.
    Method {
        /// A ladder of thermal resistances and capacities, in implicit time steps.
        Ladder = "ladder",
        /// The exact solution in Bessel functions, inverted from the Laplace domain. It needs surface_w_per_m2_k.
        Laplace = "laplace",
    }
}

inputs! {
    /// Steady temperature of the conductor.
    conductor_c: f64 = 97.5, "°C", within(-100.0, HOTTEST_C);
    /// Temperature of the air.
    ambient_c: f64 = 26.7, "°C", within(-100.0, 200.0);
    /// A log to audit: a row for each cycle with the columns low and high, or columns of time and temperature.
    log: Option<Arc<DataTable>> = None;
    /// The log's column of conductor temperature against time, where its heading does not tell.
    #[applies("with a log", |input| input.log.is_some())]
    channel: Option<String> = None;
    /// Lowest and highest temperature that the plateau may have.
    #[applies("with a log", |input| input.log.is_some())]
    band_c: [f64; 2] = [95.0, 100.0], "°C", within(-100.0, HOTTEST_C);
    /// Cycles that the test needs.
    #[applies("with a log", |input| input.log.is_some())]
    cycles: usize = 20, "", within(1.0, 1e6);
    /// A cycle starts at most this far above the ambient.
    #[applies("with a log", |input| input.log.is_some())]
    cooled_within_k: f64 = 10.0, "K", within(0.0, 1000.0);
    /// Time of heating.
    heating_s: f64 = 7200.0, "s", within(1e-3, 1e8);
    /// Time on the plateau.
    #[applies("with a log", |input| input.log.is_some())]
    hold_s: f64 = 7200.0, "s", within(0.0, 1e8);
    /// Time of cooling.
    cooling_s: f64 = 14400.0, "s", within(1e-3, 1e8);
    /// Current while heating. If not set, it is the steady current.
    heating_current_a: Option<f64> = None, "A", within(0.0, 1e6);
    /// Diameter of the conductor.
    conductor_diameter_m: f64 = 0.0151, "m", within(1e-4, 1.0);
    /// Resistance of the conductor at 20 °C, with any skin effect.
    resistance_ohm_per_m: f64 = 0.206e-3, "Ω/m", within(1e-8, 100.0);
    /// Its temperature coefficient at 20 °C: 0.00403 for aluminium and 0.00393 for copper.
    temperature_coefficient_per_k: f64 = 0.00403, "1/K", within(0.0, 0.008);
    /// Heat capacity of the conductor.
    conductor_capacity_j_per_k_m: f64 = 375.0, "J/(K·m)", within(1e-3, 1e7);
    /// Thickness of each layer, outwards. By default: insulation with its screens, tapes and wires, foil, sheath.
    layer_thickness_m: Vec<f64> = vec![6.1e-3, 1.65e-3, 0.2e-3, 2e-3], "m", within(1e-6, 10.0);
    /// Thermal resistivity of each layer.
    layer_resistivity_k_m_per_w: Vec<f64> = vec![3.5, 6.0, 0.0042, 3.5], "K·m/W", within(1e-6, 1e3);
    /// Heat capacity of each layer, by volume.
    layer_capacity_j_per_k_m3: Vec<f64> = vec![2.4e6, 2.3e6, 2.5e6, 2.4e6], "J/(K·m³)", within(100.0, 1e8);
    /// A constant coefficient of heat transfer at the surface. If not set, the cable hangs in still air.
    surface_w_per_m2_k: Option<f64> = None, "W/(m²·K)", within(1e-2, 1e6);
    /// How heating and cooling are followed.
    method: Method = Method::Ladder;
    /// Shells in each layer.
    #[applies("with method=ladder", |input| input.method == Method::Ladder)]
    shells: usize = 40, "", within(1.0, 500.0);
    /// Time steps of the heating, and again of the cooling.
    #[applies("with method=ladder", |input| input.method == Method::Ladder)]
    steps: usize = 400, "", within(10.0, 10_000.0);
}

outputs! {
    /// The steady current that holds the conductor at conductor_c.
    current_a: f64, "A";
    /// The conductor's loss at that current.
    loss_w_per_m: f64, "W/m";
    /// Temperature of the surface at that current.
    surface_c: f64, "°C";
    /// Temperature of the conductor after heating_s, from the ambient.
    heated_c: f64, "°C";
    /// Temperature of the conductor after cooling_s without current, from the steady state.
    cooled_c: f64, "°C";
    /// Whether the log has enough cycles, and none is flagged or skipped.
    log_passes: Option<bool>, "";
    /// Cycles in the log.
    logged_cycles: Option<usize>, "";
    /// Cycles that keep every rule.
    sound_cycles: Option<usize>, "";
    /// The number of each cycle that breaks a rule. The warnings say which.
    flagged_cycles: Option<Vec<usize>>, "";
    /// Lowest temperature of each cycle's plateau.
    plateau_low_c: Option<Vec<f64>>, "°C";
    /// Highest temperature of each cycle's plateau.
    plateau_high_c: Option<Vec<f64>>, "°C";
    /// Duration of each cycle's plateau, where the log gives it.
    plateau_s: Option<Vec<f64>>, "s";
}
