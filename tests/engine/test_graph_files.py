import gzip
import json
from contextlib import suppress

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from covers.engine import InputError, read_graph
from covers.errors import CoversError
from covers.tables.files import File
from covers.tables.graph_files import read_graph_file

GRAPHML = """<?xml version="1.0"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="k" for="node" attr.name="Name"/>
<key id="k" for="edge" attr.name="Weight"><default>2</default></key>
<graph edgedefault="directed">
<edge source="n0" target="n1"/>
<node id="n0"><data key="k">Zoë</data></node>
<node id="n1"><data key="k">b</data></node>
<node id="n2"><data key="k">b</data></node>
<edge source="n0" target="n2" directed="false"><data key="k">0.5</data></edge>
</graph></graphml>"""
GEXF = """<gexf version="1.3"><graph defaultedgetype="directed">
<attributes class="edge"><attribute id="0" title="value"><default>2</default></attribute>
</attributes><nodes><node id="n0" label="Zoë"><nodes><node id="n1" label="b"/></nodes></node>
<node id="n2" label="b"/></nodes>
<edges><edge source="n0" target="n1"/>
<edge source="n0" target="n2" type="mutual"><attvalues><attvalue for="0" value="0.5"/></attvalues>
</edge></edges></graph></gexf>"""
NODE_LINK = """{"nodes": [{"id": "n0", "name": "Zoë"}, {"id": "n1", "name": "b"},
{"id": "n2", "name": "b"}], "links": [{"source": "n0", "target": "n1", "value": 2},
{"source": {"id": "n0"}, "target": "n2", "value": 0.5, "directed": false}]}"""
PAJEK = """% a comment
*Network x
*Vertices 3
1 "Zoë" 0.1 0.2
2 b
3 "b"
*Arcs :1 "likes"
1 2 2 c Blue
*Edges
1 3 0.5
*Partition p
*Vertices 3
1
"""
SAMPLES = {"graphml": GRAPHML, "gexf": GEXF, "json": NODE_LINK, "pajek": PAJEK}
AB = {("a", "b"): 1}


