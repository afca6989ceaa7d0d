//! What each verb answers.

use super::*;

#[test]
fn largest_edge_with_updates() {
    query(
        "from,to,weight\n1,2,13\n1,3,9\n1,4,23\n2,5,4\n2,6,25\n3,7,29\n6,8,5\n7,9,30\n8,10,1\n8,11,6\n",
        "max edges 11 9 => 30
         max edges 11 4 => 25
         max edges 10 11 => 6
         set edge 8 10 28
         max edges 10 11 => 28
         max edges 8 8 => none
         sum edges 8 8 => 0
         chain 8 => 1 3 5
         kth 11 9 5 => 3
         kth 11 9 8 => none
         kth 11 9 1e50 => none
         path 5 4 => 5 2 1 4",
    );
}

#[test]
fn path_and_subtree_updates_mix() {
    query(
        TREE,
        "add subtree x 5
         set vertices B C -2
         sum subtree r => -3
         max vertices B C => -2
         best-run vertices A C => 5
         set subtree x 0
         sum vertices A C => -4
         add subtree-edges x 0.5
         dist A B => 4",
    );
    query(TREE, "dist A C => 8\nset edge x r 10\ndist A C => 15");
}

#[test]
fn shape() {
    query(
        "((A,B)x,(C,D)y)r;",
        "lca A B => x\nLCA A B C => r\ndist A D => 4\nparent r => none\ndepth A => 2",
    );
    query("child,parent\na,c\nb,c\nc,\nd,e\n", "lca a b => c\nlca a d => none\ndist a d => none");
    query("id,parent\n1,1\n2,1\n", "size 1 => 2\nancestor 2 2 => none");
    converse("query t --root A", TREE, "parent r => x\nlca B C => x\ndist A C => 8\nsize A => 5");
    query(
        &format!("{}A{},B:1);", "(".repeat(50_000), ":1)".repeat(49_999) + ":1"),
        "dist A B => 50001",
    );
}

#[test]
fn numbers_are_exact() {
    query("((A:1e-1,B:2.5E-1):1E+1,C:4);", "dist A C => 14.1");
    query("((A:1,B:-0.5):-2,C:4);", "dist B C => 1.5\nmin edges A C => -2");
    query("((A:1e-9,B:2e-9):1000000000.1,C:4);", "dist A B => 0.000000003");
    query("a,b,1000000000.1\nb,c,1000000000.2\n", "add edges a c -1000000000\ndist a c => 0.3");
    query("a,b,9007199254740993\nb,c,2\n", "dist a c => 9007199254740995");
    let script = format!("set vertex A 0.{}\nsum vertex A\n", "3".repeat(40));
    Folder::with(TREE).run("query t", script).is(
        0,
        &format!("0.{}\n", "3".repeat(37)),
        &["rounded"],
    );
}

#[test]
fn labels() {
    query("((a_1:1,b_2:2):3,C:4);", "dist a_1 b_2 => 3\nlca a_1 b_2 => vertex:1");
    query("(('x:1':1,'it''s (a,b)':2):3,C:4);", "dist x:1 \"it's (a,b)\" => 3");
    query("((A:1,B:1)100:1,(C:1,D:1)100:1);", "lca C D => vertex:4\ndist vertex:1 vertex:4 => 2");
    let folder = Folder::with("((A:1,B:2)'98.0:f__X; g__Y':3,C:4);");
    folder.run("query t", "lca A B").gives("98.0:f__X; g__Y\n");
}

#[test]
fn first_marked() {
    query(
        TREE,
        "first-marked A C => none
         mark x C
         first-marked A C => x
         first-marked C A => C
         unmark C
         first-marked C A => x",
    );
}

#[test]
fn nearest_and_within() {
    let dialogue =
        "within A 4 => A B C\ncount-within A 3 => 2\nwithin A -1 => none\ncount-within A inf => 4";
    converse("query t --mark-leaves", "((A:1,B:2):1,(C:1,D:5):1);", dialogue);
    query(
        "((A:1,B:1):1,Q:1);",
        "nearest Q => none
         mark B A
         nearest Q => A 3
         nearest A => A 0
         nearest-other A => B 2",
    );
    query(
        "((A:0.1)x:0.2,B:0.3)r;",
        "mark A B\ncount-within r 0.3 => 2\ncount-within r 0.299 => 0\nnearest r => A 0.3",
    );
    query("((A:1,B:2)x:-5,C:9,D:9,E:9)r;", "mark B C\nnearest A => B 3");
}

#[test]
fn diameter_with_negative_weights() {
    query(
        "a,b,5\nb,c,-9\nc,d,3\nc,e,4\n",
        "diameter => none
         mark a b c d e
         diameter => 7
         farthest a => b 5
         unmark e
         diameter => 5
         set edge b c 1
         diameter => 9",
    );
}

#[test]
fn values_and_marks_from_files() {
    let folder = Folder::with(TREE).and("v", "kW;Bus\n1,5;A\n2;x\n").and("m", "taxon\nC\n");
    let args = "query t --values v --values-key bus --values-column 1 --marked m";
    folder.run(args, "sum subtree r\nnearest A").gives("3.5\nC\t8\n");
    folder.run("query t --values m", "").is(1, "", &["m: line 1", "--values-column"]);
}

