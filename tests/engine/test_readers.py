import bz2
import gzip
import lzma

import networkx as nx
import numpy as np
import pytest
from scipy import io, sparse

import covers
from covers.engine import InputError, hits, pagerank, read_graph

MTX = "%%MatrixMarket matrix coordinate"
NUMBERED = {(0, 1): 2, (1, 2): 1, (2, 0): 1}
NAMED = {("a", "b"): 2, ("b", "c"): 1}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "graph"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


def edges_of(graph):
    return {(graph.labels[i], graph.labels[j]): w for (i, j), w in graph.matrix.todok().items()}


@pytest.mark.parametrize(
    ("content", "edges", "nodes"),
    [
        ("# a comment, with a comma\n0\t1\n0\t1\n\n1\t2\n2\t0", NUMBERED, 3),
        ("% KONECT\n0 1 2\n1 2 1.0 # note\n2 0\n0 2 0\n", NUMBERED | {(0, 2): 0}, 3),
        ("# Nodes: 5 Edges: 3\n0 1 2\n1 2 1\n2 0 1e0\n", NUMBERED, 5),
        ("# Nodes: 5 Edges: 99\n0 1 2\n1 2 1\n2 0 1\n", NUMBERED, 3),
        ("src dst w\n0 1 2\n1 2 1\n2 0 1\n", NUMBERED, 3),
        ("to from\n1 0\n1 0\n2 1\n0 2\n", NUMBERED, 3),
        ("a b {'weight': 2, 'x': 1}\nb c {}\n", NAMED, 3),
        ("n e\ne a\n", {("n", "e"): 1, ("e", "a"): 1}, 3),
        ("7 007\n007 7\n", {("7", "007"): 1, ("007", "7"): 1}, 2),
        ("1 99999999999999\n", {(1, 99999999999999): 1}, 2),
        ("0,1\n0,1\n1,2\n2,0\n", NUMBERED, 3),
        ("a,b,2\nb,c,1\n", NAMED, 3),
        ("fan,idol,times\na,b,2\nb,c,1\n", NAMED, 3),
        ("Links\n\nid,Weight,Target,Source,\n1,2,b,a,\n,,,,\n2,,c,b,\n", NAMED, 3),
        ("sep=;\nsource;target;weight\na;b;2,0\nb;c;1\n", NAMED, 3),
        ("source,target\na,b\na,b\nsource,target\nb,c\n", NAMED, 3),
        ('source,target\n"x, y" ,#tag\n#tag,NA\n', {("x, y", "#tag"): 1, ("#tag", "NA"): 1}, 3),
        ("New York\tSan José\n", {("New York", "San José"): 1}, 2),
        ("Source,Target,Type\na,b,Undirected\n", {("a", "b"): 1, ("b", "a"): 1}, 2),
        ("a;b;1.200\nb;c;2,5\n", {("a", "b"): 1200, ("b", "c"): 2.5}, 3),
        ("source,target,kind,TYPE\na,b,x,Mutual\n", {("a", "b"): 1, ("b", "a"): 1}, 2),
        ("# Undirected graph: x\n5 6\n", {(5, 6): 1, (6, 5): 1}, 2),
        ("% sym positive\n5 6 2 1999\n", {(5, 6): 2, (6, 5): 2}, 2),
        ("#from to\n#y a 3\na #x\n#x #y\n", {("a", "#x"): 1, ("#x", "#y"): 1, ("#y", "a"): 3}, 3),
        ("a: %x\n%x: a\n", {("a", "%x"): 1, ("%x", "a"): 1}, 2),
        (",fan,idol,times\n7,a,b,2\n3,b,c,1\n", NAMED, 3),
        ("Unnamed: 0,u,v\n0,0,1\n1,0,1\n2,1,2\n3,2,0\n", NUMBERED, 3),
        (",c,a,b\na,0,0,2\nb,1,,0.0\nc,0,0,0\n", NAMED, 3),
        ("a b 2,0\nb c 1,0\n", NAMED, 3),
        ("0\t1\t1\xa0200\n", {(0, 1): 1200}, 2),
        ("N 0\nN 1\nE 0 1\n", {(0, 1): 1}, 2),
        ("id,parent,length\n0,1,2\n1,2,1\n2,0,1\n", NUMBERED, 3),
        ("no,fan,idol,times\n1,a,b,2\n2,b,c,1\n", NAMED, 3),
        ("4\n0 1  0 1\n1 2\n2 0\n", NUMBERED, 4),
        ("4\n4\n0 1\n0 1\n1 2\n2 0\n", NUMBERED, 4),
        ("3\n", {}, 3),
        ("3\n0 1 1\n1 2\n2 0\n", NUMBERED, 4),
        ("a: b b\nb: c\nd:\n", NAMED, 4),
        (f"{MTX} real general\n% note\n3 3 1\n1 2 2.5\n", {(1, 2): 2.5}, 3),
        (f"{MTX} pattern symmetric\n2 2 2\n2 1\n1 1\n", {(1, 2): 1, (2, 1): 1, (1, 1): 1}, 2),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n3\n0\n0\n", {(2, 1): 3}, 2),
        ("n 0 x\nn 1 y,z\nn 2\nn 9 alone\ne 0 1 2\ne 1 2\ne 2 0\n", NUMBERED, 4),
        ("", {}, 0),
    ],
)
def test_format_is_detected_and_read(saved, content, edges, nodes):
    graph = read_graph(saved(content))
    assert (edges_of(graph), len(graph)) == (edges, nodes)
    streamed = pagerank(read_graph(saved(content), stream=True))
    assert dict(streamed.top()) == pytest.approx(dict(pagerank(graph).top()))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_compression_encoding_and_line_ends(saved, pack, encoding, newline):
    content = pack(f"from,to{newline}é,b{newline}".encode(encoding))
    assert edges_of(read_graph(saved(content))) == {("é", "b"): 1}


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("1,2.0\n2,1.0\n", "'2.0' and '2' look alike"),
        ("from,to\nA B,c\nc,A\xa0B\n", "look alike"),
        ("1 2\n2 3\n3 n/a\n", "'n/a' is not"),
        ("source,target,weight\na,b,\n", "empty weight counts 1; the first is on line 2"),
        ("source,target,plays\na,b,7\n", "'plays' went unused"),
        ("fan,idol\na,b\n", "header=True"),
        ('source,target\na,"b\nc,d\n', "stray quote was repaired; the first is on line 2"),
        ("source;target;weight\na;b;1,234\n", "1,234 was read as marking thousands"),
        ("# This is not undirected\na b\n", "add .undirected()"),
        ("a b\n#c a\n", "first line 2, went as comments"),
        ("fan,idol,year\na,b,1999\n", "'year' was read as the weight"),
        ("Ann b\nb ANN\n", "'ANN' and 'Ann' look alike"),
        ("# a\nb 2.5\n", "'2.5' looks like a weight"),
        ("0 1 1\n1 0 1\n1 1 0\n", "If they are a matrix"),
        ("# nothing\n", "no edges"),
    ],
)
def test_doubtful_guess_is_spoken_aloud(saved, caplog, content, doubt):
    read_graph(saved(content))
    assert doubt in caplog.text


