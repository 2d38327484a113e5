//! The inputs of devices that both an exact solution and a numerical model solve.
//!
//! Each macro hands its entries to `$declare`, such as `inputs`, and the caller's own entries after them.

/// TEAM problem 30a.
#[macro_export]
macro_rules! slotless_motor_inputs {
    ($declare:ident; $($own:tt)*) => {
        $declare! {
            /// Phases of the winding. Each pole has one belt of each.
            phases: usize = 3, "", within(1.0, 12.0);
            /// Mechanical speed of the rotor, counter-clockwise, which is the way that a polyphase field turns.
            speed_rad_per_s: f64 = 200.0, "rad/s", within(-1e6, 1e6);
            /// Frequency of the supply.
            frequency_hz: f64 = 60.0, "Hz", within(1e-6, 1e6);
            /// Pairs of poles.
            pole_pairs: usize = 1, "", within(1.0, 24.0);
            /// Current density in the belts, rms.
            current_density_a_per_m2: f64 = 3.1e6, "A/m²", within(0.0, 1e12);
            /// Mechanical angle that each belt spans.
            belt_deg: f64 = 45.0, "deg", above(0.0).at_most(180.0);
            /// Radius of the rotor's steel.
            steel_radius_m: f64 = 0.02, "m", within(1e-6, 100.0);
            /// Outer radius of the sleeve.
            sleeve_radius_m: f64 = 0.03, "m", within(1e-6, 100.0);
            /// Inner radius of the winding.
            bore_radius_m: f64 = 0.032, "m", within(1e-6, 100.0);
            /// Outer radius of the winding, where the yoke begins.
            winding_radius_m: f64 = 0.052, "m", within(1e-6, 100.0);
            /// Outer radius of the yoke. Beyond it is air.
            yoke_radius_m: f64 = 0.057, "m", within(1e-6, 100.0);
            /// Conductivity of the sleeve, which is not magnetic.
            sleeve_conductivity_s_per_m: f64 = 3.72e7, "S/m", within(0.0, 1e10);
            /// Conductivity of the rotor's steel.
            steel_conductivity_s_per_m: f64 = 1.6e6, "S/m", within(0.0, 1e10);
            /// Relative permeability of the rotor's steel.
            steel_relative_permeability: f64 = 30.0, "", within(1.0, 1e6);
            /// Relative permeability of the yoke, which does not conduct.
            yoke_relative_permeability: f64 = 30.0, "", within(1.0, 1e6);
            $($own)*
        }
    };
}

/// TEAM problem 6.
#[macro_export]
macro_rules! hollow_sphere_inputs {
    ($declare:ident; $($own:tt)*) => {
        $declare! {
            /// Radius of the cavity.
            inner_radius_m: f64 = 0.05, "m", within(1e-9, 1e4);
            /// Outer radius of the shell.
            outer_radius_m: f64 = 0.055, "m", within(1e-9, 1e4);
            /// Conductivity of the shell, which is not magnetic.
            conductivity_s_per_m: f64 = 5e8, "S/m", within(1e-3, 1e12);
            /// Frequency of the applied field.
            frequency_hz: f64 = 50.0, "Hz", within(1e-6, 1e10);
            /// Peak of the applied flux density, which lies along z and varies as cos ωt.
            applied_t: f64 = 1.0, "T", within(-1e3, 1e3);
            /// Distance of the probe from the z axis.
            probe_r_m: f64 = 0.0, "m", within(0.0, 1e6);
            /// Height of the probe above the sphere's centre.
            probe_z_m: f64 = 0.0, "m", within(-1e6, 1e6);
            $($own)*
        }
    };
}
