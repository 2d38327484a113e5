//! Finds the slip that would explain a failure, by undoing each common one on a sample of the solver's values.

use num_complex::Complex64;

use super::compare::compare_up_to;
use super::{Domain, Exact, Freedom, Space};
use crate::Mesh;
use crate::cells::Table;
use crate::mesh::bounds;
use crate::vector::{Vector, scaled};

const SAMPLES: usize = 1000;
/// A slip explains a failure if undoing it leaves less than this error, and less than this part of the error.
const EXPLAINED: [f64; 2] = [0.2, 0.2];
const UNITS: [(&str, f64); 5] = [("mm", 1e-3), ("cm", 1e-2), ("um", 1e-6), ("in", 0.0254), ("nm", 1e-9)];

#[derive(Clone, Copy)]
enum Slip {
    None,
    Unit(&'static str, f64),
    /// The coordinates of these two axes, and the components with them unless that is false.
    Exchange([usize; 2], bool),
    /// The components alone.
    Components([usize; 2]),
    /// Each axis stands in the place of the one so many further on.
    Cycle(usize),
    Mirror(usize),
    Conjugate,
    Sign,
}

struct Trial {
    slip: Slip,
    /// The solver's field over the exact one, if a factor had to be allowed.
    factor: Option<Complex64>,
    error: f64,
    /// The part of the domain's box that the sample spans.
    reach: f64,
}

/// One sentence on the likely cause. The mesh's coordinates were multiplied by `length_unit` when it was read.
pub fn diagnose(mesh: &Mesh, domain: &Domain, exact: &Exact, length_unit: f64) -> Option<String> {
    let (sample, extent) = (thinned(mesh), bounds(domain.spread(4096)));
    let attempt = |slip: Slip, is_scaled: bool| {
        let undone = slip.undone(&sample, exact.kind.is_vector, length_unit);
        let found =
            compare_up_to(&undone, domain, exact, if is_scaled { Freedom::Factor } else { exact.freedom }, false)
                .ok()?;
        let [low, high] =
            bounds(undone.points.iter().zip(&found.errors).filter(|own| !own.1.is_nan()).map(|own| *own.0));
        let along = |&k: &usize| ((high[k] - low[k]) / (extent[1][k] - extent[0][k])).clamp(0.0, 1.0);
        let (error, reach) = (found.whole().relative(), domain.space.axes().iter().map(along).product::<f64>());
        error.is_finite().then_some(Trial { slip, factor: is_scaled.then_some(found.factor), error, reach })
    };
    let (error, reach) = attempt(Slip::None, false).map_or((f64::INFINITY, 0.0), |own| (own.error, own.reach));
    let explains = |trial: &Trial| {
        let is_placed = trial.reach > 1.4 * reach && !matches!(trial.slip, Slip::None);
        trial.error < EXPLAINED[0]
            && trial.reach > 0.05
            && (trial.error < EXPLAINED[1] * error || is_placed)
            && trial.factor.is_none_or(|factor| (factor - 1.0).norm() > 2.0 * trial.error)
    };
    let slips = Slip::all(domain.space, exact);
    let plain = slips.iter().skip(1).filter_map(|slip| attempt(*slip, false));
    let scaled =
        slips.iter().filter(|slip| exact.freedom != Freedom::Factor && matches!(slip, Slip::None | Slip::Unit(..)));
    let trials = plain.chain(scaled.filter_map(|slip| attempt(*slip, true))).filter(explains);
    // The simpler explanation stands, unless a later one is much better.
    let is_better = |next: &Trial, best: &Trial| next.error < 0.3 * best.error - 1e-9 || next.reach > 1.4 * best.reach;
    Some(trials.reduce(|best, next| if is_better(&next, &best) { next } else { best })?.sentence(domain.space))
}

/// The centres of some cells with the values there, or some rows of a table.
fn thinned(mesh: &Mesh) -> Mesh {
    let centres: Vec<Table> =
        mesh.elements.iter().map(|element| Table::at(*element, [element.shape.centre()])).collect();
    let (mut sample, items) = (Mesh::of_points(Vec::new(), Vec::new(), mesh.width, mesh.arrays), mesh.items());
    // Steps of the golden ratio do not fall in with the rows of a grid.
    let item = |k: usize| {
        if items <= SAMPLES { k } else { ((k as f64 * 0.618_033_988_749_895).fract() * items as f64) as usize }
    };
    for item in (0..items.min(SAMPLES)).map(item) {
        if !mesh.has_cells() {
            sample.points.push(mesh.points[item]);
            sample.values.extend(mesh.values_at(item));
            continue;
        }
        let (centre, nodes) =
            (&centres[usize::from(mesh.kinds[item])], mesh.nodes_of(item).iter().map(|&node| node as usize));
        centre.place(
            &nodes.clone().map(|node| mesh.points[node]).collect::<Vec<_>>(),
            &mut sample.points,
            &mut Vec::new(),
        );
        let values = nodes.flat_map(|node| mesh.values_at(if mesh.is_on_cells { item } else { node }));
        centre.interpolate(&values.copied().collect::<Vec<_>>(), mesh.width, &mut sample.values);
    }
    sample
}

impl Slip {
    /// The simplest come first.
    fn all(space: Space, exact: &Exact) -> Vec<Self> {
        let (axes, is_vector) = (space.axes(), exact.kind.is_vector);
        let pairs = [[0, 1], [0, 2], [1, 2]].into_iter();
        let own_pairs = pairs.clone().filter(|pair| pair.iter().all(|k| axes.contains(k)));
        let mut slips = vec![Self::None, Self::Sign];
        slips.extend(exact.kind.is_complex.then_some(Self::Conjugate));
        slips.extend([("m", 1.0)].into_iter().chain(UNITS).map(|(name, metres)| Self::Unit(name, metres)));
        slips.extend(own_pairs.clone().map(|pair| Self::Exchange(pair, true)));
        slips.extend(
            own_pairs.map(|pair| Self::Exchange(pair, false)).chain(pairs.map(Self::Components)).filter(|_| is_vector),
        );
        slips.extend([1, 2].map(Self::Cycle).into_iter().filter(|_| space == Space::Volume));
        slips.extend(axes.iter().map(|axis| Self::Mirror(*axis)));
        slips
    }

