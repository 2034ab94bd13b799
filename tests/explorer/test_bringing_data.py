import io
import shlex
import zipfile

import openpyxl
import pytest

import covers
from covers.explorer.origin import Origin
from covers.explorer.workspace import Data
from tests.support import CLEAN, EXPECTED, covers_in, write

MISSPELT = CLEAN + "Yesterday,Ray Charles,The Beatels,1967\n"
ODD_HEADERS = "a,b,c\nHurt,Nine Inch Nails,Johnny Cash\nRespect,Otis Redding,Aretha Franklin\n"
ONE_BAND = "song,artist\nHelp!,The Beatles\nSomething,The Beatles\nJolene,Dolly Parton\n"


def saved(app, tmp_path, address, name):
    return write(tmp_path / name, app.get(address).data)


def test_the_preview_shows_rows_roles_and_the_sentence(app):
    page = app.upload({"mine.csv": CLEAN})
    assert page.texts(".sample tbody tr")[0].startswith("Hurt")
    roles = [option["value"] for option in page.soup.select(".sample option[selected]")]
    assert roles == ["song", "artist", "original_artist", "date"]
    assert "Johnny Cash covered" in page.texts(".sentence")[0]
    turned = app.get(f"/data/columns?{page.query}&0-0-artist=&0-0-1=original_artist&0-0-2=artist")
    assert "Nine Inch Nails covered" in turned.texts(".sentence")[0]


@pytest.mark.parametrize(
    ("content", "choices", "expected"),
    [
        (CLEAN, "", EXPECTED),
        (
            ODD_HEADERS,
            "0-0-artist=&0-0-0=song&0-0-1=original_artist&0-0-2=artist",
            [
                ("Aretha Franklin", "Otis Redding", "Respect"),
                ("Johnny Cash", "Nine Inch Nails", "Hurt"),
            ],
        ),
        (
            ONE_BAND,
            "0-0-artist=Our+Band&0-0-1=original_artist",
            [
                ("Our Band", "Dolly Parton", "Jolene"),
                ("Our Band", "The Beatles", "Help!"),
                ("Our Band", "The Beatles", "Something"),
            ],
        ),
        (CLEAN.encode("cp1252"), "0-use=covers&0-encoding=cp1252", EXPECTED),
    ],
    ids=["clear", "odd headers", "one band", "encoding"],
)
def test_the_dataset_the_recipe_and_the_command_agree(
    app, cli, tmp_path, content, choices, expected
):
    assert app.bring({"mine.csv": content}, choices).request.path == "/data"
    assert list(tmp_path.iterdir()) == []
    write(tmp_path / "mine.csv", content)
    dataset = saved(app, tmp_path, "/data/covers.parquet", "saved.parquet")
    recipe = saved(app, tmp_path, "/data/covers.toml", "covers.toml")
    assert covers_in(covers.load(dataset)) == covers_in(covers.build(recipe)) == expected
    command = shlex.split(app.get("/").texts("pre")[0])[1:]
    assert cli(*command, "--format", "json").json == app.get("/api/rank?top=0").json


def test_a_header_in_an_unknown_language(app):
    text = ODD_HEADERS.replace("a,b,c", "Was,Wessen,Wer")
    roles = "0-0-0=song&0-0-1=original_artist&0-0-2=artist"
    app.bring({"mine.csv": text}, f"0-use=covers&0-first-row=header&{roles}")
    assert [cover[0] for cover in covers_in(app.space.data.dataset)] == [
        "Aretha Franklin",
        "Johnny Cash",
    ]


def test_a_guess_is_only_taken_by_its_link(app):
    page = app.upload({"show.csv": "contestant,song,artist\nKelly Clarkson,Respect,Otis Redding\n"})
    assert {option["value"] for option in page.soup.select(".sample option[selected]")} == {""}
    assert page.soup.select("#build-button[disabled]")
    taken = app.get(page.soup.select_one(".suggestion a")["href"])
    assert taken.texts(".sentence")[0].startswith(
        'Kelly Clarkson covered "Respect" by Otis Redding'
    )


