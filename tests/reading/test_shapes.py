"""Nested JSON, related tables, databases, Markdown and frames."""

import json
import sqlite3

import pandas as pd
import pyarrow as pa
import pytest

import covers
from tests.reading.saving import database, workbook
from tests.support import CLEAN, EXPECTED, HEADER, ROWS, artists_in, as_csv, covers_in, write

CASH = ("Johnny Cash", "NIN", "Hurt")
STRIPES = ("The White Stripes", "Dolly Parton", "Jolene")
BOTH = [CASH, STRIPES]


def each(shape):
    return [shape(*cover) for cover in BOTH]


def keyed(shape):
    return dict(each(shape))


def pairs(dataset):
    return [cover[:2] for cover in covers_in(dataset)]


NESTED = {
    "objects for names": each(
        lambda a, o, s: {"title": s, "artist": {"id": a, "name": a}, "original": {"artist": o}}
    ),
    "original as an object": each(
        lambda a, o, s: {
            "title": s,
            "original": {"artist": {"name": o}, "year": 1970},
            "covers": [{"artist": a, "year": 2000}],
        }
    ),
    "names under covers": each(lambda a, o, s: {"title": s, "artist": o, "covers": [a]}),
    "names and objects under covers": [
        {"title": "Hurt", "artist": "NIN", "covers": [{"artist": "Johnny Cash"}]},
        {"title": "Jolene", "artist": "Dolly Parton", "covers": ["The White Stripes"]},
    ],
    "named songs and named covers": each(
        lambda a, o, s: {"name": s, "artist": o, "covers": [{"name": a, "url": "http://x"}]}
    ),
    "keyed by title": keyed(lambda a, o, s: (s, {"original_artist": o, "covered_by": a})),
    "versions keyed by title": keyed(
        lambda a, o, s: (s, [{"artist": a, "year": 2000}, {"artist": o, "year": 1970}])
    ),
    "keyed by slug": keyed(
        lambda a, o, s: (
            f"k{len(s)}",
            {"original_artist": o, "original_track": s, "covers": [{"cover_artist": a}]},
        )
    ),
    "versions with titles": each(
        lambda a, o, s: {
            "title": s,
            "versions": [
                {"title": "Another Name", "performer": a, "date": "2000"},
                {"title": s, "performer": o, "date": "1970"},
            ],
        }
    ),
    "artists over songs over covers": {
        "artists": each(
            lambda a, o, s: {"name": o, "songs": [{"title": s, "covers": [{"artist": a}]}]}
        )
    },
    "albums over tracks": each(
        lambda a, o, s: {
            "title": "An Album",
            "artist": a,
            "cover": "/art.jpg",
            "tracks": [{"title": s, "originalArtist": o}],
        }
    ),
    "a wrapped reply": {
        "meta": {"title": "Page 1", "date": "2024"},
        "data": {"edges": each(lambda a, o, s: {"node": {"song": s, "by": a, "original": o}})},
    },
    "pages": [[row] for row in each(lambda a, o, s: {"song": s, "artist": a, "original": o})],
    "columns and data": {"columns": HEADER[:3], "data": each(lambda a, o, s: [s, a, o])},
}


@pytest.mark.parametrize("shape", NESTED)
def test_nested_json(build, shape):
    assert covers_in(build({"a.json": json.dumps(NESTED[shape])})) == BOTH


def test_a_dotted_name_picks_a_nested_field(build):
    document = each(lambda a, o, s: {"info": {"x": a, "y": {"z": o}}, "song": s})
    flags = {"artist": "info.x", "original_artist": "info.y.z"}
    assert covers_in(build({"a.json": json.dumps(document)}, columns=flags)) == BOTH


def test_an_albums_artist_is_not_the_original_of_its_tracks(build):
    tracks = [{"name": "Jackson", "artists": [{"name": "Johnny Cash"}, {"name": "June Carter"}]}]
    album = {"name": "Duets", "artists": [{"name": "Johnny Cash"}], "tracks": {"items": tracks}}
    dataset = build({"a.json": json.dumps(album)})
    assert (covers_in(dataset), artists_in(dataset)) == ([], {"Johnny Cash", "June Carter"})