    fn undone(self, sample: &Mesh, is_vector: bool, length_unit: f64) -> Mesh {
        let moved = |vector: &mut Vector, is_point: bool| match self {
            Self::Unit(_, metres) if is_point => *vector = scaled(metres / length_unit, *vector),
            Self::Exchange([a, b], with_components) if is_point || with_components => vector.swap(a, b),
            Self::Components([a, b]) if !is_point => vector.swap(a, b),
            Self::Cycle(by) => vector.rotate_left(by),
            Self::Mirror(axis) => vector[axis] = -vector[axis],
            _ => {}
        };
        let mut undone = sample.clone();
        undone.points.iter_mut().for_each(|point| moved(point, true));
        undone.values.as_chunks_mut::<3>().0.iter_mut().filter(|_| is_vector).for_each(|vector| moved(vector, false));
        let first_negated = match self {
            Self::Sign => 0,
            Self::Conjugate => sample.width / 2,
            _ => sample.width,
        };
        undone
            .values
            .chunks_mut(sample.width)
            .flat_map(|own| &mut own[first_negated..])
            .for_each(|value| *value = -*value);
        undone
    }
}

impl Trial {
    fn sentence(&self, space: Space) -> String {
        let names = if space == Space::Revolved { ["r", "φ", "z"] } else { ["x", "y", "z"] };
        let slip = match self.slip {
            Slip::None => None,
            Slip::Unit(name, _) => {
                Some(format!("the coordinates seem to be in {name}: say so with --length-unit {name}"))
            }
            Slip::Exchange([a, b], _) => Some(format!("the axes {} and {} seem to be exchanged", names[a], names[b])),
            Slip::Components([a, b]) => {
                Some(format!("the components along {} and {} seem to be exchanged", names[a], names[b]))
            }
            Slip::Cycle(_) => Some("the three axes seem to be exchanged in a cycle".to_owned()),
            Slip::Mirror(axis) => Some(format!("the {} axis seems to point the other way", names[axis])),
            Slip::Conjugate => Some("the imaginary part has the other sign: check --time-factor".to_owned()),
            Slip::Sign => Some("the sign of the field is flipped".to_owned()),
        };
        let factor = self.factor.map(|factor| {
            let (size, degrees) = (factor.norm(), factor.arg().to_degrees().round());
            let number = if (0.01..1000.0).contains(&size) { format!("{size:.4}") } else { format!("{size:.3e}") };
            let turned = match degrees.abs() {
                0.0 => String::new(),
                180.0 => ", with its sign flipped".to_owned(),
                _ => format!(", turned in phase by {degrees}°"),
            };
            format!("the field is {number} times the exact one{turned}: check its unit and its drive")
        });
        slip.into_iter().chain(factor).collect::<Vec<_>>().join("; and ")
    }
}
