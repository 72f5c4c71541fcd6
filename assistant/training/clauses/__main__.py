"""Trains the models of remarks and of keys' reports on the clauses in `models/`. Recognised copies are kept."""

import argparse
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from random import Random

import numpy as np
import torch

from assistant.errors import VetelError
from assistant.files.shipped import MODELS
from assistant.language.classifier import SYMBOL, Classifier
from assistant.phrasebook.words.remarks import KEYS_MODEL, REMARK_MODEL, RISKS
from assistant.training.clauses import examples
from assistant.training.clauses.examples import LabelledClause, TokenExample
from assistant.training.clauses.network import ClauseNetwork

_SAFE = ("harmless", "restates")
_KEYS_CLASSES = ("back", "not_plain", "other")
_RISKY_PASSED, _HEDGED_PASSED = 0.009, 0.003  # shares of the held-out risky remarks that lie under the two bounds
_HARMLESS_SUSPECTED, _HARMLESS_ALERTED = 0.05, 0.01
_KEYS_WRONGLY_BACK = 0.05  # before the rules that must hold as well
_FEWEST_HEARD = 200  # held-out copies, for bounds of their own
_RESTATES = 0.2
_KNOWN_REPEATED = 5
_FEWEST_EXAMPLES = 150_000  # over all epochs, however few the clauses


def _joined(one: TokenExample, other: TokenExample, label: str, random: Random) -> TokenExample:
    first, second = random.sample([one, other], 2)
    return TokenExample((*first.tokens, f"{SYMBOL},", *second.tokens), label)


def _epoch(own: Sequence[TokenExample], remarks: Sequence[TokenExample], random: Random) -> list[TokenExample]:
    """Each clause alone, and half of them again beside a harmless remark, which changes no class.

    A report of keys beside a doubt is no plain one, and a remark alone is no report.
    """
    chat = [remark for remark in remarks if remark.label == "harmless"]
    more = [_joined(one, random.choice(chat), one.label, random) for one in random.sample(own, len(own) // 2)]
    if back := [one for one in own if one.label == "back"]:
        doubts = [remark for remark in remarks if remark.label in ("doubts", "retracts")]
        more += (
            _joined(one, random.choice(doubts), "not_plain", random) for one in random.sample(back, len(back) // 3)
        )
        more += (TokenExample(remark.tokens, "other") for remark in random.sample(chat, min(len(chat), len(back) // 2)))
    return [TokenExample(examples.changed(one.tokens, random), one.label) for one in (*own, *more)]


def _odds(model: Classifier, held_out: Sequence[TokenExample], labels: Sequence[str], of: Sequence[str]) -> list[float]:
    """For each example with one of the labels, the probability of the other classes together."""
    found = (model.probabilities(example.tokens) for example in held_out if example.label in labels)
    return [sum(odds[name] for name in of) for odds in found]


def _remark_bounds(model: Classifier, typed: Sequence[TokenExample], heard: Sequence[TokenExample]) -> dict[str, float]:
    bounds = {"restates": _RESTATES}
    for prefix, held_out in ("", typed), ("heard ", heard if len(heard) >= _FEWEST_HEARD else typed):
        risky, safe = _odds(model, held_out, RISKS, RISKS), _odds(model, held_out, _SAFE, RISKS)
        sure = bounds[f"{prefix}harmless"] = float(np.quantile(risky, _RISKY_PASSED))
        bounds[f"{prefix}hedged"] = float(np.quantile(risky, _HEDGED_PASSED))
        bounds[f"{prefix}suspect"] = max(sure, float(np.quantile(safe, 1 - _HARMLESS_SUSPECTED)))
        alert = bounds[f"{prefix}risky"] = max(sure, float(np.quantile(safe, 1 - _HARMLESS_ALERTED)))
        excused, alerted = np.mean(np.array(safe) <= sure), np.mean(np.array(risky) >= alert)
        print(f"Held out, {prefix or 'typed '}: {excused:.0%} of {len(safe)} harmless remarks excused, ", end="")
        print(f"{alerted:.0%} of {len(risky)} risky ones alerted")
    return bounds


def _keys_bounds(model: Classifier, typed: Sequence[TokenExample], heard: Sequence[TokenExample]) -> dict[str, float]:
    less, back = (_odds(model, [*typed, *heard], labels, ["back"]) for labels in (["not_plain", "other"], ["back"]))
    bound = max(0.7, float(np.quantile(less, 1 - _KEYS_WRONGLY_BACK)))
    print(f"Held out: {np.mean(np.array(back) >= bound):.0%} of {len(back)} plain reports of keys believed")
    return {"back": bound}


def _train(
    clauses: Sequence[LabelledClause],
    beside: Sequence[TokenExample],
    bounds_of: Callable[[Classifier, Sequence[TokenExample], Sequence[TokenExample]], Mapping[str, float]],
    output: Path,
    arguments: argparse.Namespace,
) -> None:
    copies = arguments.work / "heard.jsonl"
    held_out, rest = [c for c in clauses if c.is_held_out], [c for c in clauses if not c.is_held_out]
    known = [clause for clause in rest if clause.is_known] * _KNOWN_REPEATED
    own = [*examples.as_typed([*rest, *known]), *examples.as_heard(rest, copies)]
    typed, heard = examples.as_typed(held_out), examples.as_heard(held_out, copies)
    torch.manual_seed(0)
    network = ClauseNetwork(own, sorted({clause.label for clause in clauses}))
    network.fit(partial(_epoch, own, beside), max(arguments.epochs, _FEWEST_EXAMPLES // len(own)))
    network.calibrate(typed)
    draft = arguments.work / output.name
    network.save(draft, {})
    bounds = bounds_of(Classifier(draft), typed, heard)
    network.save(arguments.output / output.name, bounds)
    print(f"Wrote {arguments.output / output.name}, from {len(rest)} clauses and {len(own)} examples: {bounds}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("script/train-clauses", description=__doc__)
    add = parser.add_argument
    add("work", type=Path, help="a folder for the recognised copies")
    add("--clauses", type=Path, default=MODELS, metavar="DIR", help="it holds clauses/ and keys/ (default: models)")
    add("--output", type=Path, default=MODELS, metavar="DIR", help="where the models go (default: models)")
    add("--heard", type=int, default=10_000, metavar="N", help="how many clauses to recognise (default: 10000)")
    add("--epochs", type=int, default=8)
    return parser


def _run(arguments: argparse.Namespace) -> None:
    remarks = examples.read_labelled(sorted(arguments.clauses.glob("clauses/**/*.txt")), (*_SAFE, *RISKS))
    reports = examples.read_labelled(sorted(arguments.clauses.glob("keys/*.txt")), _KEYS_CLASSES)
    if not (remarks and reports and arguments.output.is_dir()):
        raise VetelError("--clauses must hold clauses/*.txt and keys/*.txt, and --output must be a folder")
    remarks += examples.signatures()
    arguments.work.mkdir(parents=True, exist_ok=True)
    if arguments.heard:
        shuffled = sorted([*remarks, *reports], key=lambda c: Random(c.text).random() / (3 if c.is_held_out else 1))
        examples.recognise(shuffled[: arguments.heard], arguments.work / "heard.jsonl")
    beside = examples.as_typed([remark for remark in remarks if not remark.is_held_out])
    _train(remarks, beside, _remark_bounds, REMARK_MODEL, arguments)
    _train(reports, beside, _keys_bounds, KEYS_MODEL, arguments)


def main() -> int:
    torch.set_num_threads(1)
    try:
        _run(_parser().parse_args())
    except (VetelError, OSError) as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