def test_a_playlist_reply_gives_its_tracks_artists_and_not_the_albums(build):
    track = {
        "name": "Jackson",
        "artists": [{"name": "Johnny Cash", "id": "a"}, {"name": "June Carter", "id": "b"}],
        "album": {"name": "Hits", "release_date": "1967", "artists": [{"name": "Somebody"}]},
    }
    reply = {"name": "Mine", "owner": {"id": "me"}, "tracks": {"items": [{"track": track}]}}
    frame = build({"a.json": json.dumps(reply)}).to_frame()
    assert set(frame["artist"]) == {"Johnny Cash", "June Carter"}
    assert set(frame["song"]) == {"Jackson"}


def test_a_setlist_counts_its_tapes_and_empty_shows_and_keeps_its_own_songs(build):
    songs = [
        {"name": "Intro", "cover": {"name": "Ennio Morricone"}, "tape": True},
        {"name": "Hurt", "cover": {"name": "NIN"}},
        {"name": "Big River"},
    ]
    show = {"eventDate": "05-07-2002", "artist": {"name": "Johnny Cash"}, "venue": {"name": "Inn"}}
    shows = [
        show | {"sets": {"set": [{"name": "Set 1", "song": songs}]}},
        show | {"sets": {"set": []}},
    ]
    dataset = build({"a.json": json.dumps({"type": "setlists", "setlist": shows})}, strict=True)
    assert covers_in(dataset) == [CASH]
    assert dataset.account["skipped"] == {"tape": 1, "nothing listed": 1}
    assert "2002-07-05" in set(dataset.to_frame()["date"])


