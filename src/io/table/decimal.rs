//! The choice of each column's decimal mark, from what its numbers show.

use super::number::Clue;
use super::options::{Delimiter, Mark};
use super::records::Records;
use crate::Result;
use crate::error::ErrorExt;

/// The first cell of a column, with its line, that gave each clue.
#[derive(Clone, Default)]
pub(super) struct Clues(Vec<(Clue, u32, String)>);

impl Clues {
    pub fn note(&mut self, clue: Clue, line: u32, text: &str) {
        if self.find(clue).is_none() {
            self.0.push((clue, line, text.to_owned()));
        }
    }

    fn find(&self, clue: Clue) -> Option<(u32, &str)> {
        self.0.iter().find(|noted| noted.0 == clue).map(|(_, line, text)| (*line, text.as_str()))
    }

    /// Whether a cell that was read without knowing the mark was read wrongly.
    pub fn has_thousands(&self, decimal: Mark) -> bool {
        self.find(Clue::Either(decimal.other())).is_some()
    }
}

/// The decimal mark of each column: that which its own numbers show, or failing that the other columns'.
pub(super) fn decimal_marks(records: &Records, columns: &[Clues]) -> Result<Vec<Mark>> {
    let anywhere = |mark: Mark| columns.iter().any(|clues| clues.find(Clue::Decimal(mark)).is_some());
    let settle = |clues: &Clues| {
        let shown = |mark| clues.find(Clue::Decimal(mark));
        let doubtful = |mark| clues.find(Clue::Either(mark));
        // The option settles a doubt. It does not overrule a column that shows the other mark.
        match records.decimal.map(|mark| (mark, shown(mark.other()), shown(mark).or(doubtful(mark)))) {
            Some((mark, None, _)) => return Ok(mark),
            Some((mark, Some(_), None)) => return Ok(mark.other()),
            Some((_, Some((line, text)), Some(_))) => {
                return Err(records.error(line, format_args!("`{text}` does not have the decimal mark of --decimal")));
            }
            None => {}
        }
        let (line, text) = match (shown(Mark::Point), shown(Mark::Comma), doubtful(Mark::Point), doubtful(Mark::Comma))
        {
            (Some(point), Some(comma), ..) => {
                let cause = format!("this column has both `{}` and `{}`: use one decimal mark", point.1, comma.1);
                return Err(records.error(point.0.max(comma.0), cause));
            }
            // A column that separates its thousands has no room for a second mark in the same number.
            (Some(_), None, _, None) | (None, None, None, None) => return Ok(Mark::Point),
            (None, Some(_), None, _) => return Ok(Mark::Comma),
            (Some((_, proof)), None, ..) if proof.contains(',') => return Ok(Mark::Point),
            (None, Some((_, proof)), ..) if proof.contains('.') => return Ok(Mark::Comma),
            (None, None, Some(_), None) if !anywhere(Mark::Comma) => return Ok(Mark::Point),
            (None, None, None, Some(_)) if !anywhere(Mark::Point) && anywhere(Mark::Comma) => return Ok(Mark::Comma),
            // Semicolons are used where the comma is the decimal mark. Whole numbers in the column leave a doubt.
            (None, None, None, Some(_))
                if !anywhere(Mark::Point)
                    && records.delimiter == Delimiter::Semicolon
                    && clues.find(Clue::None).is_none() =>
            {
                return Ok(Mark::Comma);
            }
            (None, Some(_), Some(doubt), _) | (.., Some(doubt)) | (_, _, Some(doubt), None) => doubt,
        };
        let (fraction, thousands) = (text.replace(',', "."), text.replace(['.', ','], ""));
        let cause =
            format!("`{text}` may be {fraction} or {thousands}: say which with --decimal comma or --decimal point");
        Err(records.error(line, cause).coded("ambiguous-number"))
    };
    columns.iter().map(settle).collect()
}
