//! The lines that are sought.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Line {
    /// This multiple of the supply's frequency.
    Harmonic(usize),
    /// The supply's frequency plus this multiple of the rotor's.
    Sideband(i32),
}

impl Line {
    pub const FUNDAMENTAL: Self = Self::Harmonic(1);

    pub fn sought(harmonics: usize, sidebands: usize) -> Vec<Self> {
        let sidebands = (1..=sidebands as i32).flat_map(|order| [-order, order]);
        (1..=harmonics).map(Self::Harmonic).chain(sidebands.map(Self::Sideband)).collect()
    }

    pub fn frequency(self, supply_hz: f64, rotor_hz: f64) -> f64 {
        match self {
            Self::Harmonic(order) => order as f64 * supply_hz,
            Self::Sideband(order) => (supply_hz + f64::from(order) * rotor_hz).abs(),
        }
    }

    pub fn order(self) -> f64 {
        match self {
            Self::Harmonic(order) => order as f64,
            Self::Sideband(order) => f64::from(order),
        }
    }

    pub fn is_harmonic(&self) -> bool {
        matches!(self, Self::Harmonic(_))
    }
}

/// As in "harmonics 5, 7 and sideband +1".
pub(super) fn names(lines: &[Line]) -> String {
    let (harmonics, sidebands): (Vec<Line>, Vec<Line>) = lines.iter().partition(|line| line.is_harmonic());
    let harmonics: Vec<String> = harmonics.iter().map(|line| line.order().to_string()).collect();
    let sidebands: Vec<String> = sidebands.iter().map(|line| format!("{:+}", line.order())).collect();
    let kinds = [("harmonic", harmonics), ("sideband", sidebands)].into_iter().filter(|(_, orders)| !orders.is_empty());
    let named = |(kind, orders): (&str, Vec<String>)| {
        format!("{kind}{} {}", if orders.len() == 1 { "" } else { "s" }, orders.join(", "))
    };
    kinds.map(named).collect::<Vec<_>>().join(" and ")
}
