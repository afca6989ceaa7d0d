//! How scripts are read, and how they fail.

use super::*;

#[test]
fn a_bad_line_stops_the_run_after_the_earlier_answers() {
    let folder = Folder::with(TREE);
    for (line, cause) in [
        ("hops A Z", "unknown label \"Z\""),
        ("hops a B", "did you mean \"A\""),
        ("dsit A B", "did you mean \"dist\""),
        ("distance A B", "did you mean \"dist\""),
        ("dist A", "too few arguments for `dist A B`"),
        ("set edges A B C 1", "too many arguments for `set edges A B X`"),
        ("sum subtre x", "did you mean \"subtree\""),
        ("sum A B", "the target T is one of"),
        ("sum edge A B", "not neighbours"),
        ("best-run subtree x", "needs a path"),
        ("kth A B -1", "whole number"),
        ("add vertex A NaN", "finite"),
        ("add vertex A 1e37", "37 digits"),
        ("add subtree r 9e36", "overflow"),
        ("within A x", "not a number"),
        ("dist 'A B", "not closed"),
    ] {
        let script = format!("# a remark\n\nhops A B\n{line}\nhops A C\n");
        folder.run("query t", &script).is(1, "2\n", &["standard input: line 4: ", cause]);
        folder.run("query t --keep-going", &script).is(1, "2\nerror\n3\n", &["line 4: ", cause]);
    }
    folder.run("query t", b"hops A B\n\0").is(1, "2\n", &["line 2", "binary"]);
    Folder::with("((A:1,B:2):3,A:4);").run("query t", "dist A B").is(
        1,
        "",
        &["vertex:2", "vertex:4"],
    );
}

#[test]
fn a_failed_update_changes_nothing() {
    let script = "mark a nowhere\nadd edges a c 1\nnearest a\ndist a b\n";
    let run = Folder::with("a,b,1\nc,d,1\n").run("query t --keep-going", script);
    run.is(1, "error\nerror\nnone\n1\n", &["different trees"]);
}

#[test]
fn lines_keep_their_numbers_in_a_long_script() {
    let script = "add vertex A 1\n\nsum subtree x\n".repeat(30_000) + "sum edge A C\n";
    let expected: String = (1..=30_000).map(|sum| format!("{sum}\n")).collect();
    for args in ["query t s", "query t s --threads 1"] {
        Folder::with(TREE).and("s", &script).run(args, "").is(1, &expected, &["s: line 90001"]);
    }
}

#[test]
fn scripts_come_from_anywhere() {
    let utf16: Vec<u8> =
        "\u{feff}dist A B\r\nhops\tA\tC".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = Folder::with(TREE).and("s", utf16);
    folder.run("query t s", "").gives("3\n3\n");
    folder.run("query - -e 'dist A B' -e 'lca A B'", TREE).gives("3\nx\n");
    folder.run("query t -e 'dist A B' -e nope", "").is(1, "3\n", &["-e: line 2"]);
    folder.run("query t 'dist A B'", "").is(1, "", &["needs -e"]);
}

#[test]
fn bad_usage_is_status_2() {
    let folder = Folder::with(TREE);
    for args in [
        "",
        "query",
        "query -",
        "query t s -e x",
        "query t --tree 0",
        "query t --format gml",
        "query t --from 1 --child 2",
        "query t --threads 0",
        "table t --columns nope",
        "table t --columns nearest",
        "table t -o t",
    ] {
        folder.run(args, "").is(2, "", &[]);
    }
    folder.run("query missing", "").is(1, "", &["missing: "]);
}

#[test]
fn misused_flags_are_bad_usage_and_a_file_that_lacks_something_is_bad_data() {
    let folder = Folder::with(TREE).and("e", "kid,up,km\na,b,1\n").and("p", "A,B\n");
    for (args, status, cause) in [
        ("info e --child kid", 2, "give both --child and --parent"),
        ("graph e --to up", 2, "give both --from and --to"),
        ("info e --from 1 --to 1", 2, "two purposes"),
        ("info e --from 1 --to 2 --weight up", 2, "two purposes"),
        ("info e --from 0 --to 2", 2, "counts from 1"),
        ("info e --from kid --to up --no-header", 2, "no header"),
        ("info e --tree 1", 2, "does not apply"),
        ("draw t --weight 3", 2, "does not apply"),
        ("info t --encoding klingon", 2, "klingon"),
        ("table t --values p --values-key 2", 2, "--values-column"),
        ("pairs t p --pairs-from 2", 2, "both ends"),
        ("info e --child kid --parent down", 1, "no column has this name"),
        ("info e --from 1 --to 4", 1, "1 to 3"),
        ("info t --tree 2", 1, "past the last"),
        ("info t --root Z", 1, "--root"),
    ] {
        folder.run(args, "").is(status, "", &[cause]);
    }
}

#[test]
fn help_has_examples_and_completions_have_flags() {
    let folder = Folder::with("");
    for command in ["", "query", "graph", "pairs", "table", "matrix", "info", "completions"] {
        let run = folder.run(&format!("{command} --help"), "");
        assert!(run.status == Some(0) && run.out.contains("Examples:\n  heavypath "), "{run:?}");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}"), "").out.contains("keep-going"));
    }
}
