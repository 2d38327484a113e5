//! The page of one case: problem, verdict, comparison, convergence, assumptions, remarks, command, long tables.

mod assumptions;
mod comparisons;
mod figures;
mod page;
mod problem;
mod studies;
mod verdicts;

use page::Page;

use super::errata;
use super::markdown::Pages;
use crate::Result;
use crate::suite::evaluate::Judged;
use crate::suite::runs::Runs;

pub(super) fn render(judged: &Judged, runs: &Runs) -> Result<Pages> {
    let mut page = Page::new(judged, runs);
    problem::write(&mut page)?;
    figures::write_first(&mut page)?;
    verdicts::write(&mut page)?;
    comparisons::write(&mut page)?;
    figures::write_further(&mut page)?;
    studies::write(&mut page)?;
    assumptions::write(&mut page);
    errata::section(&mut page.text, judged, runs);
    verdicts::write_remarks(&mut page);
    verdicts::write_command(&mut page);
    comparisons::write_long_tables(&mut page);
    Ok(page.finish())
}
