"""MBROLA's voices, which are cut from recordings of one person each. Training hears none of them.

One is Hungarian. The German and Turkish ones have every Hungarian vowel, and read with an accent. They need Debian's
`espeak-ng`, `mbrola`, and `mbrola-NAME` for each voice, from its non-free part.
"""

import subprocess
import tempfile
from pathlib import Path

from assistant.audio.recording import read_mono

# Nothing is chosen or fitted on the test voices.
VOICES = {"development": ("de1", "de2", "de3", "de4", "tr1"), "test": ("hu1", "de5", "de6", "de7", "tr2")}
_MEN = ("de2", "de4", "de6", "tr1")
_VOWELS = ("O", "a:", "E", "e:", "i", "i:", "o", "o:", "2", "2:", "u", "u:", "y", "y:")
_PALATALS = {"d'": "d j", "t'": "t j", "J": "n j", "dz": "d z", "h\\": "h", "x": "h", "F": "m"}
_RESPELT = {
    "hu": {},
    "de": _PALATALS | {"i": "I", "o": "o:", "2": "9", "u": "U", "y": "Y", "r": "R", "dZ": "d Z"},
    "tr": _PALATALS
    | {"O": "a", "a:": "a", "E": "e", "e:": "e", "i": "I", "i:": "I", "o:": "o", "2": "@'", "2:": "@'"}
    | {"u:": "u", "y:": "y", "ts": "t s", "N": "n"},
}
_VOWEL_STRETCH, _CONSONANT_STRETCH = 2.0, 0.85  # espeak-ng clips its vowels


def _phones(text, voice):
    listed = subprocess.run(["espeak-ng", "-q", "-v", "mb-hu1", "--pho", text], check=True, capture_output=True)
    for phone, length, *pitches in filter(None, map(str.split, listed.stdout.decode().splitlines())):
        parts = _RESPELT[voice[:2]].get(phone, phone).split()
        length = float(length) * (_VOWEL_STRETCH if phone in _VOWELS else _CONSONANT_STRETCH) / len(parts)
        yield from (" ".join([part, str(round(length) or 1), *pitches]) for part in parts)


def speak(text, voice, random):
    pitch, stretch = (0.55 if voice in _MEN else 1) * random.uniform(0.85, 1.15), random.uniform(0.8, 1.1)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "spoken.wav")
        command = [
            "mbrola",
            "-e",
            "-f",
            str(pitch),
            "-t",
            str(stretch),
            f"/usr/share/mbrola/{voice}/{voice}",
            "-",
            path,
        ]
        subprocess.run(
            command, input="\n".join(["_ 50", *_phones(text, voice), ""]).encode(), check=True, capture_output=True
        )
        return read_mono(path)
