//! The head of the scorecard: the devices that were measured, a line each.

use std::collections::HashSet;

use super::markdown::Markdown;
use super::tally::{self, Counts};
use super::{scorecard, text};
use crate::suite::evaluate::Judged;
use crate::suite::judge::{Outcome, Verdict};
use crate::suite::library::Group;
use crate::suite::terms::{Evidence, ReferenceKind};

struct Device<'j> {
    judged: &'j Judged<'j>,
    counts: Counts,
}

impl Device<'_> {
    /// A measurement that is met once its misprint is corrected counts too.
    fn met(&self) -> usize {
        self.counts.of(Verdict::Pass) + self.counts.of(Verdict::Erratum)
    }

    /// The measurements that a result can be held to.
    fn tested(&self) -> usize {
        self.met() + self.counts.of(Verdict::Differs) + self.counts.of(Verdict::Fail)
    }

    fn line(&self) -> String {
        let case = self.judged.prepared.case;
        let mut met = match self.tested() {
            0 => "No measurement can be tested".to_owned(),
            tested => format!("Measurements met: {} of {tested}", self.met()),
        };
        if self.counts.of(Verdict::Erratum) > 0 {
            met += &format!(", {} of them after a misprint is corrected", self.counts.of(Verdict::Erratum));
        }
        let worst = tally::deviations(&tally::whole(measured(self.judged))).into_iter().next();
        let worst = worst.map(|own| format!("The worst error is {}", scorecard::relative(own.worst, own.noise_floor)));
        let is_claim = |check: &&Outcome| {
            (check.kind, check.evidence, check.verdict) == (ReferenceKind::Measured, Evidence::Claim, Verdict::Pass)
        };
        let others = [
            (self.counts.of(Verdict::Fitted), "used to fit inputs"),
            (self.counts.of(Verdict::Undetermined), "undetermined"),
            (self.judged.outcomes().filter(is_claim).count(), "met only as a bound or a claim"),
        ];
        let others: Vec<String> =
            others.iter().filter(|own| own.0 > 0).map(|(n, words)| format!("{n} {words}")).collect();
        let others = (!others.is_empty()).then(|| format!("Not counted: {}", others.join(", ")));
        let sentences: Vec<String> = [Some(met), worst, others].into_iter().flatten().collect();
        let [title, sentences] = [case.title.trim_end_matches('.'), &sentences.join(". ")].map(text::markdown);
        format!("- {}: {title}. {sentences}.", text::case_link(&case.name))
    }
}

fn measured<'j>(judged: &'j Judged) -> impl Iterator<Item = &'j Outcome> {
    judged.outcomes().filter(|check| check.evidence == Evidence::Measured)
}

/// Each benchmark that has measurements, and each other case that meets one which no case before it has.
fn devices<'j>(cases: &'j [Judged<'j>]) -> Vec<Device<'j>> {
    let (benchmarks, others): (Vec<_>, Vec<_>) =
        cases.iter().partition(|own| own.prepared.case.group == Group::Benchmark);
    let (mut seen, mut devices) = (HashSet::new(), Vec::new());
    for judged in benchmarks.into_iter().chain(others) {
        let Some(counts) = tally::counts(&tally::whole(measured(judged))).pop() else { continue };
        let figure = |check: &Outcome| check.counts_as.clone().unwrap_or_else(|| check.name());
        let known = seen.len();
        seen.extend(measured(judged).filter(|check| check.meets_reference()).map(figure));
        if seen.len() > known || judged.prepared.case.group == Group::Benchmark {
            devices.push(Device { judged, counts });
        }
    }
    devices.sort_by_key(|device| device.met() == 0);
    devices
}

pub(super) fn write(page: &mut Markdown, cases: &[Judged]) {
    let devices = devices(cases);
    if devices.is_empty() {
        return;
    }
    let in_part = devices.iter().filter(|device| device.met() > 0);
    let in_full = in_part.clone().filter(|device| device.met() == device.tested()).count();
    page.heading(2, "Measured devices");
    page.prose(&format!(
        "Of {}, measurements are met on {}, and on {in_full} all that can be tested. Devices are counted first, \
         because the measurements of one device are mostly points of one solution.",
        text::counted(devices.len(), ["measured device", "measured devices"]),
        in_part.count(),
    ));
    page.verbatim(devices.iter().map(Device::line).collect::<Vec<_>>().join("\n"));
}
