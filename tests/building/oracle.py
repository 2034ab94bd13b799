"""A slow, obvious build of the rules in docs/originals.md. It shares no code with the real one.

It starts from what rows mean, not from their text: artists are names, a credit is a set of them,
and a date is ISO text that may lack its day or month.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

NOBODY = frozenset()
CLAIMS = ["stated", "first release", "first recording", "first performance", "inferred", ""]
TIERS = dict(zip(CLAIMS, [0, 1, 1, 2, 3, 4], strict=True))


@dataclass(frozen=True)
class Row:
    title: str = ""
    song_id: str = ""
    leads: frozenset = NOBODY
    guests: frozenset = NOBODY
    original: frozenset = NOBODY
    writers: frozenset = NOBODY
    date: str = ""
    original_date: str = ""
    claim: str = ""
    marks: frozenset = frozenset()
    weight: float = 1.0
    source: "Source" = None
    told_by: str = "itself"
    """Or, for an original that is only named, by "a cover" or "a list"."""

    @property
    def name(self):
        return self.title or self.song_id

    @property
    def lineup(self):
        return self.leads, self.guests - self.leads


@dataclass(eq=False)
class Source:
    header: tuple
    rows: list

    def has(self, *columns):
        return any(column in self.header for column in columns)

    @property
    def is_marked(self):
        return self.has("is_original") or any(row.claim for row in self.rows)

    @property
    def names_originals(self):
        return self.has("original_artist", "target")


def build(sources, infer, listed):
    """The songs, each as `describe` gives it, and the skipped rows by reason."""
    rows = [replace(row, source=source) for source in sources for row in source.rows]
    entries = [replace(entry, source=listed) for entry in listed.rows]
    reasons = [why_skipped(row, rows, infer, entries) for row in rows]
    rows = [row for row, reason in zip(rows, reasons, strict=True) if not reason]
    groups = [group + named_originals(group) for group in grouped(rows, infer)]
    groups = [(takes, original_of(takes, infer)) for takes in groups]
    songs = merged([consulted(*group, groups, entries) for group in groups] if entries else groups)
    skipped = Counter(filter(None, reasons))
    for takes, _ in songs:
        given = [take.lineup for take in takes if take.told_by == "itself"]
        skipped["duplicate"] += len(given) - len(set(given))
    return Counter(describe(*song) for song in songs), dict(+skipped)


def by(key, items):
    found = defaultdict(list)
    for item in items:
        found[key(item)].append(item)
    return found


def keep_least(takes, key):
    least = min(map(key, takes), default=None)
    return [take for take in takes if key(take) == least]


def sole(values):
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def ends(take):
    """Sorts 1970-11 before 1970, and no date last."""
    return take.date + "~"


def may_infer(row, infer):
    return row.name and (infer or not (row.source.is_marked or row.source.names_originals))


def can_tell(row, infer):
    if row.source.names_originals:
        return row.writers or may_infer(row, infer)
    return row.writers or row.source.is_marked or row.source.has("date")


def why_skipped(row, rows, infer, entries):
    if not row.leads:
        return "missing artist"
    if row.source.has("song", "song_id") and not row.name:
        return "missing song"
    if row.source.names_originals and not row.original and len(row.leads | row.guests) == 1:
        told = [other for other in (*rows, *entries) if other.original]
        id_tells = row.song_id and any(other.song_id == row.song_id for other in told)
        if not (can_tell(row, infer) or id_tells or any(e.name == row.name for e in entries)):
            return "missing original artist"
    return None


def grouped(rows, infer):
    repeats, titles = Counter(), by(lambda row: (row.source, row.name), rows)
    contents = {
        source: frozenset(Counter((r.lineup, r.original, r.weight) for r in own).items())
        for source, own in by(lambda row: row.source, rows).items()
    }

    def id_of(row):
        others = (other.song_id for other in titles[row.source, row.name] if other.song_id)
        return row.song_id or (not row.original and sole(others))

    def first_key(row):
        if not row.name:  # Pairs add up, but a file that is given twice counts once.
            repeats[row] += 1
            return "pair", contents[row.source], replace(row, source=None), repeats[row]
        if id_of(row):
            return "id", row.source, id_of(row), row.original
        if can_tell(row, infer) and not row.original:
            return "title", row.source, row.name
        return "act", row.name, row.original or row.leads

    groups = [
        part
        for (kind, *_), group in by(first_key, rows).items()
        for part in (parted_by_writers(group) if kind == "title" else [group])
    ]
    told = [(row, n) for n, group in enumerate(groups) for row in group if row.name and id_of(row)]
    bonds = [
        *by(lambda t: (id_of(t[0]), t[0].source), told).values(),
        *by(lambda t: (id_of(t[0]), t[0].title), [t for t in told if t[0].title]).values(),
    ]
    label = list(range(len(groups)))
    for bond in bonds:
        if len({stated_original(groups[n]) for n in {n for _, n in bond}} - {NOBODY}) <= 1:
            joined = {label[n] for _, n in bond}
            label = [min(joined) if old in joined else old for old in label]
    numbers = by(label.__getitem__, range(len(groups))).values()
    return [[row for n in same for row in groups[n]] for same in numbers]


def surnames(rows):
    return {name.split()[-1] for row in rows for name in row.writers}


def parted_by_writers(group):
    parts = []
    for row in (row for row in group if row.writers):
        sharing = [part for part in parts if surnames(part) & surnames([row])]
        parts = [part for part in parts if part not in sharing]
        parts.append([row, *(other for part in sharing for other in part)])
    unknown = [row for row in group if not row.writers]
    return [group] if len(parts) <= 1 else [part for part in (*parts, unknown) if part]


def stated_original(group):
    """Everyone whom the group's strongest claims name."""
    flagged = keep_least([row for row in group if row.claim], lambda row: CLAIMS.index(row.claim))
    named = frozenset(row.original for row in group if row.original)
    return named or frozenset(row.leads for row in flagged)


