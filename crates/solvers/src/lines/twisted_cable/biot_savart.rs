//! The field of an endless core by the Biot-Savart integral, the paper's eq. 1.

use super::helix::{Helix, Point};

/// The integral is faded out by an error function of this width, in radians of the helix. Of the part that turns with
/// the core, that leaves exp(−width²/4). The other part is the same for every phase.
const FADE_WIDTH: f64 = 11.0;
/// From the middle of the fade to each of its ends, in widths.
const FADE_REACH: f64 = 5.5;

/// The flux density [radial, azimuthal, axial] of a unit current in the core at `angle`, at a place [r, φ, z], up to a
/// constant.
pub(super) fn field(helix: Helix, angle: f64, [radius, azimuth, z]: [f64; 3]) -> Point {
    // The frame turns and moves so that the place is on its x axis.
    let (angle, place) = (angle + helix.wavenumber * z - azimuth, Point::new(radius, 0.0, 0.0));
    let width = FADE_WIDTH / helix.wavenumber;
    let (reach, finest) =
        (2.0 * FADE_REACH * width, 0.3 * (radius - helix.radius).abs() / (1.0 + helix.twist().powi(2)));
    Point::from_fn(|component, _| {
        helix.integral([-reach, reach], &[0.0], finest, |s| {
            let (point, direction) = helix.at(angle, s);
            let fade = 0.5 * libm::erfc(s.abs() / width - FADE_REACH);
            fade * direction.cross(&(place - point))[component] / (place - point).norm().powi(3)
        })
    })
}
