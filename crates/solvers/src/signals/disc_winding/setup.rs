//! From the inputs to the winding, with the refusals of what cannot be built or solved.

use super::capacitance::Insulation;
use super::declaration::{Input, Method};
use super::section::Section;
use super::shape::Shape;
use super::terminals::Terminals;
use crate::Result;
use crate::error::require;

/// The measured winding's 0.032 inch.
const USUAL_CORNER_M: f64 = 0.032 * 0.0254;
const MOST_TURNS: usize = 1200;
/// A conductor's larger size may be this part of the bore's radius, where the rings' inductances err by about 0.1 %.
const STOUTEST: f64 = 0.2;
/// Bounds on the number of frequencies, and on that times the cube of the turns with `mtl`.
const MOST_FREQUENCIES: usize = 20_000;
const MOST_LINE_WORK: f64 = 2e10;
/// With `resolved`, on the number of frequencies times the turns.
const MOST_RESOLVED: usize = 200;

impl Input {
    pub(super) fn insulation(&self) -> Result<Insulation> {
        Ok(Insulation {
            section: Section { shape: self.shape()?, order: self.order, refinements: self.refinements },
            earth_distance: self.earth_distance_m,
            paper: self.paper_permittivity,
            spacers: self.spacer_permittivity,
            spacer_share: self.spacer_share,
        })
    }

    pub(super) fn terminals(&self) -> Terminals {
        Terminals { shunt_ohm: self.shunt_ohm, lead_capacitance_f: self.lead_capacitance_f }
    }

    /// The junction of `source_turn`.
    pub(super) fn junction(&self, turns: usize) -> Result<usize> {
        let junction = self.source_turn.unwrap_or(turns / 2);
        require!(
            code: "no-such-turn",
            junction < turns,
            "source_turn: must be below {turns}, since that turn ends the winding, not {junction}"
        );
        Ok(junction)
    }

    pub(super) fn check_work(&self, turns: usize) -> Result<()> {
        let most = match self.method {
            Method::Modes => MOST_FREQUENCIES,
            Method::Mtl => MOST_FREQUENCIES.min((MOST_LINE_WORK / (turns as f64).powi(3)) as usize),
            Method::Resolved => MOST_RESOLVED / turns,
        };
        require!(
            code: "too-much-work",
            self.frequencies_hz.len() <= most,
            "frequencies_hz: this method takes at most {most} frequencies for {turns} turns: give fewer of either"
        );
        Ok(())
    }

    fn shape(&self) -> Result<Shape> {
        let (width, height) = (self.conductor_width_m, self.conductor_height_m);
        let (turns, round) = (self.discs * self.turns_per_disc, 0.5 * width.min(height));
        require!(
            code: "turn-count",
            (2..=MOST_TURNS).contains(&turns),
            "discs times turns_per_disc must be from 2 to {MOST_TURNS}, not {turns}"
        );
        let corner = self.corner_radius_m.unwrap_or(USUAL_CORNER_M.min(round));
        require!(
            code: "corner-too-large",
            corner <= round * (1.0 + 1e-9),
            "corner_radius_m: must be at most half of conductor_width_m and of conductor_height_m"
        );
        require!(
            code: "bore-too-small",
            width.max(height) <= STOUTEST * self.inner_radius_m,
            "inner_radius_m: must be at least {} times conductor_width_m and conductor_height_m",
            STOUTEST.recip()
        );
        // A flat or a corner that is too small to matter would only fill the mesh.
        let corner = if corner > 0.99 * round { round } else { corner * f64::from(corner > 0.01 * round) };
        let (discs, turns_per_disc, inner_radius) = (self.discs, self.turns_per_disc, self.inner_radius_m);
        let (paper, gap) = (self.paper_thickness_m, self.disc_gap_m);
        Ok(Shape { discs, turns_per_disc, inner_radius, width, height, corner, paper, gap })
    }
}
