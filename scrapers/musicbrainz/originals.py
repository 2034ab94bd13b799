"""Turning the recordings of one work into rows, with the original inferred."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence

from scrapers.choosing import Candidate
from scrapers.musicbrainz import model
from scrapers.musicbrainz.replies import Artist, Recording
from scrapers.rows import Performance


def performances(
    work: Candidate, recordings: Iterable[Recording], left_out: Counter[str]
) -> list[Performance]:
    """Every link of `recordings` must be one to `work`."""
    kept = []
    for recording in sorted(recordings, key=lambda each: (_date_order(each), each.id)):
        if not recording.links:
            left_out["recording that is no performance of the work"] += 1
        elif any(link.karaoke for link in recording.links):
            left_out[model.LEFT_OUT_KARAOKE] += 1
        elif not recording.credit.leads:
            left_out[model.LEFT_OUT_PLACEHOLDER] += 1
        elif not work.name:
            left_out[model.LEFT_OUT_UNTITLED] += 1
        else:
            kept.append(recording)
    original = _original(kept)
    return [
        Performance(
            song_id=work.id,
            song=work.name,
            artist=_names(recording.credit.leads),
            artist_id="+".join(lead.id for lead in recording.credit.leads),
            guest=_names(recording.credit.guests),
            guest_id="+".join(guest.id for guest in recording.credit.guests),
            is_original="inferred" if recording is original else "false",
            date=recording.date,
            credit=recording.credit.printed,
            source_url=model.RECORDING_URL + recording.id,
        )
        for recording in kept
    ]


def _original(by_date: Sequence[Recording]) -> Recording | None:
    """The earliest that is not marked as a cover, unless different artists tie."""
    unmarked = [each for each in by_date if not any(link.cover for link in each.links)]
    earliest = [each for each in unmarked if each.date == unmarked[0].date]
    rivals = {frozenset(lead.id for lead in each.credit.leads) for each in earliest}
    return earliest[0] if len(rivals) == 1 else None


def _date_order(recording: Recording) -> str:
    """An unknown part sorts last, as on MusicBrainz itself: 1970-11 comes before 1970."""
    return recording.date + "9999-99-99"[len(recording.date) :]


def _names(artists: Sequence[Artist]) -> str:
    names = [artist.name for artist in artists]
    if len(names) > 1:
        return json.dumps(names, ensure_ascii=False, separators=(",", ":"))
    return "".join(names)
