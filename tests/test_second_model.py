"""Whisper small as a user gets and uses it. It is fetched from its makers once, for all of these tests."""

import json
import os
import shutil

import numpy as np
import pytest
from playwright.async_api import expect

from assistant.audio.samples import RATE, resample, silence
from assistant.live.recognising import worker
from assistant.simulate import channel
from assistant.speech.engines import EngineSettings, load_recogniser
from assistant.speech.recognisers.native import examiner_of, listen
from assistant.speech.second.listeners import WhispersDecoder
from assistant.speech.whisper.installed import MANIFEST
from assistant.speech.whisper.network import whisper_in
from tests import voices
from tests.dialogue import REDICS
from tests.servers import LINE_API, PATIENCE, started, until, vetel
from tests.voices import ORDER, RIGHT, TALK, WRONG_DIGIT, dialogue, saved, spoken
from tests.web.browsers import chromium, signed_in

pytestmark = pytest.mark.xdist_group("second model")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("second") / "új modell"
    run = vetel("model", "--fetch", timeout=1200, env=os.environ | {"VETEL_SECOND_MODEL": str(folder)})
    assert run.returncode == 0 and str(folder) in run.stdout, run.stderr
    assert sorted(path.suffix for path in folder.iterdir()) == [".data", ".data", ".json", ".json", ".onnx", ".onnx"]
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def fetched(folder, monkeypatch):
    monkeypatch.setenv("VETEL_SECOND_MODEL", str(folder))


@pytest.fixture
def damaged(folder, tmp_path, monkeypatch):
    (own := tmp_path / "damaged").mkdir()
    for path in folder.iterdir():
        (own / path.name).symlink_to(path)
    (own / "encoder.data").unlink()
    (own / "encoder.data").write_bytes(b"cut short")
    monkeypatch.setenv("VETEL_SECOND_MODEL", str(own))


def wide(samples):
    return resample(samples, voices.RATE, RATE)


def checked(tmp_path, *texts):
    run = vetel("check", saved(tmp_path / "a.wav", dialogue(*texts)), "--line", REDICS, "--json")
    return json.loads(run.stdout)


def test_check_uses_it_with_no_flag_and_only_free_speech_gets_a_machine_text(fetched, tmp_path):
    report = checked(tmp_path, ORDER, RIGHT, TALK)
    assert [exchange["status"] for exchange in report["exchanges"]] == ["confirmed"]
    order, readback, talk = (own["machine_text"] for own in report["transmissions"])
    assert order == readback == "" and "reggel" in talk
    assert [own["status"] for own in checked(tmp_path, ORDER, WRONG_DIGIT)["exchanges"]] == ["mismatch"]


def test_its_decoder_prefers_the_number_that_was_said_whichever_it_is(folder, line, recogniser):
    listener = WhispersDecoder(whisper_in(folder))
    for digit, other in ("három", "hat"), ("hat", "három"), ("nyolc", "kilenc"), ("kilenc", "nyolc"):
        samples = wide(spoken(f"A kettő {digit} nulla négy számú vonat mehet."))
        evidence = listen(recogniser.log_probs(samples), line)
        at = [word.entry.text for word in evidence.decoded].index(digit)
        words = (examiner_of(line)._rivals._by_text[other],)
        rival = evidence.rivals[0]._replace(start=at, stop=at + 1, words=words)
        assert listener.opinion(samples, evidence.decoded, [rival]).rivals[rival]["behind"] > 2


def test_no_text_is_invented_on_silence_or_noise(fetched):
    recogniser, random = load_recogniser(EngineSettings()), np.random.default_rng(1)
    tone = np.sin(np.arange(3 * RATE, dtype=np.float32) * 0.4) / 3
    sounds = silence(3), channel.hiss(4 * RATE, random), channel.cab_noise(20 * RATE, random, RATE), tone
    assert [recogniser.machine_text(sound) for sound in sounds] == [""] * 4
    long = np.concatenate([wide(spoken(TALK, take=take)) for take in range(4)])
    assert recogniser.machine_text(long).count("telefonon") == 4


