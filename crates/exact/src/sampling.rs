//! A short way to a solution's fields at millions of points, past the untyped values.
//!
//! It pays only where a point costs less than about a microsecond, so a solution asks for it with `sampled!`.

use fieldproof_core::inventory;

use crate::Result;
use crate::interface::Values;
use crate::numerics::vector::Vector;

/// The numbers of each of the named outputs at the points, for inputs that are within their limits.
pub type Sample = fn(&Values, &[Vector], &[&str]) -> Result<Vec<Vec<f64>>>;

pub struct Sampled {
    pub solution: &'static str,
    pub outputs: &'static [&'static str],
    pub sample: Sample,
}

inventory::collect!(Sampled);

/// `None` unless the solution offers all these outputs in this way.
pub fn of(solution: &str, outputs: &[&str]) -> Option<Sample> {
    let fits = |own: &&Sampled| own.solution == solution && outputs.iter().all(|name| own.outputs.contains(name));
    inventory::iter::<Sampled>.into_iter().find(fits).map(|own| own.sample)
}

pub(crate) trait Numbers {
    fn numbers(self) -> Vec<f64>;
}

impl Numbers for Vec<f64> {
    fn numbers(self) -> Vec<f64> {
        self
    }
}

impl Numbers for Vec<Vector> {
    fn numbers(self) -> Vec<f64> {
        self.into_flattened()
    }
}

/// Offers these outputs of the solution of this name, whose function is `compute`.
macro_rules! sampled {
    ($solution:literal, $($name:ident),+) => {
        fieldproof_core::inventory::submit! {
            $crate::sampling::Sampled {
                solution: $solution,
                outputs: &[$(stringify!($name)),+],
                sample: |given, points, names| {
                    let input = Input { points_m: points.to_vec(), ..$crate::interface::Inputs::from_values(given)? };
                    let mut output = compute(&input, &mut $crate::interface::Record::default())?;
                    let numbers = |name: &&str| match *name {
                        $(stringify!($name) => $crate::sampling::Numbers::numbers(std::mem::take(&mut output.$name)),)+
                        _ => Vec::new(),
                    };
                    Ok(names.iter().map(numbers).collect())
                },
            }
        }
    };
}
pub(crate) use sampled;
