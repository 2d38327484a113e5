//! The paper's own division of the conductors: each is cut into a given number of equal strips.

use super::charges::MOST_UNKNOWNS;
use super::contour::Piece;
use super::declaration::Input;
use super::section::Section;
use crate::Result;
use crate::error::require;

/// The strips, each with whether it is a part of the inner conductor.
pub(super) fn strips(section: &Section, input: &Input) -> Result<Vec<(Piece, bool)>> {
    let ([inner, shield], [roof, wall], [top, side]) =
        (input.cable_electrodes, input.enclosure_electrodes, input.body_electrodes);
    let mut pieces = vec![(section.cable.inner_conductor(), inner)];
    pieces.extend(section.cable.shield.map(|piece| (piece, shield)));
    let enclosure = section.wall.iter().flat_map(|contour| &contour.0);
    pieces.extend(enclosure.map(|piece| (*piece, if piece.sweep() == 0.0 { wall } else { roof })));
    for body in &section.bodies {
        // A contour runs counter-clockwise, so its top runs leftwards.
        let is_top = |piece: &&Piece| piece.heading(0.0).re < 0.0;
        let share = top.div_ceil(body.contour.0.iter().filter(is_top).count().max(1));
        pieces.extend(body.contour.0.iter().map(|piece| (*piece, if is_top(&piece) { share } else { side })));
    }
    pieces.extend(section.sides.as_flattened().iter().map(|piece| (*piece, side)));
    pieces.retain(|(piece, _)| !piece.lies_on_earth());

    let count: usize = pieces.iter().map(|(_, count)| count).sum();
    require!(count <= MOST_UNKNOWNS, "this section would have {count} electrodes, and the limit is {MOST_UNKNOWNS}");
    let strips = pieces.into_iter().enumerate().flat_map(|(index, (piece, count))| {
        (0..count).map(move |k| (piece.part(k as f64 / count as f64, (k + 1) as f64 / count as f64), index == 0))
    });
    Ok(strips.collect())
}
