"""People speaking other languages, labelled with the nearest Hungarian phones.

A label such as `a|á` accepts either phone, so a foreign sound does not blur the Hungarian ones around it.
"""

import gzip
import re
from collections.abc import Iterator
from itertools import groupby, islice
from pathlib import Path

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, to_pcm
from assistant.errors import VetelError
from assistant.simulate.espeak import to_ipa
from assistant.training.corpus import Clip, save_shard

_FILLETS = Path("/usr/share/games/fillets-ng")
_ASTERISK = Path("/usr/share/asterisk/sounds")
_ASTERISK_VOICES = {"en": "en-us", "es": "es-419", "fr": "fr", "it": "it", "ru": "ru"}
_LUA_LINE = re.compile(r'dialogId\("([^"]+)"[^\n]*\n\s*dialogStr\("([^"\n]+)"\)')
_CLIPS_A_SHARD = 200

_NEAREST = {
    "aː": "á", "a": "á|a", "ɑː": "a|á", "ɑ̃": "a|o", "ɑ": "a|á", "ɐ": "a|á", "ʌ": "a|á", "ɒ": "a", "æ": "e",
    "eː": "é", "e": "e|é", "ɛ̃": "e", "ɛ": "e", "iː": "i", "i": "i", "ɪ": "i|é", "ɨ": "i|ü", "ᵻ": "i|é",
    "oː": "o", "o": "o", "ɔ̃": "o", "ɔ": "o|a", "u": "u", "ʊ": "u|o", "y": "ü", "ʏ": "ö|ü", "ø": "ö", "œ": "ö",
    "ɵ": "ö|o", "ə": "ö|e|a", "ɜ": "ö", "ɚ": "ö r", "tʃ": "cs", "tɕ": "cs", "ts": "c", "tʲ": "ty|t", "dʲ": "gy|d",
    "nʲ": "ny", "c": "ty", "ɟ": "gy", "ɲ": "ny", "ŋ": "n", "ɡ": "g", "ɣ": "g|h", "x": "h", "ɦ": "h", "s": "sz",
    "ʃ": "s", "ɕ": "s", "ʒ": "zs", "ʑ": "zs", "θ": "sz|f", "ð": "d|z", "β": "b|v", "ʋ": "v", "w": "v|u", "ɥ": "ü",
    "r̝": "r zs|s", "ɾ": "r|d", "ɹ": "r", "ʁ": "r|h", "ʎ": "j|l", "ʝ": "j", "ɭ": "l", "ɫ": "l",
    **{same: same for same in "pbtdkfvzmnlrjh"},
}  # fmt: skip
_DIFFERS = {"cs": {"e": "e", "eː": "e|é"}, "nl": {"ɑ": "a"}, "ru": {"y": "i|ü"}, "es-419": {"ɾ": "r"}, "it": {"ɾ": "r"}}
_SYMBOL = re.compile("|".join(sorted(_NEAREST, key=len, reverse=True)))


def _phones(text: str, language: str) -> tuple[str, ...]:
    nearest = _NEAREST | _DIFFERS.get(language, {})
    ipa = re.sub(r"\(.*?\)", "", to_ipa(text, language))
    return tuple(
        phone
        for word in ipa.split()
        for phone, _ in groupby(phone for symbol in _SYMBOL.findall(word) for phone in nearest[symbol].split())
    )


def _recordings() -> Iterator[tuple[Path, str, str]]:
    if not (_FILLETS.is_dir() and _ASTERISK.is_dir()):
        raise VetelError("training needs Debian's fillets-ng-data and asterisk-core-sounds packages; see script/train")
    for language in "cs", "nl":
        for script in sorted(_FILLETS.glob(f"script/*/dialogs_{language}.lua")):
            for name, text in _LUA_LINE.findall(script.read_text(encoding="utf-8")):
                yield _FILLETS / "sound" / script.parent.name / language / f"{name}.ogg", text, language
    for folder, language in _ASTERISK_VOICES.items():
        listing = Path(f"/usr/share/doc/asterisk-core-sounds-{folder}/core-sounds-{folder}.txt.gz")
        for row in gzip.decompress(listing.read_bytes()).decode(errors="replace").splitlines():
            name, _, text = row.partition(": ")
            yield _ASTERISK / folder / f"{name}.g722", text, language


def _clips() -> Iterator[Clip]:
    for path, text, language in _recordings():
        if not path.is_file() or re.search(r"[\[(<%*#]", text):
            continue
        try:
            samples = read_mono(path)
        except VetelError as error:
            print(f"left out: {error}")
            continue
        phones = _phones(text, language)
        if len(samples) < 13 * RATE and 3 < len(phones) * RATE / len(samples) < 22:
            yield Clip(to_pcm(samples), phones)


def collect(folder: Path) -> None:
    if (folder / "complete").exists():
        return
    clips = _clips()
    for number, shard in enumerate(iter(lambda: list(islice(clips, _CLIPS_A_SHARD)), [])):
        save_shard(folder / f"{number:04}.npz", shard)
    (folder / "complete").touch()
