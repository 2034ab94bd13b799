"""Compare data/starter with independent cover data; print each disagreement and the totals.

    python benchmarks/starter_check.py [FOLDER]

FOLDER holds the reference files and defaults to ../shared/data/covers. The script does not
import covers, so a fault in the loader cannot hide one in the data.
"""

import json
import re
import sys
import unicodedata
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd

ROOT = Path(__file__).resolve().parents[1]
STARTER = ROOT / "data" / "starter"
MARK = re.compile(r"first (release|recording)", re.IGNORECASE)


class Performance(NamedTuple):
    source: str
    title: str
    artist: str
    year: int | None
    is_original: bool


def words(text: str) -> str:
    """Lower-case words without accents, punctuation, "the" or "and"."""
    plain = re.sub(r"['’.\u0300-\u036f]", "", unicodedata.normalize("NFKD", text).casefold())
    return " ".join(word for word in re.findall(r"\w+", plain) if word not in ("the", "and"))


def title_key(title: str) -> str:
    """Ignore subtitles in brackets, spacing and a dropped g (Walkin', Walking)."""
    return re.sub(r"ing\b", "in", words(re.sub(r"\(.*?\)", "", title))).replace(" ", "")


def same_artist(ours: str, theirs: str) -> bool:
    """Whether one credit holds the other: Prince matches Prince and The Revolution."""
    a, b = f" {words(ours.split(' feat. ')[0])} ", f" {words(theirs)} "
    return a in b or b in a


def year_in(text: str) -> int | None:
    found = re.search(r"\b(19|20)\d\d\b", text)
    return int(found[0]) if found else None


def repair(text: str) -> str:
    """Undo UTF-8 that was read as Latin-1."""
    try:
        return text.encode("latin-1").decode("utf-8")
    except UnicodeError:
        return text


def read_table(path: Path, sep: str = ",") -> pd.DataFrame:
    return pd.read_csv(path, sep=sep, dtype=str, keep_default_na=False)


def read_song_file(path: Path, source: str) -> Performance:
    """Read the four-line layout if the file's name is a number, else the plain one."""
    text = path.read_text(encoding="utf-8")
    title, artist, date = path.parent.name, path.stem, text
    if path.stem.isdigit():
        title, artist, date = text.splitlines()[:3]
    return Performance(source, title, artist, year_in(date), bool(MARK.search(text)))


def starter_covers() -> Iterator[tuple[Performance, Performance]]:
    """Yield (cover, original) for the CSV and the song folders."""
    for row in read_table(STARTER / "covers.csv").itertuples():
        yield (
            Performance("starter", row.song, row.artist, int(row.date), False),
            Performance("starter", row.song, row.original_artist, int(row.original_date), True),
        )
    for folder in sorted((STARTER / "songs").iterdir()):
        versions = [read_song_file(path, "starter") for path in sorted(folder.glob("*.txt"))]
        (original,) = (version for version in versions if version.is_original)
        yield from ((version, original) for version in versions if not version.is_original)


def references(folder: Path) -> Iterator[Performance]:
    for row in read_table(folder / "shs_originals.csv").itertuples():
        title, artist = repair(row.song_title), repair(row.org_art_name)
        yield Performance("SHS originals", title, artist, year_in(row.release_year), True)
    for row in read_table(folder / "shs100k2_test.csv", ";").itertuples():
        yield Performance("SHS100K", row.title, row.performer, None, row.ver_id == "0")
    for path in sorted(folder.glob("covers1000/*/*.txt")):
        yield read_song_file(path, "Covers1000")
    for entry in json.loads((folder / "wxpn_885.json").read_text(encoding="utf-8")):
        title, year = entry["song"], year_in(str(entry["originalYear"]))
        yield Performance("WXPN", title, entry["originalArtist"] or "", year, True)
        # Its releaseDate is often that of a reissue or compilation, so it dates no cover.
        yield Performance("WXPN", title, entry["artist"], None, False)
    with zipfile.ZipFile(folder / "da-tacos_metadata.zip") as archive:
        subsets = [json.loads(archive.read(n)) for n in archive.namelist() if n.endswith(".json")]
    for work in (work for subset in subsets for work in subset.values()):
        for entry in work.values():
            year = year_in(str(entry["release_year"]))
            yield Performance("Da-TACOS", entry["perf_title"], entry["perf_artist"], year, False)


def cite(found: Iterable[Performance]) -> str:
    return "; ".join(sorted({f"{p.artist} {p.year or 'undated'} ({p.source})" for p in found}))


def compare(ours: Performance, namesakes: list[Performance]) -> tuple[set[str], dict[str, str]]:
    """Return what the performances of the same title confirm, and where they disagree."""
    role = "original" if ours.is_original else "cover"
    candidates = [p for p in namesakes if p.is_original or not ours.is_original]
    matches = [p for p in candidates if same_artist(ours.artist, p.artist)]
    confirmed = {f"{role} confirmed by {p.source}" for p in matches}
    disputed = {}
    if matches:
        confirmed.add(f"{role} confirmed")
    dissenting = {p.source for p in candidates} - {p.source for p in matches}
    if ours.is_original and dissenting:
        disputed["original artist"] = cite(p for p in candidates if p.source in dissenting)
    if not ours.is_original and (firsts := [p for p in matches if p.is_original]):
        disputed["cover listed as an original"] = cite(firsts)
    if dated := [p for p in matches if p.year]:
        confirmed.add(f"{role} year checked")
        if any(p.year == ours.year for p in dated):
            confirmed.add(f"{role} year confirmed")
        else:
            disputed[f"{role} year"] = cite(dated)
    return confirmed, disputed


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT.parent / "shared" / "data" / "covers"
    if not folder.is_dir():
        sys.exit(f"No reference data in {folder}; name its folder as the argument.")
    by_title = defaultdict(list)
    for performance in references(folder):
        if words(performance.artist):
            by_title[title_key(performance.title)].append(performance)

    totals: Counter[str] = Counter()
    disagreements = set()
    for pair in starter_covers():
        facts = {"all"}
        for ours in pair:
            confirmed, disputed = compare(ours, by_title[title_key(ours.title)])
            facts |= confirmed | ({"with a disagreement"} if disputed else set())
            for kind, theirs in disputed.items():
                disagreements.add((kind, f"{ours.title}: {ours.artist} {ours.year} | {theirs}"))
        found = facts & {"original confirmed", "cover confirmed"}
        totals.update([*facts, f"confirmed: {('neither', 'one side', 'both sides')[len(found)]}"])

    for kind, line in sorted(disagreements):
        print(f"[{kind}] {line}")
    for heading, counts in (
        ("Disagreements", Counter(k for k, _ in disagreements)),
        ("Rows", totals),
    ):
        print(f"\n{heading}")
        for label, count in sorted(counts.items()):
            print(f"{count:6,}  {label}")


if __name__ == "__main__":
    main()
