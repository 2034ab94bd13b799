"""Why a song has the original that it has, or has none."""

from enum import IntEnum, auto


class Basis(IntEnum):
    """The firmest first. From `TIE` on, the song has no original. Only the labels are stored."""

    NAMED = 0
    FLAGGED = auto()
    MARKED = auto()
    LISTED_BY_ID = auto()
    LISTED_BY_TITLE = auto()
    INFERRED_BY_SOURCE = auto()
    EARLIEST_DATE = auto()
    BY_THE_WRITER = auto()
    STUDIO_TAKE = auto()
    EXACT_DATE = auto()
    NO_COVER_MARK = auto()
    TIE = auto()
    ONLY_COVERS = auto()
    NOT_NAMED = auto()
    NO_MARK = auto()
    NO_DATE = auto()
    CREDITS_ONLY = auto()

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


_SENTENCES = {
    Basis.NAMED: "The source names the original artist.",
    Basis.FLAGGED: "The source flags this performance as the original.",
    Basis.LISTED_BY_ID: "A list of originals names it, for a song of the same id.",
    Basis.LISTED_BY_TITLE: "A list of originals names it, for a song of the same title.",
    Basis.MARKED: "The source marks this performance as the {rule}.",
    Basis.INFERRED_BY_SOURCE: "The source itself inferred it.",
    Basis.EARLIEST_DATE: "Inferred: it has the earliest date of those that could be the original.",
    Basis.BY_THE_WRITER: "Inferred: the dates do not decide, and it is the writer's own recording.",
    Basis.STUDIO_TAKE: "Inferred: the dates do not decide, and its rivals are live takes.",
    Basis.EXACT_DATE: "Inferred: its rivals are of the same period, but have vaguer dates.",
    Basis.NO_COVER_MARK: "Inferred: it has no date, but the others are marked as covers.",
    Basis.TIE: "It has no original, as several artists have an equal claim.",
    Basis.ONLY_COVERS: "It has no original, as its earliest takes are covers, medleys or parts.",
    Basis.NOT_NAMED: "It has no original, as the source names none.",
    Basis.NO_MARK: "It has no original, as the source marks none of its performances.",
    Basis.NO_DATE: "It has no original, as none of its performances has a date.",
    Basis.CREDITS_ONLY: "It has no original, as the source holds only credits.",
}


def explain(label: str | None, rule: str | None) -> str:
    """A sentence, from the two stored columns. A dataset of version 1 has only the rule."""
    if label is None:
        return f"The original was chosen by the rule '{rule}'." if rule else "It has no original."
    return _SENTENCES[Basis[label.upper().replace(" ", "_")]].format(rule=rule)
