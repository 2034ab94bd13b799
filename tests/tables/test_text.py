"""The decoder and the delimited reader, against the standard library's."""

import csv
import io
import math
import random

import pytest

from covers.tables import limits
from covers.tables.decoding import Decoder, decode_text
from covers.tables.delimited import read_delimited, read_rows
from covers.tables.files import File
from covers.tables.numbers import parse_numbers, parse_weights


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_text_is_the_same_wherever_blocks_end(codec, end):
    lines = ["plain"] * 1000 + [f"Björk,Mötley Crüe,{'x' * (n % 7)}" for n in range(2000)]
    stream = io.BytesIO(end.join(lines).encode(codec))
    blocks = list(Decoder("a").blocks(stream, 4097))
    assert len(blocks) > 5
    assert all(block.endswith(b"\n") for block in blocks[:-1])
    assert b"".join(blocks).decode() == "\n".join(lines)


def test_a_declared_encoding_comes_after_utf8_and_before_a_guess():
    assert decode_text("Кино".encode("koi8_r"), "a", declared=["koi8-r"]) == ("Кино", [])
    assert decode_text("Кино".encode(), "a", declared=["koi8-r"]) == ("Кино", [])


@pytest.mark.parametrize(("name", "codec"), [("sanremo.csv", "cp1252"), ("czech.txt", "cp1250")])
def test_real_lists_of_names_survive_their_code_page(shared, name, codec):
    saved = (shared / "data/covers" / name).read_text().encode(codec, "ignore")
    assert decode_text(saved, name)[0] == saved.decode(codec)


@pytest.mark.parametrize("seed", range(5))
def test_rows_and_their_lines_agree_with_the_csv_module_across_blocks(monkeypatch, seed):
    monkeypatch.setattr(limits, "LINES_IN_A_CELL", 5)
    monkeypatch.setattr("covers.tables.files._BLOCK_BYTES", 4096)
    monkeypatch.setattr("covers.tables.table._CODED_ROWS", 300 * seed + 1000 * (seed == 4))
    words = ["Hurt", "a, b", 'say "no"', "two\nlines", "", "Björk"]
    words += ["plain"] * 50 * (seed % 2)
    choose = random.Random(seed).choice
    rows = [[str(number), choose(words), choose(words)] for number in range(2000)]
    text = io.StringIO()
    lines = []
    for row in rows:
        lines.append(text.getvalue().count("\n") + 1)
        csv.writer(text, lineterminator="\n").writerow(row)
    file = File.holding("a", text.getvalue().encode())

    body = read_delimited(file, ",").body(1, 3)
    columns = [body.coded(index).to_pylist() for index in range(3)]
    assert [list(row) for row in zip(*columns, strict=True)] == rows[1:]
    assert body.lines.tolist() == lines[1:]
    assert [line.cells for line in read_rows("a", file.blocks(), ",")] == rows


def test_numbers_in_either_convention():
    assert parse_numbers(["1.5", "1,200", "1 200", "-3"])[0] == [1.5, 1200, 1200, -3]
    assert parse_numbers(["1,5", "1.200", "1.200,5"])[0] == [1.5, 1200, 1200.5]


def test_an_empty_weight_counts_one_and_a_bad_one_is_no_number():
    (empty, *bad), notes = parse_weights(["", "0", "-1", "many", "inf"])
    assert (empty, notes) == (1, ["an empty weight counts 1."])
    assert all(map(math.isnan, bad))