async def test_a_machine_text_comes_after_the_verdict_and_reaches_the_screen_and_the_archive(fetched, tmp_path):
    async def machine_texts():
        return [own["machine_text"] for own in await server.transmissions() if own["machine_text"]]

    async with started(tmp_path, workers=2) as server, chromium() as browser:
        page = await signed_in(browser, server)
        server.play(spoken(TALK, "crew"), "crew")
        await expect(page.locator(".machine-text")).to_contain_text("Machine text: ", timeout=PATIENCE * 1000)
        (text,), (said,) = await machine_texts(), await server.transmissions()
        async with server.client("dispatcher") as session:
            correction = {"transmission": said["id"], "field": "speaker", "value": "dispatcher"}
            assert (await session.post(f"{LINE_API}/correct", json=correction)).ok
        assert await machine_texts() == [text] and not server.statuses() and page.errors == []
    async with started(tmp_path) as server:
        assert await machine_texts() == [text]
    data = "--data", tmp_path / "data"
    only_there = max((word for word in text.strip(".").split() if word.lower() not in said["text"]), key=len)
    (hit,) = map(json.loads, vetel("search", only_there, "--json", *data).stdout.splitlines())
    assert hit["machine_text"] == text and hit["model"].endswith("+whisper-small") and not hit["by_sound"]
    assert vetel("verify", *data).returncode == 0
    assert vetel("report", tmp_path / "day.csv", "--line", REDICS, "--since", hit["time"], *data).returncode == 0
    assert text in (tmp_path / "day.csv").read_text(encoding="utf-8-sig").partition("[gépi átirat: ")[2]


def test_an_import_gets_machine_texts_too(fetched, tmp_path):
    data = "--data", tmp_path / "data"
    assert vetel("import", saved(tmp_path / "a.wav", dialogue(TALK)), "--line", REDICS, *data).returncode == 0
    assert "machine text: " in vetel("search", "reggel", *data).stdout
    assert vetel("verify", *data).returncode == 0


async def test_it_yields_to_a_job_that_has_waited_and_the_health_page_says_so(fetched, tmp_path, monkeypatch):
    async with started(tmp_path) as server:
        server.play(spoken(ORDER), "dispatcher")
        await until(server.statuses)
        assert "opinion_yielded" not in server.live.faults()
        monkeypatch.setattr(worker, "HASTE_SECONDS", -1)
        server.play(spoken(WRONG_DIGIT, "crew"), "crew")
        await until(lambda: server.statuses() != ["open"])
        assert "opinion_yielded" in server.live.faults() and server.statuses() != ["confirmed"]


async def test_a_damaged_one_is_told_of_and_vetel_listens_without_it(damaged, tmp_path):
    report = checked(tmp_path, ORDER, RIGHT)
    assert [own["status"] for own in report["exchanges"]] == ["confirmed"]
    assert "encoder.data: the second model is damaged; run `vetel model --fetch` again" in report["notes"][0]
    doctor = vetel("doctor", "--line", REDICS, "--data", tmp_path / "data", "--port", 0)
    assert doctor.returncode and "the second model is damaged" in doctor.stdout
    async with started(tmp_path) as server:
        assert "second_model" in server.live.faults()


@pytest.mark.parametrize(
    ("files", "complaint"),
    [((), "it has no tokenizer.json"), (("tokenizer.json",), "it has no model.safetensors"), (None, "SHA-256")],
)
def test_a_folder_without_the_makers_files_is_refused_and_nothing_is_lost(folder, fetched, tmp_path, files, complaint):
    manifest = (folder / MANIFEST).read_bytes()
    for name in ("tokenizer.json",) if files is None else files:
        shutil.copy(folder / name, tmp_path)
    if files is None:
        (tmp_path / "model.safetensors").write_bytes(b"other weights")
    run = vetel("model", "--fetch", tmp_path)
    assert run.returncode == 2 and complaint in run.stderr and (folder / MANIFEST).read_bytes() == manifest


def test_with_no_internet_it_says_how_to_do_without(tmp_path):
    offline = {"HF_HUB_OFFLINE": "1", "HF_HOME": str(tmp_path / "hub"), "VETEL_SECOND_MODEL": str(tmp_path / "model")}
    run = vetel("model", "--fetch", env=os.environ | offline)
    assert run.returncode == 2 and "`vetel model --fetch FOLDER`" in run.stderr and "Traceback" not in run.stderr
    assert "is not here" in vetel("model", env=os.environ | offline).stdout
