"""From the extracted tables to a row for each performance, by the web scraper's rules.

Every step is a join, a sort or an aggregate of fixed size, which DuckDB can spill to disk.
"""

from collections import Counter
from itertools import pairwise

from duckdb import DuckDBPyConnection

from covers.steps import Advance
from scrapers.musicbrainz import model

_SET_UP = """
CREATE MACRO one_or_array(names) AS
    CASE WHEN len(names) > 1 THEN to_json(names)::VARCHAR ELSE coalesce(names[1], '') END;
CREATE VIEW typed_link AS
    SELECT link.id AS link, gid AS kind FROM link JOIN link_type ON link_type.id = link.link_type;
CREATE TABLE credit_text (
    credit INTEGER, artist VARCHAR, artist_id VARCHAR, guest VARCHAR, guest_id VARCHAR,
    printed VARCHAR
);
CREATE TABLE writer_text (work INTEGER, writer VARCHAR, writer_id VARCHAR);
CREATE TABLE genre_text (id INTEGER, main_genre VARCHAR, genres VARCHAR);
"""

# `attributes` has a bit for each of $attributes: karaoke, then the marks.
_LINKS = """
CREATE TABLE performance AS
WITH flags AS (
    SELECT link, bit_or(1 << (list_position($attributes, gid) - 1)) AS attributes
    FROM link_attribute JOIN link_attribute_type ON id = attribute_type
    GROUP BY link
)
SELECT recording, work, coalesce(bit_or(attributes), 0) AS attributes
FROM l_recording_work LEFT JOIN flags USING (link)
WHERE link IN (SELECT link FROM typed_link WHERE kind = $performance)
GROUP BY recording, work
"""

_PLACEHOLDERS = """
CREATE TABLE placeholder AS SELECT id FROM artist
WHERE coalesce(name, '') = '' OR list_contains($ids, gid) OR list_contains($names, lower(name))
"""

_RECORDINGS = """
CREATE TABLE take AS SELECT * FROM recording WHERE id IN (SELECT recording FROM performance)
"""

# A day is the number YYYYMMDD with 99 for an unknown part, which then sorts last.
_DATES = """
CREATE TABLE first_release AS
WITH release_day AS (
    SELECT release, min(y * 10000 + coalesce(m * 100 + coalesce(d, 99), 9999)) AS day
    FROM (FROM release_country UNION ALL FROM release_unknown_country)
    WHERE y BETWEEN 1 AND 9999
        AND release IN (SELECT id FROM release WHERE status IS DISTINCT FROM $cancelled)
    GROUP BY release
)
SELECT recording, min(day) AS day
FROM track JOIN medium ON medium.id = track.medium JOIN release_day USING (release)
WHERE recording IN (SELECT id FROM take)
GROUP BY recording
"""

_MEMBERS = """
CREATE TABLE member AS
SELECT credit, place, artist.id, gid, artist.name,
    coalesce(part.name, '') || coalesce(join_phrase, '') AS printed,
    regexp_matches(coalesce(join_phrase, ''), $guest_phrase) AS guests_follow,
    artist.id IS NOT NULL AND artist.id NOT IN (FROM placeholder) AS is_real
FROM artist_credit_name AS part LEFT JOIN artist ON artist.id = part.artist
WHERE credit IN (SELECT credit FROM take)
ORDER BY credit
"""

_CREDITS = """
INSERT INTO credit_text
WITH sided AS (
    SELECT *,
        is_real AND place = min(place) OVER (PARTITION BY credit, gid) AS counts,
        coalesce(place > min(place) FILTER (guests_follow) OVER (PARTITION BY credit), false)
            AS is_guest
    FROM member WHERE credit >= $first AND credit < $beyond
), gathered AS (
    SELECT credit, list_sort(list({place: place, gid: gid, name: name, printed: printed,
        leads: counts AND NOT is_guest, guests: counts AND is_guest})) AS parts
    FROM sided GROUP BY credit
)
SELECT credit,
    one_or_array([p.name FOR p IN parts IF p.leads]),
    array_to_string([p.gid FOR p IN parts IF p.leads], '+'),
    one_or_array([p.name FOR p IN parts IF p.guests]),
    array_to_string([p.gid FOR p IN parts IF p.guests], '+'),
    array_to_string([p.printed FOR p IN parts], '')
FROM gathered WHERE len([p FOR p IN parts IF p.leads]) > 0
"""

