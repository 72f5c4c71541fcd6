"""Random Hungarian text to train on. It holds no template sentence, so the head cannot learn to expect one."""

import re
from functools import cache
from pathlib import Path
from random import Random

from assistant.errors import VetelError
from assistant.language import spelling

DICTIONARY = Path("/usr/share/hunspell/hu_HU.dic")
_COMMON = (
    "a az és hogy nem is meg már csak de ha van volt lesz még el ki be fel le úgy így itt ott most majd igen jó mert "
    "vagy sem én te ő mi ők ez azt ezt kell lehet után előtt között nagyon nagy jön megy ön őket új üres győz nyit "
    "kér kész hát hol két név nép hegy ég ott öl tűz hús hit kén"
)
_BACK_ENDINGS = "ban nak ra ról tól hoz val ig on nál ok at ot ja unk hat ás kor ba ból juk ják om ú ó ért"
_FRONT_ENDINGS = "ben nek re ről től hez vel ig en nél ek et öt je ünk het és kor be ből jük jéig öm ű ő ön"
_PLAIN_WORD = re.compile(r"[a-pr-vzáéíóöőúüű]([a-pr-vzáéíóöőúüű]|(?<=[glnt])y){1,10}")


@cache
def _stems() -> list[str]:
    if not DICTIONARY.exists():
        raise VetelError(f"training needs {DICTIONARY}, from Debian's hunspell-hu")
    entries = (re.split(r"[/\t]", row)[0] for row in DICTIONARY.read_text(errors="replace").splitlines())
    return sorted({word for word in entries if _PLAIN_WORD.fullmatch(word) and re.search("[aeiouáéíóöőúüű]", word)})


def _word(random: Random) -> str:
    if random.random() < 0.3:
        return random.choice(_COMMON.split())
    stem = min(random.choice(_stems()), random.choice(_stems()), key=len)
    if random.random() < 0.5:
        return stem
    return stem + random.choice((_BACK_ENDINGS if re.search("[aáoóuú]", stem) else _FRONT_ENDINGS).split())


def _number(random: Random) -> str:
    number = random.randrange(10 ** random.choice([1, 2, 2, 2, 3, 4, 4, 5]))
    style = random.random()
    if style < 0.25:
        return spelling.in_groups(str(number)).replace(" ", random.choice([" ", " ", ", "]))
    if style < 0.35:
        return spelling.label(number)
    if style < 0.4:
        return spelling.ordinal(number % 30)
    return "".join(spelling.parts(number, random.choice(["két", "kettő"]))).replace("ezer", "ezer ").strip()


def sentence(random: Random, number_share: float) -> str:
    items = [
        (_number if random.random() < number_share else _word)(random) + ("," if random.random() < 0.1 else "")
        for _ in range(random.choice([1, 3, 5, 6, 7, 8, 9, 10, 12]))
    ]
    return " ".join(items).rstrip(",") + random.choice("....?")
