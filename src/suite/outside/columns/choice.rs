//! The role of each column of a table, where the headings alone do not settle it.

use super::names::{self, IMAGINARY, REAL, is_called, only};
use super::vocabulary::{Role, Target, Vocabulary};
use crate::error::{ErrorExt, require, unknown};
use crate::io::table::{Headed, Heading, Quantity};
use crate::{Error, Result};

/// What solvers call the number of a mode.
const MODE_NAMES: [&str; 9] = ["m", "n", "no", "mode", "modes", "mode_no", "mode_number", "mode_index", "eigenmode"];
/// A column with one of these words in its heading holds what the results are compared with, or how they compare.
const REFERENCE_WORDS: [&str; 26] = [
    "exact",
    "reference",
    "ref",
    "analytic",
    "analytical",
    "ana",
    "theory",
    "theoretical",
    "expected",
    "true",
    "truth",
    "target",
    "measured",
    "measurement",
    "experiment",
    "experimental",
    "published",
    "paper",
    "literature",
    "benchmark",
    "formula",
    "closed",
    "golden",
    "soll",
    "error",
    "err",
];
/// Two columns repeat each other if their numbers agree to this.
const SAME_RESULT: f64 = 1e-5;

struct Columns<'a> {
    vocabulary: &'a Vocabulary<'a>,
    table: &'a Headed,
    /// The table's, after `--map`.
    headings: Vec<Heading>,
    roles: Vec<Role>,
}

/// The role of each column. Each guess is added to `assumed`, as a sentence.
pub(in crate::suite::outside) fn roles(
    vocabulary: &Vocabulary,
    table: &Headed,
    assumed: &mut Vec<String>,
) -> Result<Vec<Role>> {
    let headings = mapped_headings(vocabulary, table)?;
    for name in [&vocabulary.named.column, &vocabulary.named.size_column].into_iter().flatten() {
        if !headings.iter().any(|heading| is_called(heading, name)) {
            return Err(unknown("column", name, headings.iter().map(|heading| heading.name.as_str())));
        }
    }
    let roles = headings.iter().map(|heading| vocabulary.role(heading)).collect::<Result<_>>()?;
    let mut columns = Columns { vocabulary, table, headings, roles };
    columns.pair_imaginary_parts();
    columns.find_mode_numbers(assumed);
    columns.choose_results(assumed)?;
    columns.refuse_repeats()?;
    Ok(columns.roles)
}

/// A column that `--map` renames keeps its unit, unless the new name has one in brackets.
fn mapped_headings(vocabulary: &Vocabulary, table: &Headed) -> Result<Vec<Heading>> {
    let mut headings = table.headings.clone();
    for (column, name) in &vocabulary.named.map {
        let is_meant = |k: &usize| is_called(&table.headings[*k], column) || column.parse() == Ok(k + 1);
        let meant: Vec<usize> = (0..headings.len()).filter(is_meant).collect();
        if meant.is_empty() {
            return Err(unknown("column", column, table.headings.iter().map(|heading| heading.name.as_str())));
        }
        let new = Heading::parse(name, "");
        if vocabulary.role(&new)? == Role::Other
            && !vocabulary.named.column.as_ref().is_some_and(|own| is_called(&new, own))
        {
            return Err(unknown("input or output", name, vocabulary.names()).at("--map"));
        }
        for k in meant {
            let old = &table.headings[k];
            let keeps_unit = !old.unit.is_empty() && (new.unit.is_empty() || new.unit_is_in_name);
            let renamed = if keeps_unit {
                Heading { name: new.name.clone(), unit_is_in_name: false, ..old.clone() }
            } else {
                new.clone()
            };
            headings[k] = Heading { settings: old.settings.clone(), ..renamed };
        }
    }
    Ok(headings)
}

