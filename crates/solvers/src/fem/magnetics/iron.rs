//! The saturating regions, where Newton's method spends its time.
//!
//! The curl of every function at every quadrature point is worked out once, along the material's axes. Each pass over
//! the iron is then a few short dense products for each triangle.

use super::material::{Material, Response};
use crate::fem::mesh::Point;
use crate::fem::space::Space;
use crate::numerics::sparse::{Matrix, Scalar, vectorised};

/// Values at four quadrature points. A triangle's last group is filled up with zeros.
type Group<T = f64> = [T; 4];
/// The two parts of a vector, along the material's axes, at a group of points.
type Vectors<T = f64> = [Group<T>; 2];

struct Site<'a> {
    material: &'a Material,
    position: Point,
    /// See [`Material::fraction`].
    fraction: f64,
    weight: f64,
    /// The point's group, and its place in that.
    place: [usize; 2],
}

pub(super) struct Iron<'a> {
    space: &'a Space,
    triangles: Vec<usize>,
    sites: Vec<Site<'a>>,
    /// Of each triangle.
    groups: usize,
    functions: usize,
    /// For each triangle and each of its functions. A fixed node has the unknown 0, and no curl.
    unknowns: Vec<usize>,
    /// For each triangle, each of its functions and each group.
    curls: Vec<Vectors>,
}

/// The iron's flux density at each point, and its material's response.
pub(super) struct Magnetisation<T> {
    flux_densities: Vec<Vectors<T>>,
    responses: Vec<Response>,
}

impl Site<'_> {
    #[inline]
    fn get<T: Scalar>(&self, vectors: &[Vectors<T>]) -> [T; 2] {
        let [first, second] = &vectors[self.place[0]];
        [first[self.place[1]], second[self.place[1]]]
    }

    /// Stores a vector times the point's weight.
    #[inline]
    fn set_weighted<T: Scalar>(&self, vectors: &mut [Vectors<T>], vector: [T; 2]) {
        let [first, second] = &mut vectors[self.place[0]];
        (first[self.place[1]], second[self.place[1]]) = (vector[0] * self.weight, vector[1] * self.weight);
    }
}

impl<'a> Iron<'a> {
    /// `materials` has one for each region.
    pub fn new(space: &'a Space, materials: &'a [Material]) -> Self {
        let domain = space.over_regions(&|region| !materials[region].is_linear());
        let triangles: Vec<usize> = domain.triangles().collect();
        let (points, functions) = (space.tables[0].points.len(), space.element.nodes.len());
        let links = triangles.iter().flat_map(|&triangle| space.nodes_of(triangle)).map(|&node| space.links[node]);
        let (unknowns, signs): (Vec<usize>, Vec<f64>) = links.map(Option::unwrap_or_default).unzip();
        let groups = points.div_ceil(4);
        let mut curls = vec![[[0.0; 4]; 2]; unknowns.len() * groups];
        let mut sites = Vec::with_capacity(triangles.len() * points);
        domain.for_each(|at| {
            let (material, position) = (&materials[at.region], at.position);
            let (triangle, point, axes) = (at.index / points, at.index % points, material.directions(position));
            for local in 0..functions {
                let function = triangle * functions + local;
                let curl = space.symmetry.curl_along(axes, at.shape(local), position);
                let [first, second] = &mut curls[function * groups + point / 4];
                (first[point % 4], second[point % 4]) = (signs[function] * curl[0], signs[function] * curl[1]);
            }
            let place = [triangle * groups + point / 4, point % 4];
            sites.push(Site { material, position, fraction: material.fraction(position), weight: at.weight(), place });
        });
        Self { space, triangles, sites, groups, functions, unknowns, curls }
    }

    /// Each triangle's unknowns, and the curls of their functions.
    #[inline(always)]
    fn cells(&self) -> impl Iterator<Item = (&[usize], &[Vectors])> {
        self.unknowns.chunks_exact(self.functions).zip(self.curls.chunks_exact(self.functions * self.groups))
    }

    fn zeros<T: Scalar>(&self) -> Vec<Vectors<T>> {
        vec![[[T::ZERO; 4]; 2]; self.triangles.len() * self.groups]
    }

    fn flux_densities<T: Scalar>(&self, field: &[T]) -> Vec<Vectors<T>> {
        let mut sums = self.zeros::<T>();
        vectorised(
            #[inline(always)]
            || {
                for ((unknowns, curls), sums) in self.cells().zip(sums.chunks_exact_mut(self.groups)) {
                    for (local, &unknown) in unknowns.iter().enumerate() {
                        let value = field[unknown];
                        for (sum, curl) in sums.iter_mut().zip(&curls[local * self.groups..]) {
                            for lane in 0..8 {
                                sum[lane / 4][lane % 4].gain(value * curl[lane / 4][lane % 4]);
                            }
                        }
                    }
                }
            },
        );
        sums
    }

    /// rows += ∫ H·curl v dV, for H times the weights.
    fn add_load<T: Scalar>(&self, strengths: &[Vectors<T>], rows: &mut [T]) {
        vectorised(
            #[inline(always)]
            || {
                for ((unknowns, curls), strengths) in self.cells().zip(strengths.chunks_exact(self.groups)) {
                    for (local, &unknown) in unknowns.iter().enumerate() {
                        rows[unknown].gain(sum_of_products(strengths, &curls[local * self.groups..]));
                    }
                }
            },
        );
    }

