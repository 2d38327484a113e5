//! Large symmetric systems on a rectangular grid, by faer's supernodal L D Lᵀ.
//!
//! A complex matrix must be M − jR, with M positive definite and R semidefinite. Times 1 + j it is P + jQ with
//! P = M + R and Q = M − R. The real matrix [P Q; Q −P] is then factorised, which is stable in any order of pivots.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::{self, LdltRef, SymbolicCholesky, SymmetricOrdering};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use num_complex::Complex64;

use crate::error::ErrorExt;
use crate::{Error, Result};

/// The places of a matrix's entries and of its factors'. It serves every matrix that has the same entries.
pub struct Pattern {
    /// For each unknown, its turn in the elimination.
    turns: Vec<usize>,
    /// The upper triangle of the real matrix, column by column.
    starts: Vec<usize>,
    rows: Vec<usize>,
    /// For each given entry, its column and how many distinct entries lie above it there.
    slots: Vec<[u32; 2]>,
    /// The real unknowns for each given one: 1 or 2.
    width: usize,
    symbolic: SymbolicCholesky<usize>,
}

pub struct Factors<'a> {
    pattern: &'a Pattern,
    values: Vec<f64>,
}

impl Pattern {
    /// `places` holds one triangle with the whole diagonal, and may repeat a place. `order` lists the unknowns as
    /// they are to be eliminated.
    pub fn new(places: &[[u32; 2]], order: &[usize], is_complex: bool) -> Result<Self> {
        let mut turns = vec![0; order.len()];
        order.iter().enumerate().for_each(|(turn, &unknown)| turns[unknown] = turn);
        let upper = |place: &[u32; 2]| {
            let [a, b] = place.map(|unknown| turns[unknown as usize] as u32);
            (a.min(b), a.max(b))
        };
        let mut columns: Vec<Vec<u32>> = vec![Vec::new(); order.len()];
        places.iter().map(upper).for_each(|(row, column)| columns[column as usize].push(row));
        for column in &mut columns {
            column.sort_unstable();
            column.dedup();
        }
        let slot = |(row, column): (u32, u32)| [column, columns[column as usize].partition_point(|&r| r < row) as u32];
        let slots = places.iter().map(upper).map(slot).collect();

        let (width, mut starts, mut rows) = (1 + usize::from(is_complex), vec![0], Vec::new());
        for (column, own) in columns.into_iter().enumerate() {
            for last in width * column..width * (column + 1) {
                let real_rows = own.iter().flat_map(|&row| width * row as usize..width * (row as usize + 1));
                rows.extend(real_rows.filter(|&row| row <= last));
                starts.push(rows.len());
            }
        }
        let ordering = SymmetricOrdering::Identity;
        let symbolic =
            cholesky::factorize_symbolic_cholesky(structure(&starts, &rows), Side::Upper, ordering, Default::default());
        Ok(Self { turns, symbolic: symbolic.map_err(|_| out_of_memory())?, starts, rows, slots, width })
    }

    /// The memory that a factorisation takes, this pattern included.
    pub fn bytes(&self) -> f64 {
        let scratch = self.symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default()).size_bytes();
        (8 * (self.symbolic.len_val() + 2 * self.rows.len() + self.slots.len()) + scratch) as f64
    }

    /// `entries` has a value for each of the places that the pattern was made from.
    pub fn factorize(&self, entries: Vec<Complex64>) -> Result<Factors<'_>> {
        let mut matrix = vec![0.0; self.rows.len()];
        for (slot, entry) in self.slots.iter().zip(entries) {
            let [column, above] = slot.map(|index| self.width * index as usize);
            let first = self.starts[column] + above;
            if self.width == 1 {
                matrix[first] += entry.re;
                continue;
            }
            let (sum, difference, second) = (entry.re - entry.im, entry.re + entry.im, self.starts[column + 1] + above);
            matrix[first] += sum;
            if self.rows[first] != column {
                matrix[first + 1] += difference;
            }
            matrix[second] += difference;
            matrix[second + 1] -= sum;
        }
        let mut values = vec![0.0; self.symbolic.len_val()];
        let scratch = self.symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        let mut memory = MemBuffer::try_new(scratch).map_err(|_| out_of_memory())?;
        let (matrix, stack) =
            (SparseColMatRef::new(structure(&self.starts, &self.rows), &matrix), MemStack::new(&mut memory));
        self.symbolic
            .factorize_numeric_ldlt(
                &mut values,
                matrix,
                Side::Upper,
                Default::default(),
                Par::Seq,
                stack,
                Default::default(),
            )
            .map_err(|_| Error::numerical("the linear system is singular"))?;
        Ok(Factors { pattern: self, values })
    }
}

