"""Festival's Czech and Finnish diphone voices, reading Hungarian respelt. Training hears nothing from this synthesiser.

Each language lacks some Hungarian sounds, so these voices have a strong foreign accent.
"""

import re
import subprocess
import tempfile
from pathlib import Path

from assistant.audio.recording import read_mono
from assistant.language.phones import pronounce

_CZECH_VOICES = ("czech_dita", "czech_machac", "czech_ph", "czech_krb")
_FINNISH_VOICES = ("suo_fi_lj_diphone", "hy_fi_mv_diphone")
_CZECH = {"ö": "e", "ü": "y", "i": "y", "sz": "s", "s": "š", "zs": "ž", "cs": "č", "ty": "ť", "gy": "ď", "ny": "ň"}
_FINNISH = {"á": "aa", "é": "ee", "ü": "y", "sz": "s", "s": "sh", "z": "s", "zs": "sh",
            "c": "ts", "cs": "tsh", "ty": "tj", "gy": "dj", "ny": "nj"}  # fmt: skip


def pick_voice(text, random):
    """Czech has no ö, and its `etven` would be no more ötven than hetven. A five needs a Finnish voice."""
    return random.choice(_FINNISH_VOICES if "öt" in text else _CZECH_VOICES)


def _command(text, voice, path):
    letters, encoding = (_CZECH, "iso-8859-2") if voice in _CZECH_VOICES else (_FINNISH, "iso-8859-1")
    text = re.sub(r"(ezer|száz)-?(?=\w{4})", r"\1 ", text)  # or Festival would spell out so long a word
    text = re.sub(r"[^\W\d]+", lambda word: "".join(letters.get(p, p) for p in pronounce(word[0])), text).replace(
        "-", " "
    )
    return f'(utt.save.wave (utt.synth (Utterance Text "{text}")) "{path}" \'riff)'.encode(encoding)


def speak_all(requests):
    """For each (text, voice, stretch), its audio."""
    with tempfile.TemporaryDirectory() as folder:
        for voice in {voice for _, voice, _ in requests}:
            script = [f"(voice_{voice})".encode()]
            for n, (text, own, stretch) in enumerate(requests):
                if own == voice:
                    script += [
                        f"(Parameter.set 'Duration_Stretch {stretch:.2f})".encode(),
                        _command(text, voice, f"{folder}/{n}.wav"),
                    ]
            Path(folder, "speak.scm").write_bytes(b"\n".join(script))
            subprocess.run(["festival", "-b", f"{folder}/speak.scm"], check=True, capture_output=True)
        return [read_mono(Path(folder, f"{n}.wav")) for n in range(len(requests))]
