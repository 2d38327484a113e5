//! Z(H) by any method, for a solver that asks for it many times.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry as Slot;

use num_complex::Complex64;

use super::curve::{ArcTangent, Curve};
use super::declaration::{Method, StepFlux};
use super::steel::Steel;
use super::transient::{Cycle, ROUGH_STEPS};
use crate::Result;

/// The table's entries are evenly spaced in asinh(H/H_k), in which ln Z is even, smooth and finally straight.
const TABLE_SPACING: f64 = 0.5;
const TABLE_STEPS: usize = 120;
/// Stands for a field of zero, in A/m. Every impedance but that of a fixed step has a limit there.
const LEAST_FIELD: f64 = 1e-6;

pub(crate) struct Law<C = ArcTangent> {
    pub steel: Steel<C>,
    method: Method,
    step: StepFlux,
    /// Between the table's entries, and the steps of each one's transient.
    spacing: f64,
    steps: usize,
    /// Filled as entries are needed.
    table: BTreeMap<u32, Entry>,
}

/// The transient at one field.
struct Entry {
    /// ln Z.
    logarithm: Complex64,
    /// See [`Cycle::layers`].
    layers: Vec<[f64; 2]>,
}

impl<C: Curve> Law<C> {
    /// The step follows the surface flux density, which keeps Z finite where the field vanishes.
    pub fn new(steel: Steel<C>, method: Method) -> Self {
        Self {
            steel,
            method,
            step: StepFlux::Surface,
            spacing: TABLE_SPACING,
            steps: TABLE_STEPS,
            table: BTreeMap::new(),
        }
    }

    /// The transient to about 1 %, at a twentieth of the work.
    pub fn rough_transient(steel: Steel<C>) -> Self {
        Self { spacing: 2.0 * TABLE_SPACING, steps: ROUGH_STEPS, ..Self::new(steel, Method::Transient) }
    }

    /// For a measured curve, whose foot bends within one usual spacing.
    pub fn closely_spaced(self) -> Self {
        Self { spacing: 0.5 * TABLE_SPACING, steps: 2 * ROUGH_STEPS, ..self }
    }

    pub(super) fn with_step(self, step: StepFlux) -> Self {
        Self { step, ..self }
    }

    /// The surface impedance in Ω at a peak field in A/m.
    pub fn impedance(&mut self, field: f64) -> Result<Complex64> {
        let field = field.max(LEAST_FIELD);
        Ok(match self.method {
            Method::Linear => self.steel.linear_impedance(),
            Method::Agarwal => self.steel.step_impedance(field, self.step),
            Method::Blend => self.steel.blended_impedance(field, self.step),
            Method::Transient => self.interpolated(field)?,
        })
    }

    /// The integral over the depth of a function of the peak flux density, in the transient wall. The function must be
    /// positive above zero.
    pub fn through_depth(&mut self, field: f64, density: impl Fn(f64) -> f64) -> Result<f64> {
        // What is interpolated is the depth that the surface's density would have to fill.
        let mut depth = 0.0;
        for (index, weight) in self.nearest_entries(field) {
            let Entry { layers, .. } = self.entry(index)?;
            let integral: f64 = layers.iter().map(|&[width, peak]| width * density(peak)).sum();
            depth += weight * integral / density(layers[0][1]).max(f64::MIN_POSITIVE);
        }
        Ok(depth * density(self.steel.flux_density(field)))
    }

    fn interpolated(&mut self, field: f64) -> Result<Complex64> {
        let mut logarithm = Complex64::ZERO;
        for (index, weight) in self.nearest_entries(field) {
            logarithm += weight * self.entry(index)?.logarithm;
        }
        Ok(logarithm.exp())
    }

    /// The four nearest entries, with their weights in the cubic through them.
    fn nearest_entries(&self, field: f64) -> impl Iterator<Item = (u32, f64)> + use<C> {
        let place = (field / self.steel.knee()).asinh() / self.spacing;
        let (below, t) = (place as u32, place.fract());
        let weighted_entries = [
            (below.abs_diff(1), -t * (t - 1.0) * (t - 2.0) / 6.0),
            (below, (t + 1.0) * (t - 1.0) * (t - 2.0) / 2.0),
            (below + 1, -(t + 1.0) * t * (t - 2.0) / 2.0),
            (below + 2, (t + 1.0) * t * (t - 1.0) / 6.0),
        ];
        weighted_entries.into_iter().filter(|&(_, weight)| weight != 0.0)
    }

    fn entry(&mut self, index: u32) -> Result<&Entry> {
        Ok(match self.table.entry(index) {
            Slot::Occupied(known) => known.into_mut(),
            Slot::Vacant(slot) if index == 0 => slot.insert(Entry::linear(&self.steel)),
            Slot::Vacant(slot) => {
                let field = self.steel.knee() * (f64::from(index) * self.spacing).sinh();
                let Cycle { impedance, layers, .. } = Cycle::periodic(&self.steel, field, self.steps)?;
                slot.insert(Entry { logarithm: impedance.ln(), layers })
            }
        })
    }
}

impl Entry {
    /// The limit of a weak field, which falls by e in each skin depth.
    fn linear(steel: &Steel<impl Curve>) -> Self {
        let (step, surface) = (0.1 * steel.skin_depth(), steel.flux_density(1e-3 * steel.knee()));
        let layer = |k: u32| [if k == 0 { 0.5 * step } else { step }, surface * (-0.1 * f64::from(k)).exp()];
        Self { logarithm: steel.linear_impedance().ln(), layers: (0..80).map(layer).collect() }
    }
}
