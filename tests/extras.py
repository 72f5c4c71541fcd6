"""Runs Vétel as if only one of its extras were installed. The tests' own environment has them all."""

import os
from importlib.metadata import packages_distributions, requires

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def _installed_by(wanted):
    seen, waiting = set(), [Requirement(wanted)]
    while waiting:
        requirement = waiting.pop()
        for extra in ("", *requirement.extras):
            if (key := (canonicalize_name(requirement.name), extra)) not in seen:
                seen.add(key)
                needs = map(Requirement, requires(requirement.name) or ())
                waiting += [need for need in needs if not need.marker or need.marker.evaluate({"extra": extra})]
    return {name for name, _ in seen}


def environment_with_only(extra, folder):
    """No process that is started in it can import a package that the extra does not install."""
    installed = _installed_by(f"vetel[{extra}]")
    owners = packages_distributions().items()
    hidden = [module for module, names in owners if installed.isdisjoint(map(canonicalize_name, names))]
    folder.mkdir()
    (folder / "sitecustomize.py").write_text(f"import sys\nsys.modules.update(dict.fromkeys({hidden!r}))\n")
    return os.environ | {"PYTHONPATH": str(folder)}
