//! A plane wave on isotropic layers, by the impedance recursion from the last face to the first.
//!
//! The state is the tangential E and h: (Ey, −hx) for TE, and (Ex, hy) for TM. Their ratio is the impedance. Keeping
//! both, with their growth apart, holds at a critical angle and through any number of skin depths.

use num_complex::Complex64;

use super::stepping::{self, Medium, Probe};
use super::{Fields, J, forward_root, sinc};
use crate::Result;
use crate::frame::ON_SURFACE;
use crate::numerics::vector::Vector;

type State = [Complex64; 2];

#[derive(Clone, Copy)]
pub struct Layer {
    pub permittivity: Complex64,
    pub permeability: f64,
    /// Zero for the first and the last medium.
    pub thickness: f64,
    /// The conductance of a sheet on the front face, times the impedance of vacuum.
    pub sheet: f64,
}

pub struct Stack {
    /// From the incident medium, which has no loss, to the last.
    pub media: Vec<Layer>,
    /// Of incidence, in radians.
    pub angle: f64,
    pub is_te: bool,
}

/// For an incident wave of 1 V/m.
pub struct Response {
    pub reflection: Complex64,
    pub transmission: Complex64,
    pub transmittance: f64,
    /// In each medium between the first and the last.
    pub layer_absorptance: Vec<f64>,
    /// In those, and in the sheets.
    pub absorptance: f64,
    /// The incident power on a square metre of the face, in watts.
    pub incident_flux: f64,
    /// Over that of vacuum.
    pub impedance: Complex64,
    pub fields: Vec<Fields>,
}

/// Where z lies among media with these faces, of which the first is at 0. A face belongs to the medium behind it.
pub fn probe(faces: &[f64], z: f64) -> Probe {
    match faces.partition_point(|face| face * (1.0 - ON_SURFACE) <= z) {
        0 => (0, z),
        medium => (medium, (z - faces[medium - 1]).max(0.0)),
    }
}

impl Stack {
    fn index(&self) -> f64 {
        (self.media[0].permittivity.re * self.media[0].permeability).sqrt()
    }

    /// The wavenumber along x.
    pub fn along(&self) -> f64 {
        self.index() * self.angle.sin()
    }

    /// The wavenumber along z. The second form keeps its digits at grazing incidence.
    fn normal(&self, layer: &Layer) -> Complex64 {
        let (own, first) = (layer.permittivity * layer.permeability, &self.media[0]);
        forward_root(if self.angle.abs() < 1.0 {
            own - self.along().powi(2)
        } else {
            own - first.permittivity * first.permeability + (self.index() * self.angle.cos()).powi(2)
        })
    }

    fn incident(&self) -> State {
        let (admittance, cos) = (self.index() / self.media[0].permeability, self.angle.cos());
        if self.is_te { [1.0, admittance * cos] } else { [cos, admittance] }.map(Complex64::from)
    }

    /// The state this far towards −z, over exp(|Im kz|·distance).
    fn carried(&self, layer: &Layer, [e, h]: State, distance: f64) -> State {
        let normal = self.normal(layer);
        let (phase, square) = (normal * distance, normal * normal);
        let [cos, sin_over_normal] = if phase.im > -20.0 {
            [phase.cos(), distance * sinc(phase)].map(|part| part * phase.im.exp())
        } else {
            [Complex64::ONE, -J / normal].map(|part| 0.5 * part * Complex64::cis(phase.re))
        };
        let [series, shunt] = if self.is_te {
            [layer.permeability.into(), square / layer.permeability]
        } else {
            [square / layer.permittivity, layer.permittivity]
        };
        [cos * e + J * series * sin_over_normal * h, cos * h + J * shunt * sin_over_normal * e]
    }

    fn completed(&self, layer: &Layer, [e, h]: State) -> Fields {
        let zero = Complex64::ZERO;
        if self.is_te {
            Fields { e: [zero, e, zero], h: [-h, zero, self.along() * e / layer.permeability] }
        } else {
            Fields { e: [e, zero, -self.along() * h / layer.permittivity], h: [zero, h, zero] }
        }
    }