def test_guesses_can_be_overridden(saved):
    assert edges_of(read_graph(saved("0 1 1\n1 2 0\n"), "adjacency"))[1, 0] == 1
    assert len(read_graph(saved("fan,idol\na,b\n"), header=True)) == 2
    assert len(read_graph(saved("from to\na b\n"), header=False)) == 4
    assert read_graph(saved(b"\xe9 b\n"), encoding="cp1252").labels == ["é", "b"]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("0 1\n1 2\n2\n3 0\n", 3, "expected 'source target'"),
        ("0 1\n1 2\nthis is no edge\n", 3, "expected 'source target'"),
        ("a b\nb c\nc a oops\n", 3, "'oops' is not a number"),
        ("# c\r\n0 1 2\r\n\r\n0 2 -1\r\n", 4, "negative"),
        ("0 1 nan\n", 1, "not a number"),
        ("0 1 1e999\n", 1, "infinite"),
        ("1 2 3\n2 3\n3 1\n", 1, "format='edges'"),
        ("source,target\na,b\nc\n", 3, "a source and a target"),
        ("source,target\na,b\nc,d,e\n", 3, "expected 2 fields"),
        ("source,weight\na,1\n", 1, "column is missing"),
        ("a,b,c,d\ne,f,g,h\n", 1, "none named source and target"),
        ("3\n0 1\n1 3\n", 3, "'3' is not a node"),
        ("3\n0 1\n0 1 2\n", 3, "a partner for each"),
        ("1000000000000\n0 1\n", 1, "claims 1,000,000,000,000 nodes"),
        ("9" * 5000 + "\n0 1\n", 1, "claims"),
        ("# x\n# Nodes: 1000000000000 Edges: 1\n0 1\n", 2, "claims"),
        (f"{MTX} pattern general\n1000000000000 1000000000000 1\n1 1\n", 2, "claims"),
        (f"{MTX} pattern general\n2 3 1\n1 1\n", 2, "square"),
        (f"{MTX} pattern general\n2 2 2\n1 1\n", 2, "promises 2 entries"),
        (f"{MTX} pattern general\n2 2 1\n0 1\n", 3, "numbered from 1"),
        (f"{MTX} complex general\n2 2 0\n", 1, "pattern, integer or real"),
        ("n 0 x\nn 1 y\nq 0 1\ne 0 1\n", 3, "expected 'n id name'"),
        ("n 0 x\ne 0 1\n", 2, "no 'n' line"),
        ("1 0.25001\n2 0.25001\n3 0.49998\n", 1, "scores"),
        ('{"nodes": []}', 1, "JSON"),
        ("a\tb\t1\nb\t\t2\n", 2, "a source and a target"),
        ("digraph G {\na -> b\n}\n", 1, "DOT"),
        ('"u" "v"\n"1" 10 20\n"2" 20 30\n', 1, "header does not name"),
        (b"a b\n" * 2000 + b"\0\0\1", 2001, "binary"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_bad_line_is_named(saved, content, line, cause):
    with pytest.raises(InputError, match=f"graph, line {line}: .*{cause}"):
        read_graph(saved(content))


def test_unreadable_files(saved, tmp_path):
    for pack in (gzip.compress, bz2.compress, lzma.compress):
        packed = pack(b"0 1\n" * 1000)
        for damaged in (packed[:-9], packed[:14] + b"\xff" * 50):
            with pytest.raises(InputError, match="damaged or cut short"):
                read_graph(saved(damaged))
    with pytest.raises(InputError, match="is a folder"):
        read_graph(tmp_path)
    with pytest.raises(InputError, match="No such file"):
        read_graph(tmp_path / "absent")


@pytest.mark.parametrize("gap", [" ", ","])
def test_long_file_read_partly_fast_and_partly_line_by_line(saved, gap):
    pairs = np.random.default_rng(0).integers(100_000, 100_500, (160_000, 2)).tolist()
    lines = [f"{source}{gap}{target}" for source, target in pairs]
    lines[-1] = f"word{gap}100001"
    graph = read_graph(saved("\n".join(lines)))
    place = graph.labels.index("100001")
    assert len(graph) == 501
    assert graph.matrix.sum(axis=0)[place] == sum(line.endswith("100001") for line in lines)
    lines[150_000] = "5"
    with pytest.raises(InputError, match="line 150001:"):
        read_graph(saved("\n".join(lines)))


def test_files_that_other_libraries_write(tmp_path, messy):
    matrix, path = messy(0), tmp_path / "graph.mtx"
    for write in (
        lambda: io.mmwrite(path, sparse.coo_array(matrix)),
        lambda: io.mmwrite(path, matrix),
        lambda: io.savemat(path, {"links": sparse.csc_array(matrix), "n": 30}, appendmat=False),
        lambda: io.savemat(path, {"Problem": {"A": matrix, "id": 1}}, appendmat=False),
    ):
        write()
        assert (read_graph(path).matrix.toarray() == matrix).all()
    theirs = nx.from_numpy_array(matrix, create_using=nx.DiGraph)
    for write in (nx.write_edgelist, nx.write_weighted_edgelist):
        write(theirs, path)
        assert edges_of(read_graph(path)) == nx.get_edge_attributes(theirs, "weight")
    nx.write_adjlist(theirs, path)
    assert set(edges_of(read_graph(path))) == set(theirs.edges)


def test_streamed_graph_is_transformed_like_any_other(saved, textbook):
    streamed = read_graph(saved("0 0 5\n0 1 2\n1 0 1\n1 2 3\n"), stream=True)
    matrix = np.array([[5.0, 2, 0], [1, 0, 3], [0, 0, 0]])
    for graph, expected in (
        (streamed.reversed(), matrix.T),
        (streamed.undirected(), np.array([[5.0, 3, 0], [3, 0, 3], [0, 3, 0]])),
        (streamed.degree_weighted("in"), matrix * [6, 2, 3]),
    ):
        assert pagerank(graph).scores == pytest.approx(textbook.pagerank(expected))
    with pytest.raises(InputError, match="in memory"):
        pagerank(streamed, solver="direct")
    with pytest.raises(InputError, match="Only pagerank"):
        hits(streamed)


def test_legacy_text_and_empty_weights_mean_the_same_as_in_a_build(tmp_path, caplog):
    path = tmp_path / "pairs.csv"
    text = "source;target;weight\nBjörk;Beyoncé;\nBjörk;Mötley Crüe;2,5\nBeyoncé;Céline Dion;1\n"
    path.write_bytes(text.encode("cp1252"))
    graph = read_graph(path)
    assert edges_of(graph) == {
        ("Björk", "Beyoncé"): 1,
        ("Björk", "Mötley Crüe"): 2.5,
        ("Beyoncé", "Céline Dion"): 1,
    }
    assert "read as cp1252" in caplog.text
    ranked = covers.rank(path)
    assert dict(zip(ranked["artist"], ranked["score"], strict=True)) == pytest.approx(
        dict(pagerank(graph).top())
    )


@pytest.mark.parametrize("pair", ["a b", "1 2"])
def test_late_decimal_comma_never_changes_an_earlier_weight_silently(saved, pair):
    with pytest.raises(InputError, match=r"line 110001: .*earlier weight 1\.200"):
        read_graph(saved(f"{pair} 1.200\n" * 110_000 + f"{pair} 2,5\n"))
