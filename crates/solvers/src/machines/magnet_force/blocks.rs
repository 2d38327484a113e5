//! Two blocks, reduced to what the force depends on.

pub(super) use crate::numerics::vector::length;

/// The sign of each of [`Span::knots`] in the double difference over both blocks.
pub(super) const KNOT_SIGNS: [f64; 4] = [1.0, -1.0, -1.0, 1.0];

/// Pole faces in one plane are put this part of the shortest side apart, which tells each formula its branch.
const CONTACT: f64 = 1e-18;

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub centre: [f64; 3],
    /// Half of each side.
    pub half: [f64; 3],
    /// Along z, in A/m.
    pub magnetisation: f64,
}

impl Block {
    pub fn new(centre: [f64; 3], size: [f64; 3], magnetisation: f64) -> Self {
        Self { centre, half: size.map(|side| side / 2.0), magnetisation }
    }

    pub fn local(&self, point: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|axis| point[axis] - self.centre[axis])
    }

    pub fn contains(&self, point: [f64; 3]) -> bool {
        self.local(point).iter().zip(self.half).all(|(along, half)| along.abs() < half)
    }
}

/// The two blocks along one axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// From the first centre to the second.
    pub offset: f64,
    /// The longer half-side and the shorter one. The force does not depend on which block has which.
    pub halves: [f64; 2],
    /// The distances from the shorter block's centre to the two faces of the longer one.
    pub faces: [f64; 2],
    /// The four distances from a face of the first block to a face of the second, rising.
    pub knots: [f64; 4],
}

impl Span {
    fn new(offset: f64, first: f64, second: f64) -> Self {
        let (long, short) = (first.max(second), first.min(second));
        // Faces that were meant to touch miss each other by the rounding of the inputs.
        let level = |face: f64| {
            if (face.abs() - short).abs() <= 8.0 * f64::EPSILON * long { short.copysign(face) } else { face }
        };
        let faces = [offset - long, offset + long].map(level);
        let knots = [faces[0] - short, faces[0] + short, faces[1] - short, faces[1] + short];
        Self { offset, halves: [long, short], faces, knots }
    }

    /// The clear distance between the blocks' shadows on this axis.
    pub fn gap(&self) -> f64 {
        self.knots[0].max(-self.knots[3]).max(0.0)
    }

    /// The length that the shadows share.
    pub fn overlap(&self) -> f64 {
        (-self.knots[0]).min(self.knots[3]).clamp(0.0, 2.0 * self.halves[1])
    }

    pub fn reach(&self) -> f64 {
        self.knots[3].max(-self.knots[0])
    }
}

pub(super) struct Pair {
    /// Along x, y and z. No knot along z is zero.
    pub spans: [Span; 3],
    /// Whether two pole faces lie in one plane.
    pub has_level_faces: bool,
}

impl Pair {
    pub fn new(first: &Block, second: &Block) -> Self {
        let offset = first.local(second.centre);
        let mut spans = [0, 1, 2].map(|axis| Span::new(offset[axis], first.half[axis], second.half[axis]));
        let shortest = spans.iter().map(|span| span.halves[1]).fold(f64::INFINITY, f64::min);
        let has_level_faces = spans[2].knots.contains(&0.0);
        for knot in spans[2].knots.iter_mut().filter(|knot| **knot == 0.0) {
            *knot = (CONTACT * shortest).copysign(offset[2]);
        }
        Self { spans, has_level_faces }
    }

    pub fn overlaps(&self) -> bool {
        self.spans.iter().all(|span| span.overlap() > 0.0)
    }

    /// The least distance between a pole face of one block and one of the other.
    pub fn nearest_poles(&self) -> f64 {
        let [x, y, z] = &self.spans;
        length([x.gap(), y.gap(), z.knots.iter().fold(f64::INFINITY, |least, knot| least.min(knot.abs()))])
    }

    /// The greatest distance between a point of one block and a point of the other.
    pub fn farthest(&self) -> f64 {
        length(self.spans.each_ref().map(Span::reach))
    }

    /// Each part of the force is odd in its own offset. Where that is zero, this clears the round-off.
    pub fn symmetric(&self, force: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|axis| if self.spans[axis].offset == 0.0 { 0.0 } else { force[axis] })
    }
}

/// A force over μ₀·M₁·M₂/4π, in m².
pub(super) struct Force {
    pub value: [f64; 3],
    /// The sum of the sizes of its terms, which sets the round-off.
    pub terms: f64,
}

impl Force {
    pub fn round_off(&self) -> f64 {
        f64::EPSILON * self.terms
    }

    pub fn is_good_to(&self, relative_error: f64) -> bool {
        self.round_off() <= relative_error * length(self.value)
    }
}
