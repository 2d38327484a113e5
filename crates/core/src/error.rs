//! The one error type of the library.

use std::fmt;

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Error {
    kind: ErrorKind,
    code: &'static str,
    message: String,
}

/// Whose move it is after an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input is impossible, malformed or beyond a limit.
    Input,
    /// The input is valid, but the method found no answer that can be trusted.
    Numerical,
}

/// The result of anything in this library that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Whether the input or the method is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// A short name of the cause, such as `out-of-range`. Messages may be reworded; codes stay.
    ///
    /// A cause that has no code of its own has `bad-input` or `no-answer`, after its [kind](Self::kind).
    pub fn code(&self) -> &'static str {
        self.code
    }
}

/// Makes and amends errors. As a trait that `fieldproof` does not export, it stays out of the reach of its users.
pub trait ErrorExt {
    /// An error of the kind [`ErrorKind::Input`].
    fn input(message: impl Into<String>) -> Self;
    /// An error of the kind [`ErrorKind::Numerical`].
    fn numerical(message: impl Into<String>) -> Self;
    /// Gives the error a code of its own.
    fn coded(self, code: &'static str) -> Self;
    /// Adds what the user can do about it.
    fn advise(self, advice: &str) -> Self;
    /// Puts `place`, such as a file and line, before the message.
    fn at(self, place: impl fmt::Display) -> Self;
}

impl ErrorExt for Error {
    fn input(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Input, code: "bad-input", message: message.into() }
    }

    fn numerical(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Numerical, code: "no-answer", message: message.into() }
    }

    fn coded(self, code: &'static str) -> Self {
        Self { code, ..self }
    }

    fn advise(self, advice: &str) -> Self {
        Self { message: format!("{}: {advice}", self.message), ..self }
    }

    fn at(self, place: impl fmt::Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// Returns an input error with the formatted message unless the condition holds. It may start with `code: "…",`.
#[macro_export]
macro_rules! require {
    (code: $code:literal, $condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::refusal($code, format_args!($($message)+)));
        }
    }};
    ($condition:expr, $($message:tt)+) => {{
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::refusal("bad-input", format_args!($($message)+)));
        }
    }};
}
pub use require;

/// The error of [`require`]. It is kept out of line, since there are hundreds of checks and few ever fail.
#[cold]
#[inline(never)]
pub fn refusal(code: &'static str, message: fmt::Arguments) -> Error {
    Error::input(message.to_string()).coded(code)
}

/// The error for a `name` that is none of `known`, with the nearest spelling.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |candidate: &str| strsim::jaro_winkler(&name.to_lowercase(), &candidate.to_lowercase());
    let nearest = known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = match nearest {
        Some(nearest) if likeness(nearest) > 0.8 => format!("did you mean `{nearest}`?"),
        Some(nearest) if known.len() > 40 => format!("the nearest is `{nearest}`"),
        Some(_) => format!("the choices are {}", known.join(", ")),
        None => "there are none".to_owned(),
    };
    Error::input(format!("unknown {what} `{name}`; {hint}")).coded("unknown-name")
}
