//! The inputs and the outputs of `transformer`.

use crate::eddy_currents::surface_impedance::Method;
use crate::interface::{choices, inputs, outputs, within};

choices! {
    /// Where the four crossbars are. Each lies across a yoke, midway between two limbs.
    Crossbars {
        /// In the windows, between the yokes and the windings.
        Window = "window",
        /// Above the upper yoke and below the lower one.
        Outside = "outside",
        /// There are none.
        Absent = "absent",
    }
}

inputs! {
    /// Rated power of the three phases. The windings carry the rated current.
    rating_va: f64 = 25e6, "VA", within(1.0, 1e10);
    /// Rated rms voltage of one turn. With the rating it sets the ampere-turns.
    turn_voltage_v: f64 = 71.0, "V", within(0.1, 2000.0);
    /// Frequency.
    frequency_hz: f64 = 50.0, "Hz", within(1.0, 1e5);
    /// Radius of the circle around a limb, which has three steps. The yokes have the same depth and area.
    limb_radius_m: f64 = 0.26, "m", within(0.01, 2.0);
    /// Distance between the axes of neighbouring limbs.
    limb_pitch_m: f64 = 1.14, "m", within(0.02, 10.0);
    /// Inner and outer radius of the low-voltage winding.
    lv_radii_m: [f64; 2] = [0.28, 0.35], "m", within(0.01, 5.0);
    /// Inner and outer radius of the high-voltage winding, which lies outside the other.
    hv_radii_m: [f64; 2] = [0.38, 0.47], "m", within(0.01, 5.0);
    /// Height of both windings.
    winding_height_m: f64 = 1.2, "m", within(0.02, 20.0);
    /// From the windings to the lower and to the upper yoke.
    yoke_clearances_m: [f64; 2] = [0.10, 0.16], "m", within(0.001, 5.0);
    /// From the high-voltage winding to the long wall on the low-voltage side.
    side_clearance_m: f64 = 0.22, "m", within(0.001, 5.0);
    /// The same on the high-voltage side. If not set, the tank is symmetric and half of it is solved.
    hv_side_clearance_m: Option<f64> = None, "m", within(0.001, 5.0);
    /// From the outer high-voltage windings to the end walls, at −x and +x.
    end_clearances_m: [f64; 2] = [0.22, 0.22], "m", within(0.001, 5.0);
    /// From the lower yoke to the floor, and from the upper yoke to the cover.
    floor_and_cover_m: [f64; 2] = [0.10, 0.35], "m", within(0.001, 5.0);
    /// Whether there is a clamp of steel along each side of each yoke.
    clamps: bool = true;
    /// Thickness and height of a clamp.
    #[applies("with clamps or crossbars", |input| input.clamps || input.crossbars != Crossbars::Absent)]
    clamp_section_m: [f64; 2] = [0.04, 0.35], "m", within(0.001, 5.0);
    /// How far the lower and the upper clamps stand back from the window. If negative, they reach past its edge.
    #[applies("with clamps=true", |input| input.clamps)]
    clamp_setbacks_m: [f64; 2] = [0.0, 0.0], "m", within(-5.0, 5.0);
    /// Where the crossbars are.
    crossbars: Crossbars = Crossbars::Window;
    /// Width and thickness of a crossbar. It reaches to the clamps' outer faces.
    #[applies("where there are crossbars", |input| input.crossbars != Crossbars::Absent)]
    crossbar_section_m: [f64; 2] = [0.10, 0.03], "m", within(0.001, 5.0);
    /// Insulation between a yoke and its clamps and crossbars.
    #[applies("with clamps or crossbars", |input| input.clamps || input.crossbars != Crossbars::Absent)]
    insulation_m: f64 = 0.015, "m", within(0.001, 1.0);
    /// The surface impedance of all steel. Agarwal's step follows the surface flux density; `transient` is tabulated.
    method: Method = Method::Blend;
    /// Conductivity of the steel.
    conductivity_s_per_m: f64 = 5e6, "S/m", within(1e5, 1e8);
    /// Initial relative permeability. The default puts the knee at the paper's 600 A/m; its linear run has 100.
    relative_permeability: f64 = 927.0, "", within(1.0, 1e5);
    /// Saturation flux density of the steel.
    #[applies("with a method other than linear", |input| input.method != Method::Linear)]
    saturation_t: f64 = 1.9, "T", within(0.1, 10.0);
    /// Size of the windings' strands along the radius and along the axis. If set, their eddy loss is found too.
    strand_section_m: Option<[f64; 2]> = None, "m", within(1e-6, 0.1);
    /// The part of the low-voltage and of the high-voltage winding's section that the strands fill.
    #[applies("with strand_section_m", |input| input.strand_section_m.is_some())]
    fill_ratios: [f64; 2] = [0.5, 0.4], "", within(0.0, 1.0);
    /// Conductivity of the strands. The default is that of copper at 75 °C.
    #[applies("with strand_section_m", |input| input.strand_section_m.is_some())]
    strand_conductivity_s_per_m: f64 = 4.7e7, "S/m", within(1e5, 1e9);
    /// Into how many parts each cell of the coarsest grid is cut, along each axis.
    refinement: usize = 4, "", within(1.0, 8.0);
}

outputs! {
    /// Stray loss in all the steel.
    loss_w: f64, "W";
    /// Roughly the part by which `blend` or `agarwal` puts that loss above the more exact `transient`.
    excess_over_transient: Option<f64>, "";
    /// Loss in the tank: walls, floor and cover.
    tank_loss_w: f64, "W";
    /// Loss in the two lower clamps.
    lower_clamp_loss_w: f64, "W";
    /// Loss in the two upper clamps.
    upper_clamp_loss_w: f64, "W";
    /// Loss in the four crossbars.
    crossbar_loss_w: f64, "W";
    /// Largest loss density in the tank.
    tank_peak_w_per_m2: f64, "W/m²";
    /// Eddy-current loss in the windings' strands. It is no part of loss_w.
    winding_eddy_loss_w: Option<f64>, "W";
    /// Real power that the windings give to the field. It balances the loss.
    winding_power_w: f64, "W";
    /// Reactive part of the short-circuit voltage, as a part of the rated voltage.
    short_circuit_voltage_ratio: f64, "";
    /// Nodes of the grid.
    nodes: usize, "";
    /// Cycles of multigrid until the field and the impedance agree. The work is about this times the nodes.
    cycles: usize, "";
}