def named(song, naming, told_by):
    told = {"leads": naming.original, "date": naming.original_date, "writers": naming.writers}
    return replace(song, guests=NOBODY, marks=NOBODY, claim="stated", told_by=told_by, **told)


def named_originals(group):
    return [named(row, row, "a cover") for row in group if row.original]


def writers_of(takes):
    return frozenset(name for take in takes for name in take.writers)


def inferable(takes):
    covers = [take for take in takes if "cover" in take.marks]
    free = [
        take
        for take in takes
        if not take.marks & {"medley", "partial"} and take.leads not in [c.leads for c in covers]
    ]
    dated = [take for take in free if take.date]
    return [t for t in dated or (free if covers else []) if all(t.date < ends(c) for c in covers)]


def original_of(takes, infer):
    left = [take for take in takes if take.claim]
    if not left and all(may_infer(take, infer) for take in takes):
        left = inferable(takes)
    left = keep_least(left, lambda take: TIERS[take.claim])
    if len({take.leads for take in left if take.claim == "stated" and not take.song_id}) > 1:
        return None
    first_end = min(map(ends, left), default="")
    left = [take for take in left if (take.date or "~") <= first_end]
    left = keep_least(left, lambda take: CLAIMS.index(take.claim))
    writers = writers_of(takes)
    for handicap in (lambda t: not t.leads & writers, lambda t: "live" in t.marks, ends):
        if not sole(take.leads for take in left):
            left = keep_least(left, handicap)
    if not sole(take.leads for take in left):
        return None
    return min(left, key=lambda take: (ends(take), take.name))


def earliest(takes):
    return min(takes, key=lambda take: (not take.song_id, ends(take), take.name))


def first_entry(entries):
    is_clear = sole(entry.original for entry in entries)
    return is_clear and min(entries, key=lambda entry: entry.original_date + "~")


def is_stated(takes):
    return any(take.claim for take in takes)


def is_work(takes):
    return any(take.song_id or take.writers for take in takes)


