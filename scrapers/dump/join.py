"""From the extracted tables to a row for each performance, by the web scraper's rules.

Every step is a join, a sort or an aggregate of fixed size, which DuckDB can spill to disk.
"""

from collections import Counter
from itertools import pairwise

from duckdb import DuckDBPyConnection

from covers.steps import Advance
from scrapers.musicbrainz import model

_LINKS = """
CREATE TABLE performance AS
WITH flags AS (
    SELECT link, bool_or(gid = $cover) AS cover, bool_or(gid = $karaoke) AS karaoke
    FROM link_attribute JOIN link_attribute_type ON id = attribute_type
    GROUP BY link
)
SELECT recording, work,
    coalesce(bool_or(cover), false) AS cover, coalesce(bool_or(karaoke), false) AS karaoke
FROM l_recording_work LEFT JOIN flags USING (link)
WHERE link IN (
    SELECT link.id FROM link JOIN link_type ON link_type.id = link.link_type
    WHERE gid = $performance
)
GROUP BY recording, work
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
SELECT credit, place, gid, artist.name,
    coalesce(part.name, '') || coalesce(join_phrase, '') AS printed,
    regexp_matches(coalesce(join_phrase, ''), $guest_phrase) AS guests_follow,
    coalesce(artist.name != '' AND NOT list_contains($ids, gid)
        AND NOT list_contains($names, lower(artist.name)), false) AS is_real
FROM artist_credit_name AS part LEFT JOIN artist ON artist.id = part.artist
WHERE credit IN (SELECT credit FROM take)
ORDER BY credit
"""

_NO_CREDITS = """
CREATE MACRO one_or_array(names) AS
    CASE WHEN len(names) > 1 THEN to_json(names)::VARCHAR ELSE coalesce(names[1], '') END;
CREATE TABLE credit_text (
    credit INTEGER, artist VARCHAR, artist_id VARCHAR, guest VARCHAR, guest_id VARCHAR,
    printed VARCHAR, leads UHUGEINT
)
"""

# Lists cannot spill, so credits are put together one slice of the sorted members at a time.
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
    array_to_string([p.printed FOR p IN parts], ''),
    md5_number(array_to_string(list_sort([p.gid FOR p IN parts IF p.leads]), '+'))
FROM gathered WHERE len([p FOR p IN parts IF p.leads]) > 0
"""
_MEMBERS_IN_A_SLICE = 50_000

_JUDGED = """
CREATE TABLE judged AS
SELECT performance.work, take.gid, take.credit, cover, leads, coalesce(day, 99999999) AS day,
    CASE WHEN take.id IS NULL OR work.id IS NULL THEN 1 WHEN karaoke THEN 2
        WHEN leads IS NULL THEN 3 WHEN coalesce(work.name, '') = '' THEN 4 END AS fault
FROM performance
    LEFT JOIN take ON take.id = performance.recording
    LEFT JOIN work ON work.id = performance.work
    LEFT JOIN credit_text ON credit_text.credit = take.credit
    LEFT JOIN first_release ON first_release.recording = performance.recording
"""
_FAULTS = {
    1: "link to a recording or work that is not in the dump",
    2: model.LEFT_OUT_KARAOKE,
    3: model.LEFT_OUT_PLACEHOLDER,
    4: model.LEFT_OUT_UNTITLED,
}

_ORIGINALS = """
CREATE TABLE original AS
WITH unmarked AS NOT MATERIALIZED (FROM judged WHERE fault IS NULL AND NOT cover)
SELECT work, gid
FROM unmarked JOIN (SELECT work, min(day) AS day FROM unmarked GROUP BY work) USING (work, day)
QUALIFY min(leads) OVER (PARTITION BY work) = max(leads) OVER (PARTITION BY work)
    AND row_number() OVER (PARTITION BY work ORDER BY gid) = 1
"""

# The columns of `Performance`, and two to sort by.
_ROWS = f"""
CREATE VIEW result AS
SELECT work.gid AS song_id, work.name AS song, artist, artist_id, guest, guest_id,
    if(original.gid = judged.gid, 'inferred', 'false') AS is_original,
    CASE WHEN day = 99999999 THEN ''
        WHEN day % 10000 = 9999 THEN printf('%04d', day // 10000)
        WHEN day % 100 = 99 THEN printf('%04d-%02d', day // 10000, day // 100 % 100)
        ELSE printf('%04d-%02d-%02d', day // 10000, day // 100 % 100, day % 100) END AS date,
    printed AS credit, '{model.RECORDING_URL}' || judged.gid AS source_url,
    judged.work, day
FROM judged
    JOIN work ON work.id = judged.work
    JOIN credit_text ON credit_text.credit = judged.credit
    LEFT JOIN original ON original.work = judged.work
WHERE fault IS NULL
"""


def join(database: DuckDBPyConnection, advance: Advance) -> Counter[str]:
    """Make the view `result`, and count what it leaves out."""

    def step(name: str, sql: str, **parameters: object) -> None:
        advance(f"Joining {name}", 0, None)
        database.execute(sql, parameters)

    step("links", _LINKS, cover=model.COVER, karaoke=model.KARAOKE, performance=model.PERFORMANCE)
    step("recordings", _RECORDINGS)
    step("release dates", _DATES, cancelled=model.CANCELLED_STATUS)
    placeholders = {"ids": list(model.PLACEHOLDER_IDS), "names": list(model.PLACEHOLDER_NAMES)}
    step("credits", _MEMBERS, guest_phrase=model.GUEST_PHRASE, **placeholders)
    step("credits", _NO_CREDITS)
    starts = database.sql(f"SELECT credit FROM member WHERE rowid % {_MEMBERS_IN_A_SLICE} = 0")
    bounds = sorted({-(2**31), *(credit for (credit,) in starts.fetchall()), 2**31})
    for first, beyond in pairwise(bounds):
        step("credits", _CREDITS, first=first, beyond=beyond)
    step("performances", _JUDGED)
    step("originals", _ORIGINALS)
    step("originals", _ROWS)
    faults = database.sql("SELECT fault, count(*) FROM judged WHERE fault > 0 GROUP BY fault")
    return Counter({_FAULTS[fault]: rows for fault, rows in faults.fetchall()})


def count(database: DuckDBPyConnection, rows: str) -> int:
    return int(database.sql(f"SELECT count(*) FROM {rows}").fetchall()[0][0])
