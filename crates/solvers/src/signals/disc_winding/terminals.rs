//! The winding between its drive and its shunt, with a probe at a tap. Junction j is the end of turn j.

use num_complex::Complex64;

/// The bare winding at one frequency. Port 0 is the driven end, and port 1 the far one.
pub(super) struct TwoPort {
    /// The current into the far port for 1 V on each port, S.
    pub into_far: [Complex64; 2],
    /// For each junction that was asked for: its voltage for 1 V on each port, and its impedance to earth when both
    /// ports are earthed.
    pub taps: Vec<([Complex64; 2], Complex64)>,
}

/// What lies outside the winding.
#[derive(Clone, Copy)]
pub(super) struct Terminals {
    pub shunt_ohm: f64,
    pub lead_capacitance_f: f64,
}

pub(super) struct Driven {
    /// The driving voltage over the current in the shunt.
    pub transfer_impedance: Complex64,
    pub taps: Vec<Tap>,
}

/// A junction as a source: its voltage for a drive of 1 V, and the admittance of a farad times its inner impedance.
#[derive(Clone, Copy)]
pub(super) struct Tap {
    open: Complex64,
    per_farad: Complex64,
}

impl Tap {
    pub fn ratio(&self, probe_capacitance_f: f64) -> Complex64 {
        self.open / (1.0 + probe_capacitance_f * self.per_farad)
    }
}

impl Terminals {
    pub fn drive(&self, s: Complex64, winding: &TwoPort) -> Driven {
        let leads = s * self.lead_capacitance_f;
        let (through, own) = (leads - winding.into_far[0], leads + winding.into_far[1]);
        let at_far_end = self.shunt_ohm / (1.0 + self.shunt_ohm * own);
        let tap = |&([near, far], earthed): &([Complex64; 2], Complex64)| Tap {
            open: near + far * through * at_far_end,
            per_farad: s * (earthed + far * far * at_far_end),
        };
        Driven {
            transfer_impedance: (1.0 + self.shunt_ohm * own) / through,
            taps: winding.taps.iter().map(tap).collect(),
        }
    }
}
