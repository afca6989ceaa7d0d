//! How users name vertices, and how vertices are shown to them.

use crate::error::some_of;
use crate::{Error, ErrorKind, Labels, Monitor, Result, Taxonomy, closest, quoted};
use std::borrow::Cow;

/// Leads from a name to its vertex and back.
///
/// A name is `vertex:K`, a label that only one vertex has, or in a taxonomy a merged id or a
/// scientific name.
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The labels as written.
    pub labels: Labels,
    /// Ranks and scientific names, if the tree is a taxonomy.
    pub taxonomy: Option<Box<Taxonomy>>,
}

impl From<Labels> for Names {
    fn from(labels: Labels) -> Self {
        Self { labels, taxonomy: None }
    }
}

/// Returns the digits of `vertex:K`.
#[inline]
fn numbered(name: &str) -> Option<&str> {
    let digits = name.strip_prefix("vertex:")?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}

/// Returns whether `text` can stand as a field of an answer and be read back as itself.
#[inline]
pub(crate) fn is_printable(text: &str) -> bool {
    let plain = text.bytes().fold(true, |plain, byte| plain & (b' '..=b'~').contains(&byte));
    let breaks = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    !matches!(text, "" | "none" | "error")
        && numbered(text).is_none()
        && (plain || !text.contains(breaks))
}

impl Names {
    /// Returns the number of vertices.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Returns whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    /// Returns the vertex called `name`, if there is exactly one. A merged id leaves a notice
    /// the first time.
    #[inline]
    pub fn find(&self, name: &str, monitor: &Monitor) -> Option<u32> {
        self.settle(name, self.labels.find(name), monitor)
    }

    /// Appends [`find`](Self::find) of each name to `out`. On a large tree this is several times
    /// as fast as a loop.
    pub fn find_all(&self, names: &[&str], monitor: &Monitor, out: &mut Vec<Option<u32>>) {
        self.labels.find_all(names, |name, first| out.push(self.settle(name, first, monitor)));
    }

    #[inline]
    fn settle(&self, name: &str, first: Option<u32>, monitor: &Monitor) -> Option<u32> {
        match (numbered(name), first) {
            (Some(digits), _) => digits.parse().ok().filter(|&k: &u32| (k as usize) < self.len()),
            (None, Some(vertex)) => (!self.labels.is_shared(vertex)).then_some(vertex),
            (None, None) => self.taxonomy.as_ref()?.find(name, &self.labels, monitor),
        }
    }

    /// Returns whether `name` is meant as a vertex, even if it is a shared label or a retired id.
    pub(crate) fn knows(&self, name: &str) -> bool {
        numbered(name).is_some()
            || self.labels.find(name).is_some()
            || self.taxonomy.as_ref().is_some_and(|taxonomy| taxonomy.knows(name))
    }

    /// Like [`find`](Self::find), with the error of [`explain`](Self::explain).
    pub fn resolve(&self, name: &str, monitor: &Monitor) -> Result<u32> {
        self.find(name, monitor).ok_or_else(|| self.explain(name, true))
    }

    /// Says why `name` was not found. With `search` it takes O(n), to list the vertices that share
    /// the label or to suggest the closest one.
    pub fn explain(&self, name: &str, search: bool) -> Error {
        let shown = quoted(name);
        let taxonomy = self.taxonomy.as_deref();
        let cause = if name.is_empty() {
            "a vertex is missing: its label is empty".to_owned()
        } else if numbered(name).is_some() {
            format!("there is no {shown}: the {} vertices count from vertex:0", self.len())
        } else if self.labels.find(name).is_some() && search {
            let holders = self.labels.holders(name).map(|vertex| format!("vertex:{vertex}"));
            format!("the label {shown} is shared by {}; ask for one of those", some_of(holders, 20))
        } else if self.labels.find(name).is_some() {
            format!("the label {shown} is shared by several vertices; ask for one as vertex:K")
        } else if let Some(cause) = taxonomy.and_then(|t| t.explain(name, &self.labels)) {
            cause
        } else {
            let known = taxonomy.map_or(&self.labels, Taxonomy::scientific_names);
            match search.then(|| closest(name, known.iter().map(|(_, label)| label))).flatten() {
                Some(label) => format!("unknown label {shown}; did you mean {}?", quoted(label)),
                None => format!("unknown label {shown}"),
            }
        };
        Error::new(ErrorKind::Label, cause)
    }

    /// Returns the name that `vertex` prints as: its label, or `vertex:K` if that is missing,
    /// shared, or could be misread.
    #[inline]
    pub fn display(&self, vertex: u32) -> Cow<'_, str> {
        match self.usable_label(vertex) {
            Some(label) => label.into(),
            None => format!("vertex:{vertex}").into(),
        }
    }

    /// Appends [`display`](Self::display) of `vertex` to `out`, without allocating.
    #[inline]
    pub fn write(&self, vertex: u32, out: &mut Vec<u8>) {
        if let Some(label) = self.usable_label(vertex) {
            out.extend_from_slice(label.as_bytes());
        } else {
            out.extend_from_slice(b"vertex:");
            out.extend_from_slice(itoa::Buffer::new().format(vertex).as_bytes());
        }
    }

    #[inline]
    fn usable_label(&self, vertex: u32) -> Option<&str> {
        let label = self.labels.get(vertex);
        (is_printable(label) && !self.labels.is_shared(vertex)).then_some(label)
    }
}
