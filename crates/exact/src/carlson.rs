//! Carlson's symmetric elliptic integral of the second kind.

/// R_D(x, y, z) = 3/2 ∫ dt / √((t + x)(t + y)(t + z)³), from 0 to infinity. It needs z > 0 and x + y > 0.
///
/// By the duplication theorem, and then a Taylor series of the fifth order.
pub(crate) fn rd(mut x: f64, mut y: f64, mut z: f64) -> f64 {
    let (mut total, mut weight) = (0.0, 1.0);
    while x.max(y).max(z) > 1.002 * x.min(y).min(z) && weight > 1e-30 {
        let [root_x, root_y, root_z] = [x, y, z].map(f64::sqrt);
        let shift = root_x * (root_y + root_z) + root_y * root_z;
        total += 3.0 * weight / (root_z * (z + shift));
        weight *= 0.25;
        [x, y, z] = [x, y, z].map(|value| 0.25 * (value + shift));
    }
    let mean = (x + y + 3.0 * z) / 5.0;
    let (xy, z) = ((1.0 - x / mean) * (1.0 - y / mean), 1.0 - z / mean);
    let (e2, e3) = (xy - 6.0 * z * z, (3.0 * xy - 8.0 * z * z) * z);
    let (e4, e5) = (3.0 * (xy - z * z) * z * z, xy * z.powi(3));
    let low_orders = 1.0 - 3.0 * e2 / 14.0 + e3 / 6.0;
    let high_orders = 9.0 * e2 * e2 / 88.0 - 3.0 * e4 / 22.0 - 9.0 * e2 * e3 / 52.0 + 3.0 * e5 / 26.0;
    total + weight * (low_orders + high_orders) / (mean * mean.sqrt())
}

#[cfg(test)]
mod tests {
    use super::rd;
    use crate::differences::assert_near;

    #[test]
    fn it_meets_the_sum_rule_and_the_elementary_case() {
        let (x, y, z) = (1e-7, 0.3, 850.0);
        assert_near([(rd(x, y, z) + rd(y, z, x) + rd(z, x, y)) * (x * y * z).sqrt()], [3.0], 1e-14);
        assert_near([rd(0.0, 4.0, 4.0)], [0.75 * std::f64::consts::PI / 8.0], 1e-15);
    }
}
