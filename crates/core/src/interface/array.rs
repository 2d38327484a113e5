//! Long lists of numbers in one block of memory, for runs at millions of points.

use super::Value;

/// Nested lists of equal lengths, row after row.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    shape: Vec<usize>,
    numbers: Vec<f64>,
}

impl Array {
    pub fn flat(numbers: Vec<f64>) -> Self {
        Self { shape: vec![numbers.len()], numbers }
    }

    /// From little-endian doubles. `None` if they do not fill the shape, or if that has empty rows or no axis.
    pub fn from_bytes(shape: Vec<usize>, bytes: &[u8]) -> Option<Self> {
        let size = shape.iter().try_fold(size_of::<f64>(), |size, length| size.checked_mul(*length))?;
        let fits = size == bytes.len() && !shape.get(1..)?.contains(&0);
        fits.then(|| Self { shape, numbers: bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect() })
    }

    /// Writes the numbers as little-endian doubles.
    pub fn write_bytes(&self, writer: &mut dyn std::io::Write) -> std::io::Result<()> {
        self.numbers.chunks(1 << 15).try_for_each(|chunk| {
            let bytes: Vec<[u8; 8]> = chunk.iter().map(|number| number.to_le_bytes()).collect();
            writer.write_all(bytes.as_flattened())
        })
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    pub fn numbers(&self) -> &[f64] {
        &self.numbers
    }

    /// The same numbers, with each `length` items of the outermost list as one item.
    pub(super) fn in_rows_of(mut self, length: usize) -> Option<Self> {
        self.shape[0] = self.shape[0].checked_div(length)?;
        self.shape.insert(1, length);
        Some(self)
    }

    pub fn to_lists(&self) -> Value {
        let numbers: Vec<Value> = self.numbers.iter().copied().map(Value::Number).collect();
        let nest = |items: Vec<Value>, &length| items.chunks(length).map(|row| Value::List(row.to_vec())).collect();
        Value::List(self.shape[1..].iter().rev().fold(numbers, nest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::interface::Parameter;

    #[test]
    fn an_array_stands_for_the_lists_that_it_was_made_of() {
        let lists = vec![[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]; 4];
        let packed = lists.clone().into_packed();
        let Value::Array(array) = &packed else { panic!("{packed:?}") };
        assert_eq!((array.shape(), array.to_lists()), (&[4, 2, 3][..], lists.to_value()));
        assert_eq!(Vec::<[[f64; 3]; 2]>::from_value(&packed), Ok(lists));
        assert!(Vec::<[[f64; 2]; 3]>::from_value(&packed).is_err());
        assert_eq!(Vec::<usize>::from_value(&vec![2.0, 5.0].into_packed()), Ok(vec![2, 5]));
    }
}
