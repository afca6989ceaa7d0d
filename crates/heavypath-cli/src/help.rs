//! The examples that `--help` ends with.

use crate::script::{self, GRAPH_VERBS, TREE_VERBS};

pub const MAIN: &str = "\
Examples:
  heavypath info tree.nwk
  heavypath query tree.nwk -e 'dist A B' -e 'lca A B C'
  heavypath query tree.nwk                  (a prompt, with help and completion)
  heavypath pairs tree.nwk pairs.csv --columns lca,dist
  heavypath table tree.nwk --leaves --marked references.txt --columns nearest,nearest-dist
  heavypath matrix tree.nwk -o distances.npy
  heavypath draw tree.nwk --path A B -o path.svg
  heavypath graph network.csv -e 'bottleneck A B' -e 'route A B'

Format, compression and encoding are found from the content. `heavypath COMMAND --help` has more.
Exit status: 0 done, 1 bad data or a bad script line, 2 bad usage.";

pub fn query() -> String {
    script::reference(TREE_VERBS)
        + "
Examples:
  heavypath query tree.nwk -e 'dist A B' -e 'max edges A B'
  heavypath query taxdump/ -e 'lca \"Escherichia coli\" \"Salmonella enterica\"'
  heavypath query river.csv --child reach --parent downstream --values areas.csv script.txt"
}

pub fn graph() -> String {
    script::reference(GRAPH_VERBS)
        + "
Examples:
  heavypath graph network.csv -e 'bottleneck A B' -e 'route A B'
  heavypath graph roads.gr --minimax -e 'reach 1 500'"
}

pub const PAIRS: &str = "\
Examples:
  heavypath pairs tree.nwk pairs.csv
  heavypath pairs taxdump/ hits.tsv --pairs-from query --pairs-to subject --columns lca -o out.csv";

pub const TABLE: &str = "\
Examples:
  heavypath table tree.nwk --leaves --columns root-dist
  heavypath table tree.nwk --leaves --marked references.txt --columns nearest,nearest-dist
  heavypath table river.csv --values areas.csv --columns subtree-sum -o upstream.csv";

pub const MATRIX: &str = "\
Examples:
  heavypath matrix tree.nwk -o distances.npy
  heavypath matrix tree.nwk --output-format phylip
  heavypath matrix tree.nwk --rows samples.txt --cols references.txt";

pub const INFO: &str = "\
Examples:
  heavypath info tree.nwk.gz
  heavypath info lines.csv --from Bus1 --to Bus2 --json";

pub const COMPLETIONS: &str = "\
Examples:
  heavypath completions bash > ~/.local/share/bash-completion/completions/heavypath
  heavypath completions fish > ~/.config/fish/completions/heavypath.fish";
