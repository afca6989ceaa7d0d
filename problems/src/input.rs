//! Reads whitespace-separated tokens.
//!
//! The input is read a chunk at a time. One pass marks where each token of the chunk starts and
//! ends, so that parsing one token does not have to wait for the length of the one before.

use std::fmt::Display;
use std::io::{ErrorKind, Read};

use heavypath::Forest;

use crate::Mod;

const CHUNK: usize = 1 << 16;
/// Blank bytes before the text, so that the 16 bytes that end with any token can be loaded.
const MARGIN: usize = 64;
const TEXT: usize = CHUNK - 2 * MARGIN;

/// Standard input, as tokens.
pub struct Input {
    /// A `u16` indexes it, with room for a load, so no access needs a bounds check.
    bytes: Box<[u8; CHUNK + 16]>,
    /// The start and the end of each whole token in `bytes`, in turn.
    bounds: Box<[u16; CHUNK + 64]>,
    next: u16,
    len: u16,
    /// The text that has been read, and the start of its unfinished last token.
    filled: usize,
    unfinished: usize,
    lines_before: usize,
}

impl Input {
    pub(crate) fn new() -> Self {
        Self {
            bytes: vec![0; CHUNK + 16].try_into().expect("the length matches"),
            bounds: vec![0; CHUNK + 64].try_into().expect("the length matches"),
            next: 0,
            len: 0,
            filled: MARGIN,
            unfinished: MARGIN,
            lines_before: 0,
        }
    }

    /// Reads on until there is a whole token.
    #[cold]
    fn refill(&mut self) {
        (self.next, self.len) = (0, 0);
        while self.len == 0 {
            self.lines_before += count_lines(&self.bytes[MARGIN..self.unfinished]);
            self.bytes.copy_within(self.unfinished..self.filled, MARGIN);
            self.filled -= self.unfinished - MARGIN;
            self.unfinished = MARGIN;
            if self.filled == MARGIN + TEXT {
                self.refuse("a token is too long");
            }
            match std::io::stdin().read(&mut self.bytes[self.filled..MARGIN + TEXT]) {
                Ok(0) if self.filled == MARGIN => self.refuse("the input ends too soon"),
                Ok(0) => {
                    self.bytes[self.filled] = b' ';
                    self.filled += 1;
                }
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => self.refuse(error),
            }
            self.mark_tokens();
        }
    }

    fn mark_tokens(&mut self) {
        let text = &self.bytes[MARGIN..self.filled];
        let whole = MARGIN + text.iter().rposition(|&byte| byte <= b' ').map_or(0, |last| last + 1);
        let (mut len, mut inside) = (0, 0);
        for start in (MARGIN..whole).step_by(64) {
            let block = self.bytes[start..].first_chunk().expect("a margin follows the text");
            let tokens = token_bytes(block) & (u64::MAX >> (start + 64).saturating_sub(whole));
            let mut changes = tokens ^ (tokens << 1 | inside);
            inside = tokens >> 63;
            let count = changes.count_ones() as usize;
            // Writing in eights, and a little too far, keeps the loop's length predictable.
            for eight in self.bounds[len..len + count.next_multiple_of(8)].chunks_exact_mut(8) {
                for bound in eight {
                    *bound = (start as u32 + changes.trailing_zeros()) as u16;
                    changes &= changes.wrapping_sub(1);
                }
            }
            len += count;
        }
        (self.len, self.unfinished) = (len as u16, whole);
    }

    #[inline(always)]
    fn advance(&mut self) -> (usize, usize) {
        if self.next == self.len {
            self.refill();
        }
        let index = usize::from(self.next);
        self.next += 2;
        (self.bounds[index].into(), self.bounds[index + 1].into())
    }

