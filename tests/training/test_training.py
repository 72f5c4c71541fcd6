import json
from random import Random

import numpy as np
import pytest
import torch

from assistant.audio.recording import read_mono
from assistant.evaluation.labels import read_cases, write_labels
from assistant.evaluation.scores import Rate
from assistant.language import spelling
from assistant.simulate.channel import over_the_phone
from assistant.simulate.espeak import SyntheticVoice, speak
from assistant.speech.acoustic.model import SYMBOL_INDEX, SYMBOLS, Model, quantised
from assistant.speech.acoustic.spectrum import log_mel
from assistant.training.adapt import AdaptScores, least_step_back
from assistant.training.network import Network, ctc_loss
from tests.extras import environment_with_only
from tests.servers import LINE_API, vetel
from tests.voices import ORDER, RIGHT, WRONG_PLACE, saved, spoken


def test_the_recogniser_runs_the_model_as_torch_trained_it(recogniser):
    samples = speak(ORDER, SyntheticVoice("m3"))
    (expected,) = Network.of(Model.load()).eval()([log_mel(samples)])
    difference = np.abs(np.exp(recogniser.log_probs(samples)) - expected.detach().exp().numpy()).sum(axis=1)
    assert difference.mean() < 0.03  # what 8-bit arithmetic costs


def test_the_gradient_of_a_label_with_a_choice_is_exact():
    logits = torch.randn(1, 2, len(SYMBOLS), generator=torch.Generator().manual_seed(0), requires_grad=True)
    (ours,) = torch.autograd.grad(ctc_loss(list(logits.log_softmax(-1)), [["a|e"]]), logits)
    probs = logits.softmax(-1)[0]
    blank, either = probs[:, 0], probs[:, SYMBOL_INDEX["a"]] + probs[:, SYMBOL_INDEX["e"]]
    (exact,) = torch.autograd.grad(-(either[0] * either[1] + either[0] * blank[1] + blank[0] * either[1]).log(), logits)
    assert torch.allclose(ours, exact, atol=1e-5)


def test_evaluate_counts_each_kind_of_case(tmp_path):
    turns = [("1", ORDER), ("1", RIGHT), ("2", ORDER), ("2", WRONG_PLACE), ("3", "Esik az eső, csúszik a sín.")]
    rows = [
        {"file": f"{n}.wav", "text": text, "exchange": key, "speaker": ("dispatcher", "crew")[n % 2]}
        for n, (key, text) in enumerate(turns)
    ]
    for row in rows:
        saved(tmp_path / row["file"], spoken(row["text"], row["speaker"]))
    rows[3]["text"] = RIGHT.replace("Gutorfölde", "Bak")  # a label that the audio does not bear out
    write_labels(tmp_path, rows)
    rates = json.loads(vetel("evaluate", tmp_path, "--json").stdout)["groups"]["all"]
    counts = {name: (rate["count"], rate["total"]) for name, rate in rates.items() if name != "phone_errors"}
    assert counts == {
        "train_right": (4, 4),
        "fields_right": (11, 12),
        "right_confirmed": (1, 1),
        "right_called_wrong": (0, 1),
        "right_not_heard": (0, 1),
        "wrong_confirmed": (0, 1),
        "wrong_caught": (1, 1),
        "unverified": (0, 2),
        "off_script_taken": (0, 1),
    }


async def test_corrected_recordings_become_a_labelled_folder(server, tmp_path):
    heard = [
        (await server.play(spoken(text, who), who)[0].heard)[0]
        for text, who in ((ORDER, "dispatcher"), (WRONG_PLACE, "crew"))
    ]
    async with server.client("dispatcher") as client:
        await client.post(
            f"{LINE_API}/correct", json={"transmission": heard[1].id, "field": "text", "value": f"={RIGHT}"}
        )
    assert vetel("archive", "labels", tmp_path / "corrected", "--data", tmp_path / "data").returncode == 0
    ((clip,),) = (case.clips for case in read_cases(tmp_path / "corrected"))
    assert (clip.text, clip.speaker) == (RIGHT, "crew") and read_mono(clip.path).any()


def test_wilsons_interval():
    assert Rate(0, 100).interval == pytest.approx((0, 0.037), abs=1e-3)
    assert Rate(50, 100).interval == pytest.approx((0.404, 0.596), abs=1e-3)


@pytest.mark.trains
def test_adapt_writes_a_better_model_and_never_overwrites(tmp_path):
    random, rows = Random(0), []
    for n in range(48):
        train, place = spelling.cardinal(random.randrange(100, 999)), random.choice(["Bak", "Lenti", "Rédics"])
        text = f"A {train} számú vonat {place} állomásig jöhet."
        saved(
            tmp_path / f"{n}.wav",
            over_the_phone(speak(text, SyntheticVoice("klatt4", 260, 20)), 8, np.random.default_rng(n)),
        )
        rows.append({"file": f"{n}.wav", "text": text, "speaker": "dispatcher"})
    write_labels(tmp_path, rows)
    as_installed = environment_with_only("adapt", tmp_path / "site")
    run = vetel("adapt", tmp_path, "--output", tmp_path / "own.npz", timeout=1500, env=as_installed)
    assert run.returncode == 0, run.stdout + run.stderr
    assert Model.load(tmp_path / "own.npz").version != Model.load().version
    assert vetel("adapt", tmp_path, "--output", tmp_path / "own.npz").returncode == 2


def test_a_model_that_gives_more_wrong_verdicts_is_never_better():
    old = AdaptScores(phone_errors=0.3, wrong_verdicts=0, fields_right=0.9)
    assert AdaptScores(0.2, 0, 0.9).beats(old) and not any(
        t.beats(old) for t in (AdaptScores(0.1, 1, 1.0), AdaptScores(0.1, 0, 0.8), old)
    )


@pytest.mark.parametrize(("safe_up_to", "kept"), [(1.1, 1), (0.6, 0.5), (0.1, None)])
def test_a_tuned_model_that_loses_a_value_steps_back_only_as_far_as_it_must(safe_up_to, kept):
    old = Model.load()
    name = next(name for name in old.weights() if name.endswith("bias"))
    new = Model(quantised(old.weights() | {name: old.weights()[name] + 1}), old.calibration)

    def moved(model):
        return float(np.mean(model.weights()[name] - old.weights()[name]))

    def score(model):
        return AdaptScores(0.3 - 0.1 * moved(model), 0, 1.0 if moved(model) <= safe_up_to else 0.9)

    model, before, after = least_step_back(old, new, score)
    assert after.beats(before) == (kept is not None)
    assert moved(model) == pytest.approx(kept or 1, abs=0.01)
