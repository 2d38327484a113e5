//! The inputs and the outputs of `induction-motor`.

use fieldproof_exact::solutions::team_30a;

use crate::fem::MOST_ORDER;
use crate::interface::{above, choices, inputs, outputs, within};

choices! {
    /// How the field is found.
    Method {
        /// Time-harmonic finite elements over one pole, with the velocity term and an exact open boundary.
        Fem = "fem",
        /// The exact series in space harmonics, each at its own slip frequency.
        Series = "series",
    }
}

fieldproof_exact::slotless_motor_inputs! {
    inputs;
    /// How the field is found.
    method: Method = Method::Fem;
    /// Polynomial order of the elements. While this and `divisions` have their defaults, both rise as the inputs need.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    order: usize = 5, "", within(1.0, MOST_ORDER as f64);
    /// Parts into which each cell of the default mesh is cut, along the radius and along the angle.
    #[applies("with method=fem", |input| input.method == Method::Fem)]
    #[also("refinement")]
    divisions: usize = 1, "", within(1.0, 16.0);
    /// The highest space harmonic, in multiples of the pole pairs.
    #[applies("with method=series", |input| input.method == Method::Series)]
    harmonics: usize = 2000, "", within(1.0, 20_000.0);
}

outputs! {
    /// Mean torque on the rotor, counter-clockwise. Finite elements take it from the field in the air gap.
    torque_nm_per_m: f64, "N·m/m";
    /// Finite elements: the torque again, as J × B over the rotor.
    lorentz_torque_nm_per_m: Option<f64>, "N·m/m";
    /// Rms emf of one turn of the first phase, spread over two belts a pole apart.
    voltage_v_per_m: f64, "V/m";
    /// Mean loss in the sleeve and the steel together.
    rotor_loss_w_per_m: f64, "W/m";
    /// Mean loss in the rotor's steel.
    steel_loss_w_per_m: f64, "W/m";
    /// Mean power that the winding delivers: the rotor's loss plus torque times speed.
    input_power_w_per_m: f64, "W/m";
    /// Slip of the rotor behind the forward field.
    slip: f64, "";
    /// Finite elements: the number of complex unknowns.
    unknowns: Option<usize>, "";
}

impl Input {
    /// The device alone, without the settings of the finite elements.
    pub(super) fn motor(&self) -> team_30a::Input {
        let mut motor = team_30a::Input::default();
        motor.phases = self.phases;
        motor.speed_rad_per_s = self.speed_rad_per_s;
        motor.frequency_hz = self.frequency_hz;
        motor.pole_pairs = self.pole_pairs;
        motor.current_density_a_per_m2 = self.current_density_a_per_m2;
        motor.belt_deg = self.belt_deg;
        motor.steel_radius_m = self.steel_radius_m;
        motor.sleeve_radius_m = self.sleeve_radius_m;
        motor.bore_radius_m = self.bore_radius_m;
        motor.winding_radius_m = self.winding_radius_m;
        motor.yoke_radius_m = self.yoke_radius_m;
        motor.sleeve_conductivity_s_per_m = self.sleeve_conductivity_s_per_m;
        motor.steel_conductivity_s_per_m = self.steel_conductivity_s_per_m;
        motor.steel_relative_permeability = self.steel_relative_permeability;
        motor.yoke_relative_permeability = self.yoke_relative_permeability;
        motor.harmonics = self.harmonics;
        motor
    }
}
