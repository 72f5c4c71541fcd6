"""Hungarian numbers as words."""

MAX_NUMBER = 999_999
UNITS = ("nulla", "egy", "kettő", "három", "négy", "öt", "hat", "hét", "nyolc", "kilenc")
TENS = ("", "tíz", "húsz", "harminc", "negyven", "ötven", "hatvan", "hetven", "nyolcvan", "kilencven")
BOUND_TENS = ("", "tizen", "huszon", *TENS[3:])  # the forms that take a unit

# The last part of a number changes its stem before the ordinal's and the label's ending (ötödik, ötös).
ORDINAL_OF = {
    "egy": "egyedik", "kettő": "kettedik", "három": "harmadik", "négy": "negyedik", "öt": "ötödik", "hat": "hatodik",
    "hét": "hetedik", "nyolc": "nyolcadik", "kilenc": "kilencedik", "tíz": "tizedik", "húsz": "huszadik",
    "harminc": "harmincadik", "negyven": "negyvenedik", "ötven": "ötvenedik", "hatvan": "hatvanadik",
    "hetven": "hetvenedik", "nyolcvan": "nyolcvanadik", "kilencven": "kilencvenedik", "száz": "századik",
    "ezer": "ezredik", "nulla": "nulladik",
}  # fmt: skip
LABEL_OF = {
    "egy": "egyes", "kettő": "kettes", "három": "hármas", "négy": "négyes", "öt": "ötös", "hat": "hatos",
    "hét": "hetes", "nyolc": "nyolcas", "kilenc": "kilences", "tíz": "tízes", "húsz": "húszas",
    "harminc": "harmincas", "negyven": "negyvenes", "ötven": "ötvenes", "hatvan": "hatvanas", "hetven": "hetvenes",
    "nyolcvan": "nyolcvanas", "kilencven": "kilencvenes", "száz": "százas", "ezer": "ezres", "nulla": "nullás",
}  # fmt: skip


def parts(number: int, two: str = "két") -> list[str]:
    """The pieces that a number's word is joined from. `two` is the form of 2 before száz and ezer."""
    if not 0 <= number <= MAX_NUMBER:
        raise ValueError(f"{number} is outside 0..{MAX_NUMBER}")
    for size, word in (1000, "ezer"), (100, "száz"):
        if number >= size:
            count, rest = divmod(number, size)
            lead = parts(count, two) if count > 1 else []
            if lead and lead[-1] == "kettő":
                lead[-1] = two
            return [*lead, word, *(parts(rest, two) if rest else [])]
    tens, unit = divmod(number, 10)
    if not tens:
        return [UNITS[unit]]
    return [BOUND_TENS[tens], UNITS[unit]] if unit else [TENS[tens]]


def cardinal(number: int) -> str:
    """9537 → kilencezer-ötszázharminchét"""
    word = "".join(parts(number))
    return word.replace("ezer", "ezer-") if number > 2000 and number % 1000 else word


def ordinal(number: int) -> str:
    """3 → harmadik"""
    if number in (1, 2):
        return ("első", "második")[number - 1]
    *lead, last = parts(number)
    return "".join(lead) + ORDINAL_OF[last]


def label(number: int) -> str:
    """The number as a name: 37 → harminchetes"""
    *lead, last = parts(number)
    return "".join(lead) + LABEL_OF[last]


def in_groups(digits: str, *sizes: int) -> str:
    """Digits cut into groups of these sizes, or one by one: ("9507", 2, 2) → kilencvenöt nulla hét"""
    words, rest = [], digits
    for size in sizes or [1] * len(digits):
        group, rest = rest[:size], rest[size:]
        significant = group.lstrip("0")
        words += [UNITS[0]] * (len(group) - len(significant))
        if significant:
            words.append(cardinal(int(significant)))
    return " ".join(words)