def test_a_downloaded_dataset_opens_again(app):
    stored, before = app.get("/data/covers.parquet").data, app.get("/api/rank").json
    app.bring({"mine.csv": CLEAN})
    app.upload({"covers.parquet": stored})
    assert app.get("/api/rank").json == before


def test_a_zip_of_song_folders(app):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("Hurt/Nine Inch Nails.txt", "First release")
        archive.writestr("Hurt/Johnny Cash.txt", "2002")
    app.bring({"songs.zip": packed.getvalue()})
    places = app.get("/artist?name=Johnny+Cash").texts(".place")
    assert places == ["songs.zip/Hurt/Johnny Cash.txt, line 1"]


def test_a_choice_for_one_sheet_keeps_the_other(app):
    book = openpyxl.Workbook()
    for sheet, text in ((book.active, CLEAN), (book.create_sheet("Ours"), ONE_BAND)):
        for line in text.splitlines()[:2]:
            sheet.append(line.split(","))
    book.save(packed := io.BytesIO())
    app.bring({"book.xlsx": packed.getvalue()}, "0-1-artist=Us&0-1-1=original_artist")
    assert covers_in(app.space.data.dataset) == [
        ("Johnny Cash", "Nine Inch Nails", "Hurt"),
        ("Us", "The Beatles", "Help!"),
    ]


def test_files_that_are_joined_by_id(app):
    nodes = "id,label\n1,Bob Dylan\n2,The Byrds\n3,Adele\n"
    app.bring({"nodes.csv": nodes, "edges.csv": "source,target\n2,1\n3,1\n"})
    assert app.get("/").texts("tbody th a")[0] == "Bob Dylan"


def test_a_duplicate_is_merged_by_a_click_and_parted_again(app, tmp_path):
    app.bring({"mine.csv": MISSPELT})
    [button] = app.get("/data/problems").soup.select("button[name=accept]")
    app.post("/data/aliases", accept=button["value"])
    assert app.get("/api/artist?name=The+Beatles").json["times_covered"] == 3
    write(tmp_path / "mine.csv", MISSPELT)
    saved(app, tmp_path, "/data/aliases", "aliases.txt")
    again = covers.build(saved(app, tmp_path, "/data/covers.toml", "covers.toml"))
    assert covers.artist(again, "The Beatles")["times_covered"] == 3
    app.post("/data/aliases", undo=button["value"])
    assert app.get("/api/artist?name=The+Beatles").json["times_covered"] == 2


def test_added_files_keep_the_earlier_choices_and_merges(app):
    app.bring({"ours.csv": ONE_BAND}, "0-0-artist=Our+Band&0-0-1=original_artist")
    app.post("/data/aliases", accept="Dolly Parton => The Beatles")
    added = app.upload({"facts.csv": "artist,country\nThe Beatles,UK\n"}, add="on")
    app.post(f"/data/build?{added.query}&1-use=artists")
    for _ in range(4):
        app.upload({"other.csv": CLEAN})
    app.post("/data/aliases", accept="Our Band => Us")
    found = app.get("/api/artist?name=The+Beatles").json
    assert (found["times_covered"], found["facts"]) == (3, {"country": ["UK"]})
    assert found["contributors"][0]["artist"] == "Us"


def test_a_stored_dataset_only_collects_its_merges(app, build):
    app.space.show(Data(build(MISSPELT), Origin(typed=(), can_rebuild=False)))
    page = app.post("/data/aliases", accept="The Beatels => The Beatles")
    assert "when you build it again" in page.text
    assert app.get("/data/aliases").text == "The Beatels => The Beatles\n"


@pytest.mark.parametrize("content", [b"", bytes(range(256)) * 9, b"PK\3\4 torn", ONE_BAND.encode()])
def test_files_that_give_no_dataset_leave_the_data_as_it_was(app, content):
    before = app.space.data
    page = app.bring({"mine.csv": content})
    assert "mine.csv" in page.texts("main")[0]
    assert page.texts(".problem")
    assert str(app.space.folder) not in page.text
    assert app.space.data is before


def test_a_file_that_cannot_be_read_can_be_left_out(app):
    assert app.bring({"mine.csv": CLEAN, "photo.png": bytes(999)}, "1-use=none").status_code == 200
    assert covers_in(app.space.data.dataset) == EXPECTED