#[test]
fn values_and_pairs_with_row_names() {
    let run = |args: &str, table: &str| {
        Folder::with(TREE).and("r", table.replace('\'', "\"")).run(args, "sum subtree x")
    };
    for (flags, table) in [
        ("", "'load'\n'A' 1.5\n'B' 2\n"),
        ("", "'load' 'year'\n'A' 1.5 1990\n'B' 2 1991\n"),
        ("", "'tip' 'load'\n'1' 'A' 1.5\n'2' 'B' 2\n"),
        ("--values-key tip", "'tip' 'load'\n'1' 'A' 1.5\n'2' 'B' 2\n"),
        ("--values-column load", "year\tload\nA\t1990\t1.5\nB\t1991\t2\n"),
        ("--values-column load", "load\nA\t1.5\nB\t2\n"),
    ] {
        run(&format!("query t --values r {flags}"), table).is(0, "3.5\n", &["row names"]);
    }
    run("pairs t r", "'p' 'q'\n'1' 'A' 'B'\n").is(0, "\tp\tq\tdist\n1\tA\tB\t3\n", &["row names"]);
}

#[test]
fn taxonomy() {
    let dump = |rows: &str| rows.replace(',', "\t|\t").replace('\n', "\t|\n");
    let folder = Folder::with("")
        .and("nodes.dmp", dump("1,1,no rank\n5,9,species\n9,1,genus\n"))
        .and("names.dmp", dump("5,Aus bus,,scientific name\n"))
        .and("merged.dmp", dump("3,5\n"));
    let script = "name 3\nname 9\nrank 'Aus bus'\nat-rank 5 genus\nat-rank 9 species\n";
    folder.run("query .", script).is(
        0,
        "Aus bus\nnone\nspecies\n9\nnone\n",
        &["3 was merged into 5"],
    );
    Folder::with(TREE).run("query t", "rank A").is(1, "", &["taxonomy"]);
}

#[test]
fn files_as_they_come() {
    query("((A[&h={1,2}]:[&r=0.5]1,B:2)[&p=1]:3,C:4);", "dist A C => 8");
    query("(\n(\nA\n:1,\nB\n:2)\n:3,\nC\n:4);\n", "dist A C => 8");
    Folder::with("((A:1,B:2),C:4);").run("query t", "dist A C").is(0, "5\n", &["length"]);
    let two = Folder::with("(A:1,B:2);\n(A:10,B:20);\n");
    two.run("query t", "dist A B").is(0, "3\n", &["--tree"]);
    two.run("query t --tree 2", "dist A B").gives("30\n");
    let saved =
        b"Cable list\r\n\r\nFrom;To;Length\r\nZ\xfcrich;Bern;1,5\r\nBern;Gen\xe8ve;2,25\r\n;;\r\n";
    Folder::with(saved).run("query t", "dist Zürich Genève").gives("3.75\n");
    Folder::with(saved).run("query t --encoding cp1252", "dist Zürich Genève").gives("3.75\n");
    Folder::with("((A:1,B:2):3,C:").run("query t", "").is(1, "", &["t: line 1, column 16"]);
    Folder::with("child,parent\nr,a\nr,b\n").run("query t", "").is(1, "", &["parent", "swap"]);
    Folder::with("a,b\nb,c\nc,a\n").run("query t", "").is(1, "", &["cycle", "line 3"]);
}

#[test]
fn widest_paths() {
    let nine = "i a 4\nh b 3\nd c 2\ng e 5\nd f 4\nd g 3\nh d 1\nh i 2\n";
    converse(
        "graph t",
        nine,
        "reach d 2 => 5
         reach d 3 => 4
         reach d 6 => 1
         members d 6 => d
         bottleneck a e => 1
         bottleneck f e => 3
         bottleneck f f => none
         route f e => f d g e",
    );
    converse("graph t --minimax", nine, "bottleneck f e => 5\nreach d 2 => 4\nreach d 1.5 => 2");
    converse("graph t", TREE, "bottleneck B C => 2");
}

#[test]
fn a_long_limit_stays_on_its_side_of_a_weight() {
    let (under, over) = (format!("1.{}", "9".repeat(50)), format!("2.{}1", "0".repeat(50)));
    let edges = "a b 2\nc d -2\ne f 0\n";
    let limits = [
        ("a", under.clone(), false),
        ("a", over.clone(), true),
        ("c", format!("-{over}"), false),
        ("c", format!("-{under}"), true),
        ("e", "-1e-999".into(), false),
        ("e", "1e-999".into(), true),
        ("a", "-1e999".into(), false),
        ("a", "inf".into(), true),
    ];
    for (a, limit, is_above) in limits {
        let (at_most, at_least) = if is_above { (2, 1) } else { (1, 2) };
        converse("graph t", edges, &format!("reach {a} {limit} => {at_least}"));
        converse("graph t --minimax", edges, &format!("reach {a} {limit} => {at_most}"));
        query(edges, &format!("mark b d f\ncount-within {a} {limit} => {}", at_most - 1));
    }
    // This sum has 38 digits.
    let nines = "9".repeat(37);
    let (path, sum) = (format!("a b {nines}\nb c 8\n"), format!("1{}", "0".repeat(36)));
    query(&path, &format!("mark c\nwithin a {sum}6.9 => none\nwithin a {sum}7 => c"));
    Folder::with(TREE).run("query t", format!("ancestor A {over}")).is(1, "", &["whole number"]);
}

#[test]
fn cuts() {
    let dialogue =
        "cut b c\nbottleneck a b => 1\nbottleneck a c => none\nreach b 1 => 2\nreach d 1 => 2";
    converse("graph t", "a b 1\nb c 3\nc d 2\n", dialogue);
    converse(
        "graph t",
        "0 1 5\n1 2 3\n0 2 1\n2 3 4\n",
        "bottleneck 0 3 => 3\ncut 1 2\nbottleneck 0 3 => 1",
    );
    let folder = Folder::with("a b 1\nb a 2\n");
    folder.run("graph t", "cut a b\nroute a b\ncut a b").is(1, "none\n", &["line 3", "no edge"]);
    folder.run("graph t", "dist a b").is(1, "", &["heavypath query"]);
}
