//! The inputs and the outputs of `michelson-morley`.

use crate::constants::LIGHT_SPEED;
use crate::interface::{above, choices, inputs, outputs, within};

pub(super) const FASTEST: f64 = 0.99999 * LIGHT_SPEED;

choices! {
    /// How light moves, and what motion does to rods and clocks.
    Theory {
        /// At c in a stationary ether, with rigid arms: the paper's (2-1).
        Ether = "ether",
        /// As in the ether, with lengths contracted along the motion and clocks unchanged.
        Contraction = "contraction",
        /// At c in every inertial frame.
        Relativity = "relativity",
        /// At c relative to its source: the paper's explanation, (3-1). Moving sources refute it.
        Emission = "emission",
    }
}

choices! {
    /// How the time of a round trip is found.
    Method {
        /// Closed forms, arranged to keep their digits at any speed.
        Formula = "formula",
        /// A wavefront is followed to the moving mirror and back, in the frame in which the laboratory moves.
        Traced = "traced",
    }
}

inputs! {
    /// Length of the light's path from the beam splitter to the first mirror.
    arm_m: f64 = 11.0, "m", within(1e-6, 1e12);
    /// The same for the second arm, a quarter turn counter-clockwise. If not set, the arms are equal.
    second_arm_m: Option<f64> = None, "m", within(1e-6, 1e12);
    /// Speed of the laboratory, along +x.
    speed_m_per_s: f64 = 30e3, "m/s", within(0.0, FASTEST);
    /// Wavelength of the light.
    wavelength_m: f64 = 550e-9, "m", within(1e-12, 1e3);
    /// How light moves, and what motion does to rods and clocks.
    theory: Theory = Theory::Ether;
    /// Direction of the first arm before the turn.
    angle_deg: f64 = 0.0, "deg", within(-360.0, 360.0);
    /// A second speed of the laboratory, as in Kennedy and Thorndike's test with unequal arms.
    later_speed_m_per_s: Option<f64> = None, "m/s", within(0.0, FASTEST);
    /// Speed of a moving source towards the observer.
    source_speed_m_per_s: Option<f64> = None, "m/s", within(-FASTEST, FASTEST);
    /// The smallest shift that can be seen, in fringes.
    #[applies("with theory=ether", |input| input.theory == Theory::Ether)]
    resolution: Option<f64> = None, "", above(0.0).at_most(1e6);
    /// How the time of a round trip is found.
    method: Method = Method::Formula;
}

outputs! {
    /// Fringes that pass in a quarter turn. It is positive where the first arm's delay falls.
    fringe_shift: f64, "";
    /// Time to each mirror and back, before the turn.
    round_trip_s: [f64; 2], "s";
    /// The first of those times less the second.
    delay_s: f64, "s";
    /// Fringes that pass, without a turn, as the speed changes to the later one. Positive where the delay grows.
    speed_change_shift: Option<f64>, "";
    /// Speed of the moving source's light over that of a source at rest, both in the frame of the observer or ether.
    light_speed_ratio: Option<f64>, "";
    /// The speed at which a quarter turn from an angle of 0 shifts the fringes by the resolution.
    detectable_speed_m_per_s: Option<f64>, "m/s";
}
