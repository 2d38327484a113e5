//! The two windings on each of the three limbs.

pub(super) struct Windings {
    /// x of the three limbs, whose currents lag by 120° from each to the next.
    pub axes: [f64; 3],
    /// The inner and outer radius of the inner winding, and then of the outer one.
    pub radii: [f64; 4],
    /// z of the lower and the upper end.
    pub ends: [f64; 2],
    /// Peak, of each winding.
    pub ampere_turns: f64,
}

impl Windings {
    /// The net part of one winding's ampere-turns that lies within a radius.
    pub fn enclosed(&self, radius: f64) -> f64 {
        let [a, b, c, d] = self.radii;
        ((radius - a) / (b - a)).min((d - radius) / (d - c)).min(1.0)
    }
}
