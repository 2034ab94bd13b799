"""A slow, obvious build, written from docs/originals.md. It shares no code with the real one.

It starts from what rows mean, not from their text: artists are names, a credit is a set of them,
and a date is ISO text that may lack its day or month.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

NOBODY = frozenset()
RULES = ["stated", "first release", "first recording", "first performance", "inferred"]
TIERS = dict(zip([*RULES, ""], [0, 1, 1, 2, 3, 4], strict=True))


@dataclass(frozen=True)
class Row:
    title: str = ""
    song_id: str = ""
    leads: frozenset = NOBODY
    guests: frozenset = NOBODY
    original: frozenset = NOBODY
    date: str = ""
    original_date: str = ""
    claim: str = ""
    weight: float = 1.0
    source: "Source" = None
    is_given: bool = True
    """False for the original that a row names."""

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


def build(sources, infer=False):
    """The songs, each as `describe` gives it, and the skipped rows by reason."""
    rows = [replace(row, source=source) for source in sources for row in source.rows]
    reasons = [why_skipped(row, rows, infer) for row in rows]
    rows = [row for row, reason in zip(rows, reasons, strict=True) if not reason]
    groups = [group + named_originals(group) for group in grouped(rows, infer)]
    songs = merged([(group, original_of(group, infer)) for group in groups])
    skipped = Counter(filter(None, reasons))
    for takes, _ in songs:
        given = [take.lineup for take in takes if take.is_given]
        skipped["duplicate"] += len(given) - len(set(given))
    return Counter(describe(*song) for song in songs), dict(+skipped)


def why_skipped(row, rows, infer):
    if not row.leads:
        return "missing artist"
    if row.source.has("song", "song_id") and not row.name:
        return "missing song"
    if row.source.names_originals and not row.original and len(row.leads | row.guests) == 1:
        id_tells = row.song_id and any(r.original and r.song_id == row.song_id for r in rows)
        if not (infer and row.name) and not id_tells:
            return "missing original artist"
    return None


def by(key, items):
    found = defaultdict(list)
    for item in items:
        found[key(item)].append(item)
    return found


def grouped(rows, infer):
    repeats = Counter()

    def first_key(row):
        source = row.source
        if not row.name:  # Pairs add up, but a file that is given twice counts once.
            content = replace(row, source=None, guests=row.guests - row.leads)
            repeats[source, content] += 1
            whole = Counter((r.lineup, r.original, r.weight) for r in rows if r.source is source)
            return frozenset(whole.items()), content, repeats[source, content]
        if row.song_id:
            return source, "id", row.song_id, row.original
        if row.original:
            return row.name, "by", row.original
        can_tell = infer if source.names_originals else source.is_marked or source.has("date")
        return (source, row.name) if can_tell else (row.name, "by", row.leads)

    groups = list(by(first_key, rows).values())
    told = [(row, number) for number, group in enumerate(groups) for row in group if row.song_id]
    bonds = [
        *by(lambda pair: (pair[0].song_id, pair[0].source), told).values(),
        *by(
            lambda pair: (pair[0].song_id, pair[0].title), [p for p in told if p[0].title]
        ).values(),
    ]
    label = list(range(len(groups)))
    for bond in bonds:
        if len({stated_original(groups[number]) for _, number in bond} - {NOBODY}) <= 1:
            joined = {label[number] for _, number in bond}
            label = [min(joined) if old in joined else old for old in label]
    numbers = by(label.__getitem__, range(len(groups))).values()
    return [[row for number in same for row in groups[number]] for same in numbers]


def stated_original(group):
    """Everyone whom the group's strongest claims name."""
    claims = [row for row in group if row.claim in RULES[:-1]]
    best = min((RULES.index(row.claim) for row in claims), default=None)
    flagged = frozenset(row.leads for row in claims if RULES.index(row.claim) == best)
    return frozenset(row.original for row in group if row.original) or flagged


def named_originals(group):
    named = {"guests": NOBODY, "claim": "stated", "is_given": False}
    return [
        replace(row, leads=row.original, date=row.original_date, **named)
        for row in group
        if row.original
    ]


def ends(take):
    """Sorts 1970-11 before 1970, and no date last."""
    return take.date + "~"


def keep_least(takes, key):
    return [take for take in takes if key(take) == min(map(key, takes))]


def original_of(takes, infer):
    may_infer = all(
        take.name and (infer or not (take.source.is_marked or take.source.names_originals))
        for take in takes
    )
    left = [take for take in takes if take.claim or (may_infer and take.date)]
    left = keep_least(left, lambda take: TIERS[take.claim])
    left = [take for take in left if not any(ends(other) < (take.date or "~") for other in left)]
    left = keep_least(left, lambda take: [*RULES, ""].index(take.claim))
    if len({take.leads for take in left}) != 1:
        return None
    return min(left, key=lambda take: (ends(take), take.name))


def merged(groups):
    """Groups of one title and original are one song; two ids in one source stay two songs."""

    def identity(pair):
        takes, original = pair
        if original:
            return original.name, original.leads
        return min(take.name for take in takes), frozenset(take.lineup for take in takes)

    def ids(takes):
        is_named = any(take.original for take in takes)
        return {(take.source, take.song_id) for take in takes if take.song_id and not is_named}

    songs = []
    for (title, _), same in by(identity, groups).items():
        every_id = {found for takes, _ in same for found in ids(takes)}

        def is_apart(pair, title=title, every_id=every_id):
            rivals = ((a, b) for a in ids(pair[0]) for b in every_id)
            return not title or any(a[0] is b[0] and b[1] < a[1] for a, b in rivals)

        songs += filter(is_apart, same)
        if joined := [pair for pair in same if not is_apart(pair)]:
            originals = [original for _, original in joined if original]
            best = min(originals, key=lambda take: [*RULES, ""].index(take.claim), default=None)
            songs.append(([take for takes, _ in joined for take in takes], best))
    return songs


def describe(takes, original):
    """(original's leads, rule, each lineup with its date, each cover with its date and weight)."""
    earliest = {key: min(same, key=ends) for key, same in by(lambda t: t.lineup, takes).items()}
    coverers = {name for take in takes for name in take.leads} - original.leads if original else ()
    firsts = {name: min((t for t in takes if name in t.leads), key=ends) for name in coverers}
    return (
        original.leads if original else NOBODY,
        (original.claim or "inferred") if original else None,
        frozenset((*lineup, take.date) for lineup, take in earliest.items()),
        frozenset((name, take.date, take.weight) for name, take in firsts.items()),
    )
