"""Folders of speech, laid out as their publishers lay them out."""

import tarfile

import pytest

from assistant.audio.samples import write_wav
from assistant.errors import VetelError
from assistant.language.phones import pronounce_all
from assistant.simulate.espeak import SyntheticVoice, speak
from assistant.training.people import clips_of, corpora_in

TEXTS = "Esik az eső.", 'Azt mondta: "holnap jövök".', "Hideg van."


def record(folder, names):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in zip(names, TEXTS, strict=False):
        write_wav(folder / name, speak(text, SyntheticVoice("m1")))


def phones_read(folder):
    clips = [clip for readings in corpora_in(folder).values() for clip in clips_of(readings)]
    assert {clip.language for clip in clips} == {"hu"}
    return [clip.phones for clip in clips]


def phones_of(*texts):
    return [pronounce_all(text.replace('"', "").split()) for text in texts]


def test_a_manifest_as_a_spreadsheet_saves_it(tmp_path, capsys):
    record(tmp_path, ["a.wav"])
    rows = f"Fájl;Szöveg\r\na.wav;{TEXTS[0]}\r\nlost.wav;Hideg van.\r\na.wav;{TEXTS[0] * 30}\r\n"
    (tmp_path / "Manifest.csv").write_bytes(rows.encode("cp1250"))
    assert phones_read(tmp_path) == phones_of(TEXTS[0])
    assert capsys.readouterr().out.count("left out") == 2


def test_common_voice_without_its_test_clips(tmp_path):
    corpus, names = tmp_path / "cv-corpus-17.0" / "hu", ["0.wav", "1.wav", "2.wav"]
    record(corpus / "clips", names)
    head = "client_id\tpath\tsentence_id\tsentence\tup_votes\tlocale\n"
    rows = [f"abc\t{name}\t7\t{text}\t2\thu\n" for name, text in zip(names, TEXTS, strict=True)]
    (corpus / "validated.tsv").write_text(head + "".join(rows), encoding="utf-8")
    (corpus / "test.tsv").write_text(head + rows[2], encoding="utf-8")
    assert phones_read(tmp_path) == phones_of(*TEXTS[:2])


@pytest.mark.parametrize("packed", [False, True])
def test_fleurs_unpacked_or_as_it_comes(tmp_path, packed):
    corpus = tmp_path / "data" / "hu_hu"
    audio = (tmp_path if packed else corpus / "audio") / "train"
    record(audio, ["10.wav", "11.wav"])
    (corpus / "audio").mkdir(parents=True, exist_ok=True)
    if packed:
        with tarfile.open(corpus / "audio" / "train.tar.gz", "w:gz") as archive:
            archive.add(audio, "train")
    rows = (f"{n}\t1{n}.wav\t{text}\t{text.lower()}\te s i k |\t16000\tMALE\n" for n, text in enumerate(TEXTS[:2]))
    (corpus / "train.tsv").write_text("".join(rows), encoding="utf-8")
    assert phones_read(tmp_path / "data") == phones_of(*TEXTS[:2])


def test_a_folder_with_no_corpus_is_named(tmp_path):
    with pytest.raises(VetelError, match="no manifest"):
        corpora_in(tmp_path)
