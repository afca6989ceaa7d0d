//! The questions that only a taxonomy can answer.

use super::Tree;
use crate::{Error, Result};
use heavypath_io::Taxonomy;

impl Tree {
    pub(super) fn taxonomy(&self, a: u32) -> Result<&Taxonomy> {
        self.index(a)?;
        let lacking = || Error::invalid("name, rank and at-rank need an NCBI taxonomy dump");
        self.names.taxonomy.as_deref().ok_or_else(lacking)
    }

    /// Returns the scientific name of `a`.
    ///
    /// # Errors
    /// If the tree is no taxonomy.
    pub fn name(&self, a: u32) -> Result<Option<&str>> {
        Ok(self.taxonomy(a)?.name(a))
    }

    /// Returns the rank of `a`.
    ///
    /// # Errors
    /// If the tree is no taxonomy.
    pub fn rank(&self, a: u32) -> Result<Option<&str>> {
        Ok(self.taxonomy(a)?.rank(a))
    }

    /// Returns the lowest taxon of `rank` at or above `a`, in time linear in the steps to it.
    ///
    /// # Errors
    /// If the tree is no taxonomy, or there is no such rank.
    pub fn at_rank(&self, a: u32, rank: &str) -> Result<Option<u32>> {
        let taxonomy = self.taxonomy(a)?;
        let Some(rank) = taxonomy.find_rank(rank)? else { return Ok(None) };
        let lineage = std::iter::successors(Some(a as usize), |&vertex| self.hld.parent(vertex));
        Ok(lineage
            .map(|vertex| vertex as u32)
            .find(|&vertex| taxonomy.rank_number(vertex) == Some(rank)))
    }
}
