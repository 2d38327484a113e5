//! Copied into a scratch copy of the core, where it turns on the one planted fault that FAULT names.
//! With FAULT_TRACE set to a file instead, it lists there the faults that a run reaches.

use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// Only real and complex numbers are scaled: a wrong index would be no fault of physics.
pub trait Physical: std::ops::Mul<f64, Output = Self> + Sized {}
impl Physical for f64 {}
impl Physical for num_complex::Complex64 {}

static ACTIVE: LazyLock<Option<usize>> = LazyLock::new(|| std::env::var("FAULT").ok()?.parse().ok());
static REACHED: [AtomicBool; 10_000] = [const { AtomicBool::new(false) }; 10_000];

#[inline]
fn is_on(fault: usize) -> bool {
    if !REACHED[fault].load(Ordering::Relaxed) {
        trace(fault);
    }
    *ACTIVE == Some(fault)
}

#[cold]
fn trace(fault: usize) {
    REACHED[fault].store(true, Ordering::Relaxed);
    if let Ok(path) = std::env::var("FAULT_TRACE") {
        let mut file = std::fs::File::options().create(true).append(true).open(path).unwrap();
        file.write_all(format!("{fault}\n").as_bytes()).unwrap();
    }
}

#[inline]
pub fn scaled<T: Physical>(fault: usize, value: T, factor: f64) -> T {
    if is_on(fault) { value * factor } else { value }
}

pub trait Order {
    fn lower(self) -> Self;
}

/// A power falls by one.
impl Order for i32 {
    fn lower(self) -> Self {
        self - self.signum()
    }
}

/// A Gauss rule falls to the midpoint rule.
impl Order for usize {
    fn lower(self) -> Self {
        1
    }
}

#[inline]
pub fn lowered<T: Order>(fault: usize, order: T) -> T {
    if is_on(fault) { order.lower() } else { order }
}
