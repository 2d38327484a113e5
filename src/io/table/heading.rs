//! A column's name and unit, from its heading and from a row of units.

use super::number::is_number;
use super::settings::{self, Setting};
use crate::units;

/// Units that convert to nothing else, and what instruments write in place of a unit.
const OTHER_UNITS: [&str; 12] =
    ["°c", "degc", "c", "°f", "db", "dbm", "dbv", "pc", "sequence", "samples", "a.u.", "count"];
/// What follows one of these in brackets is its argument, as in `re(Z)`, and no unit.
const FUNCTIONS: [&str; 6] = ["re", "im", "real", "imag", "mag", "abs"];
/// Which part of a complex number a column holds, as in `Z [Real / Ohm]`.
const PARTS: [&str; 9] = ["re", "im", "real", "imag", "imaginary", "real part", "imaginary part", "magnitude", "abs"];
/// Units that are taken for such even in the middle of a name, beside those spelt like `mA`.
const PLAIN_UNITS: [&str; 8] = ["ms", "us", "µs", "μs", "ns", "mm", "MHz", "GHz"];
/// What may stand beside a unit in its brackets, as in `(mA rms)`.
const QUALIFIERS: [&str; 7] = ["rms", "peak", "pk", "eff", "ac", "dc", "mean"];
/// A letter after one of these is a label, and no unit.
const LABELLED: [&str; 5] = ["phase", "ph", "channel", "ch", "line"];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heading {
    pub name: String,
    /// Empty if there is none.
    pub unit: String,
    /// Whether the unit is only a word of the name, as in `time_ms`.
    pub unit_is_in_name: bool,
    /// What holds for the whole column, as in `Z [ohm] - gap='1mm'`.
    pub settings: Vec<Setting>,
}

/// A pair of brackets in a heading.
struct Brackets<'t> {
    before: &'t str,
    inside: &'t str,
    after: &'t str,
    opener: char,
}

impl Heading {
    /// Reads `Z (ohm)`, `Z [ohm]`, `Z in ohm`, `Z / ohm`, `Z, ohm` and `Z_ohm`, also with more words after the unit.
    /// `below` is the cell in a row of units.
    pub fn parse(text: &str, below: &str) -> Self {
        let tidy = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let (mut settings, bare) = settings::split_off(&text.replace('（', "(").replace('）', ")"));
        let mut bare = tidy(&bare);
        if !settings.is_empty() {
            bare = bare.replace("()", "").trim_matches([' ', '-', ',', ';', ':', '@']).to_owned();
        }
        if bare.is_empty() {
            (settings, bare) = (Vec::new(), tidy(text));
        }
        let below = brackets(below).pop().filter(|pair| pair.after.is_empty()).map_or(below, |pair| pair.inside);
        Self { settings, ..Self::with_unit(&bare, below).with_multiplier() }
    }

    /// A multiplier in the name, as in `Current x1e-3 (A)`, becomes a part of the unit. It may be meant to multiply the
    /// numbers or to have multiplied them, so that unit converts to no other.
    fn with_multiplier(self) -> Self {
        let is_multiplier = |word: &&str| {
            let number = word.trim_matches(['(', ')', '[', ']']).strip_prefix(['x', '×', '*']).unwrap_or_default();
            number.starts_with("1e")
                || number.starts_with("1E")
                || number.starts_with("10^")
                || number.starts_with("100")
        };
        match self.name.split(' ').skip(1).find(is_multiplier).filter(|_| !self.unit.is_empty()) {
            Some(multiplier) => Self { unit: format!("{} {multiplier}", self.unit), ..self },
            None => self,
        }
    }

    /// Settles between the unit in the brackets and one that stands `below` them or in the rest of the heading.
    fn with_second_unit(self, below: &str) -> Self {
        let in_name = self.name.split([' ', '/', ',', '_']).skip(1).find(|word| is_plainly_unit(word));
        let is_rival = |other: &&str| units::factor(other, &self.unit).is_ok_and(|factor| factor != 1.0);
        match Some(below).into_iter().chain(in_name).filter(|other| !other.is_empty()).find(is_rival) {
            // In `Current(A) in mA` the brackets name a phase.
            Some(other) if self.unit == "A" => {
                let name = self.name.strip_suffix(other).map(|name| name.trim_end_matches([' ', '/', ',', '_']));
                Self::stated(name.map_or(&self.name, |name| name.strip_suffix(" in").unwrap_or(name)), other)
            }
            Some(other) if other == below => Self { unit: format!("{} or {other}", self.unit), ..self },
            _ => self,
        }
    }

    /// The name in lower case, with underscores between its words. The `$` of a project's variable is dropped.
    pub fn key(&self) -> String {
        self.name.trim_start_matches('$').to_lowercase().replace([' ', '-'], "_")
    }

    fn stated(name: &str, unit: &str) -> Self {
        Self { name: name.trim().to_owned(), unit: unit.trim().to_owned(), ..Self::default() }
    }

