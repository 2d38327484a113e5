//! The device's mirror planes. The field is solved only on the positive side of each.

use num_complex::Complex64;

use super::layout::{Layout, Shape};
use super::solid::Solid;
use super::vectors::{AXES, Phasor, Vector, length, middle, overlaps, with};
use crate::interface::{Coil, CoilExt, Corners, enclosing};

/// A plane in which the bodies and the currents are their own mirror image.
#[derive(Clone)]
pub(super) struct Mirror {
    pub axis: usize,
    pub at: f64,
    /// 1 if the field crosses the plane at right angles, and −1 if it runs along the plane.
    sign: f64,
    /// The image of each body.
    pub bodies: Vec<usize>,
    /// The image of each coil, and the sign of the image's current.
    coils: Vec<(usize, f64)>,
}

#[derive(Clone)]
pub(super) struct Symmetry {
    pub mirrors: Vec<Mirror>,
}

/// One of the copies of the solved part that make up the device, as the mirrors that lead to it.
pub(super) struct Image<'a>(Vec<&'a Mirror>);

impl Symmetry {
    pub fn new(layout: &Layout, is_wanted: bool) -> Self {
        let find = |axis: usize| [1.0, -1.0].into_iter().find_map(|sign| Mirror::find(layout, axis, sign));
        Self { mirrors: AXES.into_iter().filter(|_| is_wanted).filter_map(find).collect() }
    }

    pub fn mirror(&self, axis: usize) -> Option<&Mirror> {
        self.mirrors.iter().find(|mirror| mirror.axis == axis)
    }

    /// All copies, the solved part among them.
    pub fn images(&self) -> impl Iterator<Item = Image<'_>> {
        (0..1_usize << self.mirrors.len()).map(|bits| {
            let chosen = self.mirrors.iter().enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
            Image(chosen.map(|(_, mirror)| mirror).collect())
        })
    }

    /// The copy that holds a point.
    pub fn image_at(&self, point: Vector) -> Image<'_> {
        Image(self.mirrors.iter().filter(|mirror| point[mirror.axis] < mirror.at).collect())
    }
}

/// Each of these maps is its own inverse.
impl Image<'_> {
    pub fn point(&self, point: Vector) -> Vector {
        self.0.iter().fold(point, |point, mirror| mirror.point(point))
    }

    pub fn force(&self, force: Vector) -> Vector {
        self.0.iter().fold(force, |force, mirror| with(force, mirror.axis, -force[mirror.axis]))
    }

    pub fn current(&self, current: Phasor) -> Phasor {
        self.signed(current, self.0.iter().map(|mirror| mirror.sign).product())
    }

    /// For B, H and M.
    pub fn field(&self, field: Phasor) -> Phasor {
        self.signed(field, self.0.iter().map(|mirror| -mirror.sign).product())
    }

    fn signed(&self, phasor: Phasor, sign: f64) -> Phasor {
        let signs = self.force([sign; 3]);
        AXES.map(|axis| signs[axis] * phasor[axis])
    }

    pub fn body(&self, body: usize) -> usize {
        self.0.iter().fold(body, |body, mirror| mirror.bodies[body])
    }

    /// The coil's image, and the sign of the image's current.
    pub fn coil(&self, coil: usize) -> (usize, f64) {
        self.0.iter().fold((coil, 1.0), |(coil, sign), mirror| (mirror.coils[coil].0, sign * mirror.coils[coil].1))
    }

    pub fn turns(&self, axis: usize) -> bool {
        self.0.iter().any(|mirror| mirror.axis == axis)
    }

    /// Whether the copy is left-handed.
    pub fn is_reversed(&self) -> bool {
        self.0.len() % 2 == 1
    }
}

impl Mirror {
    /// Only the plane through the middle of the bodies can be a mirror.
    fn find(layout: &Layout, axis: usize, sign: f64) -> Option<Self> {
        if layout.steps.iter().any(|step| step[axis] != 0.0) {
            return None;
        }
        let mut mirror = Self { axis, at: middle(layout.bounds)[axis], sign, bodies: Vec::new(), coils: Vec::new() };
        for (index, solid) in layout.solids.iter().enumerate() {
            let image = || layout.solids.iter().position(|other| mirror.maps_solid(solid, other));
            mirror.bodies.push(if solid.blocks.is_empty() { index } else { image()? });
        }
        let coils: Vec<(&Coil, Complex64)> =
            layout.device.coils.iter().zip(layout.windings().map(|(current, _)| current)).collect();
        for &(coil, current) in &coils {
            let sign = if coil.axis == axis { sign } else { -sign };
            let is_image = |index: &usize| {
                let (other, other_current) = coils[*index];
                mirror.coils.iter().all(|(taken, _)| taken != index)
                    && (other_current - sign * current).norm() <= 1e-12 * current.norm()
                    && mirror.maps_coil(coil, other, layout.tolerance)
            };
            let image = (0..coils.len()).find(is_image)?;
            mirror.coils.push((image, sign));
        }
        let keeps = |shape: &Shape| match shape {
            Shape::Coil(_) => true,
            Shape::Uniform(field, _) => AXES.iter().all(|&part| field[part] == 0.0 || (part == axis) == (sign > 0.0)),
        };
        layout.sources.iter().all(|source| keeps(&source.shape)).then_some(mirror)
    }

    pub fn is_crossed(&self) -> bool {
        self.sign > 0.0
    }

    fn point(&self, point: Vector) -> Vector {
        with(point, self.axis, 2.0 * self.at - point[self.axis])
    }

    fn maps_solid(&self, solid: &Solid, other: &Solid) -> bool {
        let image = AXES.map(|axis| solid.remanence[axis] * if axis == self.axis { self.sign } else { -self.sign });
        solid.has_material_of(other)
            && image == other.remanence
            && self.maps_blocks(&solid.blocks, &other.blocks)
            && self.maps_blocks(&solid.flaws, &other.flaws)
    }

    /// Two sets of blocks fill the same room if each shares all its volume with the other.
    fn maps_blocks(&self, blocks: &[Corners], others: &[Corners]) -> bool {
        let shared = |first: &[Corners], second: &[Corners]| -> f64 {
            let pairs = first.iter().flat_map(|&a| second.iter().map(move |&b| overlaps(a, b)));
            pairs.map(|sides| sides.iter().map(|side| side.max(0.0)).product::<f64>()).sum()
        };
        let image: Vec<Corners> = blocks.iter().map(|block| enclosing([block.map(|end| self.point(end))])).collect();
        let volume = shared(&image, &image).max(shared(others, others));
        shared(&image, others) >= (1.0 - 1e-10) * volume
    }

    fn maps_coil(&self, coil: &Coil, other: &Coil, tolerance: f64) -> bool {
        let (centre, shape) = (self.point(coil.centre_m), |c: &Coil| (c.axis, c.half_window(), c.corner_m, c.build_m));
        shape(coil) == shape(other) && length(AXES.map(|axis| centre[axis] - other.centre_m[axis])) <= tolerance
    }
}
