//! The verbs of a tree, by the names that the Python package uses.

use crate::answers::Cells;
use crate::subject::{Manner, QUICK, Rows, SLOW, Subject};
use heavypath_engine::{
    Aggregate, Answer, DistanceTable, Error, Number, Query, Result, Target, Tree,
};
use heavypath_io::Rounding;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

type Row = (u32, u32, Number);
pub type Aim = fn(u32, u32) -> Target;

pub enum Verb {
    Lca,
    Distance,
    Fold(Aggregate, Aim, Manner),
    AtRank(Box<str>),
    /// Any other query of a script.
    Query(fn(Row) -> Query, Manner),
    /// A column of `heavypath table` that no script asks for.
    Column(fn(&Tree, u32) -> Result<Option<Number>>, Manner),
}

const PLAIN: Manner = Manner { grain: QUICK, number: ("k", None), stored: false };
const STORED: Manner = Manner { stored: true, ..PLAIN };
const LISTING: Manner = Manner { grain: SLOW, number: ("limit", Some(Rounding::Down)), ..PLAIN };
pub const UPDATE: Manner = Manner { number: ("x", None), ..PLAIN };

fn unknown(what: &str, name: &str) -> PyErr {
    PyValueError::new_err(format!("unknown {what} {name:?}"))
}

pub fn aim(target: &str) -> PyResult<Aim> {
    Ok(match target {
        "vertex" => |a, _| Target::Vertex(a),
        "edge" => Target::Edge,
        "vertices" => Target::Vertices,
        "edges" => Target::Edges,
        "subtree" => |a, _| Target::Subtree(a),
        "subtree-edges" => |a, _| Target::SubtreeEdges(a),
        _ => return Err(unknown("target", target)),
    })
}

/// No path is as long as a number that does not fit.
fn steps(k: Number) -> usize {
    k.units.try_into().unwrap_or(usize::MAX).min(u32::MAX as usize)
}

impl Verb {
    /// Reads a verb, followed by its target or its rank if it has one.
    pub fn new(text: &str) -> PyResult<Self> {
        let (verb, rest) = text.split_once(' ').unwrap_or((text, ""));
        Ok(match verb {
            "lca" => Self::Lca,
            "dist" => Self::Distance,
            "sum" if rest == "edges" => Self::Distance,
            "sum" => {
                let manner = if matches!(rest, "vertex" | "edge") { STORED } else { PLAIN };
                Self::Fold(Aggregate::Sum, aim(rest)?, manner)
            }
            "min" => Self::Fold(Aggregate::Min, aim(rest)?, STORED),
            "max" => Self::Fold(Aggregate::Max, aim(rest)?, STORED),
            "best-run" => {
                Self::Fold(Aggregate::BestRun, aim(rest)?, Manner { grain: 256, ..PLAIN })
            }
            "at-rank" => Self::AtRank(rest.into()),
            "hops" => Self::Query(|(a, b, _)| Query::Hops(a, b), PLAIN),
            "path" => Self::Query(|(a, b, _)| Query::Path(a, b), LISTING),
            "kth" => Self::Query(|(a, b, k)| Query::Kth(a, b, steps(k)), PLAIN),
            "parent" => Self::Query(|(a, ..)| Query::Ancestor(a, 1), PLAIN),
            "ancestor" => Self::Query(|(a, _, k)| Query::Ancestor(a, steps(k)), PLAIN),
            "depth" => Self::Query(|(a, ..)| Query::Depth(a), PLAIN),
            "size" => Self::Query(|(a, ..)| Query::Size(a), PLAIN),
            "chain" => Self::Query(|(a, ..)| Query::Chain(a), PLAIN),
            "first-marked" => Self::Query(|(a, b, _)| Query::FirstMarked(a, b), PLAIN),
            "nearest" => Self::Query(|(a, ..)| Query::Nearest(a), PLAIN),
            "nearest-other" => Self::Query(|(a, ..)| Query::NearestOther(a), PLAIN),
            "farthest" => Self::Query(|(a, ..)| Query::Farthest(a), PLAIN),
            "within" => Self::Query(|(a, _, limit)| Query::Within(a, limit), LISTING),
            "count-within" => {
                let manner = Manner { grain: 256, ..LISTING };
                Self::Query(|(a, _, limit)| Query::CountWithin(a, limit), manner)
            }
            "name" => Self::Query(|(a, ..)| Query::Name(a), PLAIN),
            "rank" => Self::Query(|(a, ..)| Query::Rank(a), PLAIN),
            "weight" => Self::Column(Tree::weight, STORED),
            "root-dist" => Self::Column(|tree, a| tree.root_distance(a).map(Some), PLAIN),
            "path-sum" => Self::Column(|tree, a| tree.path_sum(a).map(Some), PLAIN),
            _ => return Err(unknown("verb", verb)),
        })
    }

    #[inline]
    fn query(&self, row @ (a, b, _): Row) -> Result<Query> {
        Ok(match self {
            Self::Lca => Query::Lca(a, b),
            Self::Distance => Query::Fold(Aggregate::Sum, Target::Edges(a, b)),
            Self::Fold(aggregate, aim, _) => Query::Fold(*aggregate, aim(a, b)),
            Self::AtRank(rank) => Query::AtRank(a, rank.clone()),
            Self::Query(query, _) => query(row),
            Self::Column(..) => return Err(Error::invalid("a column is no query")),
        })
    }
}

impl Subject for Tree {
    type Verb = Verb;
    type Aid = Option<DistanceTable>;

    fn manner(verb: &Verb) -> Manner {
        match *verb {
            Verb::Fold(.., manner) | Verb::Query(_, manner) | Verb::Column(_, manner) => manner,
            _ => PLAIN,
        }
    }

    fn one(&self, verb: &Verb, row: Row) -> Result<Answer> {
        match verb {
            Verb::Column(read, _) => Ok(read(self, row.0)?.map_or(Answer::None, Answer::Number)),
            _ => self.answer(&verb.query(row)?),
        }
    }

    fn many(&self, verb: &Verb, rows: &Rows) -> Result<Vec<Answer>> {
        match verb {
            Verb::Column(..) => rows.iter().map(|row| self.one(verb, row)).collect(),
            _ => self
                .answer_batch(&rows.iter().map(|row| verb.query(row)).collect::<Result<Vec<_>>>()?),
        }
    }

    fn prepare(&self, verb: &Verb, len: usize) -> Self::Aid {
        (matches!(verb, Verb::Distance) && len / 8 > self.len()).then(|| self.distance_table())
    }

    fn direct(
        &self,
        verb: &Verb,
        aid: &Self::Aid,
        rows: &Rows,
        cells: &mut Cells,
    ) -> Option<Result<()>> {
        Some(match (verb, cells, aid) {
            (Verb::Lca, Cells::Vertices(out), _) => {
                self.lca_batch(&rows.pairs, |index, lca| out[index] = lca.map_or(-1, i64::from))
            }
            (Verb::Distance, Cells::Floats(out), Some(table)) => table.floats(&rows.pairs, out),
            (Verb::Distance, Cells::Floats(out), None) => {
                self.distance_batch(&rows.pairs, |index, sum| {
                    out[index] = sum.map_or(f64::NAN, Number::to_f64);
                })
            }
            _ => return None,
        })
    }
}
