//! Integrals along a straight line from −`half` to `half`, for a point at `along` and at a distance √`across2` from it.

/// The point's distances from the line's two ends.
pub struct Line {
    across2: f64,
    along: f64,
    half: f64,
    /// From the end at −`half`, and from the end at `half`.
    pub ends: [f64; 2],
}

impl Line {
    pub fn new(across2: f64, along: f64, half: f64) -> Self {
        Self { across2, along, half, ends: [along + half, along - half].map(|z| (across2 + z * z).sqrt()) }
    }

    /// ∫ dl/R.
    pub fn potential(&self) -> f64 {
        let (beyond, near) = (self.along.abs() - self.half, self.ends[0].min(self.ends[1]));
        let base = if beyond < 0.0 { self.across2 / (near - beyond) } else { near + beyond };
        (2.0 * self.half * (1.0 + 2.0 * self.along.abs() / (self.ends[0] + self.ends[1])) / base).ln_1p()
    }

    /// ∫ dl/R³. Times the point's offset from the line, it is the field across it.
    pub fn across(&self) -> f64 {
        let ([r1, r2], z1, z2) = (self.ends, self.along + self.half, self.along - self.half);
        match z1 * z2 > 0.0 {
            true => 4.0 * self.along * self.half / (r1 * r2 * (z1 * r2 + z2 * r1)),
            false => (z1 / r1 - z2 / r2) / self.across2,
        }
    }

    /// ∫ z dl/R³, the field along the line.
    pub fn along(&self) -> f64 {
        let [r1, r2] = self.ends;
        4.0 * self.along * self.half / (r1 * r2 * (r1 + r2))
    }
}
