//! A user's table of hysteresis loss against peak flux density.

use crate::error::{ErrorExt, require};
use crate::interface::{DataTable, DataTableExt};
use crate::{Error, Result, units};

/// The area of a steel's hysteresis loop against the peak of B.
#[derive(PartialEq)]
pub(crate) struct Hysteresis {
    /// The logarithms of B in T and of the loss in J/m³. The first rises, and the second never falls.
    points: Vec<[f64; 2]>,
}

impl Hysteresis {
    /// The two columns are told by their units.
    pub fn from_table(table: &DataTable) -> Result<Self> {
        let column = |unit: &str| {
            let mut fitting = table.columns.iter().filter_map(|c| Some((c, units::factor(&c.unit, unit).ok()?)));
            let (column, factor) = fitting.next().filter(|_| fitting.next().is_none())?;
            Some(column.values.iter().map(move |value| value * factor))
        };
        let (Some(peaks), Some(losses)) = (column("T"), column("J/m^3")) else {
            let message =
                "a table of hysteresis needs the two columns `B [T]` and `loss [J/m^3]`, the loss in one cycle";
            let advice = "multiply a loss in W/kg by the steel's density, and divide it by its frequency";
            return Err(Error::input(message).advise(advice).coded("hysteresis-columns").at(&table.name));
        };
        let (mut points, mut last) = (Vec::new(), [0.0; 2]);
        for (row, (peak, loss)) in peaks.zip(losses).enumerate().skip_while(|&(_, point)| point == (0.0, 0.0)) {
            let rises = peak > (1.0 + 1e-9) * last[0] && loss >= last[1] && loss > 0.0 && (peak + loss).is_finite();
            require!(code: "hysteresis-not-monotonic", rises,
                "{}: B must rise from row to row, and the loss must be above 0 and never fall", table.place(row));
            last = [peak, loss];
            points.push(last.map(f64::ln));
        }
        require!(points.len() >= 2, "{}: a table of hysteresis needs two or more rows besides the origin", table.name);
        Ok(Self { points })
    }

    /// The loss in one cycle, in J/m³. It is a power of B between two rows, and the square of B below the first.
    /// Beyond the last it stays the same, as the loop of a saturated steel does.
    pub fn energy(&self, peak: f64) -> f64 {
        let at = peak.ln();
        let above = self.points.partition_point(|point| point[0] < at);
        let logarithm = match (self.points[..above].last(), self.points.get(above)) {
            (Some(low), Some(high)) => low[1] + (high[1] - low[1]) * (at - low[0]) / (high[0] - low[0]),
            (None, Some(first)) => first[1] + 2.0 * (at - first[0]),
            (last, None) => last.map_or(f64::NEG_INFINITY, |last| last[1]),
        };
        logarithm.exp()
    }

    /// The flux density of the last row, in T.
    pub fn end(&self) -> f64 {
        self.points.last().map_or(0.0, |last| last[0].exp())
    }
}