impl Factors<'_> {
    pub fn solve(&self, right: &[Complex64]) -> Vec<Complex64> {
        let Pattern { turns, width, symbolic, .. } = self.pattern;
        // A real matrix takes the real and the imaginary part as two columns, unless the second is zero.
        let (step, turned) = if *width == 1 { (right.len(), Complex64::ONE) } else { (1, Complex64::new(1.0, 1.0)) };
        let columns = if *width == 1 && right.iter().any(|value| value.im != 0.0) { 2 } else { 1 };
        let mut parts = vec![0.0; 2 * right.len()];
        for (turn, value) in turns.iter().zip(right.iter().map(|value| value * turned)) {
            [parts[width * turn], parts[width * turn + step]] = [value.re, value.im];
        }
        let size = symbolic.nrows();
        let mut memory = MemBuffer::new(symbolic.solve_in_place_scratch::<f64>(columns, Par::Seq));
        let matrix = MatMut::from_column_major_slice_mut(&mut parts[..size * columns], size, columns);
        LdltRef::new(symbolic, &self.values).solve_in_place_with_conj(
            Conj::No,
            matrix,
            Par::Seq,
            MemStack::new(&mut memory),
        );
        let sign = if *width == 1 { 1.0 } else { -1.0 };
        turns.iter().map(|turn| Complex64::new(parts[width * turn], sign * parts[width * turn + step])).collect()
    }
}

fn structure<'a>(starts: &'a [usize], rows: &'a [usize]) -> SymbolicSparseColMatRef<'a, usize> {
    SymbolicSparseColMatRef::new_checked(starts.len() - 1, starts.len() - 1, starts, None, rows)
}

fn out_of_memory() -> Error {
    Error::input("the grid is too large for the memory of this machine").coded("grid-too-large")
}

/// An order of elimination by nested dissection, for unknowns at `places` on a grid. Every plane at a multiple of
/// `step` must part the unknowns on its two sides. The plane with the fewest unknowns for the best balance is taken.
///
/// On TEAM 7 the factors take half the memory that they take with faer's minimum degree.
pub fn dissection(places: &[[usize; 3]], step: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..places.len()).collect();
    dissect(&mut order, places, step);
    order
}

fn dissect(unknowns: &mut [usize], places: &[[usize; 3]], step: usize) {
    let mut best: Option<(f64, usize, usize)> = None;
    for axis in [0, 1, 2] {
        let along = || unknowns.iter().map(|&unknown| places[unknown][axis]);
        let (Some(low), Some(high)) = (along().min(), along().max()) else { return };
        let mut counts = vec![0_usize; high - low + 1];
        along().for_each(|at| counts[at - low] += 1);
        let mut below = 0;
        for (at, count) in (low..).zip(counts) {
            let above = unknowns.len() - below - count;
            let cost = count as f64 / (below * above) as f64;
            if at % step == 0 && below > 0 && above > 0 && best.is_none_or(|best| cost < best.0) {
                best = Some((cost, axis, at));
            }
            below += count;
        }
    }
    let Some((_, axis, plane)) = best else { return };
    let side =
        |&unknown: &usize| if places[unknown][axis] == plane { 2 } else { usize::from(places[unknown][axis] > plane) };
    unknowns.sort_by_key(side);
    let [below, parted] = [1, 2].map(|next| unknowns.partition_point(|unknown| side(unknown) < next));
    dissect(&mut unknowns[..below], places, step);
    dissect(&mut unknowns[below..parted], places, step);
}
