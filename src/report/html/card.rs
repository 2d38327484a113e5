//! One case in the HTML report: its picture, its evidence and its worst error. Plots and checks unfold on request.

use super::checks::{self, Changes};
use crate::Result;
use crate::report::markdown::Pages;
use crate::report::outline::{Outline, Section};
use crate::report::overlay::Readings;
use crate::report::tally::{Counts, Deviations};
use crate::report::text::{self, xml};
use crate::report::{charts, convergence, plot, scorecard, sources, summary};
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::outside::export::DRAWING;
use crate::suite::terms::Evidence;

pub(super) struct Card<'r> {
    pub name: &'r str,
    /// Empty if the case needs a solver.
    pub checks: &'r [Outcome],
    pub outline: Option<&'r Outline>,
    pub counts: &'r [Counts],
    pub deviations: &'r [Deviations],
    /// Whether a check failed or regressed.
    pub needs_attention: bool,
    /// Whether the run has no other case, so that there is room for the plots.
    pub is_alone: bool,
}

impl Card<'_> {
    pub fn section(&self) -> Option<Section> {
        self.outline.map(|outline| outline.section)
    }

    pub fn html(&self, changes: &Changes, pages: &Pages) -> Result<String> {
        let plots = self.plots(pages)?;
        let is_full = self.is_alone || self.section().is_some_and(Section::has_cards);
        let own = self.outline.and_then(|outline| outline.picture.as_deref()).map(image);
        let picture = own.or_else(|| plots.first().filter(|_| !self.is_alone).cloned()).filter(|_| is_full);
        let source = self.outline.filter(|_| is_full).map(|it| format!("<br>{}", sources::html(&it.source)));
        Ok(format!(
            "<article id=\"case-{name}\" data-case=\"{name}\" class=\"{size}{state}\">\n<header>{picture}\n\
             <div class=\"name\"><h3>{title}</h3><small><code>{name}</code>{source}</small></div>\n{evidence}</header>\n\
             {details}</article>\n",
            name = xml(self.name),
            size = if is_full { "card" } else { "line" },
            state = if self.needs_attention { " attention" } else { "" },
            picture = picture.map(|picture| format!("<div class=\"picture\">{picture}</div>")).unwrap_or_default(),
            title = xml(self.outline.map_or(self.name, |outline| &outline.title)),
            source = source.unwrap_or_default(),
            evidence = self.evidence(),
            details = self.details(&plots, changes),
        ))
    }

    /// For each kind of evidence, the counts of its verdicts and its worst error.
    fn evidence(&self) -> String {
        if self.checks.is_empty() {
            return "<p class=\"evidence\">Not run: this case needs your solver.</p>".to_owned();
        }
        let row = |counts: &Counts| {
            let found = Verdict::ALL.into_iter().filter(|verdict| counts.of(*verdict) > 0);
            let badges: Vec<String> = found.map(|it| checks::badge(it, &format!("{} ", counts.of(it)))).collect();
            let deviations = self.deviations.iter().find(|row| row.evidence == counts.evidence);
            let worst = deviations.map(|row| scorecard::relative(row.worst, row.noise_floor)).unwrap_or_default();
            format!("<tr><td>{}<td>{}<td>{}</tr>\n", counts.evidence, badges.join(" "), xml(&worst))
        };
        let rows: String = self.counts.iter().map(row).collect();
        format!("<table class=\"evidence\">\n<tr><th>evidence<th>verdicts<th>worst error</tr>\n{rows}</table>")
    }

    fn details(&self, plots: &[String], changes: &Changes) -> String {
        let mut details = String::new();
        if !plots.is_empty() {
            details += &format!(
                "<details{}><summary>{}</summary>\n<div class=\"plots\">{}</div></details>\n",
                if self.is_alone { " open" } else { "" },
                text::counted(plots.len(), ["plot", "plots"]),
                plots.iter().map(|plot| format!("<figure>{plot}</figure>")).collect::<String>(),
            );
        }
        let orders = convergence::table(self.checks);
        if !orders.is_empty() {
            details += &format!("<details open><summary>Convergence</summary>\n{}</details>\n", orders.html());
        }
        let fields = summary::fields(self.checks);
        if !fields.is_empty() {
            details += &format!("<details><summary>Errors of whole fields</summary>\n{}</details>\n", fields.html());
        }
        if !self.checks.is_empty() {
            // Against exact references, a bias is the solver's own in any case.
            let is_asked = self.outline.is_some_and(|outline| outline.bias_and_scatter);
            let is_telling =
                |row: &&Deviations| row.evidence == Evidence::Exact || (is_asked && row.evidence < Evidence::Exact);
            let statistics = scorecard::bias_and_scatter(self.deviations.iter().filter(is_telling)).without("case");
            details += &format!(
                "<details class=\"rows\"><summary>{}</summary>\n{}\n{}</details>\n",
                text::counted(self.checks.len(), ["check", "checks"]),
                if statistics.is_empty() { String::new() } else { statistics.html() },
                checks::table(self.checks.iter(), |check| xml(&check.id), changes),
            );
        }
        details
    }

    /// The plots of the case's page, in its order. Without a page, the results are drawn over their references.
    fn plots(&self, pages: &Pages) -> Result<Vec<String>> {
        if let Some(page) = pages.get(&format!("{}.md", self.name)) {
            let folder = format!("plots/{}/", self.name);
            let is_own = |path: &str| path.strip_prefix(&folder).is_some_and(|file| file != DRAWING);
            let mut plots: Vec<(&String, &String)> = pages.iter().filter(|(path, _)| is_own(path)).collect();
            // The first plot is the card's picture, and the margins say least about the problem.
            plots.sort_by_key(|(path, _)| (path.ends_with("/checks-margins.svg"), page.find(path.as_str())));
            return Ok(plots.into_iter().map(|(_, svg)| svg.clone()).collect());
        }
        let readings = Readings::of(self.checks);
        let overlays = self.outline.iter().flat_map(|outline| &outline.overlays);
        let overlays = overlays.filter_map(|overlay| overlay.chart(&readings));
        let charts = convergence::charts(self.checks).into_iter().chain(overlays).chain(charts::margins(self.checks));
        let fields = self.checks.iter().filter_map(|check| check.field.as_ref()?.pictures.as_ref());
        let maps = fields.map(|own| plot::map(&own.0.map, &own.0.map.quantities[0]));
        charts.map(|chart| plot::chart(&chart)).chain(maps).collect()
    }
}

/// A picture may be a user's drawing, so it goes in as an image, in which a browser runs no script and from which it
/// fetches nothing.
fn image(svg: &str) -> String {
    let data = text::percent_encoded(svg, " =/:,;()");
    format!(r#"<img alt="A picture of the problem" src="data:image/svg+xml;charset=utf-8,{data}">"#)
}
