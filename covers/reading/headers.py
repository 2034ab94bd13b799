"""What a header means, in any spelling and in the main European languages."""

import re
import unicodedata
from functools import lru_cache

from covers.reading.options import ROLES
from covers.tables.edges import edge_role

PROVENANCE = ("source_credit", "source_license", "source_status")

_VOCABULARY = {
    "song": "song title tune single canzone titolo brano cancion titulo tema cancao musica chanson "
    "titre morceau lied titel stuck nummer liedje piosenka utwor tytul pisen skladba nazev lat "
    "sang tittel kappale песня название",
    "work": "work composition werk oeuvre obra",
    "track": "track",
    "set": "set",
    "clique": "clique",
    "artist": "artist art band act group musician artista artiste groupe gruppo grupo kunstler "
    "kuenstler artiest artysta umelec kapela zespol kunstner artisti performer singer vocalist "
    "contestant participant candidate interpret interprete interpreter cantante cantor chanteur "
    "sanger saenger zanger uitvoerende wykonawca esecutore concorrente concursante teilnehmer "
    "esittaja исполнитель",
    "artists": "artists performers singers bands artistas artistes interpreten interpretes "
    "artiesten wykonawcy",
    "original": "original originally orig org originale originaux originario origine origineel "
    "originele oorspronkelijk oorspronkelijke ursprunglich ursprunglicher originaler oryginal "
    "oryginalny oryginalu originalu puvodni alkuperainen оригинал оригинала",
    "cover": "cover covering coverer reprise gecovert",
    "covered": "covered",
    "by": "by par von por",
    "date": "date year released yr anno data ano fecha annee jahr datum jaar rok ar vuosi "
    "erscheinungsjahr erscheinungsdatum veroffentlichung год дата",
    "id": "id ids mbid gid number no nr",
    "guest": "guest guests feat featuring featured features ospite ospiti duetto duet invite "
    "invitado convidado gast",
    "version": "version ver versione versao versie",
    "is": "is ist est es flag",
    "filler": "name names of the de del della dell di du des la le d do da der van nome nombre nom "
    "naam perf performance performed performing release recording recorded sung first debut main "
    "lead primary credit choice ingara sortie lanzamiento uscita lancamento wydania vydani s",
}
_KIND = {word: kind for kind, words in _VOCABULARY.items() for word in words.split()}
_ROLE_OF_KINDS = {
    frozenset(kinds.split("+")): role
    for role, spellings in {
        "song": "song cover+song covered+song track track+song",
        "original_song": "work work+song original+song original+track",
        "song_id": "song+id work+id set+id original+song+id clique clique+id",
        "artist": "artist cover+artist song+artist track+artist covered+by cover+by by cover "
        "artist+version artist+by",
        "artist_id": "artist+id cover+artist+id",
        "original_artist": "original original+artist original+by covered+artist covered+version "
        "original+song+artist original+version original+version+by",
        "original_artist_id": "original+artist+id",
        "guest": "guest guest+artist",
        "guest_id": "guest+id guest+artist+id",
        "is_original": "is+original is+original+version",
        "is_cover": "is+cover",
        "version": "version version+id",
        "date": "date cover+date covered+date version+date",
        "original_date": "original+date original+song+date original+version+date",
        "song_date": "song+date",
    }.items()
    for kinds in spellings.split()
}
# Phrases whose meaning is not the sum of their words.
_PHRASES = {
    "original_artist": r"(is)?a?coverof(artist)?|madefamousby"
    r"|(originally|first)(recorded|released|performed|sung)by",
    "artist": "credits",
    "is_original": "mark|originalflag",
    "notes": "(note|info|comment|remark|detail)s?",
    "": "covers|originals",
}
_EXACT = {role.replace("_", ""): role for role in (*ROLES, *PROVENANCE)}
_LONGEST_HEADER = 60


def squash(header: str) -> str:
    """`Original Artist`, `original_artist` and `originalArtist` all give `originalartist`."""
    plain = unicodedata.normalize("NFKD", header.casefold().replace("ł", "l"))
    return re.sub(r"[\W_]+", "", plain)


@lru_cache(maxsize=4096)
def role_of(header: str) -> str | None:
    """The role; or `notes`; or `song_date`, which is the original's only beside another date."""
    if len(header) > _LONGEST_HEADER:
        return None
    squashed = squash(header)
    if squashed in _EXACT:
        return _EXACT[squashed]
    for role, phrases in _PHRASES.items():
        if re.fullmatch(phrases, squashed):
            return role or None
    kinds = {"artist" if kind == "artists" else kind for kind in _kinds(squashed) or ()}
    edge = edge_role(header)
    return _ROLE_OF_KINDS.get(
        frozenset(kinds - {"filler"}), "edge_type" if edge == "type" else edge
    )


def is_plural(header: str) -> bool:
    squashed = squash(header[:_LONGEST_HEADER])
    return "artists" in (_kinds(squashed) or ()) or squashed.endswith(
        ("guests", "ospiti", "features", "credits", "names")
    )


@lru_cache(maxsize=4096)
def _kinds(squashed: str) -> tuple[str, ...] | None:
    """Spell the header from the vocabulary, longest word first. None if a word is unknown."""
    if not squashed:
        return ()
    for end in range(len(squashed), 0, -1):
        if squashed[:end] in _KIND and (rest := _kinds(squashed[end:])) is not None:
            return (_KIND[squashed[:end]], *rest)
    return None
