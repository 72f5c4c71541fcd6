"""What the shipped models make of words that belong to no message. `models/README.md` tells how they were trained."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal, get_args

from assistant.files.shipped import MODELS
from assistant.language.classifier import GUESSED, SYMBOL, Classifier
from assistant.language.words import Record
from assistant.phrasebook.words.lexicon import Term

REMARK_MODEL, KEYS_MODEL = MODELS / "remarks.npz", MODELS / "keys.npz"
Risk = Literal["binds", "doubts", "retracts"]
RISKS: tuple[Risk, ...] = get_args(Risk)
Band = Literal["harmless", "unsure", "suspect", "risky"]  # a suspect remark is more likely risky than not
KeysReport = Literal["back", "not_plain", "other"]
_MOST_TOKENS = 80

_classifier = cache(Classifier)


class Remark(Record):
    text: str
    band: Band
    risk: Risk  # the likeliest of them
    is_off_topic: bool = False  # it is surely harmless, and does not even restate the message

    @property
    def disowns(self) -> bool:
        """It probably doubts the message or takes it back."""
        return self.band == "risky" and self.risk != "binds"


def _words_of(term: Term) -> Iterator[str]:
    if term.kind in ("place", "time", "letter", "figures"):
        yield f"{SYMBOL}{term.kind}:{term.case}"
    elif term.numeral and term.key != "egy":
        yield f"{SYMBOL}{'train' if len(term.numeral.digits) > 2 else 'number'}:{term.numeral.form}{term.case}"
    else:
        yield from (GUESSED * term.sounded_out + word for word in term.text.lower().split())


def tokens_of(terms: Sequence[Term]) -> tuple[str, ...]:
    """A value stands as its kind and its ending, so that the models hold on any line."""
    tokens = list[str]()
    for term in terms:
        tokens += _words_of(term)
        if term.stop == "?" or (term.stop and term is not terms[-1]):
            tokens.append(SYMBOL + ("?" if term.stop == "?" else ","))
    return tuple(tokens)


def judge_remark(terms: Sequence[Term]) -> Remark:
    """Words that were sounded out must meet a bound of their own, and words that were not made out are never sure."""
    model, tokens = _classifier(REMARK_MODEL), tokens_of(terms)
    odds = model.probabilities(tokens[:_MOST_TOKENS])
    risk, heard = sum(odds[name] for name in RISKS), "heard " * any(term.sounded_out for term in terms)
    is_whole = len(tokens) <= _MOST_TOKENS and all(term.clear for term in terms)
    band: Band = "unsure"
    if risk >= model.bounds[f"{heard}risky"]:
        band = "risky"
    elif risk >= model.bounds[f"{heard}suspect"]:
        band = "suspect"
    elif risk <= model.bounds[f"{heard}harmless"] and is_whole:
        band = "harmless"
    return Remark(
        text=" ".join(term.text + term.stop for term in terms).rstrip(".,"),
        band=band,
        risk=max(RISKS, key=lambda name: odds[name]),
        is_off_topic=band == "harmless" and odds["restates"] < model.bounds["restates"],
    )


def judge_keys_report(terms: Sequence[Term]) -> KeysReport:
    """Whether the holder of a station's keys says that they are back, or says something less."""
    model = _classifier(KEYS_MODEL)
    odds = model.probabilities(tokens_of(terms)[:_MOST_TOKENS])
    if odds["back"] >= model.bounds["back"] and len(tokens_of(terms)) <= _MOST_TOKENS:
        return "back"
    return "other" if odds["other"] > 0.5 else "not_plain"
