use super::*;

const PATH: &str = "a b<a:1.5 c<b:2";

/// Puts double quotes for single ones.
fn r(text: &str) -> String {
    text.replace('\'', "\"")
}

#[test]
fn a_header_that_is_one_field_short_stands_above_row_names() {
    for text in [
        "'from' 'to' 'weight'\n'1' 'a' 'b' 1.5\n'2' 'b' 'c' 2\n",
        "'from' 'to' 'weight'\n'7' 'a' 'b' 1,5\n'3' 'b' 'c' 2,0\n",
        "'u' 'v' 'km'\n'1' 'a' 'b' 1.5\n'2' 'b' 'c' 2\n",
        "'from','to','weight'\n'e1','a','b',1.5\n'e2','b','c',2\n",
        "from to weight\n1 a b 1.5\n2 b c 2\n",
        "u\tv\tkm\n1\ta\tb\t1.5\n2\tb\tc\t2\n",
        "from\tto\tweight\tnote\ne1\ta\tb\t1.5\t\ne2\tb\tc\t2\tx\n",
    ] {
        reads_with_notice(r(text), PATH, &["line 1", "row names"]);
    }
    for header in ["'from' 'to'", "'V1' 'V2'"] {
        let text = r(&format!("{header}\n'1' 2 3\n'2' 3 1\n"));
        reads_with_notice(text, "2 3<2:1 1<3:1", &["row names"]);
    }
}

#[test]
fn row_names_are_column_one() {
    let text = r("'parent' 'length'\n'b' 'a' 1.5\n'c' 'b' 2\n");
    assert_eq!(read_with(&text, |o| o.child = Some("1".into())).0, "b<a:1.5 a c<b:2");
}

#[test]
fn a_first_column_with_an_empty_name_is_skipped_unless_it_holds_vertices() {
    reads_quietly(",from,to\n0,a,b\n1,b,c\n", "a b<a:1 c<b:1");
    reads_with_notice(",u,v\n0,5,6\n1,6,7\n", "5 6<5:1 7<6:1", &["row names", "--from"]);
    reads_with_notice(r("'','u','v','km'\n'1','a','b',1.5\n'2','b','c',2\n"), PATH, &["row names"]);
    assert_eq!(read(",next,km\na,b,1.5\nb,c,2\n").0, PATH);
}

#[test]
fn other_causes_of_a_short_header_are_refused() {
    for text in [
        "from,to,weight\n1,2,1,5\n2,3,2,5\n",
        "'from','to','weight'\n'a','b',1,5\n'c','d',2,5\n",
        "from to\na b 3\nc d 4\n",
        "from to\n5 6 3\n6 7 4\n",
        "from to weight\nx a b 1\nx b c 2\n",
    ] {
        is_refused(r(text), &["line 2", "fields", "row names"]);
    }
}

#[test]
fn a_later_row_without_its_name_is_refused() {
    let rows: String = (1..200).map(|k| format!("{k} v{k} v{} 1\n", k + 1)).collect();
    let table = format!("from to weight\n{rows}");
    is_refused(format!("{table}v1 x 1\n"), &["line 201", "3 fields", "row name"]);
    has(&read(format!("{table}from to weight\n1 v1 x 1\n")).1, &["line 201 repeats the header"]);
}
