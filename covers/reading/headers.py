"""What a header suggests, in any spelling and in the main European languages.

A header is spelled from words, and the set of their senses gives its role. The column's values
have the last say; see `candidates`.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from covers.reading.options import ROLES
from covers.tables.edges import edge_role

PROVENANCE = ("source_credit", "source_license", "source_status")

_VOCABULARY = {
    "song": "song title tune single canzone titolo brano cancion titulo tema cancao musica chanson "
    "titre morceau lied titel stuck nummer liedje piosenka utwor tytul pisen skladba nazev lat "
    "sang tittel kappale песня название 曲名 歌名 歌曲 제목",
    "work": "work composition werk oeuvre obra",
    "track": "track traccia pista faixa",
    "clique": "clique",
    "artist": "artist band act group musician artista artiste groupe gruppo grupo kunstler "
    "kuenstler artiest artysta umelec kapela zespol kunstner artisti performer singer vocalist "
    "contestant participant candidate interpret interprete interpreter cantante cantor chanteur "
    "sanger saenger zanger uitvoerende wykonawca esecutore concorrente concursante teilnehmer "
    "esittaja исполнитель 歌手 演唱 가수",
    "artists": "artists performers singers bands artistas artistes interpreten interpretes "
    "artiesten wykonawcy",
    "writer": "writer songwriter composer lyricist author written composed songwriting autor "
    "autore autori auteur compositeur parolier compositor compositore letrista paroliere komponist "
    "componist texter kompozytor skladatel saveltaja композитор автор",
    "original": "original originally orig org originale originaux originario origine origineel "
    "originele oorspronkelijk oorspronkelijke ursprunglich ursprunglicher originaler oryginal "
    "oryginalny oryginalu originalu puvodni alkuperainen оригинал оригинала 原唱 原曲 원곡",
    "cover": "cover covering coverer reprise gecovert 翻唱 カバー",
    "covered": "covered versionada versionado",
    "by": "by par von por",
    "date": "date year released yr anno data ano fecha annee jahr datum jaar rok ar vuosi "
    "erscheinungsjahr erscheinungsdatum veroffentlichung год дата",
    "id": "id ids mbid gid",
    "number": "number no nr",
    "guest": "guest guests feat featuring featured features collaborator ospite ospiti duetto duet "
    "invite invitado convidado gast",
    "version": "version ver versione versao versie",
    "is": "is ist est es flag",
    "album": "album",
    "release": "release",
    "filler": "name names namen of the de del della dell di du des la le l d do da der van nome "
    "nombre nom naam perf performance performed performing recording recorded sung first main lead "
    "primary with credit choice sortie lanzamiento uscita lancamento wydania vydani s",
}
_SENSE = {
    re.sub(r"\W", "", unicodedata.normalize("NFKD", word)): sense
    for sense, words in _VOCABULARY.items()
    for word in words.split()
}
_ROLE_OF_SENSES = {
    frozenset(senses.split("+")): role
    for role, spellings in {
        "song": "song cover+song covered+song track track+song cover+track",
        "original_song": "work work+song original+song original+track original+track+song",
        "song_id": "song+id work+id original+song+id clique clique+id",
        "artist": "artist cover+artist song+artist track+artist covered+by cover+by by cover "
        "artist+version artist+by cover+song+artist",
        "artist_id": "artist+id cover+artist+id track+artist+id",
        "original_artist": "original original+artist original+by covered+artist covered+version "
        "original+song+artist original+version original+version+by original+artist+writer "
        "original+release original+release+artist original+release+by",
        "original_artist_id": "original+artist+id",
        "writer": "writer writer+by writer+song writer+track writer+work writer+original "
        "work+artist",
        "writer_id": "writer+id writer+track+id writer+song+id work+artist+id",
        "guest": "guest guest+artist guest+track",
        "guest_id": "guest+id guest+artist+id",
        "is_original": "is+original is+original+version is+original+artist",
        "is_cover": "is+cover is+cover+song is+cover+version",
        "version": "version version+id",
        "date": "date cover+date covered+date version+date track+date",
        "original_date": "original+date original+song+date original+version+date",
        "song_date": "song+date",
    }.items()
    for senses in spellings.split()
}
# The album's artist and date do for a track that has none of its own.
_OF_A_RELEASE = {
    frozenset({"album", "artist"}): "artist",
    frozenset({"release", "artist"}): "artist",
    frozenset({"release"}): "date",
}
# Phrases whose meaning is not the sum of their words.
_PHRASES = {
    "original_artist": r"(is)?a?coverof(artist)?|madefamousby"
    r"|(originally|first)(recorded|released|performed|sung)?by",
    "artist": "credits",
    "writer": "(music|lyrics|words|wordsandmusic|musicandlyrics)by",
    "is_original": "mark|originalflag",
    "notes": "(note|info|comment|remark|detail)s?",
    "none": "covers|originals",
}
_PHRASE = re.compile("|".join(f"(?P<{role}>{words})" for role, words in _PHRASES.items()))
# Published data sets, each known by all of these headers together.
_KNOWN_HEADERS = (
    {  # SecondHandSongs' originals, as in Music-Network-Analysis
        "song_title": "song",
        "release_year": "date",
        "org_art_id": "original_artist_id",
        "org_art_name": "original_artist",
    },
)
_OTHER_SUBJECTS = re.compile(
    "(album|label|genre|style|mood|theme|tag|country|city|state|venue|location|nationality|language"
    "|gender|url|uri|link|image|img|artwork|photo|picture|thumbnail|video|channel|file|filename"
    "|path|slug|sort|count|total|popularity|follower|rank|position|chart|duration|length|key|type"
    "|category|role|status|result|bio|description|lyric|note|comment|tour|show|episode|season|week"
    "|playlist|user|similar|related|added|updated|modified|created|birth|born|death|died"
    "|formed|founded|active)s?"
)
_PREPOSITIONS = frozenset(str.split("in on at as if or for from per en im nel au ("))
_ORDINALS = frozenset([*"123456789ab", "one", "two", "second", "third"])
_BY_FLAG_ONLY = ("ignore", "track_id")
_EXACT = {
    role.replace("_", ""): role for role in (*ROLES, *PROVENANCE) if role not in _BY_FLAG_ONLY
}
_PLURAL_ENDING = re.compile(r"\((?:e?[sn]|[eir])\)", re.IGNORECASE)
_LONGEST_HEADER = 60


class Sureness(IntEnum):
    EXACT = 0
    """The header is the role's own name."""
    PLAIN = 1
    """Every word is known."""
    QUALIFIED = 2
    """A known word with others round it, as in `billed artist` or `singer on the night`."""
    HINT = 3
    """A known word that is not the subject, as in `artist sampled`."""


