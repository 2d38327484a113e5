//! Untyped values, and their conversion to and from the fields of a model's `Input` and `Output`.

use std::fmt;
use std::sync::Arc;

use super::{Array, DataTable, Device, Limits, SectionMesh};
use crate::error::ErrorExt;
use crate::{Error, Result};

/// One input or output.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// An optional input that is not set, or an output that the chosen method does not give.
    Absent,
    Number(f64),
    Flag(bool),
    Text(String),
    List(Vec<Value>),
    /// A list that came from a binary file, or goes to one. No case holds one.
    Array(Arc<Array>),
    Table(Arc<DataTable>),
    Mesh(Arc<SectionMesh>),
    Device(Arc<Device>),
}

impl Value {
    /// Every number in the value, lists flattened.
    pub fn numbers(&self) -> Vec<f64> {
        match self {
            Self::Number(number) => vec![*number],
            Self::List(items) => items.iter().flat_map(Self::numbers).collect(),
            Self::Array(array) => array.numbers().to_vec(),
            _ => Vec::new(),
        }
    }

    /// The error for a value that is not of the `expected` kind.
    pub fn mismatch(&self, expected: &Kind) -> Error {
        Error::input(format!("expected {expected}, found `{self}`"))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Absent => f.write_str("none"),
            Self::Number(x) if *x == 0.0 || (1e-4..1e7).contains(&x.abs()) => write!(f, "{x}"),
            Self::Number(x) => write!(f, "{x:e}"),
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Text(text) => f.write_str(text),
            Self::List(items) => {
                let items: Vec<String> = items.iter().map(Self::to_string).collect();
                write!(f, "[{}]", items.join(","))
            }
            Self::Array(array) => write!(f, "an array of the shape {:?}", array.shape()),
            Self::Table(table) => f.write_str(&table.name),
            Self::Mesh(mesh) => f.write_str(&mesh.name),
            Self::Device(device) => f.write_str(&device.name),
        }
    }
}

/// The shape of a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number,
    Count,
    Flag,
    Text,
    /// One of these words, each with its meaning.
    Choice(&'static [(&'static str, &'static str)]),
    /// Items of one kind; of a fixed length, if one is given.
    List(Box<Kind>, Option<usize>),
    /// Given as a path, and read before the model runs.
    Table,
    /// Given as a path, and read before the model runs.
    Mesh,
    /// Given as a path, and read before the model runs.
    Device,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number => f.write_str("a number"),
            Self::Count => f.write_str("a whole number that is not negative"),
            Self::Flag => f.write_str("true or false"),
            Self::Text => f.write_str("text"),
            Self::Choice(words) => {
                let words: Vec<&str> = words.iter().map(|(word, _)| *word).collect();
                write!(f, "one of {}", words.join(", "))
            }
            Self::List(item, Some(length)) => write!(f, "a list of {length}, each {item}"),
            Self::List(item, None) => write!(f, "a list, each item {item}"),
            Self::Table => f.write_str("a table file"),
            Self::Mesh => f.write_str("a Gmsh file"),
            Self::Device => f.write_str("a device file"),
        }
    }
}

/// A type that a field of an `Input` or `Output` may have.
pub trait Parameter: Sized {
    fn kind() -> Kind;
    fn from_value(value: &Value) -> Result<Self>;
    fn to_value(&self) -> Value;

    /// Holds every number in the value to `limits`.
    fn check(&self, limits: &Limits) -> Result<()> {
        limits.check(&self.to_value())
    }

    /// A quick test of a whole list of this type. Where it is false, each item is checked by itself.
    fn are_within(_: &[Self], _: &Limits) -> bool {
        false
    }

    /// As [`to_value`](Self::to_value), but a list of numbers, or of rows of them, becomes an [`Array`].
    fn into_packed(self) -> Value {
        self.to_value()
    }

    /// A list of this type as an array, where the type is a number or a row of them.
    fn pack(_: &mut Vec<Self>) -> Option<Array> {
        None
    }

    /// The list that `numbers` hold, where this type is a number or a row of them and has the shape `item`.
    fn unpack(_item: &[usize], _numbers: &[f64]) -> Option<Vec<Self>> {
        None
    }
}

