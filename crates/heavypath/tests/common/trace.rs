//! An algebra that loses nothing, so that any fault of order, direction or timing shows.

use heavypath::algebra::{Action, Monoid};

/// Numbers in order, each with whether it was read against its direction.
pub type Trail = Vec<(u32, bool)>;

/// Concatenates trails. On vertices, nothing has a direction.
#[derive(Clone, Copy)]
pub struct Trace {
    pub directed: bool,
}

impl Monoid for Trace {
    type Value = Trail;

    fn identity(&self) -> Trail {
        Vec::new()
    }

    fn combine(&self, first: &Trail, second: &Trail) -> Trail {
        [&first[..], second].concat()
    }

    fn reverse(&self, trail: &Trail) -> Trail {
        trail.iter().map(|&(number, back)| (number, back ^ self.directed)).collect()
    }
}

/// Puts every number through an affine map; such maps do not commute.
#[derive(Clone, Copy)]
pub struct Scramble;

impl Action<Trace> for Scramble {
    type Update = (u32, u32);

    fn identity(&self) -> (u32, u32) {
        (1, 0)
    }

    fn compose(&self, first: &(u32, u32), second: &(u32, u32)) -> (u32, u32) {
        (first.0.wrapping_mul(second.0), first.1.wrapping_mul(second.0).wrapping_add(second.1))
    }

    fn apply(&self, update: &(u32, u32), trail: &Trail, len: usize) -> Trail {
        // On edges, a root holds an empty placeholder, which only the identity may reach.
        assert!(
            len > 0 && (len == trail.len() || *update == (1, 0)),
            "a fold of {} was said to have {len}",
            trail.len()
        );
        let map = |number: u32| number.wrapping_mul(update.0).wrapping_add(update.1);
        trail.iter().map(|&(number, back)| (map(number), back)).collect()
    }
}
