"""Write a constructed MusicBrainz dump as FOLDER/mbdump.tar.bz2, or as FOLDER/unpacked.

    python benchmarks/dump_generate.py RECORDINGS FOLDER [--unpacked]

Tables keep their real proportions to `recording`. Those of `work` (6%), `l_recording_work`
(25%), `l_artist_work` (10%) and the areas are not published, and are guesses. Tables that covers
does not read are left out.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import duckdb

from scrapers.musicbrainz import model

HEAD = {"TIMESTAMP": "2026-01-01", "COPYING": "constructed", "README": "constructed"}
HEAD |= {"REPLICATION_SEQUENCE": "1", "SCHEMA_SEQUENCE": "31"}

AREAS, COUNTRIES = 100_000, 250
# By id: cover, live, medley, partial, karaoke; and performance, composer, part of an area.
ATTRIBUTES = [*model.MARKS.values(), model.KARAOKE]
LINK_TYPES = [model.PERFORMANCE, model.WRITING["composer"], model.PART_OF_AREA]

MACROS = r"""
CREATE MACRO pick(i, salt, n) AS (md5_number_lower(i || '/' || salt) % n)::INT;
CREATE MACRO popular(i, salt, n) AS floor(pow(pick(i, salt, 1000000) / 1e6, 2) * n)::INT;
CREATE MACRO gid(i, salt) AS md5(i || '/' || salt)::UUID;
CREATE MACRO title(i, salt) AS 'Título ' || left(md5(i || salt), 10)
    || if(i % 997 = 0, '\\ \t', '');
CREATE MACRO stamp(i) AS (TIMESTAMP '2012-01-01' + to_seconds(pick(i, 0, 400000000))) || '+00';
CREATE MACRO maybe(i, salt, n) AS nullif(pick(i, salt, n + 1), 0);
"""


def tables(n: int) -> dict[str, tuple[int, str]]:
    """For each table, in archive order, its rows and the SQL of row `i`."""
    artists, credits, works = int(n * 0.074), int(n * 0.096), int(n * 0.06)
    releases, media, links = int(n * 0.144), int(n * 0.158), int(n * 0.029)
    day = "1950 + pick(i, 1, 75), maybe(i, 2, 12), if(maybe(i, 2, 12) > 0, maybe(i, 3, 28), NULL)"
    dates = "NULL, " * 6
    return {
        "artist": (
            artists,
            f"i, gid(i, 'a'), title(i, 'a'), title(i, 'a'), {dates} maybe(i, 14, 6), "
            f"maybe(i, 15, {AREAS}), NULL, '', 0, stamp(i), 'f', NULL, NULL",
        ),
        "artist_credit_name": (
            int(credits * 1.86),
            f"if(i < {credits}, i, (i - {credits}) // 2), if(i < {credits}, 0, 1 + i % 2), "
            f"popular(i, 1, {artists}), title(i, 'c'), [' & ', ', ', ' feat. '][1 + i % 3]",
        ),
        "iso_3166_1": (COUNTRIES, "i, chr(65 + (i // 26)::INT) || chr(65 + (i % 26)::INT)"),
        "l_area_area": (
            AREAS - COUNTRIES,
            f"i, {links + 1}, i // 20, i + {COUNTRIES}, 0, stamp(i), 0, '', ''",
        ),
        "l_artist_work": (
            n // 10,
            f"i, {links}, popular(i, 16, {artists}), pick(i, 17, {works}), 0, stamp(i), 0, '', ''",
        ),
        "l_recording_work": (
            n // 4,
            f"i, pick(i, 4, {links}), pick(i, 5, {n}), popular(i, 6, {works}), 0, stamp(i), 0, "
            "'', ''",
        ),
        "link": (links + 2, f"i, greatest(i - {links - 1}, 0), {dates} 1, stamp(i), 'f'"),
        "link_attribute": (
            links // 2,
            "i, CASE WHEN i % 50 < 3 THEN 2 + i % 50 ELSE (i % 3 = 0)::INT END, stamp(i)",
        ),
        "link_attribute_type": (5, f"i, NULL, 1, 0, {ATTRIBUTES}[i + 1], '', '', NULL"),
        "link_type": (
            3,
            f"i, NULL, 0, {LINK_TYPES}[i + 1], '', '', '', '', '', '', '', NULL, 'f', 't', 0, 1",
        ),
        "medium": (media, f"i, i % {releases}, 1, 1, '', 0, stamp(i), 9, gid(i, 'm')"),
        "recording": (
            n,
            f"i, gid(i, 'r'), title(i, 'r'), pick(i, 7, {credits}), pick(i, 8, 400000), '', 0, "
            "stamp(i), 'f'",
        ),
        "release": (
            releases,
            "i, gid(i, 'l'), title(i, 'l'), 1, i, maybe(i, 9, 6), NULL, 120, 28, NULL, '', 0, -1, "
            "stamp(i)",
        ),
        "release_country": (int(n * 0.331), f"pick(i, 10, {releases}), 222, {day}"),
        "release_unknown_country": (int(n * 0.012), f"pick(i, 11, {releases}), {day}"),
        "track": (
            int(n * 1.44),
            f"i, gid(i, 't'), if(i < {n}, i, pick(i, 12, {n})), pick(i, 13, {media}), i % 12, "
            "i % 12, title(i, 't'), 1, pick(i, 8, 400000), 0, stamp(i), 'f'",
        ),
        "work": (works, "i, gid(i, 'w'), title(i, 'w'), 17, '', 0, stamp(i)"),
    }


def write_tables(recordings: int, unpacked: Path) -> list[str]:
    (unpacked / "mbdump").mkdir(parents=True)
    for name, text in HEAD.items():
        (unpacked / name).write_text(f"{text}\n")
    members = [*HEAD]
    with duckdb.connect() as database:
        database.execute(f"SET enable_progress_bar = false; {MACROS}")
        for name, (rows, columns) in tables(recordings).items():
            members.append(f"mbdump/{name}")
            database.execute(
                f"COPY (SELECT {columns} FROM range({rows}) AS numbers(i)) TO $path "
                r"(FORMAT csv, DELIMITER '\t', HEADER false, QUOTE '', ESCAPE '', NULLSTR '\N')",
                {"path": str(unpacked / members[-1])},
            )
    return members


if __name__ == "__main__":
    folder = Path(sys.argv[2]).resolve()
    written = write_tables(int(sys.argv[1]), folder / "unpacked")
    if "--unpacked" not in sys.argv:
        program = "lbzip2" if shutil.which("lbzip2") else "bzip2"
        pack = ["tar", "--use-compress-program", program, "-cf", folder / "mbdump.tar.bz2"]
        subprocess.run([*pack, *written], cwd=folder / "unpacked", check=True)
        shutil.rmtree(folder / "unpacked")
