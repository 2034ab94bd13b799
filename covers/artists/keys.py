"""The keys on which names and titles match. A key is never shown and never empty."""

import re
import unicodedata

import pyarrow as pa
import pyarrow.compute as pc

from covers.arrays import from_numpy, matches, put, take, to_numpy

_PLAIN_TWINS = {
    **dict.fromkeys('"`´‘’‚‛“”„‟′″ʹʻʼ«»‹›', "'"),
    **dict.fromkeys("‐‑‒–—―−", "-"),
    **dict(zip("øłđðıħŧ", "olddiht", strict=True)),
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
}
_LOOK_ALIKE = re.compile(f"[{''.join(_PLAIN_TWINS)}]")  # Quicker than `str.translate`.
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e"
    "\u2060-\u206f\ufe00-\ufe0f\ufeff]"
)
# On other scripts a mark makes another letter: й is not и.
_LATIN_ACCENTS = re.compile("(?<=[a-z])[\u0300-\u036f]+")
# A sharp is no punctuation: an etude in C# is not in C.
_PUNCTUATION = re.compile(r"[!\"$-/:-@\[-`{-~¡¿…]+|(?<!\b[a-g])#")

# Names whose key is their lower case, less a leading article: words of plain ASCII.
_SIMPLE_NAME = r"^[!#-%'-_a-~]+(?: [!#-%'-_a-~]+)*$"

PLACEHOLDER = (
    r"^(?:-{1,3}|\?|various(?: artists?)?|v\.a\.|v/a|unknown(?: artist)?|anonymous|anon\.|trad\.?"
    r"|public domain|no artist|artisti vari|autori vari|aa\.vv\.|varios artistas|artistes divers"
    r"|(?:verschiedene|diverse) interpreten|tradizionale|traditionnel|traditionell|traditioneel"
    r"|original (?:broadway |london )?(?:cast|company)|company|chorus|orchestra|ensemble"
    r"|spiritual|folk song|unbekannt|inconnu|desconocido|sconosciuto|onbekend"
    r"|(?:[^ !-/:-@]+ )?(?:traditional|tradicional|lidova)"
    r"|[\[(](?:(?:unknown|traditional|anonymous|various)\b.*|no artist|data|dialogue|none)[\])])$"
)
"""Matches the keys that stand for no artist, in Python and in Arrow alike."""

# Titles whose key is their lower case, less its punctuation.
_SIMPLE_TITLE = r"^[0-9A-Za-z][0-9A-Za-z',.!?]*(?: [0-9A-Za-z][0-9A-Za-z',.!?]*)*$"

_LONGEST_TITLE = 300  # The patterns below are slow on pages of text.
_GUESTS = r"(?:feat|ft)\b\.?|featuring"
_VERSION = (
    rf"(?:{_GUESTS}|prod\.|produced by|duet with|recorded (?:at|in|live)|originally|made famous"
    r"|from (?:[\"“'‘]|.*\b(?:film|movie|motion picture|soundtrack|series|musical|album|vault)\b)"
    r"|live(?: (?:at|in|from|on|for|with|by|@|\d)| ?[,;:/@(–-])|cover (?:of|by)|take \d"
    r"|.+ cover [,;–-]|(?:ao|en|dal) vivo\b|en (?:directo|public|concert)\b).*"
    r"|.*\b(?:re-?master(?:ed|ing)?|remasteri[sz]\w+|remix(?:ed)?|re-?record(?:ed|ing)|unplugged"
    r"|versi[oó]ne?|versão|bonus track|karaoke|outtake)\b.*"
    r"|(?:.*\W)?(?:edit(?:ed)?|mix|ver\.|demo|acoustic|ac[uú]stic[oa]|instrumental|mono|stereo"
    r"|sessions?|cover|explicit|recording|a cappella|alt\w*\.? take)(?:\W+\d+)?"
    r"|official .*(?:video|audio)|(?:music |lyrics? )video"
    r"|(?:\d{4} |acoustic |solo )?live|solo|bonus|clean|single|extended|original|sped up|slowed"
)
_LAST_REMARK = re.compile(r"(?: [-–—])? ?[(\[（]((?:[^()\[\]（）]|\([^()]*\))*)[)\]）]$")
_LAST_DASH = re.compile(r" [-–—] (?!.* [-–—] )(?![^(]*\))(.*)$")
_IS_VERSION = re.compile(rf"(?i)(?!.*\b(?:part|pt|mvt|movement)\.? ?[\divx]+\b)(?:{_VERSION})")
_IS_BRACKETED_VERSION = re.compile(
    r"(?:19|20)\d\d|(?!With the)(?i:(?:with|w/) (?!(?:you|me|my|your|an?|another|no|one)\b).*)"
)
_TO_THE_END = re.compile(
    rf"(?i)(?<=[^\d(\[,-]),? (?:{_GUESTS}) (?![^(\[]*[)\]]).*| [-–—] live (?:[-–—]|at|in|from) .*"
)


