//! The NCBI taxonomy dump: `nodes.dmp`, and beside it `names.dmp`, `merged.dmp`, `delnodes.dmp`.

use crate::detect::is_fence;
use crate::edge_list::EdgeList;
use crate::error::some_of;
use crate::labels::Interner;
use crate::{Error, Input, Labels, Monitor, NO_PARENT, Names, Result, Text, closest, quoted};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// The ranks and scientific names of a taxonomy's vertices, and its retired ids.
#[derive(Clone, Debug, Default)]
pub struct Taxonomy {
    names: Labels,
    /// The forms such as `Bacteria <prokaryotes>` that tell homonyms apart.
    unique_names: HashMap<String, u32>,
    rank_names: Labels,
    ranks: Vec<u32>,
    /// Old ids with their new ones, and deleted ids, both sorted.
    merged: Vec<(u32, u32)>,
    deleted: Vec<u32>,
    /// The merged ids of which the user has been told.
    told: Arc<Mutex<HashSet<u32>>>,
}

const NO_RANK: u32 = u32::MAX;

/// A small dump may have no taxon of these, and yet asking for one is no slip.
const USUAL_RANKS: [&str; 20] = [
    "domain",
    "realm",
    "superkingdom",
    "kingdom",
    "subkingdom",
    "phylum",
    "subphylum",
    "class",
    "subclass",
    "order",
    "suborder",
    "superfamily",
    "family",
    "subfamily",
    "tribe",
    "genus",
    "subgenus",
    "species",
    "subspecies",
    "strain",
];