    /// Ends the program with an error at the line of the last token read.
    #[cold]
    pub fn refuse(&self, cause: impl Display) -> ! {
        let end =
            self.next.checked_sub(1).map_or(MARGIN, |last| self.bounds[usize::from(last)].into());
        let line = 1 + self.lines_before + count_lines(&self.bytes[MARGIN..end]);
        crate::refuse(format!("line {line}: {cause}"))
    }

    /// Ends the program, saying that the last token read is not `expected`.
    #[cold]
    pub fn unexpected(&self, expected: impl Display) -> ! {
        let last = usize::from(self.next) - 2;
        let token = &self.bytes[self.bounds[last].into()..self.bounds[last + 1].into()];
        let token = String::from_utf8_lossy(&token[..token.len().min(40)]);
        self.refuse(format_args!("expected {expected}, found {token:?}"))
    }

    /// The next token, as it is.
    #[inline]
    pub fn word(&mut self) -> &[u8] {
        let (start, end) = self.advance();
        &self.bytes[start..end]
    }

    /// The next token, as a number.
    #[inline(always)]
    pub fn read<T: Token>(&mut self) -> T {
        T::read(self)
    }

    /// The next `count` numbers.
    #[inline(always)]
    pub fn values<T: Token>(&mut self, count: usize) -> Vec<T> {
        let mut values = Vec::with_capacity(count.min(1 << 24));
        for _ in 0..count {
            values.push(self.read());
        }
        values
    }

    /// A number of vertices, values or commands.
    pub fn count(&mut self) -> usize {
        self.index(1 << 27)
    }

    /// A number in `0..len`.
    #[inline(always)]
    pub fn index(&mut self, len: usize) -> usize {
        let number: usize = self.read();
        if number >= len {
            self.out_of_range(0, len);
        }
        number
    }

    /// A number in `1..=len`, less one.
    #[inline(always)]
    pub fn ordinal(&mut self, len: usize) -> usize {
        let number = self.read::<usize>().wrapping_sub(1);
        if number >= len {
            self.out_of_range(1, len);
        }
        number
    }

    #[cold]
    fn out_of_range(&self, first: usize, len: usize) -> ! {
        self.unexpected(format_args!("a number from {first} to {}", (first + len) as i64 - 1))
    }

    /// A tree on `len` vertices, as edges between the numbers `first..first + len`.
    pub fn tree(&mut self, len: usize, first: usize) -> Forest {
        self.tree_with(len, first, |_| ())
    }

    /// As [`tree`](Self::tree), with a weight after the ends of each edge.
    pub fn weighted_tree<T: Token>(&mut self, len: usize, first: usize) -> (Forest, Vec<T>) {
        let mut weights = Vec::new();
        (self.tree_with(len, first, |input| weights.push(input.read())), weights)
    }

    #[inline(always)]
    fn tree_with(&mut self, len: usize, first: usize, mut rest: impl FnMut(&mut Self)) -> Forest {
        let edges = (1..len).map(
            #[inline(always)]
            |_| {
                let ends = (
                    self.read::<usize>().wrapping_sub(first),
                    self.read::<usize>().wrapping_sub(first),
                );
                if ends.0.max(ends.1) >= len {
                    self.refuse(format_args!(
                        "an end of the edge is not from {first} to {}",
                        first + len - 1
                    ));
                }
                rest(self);
                ends
            },
        );
        match Forest::from_edges(len, edges) {
            Ok(forest) if len > 0 => forest,
            Ok(_) => self.refuse("a tree needs a vertex"),
            Err(error) => self.refuse(format_args!("counting from 0, {error}")),
        }
    }

    /// A tree on the vertices `0..len`, as the parents of all but vertex 0, each smaller than
    /// its child.
    pub fn parents(&mut self, len: usize) -> Forest {
        let parents = (0..len).map(
            #[inline(always)]
            |vertex| (vertex > 0).then(|| self.index(vertex)),
        );
        Forest::from_parents(parents).unwrap_or_else(|error| self.refuse(error))
    }

