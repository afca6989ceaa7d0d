use super::*;
use std::io::Write;

#[test]
fn dimacs() {
    let road = "c a road\np sp 4 4\na 1 2 5\na 2 1 5\nc more\na 3 2 7\na 2 3 7\n";
    assert_eq!(graph(road), ("1-2:5 3-2:7".into(), String::new()));
    assert_eq!(read(road).0, "1 2<1:5 3<2:7 4");
    let (edges, notices) = graph("p sp 2 2\na 1 2 5\na 2 1 6\n");
    assert_eq!(edges, "1-2:5 2-1:6");
    has(&notices, &["directions", "line 3"]);
    reads_with_notice("p sp 2 2\na 1 2 5\na 2 1 6\n", "1 2<1:5", &["directions"]);
    reads_with_notice("p sp 2 1\na 1 2 5\n", "1 2<1:5", &["no reverse"]);
    reads_quietly("p edge 2 1\ne 2 1\n", "1 2<1:1");
    reads_quietly("c d 2\nc e 3\n", "c d<c:2 e<c:3");
    is_refused("p sp 2 3\na 1 2 5\n", &["1 of 3", "cut short"]);
    is_refused("p sp 2 1\na 1 2 5\na 1 2 5\n", &["line 3", "more entries"]);
    is_refused("p sp 2 1\na 0 2 5\n", &["line 2", "from 1"]);
    is_refused("p sp 99999999999 1\n", &["line 1", "limit"]);
    is_refused("p sp 11000000 1\na 1 2 3\n", &["line 1", "limit"]);
}

#[test]
fn matrix_market() {
    let matrix = |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n% remark\n{body}");
    let edges = |kind, body| graph(&matrix(kind, body)).0;
    assert_eq!(
        edges("coordinate real symmetric", "3 3 2\n2 1 1.5D0\n3 2 -2e0\n"),
        "2-1:1.5 3-2:-2"
    );
    assert_eq!(edges("coordinate pattern general", "2 2 2\n1 2\n2 1\n"), "1-2:1");
    assert_eq!(edges("array integer general", "2 2\n0\n4\n4\n0\n"), "2-1:4");
    assert_eq!(edges("array real symmetric", "3 3\n0\n1\n0\n0\n2\n0\n"), "2-1:1 3-2:2");
    assert_eq!(edges("array real skew-symmetric", "3 3\n1\n0\n2\n"), "2-1:1 3-2:2");
    let diagonal = matrix("coordinate real symmetric", "2 2 2\n1 1 9\n2 1 3\n");
    reads_with_notice(diagonal, "1 2<1:3", &["itself"]);
    is_refused(matrix("coordinate real general", "2 3 0\n"), &["line 3", "square"]);
    is_refused(matrix("coordinate complex general", "2 2 0\n"), &["complex"]);
    is_refused(matrix("coordinate real general", "2 2 1\n1 2\n"), &["line 4", "a value"]);
}

#[test]
fn taxonomy() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, rows: &str| {
        let text = rows.replace(',', "\t|\t").replace('\n', "\t|\n");
        std::fs::write(folder.path().join(name), text).unwrap();
    };
    write("nodes.dmp", "1,1,no rank,\n5,9,species,\n9,1,genus,\n7,1,genus,\n");
    let monitor = Monitor::default();
    let open = |path| read_tree(Input::path(path), &ReadOptions::default(), &monitor).unwrap();
    assert_eq!(describe(&open(folder.path().to_owned())), "1 5<9:1 9<1:1 7<1:1");
    write(
        "names.dmp",
        "5,old,,synonym\n5,A|b c,,scientific name\n9,Twin,Twin <x>,scientific name\n7,Twin,,scientific name\n",
    );
    write("merged.dmp", "3,4\n4,5\n");
    write("delnodes.dmp", "6\n");
    let names = open(folder.path().join("nodes.dmp")).names;
    let found = ["A|b c", "Twin <x>", "3", "3"].map(|name| names.find(name, &monitor));
    assert_eq!(found, [Some(1), Some(2), Some(1), Some(1)]);
    assert_eq!(monitor.take_notices(), ["taxid 3 was merged into 5"]);
    let why = |name| names.resolve(name, &monitor).unwrap_err().to_string();
    assert_eq!([why("6"), why("8")], ["taxid 6 was deleted", "unknown taxid 8"]);
    has(&why("Twin"), &["9 (genus", "7 (genus"]);
    let taxonomy = names.taxonomy.as_ref().unwrap();
    assert_eq!(
        (taxonomy.name(1), taxonomy.rank(1), taxonomy.name(0)),
        (Some("A|b c"), Some("species"), None)
    );
    assert_eq!(taxonomy.find_rank("Genus"), Ok(taxonomy.rank_number(2)));
    assert_eq!(taxonomy.find_rank("family"), Ok(None));
    has(&taxonomy.find_rank("genuss").unwrap_err().to_string(), &["\"genus\""]);
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn zstd(text: &str) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest)
}

#[test]
fn compression() {
    for pack in [gzip, zstd] {
        reads_quietly(pack("(A:1)r;"), "r A<r:1");
        reads_quietly([pack("a,b\nb"), pack(",c\n")].concat(), "a b<a:1 c<b:1");
        let whole = pack("a,b\nb,c\n");
        is_refused(&whole[..whole.len() - 3], &["cut short"]);
        let mut damaged = whole.clone();
        damaged[whole.len() - 5] ^= 1;
        is_refused(damaged, &["damaged"]);
    }
    reads_quietly([&b"\x50\x2a\x4d\x18\x01\0\0\0x"[..], &zstd("(A)r;")].concat(), "r A<r:1");
    is_refused(&b"PK\x03\x04rest"[..], &["zip"]);
}
