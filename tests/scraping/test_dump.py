"""The dump reader, on constructed dumps in the documented format."""

import bz2
import random
import shutil

import pyarrow.parquet as pq
import pytest

from tests.scraping.dump_files import DERIVED_COLUMNS, Dump, write_archive, write_folder
from tests.scraping.world import EVERYTHING, SHOWN, UNKNOWN, Take, WebService, mbid

pytest.importorskip("duckdb", reason="needs the extra `dump`")


@pytest.fixture
def convert(cli, tmp_path):
    def run(members, *flags):
        archive = write_archive(tmp_path / "mbdump.tar.bz2", members)
        return cli("scrape", "musicbrainz-dump", archive.name, "-o", "data/out.csv", *flags)

    return run


@pytest.fixture(params=["programs", "python"])
def _decompressor(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(shutil, "which", lambda name: None)


@pytest.mark.usefixtures("_decompressor")
@pytest.mark.parametrize("name", ["mbdump.tar.bz2", "mbdump-sample.tar.xz"])
def test_an_archive_gives_the_rows_worked_out_from_the_world(cli, tmp_path, name):
    run = cli("scrape", "musicbrainz-dump", write_archive(tmp_path / name, Dump().members()))
    left = sorted(path.name for path in (tmp_path / "data").iterdir())
    assert left == ["musicbrainz-dump.artists.parquet", "musicbrainz-dump.parquet"]
    rows = pq.read_table("data/musicbrainz-dump.parquet").to_pylist()
    assert sorted(tuple(row[key] for key in SHOWN) for row in rows) == sorted(EVERYTHING)
    assert "Left out 1: karaoke\nLeft out 1: placeholder" in run.err
    assert "14 rows to data/musicbrainz-dump.parquet: 5 songs, 2 with writers" in run.err


@pytest.mark.parametrize("inside", [".", "mbdump"])
def test_an_unpacked_folder_under_an_awkward_name(cli, tmp_path, written, inside):
    folder = write_folder(tmp_path / "it's [a] *dump", Dump().members(schema=30))
    cli("scrape", "musicbrainz-dump", folder / inside, "-o", folder / "o'ut.csv")
    assert sorted(written(*SHOWN, path=folder / "o'ut.csv")) == sorted(EVERYTHING)


def test_escapes_are_undone_and_formulas_guarded(convert, written, monkeypatch):
    monkeypatch.setattr("scrapers.dump.tables._BLOCK", 200)
    names = ["a\tb\nc\rd\be\ff\vg", "\\N", "back\\\\tab\\", '"quote, Björk', "NULL", "=1+1", "'@x"]
    convert(Dump([Take(name, (name,), "", [(name,)]) for name in names]).members())
    expected = [*names[:5], "'=1+1", "''@x"]
    assert written("song", "artist") == [(name, name) for name in expected]


def test_the_dump_and_the_web_service_agree_on_a_random_world(
    convert, serve, scrape, written, monkeypatch
):
    monkeypatch.setattr("scrapers.dump.join._ROWS_IN_A_SLICE", 100)
    pick = random.Random(1)
    artists = ["Alder", "Birch", "Cé\\dar", 'Dog "wood"', "-Elm", UNKNOWN]
    phrases = [" & ", ", ", " feat. ", " With ", " without ", " w/ "]
    attributes = ["cover", "live", "medley", "partial", "karaoke"]
    takes = []
    for number in range(400):
        credit = [pick.choice(artists)]
        for _ in range(pick.choice([0, 0, 1, 2, 3])):
            credit += [pick.choice(phrases), pick.choice(artists)]
        links = [
            (f"Song {pick.randrange(80)}", *pick.sample(attributes, pick.choice([0, 0, 1, 2])))
            for _ in range(pick.choice([1, 1, 2]))
        ]
        date = pick.choice(["", "1970", "1970-11", "1970-11-03", "1971"])
        takes.append(Take(str(number), tuple(credit), date, links))
    kinds = ["composer", "lyricist", "writer", "arranger"]
    writers = {
        f"Song {n}": [(pick.choice([*artists, "Holly"]), pick.choice(kinds)) for _ in range(n % 6)]
        for n in range(80)
    }
    convert(Dump(takes, writers).members())
    flags = ("--artist", mbid("Alder"), "--depth", 3, "-o", "web.csv")
    scrape("musicbrainz", serve(WebService(takes, writers=writers)), *flags)
    for suffix, least in ((".csv", 250), (".artists.csv", 3)):
        from_dump, from_web = (
            sorted(tuple(row.items()) for row in written(path=stem + suffix))
            for stem in ("data/out", "web")
        )
        assert len(from_web) >= least
        assert from_dump == from_web


@pytest.mark.parametrize(
    ("name", "flags"), [("mbdump-derived.tar.bz2", []), ("tags.tar", ["--derived", "tags.tar"])]
)
def test_genres_come_from_the_derived_dump_with_its_licence(
    convert, tmp_path, written, name, flags
):
    dump = Dump()
    for tag, votes in {"blues": 2, "folk": 5, "acid jazz": 2, "polka": 0, "ska": -1}.items():
        dump.tag("Alder", tag, votes)
    dump.tag("Alder", "seen live", 9, is_genre=False)
    dump.tag("Gorse", "ska", 1)
    assert "Licence: CC0 1.0\n" in convert(dump.members()).err
    assert "genres" not in written(path="data/out.artists.csv")[0]
    write_archive(tmp_path / name, dump.members(wanted=DERIVED_COLUMNS))
    assert "genres CC BY-NC-SA 3.0 (non-commercial use only)" in convert(dump.members(), *flags).err
    beside = "data/out.artists.csv"
    assert sorted(written("artist", "type", "country", "main_genre", "genres", path=beside)) == [
        ("Alder", "Person", "GB", "folk", "folk|acid jazz|blues"),
        ("Birch", "Group", "", "", ""),
        ("Gorse", "", "", "ska", "ska"),
        ("Holly", "Person", "US", "", ""),
    ]
    assert set(written("source_license", path=beside)) == {("CC0 1.0; genres CC BY-NC-SA 3.0",)}
    assert set(written("source_license")) == {("CC0 1.0",)}


@pytest.mark.parametrize(
    ("name", "said"), [("mbdump.tar.bz2", "lacks mbdump/artist_tag"), ("none", "does not exist")]
)
def test_a_wrong_derived_dump_is_named(convert, name, said):
    run = convert(Dump().members(), "--derived", name)
    assert (run.code, f"{name} {said}" in run.err) == (1, True)


def test_empty_tables_may_be_absent_and_dangling_links_are_counted(convert, written):
    dump = Dump([Take("a", ("Alder",), "", [("Anchor",)])])
    dump.add("l_recording_work", id=9, link=1, entity0=99, entity1=1)
    dump.add("link", id=77, link_type=15)
    dump.add("l_recording_work", id=10, link=77, entity0=98, entity1=1)
    members = {k: v for k, v in dump.members().items() if "release" not in k and "track" not in k}
    assert "Left out 1: link to a recording or work that is not" in convert(members).err
    assert written(*SHOWN) == [("Anchor", "Alder", "", "", "")]


def test_no_member_is_written_by_its_own_path(convert, tmp_path, written):
    strays = ["../stray", "mbdump/../../stray", str(tmp_path / "stray"), "../mbdump/work"]
    convert(Dump().members() | dict.fromkeys(strays, b"x\n"))
    assert sorted(written(*SHOWN)) == sorted(EVERYTHING)
    assert not [*tmp_path.rglob("stray"), *tmp_path.parent.glob("stray")]


def test_an_unknown_schema_is_refused_unless_asked(convert, written):
    members = Dump().members(schema=40)
    members["mbdump/work"] = members["mbdump/work"].replace(b"\n", b"\tnew column\n")
    run = convert(members)
    assert (run.code, "schema 40" in run.err, "--any-schema" in run.err) == (1, True, True)
    convert(members, "--any-schema")
    assert sorted(written(*SHOWN)) == sorted(EVERYTHING)


@pytest.mark.parametrize(
    ("member", "tail", "said"),
    [
        ("mbdump/work", b"6\tshort\n", "mbdump/work, line 6: 2 columns in place of 7"),
        ("mbdump/work", b"x" + b"\t" * 6, "mbdump/work, line 6: column 1 is not a number"),
        ("mbdump/work", b"6\t\t\xff" + b"\t" * 4, "mbdump/work, line 6: the text is not UTF-8"),
        ("mbdump/work", None, "lacks mbdump/work"),
        ("SCHEMA_SEQUENCE", None, "has no SCHEMA_SEQUENCE"),
    ],
)
def test_a_faulty_dump_names_the_place(convert, tmp_path, monkeypatch, member, tail, said):
    monkeypatch.setattr("scrapers.dump.tables._BLOCK", 150)
    members = Dump().members()
    content = members.pop(member)
    run = convert(members | ({member: content + tail} if tail else {}))
    assert (run.code, said in run.err) == (1, True), run.err
    assert not list((tmp_path / "data").iterdir())


@pytest.mark.usefixtures("_decompressor")
@pytest.mark.parametrize(
    "damage",
    [
        lambda whole: whole[:-5],
        lambda whole: whole[:500] + b"\0\0\0" + whole[503:],
        lambda whole: bz2.compress(bz2.decompress(whole)[:3000]),
        lambda whole: b"<html>Not found</html>",
        lambda whole: b"",
    ],
    ids=["last bytes", "middle", "inner tar", "web page", "empty"],
)
def test_a_damaged_download_keeps_the_previous_output(cli, tmp_path, damage):
    archive = write_archive(tmp_path / "mbdump.tar.bz2", Dump().members())
    archive.write_bytes(damage(archive.read_bytes()))
    (tmp_path / "out.csv").write_text("before")
    run = cli("scrape", "musicbrainz-dump", ".", "-o", "out.csv")
    assert (run.code, "mbdump.tar.bz2" in run.err) == (1, True)
    assert (tmp_path / "out.csv").read_text() == "before"


def test_what_a_killed_run_left_is_cleared(convert, tmp_path):
    leftover = tmp_path / "data" / ".covers-dump-old"
    leftover.mkdir(parents=True)
    (leftover / "lock").touch()
    assert (convert(Dump().members()).code, leftover.exists()) == (0, False)