_WRITERS = """
CREATE TABLE writer AS
SELECT DISTINCT work, id, gid, name FROM l_artist_work JOIN artist ON id = l_artist_work.artist
WHERE link IN (SELECT link FROM typed_link WHERE list_contains($writing, kind))
    AND work IN (SELECT work FROM kept) AND id NOT IN (FROM placeholder)
ORDER BY work
"""

_WRITER_LISTS = """
INSERT INTO writer_text
SELECT work, one_or_array([p.name FOR p IN parts]), array_to_string([p.gid FOR p IN parts], '+')
FROM (
    SELECT work, list_sort(list({name: name, gid: gid})) AS parts
    FROM writer WHERE work >= $first AND work < $beyond GROUP BY work
)
"""

_JUDGED = """
CREATE TABLE judged AS
SELECT performance.work, take.gid, take.credit, attributes, coalesce(day, 99999999) AS day,
    CASE WHEN take.id IS NULL OR work.id IS NULL THEN 1 WHEN attributes & 1 = 1 THEN 2
        WHEN credit_text.credit IS NULL THEN 3 WHEN coalesce(work.name, '') = '' THEN 4 END AS fault
FROM performance
    LEFT JOIN take ON take.id = performance.recording
    LEFT JOIN work ON work.id = performance.work
    LEFT JOIN credit_text ON credit_text.credit = take.credit
    LEFT JOIN first_release ON first_release.recording = performance.recording;
CREATE VIEW kept AS FROM judged WHERE fault IS NULL
"""
_FAULTS = {
    1: "link to a recording or work that is not in the dump",
    2: model.LEFT_OUT_KARAOKE,
    3: model.LEFT_OUT_PLACEHOLDER,
    4: model.LEFT_OUT_UNTITLED,
}

_NAMED = """
CREATE TABLE named AS
SELECT id FROM writer
UNION SELECT id FROM member WHERE is_real AND credit IN (SELECT credit FROM kept)
"""

# An area's country is that of the nearest area around it that has a code.
_COUNTRIES = """
CREATE TABLE country AS
WITH RECURSIVE inside(area, code, steps) AS (
    SELECT area, code, 0 FROM iso_3166_1
    UNION
    SELECT part, code, steps + 1 FROM inside JOIN l_area_area ON whole = area
    WHERE steps < 10 AND link IN (SELECT link FROM typed_link WHERE kind = $part_of)
)
SELECT area, arg_min(code, (steps, code)) AS country FROM inside GROUP BY area
"""

_GENRES = """
CREATE TABLE voted AS
SELECT artist AS id, tag.name, votes FROM artist_tag JOIN tag ON tag.id = artist_tag.tag
WHERE votes > 0 AND tag.name IN (SELECT name FROM genre) AND artist IN (FROM named)
ORDER BY artist
"""

_GENRE_LISTS = """
INSERT INTO genre_text
SELECT id, parts[1].name, array_to_string([p.name FOR p IN parts], '|')
FROM (
    SELECT id, list_sort(list({rank: -votes, name: name})) AS parts
    FROM voted WHERE id >= $first AND id < $beyond GROUP BY id
)
"""

