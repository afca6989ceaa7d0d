//! `heavypath draw`.

use crate::{Folder, TREE};

/// The content of each `<text>` of a well-formed SVG document.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let known = ["", "svg", "title", "rect", "text", "g", "path", "circle"];
    assert!(document.descendants().all(|node| known.contains(&node.tag_name().name())));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

#[test]
fn labels_stay_text_in_every_view() {
    let labels = [r#"<b>&""#, r"\N]]>&amp;\", "x\u{fffe}"];
    let [a, b, c] = labels;
    let folder = Folder::with(format!("('{a}':1,'{b}':2,=1+1:3,'{c}':4)'</svg>';"));
    for view in ["chains", "centroid", "edge-tree"] {
        for most in [200, 1] {
            let args =
                format!(r#"draw t --view {view} --max-vertices {most} --path '<b>&"' vertex:2"#);
            let texts = texts(&folder.run(&args, "").out);
            for label in [a, b] {
                assert!(texts.iter().any(|text| text == label), "{view}: {texts:?}");
            }
            let dot = folder.run(&format!("{args} --output-format dot"), "").out;
            assert!(dot.contains(r#"[label="<b>&amp;\"","#), "{dot}");
            assert!(dot.contains(r#"[label="\\N]]>&amp;amp;\\","#), "{dot}");
        }
    }
}

#[test]
fn the_ending_chooses_the_format() {
    let folder = Folder::with(TREE);
    for (name, start) in
        [("a.svg", "<svg "), ("a.DOT", "digraph "), ("a.gv", "digraph "), ("a", "<svg ")]
    {
        folder.run(&format!("draw t -o {name}"), "").gives("");
        assert!(folder.read(name).starts_with(start.as_bytes()));
    }
    folder.run("draw t -o a.png", "").is(2, "", &[".png", "--output-format"]);
    folder.run("draw t -o a.txt --output-format dot", "").gives("");
    assert!(folder.read("a.txt").starts_with(b"digraph "));
}

#[test]
fn a_path_is_told_in_each_view() {
    let folder = Folder::with(TREE);
    for (view, note) in [
        ("chains", "A to C: 3 edges in "),
        ("centroid", "A to C: through the centroid x"),
        ("edge-tree", "of weight 1"),
        ("edge-tree --minimax", "of weight 4"),
    ] {
        let texts = texts(&folder.run(&format!("draw t --path A C --view {view}"), "").out);
        assert!(texts[1].contains(note), "{texts:?}");
    }
}

#[test]
fn a_large_tree_is_folded_and_says_so() {
    let path: String = (1..20_000).map(|vertex| format!("v{},v{vertex}\n", vertex - 1)).collect();
    let folder = Folder::with(format!("from,to\n{path}"));
    for view in ["chains", "centroid", "edge-tree"] {
        let run = folder.run(&format!("draw t --view {view}"), "");
        assert!(
            run.err.contains("of 20000 vertices are folded") && run.err.contains("--max-vertices")
        );
        assert!(texts(&run.out)[1].contains("of 20000 vertices are folded"));
        assert!(run.out.len() < 200_000);
    }
    let whole = folder.run("draw t --max-vertices 20000 --output-format dot", "");
    assert_eq!((whole.out.matches(" -> ").count(), whole.err.contains("folded")), (19_999, false));
}

#[test]
fn a_refusal_leaves_the_old_picture() {
    let folder = Folder::with("from,to\nant,bee\ncat,dog\n").and("old.svg", "old");
    let run = |flags: &str| folder.run(&format!("draw t -o old.svg {flags}"), "");
    run("--path ant cat").is(1, "", &["no path joins", "ant", "cat"]);
    run("--path ant cat --view edge-tree").is(1, "", &["no path joins"]);
    run("--path ant bees").is(1, "", &["--path", "unknown label", "did you mean"]);
    run("--path ant").is(2, "", &["--path"]);
    run("--minimax").is(2, "", &["--view edge-tree"]);
    run("--view edge-tree --root ant").is(2, "", &["--root"]);
    folder.run("draw t -o t", "").is(2, "", &["would replace the input"]);
    assert_eq!(folder.read("old.svg"), b"old");
}

#[test]
fn only_the_edge_tree_takes_a_graph_with_cycles() {
    let folder = Folder::with("from,to,weight\na,b,1.5\nb,c,2\nc,a,0.25\n");
    folder.run("draw t", "").is(1, "", &["cycle"]);
    let texts = texts(&folder.run("draw t --view edge-tree", "").out);
    assert!(texts.iter().any(|text| text == "1.5") && !texts.iter().any(|text| text == "0.25"));
}