impl Taxonomy {
    /// Returns a taxonomy with the scientific name and the rank of each vertex, and no retired ids.
    ///
    /// # Errors
    /// If a rank is over the limit for labels.
    pub fn new<'a>(names: Labels, ranks: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let mut known = Interner::new();
        let number = |rank: &str| if rank.is_empty() { Ok(NO_RANK) } else { known.vertex(rank) };
        let ranks = ranks.into_iter().map(number).collect::<Result<_>>()?;
        Ok(Self { names, ranks, rank_names: known.finish(), ..Self::default() })
    }

    /// Sets the merged ids, each with the id that took its place, and the deleted ones.
    pub fn set_retired(&mut self, mut merged: Vec<(u32, u32)>, mut deleted: Vec<u32>) {
        merged.sort_unstable();
        deleted.sort_unstable();
        (self.merged, self.deleted) = (merged, deleted);
    }

    /// Returns the merged ids, each with the id that took its place, and the deleted ones.
    pub fn retired(&self) -> (&[(u32, u32)], &[u32]) {
        (&self.merged, &self.deleted)
    }

    /// Returns the scientific name of each vertex.
    pub fn scientific_names(&self) -> &Labels {
        &self.names
    }

    /// Returns the names that tell homonyms apart, each with its vertex.
    pub fn unique_names(&self) -> impl Iterator<Item = (&str, u32)> {
        self.unique_names.iter().map(|(name, &vertex)| (name.as_str(), vertex))
    }

    /// Lets `name` stand for `vertex`, as one that tells homonyms apart.
    pub fn add_unique_name(&mut self, name: &str, vertex: u32) {
        self.unique_names.insert(name.to_owned(), vertex);
    }

    /// Returns the scientific name of `vertex`.
    pub fn name(&self, vertex: u32) -> Option<&str> {
        Some(self.names.get(vertex)).filter(|name| !name.is_empty())
    }

    /// Returns the rank of `vertex`.
    pub fn rank(&self, vertex: u32) -> Option<&str> {
        Some(self.rank_names.get(self.rank_number(vertex)?))
    }

    /// Returns a number that stands for the rank of `vertex`.
    pub fn rank_number(&self, vertex: u32) -> Option<u32> {
        self.ranks.get(vertex as usize).copied().filter(|&rank| rank != NO_RANK)
    }

    /// Returns the number of the rank `name`, in any case; `None` for a usual rank that no taxon
    /// here has.
    ///
    /// # Errors
    /// If there is no such rank.
    pub fn find_rank(&self, name: &str) -> Result<Option<u32>> {
        let found = self.rank_names.find(name).or_else(|| {
            self.rank_names.iter().find(|(_, rank)| rank.eq_ignore_ascii_case(name)).map(|r| r.0)
        });
        if found.is_some() || USUAL_RANKS.iter().any(|rank| rank.eq_ignore_ascii_case(name)) {
            return Ok(found);
        }
        let ranks = self.rank_names.iter().map(|(_, rank)| rank);
        let advice = match closest(name, ranks.clone()) {
            Some(rank) => format!("did you mean {}?", quoted(rank)),
            None => format!("the ranks are {}", some_of(ranks.map(quoted), 50)),
        };
        Err(Error::invalid(format!("unknown rank {}; {advice}", quoted(name))))
    }

    /// Follows `id` through its merges. Returns the last id, if there was any merge.
    fn successor(&self, id: u32, ids: &Labels) -> Option<u32> {
        let next = |&id: &u32| {
            let gone = ids.find(itoa::Buffer::new().format(id)).is_none();
            let at =
                self.merged.binary_search_by_key(&id, |merge| merge.0).ok().filter(|_| gone)?;
            Some(self.merged[at].1)
        };
        std::iter::successors(next(&id), next).take(64).last()
    }

    pub(crate) fn knows(&self, name: &str) -> bool {
        taxid(name).is_some()
            || self.names.find(name).is_some()
            || self.unique_names.contains_key(name)
    }

    /// Finds what is no current id: a merged one or a name.
    pub(crate) fn find(&self, name: &str, ids: &Labels, monitor: &Monitor) -> Option<u32> {
        if let Some(old) = taxid(name) {
            let new = self.successor(old, ids)?;
            let vertex = ids.find(itoa::Buffer::new().format(new))?;
            if self.told.lock().unwrap_or_else(PoisonError::into_inner).insert(old) {
                monitor.notice(format!("taxid {old} was merged into {new}"));
            }
            return Some(vertex);
        }
        let vertex = self.names.find(name).filter(|&vertex| !self.names.is_shared(vertex));
        vertex.or_else(|| self.unique_names.get(name).copied())
    }

    /// Says why `name` was not found, if a taxonomy has its own reason.
    pub(crate) fn explain(&self, name: &str, ids: &Labels) -> Option<String> {
        let Some(id) = taxid(name) else {
            self.names.find(name)?;
            let holders = self.names.holders(name).map(|vertex| {
                let rank = self.rank(vertex).unwrap_or("no rank").escape_debug();
                format!("{} ({rank}, vertex:{vertex})", ids.get(vertex))
            });
            let holders = some_of(holders, 20);
            return Some(format!("the name {} is shared by the taxids {holders}", quoted(name)));
        };
        Some(match self.successor(id, ids) {
            Some(new) => format!("taxid {id} was merged into {new}, which is not in this dump"),
            None if self.deleted.binary_search(&id).is_ok() => format!("taxid {id} was deleted"),
            None => format!("unknown taxid {id}"),
        })
    }
}

fn taxid(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| text == "0" || !text.starts_with(['0', '+']))
}

fn in_folder(folder: &Path, name: &str) -> Option<PathBuf> {
    let paths = ["", ".gz", ".zst"].map(|ending| folder.join(format!("{name}{ending}")));
    paths.into_iter().find(|path| path.is_file())
}

