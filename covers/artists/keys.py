"""The keys on which names and titles match. A key is never shown and never empty."""

import re
import unicodedata
from functools import partial

import pyarrow as pa

from covers.arrays import matches, put, take, to_numpy

_PLAIN_TWINS = {
    **dict.fromkeys('"`´‘’‚‛“”„‟′″ʹʻʼ«»‹›', "'"),
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict(zip("øłđðıħŧ", "olddiht", strict=True)),
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
}
# Quicker than `str.translate`.
_plain_twins = partial(re.compile(f"[{''.join(_PLAIN_TWINS)}]").sub, lambda c: _PLAIN_TWINS[c[0]])
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e"
    "\u2060-\u206f\ufe00-\ufe0f\ufeff]"
)
# On other scripts a mark makes another letter: й is not и.
_LATIN_ACCENTS = re.compile("(?<=[a-z])[\u0300-\u036f]+")
_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~¡¿…]+")

# Names whose key is their lower case, less a leading article: words of plain ASCII.
_SIMPLE_NAME = r"^[!#-%'-_a-~]+(?: [!#-%'-_a-~]+)*$"
_SIMPLE_TITLE = r"^[0-9a-z ]*$"

PLACEHOLDER = (
    r"^(?:-{1,3}|\?|various(?: artists?)?|v\.a\.|v/a|unknown(?: artist)?|anonymous|anon\.|trad\.?"
    r"|public domain|no artist|artisti vari|autori vari|aa\.vv\.|varios artistas|artistes divers"
    r"|(?:verschiedene|diverse) interpreten|tradizionale|traditionnel|traditionell|traditioneel"
    r"|unbekannt|inconnu|desconocido|sconosciuto|onbekend"
    r"|(?:[^ !-/:-@]+ )?(?:traditional|tradicional|lidova)"
    r"|[\[(](?:(?:unknown|traditional|anonymous|various)\b.*|no artist|data|dialogue|none)[\])])$"
)
"""Matches the keys that stand for no artist, in Python and in Arrow alike."""


def name_key(name: str) -> str:
    if name.isascii() and name.isprintable():
        key = name.lower().replace('"', "'").replace("`", "'")
    else:
        key = _fold(name)
    key = " ".join(key.replace("&", " and ").split())
    if "the" in key:
        key = _without_article(key)
    return key or name


def name_keys(names: pa.Array) -> pa.Array:
    """`name_key` of each name. Arrow does the simple ones, which most are."""
    import pyarrow.compute as pc

    keys = pc.ascii_lower(names)
    is_hard = ~matches(names, _SIMPLE_NAME)
    is_hard |= to_numpy(pc.ends_with(keys, "the")) | to_numpy(pc.ends_with(keys, "the)"))
    keys = pc.if_else(pc.starts_with(keys, "the "), pc.utf8_slice_codeunits(keys, 4), keys)
    return put(keys, is_hard, map(name_key, take(names, is_hard).to_pylist()))


class Keys(dict[str, str]):
    """`keys[name]` is the name's key, worked out once."""

    def __missing__(self, name: str) -> str:
        self[name] = key = name_key(name)
        return key


def title_key(title: str) -> str:
    """Titles also ignore punctuation: `Come On, Let's Go` is `Come On Lets Go`."""
    key = name_key(title)
    return " ".join(_PUNCTUATION.sub("", key).split()) or key


def title_keys(titles: pa.Array) -> pa.Array:
    keys = name_keys(titles)
    is_hard = ~matches(keys, _SIMPLE_TITLE)
    return put(keys, is_hard, map(title_key, take(titles, is_hard).to_pylist()))


def loose_key(name: str) -> str:
    """For finding and suggesting names, never for merging them."""
    return title_key(name).replace(" ", "")


def is_placeholder(key: str) -> bool:
    return bool(re.match(PLACEHOLDER, key))


def carelessness(name: str) -> tuple[bool, bool, bool, int, str]:
    """Sorts the spellings of a name, the most carefully typed first."""
    return (
        bool(_INVISIBLE.search(name)),
        name.isupper() or name.islower(),
        name.lower().endswith((" the", "(the)")),
        -len(unicodedata.normalize("NFC", name).encode()),  # Keeps accents and a leading "The".
        name,
    )


def _fold(name: str) -> str:
    # Twice, as decomposing turns ´ into a space and an accent, and reveals the ø in ǿ.
    folded = _plain_twins(_INVISIBLE.sub("", name))
    folded = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", folded).casefold())
    return _LATIN_ACCENTS.sub("", _plain_twins(folded))


def _without_article(key: str) -> str:
    bare = key.removeprefix("the ")
    if bare == key:
        bare = re.sub(r"(?:, ?| )the$| ?\(the\)$", "", key)
    return "the the" if bare == "the" != key else bare or key
