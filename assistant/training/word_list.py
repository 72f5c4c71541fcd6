"""Writes the list of words: those of wordfreq that Hunspell accepts in lower case, which leaves names out.

The infinitives of rarer verbs are added from Hunspell's stems, so that any verb's form can be recognised by rule.
"""

import re
import subprocess
from collections import defaultdict
from collections.abc import Iterable

from wordfreq import iter_wordlist, zipf_frequency

from assistant.language.dictionary import NAMES, WORD_LIST
from assistant.training.sentences import stems

_WORD = re.compile(r"(?=.*[aáeéiíoóöőuúüű])[a-záéíóöőúüű]{2,}|[aeőós]")
_RARE = 2.0  # wordfreq knows words down to 3


def _well_spelt(words: Iterable[str]) -> set[str]:
    check = ["hunspell", "-d", "hu_HU", "-i", "utf-8", "-G"]
    run = subprocess.run(check, input="\n".join(words), capture_output=True, encoding="utf-8", check=True)
    return set(run.stdout.split())


def _infinitives() -> set[str]:
    """A stem is a verb's if it also takes -hat."""
    lemmas = {stem.removesuffix("ik") for stem in stems()}
    may = _well_spelt(lemma + ending for lemma in lemmas for ending in ("hatnánk", "hetnénk"))
    return _well_spelt(word[:-7] + ending for word in may for ending in ("ni", "ani", "eni"))


def _adjectives_of_places(words: Iterable[str]) -> list[str]:
    """Those whose stem Hunspell accepts only with a capital."""
    bases = {word[:-1] for word in words if word.endswith("i") and len(word) > 4}
    return sorted(f"{place.lower()}i" for place in _well_spelt(map(str.capitalize, bases - _well_spelt(bases))))


def main() -> None:
    common = _well_spelt(word for word in iter_wordlist("hu") if _WORD.fullmatch(word))
    rows = defaultdict(list)
    for word in sorted(common | _infinitives()):
        rows[zipf_frequency(word, "hu") or _RARE].append(word)
    text = "".join(f"{zipf:.2f} {' '.join(rows[zipf])}\n" for zipf in sorted(rows, reverse=True))
    text += f"{NAMES} {' '.join(_adjectives_of_places(common))}\n"
    WORD_LIST.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