macro_rules! plain_parameter {
    ($type:ty, $variant:ident $(, $($own:item)+)?) => {
        impl Parameter for $type {
            fn kind() -> Kind {
                Kind::$variant
            }
            fn from_value(value: &Value) -> Result<Self> {
                match value {
                    Value::$variant(inner) => Ok(Clone::clone(inner)),
                    other => Err(other.mismatch(&Self::kind())),
                }
            }
            fn to_value(&self) -> Value {
                Value::$variant(Clone::clone(self))
            }
            $($($own)+)?
        }
    };
}
plain_parameter! {
    f64, Number,
    fn are_within(list: &[Self], limits: &Limits) -> bool {
        limits.admit(list)
    }
    fn pack(list: &mut Vec<Self>) -> Option<Array> {
        Some(Array::flat(std::mem::take(list)))
    }
    fn unpack(item: &[usize], numbers: &[f64]) -> Option<Vec<Self>> {
        item.is_empty().then(|| numbers.to_vec())
    }
}
plain_parameter!(bool, Flag);
plain_parameter!(Arc<DataTable>, Table);
plain_parameter!(Arc<SectionMesh>, Mesh);
plain_parameter!(Arc<Device>, Device);

impl Parameter for String {
    fn kind() -> Kind {
        Kind::Text
    }
    fn from_value(value: &Value) -> Result<Self> {
        match value {
            Value::Text(_) | Value::Number(_) => Ok(value.to_string()),
            other => Err(other.mismatch(&Kind::Text)),
        }
    }
    fn to_value(&self) -> Value {
        Value::Text(self.clone())
    }
}

impl Parameter for usize {
    fn kind() -> Kind {
        Kind::Count
    }
    fn from_value(value: &Value) -> Result<Self> {
        match value {
            Value::Number(x) if x.fract() == 0.0 && *x >= 0.0 => Ok(*x as usize),
            other => Err(other.mismatch(&Kind::Count)),
        }
    }
    fn to_value(&self) -> Value {
        Value::Number(*self as f64)
    }
}

impl<T: Parameter> Parameter for Option<T> {
    fn kind() -> Kind {
        T::kind()
    }
    fn from_value(value: &Value) -> Result<Self> {
        match value {
            Value::Absent => Ok(None),
            present => T::from_value(present).map(Some),
        }
    }
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Absent, T::to_value)
    }
    fn check(&self, limits: &Limits) -> Result<()> {
        self.iter().try_for_each(|item| item.check(limits))
    }
}

impl<T: Parameter> Parameter for Vec<T> {
    fn kind() -> Kind {
        Kind::List(Box::new(T::kind()), None)
    }
    fn from_value(value: &Value) -> Result<Self> {
        match value {
            Value::List(items) => items.iter().map(T::from_value).collect(),
            Value::Array(array) => {
                T::unpack(&array.shape()[1..], array.numbers()).map_or_else(|| Self::from_value(&array.to_lists()), Ok)
            }
            other => Err(other.mismatch(&Self::kind())),
        }
    }
    fn to_value(&self) -> Value {
        Value::List(self.iter().map(T::to_value).collect())
    }
    fn check(&self, limits: &Limits) -> Result<()> {
        if T::are_within(self, limits) { Ok(()) } else { self.iter().try_for_each(|item| item.check(limits)) }
    }
    fn into_packed(mut self) -> Value {
        T::pack(&mut self).map_or_else(|| self.to_value(), |array| Value::Array(Arc::new(array)))
    }
}

impl<T: Parameter, const N: usize> Parameter for [T; N] {
    fn kind() -> Kind {
        Kind::List(Box::new(T::kind()), Some(N))
    }
    fn from_value(value: &Value) -> Result<Self> {
        let items = Vec::<T>::from_value(value).ok();
        items.and_then(|items| items.try_into().ok()).ok_or_else(|| value.mismatch(&Self::kind()))
    }
    fn to_value(&self) -> Value {
        Value::List(self.iter().map(T::to_value).collect())
    }
    fn check(&self, limits: &Limits) -> Result<()> {
        self.iter().try_for_each(|item| item.check(limits))
    }
    fn are_within(list: &[Self], limits: &Limits) -> bool {
        T::are_within(list.as_flattened(), limits)
    }
    fn pack(list: &mut Vec<Self>) -> Option<Array> {
        // An empty list tells whether the items can be packed, before this one is taken apart.
        T::pack(&mut Vec::new())?.in_rows_of(N)?;
        T::pack(&mut std::mem::take(list).into_flattened())?.in_rows_of(N)
    }
    fn unpack(item: &[usize], numbers: &[f64]) -> Option<Vec<Self>> {
        let mut items = T::unpack(item.strip_prefix(&[N])?, numbers)?.into_iter();
        let rows = 0..items.len().checked_div(N)?;
        Some(rows.map(|_| std::array::from_fn(|_| items.next().expect("the numbers fill the shape"))).collect())
    }
}
