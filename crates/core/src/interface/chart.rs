//! Curves as data. The report decides how they look.

#[derive(Clone, Debug)]
pub struct Chart {
    /// Part of a file name: lower case and hyphens.
    pub name: String,
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    /// Empty for a pure number.
    pub unit: String,
    pub logarithmic: bool,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    pub stroke: Stroke,
    /// A point that is not finite breaks the line.
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Line,
    Dashed,
    Markers,
    /// A line through markers.
    Joined,
}

impl Axis {
    pub fn linear(label: &str, unit: &str) -> Self {
        Self { label: label.to_owned(), unit: unit.to_owned(), logarithmic: false }
    }

    pub fn log(label: &str, unit: &str) -> Self {
        Self { logarithmic: true, ..Self::linear(label, unit) }
    }
}

impl Chart {
    pub fn new(name: &str, title: &str, x: Axis, y: Axis) -> Self {
        Self { name: name.to_owned(), title: title.to_owned(), x, y, series: Vec::new() }
    }

    /// Adds a series. Series with the same label share a colour and one entry in the legend.
    pub fn with(mut self, label: &str, stroke: Stroke, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.series.push(Series { label: label.to_owned(), stroke, points: points.into_iter().collect() });
        self
    }
}
