//! The marks of a tree, and the indexes that find marked vertices.

mod sweep;

use crate::column::{Column, Site};
use heavypath::algebra::Max;
use heavypath::{Hld, PointFold};
use heavypath_io::Units;
use std::sync::OnceLock;
use sweep::Sweep;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Seek {
    Nearest,
    NearestOther,
    Farthest,
}

pub(crate) struct Marks {
    hld: Hld,
    marked: Vec<bool>,
    on_paths: OnceLock<PointFold<Max<u8>>>,
    /// The nearest, and the farthest.
    sweeps: [OnceLock<Sweep>; 2],
}

impl Marks {
    pub fn new(hld: &Hld) -> Self {
        Self {
            hld: hld.clone(),
            marked: vec![false; hld.len()],
            on_paths: OnceLock::new(),
            sweeps: Default::default(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..self.marked.len()).filter(|&vertex| self.marked[vertex])
    }

    pub fn set(&mut self, vertices: &[u32], mark: bool) {
        for vertex in vertices.iter().map(|&vertex| vertex as usize) {
            if std::mem::replace(&mut self.marked[vertex], mark) != mark {
                self.sweeps = Default::default();
                self.on_paths.get_mut().into_iter().for_each(|fold| fold.set(vertex, mark.into()));
            }
        }
    }

    /// Returns whether an index is kept up to date with each change of a weight.
    pub fn follows_weights(&self) -> bool {
        false
    }

    pub fn weights_changed(&mut self, _: Site, _: usize, _: &Column) {
        self.all_weights_changed();
    }

    pub fn all_weights_changed(&mut self) {
        self.sweeps = Default::default();
    }

    pub fn first_on_path(&self, from: usize, to: usize) -> Option<usize> {
        let fold = self.on_paths.get_or_init(|| {
            let marks = self.marked.iter().map(|&mark| mark.into());
            PointFold::new(self.hld.on_vertices().for_paths(), Max::new(), marks)
                .expect("one for each vertex")
        });
        fold.search(from, to, |&seen| seen == 0)
    }

    fn sweep(&self, farthest: bool, weights: &Column) -> &Sweep {
        self.sweeps[usize::from(farthest)].get_or_init(|| match weights.store().units() {
            Units::Narrow(weights) => Sweep::new(&self.hld, &weights, &self.marked, farthest),
            Units::Wide(weights) => Sweep::new(&self.hld, &weights, &self.marked, farthest),
        })
    }

    pub fn seek(&self, seek: Seek, from: usize, weights: &Column) -> Option<(u32, i128)> {
        let (farthest, itself) =
            (seek == Seek::Farthest, seek != Seek::NearestOther && self.marked[from]);
        let (distance, vertex) = self.sweep(farthest, weights).best(from, itself)?;
        Some((vertex, if farthest { -distance } else { distance }))
    }

    pub fn diameter(&self, weights: &Column) -> Option<i128> {
        self.iter()
            .filter_map(|vertex| self.seek(Seek::Farthest, vertex, weights))
            .map(|found| found.1)
            .max()
    }

    fn scan(&self, from: usize, limit: i128, weights: &Column) -> Vec<(i128, u32)> {
        match weights.store().units() {
            Units::Narrow(weights) => sweep::scan(&self.hld, &weights, &self.marked, from, limit),
            Units::Wide(weights) => sweep::scan(&self.hld, &weights, &self.marked, from, limit),
        }
    }

    pub fn within(&self, from: usize, limit: i128, weights: &Column) -> Vec<u32> {
        let mut found = self.scan(from, limit, weights);
        found.sort_unstable();
        found.into_iter().map(|(_, vertex)| vertex).collect()
    }

    pub fn count_within(&self, from: usize, limit: i128, weights: &Column) -> usize {
        self.scan(from, limit, weights).len()
    }
}
