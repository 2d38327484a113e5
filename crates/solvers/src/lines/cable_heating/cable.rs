//! One metre of cable: an isothermal conductor in concentric layers. Temperatures are rises above the ambient.

use std::f64::consts::{PI, TAU};

use super::interface::Input;
use crate::Result;
use crate::error::require;
use crate::numerics::root;

const MOST_LAYERS: usize = 20;

pub(super) struct Cable {
    pub layers: Vec<Layer>,
    pub surface: Surface,
    /// J/(K·m).
    pub conductor_capacity: f64,
    /// Ω/m, at the ambient.
    pub cold_resistance: f64,
    /// Ω/(m·K).
    pub resistance_slope: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Layer {
    pub inner: f64,
    pub outer: f64,
    /// K·m/W.
    pub resistivity: f64,
    /// J/(K·m³).
    pub capacity: f64,
}

/// Gives off `coefficient`·rise^`exponent`, in W/m.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surface {
    pub coefficient: f64,
    pub exponent: f64,
}

impl Cable {
    pub fn new(input: &Input) -> Result<Self> {
        let count = input.layer_thickness_m.len();
        require!((1..=MOST_LAYERS).contains(&count), "layer_thickness_m must list 1 to {MOST_LAYERS} layers");
        let (resistivities, capacities) = (&input.layer_resistivity_k_m_per_w, &input.layer_capacity_j_per_k_m3);
        require!(
            resistivities.len() == count && capacities.len() == count,
            "layer_thickness_m, layer_resistivity_k_m_per_w and layer_capacity_j_per_k_m3 must be equally long, not \
             {count}, {} and {}",
            resistivities.len(),
            capacities.len()
        );
        let mut radius = 0.5 * input.conductor_diameter_m;
        let layer = |k: usize| {
            let inner = radius;
            radius += input.layer_thickness_m[k];
            Layer { inner, outer: radius, resistivity: resistivities[k], capacity: capacities[k] }
        };
        let layers = (0..count).map(layer).collect();
        let resistance_slope = input.resistance_ohm_per_m * input.temperature_coefficient_per_k;
        Ok(Self {
            layers,
            surface: Surface::new(2.0 * radius, input.surface_w_per_m2_k),
            conductor_capacity: input.conductor_capacity_j_per_k_m,
            cold_resistance: input.resistance_ohm_per_m + resistance_slope * (input.ambient_c - 20.0),
            resistance_slope,
        })
    }

    /// Ω/m.
    pub fn resistance(&self, rise: f64) -> f64 {
        self.cold_resistance + self.resistance_slope * rise
    }

    /// From the conductor to the surface, in K·m/W.
    pub fn thermal_resistance(&self) -> f64 {
        self.layers.iter().map(Layer::thermal_resistance).sum()
    }

    pub fn steady_surface_rise(&self, conductor_rise: f64) -> Result<f64> {
        let inside = self.thermal_resistance();
        let miss = |rise: f64| rise + inside * self.surface.loss(rise) - conductor_rise;
        root::between("the surface's temperature", 0.0, conductor_rise, miss)
    }
}

impl Layer {
    /// K·m/W.
    pub fn thermal_resistance(&self) -> f64 {
        self.resistivity / TAU * (self.outer / self.inner).ln()
    }
}

impl Surface {
    /// Without a constant coefficient: one black cable in free air, by IEC 60287-2-1 as recalled.
    fn new(diameter: f64, constant: Option<f64>) -> Self {
        let (per_area, exponent) = constant.map_or((0.21 / diameter.powf(0.6) + 3.94, 1.25), |given| (given, 1.0));
        Self { coefficient: PI * diameter * per_area, exponent }
    }

    pub fn loss(&self, rise: f64) -> f64 {
        self.coefficient * rise.abs().powf(self.exponent).copysign(rise)
    }
}

/// Points of time and of the conductor's rise above the ambient, from time zero to the end.
pub(super) type History = Vec<[f64; 2]>;