    fn with_unit(text: &str, below: &str) -> Self {
        let pairs: Vec<Brackets> = brackets(text).into_iter().filter(|pair| !pair.holds_argument()).collect();
        // In `Current(A) [mA]` the round brackets name a phase, so square ones come first.
        let with_units = pairs.iter().filter_map(|pair| Some((pair.opener == '[', pair.as_heading()?)));
        if let Some((_, heading)) = with_units.max_by_key(|(is_square, _)| *is_square) {
            return heading.with_second_unit(below);
        }
        let Some(last) = pairs.last().filter(|pair| pair.after.is_empty() && "([".contains(pair.opener)) else {
            return if below.is_empty() { Self::unbracketed(text) } else { Self::stated(text, below) };
        };
        // The last brackets hold a remark if the unit is elsewhere, and otherwise a unit that we do not know.
        let front =
            if below.is_empty() { Self::unbracketed(last.before.trim()) } else { Self::stated(last.before, below) };
        if (front.unit.is_empty() || front.unit.chars().count() == 1 && front.unit_is_in_name) && !is_part(last.inside)
        {
            return Self::stated(last.before, last.inside);
        }
        Self { name: format!("{} ({})", front.name, last.inside), ..front }
    }

    fn unbracketed(text: &str) -> Self {
        let split_at = |separator: &str| {
            let mut splits = text.match_indices(separator).map(|(at, _)| (&text[..at], &text[at + separator.len()..]));
            splits.find(|(name, unit)| name.trim() != "1" && is_unit(unit) && !is_number(unit.trim()))
        };
        if let Some((name, unit)) = [" in ", ",", "/", ":"].into_iter().find_map(split_at).filter(|_| !is_unit(text)) {
            return Self::stated(name, unit);
        }
        // One letter is more likely a name, as in H, T or A.
        let whole = Some(text)
            .filter(|text| (text.chars().count() > 1 || *text == "s") && !text.contains('_') && is_unit(text));
        let last = split_at("_").or_else(|| split_at(" ")).map(|(_, unit)| unit);
        let inner = text.split(['_', ' ', '-', ',', '/', '.', ':']).find(|word| is_plainly_unit(word));
        // In `current_mA_phase_A` the last letter names the phase.
        let words: Vec<&str> = text.split(['_', ' ']).collect();
        let last = match words[..] {
            [.., before, label, letter] if letter.len() == 1 && LABELLED.contains(&label.to_lowercase().as_str()) => {
                Some(before).filter(|before| words.len() > 3 && is_unit(before) && !is_number(before))
            }
            _ => last,
        };
        let unit = whole.or(last.filter(|unit| unit.chars().count() > 1)).or(inner).or(last).unwrap_or_default();
        Self { unit_is_in_name: !unit.is_empty(), ..Self::stated(text, unit) }
    }
}

impl Brackets<'_> {
    /// As in `V(out)`, `I(R1)` and `re(Z)`.
    fn holds_argument(&self) -> bool {
        let name = self.before.to_lowercase();
        self.opener == '('
            && (FUNCTIONS.contains(&name.as_str()) || (["v", "i"].contains(&name.as_str()) && !is_unit(self.inside)))
    }

    /// The heading, if the brackets hold its unit. Empty square ones say that it has none.
    fn as_heading(&self) -> Option<Heading> {
        let (part, unit) = self.inside.split_once('/').filter(|(part, _)| is_part(part)).unwrap_or(("", self.inside));
        let is_qualifier = |word: &str| QUALIFIERS.contains(&word.to_lowercase().as_str());
        let unit = unit
            .rsplit_once([' ', ',', '_'])
            .filter(|(_, last)| is_qualifier(last))
            .map_or(unit, |(unit, _)| unit.trim_end_matches(','));
        // In `S(1)` and `C[1][2]` the brackets hold an index.
        let is_index = is_number(unit) && !self.before.ends_with(' ');
        let words = [self.before, part, self.after.trim_start_matches([',', ' ', '-', '_'])].map(str::trim);
        let name: Vec<&str> = words.into_iter().filter(|word| !word.is_empty()).collect();
        ((is_unit(unit) && !is_index) || (unit.is_empty() && self.opener == '['))
            .then(|| Heading::stated(&name.join(" "), unit))
    }
}

/// The outermost pairs of brackets, from left to right.
fn brackets(text: &str) -> Vec<Brackets<'_>> {
    let (mut pairs, mut depth, mut opened) = (Vec::new(), 0, (0, '('));
    for (at, c) in text.char_indices() {
        if "([{<".contains(c) {
            opened = if depth == 0 { (at, c) } else { opened };
            depth += 1;
        } else if ")]}>".contains(c) && depth > 0 {
            depth -= 1;
            let (start, opener) = opened;
            let (before, inside, after) = (&text[..start], &text[start + 1..at], &text[at + 1..]);
            pairs.extend((depth == 0).then_some(Brackets { before, inside, after, opener }));
        }
    }
    pairs
}

fn is_part(text: &str) -> bool {
    PARTS.contains(&text.trim().to_lowercase().as_str())
}

/// Whether a word can hardly be anything but a unit.
fn is_plainly_unit(word: &str) -> bool {
    let has_prefix = word.starts_with(char::is_lowercase) && word.contains(char::is_uppercase);
    PLAIN_UNITS.contains(&word) || (has_prefix && units::is_known(word))
}

pub(super) fn is_unit(text: &str) -> bool {
    let text = text.trim();
    !text.is_empty() && (units::is_known(text) || OTHER_UNITS.contains(&text.to_lowercase().as_str()))
}
