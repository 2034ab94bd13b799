"""A constructed world in the documented format of the dump."""

import io
import tarfile

from tests.scraping.world import FACTS, WORLD, WRITERS, mbid

COLUMNS = {
    "artist": "id gid name sort_name by bm bd ey em ed type area gender comment edits updated "
    "ended begin_area end_area",
    "artist_credit_name": "artist_credit position artist name join_phrase",
    "editor_note": "id text",  # Stands for the many tables that are not read.
    "genre": "id gid name comment edits updated",
    "iso_3166_1": "area code",
    **dict.fromkeys(
        ("l_area_area", "l_artist_work", "l_recording_work"),
        "id link entity0 entity1 edits updated order credit0 credit1",
    ),
    "link": "id link_type by bm bd ey em ed attribute_count created ended",
    "link_attribute": "link attribute_type created",
    "link_attribute_type": "id parent root child_order gid name description updated",
    "link_type": "id parent child_order gid type0 type1 name description phrase reverse long "
    "updated deprecated has_dates cardinality0 cardinality1",
    "medium": "id release position format name edits updated track_count gid",
    "recording": "id gid name artist_credit length comment edits updated video",
    "release": "id gid name artist_credit group status packaging language script barcode comment "
    "edits quality updated",
    "release_country": "release country year month day",
    "release_unknown_country": "release year month day",
    "track": "id gid recording medium position number name artist_credit length edits updated data",
    "work": "id gid name type comment edits updated",
}
DERIVED_COLUMNS = {"artist_tag": "artist tag count updated", "tag": "id name ref_count"}
LINK_TYPES = {
    "lyricist": (165, "3e48faba-ec01-47fd-8e89-30e81161661c"),
    "writer": (167, "a255bca1-b157-4518-9108-7b147dc3fc68"),
    "composer": (168, "d59d99ea-23d4-4a80-b066-edca32ee158f"),
    "arranger": (293, mbid("arranger")),
    "part of": (356, "de7cc874-8b1b-3a05-8272-f3834c968fb7"),
}
# A town lies in a region of a country; a territory with a code of its own lies in another.
AREAS = {"GB": 3, "US": 5, None: None}
AREA_CODES = {1: "GB", 4: "FR", 5: "US"}
AREA_PARTS = [(1, 2), (2, 3), (4, 5)]
ATTRIBUTES = {
    "cover": (567, "1e8536bd-6eda-3822-8e78-1c0f4d3d2113"),
    "live": (578, "70007db6-a8bc-46d7-a770-80e6a0bb551a"),
    "partial": (579, "d2b63be6-91ec-426a-987a-30b47f8aae2d"),
    "medley": (750, "37da3398-5d1b-4acb-be25-df95e33e423c"),
    "karaoke": (1261, "3d984f6e-bbe2-4620-9425-5f32e945b60d"),
}
ESCAPES = str.maketrans(
    {"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r", "\b": r"\b", "\f": r"\f", "\v": r"\v"}
)


