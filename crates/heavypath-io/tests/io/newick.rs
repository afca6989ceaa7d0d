use super::*;

#[test]
fn dialects() {
    let plain = "r x<r:3 A<x:1 B<x:2 C<r:4";
    for text in [
        "((A:1,B:2)x:3,C:4)r;",
        "((A:1,B:2)x:3,C:4)r:17;",
        "[&R] ((A[&h={1,2}]:[&r=0.5]1,B:2[&&NHX:S=it's])[a [nested] one]x:3,C:4)r;",
        "(\r\n (\r\n  A : 1 ,\r\n  B\n:2 ) x :3,\n\tC:4 )r ;\n\n",
        "(('A':1e0,\"B\":+2.0)x:.3E1,C:400e-2)r;\nend;",
        " 3 1\n((A:1,B:2)x:3,C:4)r;",
        "# a remark\n((A:1,B:2)x:3,C:4)r;",
        "```newick\n((A:1,B:2)x:3,C:4)r;\n```\n",
    ] {
        reads_quietly(text, plain);
    }
    reads_with_notice(
        "((A:1,)x:2,(B:3)y:4,)r;",
        "r x<r:2 A<x:1 y<r:4 B<y:3",
        &["stray", "2 in all"],
    );
    reads_quietly("(A,'')r;", "r A<r:1 vertex:2<r:1");
    reads_quietly("Gorilla:16;\n", "Gorilla");
    reads_quietly("(,);", "vertex:0 vertex:1<vertex:0:1 vertex:2<vertex:0:1");
}

#[test]
fn labels_are_kept_as_written() {
    reads_quietly("(007,a_b,a b,O'Hara)7;", "7 007<7:1 a_b<7:1 a b<7:1 O'Hara<7:1");
    reads_quietly("('it''s (a,b)':1,'x:1 [y]':2)r;", "r it's (a,b)<r:1 x:1 [y]<r:2");
    reads_quietly(r"('A\'ou [a]':1,'K\' [k]':2,'L\'':3)r;", "r A'ou [a]<r:1 K' [k]<r:2 L'<r:3");
    reads_quietly(r"('a\':1,'b':2)r;", r"r a\<r:1 b<r:2");
    reads_quietly(
        "(none,'vertex:0','a\tb',s,s)r;",
        "r vertex:1<r:1 vertex:2<r:1 vertex:3<r:1 vertex:4<r:1 vertex:5<r:1",
    );
    reads_with_notice("(Gink\ngo:1.\n5)r;", "r Ginkgo<r:1.5", &["line 1", "Ginkgo"]);
}

#[test]
fn missing_lengths_and_several_trees() {
    reads_with_notice("(A:1,B,C:)r;", "r A<r:1 B<r:0 C<r:0", &["2 of 3", "\"B\""]);
    reads_with_notice("(A)r", "r A<r:1", &["semicolon"]);
    let two = "(A:1)r;\n(B:2)s;\n";
    reads_with_notice(two, "r A<r:1", &["--tree"]);
    assert_eq!(read_with(two, |o| o.tree = Some(2)), ("s B<s:2".into(), String::new()));
    has(&read_with(two, |o| o.tree = Some(3)).0, &["ERROR", "--tree 3", "2"]);
}

#[test]
fn faults_have_a_line_and_a_column() {
    is_refused("((A:1,B:2):3,C:", &["line 1, column 16", "cut short"]);
    is_refused("(é:1,\n Bé:x);", &["line 2, column 5", "\"x\" is not a number"]);
    is_refused("(A:nan,B:1);", &["finite"]);
    is_refused("(A:1e37,B:1);", &["37 digits"]);
    is_refused("(A,B));", &["column 6", "closes no"]);
    is_refused("(A,[oops B);", &["column 4", "comment"]);
    is_refused("(A,'B);", &["column 4", "quote"]);
    is_refused("(A\n  B);", &["line 2, column 3", "comma"]);
    is_refused("(A:1:2,B);", &["column 5"]);
    is_refused("((A,B);", &["semicolon"]);
    has(&read_with("(A,B);", |o| o.weight = Some("3".into())).0, &["ERROR", "--weight"]);
}

