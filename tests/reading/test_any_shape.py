"""Files of any shape give a dataset that adds up, or a clear error."""

import json
import tempfile
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import covers
from tests.reading.saving import database
from tests.support import ROWS, as_csv, covers_in, write

KEYS = st.sampled_from(
    str.split(
        "id name title song artist artists original cover covers versions tracks set sets year "
        "source target nodes links song_id artist_id original_id cover_id label tape data x y"
    )
)
WORDS = st.sampled_from(["Ann", "Bob Ray", "Hurt", "", "1", "2", "1970", "*", None, True, 1, 2])
DOCUMENTS = st.recursive(
    WORDS,
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, min_size=1, max_size=5)
    ),
    max_leaves=25,
)
TITLES = st.sampled_from(["artists", "songs", "covers", "nodes", "edges", "song_artists", "shows"])
TABLE = st.lists(KEYS, min_size=2, max_size=4, unique=True).flatmap(
    lambda header: st.lists(st.tuples(*[WORDS] * len(header)), max_size=3).map(
        lambda rows: [header, *rows]
    )
)
MARKDOWN = st.lists(
    st.sampled_from(
        [
            *'|*(),"',
            "\n",
            "\n## ",
            "\n- ",
            "\n  - ",
            " - ",
            "|---|---|\n",
            " by ",
            "(Ann cover)",
            "Ann",
            "Hurt",
            " (1970)",
        ]
    ),
    max_size=25,
).map("".join)
GRAPH = nx.DiGraph((artist, original) for _, artist, original, _ in ROWS)
GRAPH_FILES = {
    "a.graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "a.gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "a.net": "\n".join(nx.generate_pajek(GRAPH)),
    "a.json": json.dumps(nx.node_link_data(GRAPH)),
}


def check(files):
    with tempfile.TemporaryDirectory() as folder:
        paths = [write(Path(folder, name), content) for name, content in files.items()]
        try:
            account = covers.build(paths).account
        except covers.CoversError as error:
            assert folder in str(error)
            return
    assert account["rows_read"] == account["rows_used"] + sum(account["skipped"].values())


@settings(max_examples=150)
@given(DOCUMENTS)
def test_any_json(document):
    check({"a.json": json.dumps(document)})


@settings(max_examples=80)
@given(st.dictionaries(TITLES, TABLE, min_size=1, max_size=3), st.booleans())
def test_any_related_tables(tables, in_one_file):
    files = {f"{title}.csv": as_csv(rows) for title, rows in tables.items()}
    check({"a.db": database(tables)} if in_one_file else files)


@settings(max_examples=100)
@given(MARKDOWN)
def test_any_markdown(text):
    check({"a.md": text})


@pytest.mark.parametrize("name", GRAPH_FILES)
def test_a_graph_file_gives_its_edges(build, name):
    assert [cover[:2] for cover in covers_in(build({name: GRAPH_FILES[name]}))] == sorted(
        GRAPH.edges
    )


@settings(max_examples=100)
@given(
    st.sampled_from(sorted(GRAPH_FILES)),
    st.integers(0, 1500),
    st.integers(0, 30),
    st.text('<>"/ 1\n*', max_size=3),
)
def test_any_damage_to_a_graph_file(name, start, length, noise):
    text = GRAPH_FILES[name]
    start %= len(text)
    check({name: text[:start] + noise + text[start + length :]})
