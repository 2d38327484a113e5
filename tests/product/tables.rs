//! Users' tables as programs write them: no unit, heading, row or column is lost without a word.

mod blocks;
mod recordings;
mod results;
