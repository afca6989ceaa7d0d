//! Clocks and tables.

use std::fmt::{self, Debug};
use std::time::Instant;

/// Returns the result of `work`, and its time in seconds.
pub fn time<R>(work: impl FnOnce() -> R) -> (R, f64) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// Runs the entrants in turns, and returns the best time of each in seconds.
///
/// Panics unless, in every round, all give the same answer.
pub fn race<R: PartialEq + Debug, const N: usize>(
    mut entrants: [&mut dyn FnMut() -> R; N],
) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..3 {
        let mut first = None;
        for (entrant, best) in entrants.iter_mut().zip(&mut best) {
            let (answer, seconds) = time(entrant);
            *best = best.min(seconds);
            match &first {
                Some(first) => assert_eq!(&answer, first, "the entrants disagree"),
                None => first = Some(answer),
            }
        }
    }
    best
}

/// Folds one more answer into a checksum that depends on their order.
#[inline(always)]
pub fn mix(checksum: u64, answer: u64) -> u64 {
    checksum.rotate_left(5).wrapping_add(answer)
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// A Markdown table whose first column is text, and whose others are figures.
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: &[&str]) -> Self {
        let rule = (0..header.len()).map(|column| if column == 0 { "---" } else { "---:" });
        let cells = |cells: &mut dyn Iterator<Item = &str>| cells.map(String::from).collect();
        Self { rows: vec![cells(&mut header.iter().copied()), cells(&mut rule.into_iter())] }
    }

    /// Adds a row, with each figure to three significant digits. NaN leaves a cell empty.
    pub fn row(&mut self, name: impl Into<String>, figures: &[f64]) {
        let cell = |&figure: &f64| match figure {
            _ if figure.is_nan() => String::new(),
            ..10.0 => format!("{figure:.2}"),
            ..100.0 => format!("{figure:.1}"),
            _ => format!("{figure:.0}"),
        };
        self.rows.push(std::iter::once(name.into()).chain(figures.iter().map(cell)).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.iter().try_for_each(|row| writeln!(f, "| {} |", row.join(" | ")))
    }
}
