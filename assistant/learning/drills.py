"""Readback training: a message to read back, or a readback to judge. It has trains of its own, and no others."""

from dataclasses import dataclass
from itertools import count
from random import Random
from typing import Literal

from assistant.audio.stretch import Stretch
from assistant.dispatch.model.events import Heard
from assistant.dispatch.model.records import Reason, Transmission
from assistant.language.words import Record, Transcript
from assistant.phrasebook.book.saying import say, write
from assistant.phrasebook.line import Line
from assistant.pipeline.check import judge
from assistant.pipeline.hearing import heard_in
from assistant.simulate.exchanges import Drill, make_drill, usual_template

Kind = Literal["read_back", "catch"]
_WRONG_SHARE = 0.4


@dataclass(frozen=True)
class Task:
    kind: Kind
    line: Line
    drill: Drill
    spoken: str  # what Vétel says aloud

    @property
    def message(self) -> str:
        return write(self.drill.message.variant, self.drill.message.values)


class Outcome(Record):
    """For a readback, its status. For a judgement: caught, missed, accepted or false_alarm."""

    outcome: str
    message: str
    readback: str
    field: str = ""  # the one that was wrong
    reason: Reason | None = None
    heard: tuple[Transmission, ...] = ()


def new_task(line: Line, kind: Kind, random: Random) -> Task:
    wrong = kind == "catch" and random.random() < _WRONG_SHARE
    drill = make_drill(line, usual_template(line, random), random, wrong)
    scripted = drill.readback if kind == "catch" else drill.message
    return Task(kind, line, drill, say(scripted.variant, scripted.values, random))


def judge_readback(task: Task, transcript: Transcript, seconds: float) -> Outcome:
    """By the same rules as on the air. The message is known exactly, so only the readback can be misheard."""
    order, back = task.drill.message, task.drill.readback
    said = Heard(id=0, at=0, end=1, transcript=Transcript.of_text(task.spoken), speaker=order.speaker, clocked=False)
    heard = heard_in(task.line, Stretch(2, seconds, back.speaker), transcript, count(1), clocked=False)
    report = judge(task.line, [said, *heard])
    exchange = next(iter(report.exchanges.values()))
    fields = (alert.field for alert in report.alerts.values() if alert.exchange == exchange.id and alert.field)
    return Outcome(
        outcome=exchange.status,
        message=task.message,
        readback=write(back.variant, back.values).removesuffix(f" {back.values['name']}."),
        field=next(fields, ""),
        reason=exchange.reason,
        heard=tuple(report.transmissions[str(event.id)] for event in heard),
    )


def judge_judgement(task: Task, called_right: bool) -> Outcome:
    if task.drill.wrong:
        outcome = "missed" if called_right else "caught"
    else:
        outcome = "accepted" if called_right else "false_alarm"
    back = task.drill.readback
    return Outcome(
        outcome=outcome, message=task.message, readback=write(back.variant, back.values), field=task.drill.wrong
    )
