"""From an artist or a song to works, their recordings, and the artists met on the way."""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from scrapers.choosing import Candidate, choose
from scrapers.errors import NotFoundError, ScrapeError
from scrapers.harvest import Harvest
from scrapers.musicbrainz import model
from scrapers.musicbrainz.api import Api, Artist, Recording, mbid_in
from scrapers.output import MUSICBRAINZ, Performance, notify


class Crawl:
    def __init__(self, harvest: Harvest, base_url: str | None) -> None:
        harvest.terms = MUSICBRAINZ
        self._api = Api(harvest.client, base_url)
        self._harvest = harvest
        self._seen_works: set[str] = set()
        self._followed: set[str] = set()
        self._songs_by_artist: Counter[Artist] = Counter()

    def run(self, artist: str | None, song: str | None, depth: int) -> None:
        if song:
            work = self._find_work(song, artist)
            notify(f"Song: {work}")
            self._take_works([work], work.name)
        elif artist:
            found = self._api.find_artist(artist)
            notify(f"Artist: {found}")
            self._follow(Artist(found.id, found.name), found.name)
        for level in range(1, depth + 1):
            # Those with the most songs first, so that a run cut short has the core of the graph.
            met = self._songs_by_artist.most_common()
            waiting = [each for each, _ in met if each.id not in self._followed]
            if not waiting:
                break
            for number, each in enumerate(waiting, 1):
                with self._harvest.attempt():
                    self._follow(each, f"Depth {level}, {number}/{len(waiting)}: {each.name}")

    def _find_work(self, song: str, artist: str | None) -> Candidate:
        if not artist or mbid_in(song):
            return self._api.find_work(song)
        found = self._api.find_artist(artist)
        works, _ = self._api.works_of(found.id)
        if not works:
            raise ScrapeError(f"MusicBrainz links no work to {found.name}. Leave out --artist.")
        works.sort(key=lambda work: -SequenceMatcher(None, song.lower(), work.name.lower()).ratio())
        return choose(song, works, "song")

    def _follow(self, artist: Artist, step: str) -> None:
        self._followed.add(artist.id)
        self._harvest.advance(step, 0, None)
        works, unlisted = self._api.works_of(artist.id)
        self._harvest.left_out["work that the service counted but never listed"] += unlisted
        self._take_works(works, step)

    def _take_works(self, works: Sequence[Candidate], step: str) -> None:
        for done, work in enumerate(works):
            self._harvest.advance(step, done, len(works))
            if work.id not in self._seen_works:
                self._seen_works.add(work.id)
                with self._harvest.attempt():
                    self._take_work(work)

    def _take_work(self, work: Candidate) -> None:
        left_out = self._harvest.left_out
        try:
            recordings = self._api.recordings_of(work.id)
        except NotFoundError:
            left_out["work that the service no longer has"] += 1
            return
        if not recordings:
            left_out["work without recordings"] += 1
        rows = self._harvest.groups[work.id] = performances(work, recordings, left_out)
        kept = {key for row in rows for key in row.artist_id.split("+")}
        leads = (lead for each in recordings for lead in each.credit.leads if lead.id in kept)
        self._songs_by_artist.update(dict.fromkeys(leads, 1))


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
