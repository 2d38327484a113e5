//! The grid lines along one axis of a tensor grid.

/// Samples with which the wanted number of cells is summed over a span.
const SAMPLES: usize = 256;
/// Faces closer than this part of the axis share one line.
const MERGED: f64 = 1e-6;

/// Cells are `finest` wide at each sharp place, and widen by `growth` times the distance from it, up to `coarsest`.
pub struct Grading {
    pub sharp: Vec<f64>,
    pub finest: f64,
    pub growth: f64,
    pub coarsest: f64,
}

impl Grading {
    fn width(&self, at: f64) -> f64 {
        self.sharp.iter().map(|sharp| self.finest + self.growth * (at - sharp).abs()).fold(self.coarsest, f64::min)
    }

    /// Lines from `start` to `end` through each of `faces` between them. `refinement` divides every cell along one
    /// smooth map, so that the grids of a study are nested and similar.
    pub fn lines(&self, [start, end]: [f64; 2], faces: impl IntoIterator<Item = f64>, refinement: usize) -> Vec<f64> {
        let least = MERGED * (end - start);
        let mut faces: Vec<f64> =
            faces.into_iter().filter(|&face| start + least < face && face < end - least).collect();
        faces.extend([start, end]);
        faces.sort_by(f64::total_cmp);
        faces.dedup_by(|next, kept| *next - *kept < least);

        let mut lines = vec![start];
        for span in faces.windows(2) {
            let span = Span::new([span[0], span[1]], |at| self.width(at), SAMPLES);
            lines.extend(span.lines(refinement * (span.cells().round() as usize).max(1)));
        }
        lines
    }
}

/// A stretch between two faces, with the number of cells that a wanted width gives up to each of its samples.
pub struct Span {
    ends: [f64; 2],
    samples: usize,
    counts: Vec<f64>,
}

impl Span {
    /// The narrowest cell should be wider than the span over the square of `samples`.
    pub fn new(ends: [f64; 2], width: impl Fn(f64) -> f64, samples: usize) -> Self {
        let mut span = Self { ends, samples, counts: vec![0.0] };
        for index in 0..samples {
            let [low, high] = [index, index + 1].map(|index| span.sample(index as f64));
            span.counts.push(span.counts[index] + (high - low) / width(0.5 * (low + high)));
        }
        span
    }

    /// The samples crowd towards the ends, where the cells are smallest.
    fn sample(&self, index: f64) -> f64 {
        let part = (std::f64::consts::FRAC_PI_2 * index / self.samples as f64).sin().powi(2);
        self.ends[0] + part * (self.ends[1] - self.ends[0])
    }

    pub fn start(&self) -> f64 {
        self.ends[0]
    }

    /// How many cells of the wanted width fill the span.
    pub fn cells(&self) -> f64 {
        self.counts[self.samples]
    }

    /// The upper line of each of this many cells, whose widths are in proportion to the wanted ones.
    pub fn lines(&self, cells: usize) -> impl Iterator<Item = f64> {
        let line = move |cell: usize| {
            let count = self.cells() * cell as f64 / cells as f64;
            let index = self.counts.partition_point(|&sum| sum <= count) - 1;
            self.sample(index as f64 + (count - self.counts[index]) / (self.counts[index + 1] - self.counts[index]))
        };
        (1..cells).map(line).chain([self.ends[1]])
    }
}

/// The cell of `lines` that holds a place, and how far across it the place lies.
pub fn locate(lines: &[f64], at: f64) -> (usize, f64) {
    let cell = lines.partition_point(|&line| line <= at).clamp(1, lines.len() - 1) - 1;
    (cell, (at - lines[cell]) / (lines[cell + 1] - lines[cell]))
}
