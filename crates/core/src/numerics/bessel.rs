//! Bessel functions of the first kind, of whole order and real argument, and their zeros.

/// J_n(x).
pub fn j(order: usize, x: f64) -> f64 {
    libm::jn(order as i32, x)
}

/// J_n′(x).
pub fn j_derivative(order: usize, x: f64) -> f64 {
    0.5 * (libm::jn(order as i32 - 1, x) - j(order + 1, x))
}

/// n·J_n(x)/x, which is finite at x = 0.
pub fn j_times_order_over_x(order: usize, x: f64) -> f64 {
    0.5 * (libm::jn(order as i32 - 1, x) + j(order + 1, x))
}

/// The positive zero of J_n with this rank, counted from 1.
pub fn j_zero(order: usize, rank: usize) -> f64 {
    zero(|x| j(order, x), order, rank)
}

/// The positive zero of J_n′ with this rank, counted from 1. The origin is not counted.
pub fn j_derivative_zero(order: usize, rank: usize) -> f64 {
    zero(|x| j_derivative(order, x), order, rank)
}

/// The positive zeros of J_n and J_n′ lie above both n and 1, and more than 3 apart, so steps of 2 miss none.
fn zero(function: impl Fn(f64) -> f64, order: usize, rank: usize) -> f64 {
    const STEP: f64 = 2.0;
    let mut high = order.max(1) as f64;
    let mut positive = function(high) > 0.0;
    for _ in 0..rank {
        while (function(high) > 0.0) == positive {
            high += STEP;
        }
        positive = !positive;
    }
    super::root::bisect(high - STEP, high, |x| (function(x) > 0.0) == positive)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_interlace() {
        for order in [1, 2, 7, 60] {
            for rank in 1..30 {
                let rising = [j_derivative_zero(order, rank), j_zero(order, rank), j_derivative_zero(order, rank + 1)];
                assert!(rising.is_sorted() && rising[1] < j_zero(order + 1, rank), "order {order}, rank {rank}");
                assert!(j_derivative(order, rising[0]).abs() < 1e-14 && j(order, rising[1]).abs() < 1e-14);
            }
        }
    }

    #[test]
    fn the_origin_is_no_zero_of_the_derivative_of_j0() {
        assert!((j_derivative_zero(0, 1) - j_zero(1, 1)).abs() < 1e-14);
    }
}
