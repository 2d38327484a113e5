//! The pictures of a run.

use super::locator::Found;
use super::response::Response;
use crate::fem::Point;
use crate::interface::{Axis, Cells, Chart, Field, Stroke};

/// A chart of χ² ends here.
const MOST_EXCESS: f64 = 100.0;

fn against_frequency(frequencies_hz: &[f64], values: &[f64]) -> Vec<[f64; 2]> {
    frequencies_hz.iter().zip(values).map(|(hz, &value)| [hz / 1e3, value]).collect()
}

pub(super) fn sweeps(junction: usize, frequencies_hz: &[f64], [ratio_db, impedance_db]: [&[f64]; 2]) -> [Chart; 2] {
    let (x, label) = (|| Axis::log("Frequency", "kHz"), format!("turn {junction}"));
    let ohms: Vec<f64> = impedance_db.iter().map(|level| 10.0_f64.powf(level / 20.0)).collect();
    let ratio = Chart::new("ratio", "Voltage at the tap over that at the driven end", x(), Axis::linear("Ratio", "dB"));
    let impedance = Chart::new("impedance", "Drive over the current in the shunt", x(), Axis::log("Impedance", "Ω"));
    [
        ratio.with(&label, Stroke::Line, against_frequency(frequencies_hz, ratio_db)),
        impedance.with("winding", Stroke::Line, against_frequency(frequencies_hz, &ohms)),
    ]
}

pub(super) fn location(response: &Response, found: &Found) -> [Chart; 2] {
    let (x, y) = (Axis::log("Frequency", "kHz"), Axis::linear("Ratio", "dB"));
    let label = format!("model at turn {}", found.turn);
    let fit = Chart::new("fit", "The response and the model that fits it best", x, y)
        .with("response", Stroke::Line, against_frequency(&response.frequencies_hz, &response.levels_db))
        .with(&label, Stroke::Dashed, against_frequency(&response.frequencies_hz, &found.fitted_db));
    let excess = found.excess.iter().zip(1..).map(|(excess, turn)| [f64::from(turn), excess.min(MOST_EXCESS)]);
    let (x, y) = (Axis::linear("Turn", ""), Axis::linear("χ² above the least, up to 100", ""));
    [fit, Chart::new("misfit", "How well each turn fits", x, y).with("χ²", Stroke::Line, excess)]
}

/// The part of a field of scalars that lies within a frame, which its cells follow.
pub(super) fn cropped(mut field: Field, [low, high]: [Point; 2]) -> Field {
    let margin = 1e-6 * (high[0] - low[0]);
    let is_near = |point: &[f64]| (0..2).all(|k| point[k] > low[k] - margin && point[k] < high[k] + margin);
    let (mut places, mut kept) = (Vec::new(), Vec::new());
    for (index, point) in field.points.iter().enumerate() {
        places.push(is_near(point).then_some(kept.len()));
        kept.extend(is_near(point).then_some(index));
    }
    if let Cells::Triangles(cells) = &mut field.cells {
        *cells = cells.iter().filter_map(|&[a, b, c]| Some([places[a]?, places[b]?, places[c]?])).collect();
    }
    field.outlines.retain(|line| line.iter().all(|point| is_near(point)));
    field.points = kept.iter().map(|&index| field.points[index]).collect();
    for quantity in &mut field.quantities {
        quantity.values = kept.iter().map(|&index| quantity.values[index]).collect();
    }
    field
}
