//! An approximate inverse of a network, by multigrid on groups of strongly linked nodes.
//!
//! Nodes are paired along their strongest links, and the pairs are paired again. So the groups follow thin cells and
//! the surfaces of steel, whose links are far stronger than the others. Each level takes two Krylov steps. This is
//! Notay's aggregation with a K-cycle, from memory.

use num_complex::Complex64;

use super::network::{EARTH, Link, Network, Wiring, carry, rise};
use crate::numerics::sparse::add_scaled;

/// A group is a pair of pairs of pairs.
const PAIRINGS: usize = 3;
/// A node pairs only along a link that has this part of the strength of its strongest one.
const STRONG: f64 = 0.5;
/// One link is stronger than another only by this factor, so that round-off does not choose between equal ones.
const CLEARLY: f64 = 1.0001;

pub(super) struct Multigrid {
    network: Network,
    inverse_diagonal: Vec<Complex64>,
    /// There is none once a network has no links left.
    coarse: Option<Box<Coarse>>,
    /// The direction of the last step, and the matrix times it.
    last: Direction,
    /// The same for the newest cycle.
    next: Direction,
}

struct Direction {
    vector: Vec<Complex64>,
    product: Vec<Complex64>,
    /// vectorᴴ·product. It is zero if there is no such direction.
    energy: Complex64,
}

struct Coarse {
    /// The group of each node of the finer network. A node without links has the one past the last.
    groups: Vec<u32>,
    /// For each link of the finer network, its slot in the coarse one.
    slots: Vec<u32>,
    multigrid: Multigrid,
    residual: Vec<Complex64>,
    correction: Vec<Complex64>,
}

impl Multigrid {
    pub fn new(network: Network) -> Self {
        let coarse = (!network.weights.is_empty()).then(|| Box::new(Coarse::new(&network)));
        let zeros = || vec![Complex64::ZERO; network.nodes()];
        let [last, next] = [(); 2].map(|()| Direction { vector: zeros(), product: zeros(), energy: Complex64::ZERO });
        Self { network, inverse_diagonal: Vec::new(), coarse, last, next }
    }

    /// Adds to the weight of the link in a slot. [`Self::update`] must follow before the next step.
    #[inline]
    pub fn strengthen(&mut self, nodes: [u32; 2], slot: u32, weight: Complex64) {
        self.network.strengthen(nodes, slot, weight);
        let rise = rise(&self.last.vector, nodes);
        carry(&mut self.last.product, nodes, weight * rise);
        self.last.energy += weight * rise.norm_sqr();
    }

    /// Follows the network's weights. It must be called before the first solution, and after any change of them.
    pub fn update(&mut self) {
        self.inverse_diagonal.clear();
        self.inverse_diagonal.extend(self.network.diagonal.iter().map(Complex64::inv));
        let Some(coarse) = &mut self.coarse else { return };
        let sum = &mut coarse.multigrid.network;
        sum.weights.fill(Complex64::ZERO);
        sum.diagonal.fill(Complex64::ZERO);
        let mut slots = coarse.slots.iter();
        for ((links, &group), mut diagonal) in
            self.network.rows().zip(&coarse.groups).zip(self.network.diagonal.iter().copied())
        {
            for ((_, weight), &slot) in links.zip(&mut slots) {
                match sum.weights.get_mut(slot as usize) {
                    Some(between_groups) => *between_groups += weight,
                    None => diagonal -= 2.0 * weight,
                }
            }
            if let Some(of_group) = sum.diagonal.get_mut(group as usize) {
                *of_group += diagonal;
            }
        }
        coarse.multigrid.update();
    }

    /// Improves a `solution` by one cycle, and keeps its `residual` up to date. Returns the energy of the change.
    ///
    /// The step is conjugate to the one before. The weights' phases span less than a quarter turn, so no direction has
    /// an energy of zero.
    pub fn step(&mut self, residual: &mut [Complex64], solution: &mut [Complex64]) -> f64 {
        self.cycle(residual);
        let (last, next) = (&self.last, &mut self.next);
        if last.energy != Complex64::ZERO {
            let shared = ratio(inner(&last.vector, &next.product), last.energy);
            add_scaled(&mut next.vector, -shared, &last.vector);
            add_scaled(&mut next.product, -shared, &last.product);
        }
        next.energy = inner(&next.vector, &next.product);
        let length = ratio(inner(&next.vector, residual), next.energy);
        add_scaled(solution, length, &next.vector);
        add_scaled(residual, -length, &next.product);
        std::mem::swap(&mut self.last, &mut self.next);
        length.norm_sqr() * self.last.energy.norm()
    }

