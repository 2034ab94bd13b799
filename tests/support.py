"""Small data and plain views of a dataset, shared by the tests."""

import csv
import io

import covers

HEADER = ("song", "artist", "original_artist", "date")
ROWS = [
    ("Hurt", "Johnny Cash", "Nine Inch Nails", "2002"),
    ("It’s Oh So Quiet", "Björk", "Betty Hutton", "1995"),
    ("Got to Get You into My Life", "Earth, Wind & Fire", "The Beatles", "1978"),
    ("Helter Skelter", "Mötley Crüe", "The Beatles", "1983"),
    ("Roll Over Beethoven", "The Beatles", "Chuck Berry", "1963"),
    ("Memphis, Tennessee", "The Beatles", "Chuck Berry", "1963"),
    ("Lovesong", "311", "The Cure", "2004"),
]
EXPECTED = sorted((artist, original, song) for song, artist, original, _ in ROWS)


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


CLEAN = as_csv([HEADER, *ROWS])


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def covers_in(dataset):
    """(artist, original artist, song) of each cover."""
    frame = dataset.to_frame()
    chosen = frame.loc[frame["is_cover"], ["artist", "original_artist", "song"]]
    return sorted(map(tuple, chosen.astype(object).where(chosen.notna(), None).to_numpy()))


def artists_in(dataset):
    return set(dataset.to_frame()["artist"])


def scores(dataset, **options):
    table = covers.rank(dataset, top=0, **options)
    return dict(zip(table["artist"], table["score"], strict=True))
