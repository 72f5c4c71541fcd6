"""Speech, other voices and maskers mixed on a random channel, with the truth about each frame."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from assistant.audio.samples import Samples, resample, rms
from assistant.simulate import channel, maskers
from assistant.simulate.channel import TELEPHONE_RATE as RATE
from assistant.speech.acoustic.spectrum import Matrix
from assistant.speech.sounds.network import FRAME
from assistant.training.augment import noise_of_any_colour, reverberate
from assistant.training.sounds.speakers import SYNTHETIC, Speakers, family_of

UNKNOWN = -1  # the label of a frame that could go either way
_HERTZ = [0.0, 150, 300, 600, 1000, 1600, 2400, 3400, 3800]
_TELEPHONE = np.array([-60, -30, 0, 0, 0, 0, 0, 0, -60])
_CODECS = ("g711", "gsm", "gsm", "codec2", "amr-4.75", "amr-12.2")


@dataclass(frozen=True)
class RandomLink:
    """A microphone and the way from it."""

    gains_db: NDArray[np.float64]
    noise_seed: int
    snr_db: float
    drive: float  # into a limiter; 0 for none
    codec: str

    @classmethod
    def at_random(cls, random: Generator) -> Self:
        gains = random.normal(0, random.uniform(0, 5), len(_HERTZ)) + _TELEPHONE * (random.random() < 0.8)
        snr_db = random.uniform(*((8, 26) if random.random() < 0.7 else (24, 70)))
        drive = random.uniform(0.2, 1.2) * (random.random() < 0.15)
        codec = str(random.choice(_CODECS)) if random.random() < 0.15 else ""
        return cls(gains, int(random.integers(1 << 31)), snr_db, drive, codec)

    def filtered(self, samples: Samples) -> Samples:
        return channel.shape(samples, _HERTZ, list(self.gains_db), RATE)

    def noise(self, length: int, random: Generator) -> Samples:
        """Of the same colour each time, beside speech at a level of 1."""
        noise = self.filtered(noise_of_any_colour(length, np.random.default_rng(self.noise_seed)))
        noise = np.roll(noise, random.integers(length))
        return noise * np.float32(10 ** ((random.normal(0, 1.5) - self.snr_db) / 20) / rms(noise))

    def carried(self, samples: Samples, random: Generator) -> Samples:
        if self.drive:
            samples = np.tanh(samples * np.float32(self.drive))
        samples = samples * np.float32(0.7 / np.abs(samples).max())
        samples = channel.through_codec(samples, self.codec) if self.codec else samples
        return channel.drop_out(samples, random, RATE) if random.random() < 0.05 else samples


def _at_level_one(samples: Samples) -> Samples:
    return samples / np.float32(channel.speech_level(np.pad(samples, (0, FRAME))) + 1e-9)


def talk(clips: Sequence[Samples], length: int, speed: float, link: RandomLink, random: Generator) -> Samples:
    """Up to so many samples of one speaker, from anywhere in a clip and on into others."""
    wanted, pieces = round(length * speed), list[Samples]()
    while sum(map(len, pieces)) < wanted:
        clip = clips[int(random.integers(len(clips)))]
        start = 0 if pieces or random.random() < 0.4 else int(random.integers(max(1, len(clip) - wanted // 2)))
        pieces += [clip[start : start + wanted], np.zeros(random.integers(RATE // 2), np.float32)]
    speech = resample(np.concatenate(pieces)[:wanted], RATE * speed, RATE)[:length]
    return _at_level_one(link.filtered(reverberate(speech, random) if random.random() < 0.15 else speech))


def _placed(piece: Samples, start: int, length: int, random: Generator) -> Samples:
    whole, piece = np.zeros(length, np.float32), piece[: length - start].copy()
    if edge := min(len(piece) // 2, int(random.choice([0, 16, 40, 80, 240]))):
        ramp = np.linspace(0, 1, edge, dtype=np.float32)
        piece[:edge] *= ramp
        piece[-edge:] *= ramp[::-1]
    whole[start : start + len(piece)] = piece
    return whole


def _levels(samples: Samples) -> Matrix:
    return np.asarray(10 * np.log10(np.square(samples).reshape(-1, FRAME).mean(axis=1) + 1e-12), np.float32)


def _held(levels: Matrix, frames: int) -> Matrix:
    """The loudest within so many frames, which bridges the closure of a plosive."""
    return np.asarray(np.max([np.roll(levels, step) for step in range(-frames, frames + 1)], axis=0))


def _label(margin_db: Matrix, unknown_db: float) -> Matrix:
    return np.where(margin_db >= 0, 1, np.where(margin_db < -unknown_db, 0, UNKNOWN)).astype(np.float32)


class Scenes:
    def __init__(self, speakers: Speakers, random: Generator) -> None:
        self.speakers, self.random = speakers, random
        self._names = list(speakers)
        weights = np.array([min(len(speakers[name]), 60) ** 0.7 for name in self._names])
        synthetic = np.array([name.startswith(SYNTHETIC) for name in self._names])
        for group, share in (synthetic, 0.45), (~synthetic, 0.55):
            weights[group] = share * weights[group] / weights[group].sum()
        self._odds = weights / weights.sum()

    def names(self, count: int) -> list[str]:
        """Of as many different speakers."""
        drawn = self.random.choice(len(self._names), min(3 * count, len(self._names)), False, self._odds)
        return list({family_of(self._names[n]): self._names[n] for n in drawn}.values())[:count]

    def _turn(self, name: str, start: int, stop: int, length: int, link: RandomLink) -> Samples:
        speech = talk(
            self.speakers[name], max(stop - start, 5 * FRAME), self.random.uniform(0.85, 1.2), link, self.random
        )
        return _placed(speech, start, length, self.random)

    def _voices(self, length: int, link: RandomLink) -> tuple[Samples, Samples, float]:
        """A speaker; another who answers him or breaks in, or none; and how much louder that one is."""
        random, (first, second) = self.random, self.names(2)
        start, stop = int(random.integers(length // 5)), int(length * random.uniform(0.6, 1.05))
        kind, gain_db, other = random.random(), random.uniform(-13, 5), np.zeros(length, np.float32)
        if kind < 0.06:
            return other, other, 0
        if kind < 0.2:
            stop, gain_db = int(length * random.uniform(0.35, 0.7)), random.uniform(max(-38, 2 - link.snr_db), 6)
            other = self._turn(second, stop + int(random.integers(length // 6)), length, length, link)
        elif kind < 0.75:
            since = int(random.integers(start, min(stop, length - 10 * FRAME)))
            while since < min(stop, length - 10 * FRAME):
                until = since + int(RATE * random.uniform(0.25, 1.4))
                other += self._turn(second, since, until, length, link)
                since = until + int(RATE * random.uniform(0.3, 2.5))
        return self._turn(first, start, stop, length, link), other * np.float32(10 ** (gain_db / 20)), gain_db

    def _sound(self, kinds: Sequence[maskers.Masker], size: int, lowest_db: float) -> Samples:
        random = self.random
        sound = kinds[int(random.integers(len(kinds)))](size, random)
        if kinds is not maskers.TONES:
            sound = channel.telephone_band(sound, RATE)
        return sound * np.float32(10 ** (random.uniform(lowest_db, 12) / 20) / rms(sound))

    def _masker(self, kinds: Sequence[maskers.Masker], length: int, lowest_db: float) -> Samples:
        random = self.random
        size = min(length // 2, int(RATE * np.exp(random.uniform(np.log(0.06), np.log(1.8)))))
        return _placed(self._sound(kinds, size, lowest_db), int(random.integers(length - size // 2)), length, random)

    def _sound_by_itself(self, length: int, link: RandomLink) -> tuple[Samples, Samples]:
        """A word or two that lie wholly under a sound, or none; and the sound."""
        random = self.random
        size = min(int(length * random.uniform(0.5, 0.9)), 2 * RATE)
        start, own = int(random.integers(length - size)), np.zeros(length, np.float32)
        if random.random() < 0.55:
            since, until = (start + int(size * random.uniform(*shares)) for shares in ((0, 0.3), (0.7, 1)))
            own = self._turn(self.names(1)[0], since, until, length, link)
        return own, _placed(self._sound(maskers.OTHERS, size, -6), start, length, random)

    def scene(self, frames: int) -> tuple[Samples, Matrix]:
        """Its labels are (frame, kind), in the order of `speech.sounds.finding.KINDS`."""
        random, length, link = self.random, frames * FRAME, RandomLink.at_random(self.random)
        tones, masker, other = np.zeros((3, length), np.float32)
        if random.random() < 0.15:
            (own, masker), gain_db = self._sound_by_itself(length, link), 0.0
        else:
            own, other, gain_db = self._voices(length, link)
            for _ in range(random.choice([0, 0, 0, 0, 0, 1, 1, 2])):
                tones += self._masker(maskers.TONES, length, -24)
            for _ in range(random.choice([0, 0, 0, 1, 1, 1, 2, 3])):
                masker += self._masker(maskers.OTHERS, length, -18)
            if random.random() < 0.25:  # the sound takes the speech's place
                own = own * (_levels(tones + masker) < -60).repeat(FRAME)
        noise = link.noise(length, random)
        if random.random() < (0.1 if own.any() else 0.4):  # a squelch keeps the channel dead before and after
            noise = _placed(
                noise[: int(length * random.uniform(0.7, 1))], int(random.integers(length // 8)), length, random
            )
        floor, first, second = -link.snr_db, _levels(own), _levels(other)
        covering = _levels(masker + tones)

        voice = _label(np.maximum(first - max(-16, floor - 2), second - max(gain_db - 16, floor - 2)), 14)
        voice[(voice == 1) & (np.maximum(first, second) < covering - 18)] = UNKNOWN
        together = np.minimum(_held(first, 2) + 12, _held(second, 2) - max(gain_db - 10, floor + 3, -20))
        overlap = _label(together, 25)
        overlap[(overlap == 1) & (covering > np.minimum(first, second) + 3)] = UNKNOWN
        masked = _label(covering - max(-13, floor + 4), 10)
        tone = _label(_levels(tones) - np.maximum(max(-26, floor - 4), _levels(masker)), 12)
        mixed = link.carried(own + other + tones + masker + noise, random)
        return mixed, np.stack([voice, overlap, masked, tone], axis=1)

    def turns(self, count: int, frames: int) -> list[Samples]:
        """Two turns of each of so many speakers. Often all share one link, so that only their voices differ."""
        random, turns, shared = self.random, [], RandomLink.at_random(self.random)
        is_shared = random.random() < 0.7
        for name in self.names(count):
            link, clips = shared if is_shared else RandomLink.at_random(random), self.speakers[name]
            speed, length = random.uniform(0.8, 1.25), frames * FRAME
            whole = [clips[n] for n in random.permutation(len(clips))]
            halves = (whole[::2], whole[1::2]) if len(clips) > 1 else ([own] for own in np.array_split(clips[0], 2))
            for half in halves:
                moved = replace(link, gains_db=link.gains_db + random.normal(0, 1, len(_HERTZ)))
                speech = talk(half, length - 10 * FRAME, speed * random.uniform(0.98, 1.02), moved, random)
                turns.append(
                    link.carried(_placed(speech, 5 * FRAME, length, random) + link.noise(length, random), random)
                )
        return turns
