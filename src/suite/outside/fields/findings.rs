//! What is known of a field's error beside its norm: by region, at its worst place, and cell by cell.

use std::fmt;
use std::sync::Arc;

use fieldproof_fields::Mesh;
use fieldproof_fields::judge::{Comparison, Norms, Section, Space};
use serde::{Deserialize, Serialize};

use crate::interface::{Cells, Field, Model, Quantity, Scale, Values};
use crate::io::digits::significant;
use crate::io::hdf5::Grid;
use crate::suite::case::WholeField;
use crate::suite::judge::finite;

const VTK_VERTEX: u8 = 1;

/// Its members are the keys of a check's `field` in `--json`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Findings {
    /// The cells that lie in the domain, or the rows of a table that do.
    pub cells: usize,
    /// The part of the domain that they cover, together with their images under a stated symmetry.
    pub share: f64,
    pub regions: Vec<Region>,
    /// The greatest size of the error at a point of quadrature, in `unit`.
    pub largest: Option<f64>,
    pub largest_at_m: [f64; 3],
    pub unit: String,
    /// Whether the field is a section that stands for a body of revolution, so that x is r.
    pub axisymmetric: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    #[serde(skip)]
    pub pictures: Option<Pictures>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Region {
    pub name: String,
    /// The relative L2 error over the region. There is none where the exact field is zero.
    pub error: Option<f64>,
    /// The region's part of the squared error of the whole.
    pub part: Option<f64>,
}

/// What a run stores of a field.
#[derive(Clone)]
pub(crate) struct Pictures(pub Arc<Stored>);

pub(crate) struct Stored {
    pub exact: &'static Model,
    pub inputs: Values,
    pub grid: Grid,
    /// The error in one plane. It has one quantity.
    pub map: Field,
}

impl Findings {
    pub(super) fn new(
        field: &WholeField,
        mesh: &Mesh,
        space: Space,
        compared: &Comparison,
        share: f64,
        assumed: Vec<String>,
    ) -> Self {
        let (names, whole) = (field.extent.regions.iter().map(|own| own.0.as_str()), compared.whole());
        let rest = if field.extent.regions.is_empty() { "all" } else { "the rest" };
        let region = |(name, own): (&str, &Norms)| Region {
            name: name.to_owned(),
            error: finite(own.relative()),
            part: finite(own.error / whole.error),
        };
        Self {
            cells: (0..mesh.items()).filter(|&item| !compared.errors[item].is_nan()).count(),
            regions: names.chain([rest]).zip(&compared.regions).filter(|own| own.1.measure > 0.0).map(region).collect(),
            largest: finite(compared.largest.0),
            largest_at_m: compared.largest.1,
            unit: field.unit().to_owned(),
            axisymmetric: space == Space::Revolved,
            pictures: None,
            share,
            assumed,
        }
    }

    pub fn largest_at(&self) -> String {
        place(self.largest_at_m, if self.axisymmetric { Space::Revolved } else { Space::Volume })
    }
}

/// A point in words.
pub(super) fn place(point: [f64; 3], space: Space) -> String {
    let size = point.iter().fold(0.0, |size: f64, own| size.max(own.abs()));
    let [x, y, z] = point.map(|own| if own.abs() <= 1e-6 * size { "0".to_owned() } else { significant(own, 3) });
    if space == Space::Revolved { format!("(r, z) = ({x}, {z}) m") } else { format!("({x}, {y}, {z}) m") }
}

impl Pictures {
    pub(super) fn new(
        field: &WholeField,
        inputs: &Values,
        id: &str,
        (mesh, space): (Mesh, Space),
        compared: Comparison,
        section: Section,
    ) -> Self {
        let (unit, width, components) = (field.unit(), mesh.width, field.kind.components());
        let endings: &[&str] = if field.kind.is_complex { &["_re", "_im"] } else { &[""] };
        // `values` has rows of `stride` numbers, in which the field starts at `first`.
        let quantities = |name: &str, values: &[f64], stride: usize, first: usize| -> Vec<Quantity> {
            let part = |(k, ending): (usize, &&str)| {
                let own = values.chunks(stride).flat_map(|row| &row[first + k * components..][..components]);
                Quantity { components, ..Quantity::scalar(&format!("{name}{ending}"), unit, own.copied().collect()) }
            };
            endings.iter().enumerate().map(part).collect()
        };
        let widened = |values: &[f32]| values.iter().copied().map(f64::from).collect::<Vec<_>>();
        let means = widened(&compared.means);
        let mut on_cells =
            [quantities("solution", &means, 2 * width, 0), quantities("exact", &means, 2 * width, width)].concat();
        on_cells.push(Quantity::scalar("error", unit, widened(&compared.errors)));

        let rows = 0..mesh.items() as u32;
        let (types, ends, nodes, on_points) = match mesh.has_cells() {
            false => (
                vec![VTK_VERTEX; rows.len()],
                rows.clone().map(|row| row + 1).collect(),
                rows.collect(),
                on_cells.clone(),
            ),
            true => {
                let types = rows.map(|cell| mesh.element(cell as usize).vtk_type()).collect();
                let given = if mesh.is_on_cells { Vec::new() } else { quantities("solution", &mesh.values, width, 0) };
                (types, mesh.ends, mesh.nodes, given)
            }
        };
        let names = if space == Space::Revolved { ["r", "y", "z"] } else { ["x", "y", "z"] };
        let (name, axes) = (field.name.clone(), section.axes.map(|axis| names[axis]));
        let grid = Grid {
            name,
            length_unit: "m".to_owned(),
            axes: "x y".to_owned(),
            points: mesh.points,
            types,
            ends,
            nodes,
            on_points,
            on_cells,
        };

        let across = 3 - section.axes[0] - section.axes[1];
        let cut = format!(", at {} = {} m", names[across], significant(compared.largest.1[across], 3));
        let title = format!("Error of {id}{}", if space == Space::Volume { &cut } else { "" });
        let points: Vec<[f64; 2]> = section.points.iter().map(|point| section.axes.map(|axis| point[axis])).collect();
        let cells = Cells::grid(points.len() / section.columns, section.columns);
        let error = Quantity::scalar("error", unit, section.errors).mapped(&title, Scale::Linear);
        let map = Field { axes, ..Field::planar("error", "m", &points, cells) }.with(error);
        Self(Arc::new(Stored { exact: field.exact, inputs: inputs.clone(), grid, map }))
    }
}

impl PartialEq for Pictures {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Pictures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.grid.name)
    }
}
