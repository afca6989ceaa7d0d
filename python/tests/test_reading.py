"""Files and their keywords, pictures, and the installed command."""

import io
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest

import heavypath as hp


def test_paths_and_open_files(root):
    path = root / "examples" / "primates.nwk"
    with path.open() as text, path.open("rb") as binary:
        for file in (path, str(path), bytes(path), text, binary):
            assert hp.read(file).distance("human", "gorilla") == 18
    assert hp.read(path).info()["format"] == "newick"
    assert hp.read(path, root="human").parent("hominini") == "human"
    assert hp.read(path, root=5).labels(5) == hp.read(path, root=5).roots(by="label")[0]


def test_table_keywords():
    data = "n;über;unter;m\n1;-;a;0\n2;a;b;1,5\n3;a;c;2\n".encode("cp1252")
    layout = {"delimiter": ";", "decimal": ",", "encoding": "cp1252", "header": True}
    tree = hp.read(
        io.BytesIO(data), child="unter", parent="über", weight=4, no_parent="-", **layout
    )
    assert (len(tree), tree.distance("b", "c")) == (3, 3.5)
    graph = hp.read_graph(io.BytesIO(data), minimax=True, source=2, target=3, weight="m", **layout)
    assert (graph.minimax, graph.bottleneck("b", "c")) == (True, 2)


def test_values_and_marks(root):
    path = "examples/primates.nwk"
    table = io.StringIO("kg,name\n60,human\n45,chimp\n")
    tree = hp.read(
        path, values=table, values_key="name", values_column=1, marked="examples/references.txt"
    )
    assert (tree.subtree_sum("apes"), tree.nearest("human").vertex) == (105, "chimp")
    tree = hp.read(path, values={"gibbon": 7}, marked=["apes"], mark_leaves=True)
    assert (tree.subtree_sum("apes"), len(tree.marked())) == (7, 8)


def test_notices_are_warnings_of_the_caller():
    with pytest.warns(hp.Notice, match="tree=N picks another") as caught:
        assert "A" in hp.Tree.from_newick("(A,B);(C,D);")
    assert caught[0].filename == __file__
    assert "C" in hp.Tree.from_newick("(A,B);(C,D);", tree=2)


def test_pictures(graph, tmp_path):
    tree = hp.Tree.from_parents([-1, 0, 0], labels=["<script>", "a&b", "c"])
    views = [tree.draw(view, path=("a&b", "c")).svg for view in ("centroid", "edge-tree")]
    for svg in (tree._repr_svg_(), *views):
        assert any("<script>" in text for text in ElementTree.fromstring(svg).itertext())
    assert ElementTree.fromstring(graph._repr_svg_()).tag.endswith("svg")
    assert len(hp.Tree.from_parents([v // 2 for v in range(100_000)])._repr_svg_()) < 500_000
    tree.draw().save(tmp_path / "tree.dot")
    assert (tmp_path / "tree.dot").read_text("utf-8") == tree.draw().dot
    with pytest.raises(ValueError, match=r"tree\.png"):
        tree.draw().save(tmp_path / "tree.png")


@pytest.mark.parametrize(
    "command",
    [[Path(sysconfig.get_path("scripts")) / "heavypath"], [sys.executable, "-m", "heavypath"]],
)
def test_the_command(root, command):
    def run(*arguments, script=""):
        done = subprocess.run([*command, *arguments], input=script, text=True, capture_output=True)
        return done.returncode, done.stdout

    assert run("query", "examples/primates.nwk", script="dist human gorilla\n") == (0, "18\n")
    assert run("query", "examples/primates.nwk", script="depth yeti\n") == (1, "")
    assert run("--no-such-flag") == (2, "")
    assert run("--version") == (0, f"heavypath {hp.__version__}\n")
