"""Small inputs whose answers are easy to work out."""

from pathlib import Path

LAYOUT_FAULTS = (Path(__file__).parent / "layout_faults.js").read_text()
HEADER = ("song", "artist", "original_artist", "date")

THREE_ROWS = [
    HEADER,
    ("Hurt", "Johnny Cash", "Nine Inch Nails", "2002"),
    ("Ring of Fire", "Social Distortion", "Johnny Cash", "1990"),
    ("Respect", "Aretha Franklin", "Otis Redding", "1967"),
]

# Star is covered 30 times, Middle 4 times and Root twice. In units of the teleport, Star scores
# 1 + 0.85 * 30 = 26.5, Middle 4.4, and Root 1 + 0.85 * (26.5 + 4.4) = 27.265. All sum to 92.165.
STAR_AND_ROOT = [
    HEADER,
    *((f"Hit {n % 25}", f"Fan {n}", "Star", "1975") for n in range(30)),
    *((f"Tune {n}", f"Follower {n}", "Middle", "1985") for n in range(4)),
    ("Old Song", "Star", "Root", "1964"),
    ("Old Song", "Middle", "Root", ""),
]

MARKUP_NAMES = ["</script><img src=x onerror=alert(1)>", "<b>Bold</b>", "[red]x[/red]"]
AWKWARD_NAMES = [
    *MARKUP_NAMES,
    "311",
    "1910",
    "東京事変と椎名林檎とその仲間たちによる特別な楽団の演奏会",
    "The Marching Orchestra of the Greater Metropolitan Area and Its Many Friends",
    "%{x} $a^2$ &amp; <br>",
    "__proto__",
    "Supercalifragilisticexpialidociousnessless",
]
# Each is covered by all who come later, so they rank in this order.
AWKWARD = [
    HEADER,
    *(
        (f"<i>Song</i> {place}", coverer, name, str(1950 + 6 * step))
        for place, name in enumerate(AWKWARD_NAMES)
        for step, coverer in enumerate([*AWKWARD_NAMES[place + 1 :], "Fan"])
    ),
]
