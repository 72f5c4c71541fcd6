"""Compares Vétel's analyser of verbs with simplemma and with Hunspell's dictionary, on model-labelled verb forms.

It needs `pip install simplemma spylls` and Debian's hunspell-hu.
"""

from pathlib import Path

import simplemma
from spylls.hunspell import Dictionary

from assistant.language.verbs import analyse


def _without_ik(lemma):
    return lemma.removesuffix("ik")


def main():
    rows = Path(__file__).with_name("lemmas.tsv").read_text(encoding="utf-8").splitlines()
    pairs = [row.split("\t") for row in rows if not row.startswith("#")]
    hunspell = Dictionary.from_files("/usr/share/hunspell/hu_HU").lookuper
    analysers = {
        "Vétel": lambda word: {form.prefix + form.lemma for form in analyse(word)},
        "simplemma": lambda word: {simplemma.lemmatize(word, lang="hu")},
        "Hunspell": lambda word: {
            (form.prefix.add if form.prefix else "") + form.stem
            for form in hunspell.good_forms(word, compound_forms=False)
        },
    }
    for name, lemmas_of in analysers.items():
        right = sum(_without_ik(lemma) in set(map(_without_ik, lemmas_of(word))) for word, lemma in pairs)
        print(f"{name}: the lemma is among its readings for {right} of {len(pairs)}")


if __name__ == "__main__":
    main()
