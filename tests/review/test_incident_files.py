import hashlib
import io
import json
import time
import warnings
import zipfile

import numpy as np
import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from assistant.archive import retention
from assistant.archive.sealing import check_seal, sealed
from assistant.archive.store import Archive
from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE
from tests import voices
from tests.dispatch.shifts import ORDER, RIGHT, WRONG
from tests.review.desks import TALK, fetched, files_in, posted, span, spoken, text_of
from tests.servers import LINE_API, vetel

KEY = Ed25519PrivateKey.generate()
FILES = {"audio/1.flac": b"sound", "transcript.html": b"words", "transmissions.json": b"{}"}


def zipped(files, with_new_sums=True, comment=b""):
    rows = list(files.items() if isinstance(files, dict) else files)
    if with_new_sums:
        rows = [row for row in rows if row[0] != "SHA256SUMS"]
        rows.append(("SHA256SUMS", "".join(f"{hashlib.sha256(d).hexdigest()}  {n}\n" for n, d in rows).encode()))
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as bundle, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        bundle.comment = comment
        for row in rows:
            bundle.writestr(*row)
    return out.getvalue()


def without(files, *names):
    return {name: data for name, data in files.items() if name not in names}


def with_new_manifest(files):
    manifest = json.loads(files["manifest.json"])
    manifest["files"]["transcript.html"] = hashlib.sha256(b"other").hexdigest()
    return files | {"transcript.html": b"other", "manifest.json": json.dumps(manifest).encode()}


EDITS = {
    "a recording is changed": lambda files: zipped(files | {"audio/1.flac": b"sounD"}),
    "a recording is removed": lambda files: zipped(without(files, "audio/1.flac")),
    "a recording is renamed": lambda files: zipped(without(files, "audio/1.flac") | {"audio/2.flac": b"sound"}),
    "two files are swapped": lambda files: zipped(files | {"audio/1.flac": b"words", "transcript.html": b"sound"}),
    "all is moved into a folder": lambda files: zipped({f"a/{name}": data for name, data in files.items()}, False),
    "a file is added": lambda files: zipped(files | {"notes.txt": b""}),
    "a file is hidden in a folder's entry": lambda files: zipped(files | {"audio/": b"x"}),
    "a file is doubled": lambda files: zipped([("transcript.html", b"other"), *files.items()], False),
    "the manifest follows the edit": lambda files: zipped(with_new_manifest(files)),
    "the author is changed": lambda f: zipped(f | {"manifest.json": f["manifest.json"].replace(b"Nagy", b"Kiss")}),
    "the manifest is no JSON": lambda files: zipped(files | {"manifest.json": b"[" * 100_000}),
    "the signature is removed": lambda files: zipped(without(files, "manifest.sig")),
    "it poses as format 1": lambda files: zipped(without(files, "manifest.sig", "manifest.json")),
    "the signature is longer": lambda files: zipped(files | {"manifest.sig": files["manifest.sig"] + b"\n"}),
    "the checksums are changed": lambda files: zipped(files | {"SHA256SUMS": b""}, False),
    "the checksums are removed": lambda files: zipped(without(files, "SHA256SUMS"), False),
    "a comment is added": lambda files: zipped(files, comment=b"withdrawn"),
    "something is put in front": lambda files: b"<html>" + zipped(files),
    "a bit is flipped": lambda files: sealed(FILES.items(), {}, KEY).replace(b"sound", b"sounD"),
}


@pytest.fixture
def signed():
    return files_in(sealed(FILES.items(), {"author": "Nagy"}, KEY))


@pytest.mark.parametrize("edit", EDITS)
def test_every_kind_of_edit_fails(signed, tmp_path, edit):
    (path := tmp_path / "a.zip").write_bytes(EDITS[edit](signed))
    assert check_seal(path).problems


def test_the_command_tells_whole_from_edited_from_unreadable(signed, tmp_path):
    fingerprint, path = hashlib.sha256(KEY.public_key().public_bytes_raw()).hexdigest(), tmp_path / "a.zip"

    def verified(data, *flags):
        path.write_bytes(data)
        return vetel("verify", "--bundle", path, *flags)

    repacked = verified(zipped({"audio/": b""} | signed, False), "--key", fingerprint.upper())
    assert repacked.returncode == 0 and fingerprint in repacked.stdout and "Nagy" in repacked.stdout
    forged = sealed((FILES | {"transcript.html": b"other"}).items(), {}, Ed25519PrivateKey.generate())
    assert fingerprint not in verified(forged).stdout and verified(forged, "--key", fingerprint).returncode == 1
    for run in verified(b"no zip"), verified(zipped({"a": b""}, False)), verified(forged, "--key", ""):
        assert run.returncode == 2 and "Traceback" not in run.stderr


async def opened(server, office, **more):
    incident = await posted(office, "incidents", title="Rossz <b>cél</b>", **span(server), **more)
    return f"incidents/{incident['id']}", {own["transmission"]: own["number"] for own in incident["exhibits"]}


