"""The access log as sentences: who did what with whose recording."""

import re
from collections.abc import Mapping
from datetime import UTC
from typing import Any

from assistant.archive import reading
from assistant.archive.store import Archive
from assistant.phrasebook.line import Line
from assistant.reports.rendering import has_word, local_time, word


def _recording(archive: Archive, number: int, lines: Mapping[str, Line], usual: Line, language: str) -> str:
    if (hit := reading.find(archive, number)) is None:
        return word("subject_expired", usual, language).format(number=number)
    said, line = hit.transmission, lines.get(hit.line, usual)
    speaker = (said.caller and said.caller.account) or said.entered_by or line.label(said.speaker, language) or "?"
    return word("subject_recording", line, language).format(speaker=speaker, time=local_time(said.at, line.zone))


def _subject(archive: Archive, subject: str, lines: Mapping[str, Line], line: Line, language: str) -> str:
    """Each kind of entry has always written its subject in one form."""
    if found := re.fullmatch(r"transmission (\d{1,17})", subject):
        return _recording(archive, int(found[1]), lines, line, language)
    if found := re.fullmatch(r"(\S+) (\d{1,11})–(\d{1,11})", subject):
        own = lines.get(found[1])
        since, until = (local_time(int(at), own.zone if own else UTC)[:-3] for at in found.groups()[1:])
        return f"{own.name if own else found[1]}, {since} – {until}"
    if found := re.fullmatch(r"(recording|incident|hold) (\d+)", subject):
        return word(f"subject_{found[1]}_number", line, language).format(number=found[2])
    if found := re.fullmatch(r"(\d+) \w+ transmissions", subject):
        return word("subject_count", line, language).format(count=found[1])
    if subject == "the server's own model":
        return word("subject_own_model", line, language)
    name, _, channel = subject.partition(" ")
    return ", ".join(filter(None, (lines[name].name, channel))) if name in lines else subject


def sentence_for_access(archive: Archive, row: Mapping[str, Any], lines: Mapping[str, Line], language: str) -> str:
    line = lines.get(row["line"]) or next(iter(lines.values()))
    action, _, document = row["action"].partition(" ")
    what = next((word(key, line, language) for key in (f"paper_{document}", f"export_{document}") if has_word(key)), "")
    subject = _subject(archive, row["subject"], lines, line, language)
    wording = word(f"access_{action}" if has_word(f"access_{action}") else "access_other", line, language)
    return wording.format(who=row["who"], subject=f"{what}, {subject}" if what else subject, action=action)
