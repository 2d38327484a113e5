//! What every shape of conductor can do: its fields, its distance from a point, and a plain rule over its current.

use std::f64::consts::{PI, TAU};

use wide::{CmpLe, f64x4};

use super::far::Solid;
use super::filament::{Arc, Polygon};
use super::lanes::{Four, Lanes};
use super::panels::refined;
use super::thick::{Bar, Ring};
use super::{Pair, add, circle, turned_about_z};
use crate::constants::MU_0;
use crate::frame::ON_SURFACE;
use crate::numerics::vector::{Vector, cross, difference, length, scaled, sum};

pub enum Conductor {
    /// A whole circle too.
    Arc(Arc),
    Polygon(Polygon),
    Ring(Ring),
    Bar(Bar),
}

impl Conductor {
    pub fn radius(&self) -> f64 {
        match self {
            Self::Arc(Arc { radius, .. }) | Self::Polygon(Polygon { radius, .. }) | Self::Ring(Ring { radius, .. }) => {
                *radius
            }
            Self::Bar(bar) => bar.body.sphere().1,
        }
    }

    /// From the point to the nearest current.
    pub fn distance(&self, point @ [x, y, z]: Vector) -> f64 {
        match self {
            Self::Arc(arc) => arc.distance(point),
            Self::Polygon(polygon) => polygon.distance(point),
            Self::Ring(ring) => ((x.hypot(y) - ring.radius).hypot(z) - ring.wire).max(0.0),
            Self::Bar(bar) => length([0, 1, 2].map(|k| (point[k].abs() - 0.5 * bar.body.size[k]).max(0.0))),
        }
    }

    fn is_on_filament(&self, point: Vector) -> bool {
        matches!(self, Self::Arc(_) | Self::Polygon(_)) && self.distance(point) <= ON_SURFACE * self.radius()
    }

    /// B and A.
    #[inline]
    pub fn fields(&self, current: f64, points: &Lanes) -> Four {
        let each = |field: &dyn Fn(Vector) -> [Vector; 2]| self.each(current, points, |point| Some(field(point)));
        match self {
            Self::Arc(arc) if arc.span >= TAU => circle_fields(arc.radius, current, points),
            Self::Arc(arc) => each(&|point| arc.fields(point)),
            Self::Polygon(polygon) => each(&|point| polygon.fields(point)),
            Self::Ring(ring) => each(&|point| ring.fields(point)),
            Self::Bar(bar) => each(&|point| bar.fields(point)),
        }
    }

    /// B and A by plain quadrature of the law of Biot and Savart. An arc, whose own form is such a sum, takes chords.
    pub fn fields_by_second_route(&self, current: f64, points: &Lanes) -> Four {
        self.each(current, points, |point| match self {
            Self::Arc(arc) if arc.span < TAU => Some(arc.fields_by_chords(point)),
            _ => {
                let mut fields = [[0.0; 3]; 2];
                self.over_current(
                    |at| length(difference(point, at)),
                    |at, element| {
                        let offset = difference(point, at);
                        let inverse = length(offset).recip();
                        add(&mut fields[0], inverse.powi(3), cross(element, offset));
                        add(&mut fields[1], inverse, element);
                    },
                )?;
                Some(fields)
            }
        })
    }

    /// `fields` gives them for μ₀I = 4π.
    fn each(&self, current: f64, points: &Lanes, fields: impl Fn(Vector) -> Pair) -> Four {
        Four::one_by_one(points, |point| {
            let found = if self.is_on_filament(point) { None } else { fields(point) };
            found.map(|pair| pair.map(|field| scaled(MU_0 * current / (4.0 * PI), field)))
        })
    }

    /// Visits the nodes of a rule over the conductor, each with its element I dl or J dV for 1 A.
    pub fn over_current(&self, clearance: impl Fn(Vector) -> f64, mut visit: impl FnMut(Vector, Vector)) -> Option<()> {
        match self {
            Self::Arc(arc) => {
                let place = |[part]: [f64; 1]| arc.place(part * arc.span);
                refined([8], place, clearance, |part, weight| {
                    let at @ [x, y, _] = place(part);
                    visit(at, scaled(weight * arc.span, [-y, x, 0.0]));
                })
            }
            Self::Polygon(polygon) => polygon.sides.iter().try_for_each(|side| {
                let place = |[part]: [f64; 1]| sum(side.middle, scaled((2.0 * part - 1.0) * side.half, side.direction));
                refined([1], place, &clearance, |part, weight| {
                    visit(place(part), scaled(2.0 * side.half * weight, side.direction));
                })
            }),
            Self::Ring(ring) => {
                let place = |[out, about_wire, about_axis]: Vector| {
                    let (sin, cos) = (TAU * about_wire).sin_cos();
                    turned_about_z([ring.radius + out * ring.wire * cos, 0.0, out * ring.wire * sin], TAU * about_axis)
                };
                refined([1, 8, 8], place, clearance, |parts, weight| {
                    let at @ [x, y, _] = place(parts);
                    visit(at, scaled(2.0 * TAU * parts[0] * weight, [-y, x, 0.0]));
                })
            }
            Self::Bar(bar) => {
                let place = |parts: Vector| bar.body.place(parts).0;
                refined([1; 3], place, clearance, |parts, weight| {
                    visit(place(parts), [0.0, 0.0, weight * bar.body.size[2]])
                })
            }
        }
    }
}

#[inline]
fn circle_fields(radius: f64, current: f64, &[x, y, z]: &Lanes) -> Four {
    let rho = (x * x + y * y).sqrt();
    let inward = radius - rho;
    let is_on_wire = (inward * inward + z * z).cmp_le(f64x4::splat((ON_SURFACE * radius).powi(2)));
    let (found, drive) = (circle::fields(f64x4::splat(radius), rho, inward, z), MU_0 * current);
    let (radial, potential) = (drive * found.radial, drive * found.potential);
    Four {
        fields: [[radial * x, radial * y, drive * found.axial], [-potential * y, potential * x, f64x4::ZERO]],
        singular: is_on_wire.move_mask(),
    }
}
