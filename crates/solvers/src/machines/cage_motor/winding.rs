//! The two-layer winding, and the symmetries that it shares with the cage.

use std::f64::consts::TAU;

use super::declaration::Input;
use crate::Result;
use crate::error::require;

fn common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

fn common_multiple(a: usize, b: usize) -> usize {
    a / common_divisor(a, b) * b
}

pub(super) struct Winding {
    slots: usize,
    bars: usize,
    pairs: usize,
    /// In slots.
    pub span: usize,
    /// Equal parts of the machine, of which one is solved.
    pub sectors: usize,
}

impl Winding {
    pub fn new(input: &Input) -> Result<Self> {
        let Input { slots, bars, poles, .. } = *input;
        require!(code: "odd-poles", poles.is_multiple_of(2), "poles: must be even, not {poles}");
        require!(code: "unbalanced-winding", slots > poles && slots.is_multiple_of(3 * common_divisor(slots, poles / 2)),
            "slots: {slots} slots hold no balanced three-phase winding of {poles} poles; a multiple of {} does",
            3 * poles);
        require!(code: "too-few-bars", bars > poles, "bars: a cage needs more bars than the {poles} poles, not {bars}");
        let span = input.coil_span.unwrap_or((0.8 * slots as f64 / poles as f64).round() as usize);
        require!(code: "coil-span", span * poles < 2 * slots,
            "coil_span: {span} slots are two pole pitches or more; one is {:.4} slots", slots as f64 / poles as f64);
        Ok(Self { slots, bars, pairs: poles / 2, span, sectors: common_divisor(common_divisor(slots, bars), poles) })
    }

    /// Whether the field changes its sign from one sector to the next.
    pub fn is_antiperiodic(&self) -> bool {
        !(2 * self.pairs).is_multiple_of(2 * self.sectors)
    }

    /// The phase and the direction of a slot's upper and lower layer. The belts run A, −C, B, −A, C, −B.
    pub fn layers(&self, slot: usize) -> [(usize, f64); 2] {
        let belt = |slot: usize| 6 * (slot * self.pairs % self.slots) / self.slots;
        [belt(slot), belt(slot + self.slots - self.span) + 3]
            .map(|belt| ([0, 2, 1][belt % 3], if belt.is_multiple_of(2) { 1.0 } else { -1.0 }))
    }

    /// Angles of the rotor, in radians, spread evenly over the period of the mean torque.
    ///
    /// That period is a common one of the bars and the belts. A mean of n angles keeps only each n-th harmonic of it,
    /// so by default n shares no factor with the harmonic at which slots and bars cog.
    pub fn angles(&self, positions: Option<usize>) -> Vec<f64> {
        let periods = common_multiple(common_divisor(self.slots, 6 * self.pairs), self.bars);
        let cogging = common_multiple(self.slots, self.bars) / periods;
        let count = positions.or_else(|| (4..).find(|&n| common_divisor(n, cogging) == 1)).unwrap_or(1);
        (0..count).map(|k| TAU * k as f64 / (count * periods) as f64).collect()
    }
}
