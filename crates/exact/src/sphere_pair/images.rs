//! Kelvin's images. A charge at the centre of each sphere is reflected to and fro until nothing is left of it.

use std::iter::successors;

use super::{Pair, PairSolution};
use crate::numerics::vector::{Vector, dot, length, scaled, sum};

#[derive(Clone, Copy)]
struct Image {
    /// The sphere that it lies in.
    home: usize,
    charge: f64,
    /// Its distances from that sphere's centre, and from its surface at the gap. Neither is found as a difference.
    offset: f64,
    depth: f64,
    /// The slopes of the depth and of the logarithm of the charge, with the gap.
    depth_slope: f64,
    charge_slope: f64,
}

pub struct Images {
    pair: Pair,
    /// The images for 1 V on each sphere, with the other one earthed.
    chains: [Vec<Image>; 2],
}

impl Images {
    pub fn new(pair: Pair) -> Self {
        let reflected = |image: &Image| {
            let (home, clearance) = (1 - image.home, pair.gap + image.depth);
            let (radius, distance) = (pair.radii[home], pair.radii[home] + clearance);
            let ratio = radius / distance;
            Some(Image {
                home,
                charge: -ratio * image.charge,
                offset: ratio * radius,
                depth: ratio * clearance,
                depth_slope: ratio * ratio * (1.0 + image.depth_slope),
                charge_slope: image.charge_slope - (1.0 + image.depth_slope) / distance,
            })
        };
        let chain = |home: usize| {
            let radius = pair.radii[home];
            let first = Image { home, charge: radius, offset: 0.0, depth: radius, depth_slope: 0.0, charge_slope: 0.0 };
            let images = successors(Some(first), reflected).enumerate();
            images.take_while(|(k, image)| *k < 6 || image.charge.abs() > 1e-24 * radius).map(|(_, own)| own).collect()
        };
        Self { pair, chains: [0, 1].map(chain) }
    }

    /// Adds up a property of the images for each of C₁₁, C₁₂ and C₂₂, the smallest first.
    fn totals(&self, of: impl Fn(&Image) -> f64) -> [f64; 3] {
        [(0, 0), (0, 1), (1, 1)]
            .map(|(chain, home)| self.chains[chain].iter().rev().filter(|image| image.home == home).map(&of).sum())
    }

    /// Every image, with its charge at these voltages.
    fn charged(&self, voltages: [f64; 2]) -> impl Iterator<Item = (f64, &Image)> {
        let chains = self.chains.iter().zip(voltages);
        chains.flat_map(|(chain, voltage)| chain.iter().rev().map(move |image| (voltage * image.charge, image)))
    }

    /// Coulomb's law between the images, with each sphere's whole charge taken out and put at its centre.
    /// The force on a distant sphere that has no charge then keeps its digits.
    fn force_between_images(&self, voltages: [f64; 2], charges: [f64; 2]) -> [f64; 2] {
        let d = self.pair.distance();
        let excess = |nearer: f64| nearer * (2.0 * d - nearer) / (d * (d - nearer)).powi(2);
        let within = |home| self.charged(voltages).filter(move |(_, image)| image.home == home && image.offset > 0.0);
        let mut terms = vec![charges[0] * charges[1] / (d * d)];
        for home in [0, 1] {
            terms.extend(within(home).map(|(charge, image)| charge * charges[1 - home] * excess(image.offset)));
        }
        for (q, Image { offset: s, .. }) in within(0) {
            terms.extend(
                within(1).map(|(p, Image { offset: t, .. })| q * p * (excess(s + t) - excess(*s) - excess(*t))),
            );
        }
        [terms.iter().sum(), terms.iter().map(|term| term.abs()).sum()]
    }
}

impl PairSolution for Images {
    fn capacitances(&self) -> [f64; 3] {
        self.totals(|image| image.charge)
    }

    fn force(&self, voltages @ [u, v]: [f64; 2], charges: [f64; 2]) -> [f64; 2] {
        if self.pair.gap > self.pair.radii[0].max(self.pair.radii[1]) {
            return self.force_between_images(voltages, charges);
        }
        let slopes = self.totals(|image| image.charge * image.charge_slope);
        let terms = [0.5 * u * u * slopes[0], u * v * slopes[1], 0.5 * v * v * slopes[2]];
        [terms.iter().sum(), terms.iter().map(|term| term.abs()).sum()]
    }

    fn field(&self, voltages: [f64; 2], [x, y, z]: Vector) -> (f64, Vector) {
        self.charged(voltages).fold((0.0, [0.0; 3]), |(potential, field), (charge, image)| {
            let offset =
                [x, y, if image.home == 0 { z - image.offset } else { z - self.pair.distance() + image.offset }];
            let share = charge / length(offset);
            (potential + share, sum(field, scaled(share / dot(offset, offset), offset)))
        })
    }
}
