use super::*;
use heavypath_io::{Names, PairTable, Row, TableOptions, read_list, read_values};

fn names() -> Names {
    let input = Input::bytes("t", "(A,'B, b',#c,to)r;");
    read_tree(input, &ReadOptions::default(), &Monitor::default()).unwrap().names
}

fn values(text: &str, columns: Option<(&str, &str)>) -> String {
    let (key, value) = columns.map(|(key, value)| (key.into(), value.into())).unzip();
    let (input, options) = (Input::bytes("f", text), TableOptions::default());
    match read_values(input, &key, &value, &options, &names(), &Monitor::default()) {
        Ok(values) => (0..3).map(|vertex| format!("{} ", values.get(vertex))).collect(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn value_tables() {
    assert_eq!(values("A,1.5\nr,-2\n", None), "-2 1.5 0 ");
    assert_eq!(
        values("Loads\r\n\r\nBus;Load\r\nA;1,5\r\nB, b;\r\nvertex:0;−2\r\n", None),
        "-2 1.5 0 "
    );
    assert_eq!(values("# x,,\nkW,n,Bus\n3,x,\"B, b\"\n", Some(("bus", "kW"))), "0 0 3 ");
    assert_eq!(values("Place,Figures,\nvertex,load,note\nA,2,x\n", None), "0 2 0 ");
    has(&values("A,1\n,2\n", None), &["line 2", "empty"]);
    has(&values("A,1\nr,2\nA,1\n", None), &["line 3", "repeated from line 1"]);
    has(&values("a,1\n", None), &["line 1", "did you mean \"A\""]);
    has(&values("A,x\n", None), &["line 1", "not a number"]);
}

#[test]
fn lists() {
    let list = |text: &str| {
        read_list(Input::bytes("f", text), None, &names(), &Monitor::default())
            .map_err(|e| e.to_string())
    };
    for text in [
        "A\nB, b\n#c\n",
        "\u{feff}Label\r\n A \r\n\r\n\"B, b\"\r\n# remark\r\n#c",
        "Sample,\nlabel,note\nA,x\n\"B, b\",y\n#c,z\n",
        "My list;\n;\nTaxon;note\nA;x\nB, b;y\n#c;\n",
    ] {
        assert_eq!(list(text), Ok(vec![1, 2, 3]), "{text:?}");
    }
    has(&list("Z\nA\n").unwrap_err(), &["line 1", "\"Z\"", "header"]);
    has(&list("A\nZ\n").unwrap_err(), &["line 2", "\"Z\""]);
}

#[test]
fn pair_tables() {
    let pairs = |text: &str| {
        let (input, options) = (Input::bytes("f", text), TableOptions::default());
        let mut table =
            PairTable::open(input, &None, &None, &options, &names(), &Monitor::default()).unwrap();
        let (mut row, mut seen) = (Row::default(), table.columns().join(","));
        while table.read(&mut row).unwrap() {
            seen +=
                &format!(" {}:{}-{}", row.line(), row.get(table.ends().0), row.get(table.ends().1));
        }
        seen
    };
    assert_eq!(pairs("A,r,x\nr,to,y\n"), "from,to,column3 1:A-r 2:r-to");
    assert_eq!(pairs("id;To;From\n1;A;r\n"), "id,To,From 2:r-A");
    assert_eq!(pairs("Pairs\n\nleft\tright\nA\tB, b\n"), "left,right 4:A-B, b");
    assert_eq!(pairs("A typo\n"), "from,to 1:A-typo");
}

#[test]
fn a_list_written_as_one_row_gets_a_notice() {
    for (text, noticed) in [("A,to,r\n", true), ("A\tto\n", true), ("A,note\n", false)] {
        let monitor = Monitor::default();
        assert_eq!(read_list(Input::bytes("f", text), None, &names(), &monitor).unwrap(), [1]);
        assert_eq!(monitor.take_notices().concat().contains("not \"to\""), noticed, "{text:?}");
    }
}

#[test]
fn pairs_in_other_columns_get_a_notice() {
    for (text, noticed) in [("n,a,b\n1,A,r\n", true), ("a,b,n\nA,r,1\n", false)] {
        let (input, monitor) = (Input::bytes("f", text), Monitor::default());
        PairTable::open(input, &None, &None, &TableOptions::default(), &names(), &monitor).unwrap();
        assert_eq!(monitor.take_notices().concat().contains("--pairs-from"), noticed, "{text:?}");
    }
}
