//! What the problem binaries in `src/bin` share: fast input and output, and two algebras.
//!
//! Bad input ends the program with status 1, and a message that names the line and the cause.

mod affine_sums;
mod input;
mod one_colour;
mod output;

pub use affine_sums::{AffineSums, Carried};
pub use input::{Input, Token};
pub use one_colour::OneColour;
pub use output::{Output, Printable};

/// Integers modulo 998,244,353.
pub type Mod = heavypath::algebra::Modular<998_244_353>;

/// What a solution returns.
pub type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Runs `solve` on standard input and output.
pub fn run(solve: impl FnOnce(&mut Input, &mut Output) -> Outcome) {
    let mut output = Output::new();
    let solving = std::panic::AssertUnwindSafe(|| solve(&mut Input::new(), &mut output));
    let error = match std::panic::catch_unwind(solving) {
        Ok(outcome) => outcome.err().map(|error| error.to_string()),
        Err(payload) => match payload.downcast::<Refusal>() {
            Ok(refusal) => Some(refusal.0),
            Err(other) => std::panic::resume_unwind(other),
        },
    };
    if let Some(error) = output.finish().err().map(|error| error.to_string()).or(error) {
        eprintln!("error: {error}");
        std::process::exit(1);
    }
}

/// Bad input. It unwinds to [`run`], so that reads can return plain values, and the answers so
/// far are still written.
struct Refusal(String);

#[cold]
fn refuse(message: String) -> ! {
    std::panic::resume_unwind(Box::new(Refusal(message)))
}

/// The Rust examples in the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/top-trees.md")]
struct Manual;