    /// Finds the next direction by a forward Gauss-Seidel sweep, the coarse correction, and a backward sweep.
    fn cycle(&mut self, residual: &[Complex64]) {
        let (vector, product) = (&mut self.next.vector[..], &mut self.next.product[..]);
        let Some(coarse) = self.coarse.as_deref_mut() else {
            vector.iter_mut().zip(residual).zip(&self.inverse_diagonal).for_each(|((x, b), inverse)| *x = b * inverse);
            return product.copy_from_slice(residual);
        };
        let (groups, left) = (&coarse.groups[..], &mut coarse.residual[..]);
        left.fill(Complex64::ZERO);
        for (node, (links, (&right, inverse))) in
            self.network.rows().zip(residual.iter().zip(&self.inverse_diagonal)).enumerate()
        {
            let value = inverse * links.clone().fold(right, |sum, (earlier, weight)| sum + weight * vector[earlier]);
            vector[node] = value;
            links.for_each(|(earlier, weight)| left[groups[earlier] as usize] += weight * value);
        }

        coarse.correction.fill(Complex64::ZERO);
        coarse.multigrid.last.energy = Complex64::ZERO;
        for _ in 0..2 {
            coarse.multigrid.step(left, &mut coarse.correction);
        }
        vector.iter_mut().zip(groups).for_each(|(value, &group)| *value += coarse.correction[group as usize]);

        // `product` first gathers what the later nodes bring to each row, and then keeps the row less its earlier part.
        product.copy_from_slice(residual);
        for (node, (links, inverse)) in self.network.rows().zip(&self.inverse_diagonal).enumerate().rev() {
            let pulled: Complex64 = links.clone().map(|(earlier, weight)| weight * vector[earlier]).sum();
            let value = inverse * (product[node] + pulled);
            (vector[node], product[node]) = (value, residual[node] + pulled);
            links.for_each(|(earlier, weight)| product[earlier] += weight * value);
        }
        for (links, product) in self.network.rows().zip(product) {
            *product -= links.map(|(earlier, weight)| weight * vector[earlier]).sum::<Complex64>();
        }
    }
}

impl Coarse {
    fn new(fine: &Network) -> Self {
        let (mut groups, mut network) = paired(fine);
        for _ in 1..PAIRINGS {
            if network.weights.is_empty() {
                break;
            }
            let (pairs, coarser) = paired(&network);
            let of_unlinked = coarser.nodes() as u32;
            groups.iter_mut().for_each(|group| *group = pairs.get(*group as usize).copied().unwrap_or(of_unlinked));
            network = coarser;
        }
        let mut slots = Vec::with_capacity(fine.weights.len());
        for (links, &group) in fine.rows().zip(&groups) {
            slots.extend(links.map(|(earlier, _)| network.slot([group, groups[earlier]])));
        }
        let [residual, correction] = [0, 1].map(|more| vec![Complex64::ZERO; network.nodes() + more]);
        Self { groups, slots, multigrid: Multigrid::new(network), residual, correction }
    }
}

/// Each node's pair, and the network between the pairs, whose weights are strengths.
///
/// A node that finds no free partner joins the pair of its strongest neighbour, so the count falls at least by half.
fn paired(fine: &Network) -> (Vec<u32>, Network) {
    let strength = |weight: Complex64| weight.re - weight.im;
    let mut strongest = vec![(f64::NEG_INFINITY, None); fine.nodes()];
    for (node, links) in fine.rows().enumerate() {
        for (earlier, weight) in links {
            for (from, to) in [(node, earlier), (earlier, node)] {
                if strength(weight) > CLEARLY * strongest[from].0 {
                    strongest[from] = (strength(weight), Some(to));
                }
            }
        }
    }
    let (mut pairs, mut count) = (vec![EARTH; fine.nodes()], 0);
    for (node, links) in fine.rows().enumerate().rev() {
        let ((most, Some(mut partner)), EARTH) = (strongest[node], pairs[node]) else { continue };
        let mut least = STRONG * most;
        for (earlier, weight) in links {
            if pairs[earlier] == EARTH && strength(weight) > CLEARLY * least {
                (least, partner) = (strength(weight), earlier);
            }
        }
        if pairs[partner] == EARTH {
            pairs[partner] = count;
            count += 1;
        }
        pairs[node] = pairs[partner];
    }
    pairs.iter_mut().for_each(|pair| *pair = if *pair == EARTH { count } else { count - 1 - *pair });
    let mut wiring = Wiring::new(count as usize);
    for (links, &pair) in fine.rows().zip(&pairs) {
        links
            .for_each(|(earlier, weight)| wiring.add(Link { nodes: [pair, pairs[earlier]], weight: strength(weight) }));
    }
    (pairs, wiring.network())
}

/// Σ conj(a)·b.
fn inner(a: &[Complex64], b: &[Complex64]) -> Complex64 {
    a.iter().zip(b).map(|(a, b)| a.conj() * b).sum()
}

/// Zero where nothing is left to correct.
fn ratio(above: Complex64, below: Complex64) -> Complex64 {
    if below.norm_sqr().is_normal() { above / below } else { Complex64::ZERO }
}
