//! Snapshots, and the conversions of numbers.

use heavypath_engine::{Change, Graph, Restored, Target, Tree};
use heavypath_io::{Input, Monitor, ReadOptions};

fn tree() -> Tree {
    let input = Input::bytes("test", "((A:0.1,B:1e20)x:3,(C:4,C:-1):2)r;");
    let mut tree = Tree::read(input, &ReadOptions::default(), &Monitor::default()).unwrap();
    tree.update(Target::Subtree(1), Change::Add("0.25".parse().unwrap())).unwrap();
    tree.mark(&[2, 5]).unwrap();
    tree
}

fn graph() -> Graph {
    let ends = [(0, 1), (1, 2), (0, 2), (2, 2)];
    let mut graph = Graph::from_floats(4, &ends, &[5e-324, 0.1, -1e300, 0.0], true, None).unwrap();
    graph.cut(1, 2).unwrap();
    graph
}

fn load(bytes: &[u8]) -> heavypath_engine::Result<Restored> {
    Restored::load(bytes, &Monitor::default())
}

#[test]
fn snapshots_hold_the_present_state() {
    let (tree, graph) = (tree(), graph());
    let Ok(Restored::Tree(copy)) = load(&tree.snapshot()) else { panic!("not a tree") };
    assert_eq!((copy.parents(), copy.marked()), (tree.parents(), tree.marked()));
    assert_eq!((copy.weights(), copy.values()), (tree.weights(), tree.values()));
    assert_eq!((copy.vertex("B"), copy.format()), (Ok(3), tree.format()));
    let Ok(Restored::Graph(copy)) = load(&graph.snapshot()) else { panic!("not a graph") };
    assert!(copy.edges().eq(graph.edges()) && copy.is_minimax() && copy.len() == 4);
}

#[test]
fn every_flipped_bit_and_every_cut_is_refused() {
    for bytes in [tree().snapshot(), graph().snapshot()] {
        for bit in 0..8 * bytes.len() {
            let mut changed = bytes.clone();
            changed[bit / 8] ^= 1 << (bit % 8);
            assert!(load(&changed).unwrap_err().to_string().contains("damaged"), "bit {bit}");
            assert!(load(&bytes[..bit / 8]).is_err());
        }
    }
}

#[test]
fn wrong_fields_under_a_right_checksum_give_an_error_or_a_sound_tree() {
    let bytes = tree().snapshot();
    let (end, mut refused) = (bytes.len() - 4, 0);
    for (at, byte) in (0..end).flat_map(|at| [0, 1, 0x7f, 0xff].map(|byte| (at, byte))) {
        let mut changed = bytes[..end].to_vec();
        changed[at] = byte;
        changed.extend(crc32fast::hash(&changed).to_le_bytes());
        match load(&changed) {
            Ok(Restored::Tree(tree)) => assert_eq!(tree.summary().vertices, 7),
            Ok(Restored::Graph(_)) => panic!("a tree became a graph"),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > end);
}
