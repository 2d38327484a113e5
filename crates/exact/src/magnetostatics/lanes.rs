//! Fields at four points at once, so that the processor's vector units share the work.

use wide::f64x4;

use super::Pair;
use crate::Result;
use crate::error::refusal;
use crate::frame::Frame;
use crate::interface::Parameter;
use crate::numerics::vector::Vector;

/// The x, the y and the z of four vectors.
pub type Lanes = [f64x4; 3];

#[inline(always)]
pub fn lanes([a, b, c, d]: [Vector; 4]) -> Lanes {
    [f64x4::new([a[0], b[0], c[0], d[0]]), f64x4::new([a[1], b[1], c[1], d[1]]), f64x4::new([a[2], b[2], c[2], d[2]])]
}

#[inline(always)]
pub fn lane([x, y, z]: &Lanes, k: usize) -> Vector {
    [x.as_array_ref()[k], y.as_array_ref()[k], z.as_array_ref()[k]]
}

/// Two vector fields at four points.
#[derive(Default)]
pub struct Four {
    pub fields: [Lanes; 2],
    /// Bit k is set if they are infinite at point k.
    pub singular: i32,
}

impl Four {
    /// `fields` at each point. The copies that fill up the last four of a list cost nothing.
    pub fn one_by_one(points: &Lanes, fields: impl Fn(Vector) -> Pair) -> Self {
        let mut found = Self::default();
        for k in 0..4 {
            let is_copy = k > 0 && lane(points, k) == lane(points, k - 1);
            found.set(k, if is_copy { found.get(k - 1) } else { fields(lane(points, k)) });
        }
        found
    }

    pub fn get(&self, k: usize) -> Pair {
        (self.singular >> k & 1 == 0).then(|| [lane(&self.fields[0], k), lane(&self.fields[1], k)])
    }

    #[inline]
    pub fn set(&mut self, k: usize, pair: Pair) {
        self.singular = (self.singular & !(1 << k)) | (i32::from(pair.is_none()) << k);
        for (own, value) in self.fields.as_flattened_mut().iter_mut().zip(pair.unwrap_or_default().as_flattened()) {
            own.as_array_mut()[k] = *value;
        }
    }

    /// Adds the fields of a second body, whose own coordinates are `frame`.
    pub fn with_second(mut self, points: &Lanes, frame: &WideFrame, second: impl Fn(&Lanes) -> Self) -> Self {
        let second = second(&frame.local(points));
        for (own, other) in self.fields.iter_mut().zip(&second.fields) {
            own.iter_mut().zip(frame.global(other)).for_each(|(own, other)| *own += other);
        }
        self.singular |= second.singular;
        self
    }
}

/// A [`Frame`] for four points.
pub struct WideFrame {
    centre: Lanes,
    axes: [Lanes; 3],
}

impl WideFrame {
    pub fn new(frame: &Frame) -> Self {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| lanes([frame.global(axis); 4]));
        Self { centre: lanes([frame.global_point([0.0; 3]); 4]), axes }
    }

    #[inline(always)]
    fn local(&self, points: &Lanes) -> Lanes {
        let [x, y, z] = [points[0] - self.centre[0], points[1] - self.centre[1], points[2] - self.centre[2]];
        let along = |k: usize| self.axes[k][0] * x + self.axes[k][1] * y + self.axes[k][2] * z;
        [along(0), along(1), along(2)]
    }

    #[inline(always)]
    fn global(&self, &[x, y, z]: &Lanes) -> Lanes {
        // Adding +0 keeps −0 out of the results.
        let part = |k: usize| x * self.axes[0][k] + y * self.axes[1][k] + (z * self.axes[2][k] + 0.0);
        [part(0), part(1), part(2)]
    }
}

/// Two fields at the user's points, from a function of points in the body's coordinates.
///
/// `singular` says where the fields are infinite.
pub fn at_points(
    points: &[Vector],
    frame: &Frame,
    singular: &str,
    fields: impl Fn(&Lanes) -> Four,
) -> Result<[Vec<Vector>; 2]> {
    let (frame, (fours, rest)) = (WideFrame::new(frame), points.as_chunks::<4>());
    let last = rest.last().map(|last| [0, 1, 2, 3].map(|k| *rest.get(k).unwrap_or(last)));
    let mut lists = [(); 2].map(|()| Vec::<[Vector; 4]>::with_capacity(fours.len() + 1));
    for four in fours.iter().chain(&last) {
        let found = fields(&frame.local(&lanes(*four)));
        if found.singular != 0 {
            let point = four[found.singular.trailing_zeros() as usize].to_value();
            return Err(refusal("singular-point", format_args!("points_m: {point} lies {singular}")));
        }
        for (list, field) in lists.iter_mut().zip(&found.fields) {
            let field = frame.global(field);
            list.push([lane(&field, 0), lane(&field, 1), lane(&field, 2), lane(&field, 3)]);
        }
    }
    Ok(lists.map(|list| {
        let mut list = list.into_flattened();
        list.truncate(points.len());
        list
    }))
}