ARTISTS = [("id", "name"), (1, "NIN"), (2, "Johnny Cash"), (3, "Dolly Parton"), (4, STRIPES[0])]
RELATED = {
    "artists, songs and covers": {
        "artists": ARTISTS,
        "songs": [("id", "title", "artist_id"), (1, "Hurt", 1), (2, "Jolene", 3)],
        "covers": [("id", "song_id", "artist_id", "year"), (1, 1, 2, 2002), (2, 2, 4, 2000)],
    },
    "ids of artists only": {
        "artists": ARTISTS,
        "covers": [("song", "artistId", "originalArtistId"), ("Hurt", 2, 1), ("Jolene", 4, 3)],
    },
    "pairs of recordings": {
        "artists": ARTISTS,
        "songs": [
            ("id", "title", "artist_id"),
            *((1, "Hurt", 1), (2, "Jolene", 3), (3, "Hurt", 2), (4, "Jolene", 4)),
        ],
        "covers": [("original_id", "cover_id"), (1, 3), (2, 4)],
    },
    "a table that refers to itself": {
        "songs": [
            ("id", "title", "artist", "original_id"),
            *((1, "Hurt", "NIN", None), (2, "Hurt", "Johnny Cash", 1)),
            *((3, "Jolene", STRIPES[0], 4), (4, "Jolene", "Dolly Parton", None)),
        ],
    },
    "shows and their songs": {
        "shows": [("id", "band", "date"), (1, "Johnny Cash", 2002), (2, STRIPES[0], 2000)],
        "songs": [("id", "name", "original_artist"), (1, "Jolene", STRIPES[1]), (2, "Hurt", "NIN")],
        "played": [("show_id", "song_id"), (1, 2), (2, 1)],
    },
}
SAVED = {
    "files": lambda tables: {f"{title}.csv": as_csv(rows) for title, rows in tables.items()},
    "folder": lambda tables: {f"d/{t}.csv": as_csv(rows, ";") for t, rows in tables.items()},
    "sheets": lambda tables: {"a.xlsx": workbook(tables)},
    "sqlite": lambda tables: {"a.db": database(tables)},
    "json": lambda tables: {
        "a.json": json.dumps(
            {
                t: [dict(zip(top, r, strict=True)) for r in rows]
                for t, (top, *rows) in tables.items()
            }
        )
    },
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("shape", RELATED)
def test_related_tables(build, shape, saved):
    assert covers_in(build(SAVED[saved](RELATED[shape]))) == BOTH


def test_edges_to_no_node_are_counted_and_namesake_nodes_stay_apart(build):
    nodes = "Id,Label\n1,Lisa\n2,Lisa\n3,Ann\n4,Sam & Dave\n"
    dataset = build({"nodes.csv": nodes, "edges.csv": "Source,Target\n3,1\n4,2.0\n3,9\n"})
    assert len(artists_in(dataset) - {"Ann", "Sam & Dave"}) == 2
    [skipped] = covers.check(dataset)["skipped"]
    assert (skipped["line"], skipped["reason"]) == (4, "unknown id")


def test_each_folder_of_edges_takes_its_own_nodes(build):
    files = {}
    for folder, (artist, original, _) in zip("ab", BOTH, strict=True):
        files[f"d/{folder}/nodes.csv"] = f"id,name\n0,{artist}\n1,{original}\n"
        files[f"d/{folder}/edges.csv"] = "source,target\n0,1\n"
    assert pairs(build(files)) == [cover[:2] for cover in BOTH]


def test_a_table_of_credits_gives_collaborations(build):
    tables = {
        "artists": ARTISTS,
        "tracks": [("id", "title"), (1, "Duet"), (2, "Solo")],
        "track_artists": [("track_id", "artist_id"), (1, 2), (1, 3), (2, 1)],
    }
    table = covers.rank(build({"a.db": database(tables)}), graph="collab")
    assert set(table["artist"]) == {"Johnny Cash", "Dolly Parton"}


def test_lists_of_ids_under_any_word_for_people_are_joint_credits(build):
    def saved(rows):
        return pd.DataFrame(rows).to_json(orient="table")

    files = {
        "d/artists.json": saved({"artist_name": ["Ann Lee", "Bob Ray", "Cy Do"]}),
        "d/songs.json": saved({"song_name": ["Duet", "Solo"], "members_id": [[0, 2], [1]]}),
    }
    assert set(covers.rank(build(files), graph="collab")["artist"]) == {"Ann Lee", "Cy Do"}


def test_a_table_of_plays_does_not_take_the_place_of_the_songs(build):
    tables = RELATED["a table that refers to itself"] | {"plays": [("song_id", "count"), (2, 9)]}
    assert covers_in(build({"a.db": database(tables)})) == BOTH


def test_those_who_contribute_to_a_song_do_not_cover_it(build):
    tables = {
        "Song": [("ID", "SongName", "Artist"), (1, "Hurt", "Johnny Cash"), (2, "Solo", "NIN")],
        "Contributors": [("ID", "ContName"), (1, "Rick Rubin"), (2, "Mike Campbell")],
        "Credit": [("ContributorID", "SongID", "Role"), (1, 1, "Producer"), (2, 1, "Guitar")],
    }
    dataset = build({"a.db": database(tables)})
    assert covers_in(dataset) == []
    assert len(covers.rank(dataset, graph="collab")) == 3


def test_two_lists_of_covers_with_like_ids_are_not_joined(build):
    header = "song_id,song,artist,original_artist\n"
    files = {f"songs{n}.csv": f"{header}1,{s},{a},{o}\n" for n, (a, o, s) in enumerate(BOTH)}
    assert covers_in(build(files)) == BOTH


def test_a_database_is_left_as_it_was_and_its_other_tables_are_not_read(tmp_path):
    path = write(tmp_path / "a?b.db", database({'the "covers"': [HEADER, *ROWS]}))
    with sqlite3.connect(path) as connection:
        connection.executescript(
            """PRAGMA journal_mode = WAL;
            CREATE TABLE log (message); INSERT INTO log VALUES (CAST(x'ff' AS TEXT));
            CREATE VIEW endless AS
            WITH RECURSIVE n(artist) AS (SELECT 1 UNION ALL SELECT 1 FROM n)
            SELECT * FROM n"""
        )
    connection.close()
    before = path.read_bytes()
    assert covers_in(covers.build(path)) == EXPECTED
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


MARKDOWN = {
    "headings": "# Mine\n\n## {o} - {s}\n- {a} (2000)\n",
    "quoted headings": "## “{s}” – {o} (1970)\n1. [{a}](http://x)\n",
    "brackets in headings": "### {s} ({o})\n* **{a}**, 2000\n",
    "remarks": '## {o} - {s}\n\n**1 found:**\n\n- <a href="x">{a}</a> (2000) [Rock / Pop]\n',
    "indented": "- *{s}* by {o}\n  - {a}\n",
    "typed": '- "{s}" - {a} ({o})\n',
    "video titles": "- [{a} - {s} ({o} cover)](http://x)\n",
    "in words": "1. *{s}* by {a} (originally by {o}, 1970)\n",
    "tables": "## Part\n\n| Song | Artist | Original |\n|:--|---|---|\n"
    "| _{s}_ | [{a}](x) | {o} |\n\n",
}


@pytest.mark.parametrize("style", MARKDOWN)
def test_markdown(build, style):
    text = "".join(each(lambda a, o, s: MARKDOWN[style].format(a=a, o=o, s=s)))
    assert covers_in(build({"a.md": text})) == BOTH


@pytest.mark.parametrize(
    "style", ["## {s} - {o}\n- {a}\n", "## {o} - {s}\n- {a}\n", "- {s} - {a} ({o} cover)\n"]
)
def test_the_side_of_a_dash_whose_names_recur_is_the_artist(build, style):
    text = "".join(style.format(s=s, a=a, o=o) for s, a, o, _ in ROWS)
    assert covers_in(build({"a.md": text})) == EXPECTED


def test_a_markdown_list_that_does_not_say_who_is_who_is_not_guessed_at(build):
    with pytest.raises(covers.CoversError, match="column"):
        build({"a.md": "## NIN\n- Johnny Cash - Hurt\n## Dolly Parton\n- Jolene - Miley Cyrus\n"})


def test_notes_and_exports_beside_the_data_change_nothing(build, tmp_path):
    files = {"d/a.csv": CLEAN, "d/plan.md": "# Plan\n- buy milk\n- more", "d/Thumbs.db": "\0"}
    covers.export(build(files), tmp_path / "d/a.graphml")
    again = covers.build(tmp_path / "d")
    assert covers_in(again) == EXPECTED
    covers.export(again, tmp_path / "d/a.graphml")


def frames():
    frame = pd.DataFrame(ROWS, columns=HEADER)
    yield frame
    yield frame.set_index("song").astype({"artist": "category"})
    yield frame.assign(artist=[311 if a == "311" else a for a in frame["artist"]], note=pd.NA)
    yield frame.assign(date=pd.to_datetime(frame["date"]))
    yield pd.DataFrame([HEADER, *ROWS])
    yield pa.Table.from_pandas(frame)


@pytest.mark.parametrize("frame", list(frames()))
def test_a_frame_is_built_from(frame):
    assert covers_in(covers.build(frame)) == EXPECTED


def test_a_polars_frame_with_lists_beside_a_file(tmp_path):
    polars = pytest.importorskip("polars")
    frame = polars.DataFrame(
        {"song": ["Duet", "Solo"], "artist": [["A", "B"], None], "original": "C"}
    )
    dataset = covers.build([frame, write(tmp_path / "a.csv", CLEAN)])
    assert covers_in(dataset) == sorted([*EXPECTED, ("A", "C", "Duet"), ("B", "C", "Duet")])
    assert dataset.account["skipped"] == {"missing artist": 1}


@pytest.mark.parametrize(
    ("name", "leaders"),
    [
        ("cases/covers/setlists.json", {"The Who": 2, "Neil Young": 1}),
        ("cases/covers/keyed.json", {"The Beatles": 3, "Dolly Parton": 1}),
        ("cases/covers/grouped-versions.json", {"Gwen McCrae": 3}),
        ("cases/covers/nodes-and-edges", {"Bob Dylan": 3, "The Byrds": 1}),
        ("cases/covers/node-link.json", {"Bob Dylan": 3}),
        ("cases/covers/covers.db", {"Bob Dylan": 3, "Dolly Parton": 1}),
        ("cases/covers/list.md", {"Bob Dylan": 2, "Dolly Parton": 1}),
        ("data/covers/setlistfm_dead.json.gz", {"Bob Dylan": 14, "Jerry Garcia": 9, "Bob Weir": 8}),
    ],
)
def test_shared_files_need_no_flags(shared, name, leaders):
    table = covers.rank(shared / name, method="count", top=len(leaders))
    assert dict(zip(table["artist"], table["times_covered"], strict=True)) == leaders