def name_key(name: str) -> str:
    key = _plain(name)
    return (_without_article(key) if "the" in key else key) or name


def name_keys(names: pa.Array) -> pa.Array:
    """`name_key` of each name. Arrow does the simple ones, which most are."""
    plain, is_ascii = names, to_numpy(pc.string_is_ascii(names))
    if not is_ascii.all():
        accented = pc.utf8_normalize(take(names, ~is_ascii), "NFKD")
        bare = pc.replace_substring_regex(accented, "([A-Za-z])[\u0300-\u033f]+", r"\1")
        plain = pc.replace_with_mask(names, from_numpy(~is_ascii), bare)
    keys = pc.ascii_lower(pc.replace_substring(plain, " & ", " and "))
    is_hard = ~matches(keys, _SIMPLE_NAME)
    is_hard |= to_numpy(pc.ends_with(keys, "the")) | to_numpy(pc.ends_with(keys, "the)"))
    keys = pc.if_else(pc.starts_with(keys, "the "), pc.utf8_slice_codeunits(keys, 4), keys)
    return put(keys, is_hard, map(name_key, take(names, is_hard).to_pylist()))


class Keys(dict[str, str]):
    """`keys[name]` is the name's key, worked out once."""

    def __missing__(self, name: str) -> str:
        self[name] = key = name_key(name)
        return key


def without_version(title: str) -> str:
    """`Jolene (Live)` and `Jolene - Remastered 2007` are `Jolene`."""
    while len(title) <= _LONGEST_TITLE:
        bare = _TO_THE_END.sub("", title)
        for found in filter(None, (_LAST_REMARK.search(bare), _LAST_DASH.search(bare))):
            in_brackets = found.re is _LAST_REMARK and _IS_BRACKETED_VERSION.fullmatch(found[1])
            if in_brackets or _IS_VERSION.fullmatch(found[1].strip()):
                bare = bare[: found.start()].rstrip()
                break
        if bare in ("", title):
            break
        title = bare
    return title


def without_versions(titles: pa.Array) -> pa.Array:
    is_hard = matches(titles, r"(?i)[(\[（]| [-–—] | f(?:ea)?t")
    return put(titles, is_hard, map(without_version, take(titles, is_hard).to_pylist()))


def title_key(title: str) -> str:
    """Titles also ignore punctuation and versions, and an article before three or more words.

    So `The One` is not `One`, but `The Sound of Silence` is `Sound of Silence`.
    """
    key = _plain(without_version(title)).replace("♯", "#")
    if key.endswith(", the"):
        key = f"the {key[:-5]}"
    words = _PUNCTUATION.sub("", key).split()
    return " ".join(words[1:] if len(words) > 3 and words[0] == "the" else words) or key or title


def title_keys(titles: pa.Array) -> pa.Array:
    """`title_key` of each title. Arrow does the simple ones, which most are."""
    keys = pc.ascii_lower(titles)
    for sign in "',.!?":
        keys = pc.replace_substring(keys, sign, "")
    is_hard = ~matches(titles, _SIMPLE_TITLE) | matches(keys, "^the |the$| f(?:ea)?t")
    return put(keys, is_hard, map(title_key, take(titles, is_hard).to_pylist()))


def loose_keys(keys: pa.Array) -> pa.Array:
    """Names' keys without punctuation and spaces: for finding and suggesting, never for merging."""
    loose = pc.replace_substring_regex(pc.replace_substring(keys, " ", ""), "[[:punct:]¡¿]+", "")
    return pc.if_else(pc.binary_length(loose).cast(pa.bool_()), loose, keys)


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


def _plain(text: str) -> str:
    if text.isascii() and text.isprintable():
        folded = text.lower().replace('"', "'").replace("`", "'")
    else:
        folded = _fold(text)
    return " ".join(folded.replace("&", " and ").split())


def _fold(name: str) -> str:
    # Twice, as decomposing turns ´ into a space and an accent, and reveals the ø in ǿ.
    folded = _LOOK_ALIKE.sub(_plain_twin, _INVISIBLE.sub("", name))
    folded = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", folded).casefold())
    return _LATIN_ACCENTS.sub("", _LOOK_ALIKE.sub(_plain_twin, folded))


def _plain_twin(found: re.Match[str]) -> str:
    return _PLAIN_TWINS[found[0]]


def _without_article(key: str) -> str:
    bare = key.removeprefix("the ")
    if bare == key:
        bare = re.sub(r"(?:, ?| )the$| ?\(the\)$", "", key)
    return "the the" if bare == "the" != key else bare or key
