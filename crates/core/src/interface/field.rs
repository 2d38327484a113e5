//! Fields on a mesh, as data: stored in HDF5 and drawn as maps.

use crate::Result;
use crate::error::require;

#[derive(Clone, Debug)]
pub struct Field {
    /// Part of a file name: lower case and hyphens.
    pub name: String,
    /// Of the coordinates: "m", or the name of the length that they are divided by.
    pub length_unit: String,
    /// Names of the first two coordinates. A map shows those two, and ignores the third.
    pub axes: [&'static str; 2],
    pub points: Vec<[f64; 3]>,
    pub cells: Cells,
    pub quantities: Vec<Quantity>,
    /// Lines drawn over each map, such as the edges of conductors.
    pub outlines: Vec<Vec<[f64; 2]>>,
}

/// Indices into the points, in order around each cell.
#[derive(Clone, Debug)]
pub enum Cells {
    Triangles(Vec<[usize; 3]>),
    Quads(Vec<[usize; 4]>),
    /// The lower face counter-clockwise as seen from above, and then the upper one. A volume has no map.
    Bricks(Vec<[usize; 8]>),
}

#[derive(Clone, Debug)]
pub struct Quantity {
    /// A key with its unit, like an output's: `potential_v`.
    pub name: String,
    pub unit: String,
    /// 1 for a scalar, 3 for a vector.
    pub components: usize,
    pub values: Vec<f64>,
    /// The title and scale of its map. Without them the quantity is only stored.
    pub map: Option<(String, Scale)>,
}

/// How a map spreads its colours and contours. A vector's map shows its length, and arrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Linear,
    /// This many decades below the largest value.
    Decades(u8),
}

impl Field {
    /// A field in the x-y plane.
    pub fn planar(name: &str, length_unit: &str, points: &[[f64; 2]], cells: Cells) -> Self {
        Self {
            name: name.to_owned(),
            length_unit: length_unit.to_owned(),
            axes: ["x", "y"],
            points: points.iter().map(|&[x, y]| [x, y, 0.0]).collect(),
            cells,
            quantities: Vec::new(),
            outlines: Vec::new(),
        }
    }

    pub fn with(mut self, quantity: Quantity) -> Self {
        self.quantities.push(quantity);
        self
    }

    pub fn outlined(mut self, line: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.outlines.push(line.into_iter().collect());
        self
    }

    pub fn check_cells(&self) -> Result<()> {
        let known = self.cells.corners().0.iter().all(|&corner| corner < self.points.len());
        require!(known, "a cell of the field `{}` has a corner that is none of its points", self.name);
        Ok(())
    }

    pub fn check_quantity(&self, quantity: &Quantity) -> Result<()> {
        let places = self.points.len();
        let Quantity { name, components, values, .. } = quantity;
        require!(
            *components > 0 && values.len() == places * components,
            "`{name}` has {} values for {places} points with {components} components each",
            values.len()
        );
        Ok(())
    }
}

impl Cells {
    /// The corners of all cells in one list, and how many each cell has.
    pub fn corners(&self) -> (&[usize], usize) {
        match self {
            Self::Triangles(cells) => (cells.as_flattened(), 3),
            Self::Quads(cells) => (cells.as_flattened(), 4),
            Self::Bricks(cells) => (cells.as_flattened(), 8),
        }
    }

    /// The quads of a structured grid whose point (row, column) has the index `row * columns + column`.
    pub fn grid(rows: usize, columns: usize) -> Self {
        let corners = (1..rows).flat_map(|row| (1..columns).map(move |column| row * columns + column));
        Self::Quads(corners.map(|last| [last - columns - 1, last - 1, last, last - columns]).collect())
    }
}

impl Quantity {
    /// One value for each point.
    pub fn scalar(name: &str, unit: &str, values: Vec<f64>) -> Self {
        let (name, unit) = (name.to_owned(), unit.to_owned());
        Self { name, unit, components: 1, values, map: None }
    }

    /// One vector in the plane for each point.
    pub fn vector(name: &str, unit: &str, values: &[[f64; 2]]) -> Self {
        let values = values.iter().flat_map(|&[x, y]| [x, y, 0.0]).collect();
        Self { components: 3, ..Self::scalar(name, unit, values) }
    }

    pub fn mapped(self, title: &str, scale: Scale) -> Self {
        Self { map: Some((title.to_owned(), scale)), ..self }
    }
}
