//! Graphs, held to a model that floods.

use fastrand::Rng;
use heavypath_engine::{Answer, ErrorKind, Graph, GraphCommand, Number};
use heavypath_io::{Numbers, Scale, Units};
use std::ops::ControlFlow;

/// Edges with weights in quarters, negated for minimax so that more is always better.
struct Model(Vec<(u32, u32, i64)>);

impl Model {
    fn flood(&self, start: u32, least: i64) -> Vec<u32> {
        let mut seen = vec![start];
        let leaves = |seen: &[u32], &(a, b, weight): &(u32, u32, i64)| {
            weight >= least && seen.contains(&a) != seen.contains(&b)
        };
        while let Some(&(a, b, _)) = self.0.iter().find(|edge| leaves(&seen, edge)) {
            seen.push(if seen.contains(&a) { b } else { a });
        }
        seen.sort_unstable();
        seen
    }

    fn bottleneck(&self, a: u32, b: u32) -> Option<i64> {
        self.0
            .iter()
            .map(|edge| edge.2)
            .filter(|&weight| a != b && self.flood(a, weight).contains(&b))
            .max()
    }
}

fn joins(edge: &(u32, u32, i64), a: u32, b: u32) -> bool {
    (edge.0, edge.1) == (a, b) || (edge.1, edge.0) == (a, b)
}

#[test]
fn random_scripts_agree_with_the_model() {
    for seed in 0..240 {
        let random = &mut Rng::with_seed(seed);
        let (len, minimax) = (random.u32(1..12), random.bool());
        let sign = if minimax { -1 } else { 1 };
        let ends: Vec<_> =
            (0..random.usize(..20)).map(|_| (random.u32(..len), random.u32(..len))).collect();
        let halves: Vec<_> = ends.iter().map(|_| random.i64(-4..5)).collect();
        let mut model = Model(
            ends.iter().zip(&halves).map(|(&(a, b), half)| (a, b, 2 * sign * half)).collect(),
        );
        let decimals = |units| {
            Graph::from_edges(
                len as usize,
                &ends,
                Some(Numbers { units, scale: Scale::Decimal(1) }),
                minimax,
                None,
            )
        };
        let floats: Vec<_> = halves.iter().map(|&half| half as f64 / 2.0).collect();
        let graph = match seed % 3 {
            0 => decimals(Units::Narrow(halves.iter().map(|half| 5 * half).collect())),
            1 => decimals(Units::Wide(halves.iter().map(|&half| 5 * i128::from(half)).collect())),
            _ => Graph::from_floats(len as usize, &ends, &floats, minimax, None),
        };
        let command = |_| {
            let (a, b) = (random.u32(..len), random.u32(..len));
            let limit = Number { units: 25 * random.i128(-10..11), scale: Scale::Decimal(2) };
            use GraphCommand::*;
            [Bottleneck(a, b), Route(a, b), Reach(a, limit), Members(a, limit), Cut(a, b)]
                [random.usize(..9) / 2]
        };
        let commands: Vec<_> = (0..80).map(command).collect();
        let (mut graph, mut answers) = (graph.unwrap(), Vec::new());
        graph.run(&commands, &mut |index, answer| {
            answers.push((commands[index], answer));
            ControlFlow::Continue(())
        });
        assert_eq!(answers.len(), commands.len());
        let quarters = |number: Number| sign * (number.to_f64() * 4.0) as i64;
        for (command, answer) in answers {
            match (command, answer) {
                (GraphCommand::Cut(a, b), answer) => {
                    assert_eq!(answer.is_ok(), model.0.iter().any(|edge| joins(edge, a, b)));
                    model.0.retain(|edge| !joins(edge, a, b));
                }
                (GraphCommand::Bottleneck(a, b), Ok(Answer::Number(weight))) => {
                    assert_eq!(Some(quarters(weight)), model.bottleneck(a, b));
                }
                (GraphCommand::Bottleneck(a, b), Ok(Answer::None)) => {
                    assert_eq!(model.bottleneck(a, b), None)
                }
                (GraphCommand::Route(a, b), Ok(Answer::None)) => {
                    assert!(!model.flood(a, i64::MIN).contains(&b))
                }
                (GraphCommand::Route(a, b), Ok(Answer::Vertices(route))) => {
                    let best = |step: &[u32]| {
                        model
                            .0
                            .iter()
                            .filter(|e| joins(e, step[0], step[1]))
                            .map(|e| e.2)
                            .max()
                            .unwrap()
                    };
                    assert_eq!((route[0], route[route.len() - 1]), (a, b));
                    assert_eq!(route.windows(2).map(best).min(), model.bottleneck(a, b));
                }
                (GraphCommand::Reach(a, limit), Ok(Answer::Count(count))) => {
                    assert_eq!(count, model.flood(a, quarters(limit)).len());
                }
                (GraphCommand::Members(a, limit), Ok(Answer::Vertices(mut members))) => {
                    members.sort_unstable();
                    assert_eq!(members, model.flood(a, quarters(limit)));
                }
                other => panic!("seed {seed}: {other:?}"),
            }
        }
        assert!(graph.edges().map(|(a, b, weight)| (a, b, quarters(weight))).eq(model.0));
    }
}

#[test]
fn limits_beyond_every_key() {
    let weights = || Some(Numbers::from_integers(vec![i64::MAX, i64::MIN]));
    let reaches = |minimax| {
        let graph = Graph::from_edges(3, &[(0, 1), (0, 2)], weights(), minimax, None).unwrap();
        let mut counts = Vec::new();
        let queries = ["1e30", "-1e30"].map(|limit| (0, crate::number(limit)));
        graph.reach_batch(&queries, |_, count| counts.push(count)).unwrap();
        counts
    };
    assert_eq!((reaches(false), reaches(true)), (vec![1, 3], vec![3, 1]));
}

#[test]
fn linkage_follows_cuts() {
    let (ends, weights) = ([(0, 1), (2, 1), (0, 2), (2, 3)], [2.0, 0.5, 3.0, 1e300]);
    let mut graph = Graph::from_floats(4, &ends, &weights, true, None).unwrap();
    assert_eq!(
        graph.linkage().unwrap(),
        [[1.0, 2.0, 0.5, 2.0], [0.0, 4.0, 2.0, 3.0], [3.0, 5.0, 1e300, 4.0]]
    );
    graph.cut(1, 0).unwrap();
    assert_eq!(graph.linkage().unwrap()[1], [0.0, 4.0, 3.0, 3.0]);
    graph.cut(2, 3).unwrap();
    assert!(graph.linkage().is_err());
    assert!(Graph::from_floats(4, &ends, &weights, false, None).unwrap().linkage().is_err());
    assert!(Graph::from_floats(2, &[(0, 1)], &[f64::NAN], true, None).is_err());
    assert_eq!(
        Graph::from_edges(1, &[(0, 1)], None, true, None).unwrap_err().kind(),
        ErrorKind::Index
    );
    assert_eq!(graph.bottleneck_batch(&[(0, 4)], |_, _| {}).unwrap_err().kind(), ErrorKind::Index);
}
