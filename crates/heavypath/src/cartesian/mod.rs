//! Cartesian trees: remove the smallest value, and do the same to each part that is left.

mod array;
mod tree;

pub use array::CartesianTree;

use crate::error::Error;

/// Refuses a value that is not even equal to itself.
#[inline(always)]
fn comparable<T: PartialOrd>(index: usize, value: &T) -> Result<(), Error> {
    value.partial_cmp(value).map(drop).ok_or(Error::NotANumber { index })
}
