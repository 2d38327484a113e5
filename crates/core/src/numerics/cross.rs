//! A smooth table as a short sum of products of a column and a row, by cross approximation.

use ndarray::{Array1, Array2};

/// The pivots are sought among rows and columns whose numbers are about this ratio apart.
const SAMPLING: f64 = 1.06;

/// Pairs of a column and a row, whose products add up to `entry` within `tolerance` of its largest value.
///
/// That is tested only on a sample, so the entries must be smooth in the logarithms of their row and their column.
pub fn separated(shape: [usize; 2], entry: impl Fn(usize, usize) -> f64, tolerance: f64) -> Vec<[Array1<f64>; 2]> {
    let [rows, columns] = shape.map(|count| {
        let numbers = std::iter::successors(Some(0), |&last| Some((last as f64 * SAMPLING) as usize + 1));
        numbers.take_while(|&number| number + 1 < count).chain([count - 1]).collect::<Vec<usize>>()
    });
    let mut left = Array2::from_shape_fn([rows.len(), columns.len()], |(i, j)| entry(rows[i], columns[j]));
    let (mut terms, least) = (Vec::<[Array1<f64>; 2]>::new(), tolerance * left.fold(0.0, |most, x| x.abs().max(most)));
    while terms.len() < rows.len().min(columns.len()) {
        let largest = left.indexed_iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let Some(((i, j), _)) = largest.filter(|(_, pivot)| pivot.abs() > least) else { break };
        let mut column = Array1::from_shape_fn(shape[0], |row| entry(row, columns[j]));
        let mut row = Array1::from_shape_fn(shape[1], |column| entry(rows[i], column));
        for [earlier_column, earlier_row] in &terms {
            column.scaled_add(-earlier_row[columns[j]], earlier_column);
            row.scaled_add(-earlier_column[rows[i]], earlier_row);
        }
        row /= column[rows[i]];
        left.indexed_iter_mut().for_each(|((i, j), left)| *left -= column[rows[i]] * row[columns[j]]);
        terms.push([column, row]);
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cone_is_met_between_the_samples_by_few_terms() {
        let cone = |i: usize, j: usize| (i as f64 + 0.5).hypot(j as f64 + 0.5);
        let terms = separated([900, 500], cone, 1e-12);
        assert!(terms.len() < 45, "{} terms", terms.len());
        for (i, j) in (0..900).flat_map(|i| (0..500).step_by(7).map(move |j| (i, j))) {
            let sum: f64 = terms.iter().map(|[column, row]| column[i] * row[j]).sum();
            assert!((sum - cone(i, j)).abs() < 1e-10 * cone(899, 499), "at {i}, {j}");
        }
    }
}