    /// The value of the digits `start..end`.
    #[inline(always)]
    fn digits(&self, start: usize, end: usize) -> u64 {
        let eight = |end: usize, len: usize| {
            let at = usize::from((end as u16).wrapping_sub(8));
            let bytes = u64::from_le_bytes(*self.bytes[at..].first_chunk().expect("there is room"));
            let digits = (bytes ^ 0x3030_3030_3030_3030) & (u64::MAX << (64 - 8 * len));
            if (digits | digits.wrapping_add(0x7676_7676_7676_7676)) & 0x8080_8080_8080_8080 != 0 {
                self.unexpected("a whole number");
            }
            let pairs = (digits.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
            let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
            fours.wrapping_mul(1 + (10_000 << 32)) >> 32
        };
        match end - start {
            len @ 1..=8 => eight(end, len),
            len @ 9..=16 => eight(end - 8, len - 8) * 100_000_000 + eight(end, 8),
            _ => self.long_digits(start, end),
        }
    }

    #[cold]
    fn long_digits(&self, start: usize, end: usize) -> u64 {
        let text =
            str::from_utf8(&self.bytes[start..end]).ok().filter(|text| !text.starts_with('+'));
        text.and_then(|text| text.parse().ok())
            .unwrap_or_else(|| self.unexpected("a whole number of up to 64 bits"))
    }
}

fn count_lines(text: &[u8]) -> usize {
    // Sums of single bytes vectorise well.
    let in_part =
        |part: &[u8]| part.iter().fold(0u8, |lines, &byte| lines + u8::from(byte == b'\n'));
    text.chunks(128).map(|part| usize::from(in_part(part))).sum()
}

/// One bit for each byte that is not blank.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn token_bytes(block: &[u8; 64]) -> u64 {
    use std::arch::x86_64::*;
    (0..4).fold(0, |bits, quarter| {
        // SAFETY: every x86-64 has SSE2, and the 16 bytes loaded lie within `block`.
        let mask = unsafe {
            let bytes = _mm_loadu_si128(block.as_ptr().add(16 * quarter).cast());
            _mm_movemask_epi8(_mm_cmpeq_epi8(_mm_max_epu8(bytes, _mm_set1_epi8(33)), bytes))
        };
        bits | (mask as u64) << (16 * quarter)
    })
}

#[cfg(not(target_arch = "x86_64"))]
fn token_bytes(block: &[u8; 64]) -> u64 {
    block.iter().rev().fold(0, |bits, &byte| bits << 1 | u64::from(byte > b' '))
}

/// A value that [`Input::read`] can parse.
pub trait Token: Sized {
    /// Parses the next token, or tokens.
    fn read(input: &mut Input) -> Self;
}

impl Token for u64 {
    #[inline(always)]
    fn read(input: &mut Input) -> Self {
        let (start, end) = input.advance();
        input.digits(start, end)
    }
}

impl Token for i64 {
    #[inline(always)]
    fn read(input: &mut Input) -> Self {
        let (start, end) = input.advance();
        let negative = input.bytes[start] == b'-';
        let size = input.digits(start + usize::from(negative), end);
        let size = Self::try_from(size).unwrap_or_else(|_| input.unexpected("a smaller number"));
        if negative { -size } else { size }
    }
}

macro_rules! narrower {
    ($($narrow:ty: $wide:ty),*) => {$(
        impl Token for $narrow {
            #[inline(always)]
            fn read(input: &mut Input) -> Self {
                input.read::<$wide>().try_into().unwrap_or_else(|_| input.unexpected("a smaller number"))
            }
        }
    )*};
}
narrower!(usize: u64, u32: u64, i32: i64);

impl Token for Mod {
    #[inline(always)]
    fn read(input: &mut Input) -> Self {
        Self::new(input.read())
    }
}

impl Token for heavypath::algebra::AffineMap<Mod> {
    #[inline(always)]
    fn read(input: &mut Input) -> Self {
        Self::new(input.read(), input.read())
    }
}
