//! Tables of values and of pairs, and lists of labels.
#![no_main]

use heavypath_io::{
    Input, Labels, Monitor, Names, PairTable, Row, TableOptions, read_list, read_values,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut labels = Labels::default();
    ["a", "b", "b", "c d", "é", "1"].iter().for_each(|label| labels.push(label).unwrap());
    let (names, monitor, options) =
        (Names::from(labels), Monitor::default(), TableOptions::default());
    let input = || Input::bytes("input", bytes);
    if let Ok(values) = read_values(input(), &None, &None, &options, &names, &monitor) {
        assert_eq!(values.len(), names.len());
    }
    if let Ok(list) = read_list(input(), None, &names, &monitor) {
        assert!(list.iter().all(|&vertex| vertex < 6));
    }
    if let Ok(mut table) = PairTable::open(input(), &None, &None, &options, &names, &monitor) {
        let (mut row, mut line) = (Row::default(), 0);
        while table.read(&mut row) == Ok(true) {
            assert!(std::mem::replace(&mut line, row.line()) < row.line());
        }
    }
});