def title_entry(takes, entries, groups):
    """The one original that these entries give, unless ids or writers show it is another song's."""
    first, entry = earliest(takes), first_entry(entries)
    if not entry or not first.title:
        return None
    if writers_of(takes) and entry.writers and not surnames(takes) & surnames([entry]):
        return None
    return None if entry.song_id and first.song_id and shares_ids(first, groups, entry) else entry


def shares_ids(row, groups, entry):
    known = {earliest(t).song_id for t, _ in groups if earliest(t).source is row.source} - {""}
    is_listed = [i for i in known if first_entry([e for e in entry.source.rows if e.song_id == i])]
    return is_listed and row.song_id not in is_listed


def is_doubtful(takes, original, entry, groups, titled):
    twins = [(t, o) for t, o in groups if earliest(t).name == earliest(takes).name]
    beside = [t for t, _ in twins if any(a.source is b.source for a in t for b in takes)]
    teams, writers = [writers_of(t) for t, _ in twins if writers_of(t)], writers_of(takes)

    def is_borne_out(takes, original):
        return original and original.leads == entry.original and title_entry(takes, titled, groups)

    return (
        len({earliest(t).song_id for t, _ in twins} - {""}) > 1
        or (teams and not frozenset.intersection(*teams))
        or sum(is_work(t) or is_stated(t) for t in beside) > 1
        or any(is_stated(t) and not is_borne_out(t, o) for t, o in twins)
        or (original and original.leads & writers and not entry.original & writers)
    )


def consulted(takes, original, groups, entries):
    """The group, with its original from the list if that is surely of the same song."""
    if is_stated(takes):
        return takes, original
    first = earliest(takes)
    titled = [entry for entry in entries if entry.title == first.name]
    entry = title_entry(takes, titled, groups)
    if not entry or is_doubtful(takes, original, entry, groups, titled):
        performed = [e for e in titled if e.original in [take.leads for take in takes]]
        entry = is_work(takes) and title_entry(takes, performed, groups)
    if entry and entry.original_date > min(map(ends, takes)):
        entry = None
    by_id = first.song_id and first_entry([e for e in entries if e.song_id == first.song_id])
    if not (entry := by_id or entry):
        return takes, original
    listed = named(first, entry, "a list")
    return [*takes, listed], listed


def merged(groups):
    """Groups of one title and original are one song; two ids in one source stay two songs."""

    def identity(group):
        takes, original = group
        if original:
            return original.name, original.leads
        return min(take.name for take in takes), frozenset(take.lineup for take in takes)

    def ids(takes):
        is_named = any(take.original for take in takes)
        return {(take.source, take.song_id) for take in takes if take.song_id and not is_named}

    def firmness(take):
        return 3.5 if take.told_by == "a list" else CLAIMS.index(take.claim)

    songs = []
    for (title, _), same in by(identity, groups).items():
        every_id, joined = {found for takes, _ in same for found in ids(takes)}, []
        for takes, original in same:
            has_rival = any(a[0] is b[0] and b[1] < a[1] for a in ids(takes) for b in every_id)
            (songs if has_rival or not title else joined).append((takes, original))
        if joined:
            best = min((original for _, original in joined if original), key=firmness, default=None)
            songs.append(([take for takes, _ in joined for take in takes], best))
    return songs


def describe(takes, original):
    """The original's leads, the rule, each lineup with its date, each cover, and the writers."""
    earliest = {key: min(same, key=ends) for key, same in by(lambda t: t.lineup, takes).items()}
    coverers = {name for take in takes for name in take.leads} - original.leads if original else ()
    firsts = {name: min((t for t in takes if name in t.leads), key=ends) for name in coverers}
    return (
        original.leads if original else NOBODY,
        (original.claim or "inferred") if original else None,
        frozenset((*lineup, take.date) for lineup, take in earliest.items()),
        frozenset((name, take.date, take.weight) for name, take in firsts.items()),
        writers_of(takes),
    )
