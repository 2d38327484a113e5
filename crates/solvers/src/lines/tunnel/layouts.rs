//! The paper's enclosures and vehicles, and a user's own.
//!
//! The numbers are those of Tables II to V. Our copy of the paper lacks the drawings, so what each letter measures is
//! assumed. The pit's levels follow from another wagon than the default one: see docs/models/tunnel.md.

use num_complex::Complex64;

use super::contour::{Contour, Piece};
use super::declaration::{Input, Layout, Traffic};
use super::section::{Body, Cable, Section};
use crate::Result;
use crate::error::require;

const MOST_CORNERS: usize = 1000;
/// A heap whose top is narrower than this part of the body is pointed.
const POINTED: f64 = 1e-3;

struct Dimensions {
    width: f64,
    height: f64,
    /// From the crown down to the cable.
    cable_drop: f64,
    body: [f64; 2],
    wheels: [f64; 2],
    track: f64,
}

const MINE_PIT: Dimensions = Dimensions {
    width: 3000.0,
    height: 4000.0,
    cable_drop: 150.0,
    body: [1200.0, 1000.0],
    wheels: [800.0, 300.0],
    track: 0.0,
};
const ONE_TRACK: Dimensions = Dimensions {
    width: 450.0,
    height: 600.0,
    cable_drop: 70.0,
    body: [300.0, 345.0],
    wheels: [150.0, 120.0],
    track: 0.0,
};
const TWO_TRACK_TUNNEL: Dimensions = Dimensions {
    width: 1000.0,
    height: 900.0,
    cable_drop: 300.0,
    body: [325.0, 390.0],
    wheels: [150.0, 120.0],
    track: 200.0,
};
const TWO_TRACK_BRIDGE: Dimensions = Dimensions { height: 1100.0, cable_drop: 500.0, ..TWO_TRACK_TUNNEL };

pub(super) fn section(input: &Input) -> Result<Section> {
    let usual = match input.layout {
        Layout::MinePit => MINE_PIT,
        Layout::OneTrackTunnel | Layout::OneTrackBridge | Layout::OpenAir => ONE_TRACK,
        Layout::TwoTrackTunnel => TWO_TRACK_TUNNEL,
        Layout::TwoTrackBridge => TWO_TRACK_BRIDGE,
    };
    let given = Dimensions {
        width: input.width_over_a.unwrap_or(usual.width),
        height: input.height_over_a.unwrap_or(usual.height),
        body: input.body_over_a.unwrap_or(usual.body),
        wheels: input.wheels_over_a.unwrap_or(usual.wheels),
        track: input.track_over_a.unwrap_or(usual.track),
        ..usual
    };
    let corners: usize = input.outline_over_a.iter().chain(&input.obstacles_over_a).map(Vec::len).sum();
    require!(corners <= MOST_CORNERS, "outline_over_a and obstacles_over_a have at most {MOST_CORNERS} corners in all");
    require!(input.outline_over_a.is_none() || input.cable_over_a.is_some(), "outline_over_a needs cable_over_a");

    let [x, y] = input.cable_over_a.unwrap_or([0.0, given.height - given.cable_drop]);
    let (slit_centre, half_slit) = (input.slit_centre_deg.to_radians(), input.half_slit_deg.to_radians());
    let cable = Cable::new(Complex64::new(x, y), input.b_over_a, slit_centre, half_slit);
    let mut section = Section { cable, wall: wall(input, &given)?, bodies: Vec::new(), sides: Vec::new() };
    add_traffic(&mut section, input, &given)?;
    for corners in &input.obstacles_over_a {
        section.bodies.push(Body { input: "obstacles_over_a", contour: own_polygon("obstacles_over_a", corners)? });
    }
    section.check()?;
    Ok(section)
}

fn wall(input: &Input, &Dimensions { width, height, .. }: &Dimensions) -> Result<Option<Contour>> {
    if let Some(corners) = &input.outline_over_a {
        return own_polygon("outline_over_a", corners).map(Some);
    }
    let half = width / 2.0;
    Ok(match input.layout {
        Layout::OpenAir => None,
        Layout::OneTrackBridge | Layout::TwoTrackBridge => {
            Some(Contour::polygon(&[[-half, 0.0], [half, 0.0], [half, height], [-half, height]]))
        }
        Layout::MinePit | Layout::OneTrackTunnel | Layout::TwoTrackTunnel => {
            require!(height >= half, "height_over_a: a half-circle roof needs at least half of width_over_a");
            Some(Contour::arch(half, height - half))
        }
    })
}

fn own_polygon(input: &str, corners: &[[f64; 2]]) -> Result<Contour> {
    require!(corners.iter().all(|corner| corner[1] >= 0.0), "{input}: a corner lies under the earth, y < 0");
    let contour = Contour::polygon(corners);
    let perimeter: f64 = contour.0.iter().map(Piece::length).sum();
    require!(
        contour.polygon_area() > 1e-7 * perimeter * perimeter,
        "{input}: the corners must go round an area, in order and without crossing"
    );
    Ok(contour)
}

/// The wheels are plates along the track. They shut in the space between them, which therefore counts as solid.
fn add_traffic(section: &mut Section, input: &Input, given: &Dimensions) -> Result<()> {
    let tracks = match input.traffic {
        Traffic::Vacant => return Ok(()),
        Traffic::TwoTrains => vec![given.track, -given.track],
        _ => vec![given.track],
    };
    let ([width, height], [gauge, floor]) = (given.body, given.wheels);
    require!(gauge < 0.999 * width, "wheels_over_a: the wheels must be closer together than the body is wide");
    require!(
        tracks.len() == 1 || 2.0 * given.track.abs() > width,
        "traffic: two trains need a two-track layout, or a track_over_a above half the body's width"
    );
    let (half, top) = (width / 2.0, floor + height);
    let mut right_half = vec![[gauge / 2.0, 0.0], [gauge / 2.0, floor]];
    if input.traffic == Traffic::EmptyWagon {
        let side = |sign: f64| {
            let corners = [right_half[1], [half, floor], [half, top]];
            let [root, bend, edge] = corners.map(|[x, y]| Complex64::new(given.track + sign * x, y));
            [Piece::Line { from: root, to: bend }, Piece::Line { from: bend, to: edge }]
        };
        section.sides = vec![side(1.0), side(-1.0)];
    } else {
        right_half.extend([[half, floor], [half, top]]);
    }
    if input.traffic == Traffic::LoadedWagon {
        let heap = input.heap_over_a.unwrap_or(width / 3.0);
        let plateau = half - heap / input.heap_slope_deg.to_radians().tan();
        require!(plateau >= -POINTED * half, "heap_over_a: at heap_slope_deg the sides meet below this height");
        right_half.push([if plateau > POINTED * half { plateau } else { 0.0 }, top + heap]);
    }
    for track in tracks {
        let left_half = right_half.iter().rev().map(|&[x, y]| [-x, y]);
        let corners: Vec<_> = right_half.iter().copied().chain(left_half).map(|[x, y]| [track + x, y]).collect();
        section.bodies.push(Body { input: "traffic", contour: Contour::polygon(&corners) });
    }
    Ok(())
}
