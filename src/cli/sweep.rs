//! `solve --sweep`.

use std::path::Path;

use serde_json::json;

use super::output::{Answer, notify};
use super::{shards, store};
use crate::Result;
use crate::interface::Model;
use crate::io::stored::folder::OutFolder;
use crate::io::{atomic, stored};
use crate::report::{frame, plot, sweep as tables};
use crate::suite::shard::Shard;
use crate::suite::sweep::{FORMAT, Plan, Sweep};

/// Ends the name of each file of a sweep, before its extension.
pub(super) const SUFFIX: &str = "-sweep";

pub(super) fn sweep(plan: &Plan, sharding: &shards::Options, folder: &Path) -> Result<Answer> {
    let (out, main) = (OutFolder::claim(folder)?, format!("{}{SUFFIX}.json", plan.model.name));
    let part = plan.part(sharding.shard.unwrap_or(Shard::WHOLE));
    let (journal, shard) = (plan.journal_name(&part), sharding.shard.map(|_| part.clone()));
    if sharding.is_finished(&out, &main, shard.as_ref())? {
        shards::say_finished(shard.as_ref());
        return answer(&stored::read(&folder.join(main), FORMAT)?, folder);
    }
    discard_outdated_journals(&out, &plan.journal_prefix(part.shard), &journal)?;
    let (mut sweep, resumed) = plan.run(part.shard, &folder.join(&journal))?;
    sweep.shard = shard;
    if resumed > 0 {
        notify(&format!(
            "resumed: {resumed} of {} points were in {}",
            sweep.points.len(),
            folder.join(&journal).display()
        ));
    }
    let answer = publish(&sweep, &out)?;
    out.remove(&journal)?;
    shards::say_finished(sweep.shard.as_ref());
    Ok(answer)
}

/// Removes the journals that the same command wrote before one of its input files changed.
fn discard_outdated_journals(out: &OutFolder, prefix: &str, current: &str) -> Result<()> {
    let files = std::fs::read_dir(out.path()).into_iter().flatten().flatten();
    let names = files.map(|file| file.file_name().to_string_lossy().into_owned());
    for outdated in names.filter(|name| name.starts_with(prefix) && name.ends_with(".journal") && name != current) {
        notify("note: an input file has changed since this sweep was interrupted, so it starts again");
        out.remove(&outdated)?;
    }
    Ok(())
}

/// Writes the tables, the plots and the JSON file.
pub(super) fn publish(sweep: &Sweep, out: &OutFolder) -> Result<Answer> {
    let model = Model::or_exact_named(&sweep.model)?;
    let stem = format!("{}{SUFFIX}", model.name);
    let (main, plot_of) = (format!("{stem}.json"), |output: &str| format!("{stem}-{output}.svg"));
    let had_sweep = out.path().join(&main).exists();
    let earlier_plots: Vec<String> = (model.outputs)().iter().filter(|_| had_sweep).map(|o| plot_of(o.name)).collect();
    store::replace_run(out, &main, &earlier_plots, |folder| {
        frame::write(&folder.join(&stem), sweep.points.len(), &tables::columns(sweep, model))?;
        for chart in tables::charts(sweep, model) {
            atomic::write(&folder.join(plot_of(&chart.name)), plot::chart(&chart)?)?;
        }
        stored::write(&folder.join(&main), sweep)
    })?;
    answer(sweep, out.path())
}

fn answer(sweep: &Sweep, folder: &Path) -> Result<Answer> {
    tables::warnings(sweep).iter().for_each(|warning| notify(&format!("warning: {warning}")));
    let (model, count) = (Model::or_exact_named(&sweep.model)?, sweep.points.len());
    let failed = sweep.points.iter().filter(|point| point.error.is_some()).count();
    let warned = sweep.points.iter().filter(|point| !point.warnings.is_empty()).count();
    let table = folder.join(format!("{}{SUFFIX}.csv", model.name));
    let closing = format!("{count} points, {failed} failed, {warned} with warnings. All are in {}.", table.display());
    Ok(Answer {
        text: format!("{}\n\n{closing}", tables::preview(&tables::columns(sweep, model), count)),
        json: json!(sweep),
        held: failed == 0,
    })
}
