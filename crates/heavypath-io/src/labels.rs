//! The label of each vertex, kept in one string, with a hash index built on first use.

use crate::{Error, Result, limits};
use foldhash::fast::RandomState;
use std::borrow::Cow;
use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The labels of the vertices `0..len`. The empty label stands for none.
///
/// Two labels are the same if they are the same Unicode text: an accent may be a character of its
/// own in one of them. A label takes its bytes and 8 more, and 12 more once it is indexed.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    len: usize,
    text: String,
    /// Each label's start in `text`, above its length. Vertices past the end have no label.
    spans: Vec<u64>,
    index: OnceLock<Index>,
}

const LENGTH_BITS: u32 = 20;

/// Open addressing. A slot is 0, or a label's hash above its first vertex plus one.
#[derive(Clone, Debug)]
struct Index {
    hasher: RandomState,
    slots: Vec<u64>,
    /// One bit a vertex: whether another has its label.
    shared: Vec<u64>,
}

/// How many look-ups go through each stage together, so that their cache misses overlap.
const STAGE: usize = 32;

/// The size of the tables that catch frequent labels.
const FREQUENT: usize = 1 << 13;

#[inline]
fn canonical(label: &str) -> Cow<'_, str> {
    #[inline(never)]
    fn composed(label: &str) -> Cow<'_, str> {
        if is_nfc(label) { label.into() } else { label.nfc().collect() }
    }
    if label.is_ascii() { label.into() } else { composed(label) }
}

/// Returns the slots in the order of the first bits of their hashes, and otherwise as they were.
/// Entering them then walks through the table, where it would have jumped about.
fn by_home(slots: Vec<u64>) -> Vec<u64> {
    const BITS: u32 = 8;
    if slots.len() < 1 << 16 {
        return slots;
    }
    let bucket = |slot: u64| (slot >> (64 - BITS)) as usize;
    let mut starts = [0; 1 << BITS];
    slots.iter().for_each(|&slot| starts[bucket(slot)] += 1);
    starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut sorted = vec![0; slots.len()];
    for slot in slots {
        sorted[starts[bucket(slot)]] = slot;
        starts[bucket(slot)] += 1;
    }
    sorted
}

#[inline]
fn same(a: &str, b: &str) -> bool {
    a == b || canonical(a) == canonical(b)
}

impl Index {
    fn with_room(labels: usize) -> Self {
        let slots = vec![0; labels + labels / 2 + 8];
        Self { hasher: RandomState::default(), slots, shared: Vec::new() }
    }

    #[inline(always)]
    fn hash(&self, label: &str) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(canonical(label).as_bytes());
        (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Returns the first vertex with this hash that `matches`, or else the free slot.
    #[inline]
    fn probe(&self, hash: u32, matches: impl Fn(u32) -> bool) -> Result<u32, usize> {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            if slot == 0 {
                return Err(at);
            } else if (slot >> 32) as u32 == hash && matches(slot as u32 - 1) {
                return Ok(slot as u32 - 1);
            }
            at = if at + 1 == self.slots.len() { 0 } else { at + 1 };
        }
    }

    #[inline]
    fn fill(&mut self, at: usize, hash: u32, vertex: u32) {
        self.slots[at] = u64::from(hash) << 32 | u64::from(vertex + 1);
    }

    /// Brings the home slots of `hashes` into the cache.
    #[inline]
    fn touch(&self, hashes: &[u32]) {
        std::hint::black_box(hashes.iter().fold(0, |all, &hash| all ^ self.slots[self.home(hash)]));
    }

    fn grow(&mut self) {
        let larger = vec![0; self.slots.len() * 2];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot != 0
                && let Err(at) = self.probe((slot >> 32) as u32, |_| false)
            {
                self.slots[at] = slot;
            }
        }
    }
}

impl Labels {
    /// Returns `len` vertices without labels, in no memory.
    pub fn unnamed(len: usize) -> Self {
        Self { len, ..Self::default() }
    }

