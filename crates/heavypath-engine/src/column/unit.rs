//! The two widths of integer that numbers are kept in.

use heavypath::algebra::{Exact, Length};
use heavypath_io::Units;
use std::ops::{Add, Neg, Sub};

/// `i64` or `i128`.
pub(crate) trait Unit:
    Exact
    + Length
    + Ord
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Send
    + Sync
    + 'static
{
    /// Converts a number that is known to fit.
    fn from_wide(units: i128) -> Self;
    fn float(self) -> f64;
    fn wrap(units: Vec<Self>) -> Units;
}

impl Unit for i64 {
    #[inline]
    fn from_wide(units: i128) -> Self {
        units as i64
    }

    #[inline]
    fn float(self) -> f64 {
        self as f64
    }

    fn wrap(units: Vec<Self>) -> Units {
        Units::Narrow(units)
    }
}

impl Unit for i128 {
    #[inline]
    fn from_wide(units: i128) -> Self {
        units
    }

    #[inline]
    fn float(self) -> f64 {
        heavypath_io::Number { units: self, scale: heavypath_io::Scale::WHOLE }.to_f64()
    }

    fn wrap(units: Vec<Self>) -> Units {
        Units::Wide(units)
    }
}

/// Converts numbers that are known to fit.
pub(super) fn convert<T: Unit>(units: &[impl Unit]) -> Vec<T> {
    units.iter().map(|&units| T::from_wide(units.into())).collect()
}