class Meaning(NamedTuple):
    role: str = ""
    sureness: Sureness = Sureness.HINT
    senses: frozenset[str] = frozenset()
    is_numbered: bool = False
    """One of a series, as in `artist 1`."""

    @property
    def is_plain(self) -> bool:
        return self.sureness <= Sureness.PLAIN


@lru_cache(maxsize=4096)
def squash(header: str) -> str:
    """`Original Artist`, `original_artist` and `originalArtist` all give `originalartist`."""
    return re.sub(r"[\W_]+", "", _fold(header))


@lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    """The role that a header plainly names.

    Besides the roles, `notes`, and `song_date`, which is the original's date only
    beside another date.
    """
    if len(header) > _LONGEST_HEADER:
        return None
    squashed = squash(_PLURAL_ENDING.sub("", header))
    if squashed in _EXACT:
        return _EXACT[squashed]
    if phrase := _PHRASE.fullmatch(squashed):
        return None if phrase.lastgroup == "none" else phrase.lastgroup
    edge = edge_role(header)
    if edge in ("source", "target") and squashed.endswith("id"):
        return f"{edge}_id"
    return _role_of_senses(_senses(squashed) or ()) or ("edge_type" if edge == "type" else edge)


def meanings(headers: Sequence[str]) -> list[Meaning]:
    known: dict[str, str] = {}
    for roles in _KNOWN_HEADERS:
        known |= roles if roles.keys() <= {header.lower() for header in headers} else {}
    return [
        Meaning(known[header.lower()], Sureness.EXACT)
        if header.lower() in known
        else _meaning(header)
        for header in headers
    ]


