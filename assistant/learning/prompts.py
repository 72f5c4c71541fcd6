"""The sentences that a person reads, made from the line's own wordings, places and numbers.

They are written out in words, for a label must say how a number was spoken. Each has one use, fixed before it is read,
so that nothing that was learnt from is ever measured on.
"""

from dataclasses import dataclass
from random import Random
from typing import Literal

from assistant.language.spelling import in_groups
from assistant.phrasebook.book.saying import say, say_number
from assistant.phrasebook.line import Line
from assistant.simulate.exchanges import ScriptedMessage, make_drill, usual_template

Use = Literal["tuning", "calibration", "message", "right", "wrong"]  # the last three make up a trial's exchange
_ROUND: tuple[Use, ...] = (
    "tuning", "message", "tuning", "tuning", "tuning", "right", "tuning", "calibration", "tuning", "wrong", "tuning",
    "tuning",
)  # fmt: skip
_CONFUSED = ("27", "14", "67", "57")  # két and hét, egy and négy, hat and hét, ötven and hetven
_LIST_EVERY = 3


@dataclass(frozen=True)
class Prompt:
    number: int
    text: str
    use: Use
    role: str = ""  # of the party who would say it
    exchange: str = ""  # the same for a trial's message and its two readbacks


def _in_turn(choices: list[str], count: int, seed: str) -> str:
    """Each choice comes once before any comes again."""
    rounds, at = divmod(count, len(choices))
    return Random(f"{seed} {rounds}").sample(choices, len(choices))[at]


def covering_number(reader: int, count: int) -> str:
    """Any ten in a row from the start have every digit in each of the last four places. One in three has five."""
    last_four = "".join(_in_turn(list("0123456789"), count, f"{reader} {place}") for place in range(4))
    is_long = last_four.startswith("0") or count % 3 == 2
    return _in_turn(list("123456789"), count // 3, f"{reader} lead") + last_four if is_long else last_four


def _close_numbers(count: int, random: Random) -> str:
    """Numbers that differ only in digits which sound alike. Each digit of a pair is said as often as the other."""
    digits, place, style = str(random.randrange(1000, 10_000)), (count + count // 4) % 4, random.random()
    pair = random.sample(_CONFUSED[count % len(_CONFUSED)], 2)
    numbers = [say_number(digits[:place] + digit + digits[place + 1 :], Random(style)) for digit in pair]
    first, second = (_in_turn(list("123456789"), 2 * count + n, "tens") for n in range(2))
    for one, other in random.sample(
        [("1", "4"), ("4", "1")], 2
    ):  # after the tens' n, only the vowel tells egy from négy
        numbers.append(in_groups(first + one + second + other, 2, 2))
    numbers.append(in_groups("".join(random.sample("124567", 6))))
    return ", ".join(numbers).capitalize() + "."


def _sentence(scripted: ScriptedMessage, values: dict[str, str], random: Random) -> str:
    text = say(scripted.variant, scripted.values | values, random)
    return text[0].upper() + text[1:]


def _to_learn_from(line: Line, reader: int, count: int) -> tuple[str, str]:
    random = Random(f"{reader} {count}")
    lists, at = divmod(count, _LIST_EVERY)
    if at == _LIST_EVERY - 1:
        return _close_numbers(lists, random), ""
    drill = make_drill(line, usual_template(line, random), random, wrong=False)
    scripted, sentences = random.choice([drill.message, drill.readback]), count - lists
    values = {
        "train": covering_number(reader, sentences),
        "place": _in_turn(list(line.index), sentences, f"{reader} places"),
        "name": random.choice(line.book.surnames),
    }
    return _sentence(scripted, values, random), scripted.speaker


def _of_a_trial(line: Line, exchange: str, use: Use) -> ScriptedMessage:
    random = Random(exchange)
    drill = make_drill(line, usual_template(line, random), random, wrong=use == "wrong")
    return drill.message if use == "message" else drill.readback


def prompt_for(line: Line, reader: int, number: int) -> Prompt:
    """Readers 1 and 2 share their exchanges, as do 3 and 4, so that one can read back what the other said."""
    rounds, at = divmod(number, len(_ROUND))
    use = _ROUND[at]
    if use == "tuning":
        text, role = _to_learn_from(line, reader, rounds * _ROUND.count(use) + _ROUND[:at].count(use))
        return Prompt(number, text, use, role)
    if use == "calibration":
        text, role = _to_learn_from(line, -1 - reader, rounds)
        return Prompt(number, text, use, role)
    exchange = f"{line.id} {(reader + 1) // 2} {rounds}"
    scripted = _of_a_trial(line, exchange, use)
    return Prompt(number, _sentence(scripted, {}, Random(f"{reader} {number}")), use, scripted.speaker, exchange)
