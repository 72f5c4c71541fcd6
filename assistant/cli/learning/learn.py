"""Learn the staff's voices. Exit 0 if the new model is better and was kept, 1 if not. The model in use stays."""

import json
import os
import signal
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import suppress

from assistant.archive.locks import exclusively
from assistant.archive.store import Archive
from assistant.cli import options
from assistant.cli.terminal import ProgressBar, plain
from assistant.errors import VetelError, coded
from assistant.evaluation.scores import MEASURES, Rate
from assistant.learning import lessons
from assistant.learning.readings import Readings
from assistant.learning.strangers import STRANGERS
from assistant.learning.trial import REVIEWED, STAFF, Trial

_TITLES = MEASURES | {"phone_errors": "Speech sounds misheard"}
_OBJECTIONS = {
    "more_wrong_confirmed": "it confirmed more wrong readbacks",
    "more_false_alarms": "it called more right readbacks wrong",
    "forgets_strangers": "it hears strangers worse",
    "no_better": "it is no better",
}


def configure(parser: ArgumentParser) -> None:
    options.add_data(parser)
    parser.add_argument("--measure", action="store_true", help="only measure the model in use on the staff's readings")
    parser.add_argument("--by", default="", help=SUPPRESS)
    options.add_json(parser)
    options.add_engine(parser)


def _give_way() -> None:
    """Live recognition gets the processor whenever it wants it."""
    os.nice(19)
    with suppress(AttributeError, OSError):  # Linux alone has it
        os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def _table(trials: dict[str, Trial], names: dict[str, str]) -> Iterator[str]:
    for group, name in (
        names
        | {
            REVIEWED: "Reviewed calls that it did not learn from",
            STAFF: "All the staff",
            STRANGERS: "Synthetic strangers",
        }
    ).items():
        if all(group in trial.groups for trial in trials.values()):
            yield f"{plain(name)}:"
            for measure in next(iter(trials.values())).groups[group]:
                figures = ((title, trial.groups[group][measure]) for title, trial in trials.items())
                yield f"  {_TITLES[measure]:<34}" + "  ".join(f"{t}{Rate(f.count, f.total)!s:<32}" for t, f in figures)


def _learn(arguments: Namespace) -> int:
    _give_way()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    bar, base = ProgressBar(""), options.engine_of(arguments)

    def progress(stage: str, share: float) -> None:
        if arguments.json:
            print(json.dumps({"stage": stage, "share": round(share, 3)}), flush=True)
        else:
            bar.named(stage)(share, 1)

    with Archive(arguments.data), exclusively(arguments.data, "learn", "learning or measuring is already under way"):
        with Readings(arguments.data) as readings:
            names = {str(reader.id): reader.name for reader in readings.readers()}
        if arguments.measure:
            trial = lessons.measure(arguments.data, base, progress)
            bar.clear()
            print(trial.model_dump_json() if arguments.json else "\n".join(_table({"": trial}, names)))
            return 0
        lesson = lessons.learn(arguments.data, base, arguments.by or options.operator(), progress)
    bar.clear()
    if arguments.json:
        print(lesson.model_dump_json())
    else:
        print(*_table({"before ": lesson.before, "after ": lesson.after}, names), sep="\n")
        if lesson.objection:
            print(f"The new model was not kept, for {_OBJECTIONS[lesson.objection]}.")
        else:
            print(f"The new model is better. To switch to it: vetel model --use {lesson.version} --data DIR")
    return int(bool(lesson.objection))


def run(arguments: Namespace) -> int:
    try:
        return _learn(arguments)
    except VetelError as error:
        if arguments.json:
            cause = coded(error)
            print(json.dumps({"code": cause.code, "values": cause.values, "file": cause.file}), flush=True)
        raise
