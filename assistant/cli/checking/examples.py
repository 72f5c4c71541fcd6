"""Copy a small example recording, transcript and timetable into a folder. The recording's voices are synthetic."""

import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path

from assistant.files.shipped import EXAMPLES


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, nargs="?", default=Path("examples"), help="default: examples")


def run(arguments: Namespace) -> int:
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for example in sorted(EXAMPLES.iterdir()):
        if (target := arguments.folder / example.name).exists():
            print(f"{target} is there already, and was left as it is")
        else:
            shutil.copyfile(example, target)
            print(f"Wrote {target}")
    return 0