/// Turns a folder into its `nodes.dmp`. Also returns the folder where the other files would be.
pub(crate) fn locate(input: Input) -> Result<(Input, Option<PathBuf>)> {
    let Some(path) = input.as_path().map(Path::to_owned) else { return Ok((input, None)) };
    if !path.is_dir() {
        return Ok((input, path.parent().map(Path::to_owned)));
    }
    let nodes = in_folder(&path, "nodes.dmp").ok_or_else(|| {
        let cause = "this is a folder, and it has no nodes.dmp of an NCBI taxonomy dump";
        Error::invalid(cause).in_file(&path.display().to_string())
    })?;
    Ok((Input::path(nodes), Some(path)))
}

/// Calls `visit` with the first `N` fields of each row, of which the first `ids` must be taxids.
fn for_each_row<const N: usize>(
    text: &mut Text,
    ids: usize,
    mut visit: impl FnMut(u64, [&str; N]) -> Result<()>,
) -> Result<()> {
    text.for_each_line(is_fence, |number, line| {
        let (mut fields, mut rest) = ([""; N], Some(line));
        for field in &mut fields {
            let Some(text) = rest else {
                return Err(Error::invalid(format!("expected {N} fields with | between them")));
            };
            // A name may hold a bar, but none that follows a tab.
            let bytes = text.as_bytes();
            let bar = (1..bytes.len()).find(|&at| bytes[at] == b'|' && bytes[at - 1] == b'\t');
            (*field, rest) =
                (text[..bar.unwrap_or(text.len())].trim(), bar.map(|at| &text[at + 1..]));
        }
        match fields[..ids].iter().find(|field| taxid(field).is_none()) {
            Some(field) => Err(Error::invalid(format!(
                "{} is not a taxid; name the dump's folder or its nodes.dmp",
                quoted(field)
            ))),
            None => visit(number, fields),
        }
    })
}

pub(crate) fn read(
    mut text: Text,
    folder: Option<&Path>,
    monitor: &Monitor,
) -> Result<(Names, EdgeList)> {
    let (mut ids, mut rank_names) = (Interner::new(), Interner::new());
    let mut edges = EdgeList::new(true);
    let mut taxonomy = Taxonomy::default();
    for_each_row(&mut text, 2, |line, [id, parent, rank]| {
        let (child, parent) = (ids.vertex(id)?, ids.vertex(parent)?);
        taxonomy.ranks.resize(ids.labels().len(), NO_RANK);
        if rank.is_empty() {
            return Err(Error::invalid(
                "the rank is missing; name the dump's folder or its nodes.dmp",
            ));
        }
        taxonomy.ranks[child as usize] = rank_names.vertex(rank)?;
        edges.push((child, if parent == child { NO_PARENT } else { parent }), None, line)
    })?;
    let labels = ids.finish();
    if labels.is_empty() {
        return Err(Error::invalid("the file is empty").in_file(text.name()));
    }
    taxonomy.rank_names = rank_names.finish();
    let open = |name: &str| {
        let path = folder.and_then(|folder| in_folder(folder, name));
        path.map(|path| Text::open(Input::path(path), monitor)).transpose()
    };
    if let Some(mut text) = open("names.dmp")? {
        for_each_row(&mut text, 1, |_, [id, name, unique, class]| {
            if let Some(vertex) = (class == "scientific name").then(|| labels.find(id)).flatten() {
                taxonomy.names.set(vertex, name)?;
                if !unique.is_empty() {
                    taxonomy.add_unique_name(unique, vertex);
                }
            }
            Ok(())
        })?;
    }
    let (mut merged, mut deleted) = (Vec::new(), Vec::new());
    if let Some(mut text) = open("merged.dmp")? {
        for_each_row(&mut text, 2, |_, [old, new]| {
            merged.extend(taxid(old).zip(taxid(new)));
            Ok(())
        })?;
    }
    if let Some(mut text) = open("delnodes.dmp")? {
        for_each_row(&mut text, 1, |_, [id]| {
            deleted.extend(taxid(id));
            Ok(())
        })?;
    }
    taxonomy.set_retired(merged, deleted);
    Ok((Names { labels, taxonomy: Some(Box::new(taxonomy)) }, edges))
}
