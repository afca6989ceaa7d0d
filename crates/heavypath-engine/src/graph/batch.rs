//! Many commands on a graph at once.

use super::{Graph, on_tree};
use crate::{Answer, Number, Result, Sink};

/// One step of [`Graph::run`]. Each stands for the method of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphCommand {
    /// The bottleneck between two vertices.
    Bottleneck(u32, u32),
    /// A path that attains it.
    Route(u32, u32),
    /// How many vertices one reaches under a limit.
    Reach(u32, Number),
    /// Those vertices.
    Members(u32, Number),
    /// Removes the edges between two vertices.
    Cut(u32, u32),
}

impl Graph {
    /// Calls `answer` with the index and the [`bottleneck`](Self::bottleneck) of each pair, in
    /// order. On a large graph this is several times as fast as a loop.
    #[inline]
    pub fn bottleneck_batch(
        &self,
        pairs: &[(u32, u32)],
        mut answer: impl FnMut(usize, Option<Number>),
    ) -> Result<()> {
        let keys = self.bottleneck_keys(pairs)?;
        keys.into_iter()
            .enumerate()
            .for_each(|(index, key)| answer(index, key.map(|key| self.keys.number(key))));
        Ok(())
    }

    fn bottleneck_keys(&self, pairs: &[(u32, u32)]) -> Result<Vec<Option<i64>>> {
        pairs.iter().try_for_each(|&(a, b)| self.index(a.max(b)).map(drop))?;
        let mut keys = Vec::with_capacity(pairs.len());
        let pairs = pairs.iter().map(|&(a, b)| (a as usize, b as usize));
        on_tree!(self, |tree| tree.bottleneck_batch(pairs).for_each(|key| keys.push(key)));
        Ok(keys)
    }

    /// Calls `answer` with the index and the [`reach`](Self::reach) of each query, in order.
    pub fn reach_batch(
        &self,
        queries: &[(u32, Number)],
        mut answer: impl FnMut(usize, usize),
    ) -> Result<()> {
        self.reaches(queries)?
            .into_iter()
            .enumerate()
            .for_each(|(index, count)| answer(index, count));
        Ok(())
    }

    fn reaches(&self, queries: &[(u32, Number)]) -> Result<Vec<usize>> {
        let (mut counts, mut places, mut keyed) = (vec![1; queries.len()], Vec::new(), Vec::new());
        for (place, &(vertex, limit)) in queries.iter().enumerate() {
            let vertex = self.index(vertex)?;
            if let Some(key) = self.keys.limit(limit, self.minimax) {
                places.push(place);
                keyed.push((vertex, key));
            }
        }
        let store = |(index, count): (usize, usize)| counts[places[index]] = count;
        on_tree!(self, |tree| tree.reach_batch(keyed).enumerate().for_each(store));
        Ok(counts)
    }

    /// Carries out one command.
    pub fn execute(&mut self, command: GraphCommand) -> Result<Answer> {
        Ok(match command {
            GraphCommand::Bottleneck(a, b) => {
                self.bottleneck(a, b)?.map_or(Answer::None, Answer::Number)
            }
            GraphCommand::Route(a, b) => self.route(a, b)?.map_or(Answer::None, Answer::Vertices),
            GraphCommand::Reach(a, limit) => Answer::Count(self.reach(a, limit)?),
            GraphCommand::Members(a, limit) => Answer::Vertices(self.members(a, limit)?),
            GraphCommand::Cut(a, b) => self.cut(a, b).map(|()| Answer::Done)?,
        })
    }

    /// Carries out `commands` in order, and hands each result to `sink`, until that stops. The
    /// queries between two cuts go in stages. A command that fails changes nothing.
    pub fn run(&mut self, commands: &[GraphCommand], sink: &mut Sink) {
        let mut indices = 0..;
        for stretch in commands.split_inclusive(|command| matches!(command, GraphCommand::Cut(..)))
        {
            let (mut pairs, mut limits) = (Vec::new(), Vec::new());
            for &command in stretch {
                match command {
                    GraphCommand::Bottleneck(a, b) => pairs.push((a, b)),
                    GraphCommand::Reach(a, limit) => limits.push((a, limit)),
                    _ => {}
                }
            }
            // A stream with a wrong vertex gives no answers, so its commands run one by one.
            let mut keys = self.bottleneck_keys(&pairs).unwrap_or_default().into_iter();
            let mut counts = self.reaches(&limits).unwrap_or_default().into_iter();
            for (&command, index) in stretch.iter().zip(&mut indices) {
                let staged = match command {
                    GraphCommand::Bottleneck(..) => keys.next().map(|key| {
                        key.map_or(Answer::None, |key| Answer::Number(self.keys.number(key)))
                    }),
                    GraphCommand::Reach(..) => counts.next().map(Answer::Count),
                    _ => None,
                };
                if sink(index, staged.map_or_else(|| self.execute(command), Ok)).is_break() {
                    return;
                }
            }
        }
    }
}
