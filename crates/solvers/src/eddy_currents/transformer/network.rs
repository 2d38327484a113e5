//! A complex symmetric matrix as a network of links between nodes.

use std::iter::successors;
use std::ops::Range;

use num_complex::Complex64;

/// Stands for the earth, whose potential is zero, and for the slot of a link that ends there.
pub(super) const EARTH: u32 = u32::MAX;

/// Adds weight·(φ_a − φ_b)² to the quadratic form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub nodes: [u32; 2],
    pub weight: f64,
}

/// Collects the links of a network, and merges those that join the same two nodes.
pub(super) struct Wiring {
    /// For each node, the last of the chain of its links to earlier nodes.
    last: Vec<u32>,
    chained: Vec<Chained>,
    diagonal: Vec<f64>,
}

struct Chained {
    earlier: u32,
    previous: u32,
    weight: f64,
}

impl Wiring {
    pub fn new(nodes: usize) -> Self {
        Self { last: vec![EARTH; nodes], chained: Vec::with_capacity(3 * nodes), diagonal: vec![0.0; nodes] }
    }

    #[inline]
    pub fn add(&mut self, Link { nodes: [a, b], weight }: Link) {
        let (earlier, later) = (a.min(b), a.max(b));
        if earlier == later {
            return;
        }
        self.diagonal[earlier as usize] += weight;
        if later == EARTH {
            return;
        }
        self.diagonal[later as usize] += weight;
        let mut place = self.last[later as usize];
        while let Some(link) = self.chained.get_mut(place as usize) {
            if link.earlier == earlier {
                link.weight += weight;
                return;
            }
            place = link.previous;
        }
        let previous = std::mem::replace(&mut self.last[later as usize], self.chained.len() as u32);
        self.chained.push(Chained { earlier, previous, weight });
    }

    /// A node without any link gets the row of the unit matrix.
    pub fn network(&self) -> Network {
        let links = self.chained.len();
        let (mut starts, mut earlier, mut weights) = (vec![0], Vec::with_capacity(links), Vec::with_capacity(links));
        let mut row = Vec::new();
        for &last in &self.last {
            row.extend(successors(self.chained.get(last as usize), |link| self.chained.get(link.previous as usize)));
            // A sweep waits for the node before, so that node's link comes last.
            row.sort_unstable_by_key(|link| link.earlier);
            earlier.extend(row.iter().map(|link| link.earlier));
            weights.extend(row.drain(..).map(|link| Complex64::from(link.weight)));
            starts.push(earlier.len() as u32);
        }
        let diagonal = self.diagonal.iter().map(|&sum| if sum == 0.0 { 1.0 } else { sum }.into()).collect();
        Network { starts, earlier, weights, diagonal }
    }
}

/// Each link is stored once, with the later of its two nodes.
pub(super) struct Network {
    starts: Vec<u32>,
    earlier: Vec<u32>,
    /// The weight of each link, which is minus the entry of the matrix.
    pub weights: Vec<Complex64>,
    pub diagonal: Vec<Complex64>,
}

impl Network {
    pub fn nodes(&self) -> usize {
        self.diagonal.len()
    }

    #[inline]
    fn slots(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// The index in `weights` of the link between two nodes, or [`EARTH`] if there is none.
    #[inline]
    pub fn slot(&self, [a, b]: [u32; 2]) -> u32 {
        let mut slots = if a.max(b) == EARTH { 0..0 } else { self.slots(a.max(b) as usize) };
        slots.find(|&slot| self.earlier[slot] == a.min(b)).map_or(EARTH, |slot| slot as u32)
    }

    /// Adds to the weight of the link in a slot.
    #[inline]
    pub fn strengthen(&mut self, nodes: [u32; 2], slot: u32, weight: Complex64) {
        for node in nodes.into_iter().filter(|&node| node != EARTH) {
            self.diagonal[node as usize] += weight;
        }
        if slot != EARTH {
            self.weights[slot as usize] += weight;
        }
    }

    /// For each node in turn, the earlier nodes to which it is linked, each with the link's weight.
    #[inline]
    pub fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = impl Iterator<Item = (usize, Complex64)> + Clone> + ExactSizeIterator {
        (0..self.nodes()).map(|node| {
            let slots = self.slots(node);
            let pairs = self.earlier[slots.clone()].iter().zip(&self.weights[slots]);
            pairs.map(|(&node, &weight)| (node as usize, weight))
        })
    }
}

/// The potential of a link's first node less that of its second.
#[inline]
pub(super) fn rise(potentials: &[Complex64], nodes: [u32; 2]) -> Complex64 {
    let [first, second] = nodes.map(|node| potentials.get(node as usize).copied().unwrap_or_default());
    first - second
}

/// Adds a flux to the row of a link's first node, and takes it from that of the second.
#[inline]
pub(super) fn carry(rows: &mut [Complex64], [first, second]: [u32; 2], flux: Complex64) {
    for (node, flux) in [(first, flux), (second, -flux)] {
        if let Some(row) = rows.get_mut(node as usize) {
            *row += flux;
        }
    }
}