    /// rows −= ∫ H(curl A)·curl v dV.
    pub fn subtract_response<T: Scalar>(&self, field: &[T], rows: &mut [T]) -> Magnetisation<T> {
        let (flux_densities, mut strengths) = (self.flux_densities(field), self.zeros());
        let respond = |site: &Site| {
            let [first, second] = site.get(&flux_densities);
            let response = site.material.response(site.position, site.fraction, [first.squared(), second.squared()]);
            let [along_first, along_second] = response.reluctivities;
            site.set_weighted(&mut strengths, [-first * along_first, -second * along_second]);
            response
        };
        let responses = self.sites.iter().map(respond).collect();
        self.add_load(&strengths, rows);
        Magnetisation { flux_densities, responses }
    }

    /// Adds ∫ (∂H/∂B curl u)·curl v dV to a matrix, and gives the responses their slopes on the way.
    pub fn add_tangent<T: Scalar>(&self, state: &mut Magnetisation<T>, matrix: &mut Matrix<T>) {
        let mut tangents = [self.zeros::<f64>(), self.zeros()];
        for (site, response) in self.sites.iter().zip(&mut state.responses) {
            let flux_density = site.get(&state.flux_densities);
            site.material.add_slopes(site.position, [flux_density[0].squared(), flux_density[1].squared()], response);
            let [first, second] = tangent(flux_density, response);
            site.set_weighted(&mut tangents[0], first);
            site.set_weighted(&mut tangents[1], second);
        }
        let (slots, count, groups) = (&self.space.layout().slots, self.functions, self.groups);
        let mut strengths = vec![[[0.0; 4]; 2]; count * groups];
        vectorised(
            #[inline(always)]
            || {
                for (cell, ((_, curls), triangle)) in self.cells().zip(&self.triangles).enumerate() {
                    let rows = [&tangents[0][cell * groups..][..groups], &tangents[1][cell * groups..][..groups]];
                    for local in 0..count {
                        apply(rows, &curls[local * groups..], &mut strengths[local * groups..]);
                    }
                    for row in 0..count {
                        let (curl, slots) =
                            (&curls[row * groups..][..groups], &slots[(triangle * count + row) * count..]);
                        for (column, &slot) in slots[..count].iter().enumerate() {
                            matrix.values[slot as usize]
                                .gain(sum_of_products(curl, &strengths[column * groups..]).into());
                        }
                    }
                }
            },
        );
    }

    /// Adds the response to a change of phasors that [`Self::add_tangent`] leaves out.
    pub fn add_remainder<T: Scalar>(&self, state: &Magnetisation<T>, change: &[T], rows: &mut [T]) {
        let mut vectors = self.flux_densities(change);
        for (site, response) in self.sites.iter().zip(&state.responses) {
            let (flux_density, change) = (site.get(&state.flux_densities), site.get(&vectors));
            // The change of |B|² is conj(B)·δB + B·conj(δB). The tangent holds the real part of the first term's factor.
            let (rows, growth) =
                (tangent(flux_density, response), |l: usize| (flux_density[l].conjugate() * change[l]).real());
            let part = |k: usize| {
                let by_growth = 2.0 * (response.slopes[k][0] * growth(0) + response.slopes[k][1] * growth(1));
                let exact = change[k] * response.reluctivities[k] + flux_density[k] * by_growth;
                exact - change[0] * rows[k][0] - change[1] * rows[k][1]
            };
            site.set_weighted(&mut vectors, [part(0), part(1)]);
        }
        self.add_load(&vectors, rows);
    }
}

/// ∂Hₖ/∂Bₗ at [k][l]. For phasors H is not analytic in B, and this is only the real, analytic part.
#[inline]
fn tangent<T: Scalar>(flux_density: [T; 2], Response { reluctivities, slopes }: &Response) -> [[f64; 2]; 2] {
    let factor = if T::IS_COMPLEX { 1.0 } else { 2.0 };
    let part = |k: usize, l: usize| slopes[k][l] * (flux_density[k] * flux_density[l].conjugate()).real() * factor;
    [[reluctivities[0] + part(0, 0), part(0, 1)], [part(1, 0), reluctivities[1] + part(1, 1)]]
}

/// Multiplies the vector at each point by the matrix there, which is given by its two rows.
#[inline(always)]
fn apply(rows: [&[Vectors]; 2], vectors: &[Vectors], products: &mut [Vectors]) {
    for (((first, second), vector), product) in rows[0].iter().zip(rows[1]).zip(vectors).zip(products) {
        for lane in 0..4 {
            product[0][lane] = first[0][lane] * vector[0][lane] + first[1][lane] * vector[1][lane];
            product[1][lane] = second[0][lane] * vector[0][lane] + second[1][lane] * vector[1][lane];
        }
    }
}

/// Σ a·b over the points of `a`.
#[inline(always)]
fn sum_of_products<T: Scalar>(a: &[Vectors<T>], b: &[Vectors]) -> T {
    let mut sums = [T::ZERO; 4];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..4 {
            sums[lane].gain(a[0][lane] * b[0][lane] + a[1][lane] * b[1][lane]);
        }
    }
    (sums[0] + sums[2]) + (sums[1] + sums[3])
}