_FACTS = """
CREATE TABLE facts AS
SELECT id, gid AS artist_id, name AS artist,
    coalesce(if(artist.type > 0, $types[artist.type], NULL), '') AS type,
    coalesce(country, '') AS country,
    coalesce(main_genre, '') AS main_genre, coalesce(genres, '') AS genres
FROM artist JOIN named USING (id) LEFT JOIN country USING (area) LEFT JOIN genre_text USING (id)
WHERE artist.type BETWEEN 1 AND len($types) OR country.area IS NOT NULL OR genre_text.id IS NOT NULL
"""

_MARKS = ", ".join(
    f"if(attributes & {2 << bit} > 0, '{mark}', NULL)" for bit, mark in enumerate(model.MARKS)
)

# The columns of `Performance`, and two to sort by.
_ROWS = f"""
CREATE VIEW result AS
SELECT work.gid AS song_id, work.name AS song, artist, artist_id, guest, guest_id,
    '' AS is_original,
    CASE WHEN day = 99999999 THEN ''
        WHEN day % 10000 = 9999 THEN printf('%04d', day // 10000)
        WHEN day % 100 = 99 THEN printf('%04d-%02d', day // 10000, day // 100 % 100)
        ELSE printf('%04d-%02d-%02d', day // 10000, day // 100 % 100, day % 100) END AS date,
    printed AS credit, coalesce(writer, '') AS writer, coalesce(writer_id, '') AS writer_id,
    concat_ws('; ', {_MARKS}) AS marks, '{model.RECORDING_URL}' || kept.gid AS source_url,
    kept.work, day
FROM kept
    JOIN work ON work.id = kept.work
    JOIN credit_text ON credit_text.credit = kept.credit
    LEFT JOIN writer_text ON writer_text.work = kept.work
"""

_ROWS_IN_A_SLICE = 50_000


def join(database: DuckDBPyConnection, advance: Advance) -> Counter[str]:
    """Make `result` for the performances and `facts` for their artists; count what is left out."""

    def step(name: str, sql: str, **parameters: object) -> None:
        advance(f"Joining {name}")
        database.execute(sql, parameters)

    def in_slices(name: str, sql: str, table: str, key: str) -> None:
        """Lists cannot spill, so they are made from one slice of a sorted table at a time."""
        starts = database.sql(f"SELECT {key} FROM {table} WHERE rowid % {_ROWS_IN_A_SLICE} = 0")
        bounds = sorted({-(2**31), *(start for (start,) in starts.fetchall()), 2**31})
        for first, beyond in pairwise(bounds):
            step(name, sql, first=first, beyond=beyond)

    step("links", _SET_UP)
    attributes = [model.KARAOKE, *model.MARKS.values()]
    step("links", _LINKS, attributes=attributes, performance=model.PERFORMANCE)
    step("recordings", _RECORDINGS)
    step("release dates", _DATES, cancelled=model.CANCELLED_STATUS)
    ids, names = list(model.PLACEHOLDER_IDS), list(model.PLACEHOLDER_NAMES)
    step("credits", _PLACEHOLDERS, ids=ids, names=names)
    step("credits", _MEMBERS, guest_phrase=model.GUEST_PHRASE)
    in_slices("credits", _CREDITS, "member", "credit")
    step("performances", _JUDGED)
    step("writers", _WRITERS, writing=list(model.WRITING.values()))
    in_slices("writers", _WRITER_LISTS, "writer", "work")
    step("writers", _ROWS)
    step("artists", _NAMED)
    step("countries", _COUNTRIES, part_of=model.PART_OF_AREA)
    step("genres", _GENRES)
    in_slices("genres", _GENRE_LISTS, "voted", "id")
    step("artists", _FACTS, types=list(model.ARTIST_TYPES))
    faults = database.sql("SELECT fault, count(*) FROM judged WHERE fault > 0 GROUP BY fault")
    return Counter({_FAULTS[fault]: rows for fault, rows in faults.fetchall()})


def count(database: DuckDBPyConnection, rows: str) -> int:
    return int(database.sql(f"SELECT count(*) FROM {rows}").fetchall()[0][0])