impl Columns<'_> {
    fn numbers(&self, column: usize) -> impl Iterator<Item = Quantity<'_>> {
        self.table.rows.iter().filter_map(move |(_, cells)| Quantity::read(&cells[column]))
    }

    fn those(&self, test: impl Fn(usize, &Role) -> bool) -> Vec<usize> {
        (0..self.roles.len()).filter(|k| test(*k, &self.roles[*k])).collect()
    }

    /// The unit of the heading, or else of the first cell.
    fn unit(&self, column: usize) -> &str {
        let own = Some(self.headings[column].unit.as_str()).filter(|unit| !unit.is_empty());
        own.or_else(|| Some(self.numbers(column).next()?.unit)).unwrap_or_default()
    }

    fn holds_whole_numbers(&self, column: usize) -> bool {
        self.unit(column).is_empty() && self.numbers(column).all(|number| number.value.re.fract() == 0.0)
    }

    /// `Im(Z)` belongs to `Re(Z)`, unless it is an output of its own.
    fn pair_imaginary_parts(&mut self) {
        let words: Vec<_> = self.headings.iter().map(|heading| names::words(&names::stem(heading))).collect();
        let rest = |k: usize, part: &str| Some(names::without(&words[k], &[part])).filter(|rest| *rest != words[k]);
        for k in self.those(|k, role| *role == Role::Other && rest(k, IMAGINARY).is_some()) {
            let [own, headings] = [&self.headings[k..=k], &self.headings];
            let is_real_part = |other: &usize| {
                rest(*other, REAL) == rest(k, IMAGINARY)
                    && headings[*other].settings == own[0].settings
                    && headings[*other].unit == own[0].unit
            };
            if let Some(real) = only((0..words.len()).filter(is_real_part)) {
                self.roles[k] = Role::Imaginary(real);
            }
        }
    }

    /// A column such as `m` or `Mode` is the template's `index`, if it counts from 1 and nothing else picks the mode.
    fn find_mode_numbers(&mut self, assumed: &mut Vec<String>) {
        let Some(index) = self.vocabulary.key(&Heading::parse("index", "")) else { return };
        let counts = |k: usize| {
            let mut previous = 0.0;
            self.numbers(k)
                .all(|number| [1.0, std::mem::replace(&mut previous, number.value.re) + 1.0].contains(&number.value.re))
        };
        let candidates = self.those(|k, role| {
            *role == Role::Other && MODE_NAMES.contains(&self.headings[k].key().trim_end_matches('.')) && counts(k)
        });
        if let (Some(k), false) = (only(candidates), self.roles.contains(&Role::Key(index.clone()))) {
            assumed.push(format!("`{}` is the template's `index`", self.headings[k].name));
            self.roles[k] = Role::Key(index);
        }
    }

    fn choose_results(&mut self, assumed: &mut Vec<String>) -> Result<()> {
        let has_numbers = |k: usize| self.numbers(k).next().is_some();
        let named = self.those(|_, role| matches!(role, Role::Value(..)));
        let (filled, empty): (Vec<usize>, Vec<usize>) = named.iter().partition(|k| has_numbers(**k));
        if !self.is_one_quantity(&filled)
            && filled.iter().any(|k| matches!(self.roles[*k], Role::Value(Target::Any, _)))
        {
            return Err(self.ambiguity(&filled));
        }
        if named.is_empty() {
            let spare = self.those(|k, role| *role == Role::Other && has_numbers(k));
            let chosen = self.likeliest(spare)?;
            assumed.push(format!("`{}` holds the results", self.headings[chosen[0]].name));
            for k in chosen {
                let is_complex =
                    self.roles.contains(&Role::Imaginary(k)) || self.numbers(k).any(|number| number.value.im != 0.0);
                let target = self.vocabulary.parts(|_| is_complex).unwrap_or(Target::Any);
                self.roles[k] =
                    Role::Value(target, Some(self.headings[k].unit.clone()).filter(|unit| !unit.is_empty()));
            }
        } else if !filled.is_empty() {
            empty.into_iter().for_each(|k| self.roles[k] = Role::Other);
        }
        Ok(())
    }

    /// The columns of results among those that no heading explains. Their units and their kind of numbers tell.
    fn likeliest(&self, mut spare: Vec<usize>) -> Result<Vec<usize>> {
        require!(code: "no-results-column", !spare.is_empty(), "no column holds results: head one `value`");
        let is_own =
            |k: usize| !names::words(&self.headings[k].name).iter().any(|word| REFERENCE_WORDS.contains(&&**word));
        let tests: [&dyn Fn(usize) -> bool; 4] =
            [&is_own, &|k| self.vocabulary.fits(self.unit(k)), &|k| self.unit(k).is_empty(), &|k| {
                !self.holds_whole_numbers(k)
            }];
        for (place, test) in tests.into_iter().enumerate() {
            // A unit does not choose between two columns that may well be the same quantity by two methods.
            if place == 1
                && let Some(rivals) = self.rivals(&spare)
            {
                return Err(self.ambiguity(&rivals));
            }
            if spare.iter().any(|k| test(*k)) {
                spare.retain(|k| test(*k));
            }
        }
        let first = spare[0];
        let repeats_first = |k: &usize| {
            let mut pairs = self.numbers(first).zip(self.numbers(*k)).map(|(a, b)| (a.value.re, b.value.re));
            self.unit(*k) == self.unit(first) && pairs.all(|(a, b)| (a - b).abs() <= SAME_RESULT * a.abs())
        };
        match spare {
            _ if self.is_one_quantity(&spare) => Ok(spare),
            _ if spare.iter().all(repeats_first) => Ok(vec![first]),
            _ => Err(self.ambiguity(&spare)),
        }
    }

    /// A column with a fitting unit, and one without a unit whose numbers are of the same size but not the same.
    fn rivals(&self, spare: &[usize]) -> Option<[usize; 2]> {
        let with_unit = *spare.iter().find(|k| self.vocabulary.fits(self.unit(**k)))?;
        let is_rival = |k: &&usize| {
            let ratios = || self.numbers(**k).zip(self.numbers(with_unit)).map(|(a, b)| a.value.re / b.value.re);
            self.unit(**k).is_empty()
                && !self.holds_whole_numbers(**k)
                && ratios().all(|ratio| (0.5..=2.0).contains(&ratio))
                && ratios().any(|ratio| (ratio - 1.0).abs() > SAME_RESULT)
        };
        spare.iter().find(is_rival).map(|k| [with_unit.min(*k), with_unit.max(*k)])
    }

    /// Whether the columns differ only in the settings of their headings, as those of a sweep do.
    fn is_one_quantity(&self, columns: &[usize]) -> bool {
        columns.windows(2).all(|pair| {
            let [a, b] = [&self.headings[pair[0]], &self.headings[pair[1]]];
            a.name == b.name && a.settings != b.settings
        })
    }

    fn ambiguity(&self, columns: &[usize]) -> Error {
        let names: Vec<&str> = columns.iter().map(|k| self.headings[*k].name.as_str()).collect();
        let names = names.join(", ");
        Error::input(format!(
            "the results may be in any of {names}: choose one with --column, or say what each is with --map"
        ))
        .coded("ambiguous-column")
    }

    fn refuse_repeats(&self) -> Result<()> {
        for k in self.those(|_, role| *role != Role::Other) {
            let is_same = |other: usize| match (&self.roles[k], &self.roles[other]) {
                (Role::Key(a), Role::Key(b)) => a.term == b.term,
                (Role::Value(a, _), Role::Value(b, _)) => {
                    a == b && self.headings[k].settings == self.headings[other].settings
                }
                (a, b) => a == b,
            };
            require!(
                code: "ambiguous-column",
                !(0..k).any(is_same),
                "two columns mean `{}`: remove one",
                self.headings[k].name
            );
        }
        Ok(())
    }
}
