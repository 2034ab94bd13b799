import gzip
import tempfile
from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

import covers
from tests.reading.test_formats import FILES
from tests.support import as_csv, scores, write

NAMES = [
    "Ann",
    "ANN",
    "The Bees",
    "Bees",
    "Cy Do",
    "Éd",
    "Ed",
    "Ann & Cy Do",
    "Ed feat. Ann",
    "Flo with Cy Do",
    "",
    "-",
]
names = st.sampled_from(NAMES)
songs = st.sampled_from(["S", "s", "T", "U", ""])
dates = st.sampled_from(["", "1960", "1960-05", "1970", "soon"])
SHAPES = {
    ("song", "artist", "original_artist", "date"): st.tuples(songs, names, names, dates),
    ("song", "artist", "is_original", "date"): st.tuples(
        songs, names, st.sampled_from("01"), dates
    ),
    ("song_id", "song", "artist", "date"): st.tuples(st.sampled_from("123"), songs, names, dates),
    ("song", "artist", "artist_id", "version"): st.tuples(
        songs, names, st.sampled_from(["", "1", "2", "1+2"]), st.sampled_from("012")
    ),
    ("source", "target", "weight"): st.tuples(names, names, st.sampled_from(["1", "0.1", "x"])),
    ("artists",): st.tuples(st.sampled_from(["Ann, Ed", "Ed, Cy Do, Ann", "Flo"])),
}
tables = st.one_of(
    *(
        st.tuples(st.just(header), st.lists(rows.filter(any), min_size=1, max_size=10))
        for header, rows in SHAPES.items()
    )
)


def built(contents):
    with tempfile.TemporaryDirectory() as folder:
        paths = [
            write(Path(folder, f"{i}{suffix}"), content)
            for i, (suffix, content) in enumerate(contents)
        ]
        with suppress(covers.CoversError):
            return covers.build(paths)
    return None


def from_tables(files):
    return built([(".csv", as_csv([header, *rows])) for header, rows in files])


def all_scores(dataset):
    found = {}
    for graph in ("covers", "reverse", "collab") if dataset else ():
        with suppress(covers.CoversError):
            found[graph] = {name: round(s, 12) for name, s in scores(dataset, graph=graph).items()}
    return found


@settings(max_examples=120)
@given(st.lists(tables, min_size=1, max_size=3), st.randoms(use_true_random=False))
def test_order_and_repetition_change_no_score_and_the_account_adds_up(files, random):
    dataset = from_tables(files)
    shuffled = [
        (header, random.sample(rows, len(rows)))
        for header, rows in random.sample(files, len(files))
    ]
    assert all_scores(from_tables(shuffled)) == all_scores(dataset)
    assert all_scores(from_tables(files + shuffled)) == all_scores(dataset)
    if dataset:
        account = dataset.account
        assert account["rows_read"] == sum(len(rows) for _, rows in files)
        assert account["rows_read"] == account["rows_used"] + len(covers.check(dataset)["skipped"])
        frame = dataset.to_frame()
        assert account["rows_used"] <= frame["performance_number"].nunique()


@st.composite
def damaged_files(draw):
    name = draw(st.sampled_from(sorted(FILES)))
    content = bytearray(FILES[name] if isinstance(FILES[name], bytes) else FILES[name].encode())
    noise = st.one_of(
        st.binary(max_size=6),
        st.sampled_from([b'"', b",", b"\n", b"{", b"]", b"\\ud800", b"\0", b" feat. "]),
    )
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(content)))
        content[start : start + draw(st.integers(0, 6))] = draw(noise)
    return Path(name).suffix, bytes(content)


any_bytes = st.tuples(
    st.sampled_from([".csv", ".json", ".txt"]), st.binary() | st.binary().map(gzip.compress)
)


@settings(max_examples=400)
@given(damaged_files() | any_bytes)
def test_any_bytes_give_a_dataset_that_adds_up_or_a_clear_error(file):
    dataset = built([file])
    if dataset:
        account = covers.check(dataset)["account"]
        assert account["rows_read"] == account["rows_used"] + sum(account["skipped"].values())
