//! What a run gives besides its outputs.

use super::{Chart, Field};

/// A model's outputs, with what it has to say about them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution<Output> {
    /// The results.
    pub output: Output,
    /// Reasons to doubt the results, such as an input outside the method's range of validity.
    pub warnings: Vec<String>,
    /// The code of each warning, such as `unused-input`. Warnings may be reworded; their codes stay.
    pub warning_codes: Vec<&'static str>,
}

/// Collects a run's warnings, fields and charts.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Whether anyone will look at fields and charts. If not, a model skips the work of making them.
    pub wants_pictures: bool,
    /// Whether lists of numbers among the outputs are wanted as arrays.
    pub wants_arrays: bool,
    /// Whether nobody will read the warnings, so that unused inputs need not be looked for.
    pub ignores_warnings: bool,
    /// The inputs that the user named, which may include some that were set to their defaults.
    pub named_inputs: Vec<String>,
    pub warnings: Vec<String>,
    /// One for each warning.
    pub warning_codes: Vec<&'static str>,
    pub fields: Vec<Field>,
    pub charts: Vec<Chart>,
}

impl Record {
    pub fn into_solution<Output>(self, output: Output) -> Solution<Output> {
        Solution { output, warnings: self.warnings, warning_codes: self.warning_codes }
    }

    /// The output of another solution, whose warnings become this run's.
    pub fn adopt<Output>(&mut self, solution: Solution<Output>) -> Output {
        self.warnings.extend(solution.warnings);
        self.warning_codes.extend(solution.warning_codes);
        solution.output
    }

    pub fn warn(&mut self, code: &'static str, warning: impl Into<String>) {
        self.warning_codes.push(code);
        self.warnings.push(warning.into());
    }
}
