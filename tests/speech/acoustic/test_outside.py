"""Outside models, through a tiny one in each real format."""

import hashlib
import json
import os
import shutil
from random import Random

import numpy as np
import onnx
import pytest

from assistant.audio.samples import RATE
from assistant.errors import VetelError
from assistant.evaluation.labels import write_labels
from assistant.learning.prompts import prompt_for
from assistant.pipeline.check import Checker
from assistant.speech.acoustic.outside import CALIBRATION_FILE, OutsideModel
from assistant.speech.acoustic.tokens import read_tokens
from assistant.speech.engines import EngineSettings
from tests.dialogue import REDICS
from tests.learning.readers import wide
from tests.servers import started, vetel
from tests.speech.tiny.export import as_mms, as_omnilingual, as_wav2vec2
from tests.voices import ORDER, REFUSAL, RIGHT, VOICES, WRONG_DIGIT, WRONG_PLACE, dialogue, saved, spoken


@pytest.fixture(scope="module")
def labelled(tmp_path_factory, line):
    folder, rows = tmp_path_factory.mktemp("labelled"), []
    for n in range(40):
        rows.append({"file": f"{n}.wav", "text": prompt_for(line, 1, n).text})
        saved(folder / f"{n}.wav", spoken(rows[-1]["text"], Random(n).choice(list(VOICES)), take=n % 4))
    write_labels(folder, rows)
    return folder


@pytest.fixture
def model(tmp_path):
    return as_omnilingual(tmp_path / "model")


def statuses(line, model, folder, *readbacks):
    checker = Checker(line, EngineSettings(model=model))
    reports = (checker.check(saved(folder / "call.wav", dialogue(ORDER, text))) for text in readbacks)
    return [exchange.status for report in reports for exchange in report.exchanges.values()]


@pytest.mark.parametrize("export", [as_omnilingual, as_wav2vec2, as_mms])
def test_it_confirms_nothing_until_it_is_calibrated_and_then_judges_rightly(export, line, labelled, tmp_path):
    model = export(tmp_path / "model")
    assert statuses(line, model, tmp_path, RIGHT) == ["unverified"]
    run = vetel("calibrate", labelled, "--line", REDICS, "--model", model)
    assert run.returncode == 0, run.stderr
    assert statuses(line, model, tmp_path, RIGHT, WRONG_DIGIT, WRONG_PLACE) == ["confirmed", "mismatch", "mismatch"]
    assert "confirmed" not in statuses(line, model, tmp_path, REFUSAL)


async def test_the_server_and_the_terminal_say_that_it_is_not_calibrated(model, tmp_path):
    async with started(tmp_path, recogniser={"model": model}) as server:
        assert server.live.status().faults == ("uncalibrated",)
    run = vetel("check", saved(tmp_path / "call.wav", dialogue(ORDER, RIGHT)), "--line", REDICS, "--model", model)
    assert "vetel calibrate" in run.stdout + run.stderr


def test_another_models_calibration_does_not_count(model, tmp_path):
    OutsideModel(model).keep_calibration({"rival.bias": 1})
    other = as_mms(tmp_path / "other")
    shutil.copy(model / CALIBRATION_FILE, other)
    assert OutsideModel(model).calibration() and not OutsideModel(other).calibration()


def with_external_weights(folder):
    path = as_wav2vec2(folder) / "model.onnx"
    onnx.save(onnx.load(path), path, save_as_external_data=True, location="weights.bin")
    return folder


def change_a_weight(folder):
    weights = bytearray((folder / "weights.bin").read_bytes())
    weights[len(weights) // 3 // 4 * 4] ^= 1
    (folder / "weights.bin").write_bytes(weights)


def change_the_processor(folder):
    (folder / "processor_config.json").write_text('{"feature_extractor": {"do_normalize": false}}')


@pytest.mark.parametrize("change", [change_a_weight, change_the_processor])
def test_a_changed_model_loses_its_calibration(tmp_path, change):
    folder = with_external_weights(tmp_path / "model")
    OutsideModel(folder).keep_calibration({"rival.bias": 1})
    assert OutsideModel(shutil.copytree(folder, tmp_path / "copy")).calibration()
    change(folder)
    assert not OutsideModel(folder).calibration()


def test_the_processors_own_file_says_how_the_audio_is_scaled(tmp_path):
    folder = as_wav2vec2(tmp_path / "model")
    assert read_tokens(folder).least_variance
    change_the_processor(folder)
    assert read_tokens(folder).least_variance is None


@pytest.mark.parametrize("change", [None, change_a_weight, change_the_processor])
def test_a_calibration_of_format_1_holds_unless_the_model_has_changed_since(tmp_path, change):
    folder = with_external_weights(tmp_path / "model")
    tokens, graph = read_tokens(folder), (folder / "model.onnx").read_bytes()
    columns = bytes(tokens.column_of(token) for token in range(len(tokens.texts)))
    named = hashlib.sha256(columns + graph + graph[len(graph) // 2 :] + graph).hexdigest()[:12]
    (folder / CALIBRATION_FILE).write_text(json.dumps({"format": 1, "model": named, "calibration": {"rival.bias": 1}}))
    for path in folder.iterdir():
        os.utime(path, (1e9, 1e9))
    if change:
        change(folder)
    assert OutsideModel(folder).calibration() == ({} if change else {"rival.bias": 1})
    assert json.loads((folder / CALIBRATION_FILE).read_text())["format"] == (1 if change else 2)


def test_long_and_very_short_audio_keep_their_frames(model):
    own, words = OutsideModel(model), wide(spoken(RIGHT))
    words = words[: len(words) // 320 * 320]
    once, repeated = own.log_probs(words), own.log_probs(np.tile(words, 8))
    assert 8 * len(words) > 40 * RATE and abs(len(repeated) - 8 * len(words) // 320) <= 1
    assert np.mean(once.argmax(1) == repeated[7 * len(words) // 320 :][: len(once)].argmax(1)) > 0.95
    assert np.isfinite(own.log_probs(np.zeros(10, np.float32))).all()


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: f"{text}\n\n".encode(),
        lambda text: text.rstrip().encode(),
    ],
)
def test_the_tokens_may_be_saved_as_people_save_them(model, save):
    clean = read_tokens(model)
    (model / "tokens.txt").write_bytes(save((model / "tokens.txt").read_text(encoding="utf-8")))
    assert read_tokens(model) == clean


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("model.onnx", lambda content: content[:5000], "damaged"),
        ("model.onnx", None, "no model.onnx"),
        ("tokens.txt", None, "no tokens.txt or vocab.json"),
        ("tokens.txt", lambda content: content.replace(b"j", b"@"), "no token for j"),
        ("tokens.txt", lambda content: content + b"x 900\n", "are listed"),
        ("tokens.txt", lambda content: b"token id\n" + content, "tokens.txt:1"),
    ],
)
def test_a_broken_folder_gets_one_clear_line(model, name, change, cause):
    if change:
        (model / name).write_bytes(change((model / name).read_bytes()))
    else:
        (model / name).unlink()
    with pytest.raises(VetelError, match=cause):
        OutsideModel(model)


@pytest.mark.parametrize(("content", "cause"), [("[", "damaged"), (json.dumps({"format": 3}), "newer")])
def test_a_bad_calibration_is_named(model, content, cause):
    (model / CALIBRATION_FILE).write_text(content)
    with pytest.raises(VetelError, match=cause):
        OutsideModel(model).calibration()
