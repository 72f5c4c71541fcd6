"""What the shipped models make of words that belong to no message. `models/README.md` tells how they were trained."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal, get_args

from assistant.files.shipped import MODELS
from assistant.language.classifier import GUESSED, SYMBOL, Classifier
from assistant.language.words import Record, fold
from assistant.phrasebook.words.lexicon import Term

REMARK_MODEL, KEYS_MODEL = MODELS / "remarks.npz", MODELS / "keys.npz"
Risk = Literal["binds", "doubts", "retracts"]
RISKS: tuple[Risk, ...] = get_args(Risk)
Band = Literal["harmless", "unsure", "suspect", "risky"]  # a suspect remark is more likely risky than not
KeysReport = Literal["back", "not_plain", "other"]
_MOST_TOKENS, _SURNAME_LETTERS = 80, 12
_LESS_THAN_A_FACT = (
    "negation", "but", "doubt", "condition", "not_yet", "future", "will", "would", "must", "later", "another_day",
    "stand_by", "correction", "rejection", "relation", "question", "equipment=failed", "origin", "station_end=start",
    "station_end=end",
)  # fmt: skip
_OF_THE_KEYS = ("kulcs", "valto", "zar", "fugges", "szabvanyos", "berendezes")  # parts of words, without their accents
HEDGES = ("condition", "doubt", "forbidding")  # words that call for the stricter bound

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


def judge_remark(terms: Sequence[Term], hedges: Sequence[str] = HEDGES, may_qualify: bool = False) -> Remark:
    """Sounded-out words have bounds of their own, and words that were not made out are never sure.

    A stricter bound holds where the words have a hedge, or where their place shows that they may qualify the message.
    """
    model, tokens = _classifier(REMARK_MODEL), tokens_of(terms)
    odds = model.probabilities(tokens[:_MOST_TOKENS])
    risk, heard = sum(odds[name] for name in RISKS), "heard " * any(term.sounded_out for term in terms)
    is_whole = len(tokens) <= _MOST_TOKENS and all(term.clear for term in terms)
    sure = "hedged" if may_qualify or any(term.means(*hedges) for term in terms) else "harmless"
    is_too_little = may_qualify and len(tokens) == 1 and not (heard or model.knows(tokens[0]))
    band: Band = "unsure"
    if risk >= model.bounds[f"{heard}risky"]:
        band = "risky"
    elif risk >= model.bounds[f"{heard}suspect"]:
        band = "suspect"
    elif risk <= model.bounds[f"{heard}{sure}"] and is_whole and not is_too_little:
        band = "harmless"
    return Remark(
        text=" ".join(term.text + term.stop for term in terms).rstrip(".,"),
        band=band,
        risk=max(RISKS, key=lambda name: odds[name]),
        is_off_topic=band == "harmless" and odds["restates"] < model.bounds["restates"],
    )


def may_be_a_name(sounded_out: Sequence[Term]) -> bool:
    """A short one need only not be suspect. More letters could hold a whole remark."""
    model = _classifier(REMARK_MODEL)
    odds = model.probabilities(tokens_of(sounded_out))
    is_short = sum(len(term.key) for term in sounded_out) <= _SURNAME_LETTERS
    return sum(odds[name] for name in RISKS) < model.bounds["heard suspect" if is_short else "harmless"]


def _names_the_keys(term: Term) -> bool:
    return any(stem in fold(term.text) for stem in _OF_THE_KEYS)


def _is_still_going_on(term: Term) -> bool:
    is_present = bool(term.forms) and all(form.mood == "does" for form in term.forms)
    return is_present and not (term.means("telling", "standing_at", "asking") or _names_the_keys(term))


def _is_less_than_a_fact(term: Term) -> bool:
    is_unreal = bool(term.forms) and all(form.mood in ("would", "do", "may") for form in term.forms)
    is_open = term.stop == "?" or not term.clear
    return is_unreal or is_open or _is_still_going_on(term) or term.means(*_LESS_THAN_A_FACT)


def judge_keys_report(terms: Sequence[Term]) -> KeysReport:
    """Whether the holder of a station's keys says that they are back, or says something less.

    The model alone frees nothing: the words must name the keys or the points, and hold no denial, hedge or promise.
    """
    model, tokens = _classifier(KEYS_MODEL), tokens_of(terms)
    odds = model.probabilities(tokens[:_MOST_TOKENS])
    names_them = any(map(_names_the_keys, terms))
    is_plain = names_them and len(tokens) <= _MOST_TOKENS and not any(map(_is_less_than_a_fact, terms))
    if is_plain and odds["back"] >= model.bounds["back"]:
        return "back"
    return "other" if odds["other"] > 0.5 else "not_plain"
