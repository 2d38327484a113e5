//! The pattern of a space's matrices, which spaces that are connected alike share together with its analysis.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use crate::numerics::sparse::Pattern;

/// How many layouts are kept for later spaces, and the most slots of each: some tens of megabytes in all.
const MOST_KEPT: usize = 12;
const MOST_KEPT_SLOTS: usize = 150_000;

/// A layout follows from its connections alone, so no result depends on whether it was found here.
static RECENT: Mutex<VecDeque<(Connections, Arc<Layout>)>> = Mutex::new(VecDeque::new());

/// All that a layout depends on.
#[derive(PartialEq)]
pub(super) struct Connections {
    pub unknowns: usize,
    pub nodes_per_triangle: usize,
    /// The unknown of each node of each triangle; `None` for a fixed node.
    pub nodes: Vec<Option<usize>>,
    /// Sets of unknowns that are coupled to each other by something other than a triangle.
    pub couplings: Vec<Vec<usize>>,
}

pub(super) struct Layout {
    pub pattern: Arc<Pattern>,
    /// For each triangle, the slot of each pair of its nodes. It is 0 where one of the two is fixed.
    pub slots: Vec<u32>,
}

impl Layout {
    /// The runs of a sweep mostly differ in their coordinates and materials only, and then share one layout.
    pub fn shared(connections: Connections) -> Arc<Self> {
        let recent = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, layout)) = recent().iter().find(|(kept, _)| *kept == connections) {
            return layout.clone();
        }
        let layout = Arc::new(Self::new(&connections));
        if layout.slots.len() <= MOST_KEPT_SLOTS {
            let mut recent = recent();
            recent.push_front((connections, layout.clone()));
            recent.truncate(MOST_KEPT);
        }
        layout
    }

    fn new(connections: &Connections) -> Self {
        let Connections { unknowns, nodes_per_triangle, nodes, couplings } = connections;
        let triangles = nodes.chunks(*nodes_per_triangle);
        let free = triangles.clone().map(|nodes| nodes.iter().flatten().copied().collect());
        let pattern = Pattern::of_groups(*unknowns, &free.chain(couplings.clone()).collect::<Vec<Vec<usize>>>());
        let mut slots = Vec::with_capacity(nodes.len() * nodes_per_triangle);
        for nodes in triangles {
            for &row in nodes {
                let slot = |&column: &Option<usize>| row.zip(column).map_or(0, |(i, j)| pattern.slot(i, j) as u32);
                slots.extend(nodes.iter().map(slot));
            }
        }
        Self { pattern, slots }
    }
}
