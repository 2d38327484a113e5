//! The domain and the regions of a field, as formulas of the inputs and of the place in the body's own frame.

use fieldproof_exact::Frame;
use fieldproof_fields::judge::{Domain, Level, Space};

use super::field::FieldSpec;
use crate::error::{ErrorExt, require};
use crate::interface::Values;
use crate::io::inputs::from_toml;
use crate::numerics::vector::{Vector, length};
use crate::suite::formula::Formula;
use crate::suite::row::Row;
use crate::{Error, Result};

/// `r` is the distance from the z axis, and `R` that from the origin.
const COORDINATES: [&str; 5] = ["x", "y", "z", "r", "R"];
/// The box is one more.
const MOST_SURFACES: usize = 31;

pub(crate) struct Extent {
    /// The fewest dimensions in which the field can be given.
    pub space: Space,
    /// The name and the two ends of each side of the box.
    sides: Vec<(&'static str, [Formula; 2])>,
    /// Each condition as it is written, and a formula that is negative where it holds.
    surfaces: Vec<(String, Formula)>,
    /// A bit for the box, and one for each of the surfaces that bound the domain.
    within: u32,
    pub regions: Vec<(String, u32)>,
    singular: Vec<Formula>,
}

impl Extent {
    pub(super) fn load(spec: &FieldSpec) -> Result<Self> {
        let boxes: [(Space, &[&'static str]); 4] = [
            (Space::Line, &["z"]),
            (Space::Plane, &["x", "y"]),
            (Space::Revolved, &["r", "z"]),
            (Space::Volume, &["x", "y", "z"]),
        ];
        let fits =
            |names: &[&str]| names.len() == spec.sides.len() && names.iter().all(|own| spec.sides.contains_key(*own));
        let found = boxes.into_iter().find(|own| fits(own.1));
        let (space, names) =
            found.ok_or_else(|| Error::input("a `box` has the side z; or x and y; or r and z; or x, y and z"))?;
        let side = |name: &&'static str| {
            let [low, high] = spec.sides[*name].each_ref().map(|end| Formula::parse(&from_toml(end)?.to_string()));
            Ok((*name, [low?, high?]))
        };
        let mut extent = Self {
            sides: names.iter().map(side).collect::<Result<_>>()?,
            singular: spec.singular.iter().map(|text| Formula::parse(text)).collect::<Result<_>>()?,
            surfaces: Vec::new(),
            regions: Vec::new(),
            within: 1,
            space,
        };
        extent.within |= extent.bits(&spec.within)?;
        for (name, conditions) in &spec.regions {
            let bits = extent.bits(conditions)?;
            extent.regions.push((name.clone(), bits));
        }
        Ok(extent)
    }

    fn bits(&mut self, conditions: &[String]) -> Result<u32> {
        let mut bits = 0_u32;
        for text in conditions {
            let place = self.surfaces.iter().position(|own| own.0 == *text).unwrap_or(self.surfaces.len());
            require!(place < MOST_SURFACES, "a field has at most {MOST_SURFACES} conditions");
            if place == self.surfaces.len() {
                let sides = text.split_once('<').or_else(|| text.split_once('>').map(|(more, less)| (less, more)));
                let (less, more) =
                    sides.ok_or_else(|| Error::input(format!("the condition `{text}` needs a < or a >")))?;
                self.surfaces.push((text.clone(), Formula::parse(&format!("({less}) - ({more})"))?));
            }
            bits |= 2 << place;
        }
        Ok(bits)
    }

    /// The domain in words.
    pub fn describe(&self) -> String {
        let sides = self.sides.iter().map(|(name, [low, high])| format!("{low} < {name} < {high}"));
        let bounding = self.surfaces.iter().enumerate().filter(|(k, _)| self.within & (2_u32 << *k) != 0);
        sides.chain(bounding.map(|(_, own)| own.0.clone())).collect::<Vec<_>>().join(", ")
    }

    /// The domain for these inputs of the exact solution, in the `space` that a file fills. Along an axis on which the
    /// problem has no ends, it is taken between the bounds of the `file`.
    pub fn domain(&self, inputs: &Values, space: Space, file: [Vector; 2]) -> Result<Domain> {
        let mut ends = Vec::<[f64; 2]>::new();
        for (name, own) in &self.sides {
            let [low, high] = own.each_ref().map(|end| end.of_row(&Row::default(), inputs));
            let (low, high) = (low?, high?);
            require!(
                low < high && (high - low).is_finite(),
                "the field's box has no size along {name}: {low} to {high}"
            );
            ends.push([low, high]);
        }
        let vector =
            |name: &str| inputs.get(name).and_then(|value| Vector::try_from(value.numbers()).ok()).unwrap_or_default();
        let (centre, rotation) = (vector("centre_m"), vector("rotation_deg"));
        let is_upright = rotation[..2] == [0.0; 2];
        require!(
            !matches!(self.space, Space::Plane | Space::Line) || is_upright,
            "the field of a body without end is judged only where the body's z axis is not tilted"
        );
        require!(
            space != Space::Revolved || (is_upright && centre[..2] == [0.0; 2]),
            "the body's axis is not the z axis, so its field must be given in three dimensions"
        );

        let frame = Frame::new(centre, rotation);
        let spans = match (self.space, &ends[..]) {
            (Space::Revolved, &[[_, r], z]) => [[-r, r], [-r, r], z],
            (Space::Line, _) => [[0.0; 2], [0.0; 2], ends[0]],
            _ => [ends[0], ends[1], ends.get(2).copied().unwrap_or_default()],
        };
        let corners = (0..8).map(|k: usize| frame.global([0, 1, 2].map(|axis| spans[axis][k >> axis & 1])));
        let end = |pick: fn(f64, f64) -> f64| {
            [0, 1, 2].map(|k| centre[k] + corners.clone().map(|corner| corner[k]).reduce(pick).unwrap_or_default())
        };
        let mut bounds = [end(f64::min), end(f64::max)];
        match (self.space, space) {
            (Space::Plane, _) => (bounds[0][2], bounds[1][2]) = (file[0][2], file[1][2]),
            (Space::Line, _) => bounds = [0, 1].map(|k| [file[k][0], file[k][1], bounds[k][2]]),
            (_, Space::Revolved) => {
                (bounds[0][0], bounds[1][0], bounds[0][1], bounds[1][1]) = (ends[0][0], ends[0][1], 0.0, 0.0)
            }
            _ => {}
        }

        let frame = Some(frame).filter(|_| [centre, rotation] != [[0.0; 3]; 2]);
        let level = |formula: &Formula| -> Result<Level> {
            let formula = formula.of_only(&COORDINATES, inputs)?;
            Ok(in_frame(frame, move |point @ [x, y, z]| formula(&[x, y, z, (x * x + y * y).sqrt(), length(point)])))
        };
        let mut surfaces = vec![self.box_level(ends, frame)];
        surfaces.extend(self.surfaces.iter().map(|own| level(&own.1)).collect::<Result<Vec<_>>>()?);
        let singular = self.singular.iter().map(level).collect::<Result<_>>()?;
        Ok(Domain {
            space,
            bounds,
            surfaces,
            within: self.within,
            regions: self.regions.iter().map(|own| own.1).collect(),
            singular,
        })
    }

    /// The same where there is no file, in the fewest dimensions that the body's position allows.
    pub fn least_domain(&self, inputs: &Values) -> Result<Domain> {
        self.domain(inputs, self.space, [[0.0; 3]; 2]).or_else(|_| self.domain(inputs, Space::Volume, [[0.0; 3]; 2]))
    }

    fn box_level(&self, mut ends: Vec<[f64; 2]>, frame: Option<Frame>) -> Level {
        let space = self.space;
        // The axis is no wall.
        if space == Space::Revolved && ends[0][0] <= 0.0 {
            ends[0][0] = -ends[0][1];
        }
        in_frame(frame, move |[x, y, z]| {
            let place = match space {
                Space::Revolved => [(x * x + y * y).sqrt(), z, 0.0],
                Space::Line => [z; 3],
                _ => [x, y, z],
            };
            ends.iter().zip(place).fold(f64::MIN, |most, ([low, high], at)| most.max(low - at).max(at - high))
        })
    }
}

fn in_frame(frame: Option<Frame>, level: impl Fn(Vector) -> f64 + Sync + 'static) -> Level {
    match frame {
        None => Box::new(level),
        Some(frame) => Box::new(move |point| level(frame.local_point(point))),
    }
}
