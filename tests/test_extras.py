"""Each extra brings all that its work imports."""

import subprocess
import sys

import pytest

from tests.extras import environment_with_only

_MODULES = {
    "whisper": "assistant.speech.recognisers.whisper_engine, faster_whisper",
    "adapt": "assistant.learning.lessons, assistant.training.adapt, assistant.training.tuning",
    "train": "assistant.training.recipe, assistant.training.kokoro, assistant.training.word_list",
}


@pytest.mark.parametrize("extra", _MODULES)
def test_an_extra_needs_no_package_that_it_does_not_install(extra, tmp_path):
    def imports(modules):
        return subprocess.run([sys.executable, "-c", f"import {modules}"], env=alone, capture_output=True, text=True)

    alone = environment_with_only(extra, tmp_path / "site")
    assert imports("pytest").returncode
    run = imports(_MODULES[extra])
    assert run.returncode == 0, run.stderr