async def test_a_trains_file_has_the_turns_that_do_not_name_it_and_its_numbers_stay(server, office):
    earlier = await server.type("crew", TALK)
    server.live.clock.skip(300)
    turns = ("crew", "Irányító, jelentkezz."), ("dispatcher", ORDER), ("crew", WRONG), ("dispatcher", "Nem, tévedés.")
    own = [await server.type(*turn) for turn in (*turns, ("crew", RIGHT), ("dispatcher", "Jól van, vége."))]
    await server.type("crew", "Halló.", channel="phone")
    await server.type("crew", "A 9542 számú vonat Rédics állomásról kihaladt. Tóth.")
    await server.type("dispatcher", "Köszönöm.")
    path, numbers = await opened(server, office, train="9537")
    assert list(numbers) == own
    await posted(office, f"{path}/exhibit", transmission=own[2], is_included=False, note="Más ügy.")
    await posted(office, f"{path}/exhibit", transmission=earlier, is_included=True)
    await posted(office, f"{path}/note", note="<script>1</script>")
    await posted(office, "review/words", transmission=own[0], text="Irányító, jelentkezzen.")
    files = files_in(await fetched(office, f"{path}/bundle", language="en"))
    filed = json.loads(files["transmissions.json"])["transmissions"]
    assert [(row["transmission"]["id"], row["exhibit"]) for row in filed] == [(earlier, 7)] + [
        row for row in numbers.items() if row[0] != own[2]
    ]
    page = text_of(files["transcript.html"])
    assert "Left out by the author. Note: Más ügy." in page and "jelentkezz. Corrected transcript" in page
    assert b"<script" not in files["transcript.html"] and not any(b"Lentiig" in data for data in files.values())


async def test_a_silenced_passage_leaves_neither_sound_nor_words_and_the_file_says_so(server, office, tmp_path):
    order, readback = await spoken(server, voices.ORDER, voices.WRONG_PLACE)
    path, _ = await opened(server, office)
    first, hit = (turn["hit"] for turn in (await fetched(office, path))["turns"])
    word = next(word for word in hit["transmission"]["words"] if word["text"].lower().startswith("lenti"))
    await posted(office, "review/words", transmission=readback, text="Lenti, titok.")
    await posted(
        office, f"{path}/exhibit", transmission=readback, silences=[{"start": word["start"], "stop": word["end"]}]
    )
    files = files_in(await fetched(office, f"{path}/bundle", language="en"))
    assert "Lenti" not in files["transmissions.json"].decode().title() + text_of(files["transcript.html"])
    assert "A private passage was silenced" in text_of(files["transcript.html"])
    assert "Lenti" not in text_of(files["report.html"]).partition("Train graph")[0]
    (tmp_path / "a.flac").write_bytes(files[f"audio/{hit['recording']}.flac"])
    original = next(tmp_path.glob(f"data/audio/**/{hit['recording']}.flac"))
    copy, whole = read_mono(tmp_path / "a.flac"), read_mono(original)
    changed = np.flatnonzero(np.abs(copy - whole) > 1e-3)
    assert not copy[changed].any() and np.ptp(changed) / RATE == pytest.approx(word["end"] - word["start"], abs=0.05)
    assert (
        files[f"audio/{first['recording']}.flac"] == next(original.parent.glob(f"{first['recording']}.*")).read_bytes()
    )
    beyond = {"transmission": order, "silences": [{"start": 90, "stop": 91}]}
    assert (await office.post(f"{LINE_API}/{path}/exhibit", json=beyond)).status == 422


async def test_a_missing_recording_is_named_and_a_backup_keeps_the_key(server, office, tmp_path):
    await spoken(server, voices.ORDER, voices.RIGHT)
    (lost := min(tmp_path.glob("data/audio/**/*.flac"))).unlink()
    (path := tmp_path / "a.zip").write_bytes(
        await fetched(office, "export", **span(server), format="zip", language="en")
    )
    assert f"missing or damaged: audio/{lost.name}" in text_of(files_in(path.read_bytes())["transcript.html"])
    vetel("archive", "backup", "--data", tmp_path / "data", tmp_path / "copy")
    run = vetel("verify", "--bundle", path, "--key", vetel("archive", "key", "--data", tmp_path / "copy").stdout)
    assert run.returncode == 0 and f"Recording {lost.stem} was missing" in run.stdout


async def test_a_file_is_held_until_its_hold_is_lifted_and_the_log_tells_of_it(server, office, tmp_path):
    order, _ = await spoken(server, voices.ORDER, voices.RIGHT)
    path, _ = await opened(server, office)
    await fetched(office, f"/api/v1/transmissions/{order}/audio")
    with Archive(tmp_path / "data") as archive:
        retention.expire(archive, time.time() + 3600)
        assert len((await fetched(office, path))["turns"]) == 2
        (hold,) = (await fetched(office, "holds"))["holds"]
        await posted(office, f"holds/{hold['id']}/lift")
        told = [row["sentence"] for row in (await fetched(office, "/api/v1/access-log"))["rows"]]
        assert "lifted legal hold" in told[0] and "played the recording of dispatcher from 20" in told[1]
        retention.expire(archive, time.time() + 3600)
    assert (await fetched(office, "incidents"))["incidents"] == []
    refused = await office.post(f"{LINE_API}/incidents", json={"title": "Újra"} | span(server))
    assert (await refused.json())["code"] == "period_expired"


async def test_no_alert_quotes_a_silenced_order_and_later_speech_is_named(server, office):
    order = await server.type("dispatcher", ORDER)
    await server.type("crew", WRONG)
    path, _ = await opened(server, office)
    await posted(office, f"{path}/exhibit", transmission=order, silences=[{"start": 0, "stop": 1}])
    await server.type("crew", TALK, channel="phone")
    files = files_in(await fetched(office, f"{path}/bundle", language="en"))
    assert "Gutorf" not in (files["transmissions.json"] + files["transcript.html"]).decode()
    assert "which are not in the file: 1" in text_of(files["transcript.html"])