class Dump:
    def __init__(self, takes=WORLD, writers=WRITERS):
        self.rows = {table: [] for table in COLUMNS | DERIVED_COLUMNS}
        self.ids = {}
        self.add("editor_note", id=1, text='a "quote\tand a tab')
        self.add("link_type", id=278, gid="a3005666-a872-32c3-ad06-98af558e99b0")
        self.add("link_type", id=15, gid=mbid("a relationship type"), name="cover")
        for name, (number, gid) in ATTRIBUTES.items():
            self.add("link_attribute_type", id=number, gid=gid, name=name)
        for number, take in enumerate(takes, 1):
            self.add_take(number, take)
        for name, (number, gid) in LINK_TYPES.items():
            self.add("link_type", id=number, gid=gid, name=name)
        for area, code in AREA_CODES.items():
            self.add("iso_3166_1", area=area, code=code)
        for whole, part in AREA_PARTS:
            self.relate("l_area_area", "part of", whole, part)
        for title, linked in writers.items():
            for name, kind in linked if ("work", title) in self.ids else ():
                self.relate("l_artist_work", kind, self.artist(name), self.ids["work", title])

    def relate(self, table, kind, first, second):
        link = self.id_of("link", kind, link_type=LINK_TYPES[kind][0])
        self.add(table, id=len(self.rows[table]), link=link, entity0=first, entity1=second)

    def artist(self, name):
        kind, country = FACTS.get(name, (None, None))
        facts = {"type": {"Person": 1, "Group": 2}.get(kind), "area": AREAS[country]}
        return self.id_of("artist", name, gid=mbid(name), name=name, comment="", **facts)

    def tag(self, name, tag, votes, is_genre=True):
        if is_genre:
            self.id_of("genre", tag, name=tag)
        number = self.id_of("tag", tag, name=tag)
        self.add("artist_tag", artist=self.artist(name), tag=number, count=votes)

    def add(self, table, **values):
        cells = (values.get(column) for column in (COLUMNS | DERIVED_COLUMNS)[table].split())
        line = "\t".join(r"\N" if cell is None else str(cell).translate(ESCAPES) for cell in cells)
        self.rows[table].insert(0, line + "\n")  # Newest first: rows have no promised order.

    def id_of(self, table, key, **values):
        if (table, key) not in self.ids:
            self.ids[table, key] = len(self.rows[table]) + 1
            self.add(table, id=self.ids[table, key], **values)
        return self.ids[table, key]

    def add_take(self, number, take):
        credit = number + 1000
        self.add("recording", id=number, gid=mbid(take.name), name='"open', artist_credit=credit)
        for position, (name, phrase) in enumerate(take.members):
            artist = self.artist(name)
            part = {"artist": artist, "name": name.upper(), "join_phrase": phrase}
            self.add("artist_credit_name", artist_credit=credit, position=position, **part)
        for title, *attributes in take.links:
            if ("link", tuple(attributes)) not in self.ids:
                link = self.id_of("link", tuple(attributes), link_type=278)
                for name in attributes:
                    self.add("link_attribute", link=link, attribute_type=ATTRIBUTES[name][0])
            work = self.id_of("work", title, gid=mbid(title), name=title)
            link = self.ids["link", tuple(attributes)]
            self.add("l_recording_work", id=number, link=link, entity0=number, entity1=work)
        self.release(number, 6, "1900")  # Cancelled, so its date must not count.
        self.release(number, 1, "")
        if take.date:
            self.release(number, None if number % 3 else 3, take.date, "2090")
            self.release(number, 1, take.date[:4])

    def release(self, recording, status, *dates):
        release = len(self.rows["release"]) + 1
        self.add("release", id=release, status=status)
        self.add("medium", id=release + 5000, release=release)
        self.add("track", id=release, recording=recording, medium=release + 5000)
        for turn, date in enumerate(dates, recording):
            parts = map(int, filter(None, date.split("-")))
            day = dict(zip(("year", "month", "day"), parts, strict=False))
            table = "release_country" if turn % 2 else "release_unknown_country"
            self.add(table, release=release, country=222, **day)

    def members(self, schema=31, wanted=COLUMNS):
        """In the real order, and without the empty tables."""
        head = {"TIMESTAMP": "2026-01-01\n", "COPYING": "constructed\n", "README": "constructed\n"}
        head |= {"REPLICATION_SEQUENCE": "1\n", "SCHEMA_SEQUENCE": f"{schema}\n"}
        tables = {f"mbdump/{name}": "".join(rows) for name in wanted if (rows := self.rows[name])}
        return {name: text.encode() for name, text in (head | tables).items()}


def write_archive(path, members):
    compression = {".bz2": "bz2", ".xz": "xz", ".gz": "gz", ".tar": ""}[path.suffix]
    with tarfile.open(path, f"w:{compression}") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


def write_folder(path, members):
    (path / "mbdump").mkdir(parents=True)
    for name, content in members.items():
        (path / name).write_bytes(content)
    return path
