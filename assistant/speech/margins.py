"""Turns evidence into a transcript that says where it is unsure."""

from dataclasses import dataclass

from assistant.language.phones import pronounce_all
from assistant.language.words import Alternative, Transcript, Word
from assistant.speech.evidence import Evidence, Rival
from assistant.speech.graph import Decoded
from assistant.speech.model import FRAME_SECONDS
from assistant.speech.vocabulary import NUMBER, SOUNDED_OUT

_MOST_RIVALS = 10  # a word with more is simply unclear
_MOST_ALTERNATIVES = 48


@dataclass(frozen=True)
class Margins:
    """In nats. `benchmarks/calibrate.py` tries them on voices that training did not hear."""

    rival: float = -1.0  # a rival closer than this is left open,
    per_blur: float = 4.0  # plus this for each nat of the head's mean uncertainty over the transmission's phones,
    per_strain: float = 4.0  # plus this for each nat a phone by which the words around it misfit
    remote: float = 4.0  # a rival this much further still keeps a readback from being called wrong
    unknown: float = 6.5  # and where the margin grows past this, so do the rivals that were never tried
    misfit: float = 6.0  # a word is unclear if it fits worse than free phones by this,
    misfit_a_phone: float = 1.0  # plus this for each of its phones
    least: float = 1.0  # however clean the audio, a rival closer than this is left open

    numbers: float = 3.6  # so is a number's closer than this, for one faint consonant tells egy from négy,
    crisp: float = 0.24  # though in proportion less where the uncertainty is below this
    vowel: float = 30.0  # for each nat of uncertainty, where only an é tells ötvennégy from ötvenegy; accents blur it

    def close(self, blur: float, strain: float) -> float:
        return max(self.least, self.rival + self.per_blur * blur + self.per_strain * strain)

    def for_numbers(self, blur: float) -> float:
        return self.numbers * min(1.0, blur / self.crisp)

    def far(self, blur: float, strain: float) -> float:
        return max(self.for_numbers(blur), self.close(blur, strain) + self.remote)

    def reach(self, blur: float, strain: float) -> float:
        return max(self.far(blur, strain), self.vowel * blur)

    def tolerance(self, phones: int) -> float:
        return self.misfit + self.misfit_a_phone * phones


@dataclass(frozen=True)
class Hearing:
    """All that the audio says, before any margin is applied."""

    decoded: list[Decoded]
    evidence: Evidence
    blur: float

    def _is_open(self, rival: Rival, margins: Margins) -> bool:
        own = self.decoded[rival.start].entry
        least = margins.for_numbers(self.blur) if own.group == NUMBER else 0
        if own.group == NUMBER and _only_lengthens_an_e(own.phones, pronounce_all(rival.words)):
            least = max(least, margins.vowel * self.blur)
        return rival.behind < max(least, margins.close(self.blur, self.evidence.strains[rival.start]))

    def _remote(self, margins: Margins) -> list[Alternative]:
        """Where the audio is too poor to call anything wrong, the words may as well not have been said."""
        far = [margins.far(self.blur, strain) for strain in self.evidence.strains]
        found = [
            Alternative(start=stake.start, stop=stake.stop, words=(), remote=True)
            for stake in self.evidence.stakes
            if stake.suspect or max(far[stake.start : stake.stop]) > margins.unknown
        ]
        rivals = [r for r in self.evidence.rivals if r.behind < far[r.start] and not self._is_open(r, margins)]
        return found + _alternatives(rivals, remote=True)

    def transcript(self, margins: Margins) -> Transcript:
        evidence = self.evidence
        close = [rival for rival in evidence.rivals if self._is_open(rival, margins)]
        crowded = {at for at in range(len(self.decoded)) if sum(rival.start == at for rival in close) > _MOST_RIVALS}
        alternatives = _alternatives([rival for rival in close if rival.start not in crowded], remote=False)
        crowded |= {at for other in alternatives[_MOST_ALTERNATIVES:] for at in range(other.start, other.stop)}
        words = tuple(
            Word(
                text=word.entry.text,
                start=round(word.start * FRAME_SECONDS, 2),
                end=round(word.stop * FRAME_SECONDS, 2),
                sounded_out=word.entry.group == SOUNDED_OUT,
                clear=word.entry.group == SOUNDED_OUT
                or (at not in crowded and misfit <= margins.tolerance(len(word.entry.phones))),
            )
            for at, (word, misfit) in enumerate(zip(self.decoded, evidence.misfits, strict=True))
        )
        kept = (*alternatives[:_MOST_ALTERNATIVES], *self._remote(margins)[:_MOST_ALTERNATIVES])
        return Transcript(words=words, alternatives=kept)


def _only_lengthens_an_e(own: tuple[str, ...], other: tuple[str, ...]) -> bool:
    return len(own) == len(other) and [(a, b) for a, b in zip(own, other, strict=True) if a != b] == [("e", "é")]


def _alternatives(rivals: list[Rival], remote: bool) -> list[Alternative]:
    closest_first = sorted(rivals, key=lambda rival: rival.behind)
    return [Alternative(start=r.start, stop=r.stop, words=r.words, remote=remote) for r in closest_first]
