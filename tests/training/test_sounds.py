import numpy as np
import pytest
import torch

from assistant.simulate import espeak
from assistant.speech.sounds.finding import KINDS
from assistant.speech.sounds.network import FRAME, FrameNetwork, planes_of
from assistant.training.sounds import __main__ as training
from assistant.training.sounds import speakers
from assistant.training.sounds.network import TrainableFrameNetwork
from assistant.training.sounds.scenes import UNKNOWN, Scenes


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder, variants = tmp_path_factory.mktemp("work"), espeak.variants()
    held_out = [name for name in variants if speakers.is_held_out(f"{speakers.SYNTHETIC}{name}/50")]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(espeak, "variants", lambda: [*held_out[:4], "m1", "m2", "f1", "f3"])
        patch.setattr(speakers, "_CLIPS", 2)
        speakers.load_speakers([], folder / "speakers.pickle")
    return folder


@pytest.fixture
def scenes(work):
    return Scenes(speakers.load_speakers([], work / "speakers.pickle"), np.random.default_rng(0))


def test_scenes_show_each_kind_of_sound_and_its_absence(scenes):
    clips, truths = zip(*(scenes.scene(100) for _ in range(40)), strict=True)
    assert {clip.shape for clip in clips} == {(100 * FRAME,)} and np.isfinite(clips).all()
    labels = np.concatenate(truths)
    assert [set(own) for own in labels.T] == [{0, 1, UNKNOWN}] * len(KINDS)


@pytest.mark.parametrize("model", training.SHAPES)
def test_training_resumes_and_the_package_runs_what_was_trained(work, scenes, model, capsys):
    for steps in 1, 2:
        training.train(model, [], work, work / "model.npz", steps)
    printed = capsys.readouterr().out
    assert printed.count("step 1:") == 1 and ("SAME_VOICE" in printed) == (model == "voices")
    network, (clip, _) = TrainableFrameNetwork(training.SHAPES[model]).eval(), scenes.scene(100)
    network.load_state_dict(torch.load(work / f"{model}.pt")[0])
    wanted = network([clip])[0].detach().numpy()
    assert FrameNetwork(work / "model.npz")(planes_of(clip)) == pytest.approx(
        wanted, abs=float(np.abs(wanted).max()) / 20
    )
