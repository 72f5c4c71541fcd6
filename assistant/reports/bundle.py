"""An incident file as it leaves the building: its recordings, its transcript and its report, signed."""

import json
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import NamedTuple

from assistant.archive import chain, reading, sealing
from assistant.archive.reading import Period
from assistant.archive.search import Hit
from assistant.archive.signing import own_fingerprint, signing_key
from assistant.archive.sound import to_flac
from assistant.archive.store import Archive
from assistant.dispatch.model.records import Alert
from assistant.errors import CodedError
from assistant.phrasebook.line import Line
from assistant.reports.gaps import gaps_in
from assistant.reports.rendering import render
from assistant.review.incidents import Exhibit, Incident
from assistant.review.marks import TrueWords
from assistant.review.silencing import silenced, with_zeros, without_quotes

_LONGEST_RECORDING_SECONDS = 600


class _Filed(NamedTuple):
    exhibit: Exhibit
    hit: Hit | None  # none if it is left out, or has expired
    words: TrueWords | None


def as_filed(archive: Archive, line: Line, incident: Incident, alert: Alert) -> Alert:
    """It may quote any turn of its exchange, so it keeps its wording only if the file has all of those whole."""
    whole = {own.transmission for own in incident.exhibits if own.is_included and not own.silences}
    withheld = {own.transmission for own in incident.exhibits} - whole
    exchange = reading.exchange(archive, alert.exchange) if alert.exchange else None
    may_quote = alert.transmission in (None, *whole) and withheld.isdisjoint(exchange.transmissions if exchange else ())
    return alert if may_quote else without_quotes(line, alert)


def _filed(archive: Archive, line: Line, incident: Incident, exhibit: Exhibit) -> _Filed:
    if not exhibit.is_included or (hit := reading.find(archive, exhibit.transmission)) is None:
        return _Filed(exhibit, None, None)
    hit = hit.but(alerts=tuple(as_filed(archive, line, incident, alert) for alert in hit.alerts))
    if exhibit.silences:
        return _Filed(exhibit, silenced(hit, exhibit.silences), None)
    return _Filed(exhibit, hit, TrueWords.find(archive, exhibit.transmission))


def _spans_to_silence(archive: Archive, incident: Incident) -> dict[int, list[tuple[float, float]]]:
    """By recording. One may hold several transmissions, of which only some are exhibits."""
    exhibits, spans = (
        {own.transmission: own for own in incident.exhibits},
        defaultdict[int, list[tuple[float, float]]](list),
    )
    around = Period(
        incident.line, incident.at - _LONGEST_RECORDING_SECONDS, incident.until + _LONGEST_RECORDING_SECONDS
    )
    for number, recording, start, seconds in reading.places_in_recordings(archive, around):
        if (exhibit := exhibits.get(number)) and exhibit.is_included:
            spans[recording] += [(start + own.start, start + own.stop) for own in exhibit.silences]
        else:
            spans[recording].append((start, start + seconds))
    return spans


def _is_missing(archive: Archive, recording: int) -> bool:
    try:
        reading.original_audio(archive, recording)
    except CodedError:
        return True
    return False


def _contents(filed: Sequence[_Filed], head: str) -> bytes:
    transmissions = [
        own.hit.model_dump(mode="json")
        | {
            "exhibit": own.exhibit.number,
            "true_words": own.words and own.words.model_dump(exclude={"id", "line", "at"}),
        }
        for own in filed
        if own.hit
    ]
    contents = {"format": sealing.FORMAT, "chain_head": head, "transmissions": transmissions}
    return json.dumps(contents, ensure_ascii=False, indent=1).encode()


def bundle(archive: Archive, line: Line, incident: Incident, report: bytes, language: str, who: str) -> bytes:
    """A recording in which nothing is silenced goes in as it is archived, so its checksum is the chain's."""
    filed = [
        _filed(archive, line, incident, own) for own in sorted(incident.exhibits, key=lambda own: (own.at, own.number))
    ]
    recordings = list(dict.fromkeys(own.hit.recording for own in filed if own.hit and own.hit.recording))
    missing = [recording for recording in recordings if _is_missing(archive, recording)]
    spans, head = _spans_to_silence(archive, incident), "{}:{}".format(*chain.head(archive.db))
    spoken = (hit.transmission for hit in reading.transmissions(archive, incident.period))
    numbers = {own.transmission for own in incident.exhibits}
    about = {
        "author": incident.author,
        "exported_by": who,
        "made": time.time(),
        "title": incident.title,
        "train": incident.train,
        "period": asdict(incident.period),
        "chain_head": head,
        "exhibits": [own.exhibit.model_dump(mode="json") for own in filed],
        "not_filed": [said.at for said in spoken if said.id not in numbers],
        "missing_recordings": missing,
        "silenced_recordings": [own for own in recordings if spans[own] and own not in missing],
    }

    def files() -> Iterator[tuple[str, bytes]]:
        for own in (own for own in recordings if own not in missing):
            is_whole = not spans[own]
            flac = (
                reading.original_audio(archive, own) if is_whole else to_flac(with_zeros(archive.pcm(own), spans[own]))
            )
            yield f"audio/{own}.flac", flac
        page = render(
            "transcript.html",
            line,
            language,
            period=incident.period,
            incident=incident,
            filed=filed,
            about=about,
            gaps=gaps_in(archive, incident.period),
            fingerprint=own_fingerprint(archive.folder),
        )
        yield "transcript.html", page.encode()
        yield "report.html", report
        yield "transmissions.json", _contents(filed, head)

    return sealing.sealed(files(), about, signing_key(archive.folder))