#[test]
fn depth_has_no_limit_and_columns_count_past_the_window() {
    let text = "(".repeat(400_000) + "A" + &")".repeat(400_000);
    let input = Input::bytes("f", text.clone() + ";");
    let tree = read_tree(input, &ReadOptions::default(), &Monitor::default()).unwrap();
    assert_eq!(tree.parents[400_000], 399_999);
    is_refused(text + ");", &["line 1, column 800002"]);
}

#[test]
fn nexus() {
    let file = "#nexus\n[a [b] c]\nbegin data; matrix 'it''s; [x' AC-G'T; tree no = (x); end;\n\
        begin taxa; taxlabels one 'two too' three; end;\n\
        BEGIN TREES; TRANSLATE 1 a, 2 'b b', 3 c, 4 inner;\n\
        TREE * 'x = y' [&lnP=-1] = [&R] ((1:1,2:2)4:3,(3:1)1:4)r; END;\n\
        begin trees; utree t=(1,2,three)r; end;";
    let first = "r inner<r:3 a<inner:1 b b<inner:2 1<r:4 c<1:1";
    reads_with_notice(file, first, &["--tree"]);
    assert_eq!(read_with(file, |o| o.tree = Some(2)).0, "r one<r:1 two too<r:1 three<r:1");
    is_refused("#NEXUS\nbegin data; end;", &["no tree"]);
    is_refused("#NEXUS\nbegin trees; translate 1 a b, 2 c; tree t=(1,2);", &["line 2", "quotes"]);
    is_refused("#NEXUS\nbegin trees; translate 1 a, 1 c; tree t=(1,2);", &["twice"]);
}

#[test]
fn rerooting_keeps_each_weight_on_its_edge() {
    let input = Input::bytes("f", "((A:1,B:2)x:3,C:4)r;");
    let mut tree = read_tree(input, &ReadOptions::default(), &Monitor::default()).unwrap();
    tree.reroot(2);
    assert_eq!(describe(&tree), "r<x:3 x<A:1 A B<x:2 C<r:4");
    assert_eq!(tree.weights.get(2).units, 0);
}

#[test]
fn names_resolve_or_say_why_not() {
    let monitor = Monitor::default();
    let input = Input::bytes("f", "(Homo_sapiens,s,s,Zu\u{308}rich,none)r;");
    let names = read_tree(input, &ReadOptions::default(), &monitor).unwrap().names;
    let mut found = Vec::new();
    names.find_all(&["r", "vertex:3", "Zürich", "none", "s", "", "vertex:6"], &monitor, &mut found);
    assert_eq!(found, [Some(0), Some(3), Some(4), Some(5), None, None, None]);
    let why = |name| names.resolve(name, &monitor).unwrap_err().to_string();
    has(&why("s"), &["vertex:2, vertex:3"]);
    has(&why("homo sapiens"), &["did you mean \"Homo_sapiens\""]);
    has(&why("Homo_spaiens"), &["did you mean \"Homo_sapiens\""]);
    has(&why("vertex:6"), &["6 vertices"]);
    assert_eq!(why("\x1b[2J"), "unknown label \"\\u{1b}[2J\"");
}

#[test]
fn a_large_index_tells_shared_labels_from_the_others() {
    let random = &mut fastrand::Rng::with_seed(1);
    let texts: Vec<_> =
        (0..150_000).map(|at| random.u32(..[20, 5000, 400_000][at % 3]).to_string()).collect();
    let (mut labels, mut holders) =
        (heavypath_io::Labels::default(), std::collections::HashMap::<_, Vec<u32>>::new());
    for (vertex, text) in (0..).zip(&texts) {
        labels.push(text).unwrap();
        holders.entry(text).or_default().push(vertex);
    }
    for (text, holders) in holders {
        assert_eq!(labels.find(text), Some(holders[0]));
        assert!(holders.iter().all(|&vertex| labels.is_shared(vertex) == (holders.len() > 1)));
    }
}
