//! A uniform line between two ports, at one frequency: dV/dz = −Z·I and dI/dz = −Y·V.

use num_complex::Complex64;

/// The root whose real part is positive, or else whose imaginary part is. A part that is small keeps its digits.
pub(crate) fn decaying_root(square: Complex64) -> Complex64 {
    let large = (0.5 * (square.norm() + square.re.abs())).sqrt();
    let small = if large > 0.0 { 0.5 * square.im.abs() / large } else { 0.0 };
    let (re, im) = if square.re >= 0.0 { (large, small) } else { (small, large) };
    Complex64::new(re, if square.im < 0.0 { -im } else { im })
}

/// How the line's equations are solved.
#[derive(Clone, Copy)]
pub(crate) enum Propagator {
    /// By the two travelling waves.
    Waves,
    /// By the power series of a short step, which is then doubled. It takes no root, and overflows beyond 700 Np.
    Steps,
}

/// What ends the line: a voltage and a current in the ratio that it allows, so that it may be open or shorted.
pub(crate) type Load = [Complex64; 2];

pub(crate) struct Line {
    /// Z, in Ω/m.
    pub series: Complex64,
    /// Y, in S/m.
    pub shunt: Complex64,
    pub length: f64,
    pub propagator: Propagator,
}

impl Line {
    /// γ, for a wave that goes as exp(−γz).
    pub fn propagation(&self) -> Complex64 {
        match self.propagator {
            Propagator::Waves => decaying_root(self.series * self.shunt),
            Propagator::Steps => Complex64::from_polar(
                (self.series.norm() * self.shunt.norm()).sqrt(),
                0.5 * (self.series.arg() + self.shunt.arg()),
            ),
        }
    }

    /// V/I of that wave.
    pub fn impedance(&self) -> Complex64 {
        self.series / self.propagation()
    }

    /// V and I at `z`, when a source of 1 V behind the impedance `source` drives the line at z = 0.
    pub fn state(&self, source: Complex64, load: Load, z: f64) -> [Complex64; 2] {
        let before_load = |distance: f64| {
            let [cosh, sinh] = self.chain(distance);
            [cosh * load[0] + sinh * self.series * load[1], cosh * load[1] + sinh * self.shunt * load[0]]
        };
        let [voltage, current] = before_load(self.length);
        let decay = match self.propagator {
            Propagator::Waves => (-self.propagation() * z).exp(),
            Propagator::Steps => Complex64::ONE,
        };
        before_load(self.length - z).map(|value| decay * value.fdiv(voltage + source * current))
    }

    /// The waves that leave at z = 0 and at the far end, over the one that comes in at z = 0. They are ratios of
    /// voltages, for ports of the impedances `near` and `far`.
    pub fn scattered(&self, near: Complex64, far: Complex64) -> [Complex64; 2] {
        let [start, end] = [0.0, self.length].map(|z| self.state(near, [far, Complex64::ONE], z));
        [start[0] - near * start[1], 2.0 * end[0]]
    }

    /// cosh γd and sinh(γd)/γ. The waves give both times exp(−γd), which cannot overflow.
    fn chain(&self, distance: f64) -> [Complex64; 2] {
        let square = self.series * self.shunt * distance * distance;
        let [cosh, sinc] = match self.propagator {
            Propagator::Waves => {
                let angle = self.propagation() * distance;
                let fall = (-angle).exp();
                if angle.norm() < 0.5 {
                    short_chain(square).map(|value| fall * value)
                } else {
                    [0.5 * (1.0 + fall * fall), 0.5 * (1.0 - fall * fall) / angle]
                }
            }
            Propagator::Steps => {
                let doublings = (0.5 * square.norm().log2() + 1.0).ceil().clamp(0.0, 200.0) as i32;
                let short = short_chain(square * 0.25_f64.powi(doublings));
                (0..doublings).rev().fold(short, |[cosh, sinc], left| {
                    [cosh * cosh + square * 0.25_f64.powi(left + 1) * sinc * sinc, cosh * sinc]
                })
            }
        };
        [cosh, sinc * distance]
    }
}

/// cosh x and sinh(x)/x from x², for |x| up to 0.5.
fn short_chain(square: Complex64) -> [Complex64; 2] {
    (1..=8).rev().map(|k| f64::from(2 * k)).fold([Complex64::ONE; 2], |[cosh, sinc], n| {
        [1.0 + square * cosh / (n * (n - 1.0)), 1.0 + square * sinc / (n * (n + 1.0))]
    })
}
