//! Where the numbers of an elimination go: the part of the work that all matrices of one pattern share.

use std::ops::Range;

use super::Pattern;

/// Steps of the elimination whose columns of L have the same rows below them, so that they make a dense panel.
pub(super) struct Block {
    pub steps: Range<usize>,
    /// The rows below the block's own, as a part of [`Plan::rows`].
    pub below: Range<usize>,
    /// Where the panel begins. It is stored by columns.
    pub start: usize,
    /// The panels that this one changes, as a part of [`Plan::updates`].
    pub updates: Range<usize>,
}

impl Block {
    pub fn height(&self) -> usize {
        self.steps.len() + self.below.len()
    }
}

/// What a block takes from one later panel.
pub(super) struct Update {
    /// The later panel's start and height.
    pub target: [usize; 2],
    /// The block's rows, counted from the top of its panel, that are columns of the later panel.
    pub columns: Range<usize>,
    /// Where the block's rows from the first of those on lie in the later panel, as a part of [`Plan::places`].
    pub places: Range<usize>,
}

#[derive(Default)]
pub(super) struct Plan {
    /// The unknown that each step eliminates.
    pub order: Vec<usize>,
    pub blocks: Vec<Block>,
    pub rows: Vec<usize>,
    pub updates: Vec<Update>,
    pub places: Vec<u32>,
    /// For each entry on or below the diagonal: its slot, its mirror image's, and its place in the panels. Each column
    /// starts with its diagonal.
    pub entries: Vec<[usize; 3]>,
    /// Of all panels together.
    pub length: usize,
}

impl Plan {
    /// `blocks` gives each block's steps and the rising rows below it. `steps` is the inverse of `order`.
    pub fn new<'a>(
        pattern: &Pattern,
        [order, steps]: [&[usize]; 2],
        blocks: impl Iterator<Item = (Range<usize>, &'a [usize])>,
    ) -> Self {
        let mut plan = Self { order: order.to_vec(), ..Self::default() };
        let (mut owners, mut row_in_panel) = (Vec::with_capacity(order.len()), vec![0; order.len()]);
        for (own, below) in blocks {
            let rows = plan.rows.len()..plan.rows.len() + below.len();
            let block = Block { steps: own.clone(), below: rows, start: plan.length, updates: 0..0 };
            own.clone().chain(below.iter().copied()).zip(0..).for_each(|(step, row)| row_in_panel[step] = row);
            for step in own {
                let (first, column) = (plan.entries.len(), plan.length);
                for slot in pattern.column(order[step]).filter(|&slot| steps[pattern.rows[slot]] >= step) {
                    plan.entries.push([slot, pattern.mirrors[slot], column + row_in_panel[steps[pattern.rows[slot]]]]);
                    if pattern.mirrors[slot] == slot {
                        let last = plan.entries.len() - 1;
                        plan.entries.swap(first, last);
                    }
                }
                plan.length += block.height();
                owners.push(plan.blocks.len());
            }
            plan.rows.extend(below);
            plan.blocks.push(block);
        }
        (0..plan.blocks.len()).for_each(|block| plan.add_updates(block, &owners));
        plan
    }

    /// `owners` gives the block of each step.
    fn add_updates(&mut self, block: usize, owners: &[usize]) {
        let (first_update, mut column) = (self.updates.len(), self.blocks[block].steps.len());
        let mut rows = &self.rows[self.blocks[block].below.clone()];
        while let Some(&first) = rows.first() {
            let (target, first_place) = (&self.blocks[owners[first]], self.places.len());
            let (inside, beyond) = rows.split_at(rows.partition_point(|&row| row < target.steps.end));
            self.places.extend(inside.iter().map(|row| (row - target.steps.start) as u32));
            // Elimination fills in, so the later panel has every one of these rows.
            let mut its_rows = self.rows[target.below.clone()].iter().zip(target.steps.len() as u32..);
            self.places.extend(beyond.iter().filter_map(|row| Some(its_rows.find(|(its, _)| *its == row)?.1)));
            self.updates.push(Update {
                target: [target.start, target.height()],
                columns: column..column + inside.len(),
                places: first_place..self.places.len(),
            });
            (rows, column) = (beyond, column + inside.len());
        }
        self.blocks[block].updates = first_update..self.updates.len();
    }
}
