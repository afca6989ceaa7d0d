//! The largest sum of consecutive values.

use super::{Monoid, Number, stateless};

/// What [`BestRun`] knows of a sequence. Make one from a single value with `Run::from`.
///
/// The empty run counts, so no field but `sum` is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run<T> {
    /// The sum of all values.
    pub sum: T,
    /// The largest sum of a run that starts with the first value.
    pub prefix: T,
    /// The largest sum of a run that ends with the last value.
    pub suffix: T,
    /// The largest sum of any run.
    pub best: T,
}

#[inline(always)]
fn larger<T: PartialOrd>(a: T, b: T) -> T {
    if b > a { b } else { a }
}

impl<T: Number + PartialOrd> From<T> for Run<T> {
    #[inline(always)]
    fn from(value: T) -> Self {
        let best = larger(T::ZERO, value);
        Self { sum: value, prefix: best, suffix: best, best }
    }
}

stateless! {
    /// The largest sum of consecutive values, found in [`Run::best`]. No run's sum may overflow.
    BestRun
}

impl<T: Number + PartialOrd> Monoid for BestRun<T> {
    type Value = Run<T>;

    #[inline(always)]
    fn identity(&self) -> Run<T> {
        Run::from(T::ZERO)
    }

    #[inline(always)]
    fn combine(&self, first: &Run<T>, second: &Run<T>) -> Run<T> {
        Run {
            sum: first.sum.plus(second.sum),
            prefix: larger(first.prefix, first.sum.plus(second.prefix)),
            suffix: larger(second.suffix, first.suffix.plus(second.sum)),
            best: larger(larger(first.best, second.best), first.suffix.plus(second.prefix)),
        }
    }
}
