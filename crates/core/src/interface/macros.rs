//! Declarations from which a model's types, defaults, limits and `describe` text all come.

/// Declares `Input`. Each entry is `name: Type = default, "unit", limits;`, under its doc comment.
/// Entries that hold no number leave out the unit and the limits.
///
/// Two attributes may follow the doc comment, in this order:
/// - `#[applies("with method=fem", |input| input.method == Method::Fem)]` for an input that only some runs use.
///   `describe` shows the words, and a run that is given the input while the test is false gets a warning.
/// - `#[also("order")]` for a second name, which other models use for the same setting.
#[macro_export]
macro_rules! inputs {
    ($(
        $(#[doc = $doc:literal])+
        $(#[applies($scope:literal, $applies:expr $(,)?)])?
        $(#[also($alias:literal)])?
        $name:ident: $type:ty = $default:expr $(, $unit:literal, $limits:expr)?;
    )+) => {
        /// The model's inputs. Start from [`Input::default`] and set the fields that differ.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct Input {
            $($(#[doc = $doc])+ pub $name: $type,)+
        }

        impl Default for Input {
            fn default() -> Self {
                Self { $($name: $default,)+ }
            }
        }

        impl $crate::interface::Inputs for Input {
            fn entries() -> Vec<$crate::interface::Entry> {
                vec![$($crate::interface::Entry {
                    name: $crate::interface::key(stringify!($name)),
                    meaning: concat!($($doc),+).trim(),
                    unit: concat!($($unit)?),
                    kind: <$type as $crate::interface::Parameter>::kind(),
                    limits: [$($limits,)? $crate::interface::ANY][0],
                    scope: concat!($($scope)?),
                    alias: concat!($($alias)?),
                },)+]
            }

            fn out_of_scope(&self) -> Vec<&'static str> {
                let scoped: &[(&str, $crate::interface::Applies<Self>)] = &[$($((stringify!($name), $applies),)?)+];
                let unused = scoped.iter().filter(|(_, applies)| !applies(self));
                unused.map(|(name, _)| $crate::interface::key(name)).collect()
            }

            fn values(&self) -> $crate::interface::Values {
                $crate::interface::values_of!(self, $($name),+)
            }

            fn check_limits(&self) -> $crate::Result<()> {
                $($($crate::interface::Parameter::check(&self.$name, &$limits)
                    .map_err(|error| $crate::error::ErrorExt::at(error, $crate::interface::key(stringify!($name))))?;)?)+
                Ok(())
            }

            fn set(&mut self, name: &str, value: &$crate::interface::Value) -> $crate::Result<()> {
                $(if name == $crate::interface::key(stringify!($name)) {
                    self.$name = $crate::interface::Parameter::from_value(value)
                        .map_err(|error| $crate::error::ErrorExt::at(error, name))?;
                    return Ok(());
                })+
                Err($crate::error::unknown("input", name, Self::entries().iter().map(|entry| entry.name)))
            }
        }
    };
}

/// Declares `Output`. Each entry is `name: Type, "unit";`, under its doc comment.
#[macro_export]
macro_rules! outputs {
    ($($(#[doc = $doc:literal])+ $name:ident: $type:ty, $unit:literal;)+) => {
        /// The model's results. A field is `None` where the chosen method does not give it.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Output {
            $($(#[doc = $doc])+ pub $name: $type,)+
        }

        impl $crate::interface::Outputs for Output {
            fn entries() -> Vec<$crate::interface::Entry> {
                vec![$($crate::interface::Entry {
                    name: stringify!($name),
                    meaning: concat!($($doc),+).trim(),
                    unit: $unit,
                    kind: <$type as $crate::interface::Parameter>::kind(),
                    limits: $crate::interface::ANY,
                    scope: "",
                    alias: "",
                },)+]
            }

            fn values(&self) -> $crate::interface::Values {
                $crate::interface::values_of!(self, $($name),+)
            }

            fn into_packed(self) -> $crate::interface::Values {
                let values = [$((stringify!($name), $crate::interface::Parameter::into_packed(self.$name))),+];
                values.into_iter().map(|(name, value)| ($crate::interface::key(name).to_owned(), value)).collect()
            }

            fn not_finite(&self) -> Option<&'static str> {
                $(if $crate::interface::Parameter::check(&self.$name, &$crate::interface::ANY).is_err() {
                    return Some(stringify!($name));
                })+
                None
            }
        }
    };
}

#[macro_export]
macro_rules! values_of {
    ($owner:expr, $($name:ident),+) => {
        [$((stringify!($name), $crate::interface::Parameter::to_value(&$owner.$name))),+]
            .into_iter()
            .map(|(name, value)| ($crate::interface::key(name).to_owned(), value))
            .collect()
    };
}

/// Declares an enum whose variants users name by a word: `Variant = "word",` under its doc comment.
#[macro_export]
macro_rules! choices {
    ($(#[doc = $about:literal])+ $enum:ident { $($(#[doc = $doc:literal])+ $variant:ident = $word:literal,)+ }) => {
        $(#[doc = $about])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $enum {
            $($(#[doc = $doc])+ $variant,)+
        }

        impl $crate::interface::Parameter for $enum {
            fn kind() -> $crate::interface::Kind {
                $crate::interface::Kind::Choice(&[$(($word, concat!($($doc),+))),+])
            }

            fn from_value(value: &$crate::interface::Value) -> $crate::Result<Self> {
                match value.to_string().to_lowercase().as_str() {
                    $($word => Ok(Self::$variant),)+
                    other => Err($crate::error::unknown("choice", other, [$($word),+])),
                }
            }

            fn to_value(&self) -> $crate::interface::Value {
                $crate::interface::Value::Text(match self { $(Self::$variant => $word,)+ }.to_owned())
            }
        }
    };
}

/// Registers the model of this module under its name, and declares its public `solve`.
/// `compute` is a `fn(&Input, &mut Record) -> Result<Output>`; it gets inputs that are within their limits.
/// A model that is no device, and only tests a solver, ends with `role = EngineTest`.
#[macro_export]
macro_rules! model {
    ($name:literal, $summary:literal, $compute:path $(, role = $role:ident)?) => {
        #[doc = $summary]
        ///
        /// # Errors
        /// An input is impossible or beyond its limits, or the method finds no answer.
        pub fn solve(input: &Input) -> $crate::Result<$crate::Solution<Output>> {
            let mut record = $crate::interface::Record::default();
            $crate::interface::compute_checked($compute, input, &mut record).map(|output| record.into_solution(output))
        }

        // Registering a model would make a unit test compile all of it.
        #[cfg(not(test))]
        $crate::inventory::submit! {
            $crate::interface::Model {
                name: $name,
                summary: $summary,
                role: [$($crate::interface::Role::$role,)? $crate::interface::Role::Device][0],
                inputs: &<Input as $crate::interface::Inputs>::entries,
                outputs: &<Output as $crate::interface::Outputs>::entries,
                complete: &<Input as $crate::interface::Inputs>::completed,
                run: |given, record| {
                    let input = <Input as $crate::interface::Inputs>::from_values(given)?;
                    let output = $crate::interface::compute_checked($compute, &input, record)?;
                    Ok(match record.wants_arrays {
                        true => $crate::interface::Outputs::into_packed(output),
                        false => $crate::interface::Outputs::values(&output),
                    })
                },
            }
        }
    };
}

/// A field's name as users write it: `static` for `r#static`.
pub fn key(field: &'static str) -> &'static str {
    field.strip_prefix("r#").unwrap_or(field)
}

pub use {choices, inputs, model, outputs, values_of};
