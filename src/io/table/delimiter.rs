//! Finds what separates the cells, by trying each delimiter on a few lines of data.

use std::ops::ControlFlow;

use super::number::is_number;
use super::options::{Delimiter, Mark};
use super::quantity::Quantity;
use super::record::{is_comment, split};
use crate::error::ErrorExt;
use crate::{Error, Result};

/// A table's layout is decided from this many lines at its head.
pub(super) const HEAD_LINES: usize = 2000;
/// The delimiter is decided from this many lines at the end of the head, past any titles and settings.
const VOTING_LINES: usize = 9;

pub(super) fn detect(name: &str, text: &str, decimal: Option<Mark>) -> Result<Delimiter> {
    let head: Vec<(&str, usize)> =
        text.lines().zip(1..).take(HEAD_LINES).filter(|(line, _)| !line.trim().is_empty()).collect();
    let has_data = |line: &&str| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit());
    let voters: Vec<&str> = head.iter().rev().map(|(line, _)| *line).filter(has_data).take(VOTING_LINES).collect();

    // The lines that split into several cells, and the cells that are numbers less those that are not.
    let vote = |delimiter: Delimiter| {
        let (mut lines, mut score) = (0, 0);
        for line in &voters {
            split(line, delimiter, |record| {
                lines += usize::from(record.cell_count() > 1);
                score += record
                    .cells()
                    .filter(|cell| !cell.is_empty())
                    .map(|cell| if Quantity::read(cell).is_some() { 1 } else { -1 })
                    .sum::<i32>();
                Ok(ControlFlow::Break(()))
            })
            .ok()?;
        }
        (2 * lines > voters.len()).then_some(score)
    };
    let candidates = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Bar];
    let (by_comma, by_spaces) = (vote(Delimiter::Comma), vote(Delimiter::Spaces));
    // Of these, none is part of a number; but a tab may pad, and a note may hold a semicolon.
    let is_sound = |delimiter: &Delimiter| {
        vote(*delimiter).is_some_and(|score| score > 0 || Some(score) >= by_comma.max(by_spaces))
    };
    if let Some(delimiter) = candidates.into_iter().find(is_sound) {
        return Ok(delimiter);
    }
    if by_spaces > by_comma {
        return Ok(Delimiter::Spaces);
    }

    // "1,5" is two whole numbers, or one with a decimal comma.
    let is_either = |line: &str| line.matches(',').count() == 1 && !line.contains(['.', '"']) && is_number(line.trim());
    let first_data = head.iter().position(|(line, _)| is_either(line)).unwrap_or(0);
    let is_all_either =
        head[first_data..].iter().all(|(line, _)| is_either(line) || !line.contains(',') || is_comment(line));
    if !is_all_either || !voters.iter().any(|line| is_either(line)) {
        return Ok(Delimiter::Comma);
    }
    let heading = head[..first_data].iter().rev().find(|(line, _)| !is_number(line.trim()));
    match (decimal, heading) {
        (Some(Mark::Point), _) => Ok(Delimiter::Comma),
        (None, Some((heading, _))) if heading.contains(',') => Ok(Delimiter::Comma),
        (Some(Mark::Comma), _) | (None, Some(_)) => Ok(Delimiter::Semicolon),
        (None, None) => Err(Error::input(format!(
            "{name}:{}: `{}` may be two columns, or one number with a decimal comma: say which with --delimiter comma \
             or --decimal comma",
            head[first_data].1, head[first_data].0
        ))
        .coded("ambiguous-number")),
    }
}