def is_plural(header: str) -> bool:
    squashed = squash(header[:_LONGEST_HEADER])
    return (
        bool(_PLURAL_ENDING.search(header))
        or "artists" in (_senses(squashed) or ())
        or squashed.endswith(("guests", "ospiti", "features", "credits", "names", "collaborators"))
    )


def is_bare_artist(header: str) -> bool:
    """Whether it says only `artist`, and not that they perform, as `singer` does."""
    return squash(header) in ("artist", "artista", "artiste", "band", "kunstler", "artiest")


def ends_in_name(header: str) -> bool:
    return words_of(header)[-1:] in (["name"], ["nom"], ["nome"], ["nombre"], ["naam"])


def is_about_something_else(header: str) -> bool:
    """Whether it names a thing that tables of music hold, but that is no artist or song."""
    return any(map(_OTHER_SUBJECTS.fullmatch, words_of(header)))


def may_head_names(header: str) -> bool:
    """Whether any word points to an artist, as in `source artist` or `in the style of`."""
    words = words_of(header)
    senses = {sense for word in words for sense in _senses(word) or ()}
    is_pointing = senses & {"artist", "artists", "original", "cover", "covered", "version", "by"}
    return (bool(is_pointing) and not is_about_something_else(header)) or words[-1:] == ["of"]


def words_of(header: str) -> list[str]:
    """In lower case and without accents. An opening bracket counts as a word."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _PLURAL_ENDING.sub("", header[:200]))
    plain = re.sub("[\u0300-\u036f]", "", _fold(spaced)).replace("[", "(")
    return re.findall(r"[^\W\d_]+|\d+|\(", plain)


@lru_cache(maxsize=4096)
def _meaning(header: str) -> Meaning:
    words = words_of(header)
    spelled = [_senses(word) for word in words]
    senses = frozenset(sense.replace("artists", "artist") for s in spelled for sense in s or ())
    is_numbered = len(_ORDINALS.intersection(words)) == 1
    if role := role_of(header):
        sureness = Sureness.EXACT if squash(header) == squash(role) else Sureness.PLAIN
        return Meaning(role, sureness, senses, is_numbered)
    if is_numbered and (role := role_of(" ".join(w for w in words if w not in _ORDINALS))):
        return Meaning(role, Sureness.PLAIN, senses, is_numbered)
    if words[-1:] in (["recorded"], ["performed"]) and None not in spelled:
        return Meaning("date", Sureness.QUALIFIED, senses)
    if None not in spelled and (role := _OF_A_RELEASE.get(senses - {"filler"})):
        return Meaning(role, Sureness.QUALIFIED, senses)
    if is_about_something_else(header) or not (role := _role_of_senses(senses)):
        return Meaning()
    end = next((at for at, word in enumerate(words) if at and word in _PREPOSITIONS), len(words))
    subject = next((found for found in spelled[end - 1 :: -1] if found != ("filler",)), None)
    return Meaning(
        role, Sureness.QUALIFIED if subject and None in spelled else Sureness.HINT, senses
    )


def _role_of_senses(senses: Iterable[str]) -> str | None:
    alike = {"artists": "artist", "number": "id"}
    said = frozenset(alike.get(sense, sense) for sense in senses) - {"filler"}
    return _ROLE_OF_SENSES.get(said) or (
        _ROLE_OF_SENSES.get(said - {"release"}) if "date" in said else None
    )


@lru_cache(maxsize=4096)
def _senses(squashed: str) -> tuple[str, ...] | None:
    """Spell the text from the vocabulary, in the fewest words. None if a word is unknown."""
    if not squashed:
        return ()
    starts = [squashed[:end] for end in range(min(len(squashed), _LONGEST_HEADER), 0, -1)]
    rests = ((word, _senses(squashed[len(word) :])) for word in starts if word in _SENSE)
    spellings = [(_SENSE[word], *rest) for word, rest in rests if rest is not None]
    return min(spellings, key=len, default=None)


def _fold(text: str) -> str:
    return unicodedata.normalize("NFKD", text.casefold().replace("ł", "l"))
