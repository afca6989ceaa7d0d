//! What must hold of whatever a reader is given.

use heavypath_io::{Data, Format, Input, Monitor, NO_PARENT, Names, Number, ReadOptions, read_any};

/// Reads `bytes`. An error must name the file; a result must be sound.
pub fn read(bytes: &[u8], options: &ReadOptions) {
    match read_any(Input::bytes("input", bytes), options, &Monitor::default()) {
        Err(error) => assert!(error.to_string().starts_with("input: "), "{error}"),
        Ok(Data::Graph(graph, _)) => {
            assert_eq!(graph.ends.len(), graph.weights.len());
            assert!(graph.ends.iter().all(|&(a, b)| (a.max(b) as usize) < graph.names.len()));
            check_names(&graph.names);
        }
        Ok(Data::Tree(tree)) => {
            let len = tree.parents.len();
            assert_eq!((tree.names.len(), tree.weights.len()), (len, len));
            let edges: Vec<_> =
                (0..).zip(tree.parents).filter(|edge| edge.1 != NO_PARENT).collect();
            assert!(heavypath_io::root_edges(len, &edges).is_ok());
            (0..len.min(1000)).for_each(|vertex| check_number(tree.weights.get(vertex)));
            check_names(&tree.names);
        }
    }
}

/// Reads `bytes` as `format`.
pub fn read_as(bytes: &[u8], format: Format) {
    read(bytes, &ReadOptions { format: Some(format), ..ReadOptions::default() });
}

/// What a vertex prints as leads back to it.
fn check_names(names: &Names) {
    for vertex in 0..names.len().min(1000) as u32 {
        assert_eq!(names.find(&names.display(vertex), &Monitor::default()), Some(vertex));
    }
}

/// What a number prints as reads back the same, if it is within 37 digits.
pub fn check_number(number: Number) {
    if let Ok((again, false)) = Number::parse(&number.to_string()) {
        assert_eq!(again.to_string(), number.to_string());
    } else {
        assert!(number.units.abs() >= 10i128.pow(37));
    }
}
