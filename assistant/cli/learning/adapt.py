"""Tune the recogniser on corrected recordings. Exit 0 if the new model is better and was written, 1 if not."""

from argparse import ArgumentParser, Namespace
from importlib.util import find_spec
from pathlib import Path

from assistant.cli.learning import evaluate
from assistant.errors import VetelError
from assistant.speech.acoustic.model import DEFAULT_MODEL, Model
from assistant.speech.acoustic.weights import check_weights


def configure(parser: ArgumentParser) -> None:
    evaluate.add_folder(parser)
    parser.add_argument("--output", type=Path, required=True, metavar="FILE", help="the new model; use it with --model")
    parser.add_argument("--model", type=Path, metavar="FILE", help="the model to start from (default: the shipped one)")
    parser.add_argument("--weights", type=Path, metavar="DIR", help="a copy of Systran's faster-whisper-base")


def run(arguments: Namespace) -> int:
    cases = evaluate.cases_of(arguments)
    if arguments.output.exists() or not arguments.output.resolve().parent.is_dir():
        raise VetelError(
            f"{arguments.output}: name a new file in an existing folder, so that the old model stays available"
        )
    if not find_spec("torch"):
        raise VetelError("adapting needs torch; install Vétel with its `adapt` extra")
    from assistant.training.adapt import adapt

    if arguments.weights:
        check_weights(arguments.weights)
    before, after = adapt(Model.load(arguments.model or DEFAULT_MODEL), cases, arguments.output)
    for name, trial in ("Old", before), ("New", after):
        rates = f"{trial.phone_errors:.1%} phone errors, {trial.fields_right:.1%} fields right"
        print(f"{name} model, held aside: {rates}, {trial.wrong_verdicts} wrong verdicts")
    print(f"Wrote {arguments.output}" if after.beats(before) else "The new model is no better, so it was not kept.")
    return int(not after.beats(before))