@pytest.fixture
def edges_in(tmp_path):
    def read(content):
        path = tmp_path / "graph"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        graph = read_graph(path)
        return {(graph.labels[i], graph.labels[j]): w for (i, j), w in graph.matrix.todok().items()}

    return read


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize(
    "save",
    [
        str,
        lambda text: gzip.compress(text.replace("\n", "\r\n").encode("utf-16")),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace(" 0.5,", ' "0.5",').replace("0.5", "0,5"),
        lambda text: text.replace("source", "Source").replace("Arcs", "ARCS"),
    ],
    ids=["plain", "utf-16", "cp1252", "comma", "case"],
)
def test_labels_namesakes_weights_and_directions(edges_in, format, save):
    one, two = ("b (id 2)", "b (id 3)") if format == "pajek" else ("b (id n1)", "b (id n2)")
    assert edges_in(save(SAMPLES[format])) == {
        ("Zoë", one): 2,
        ("Zoë", two): 0.5,
        (two, "Zoë"): 0.5,
    }


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "write",
    [
        nx.write_graphml,
        nx.write_gexf,
        nx.write_pajek,
        lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"))),
    ],
    ids=SAMPLES,
)
def test_what_networkx_writes(tmp_path, kind, write):
    theirs = kind()
    theirs.add_weighted_edges_from([("A & B", "<c>", 2.5), ("<c>", "é", 1.0), ("é", "é", 1e-7)] * 2)
    theirs.add_node("alone")
    write(theirs, tmp_path / "graph")
    graph = read_graph(tmp_path / "graph")
    assert graph.labels == list(theirs)
    assert (graph.matrix.toarray() == nx.to_numpy_array(theirs)).all()


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}', AB),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 2}]}', AB),
        ('{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}', AB),
        ('{"nodes": ["a", "b"], "edges": [["a", "b"]]}', AB),
        ('{"nodes": [], "edges": [{"from": "a", "to": "b"}]}', AB),
        (
            '{"nodes": [{"id": 1, "label": "a"}, {"id": 0, "label": "b"}],'
            '"edges": [{"from": 1, "to": 0}]}',
            AB,
        ),
        (
            '{"graph": {"nodes": {"x": {"label": "a"}, "y": {"label": "b"}},'
            '"edges": [{"source": "x", "target": "y"}]}}',
            AB,
        ),
        (
            '{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}],'
            '"edges": [{"data": {"source": "a", "target": "b", "weight": 3}}]}}',
            {("a", "b"): 3},
        ),
        (
            json.dumps(
                {
                    "nodes": [{"id": name, "label": "Motown"} for name in "abc"],
                    "links": [{"source": "a", "target": "b"}],
                }
            ),
            AB,
        ),
        (
            '<graphml><graph><node id="0"><data key="g"><y:NodeLabel>a<y:Model/></y:NodeLabel>'
            '</data></node><node id="b"/><edge source="0" target="b"/></graph></graphml>',
            AB,
        ),
        ('<gexf><graph><edge source="a" target="b"/></graph></gexf>', AB | {("b", "a"): 1}),
        (
            '<?xml version="1.0" encoding="ISO-8859-2"?>\n<graphml><graph>'
            '<edge source="š" target="b"/></graph></graphml>'.encode("iso8859-2"),
            {("š", "b"): 1},
        ),
        ("*vertices 3\n*arcslist\n1 2 3\n", {(1, 2): 1, (1, 3): 1}),
        ("*Vertices 3 1\n*Matrix\n0 4\n", {(1, 3): 4}),
        ('*Vertices 2\n1 "A "B&#34; C"\n*Arcs\n1 2 c Red\n', {('A "B" C', "2"): 1}),
    ],
)
def test_dialects(edges_in, content, edges):
    assert edges_in(content) == edges


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (GRAPHML[:-20], 10, "not valid XML"),
        (GRAPHML.replace('target="n2"', 'target="n9"'), 10, "'n0 -> n9' is no node"),
        (GRAPHML.replace('id="n2"', 'id="n1"'), 9, "second node has the id 'n1'"),
        (GRAPHML.replace("0.5", "-1"), 10, "negative"),
        (GRAPHML.replace("</graph>", "</graph><graph/>"), 11, "second graph"),
        (GRAPHML.replace("</graph>", "<hyperedge/></graph>"), 11, "hyperedges"),
        ("<gexf>" + "<a>" * 100, 1, "nested too deep"),
        (NODE_LINK.replace('"target": "n2"', '"target": null'), 3, "is no node"),
        ("*Vertices 99999999999\n", 1, "at most 10,000,000"),
        ("*Vertices 2\n3 c\n", 2, "from 1 to 2"),
        ("*Vertices 2\n*Arcs\n1 3\n", 3, "is no node"),
        ("*Vertices 2\n*Arcs\n1;2\n", 3, "two vertices"),
        (PAJEK + PAJEK, 16, "second network"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_fault_names_its_line(edges_in, content, line, cause):
    with pytest.raises(InputError, match=f"graph, line {line}: .*{cause}"):
        edges_in(content)


@pytest.mark.parametrize(
    "declaration",
    ['[<!ENTITY e SYSTEM "{}">]', '[<!ENTITY e "hidden">]', 'SYSTEM "{}"'],
)
def test_entities_are_never_expanded(edges_in, tmp_path, declaration):
    outside = tmp_path / "outside.txt"
    outside.write_text('<!ENTITY e "hidden">')
    doctype = f"<!DOCTYPE graphml {declaration.format(outside.as_uri())}>"
    with pytest.raises(InputError, match="&e; is never expanded"):
        edges_in(GRAPHML.replace("?>", f"?>{doctype}").replace("Zoë", "&e;"))


def test_tables_carry_attributes_lines_and_lost_edges():
    content = GEXF.replace("</edges>", '<edge source="n0" target="gone"/></edges>')
    network = read_graph_file(File.holding("g", content.encode()))
    table = network.edge_table()
    assert dict(zip(table.header, table.head[1], strict=True)) == {
        "source": "Zoë",
        "target": "b",
        "source_id": "n0",
        "target_id": "n2",
        "type": "mutual",
        "weight": "0.5",
    }
    body = table.body(0, len(table.header))
    assert (body.lines.tolist(), body.skipped) == ([5, 6], [(7, "unknown id", "n0 -> gone")])
    assert sorted(zip(network.nodes["id"], network.nodes["label"], strict=True)) == [
        ("n0", "Zoë"),
        ("n1", "b"),
        ("n2", "b"),
    ]


PIECES = [*'<>"{}[],:*%\n 01', "</graph>", "<node/>", "<default/>", "null", "[]", "{}", "&", "\0"]


@settings(max_examples=300)
@given(
    st.sampled_from(list(SAMPLES.values())),
    st.lists(
        st.tuples(st.integers(0, 450), st.integers(0, 12), st.sampled_from(PIECES)), max_size=3
    ),
)
def test_damaged_file_is_read_or_refused_clearly(tmp_path_factory, text, changes):
    for start, length, piece in changes:
        text = text[:start] + piece + text[start + length :]
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_text(text, encoding="utf-8")
    with suppress(CoversError):
        graph = read_graph(path)
        assert len(set(graph.labels)) == len(graph)