    /// Adds a vertex.
    ///
    /// # Errors
    /// If the label is too long, or there are too many.
    pub fn push(&mut self, label: &str) -> Result<()> {
        limits::check(self.len + 1, limits::VERTICES, "vertices")?;
        self.set(self.len as u32, label)?;
        self.index.take();
        Ok(())
    }

    /// Gives `vertex` a label, and adds the vertices up to it. Only for use before the index is.
    #[inline(always)]
    pub(crate) fn set(&mut self, vertex: u32, label: &str) -> Result<()> {
        limits::check(label.len(), limits::LABEL, "bytes in one label")?;
        let (vertex, start) = (vertex as usize, self.text.len() as u64);
        if self.text.capacity() - self.text.len() < label.len() && start > limits::label_text() {
            return Err(Error::limit("the labels take more than half of the machine's memory"));
        }
        self.text.push_str(label);
        if vertex >= self.spans.len() {
            self.spans.resize(vertex + 64, 0);
        }
        self.extend_to(vertex + 1);
        self.spans[vertex] = start << LENGTH_BITS | label.len() as u64;
        Ok(())
    }

    /// Adds vertices without labels until there are `len`.
    pub(crate) fn extend_to(&mut self, len: usize) {
        self.len = self.len.max(len);
    }

    /// Returns the number of vertices.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Returns whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns the label of `vertex` as written; empty if it has none or is out of range.
    #[inline]
    pub fn get(&self, vertex: u32) -> &str {
        let span = self.spans.get(vertex as usize).copied().unwrap_or(0);
        let start = (span >> LENGTH_BITS) as usize;
        &self.text[start..start + (span & ((1 << LENGTH_BITS) - 1)) as usize]
    }

