"""What the timetable gains as a prior, on a set from `benchmarks.testset`. Each exchange is recognised once.

It is then judged with no timetable, and with two that list other trains of the same hundred:
  listed      the train of the message is in the timetable, as it should be
  misleading  it is not, but any other number that was read back is: the worst case for a prior

Exit 1 if the first of these confirms more wrong readbacks than no timetable does.
"""

import argparse
import sys
from pathlib import Path
from random import Random

from assistant.dispatch.model.timetable import Timetable, Working
from assistant.evaluation.labels import read_cases
from assistant.evaluation.scores import MEASURES, Scores, hear_case, truth_of
from assistant.speech.recognisers.native import NativeRecogniser
from tests.dialogue import line_named

SHOWN = ("train_right", "right_confirmed", "right_called_wrong", "unverified", "wrong_caught", "wrong_confirmed")


def timetable_of(trains):
    return Timetable(name="benchmark", workings=[Working(train=train, stops=()) for train in sorted(trains)])


def timetables_for(exchange, others, random):
    hundred = {f"{exchange.train[:-2]}{n:02}" for n in range(100)} - {exchange.train}
    neighbours = set(random.sample(sorted(hundred), others))
    read_back = {answer.fields.get("train", exchange.train) for answer in exchange.answers.values()}
    return {
        "none": None,
        "listed": timetable_of(neighbours | {exchange.train}),
        "misleading": timetable_of((neighbours | read_back) - {exchange.train}),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--model", type=Path, help="another model than the shipped one")
    parser.add_argument("--first", type=int, metavar="N", help="only so many exchanges")
    parser.add_argument("--others", type=int, default=24, choices=range(100), metavar="N", help="trains of its hundred")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    recogniser, random = NativeRecogniser(arguments.model), Random(arguments.seed)
    scores = {name: Scores() for name in ("none", "listed", "misleading")}
    cases = [case for case in read_cases(arguments.folder) if len(case.clips) > 1][: arguments.first]
    for case in cases:
        line = line_named(case.line)
        if exchange := next((e for e in truth_of(case, line).exchanges.values() if e.train), None):
            heard = hear_case(case, line, recogniser.recognise)
            for name, timetable in timetables_for(exchange, arguments.others, random).items():
                scores[name].add(case, line, heard, timetable)
    print(f"{recogniser.version}, {len(cases)} exchanges, {arguments.others} other trains in each timetable")
    for group in sorted(group for group in scores["none"].groups if group == "all" or group.endswith("dB")):
        print(f"{group + ':':<36}", *(f"{name:<34}" for name in scores))
        for measure in SHOWN:
            print(f"  {MEASURES[measure]:<34}", *(f"{own.groups[group][measure]!s:<34}" for own in scores.values()))
    wrong = {name: own.groups["all"]["wrong_confirmed"].count for name, own in scores.items()}
    return int(wrong["listed"] > wrong["none"])


if __name__ == "__main__":
    sys.exit(main())
