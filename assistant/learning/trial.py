"""How a model does on the staff's own readings, paired into exchanges with right and wrong readbacks."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import count
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE
from assistant.audio.stretch import Stretch
from assistant.evaluation.labels import Case, Labelled
from assistant.evaluation.scores import Figure, Scores, phones_of
from assistant.language.words import Record, Transcript
from assistant.learning.readings import Reading
from assistant.learning.strangers import STRANGERS
from assistant.phrasebook.line import Line
from assistant.pipeline.hearing import heard_in
from assistant.speech.engines import Recogniser

STAFF, REVIEWED = "staff", "reviewed"
MEASURES = ("wrong_confirmed", "wrong_caught", "right_confirmed", "right_called_wrong", "phone_errors")
_TURN_GAP_SECONDS = 1.0
_STRANGERS_MAY_LOSE = 0.02  # of their phones


class Trial(Record):
    model: str
    groups: dict[str, dict[str, Figure]]  # STAFF, STRANGERS, REVIEWED and each reader's number, by measure

    def count(self, measure: str, *groups: str) -> int:
        return sum(self.groups[group][measure].count for group in groups)


def exchanges_in(readings: Iterable[Reading]) -> list[Case]:
    """Each readback is used once, after a colleague's reading of its message if there is one."""
    by_exchange = defaultdict(list)
    for reading in readings:
        by_exchange[reading.exchange].append(reading)
    cases = []
    for own in by_exchange.values():
        messages = [reading for reading in own if reading.use == "message"]
        for back in (reading for reading in own if reading.use in ("right", "wrong") and messages):
            message = next((other for other in messages if other.reader != back.reader), messages[0])
            clips = tuple(Labelled(side.path, side.text, side.role) for side in (message, back))
            cases.append(Case(clips, back.line, f"{STAFF};{back.reader}"))
    return cases


def try_model(
    recogniser: Recogniser, cases: Sequence[Case], lines: Mapping[str, Line], progress: Callable[[float], None]
) -> Trial:
    """An exchange counts for whoever read it back, and so do the phones of that readback."""

    @cache
    def hear(path: Path, line: Line) -> tuple[float, Transcript]:
        samples = read_mono(path)
        return len(samples) / RATE, recogniser.recognise(samples, line)

    scores = Scores()
    for done, case in enumerate(cases, 1):
        line, ids, now, heard = lines[case.line], count(), 0.0, []
        for clip in case.clips:
            seconds, transcript = hear(clip.path, line)
            heard.append(heard_in(line, Stretch(now, seconds, clip.speaker), transcript, ids, clocked=False))
            now += seconds + _TURN_GAP_SECONDS
        scores.add(case, line, heard)
        said = phones_of(case.clips[-1].text)
        errors = Levenshtein.distance(said, phones_of(hear(case.clips[-1].path, line)[1].text))
        for group in case.group.split(";"):
            scores.groups[group]["phone_errors"].add(errors, len(said))
        progress(done / len(cases))
    groups = {
        group: {measure: rates[measure].figure for measure in MEASURES}
        for group, rates in scores.groups.items()
        if group != "all"
    }
    return Trial(model=recogniser.version, groups=groups)


def objection_to(new: Trial, old: Trial) -> str:
    """Why the new model is not offered. "" if it is."""

    def settled(trial: Trial) -> int:
        return trial.count("right_confirmed", STAFF) + trial.count("wrong_caught", STAFF)

    def phone_errors(trial: Trial, group: str) -> float:
        return trial.groups[group]["phone_errors"].share

    def has_more(measure: str, *groups: str) -> bool:
        return any(new.count(measure, group) > old.count(measure, group) for group in groups if group in new.groups)

    if has_more("wrong_confirmed", STAFF, REVIEWED, STRANGERS):
        return "more_wrong_confirmed"
    if has_more("right_called_wrong", STAFF, REVIEWED):
        return "more_false_alarms"
    if phone_errors(new, STRANGERS) > phone_errors(old, STRANGERS) + _STRANGERS_MAY_LOSE:
        return "forgets_strangers"
    gains = settled(new) - settled(old), phone_errors(old, STAFF) - phone_errors(new, STAFF)
    return "" if min(gains) >= 0 and max(gains) > 0 else "no_better"