    /// Returns the vertices that have a label, each with it.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        let all = (0..self.spans.len() as u32).map(|vertex| (vertex, self.get(vertex)));
        all.filter(|(_, label)| !label.is_empty())
    }

    #[inline]
    fn index(&self) -> &Index {
        self.index.get_or_init(|| self.build_index())
    }

    fn build_index(&self) -> Index {
        let mut index = Index::with_room(0);
        let mut shared = vec![0u64; self.spans.len().div_ceil(64)];
        let mut share =
            |twins: [u32; 2]| twins.iter().for_each(|v| shared[*v as usize / 64] |= 1 << (v % 64));
        // Comparing with a label far back misses the cache, and support values repeat all the time.
        // So a label that is seen twice within a short stretch joins a small index of its own.
        let mut recent = vec![(0, 0); self.spans.len().next_power_of_two().min(FREQUENT)];
        let mut frequent = Index::with_room(recent.len());
        let (mut room, mut slots) = (recent.len() / 4, Vec::with_capacity(self.spans.len()));
        for (vertex, label) in self.iter() {
            let hash = index.hash(label);
            let place = hash as usize & (recent.len() - 1);
            let (seen, earlier) = std::mem::replace(&mut recent[place], (hash, vertex));
            match frequent.probe(hash, |other| same(self.get(other), label)) {
                Ok(_) => share([vertex; 2]),
                Err(at)
                    if seen == hash
                        && room > 0
                        && earlier < vertex
                        && same(self.get(earlier), label) =>
                {
                    frequent.fill(at, hash, vertex);
                    room -= 1;
                    share([earlier, vertex]);
                }
                Err(_) => slots.push(u64::from(hash) << 32 | u64::from(vertex)),
            }
        }
        let slots = by_home(slots);
        index.slots = Index::with_room(slots.len()).slots;
        // A first write maps a fresh page once, where a read and then a write would map it twice.
        index.slots.iter_mut().step_by(512).for_each(|slot| *slot = std::hint::black_box(0));
        for (hash, vertex) in slots.into_iter().map(|slot| ((slot >> 32) as u32, slot as u32)) {
            match index.probe(hash, |other| same(self.get(other), self.get(vertex))) {
                Err(at) => index.fill(at, hash, vertex),
                Ok(first) => share([first, vertex]),
            }
        }
        Index { shared, ..index }
    }

    /// Builds the index now, so that another thread can do that ahead of the first look-up.
    pub fn prepare(&self) {
        self.index();
    }

    /// Returns the first vertex that has `label`. The first call takes O(n), the others O(1).
    #[inline]
    pub fn find(&self, label: &str) -> Option<u32> {
        let index = self.index();
        index.probe(index.hash(label), |vertex| same(self.get(vertex), label)).ok()
    }

    /// Calls `found` with each of `labels` and its [`find`](Self::find), in stages.
    pub(crate) fn find_all(&self, labels: &[&str], mut found: impl FnMut(&str, Option<u32>)) {
        let index = self.index();
        for stage in labels.chunks(STAGE) {
            let mut hashes = [0; STAGE];
            let hashes = &mut hashes[..stage.len()];
            hashes.iter_mut().zip(stage).for_each(|(hash, label)| *hash = index.hash(label));
            self.touch(index, hashes);
            for (&label, &hash) in stage.iter().zip(&*hashes) {
                found(label, index.probe(hash, |vertex| same(self.get(vertex), label)).ok());
            }
        }
    }

    /// Brings into the cache, one level at a time, what the look-ups of `hashes` will read.
    #[inline]
    fn touch(&self, index: &Index, hashes: &[u32]) {
        index.touch(hashes);
        let mut likely = [u32::MAX; STAGE];
        for (vertex, &hash) in likely.iter_mut().zip(hashes) {
            *vertex = index.probe(hash, |_| true).unwrap_or(u32::MAX);
        }
        let starts = likely.map(|v| self.spans.get(v as usize).map_or(0, |s| s >> LENGTH_BITS));
        let bytes = starts.iter().filter_map(|&start| self.text.as_bytes().get(start as usize));
        std::hint::black_box(bytes.fold(0, |all, byte| all ^ byte));
    }

    /// Returns whether another vertex has the label of `vertex`.
    #[inline]
    pub fn is_shared(&self, vertex: u32) -> bool {
        let word = self.index().shared.get(vertex as usize / 64);
        word.is_some_and(|word| word >> (vertex % 64) & 1 == 1)
    }

    /// Returns every vertex that has `label`, in O(n).
    pub fn holders<'a>(&'a self, label: &'a str) -> impl Iterator<Item = u32> + 'a {
        self.iter().filter(move |&(_, other)| same(other, label)).map(|(vertex, _)| vertex)
    }
}

/// Numbers labels in the order in which they first appear.
pub(crate) struct Interner {
    labels: Labels,
    index: Index,
    most: usize,
}

impl Interner {
    pub fn new() -> Self {
        Self { labels: Labels::default(), index: Index::with_room(64), most: limits::vertices() }
    }

    /// Returns the vertex of `label`, which must not be empty; a new one if it is new.
    #[inline]
    pub fn vertex(&mut self, label: &str) -> Result<u32> {
        let hash = self.index.hash(label);
        self.index.probe(hash, |vertex| same(self.labels.get(vertex), label)).or_else(|at| {
            let vertex = self.labels.len as u32;
            limits::check(self.labels.len + 1, self.most, "vertices")?;
            self.labels.set(vertex, label)?;
            self.index.fill(at, hash, vertex);
            if self.labels.len * 3 > self.index.slots.len() * 2 {
                self.index.grow();
            }
            Ok(vertex)
        })
    }

    /// Brings into the cache what [`vertex`](Self::vertex) will read for the first few `labels`.
    pub fn expect<'a>(&self, labels: impl Iterator<Item = &'a str>) {
        let (mut hashes, mut count) = ([0; STAGE], 0);
        for (hash, label) in hashes.iter_mut().zip(labels) {
            *hash = self.index.hash(label);
            count += 1;
        }
        self.labels.touch(&self.index, &hashes[..count]);
    }

    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    pub fn finish(self) -> Labels {
        Labels { index: self.index.into(), ..self.labels }
    }
}