    fn by_recursion(&self, probes: &[Probe]) -> Vec<Fields> {
        let (last, exit) = (self.media.len() - 1, &self.media[self.media.len() - 1]);
        let leaving = self.normal(exit);
        // The state at each medium's back face is of size one, and `sizes` holds what was divided out to make it so.
        let mut states =
            vec![if self.is_te { [exit.permeability.into(), leaving] } else { [leaving, exit.permittivity] }; last + 1];
        let mut sizes = vec![1.0; last];
        for (medium, layer) in self.media.iter().enumerate().skip(1).rev() {
            let [e, h] = self.carried(layer, states[medium], layer.thickness);
            let h = h + layer.sheet * e;
            sizes[medium - 1] = e.norm().hypot(h.norm());
            states[medium - 1] = [e, h].map(|part| part / sizes[medium - 1]);
        }
        let incident = self.incident();
        let mut factors = vec![2.0 / (states[0][0] / incident[0] + states[0][1] / incident[1])];
        for (medium, layer) in self.media[..last].iter().enumerate() {
            factors.push(factors[medium] * (self.normal(layer).im * layer.thickness).exp() / sizes[medium]);
        }
        let at = |&(medium, depth): &Probe| {
            let layer = &self.media[medium];
            let (state, change) = if medium == last {
                (states[last], (-J * leaving * depth).exp())
            } else {
                let state = self.carried(layer, states[medium], layer.thickness - depth);
                (state, (self.normal(layer).im * depth).exp().into())
            };
            self.completed(layer, state).times(change * factors[medium])
        };
        probes.iter().map(at).collect()
    }

    fn by_steps(&self, probes: &[Probe]) -> Result<Vec<Fields>> {
        let medium = |own: &Layer| Medium::isotropic(own.permittivity, own.permeability, own.thickness, own.sheet);
        let incident = if self.is_te { [0.0, 1.0] } else { [self.angle.cos(), 0.0] }.map(Complex64::from);
        stepping::fields(&self.media.iter().map(medium).collect::<Vec<_>>(), self.along(), incident, probes)
    }

    pub fn response(&self, points: &[Vector], is_stepped: bool) -> Result<Response> {
        let last = self.media.len() - 1;
        let faces = self.media[..last].iter().scan(0.0, |z, layer| {
            *z += layer.thickness;
            Some(*z)
        });
        let faces: Vec<f64> = faces.collect();
        // Both sides of each face come first.
        let sides = (0..last).flat_map(|medium| [(medium, self.media[medium].thickness), (medium + 1, 0.0)]);
        let probes: Vec<Probe> = sides.chain(points.iter().map(|point| probe(&faces, point[2]))).collect();
        let found = if is_stepped { self.by_steps(&probes)? } else { self.by_recursion(&probes) };
        let (sides, fields) = found.split_at(2 * last);

        let (incident, part) = (self.incident(), usize::from(self.is_te));
        let incident_flux = self.completed(&self.media[0], incident).flux();
        let lost = |side: usize, is_lossy: bool| {
            if is_lossy { (sides[side].flux() - sides[side + 1].flux()) / incident_flux } else { 0.0 }
        };
        let layer_absorptance: Vec<f64> =
            (1..last).map(|k| lost(2 * k - 1, self.media[k].permittivity.im != 0.0)).collect();
        let in_sheets: f64 = (0..last).map(|k| lost(2 * k, self.media[k + 1].sheet != 0.0)).sum();
        let (front, back, exit) = (sides[0], sides[2 * last - 1], &self.media[last]);
        let is_evanescent = exit.permittivity.im == 0.0 && self.normal(exit).re == 0.0;
        Ok(Response {
            reflection: front.e[part] / incident[0] - 1.0,
            transmission: back.e[part] / incident[0],
            transmittance: if is_evanescent { 0.0 } else { back.flux() / incident_flux },
            absorptance: in_sheets + layer_absorptance.iter().sum::<f64>(),
            layer_absorptance,
            incident_flux,
            impedance: front.e[part] / if self.is_te { -front.h[0] } else { front.h[1] },
            fields: fields.iter().zip(points).map(|(f, p)| f.times(Complex64::cis(-self.along() * p[0]))).collect(),
        })
    }
}
