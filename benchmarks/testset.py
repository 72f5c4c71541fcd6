"""Writes the seeded test sets as folders for `vetel evaluate`.

usage: python -m benchmarks.testset synthetic FOLDER [--exchanges N] [--seed N] [--all-wrong]
       python -m benchmarks.testset human FOLDER --audio OUTSIDE_AUDIO [--exchanges N] [--seed N]
       python -m benchmarks.testset diphones|digits FOLDER --voices development|test [--exchanges N] [--seed N]
       python -m benchmarks.testset talk FOLDER --audio SENTENCES [--seed N]
"""

import argparse
from itertools import groupby
from pathlib import Path
from random import Random

import numpy as np

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE, resample, silence, write_wav
from assistant.evaluation.labels import read_cases, write_labels
from assistant.language import spelling
from assistant.language.numbers import read_word
from assistant.language.words import fold
from assistant.phrasebook.book.saying import say
from assistant.phrasebook.book.wording import Blank
from assistant.phrasebook.loader import load_line, shipped_lines
from assistant.simulate import channel, espeak
from assistant.simulate.channel import TELEPHONE_RATE
from assistant.simulate.exchanges import make_drill, other_value, usual_template
from benchmarks.synthesisers import festival, mbrola

LEVELS = (20, 20, 30, 10, 5)  # dB; the targets are set at 20
LINKS = ("plain", "g711", "gsm", "codec2")
_BATCH = 50
_SHORT_TRAINS = 0.06  # the share of train numbers with three digits
_SMALL_TALK = [
    "Jó napot, hallasz engem?",
    "Elég nagy a köd errefelé.",
    "Majd jöhet a kávé is, ha ráérsz.",
    "Mikor végzel ma délután?",
    "A kolléga beteg lett, én vagyok helyette.",
    "Tegnap két órát késtem a buszról.",
    "Megérkezett a csomagod a portára.",
    "Hétfőn szabadságon leszek.",
    "Nem működik a fűtés a hátsó kocsiban.",
    "Mehet a rádió halkabban?",
    "Három őz szaladt át előttem.",
    "A fiam most indult az iskolába.",
    "Kérek egy új zseblámpát a raktárból.",
    "Sok az utas, alig férnek el.",
    "Jó munkát, holnap találkozunk.",
    "Esik az eső, csúszik a sín.",
    "Állandóan recseg ez a készülék.",
    "Negyven fok van a fülkében.",
    "Befejeztem az ebédet, mindjárt hívlak.",
    "Az anyósom Lentiben lakik.",
]


def over_the_air(samples, snr, link, noise, random):
    """The telephone band and noise; then, unless the link is plain, a codec, dropouts and perhaps a clipped start."""
    padded = np.concatenate([silence(0.3), samples, silence(0.3)])
    audio = channel.telephone_band(resample(padded, RATE, TELEPHONE_RATE), TELEPHONE_RATE)
    if noise is None:
        noise = (
            channel.hiss(len(audio), random)
            if random.random() < 0.5
            else channel.cab_noise(len(audio), random, TELEPHONE_RATE)
        )
    noise = np.resize(np.roll(noise, random.integers(len(noise))), len(audio))
    audio = channel.add_noise(audio, channel.telephone_band(noise, TELEPHONE_RATE), snr)
    audio *= 0.6 / np.abs(audio).max()
    if link == "plain":
        return audio
    audio = channel.through_codec(audio, link)
    if random.random() < 0.25:
        audio = channel.drop_out(audio, random, TELEPHONE_RATE)
    return audio[round(TELEPHONE_RATE * random.uniform(0.3, 0.42)) :] if random.random() < 0.25 else audio


def _scripts(count, random, all_wrong):
    """Each case's line, and its turns as (speaker, text). One case in nine is small talk."""
    lines = [load_line(name) for name in shipped_lines()]
    for n in range(count):
        line = random.choice(lines)
        drill = make_drill(line, usual_template(line, random), random, wrong=all_wrong or n % 2 == 1)
        turns, digits = (drill.message, drill.readback), 3 if random.random() < _SHORT_TRAINS else None
        yield (
            line.id,
            [(t.speaker, say(t.variant, t.values | {"train": t.values["train"][:digits]}, random)) for t in turns],
        )
        if n % 8 == 0 and not all_wrong:
            yield (
                line.id,
                [(random.choice(["dispatcher", "crew"]), " ".join(random.sample(_SMALL_TALK, random.randint(1, 2))))],
            )


def synthetic(folder, count, seed, all_wrong=False):
    random, noise, rows = Random(seed), np.random.default_rng(seed), []
    cases = list(enumerate(_scripts(count, random, all_wrong)))
    for start in range(0, len(cases), _BATCH):
        batch, by_festival = cases[start : start + _BATCH], start // _BATCH % 2
        texts = [text for _, (_, turns) in batch for _, text in turns]
        if by_festival:
            spoken = iter(
                festival.speak_all([(t, festival.pick_voice(t, random), random.uniform(0.8, 1.05)) for t in texts])
            )
        else:
            spoken = (espeak.speak(text, espeak.held_out_voice(random)) for text in texts)
        for n, (line, turns) in batch:
            snr, link, source = random.choice(LEVELS), random.choice(LINKS), ("espeak", "festival")[by_festival]
            group = f"{snr:02} dB; {snr:02} dB {source}" + (f"; 20 dB {link}" if snr == 20 else "")
            for k, (speaker, text) in enumerate(turns):
                write_wav(folder / f"{n}-{k}.wav", over_the_air(next(spoken), snr, link, None, noise), TELEPHONE_RATE)
                rows.append(
                    {
                        "file": f"{n}-{k}.wav",
                        "text": text,
                        "speaker": speaker,
                        "exchange": n,
                        "line": line,
                        "group": group,
                    }
                )
    write_labels(folder, rows)


def _trimmed(samples):
    """With a quarter of a second after the loud part, for the release of a final t or c is faint."""
    level = np.sqrt(np.convolve(np.square(channel.telephone_band(samples)), np.ones(800) / 800, "same"))
    loud = np.flatnonzero(level > level.max() / 10)
    word = samples[max(0, loud[0] - 1600) : loud[-1] + 4000]
    return word * np.float32(0.1 / channel.speech_level(word))


def _number_words(folder):
    digits = {word: str(n) for n, word in enumerate(spelling.UNITS)}
    return {
        digits[c.clips[0].text]: _trimmed(read_mono(c.clips[0].path))
        for c in read_cases(folder)
        if c.clips[0].text in digits
    }


def _spliced(before, digits, after, words, random):
    voice = espeak.held_out_voice(random)
    pieces = [_trimmed(espeak.speak(before, voice)), *(words[d] for d in digits), _trimmed(espeak.speak(after, voice))]
    audio = np.concatenate([part for piece in pieces for part in (piece, silence(random.uniform(0, 0.08)))])
    return audio, f"{before} {spelling.in_groups(digits)} {after}"


def _exchange_with_digits(n, voices, line, random):
    """Each turn's audio, text and speaker. Every second readback has a wrong digit."""
    first, place = random.choice(voices), random.choice(list(line.index))
    train = back = "".join(random.choices(list(first), k=4))
    while n % 2 and (back == train or not any(set(back) <= v.keys() for v in voices)):
        back = other_value(line, Blank("train"), {"train": train}, random)
    second = random.choice([voice for voice in voices if set(back) <= voice.keys()])
    ending = f"számú vonat {place} állomásig jöhet."
    yield *_spliced("Vonatot nem indítok, a", train, f"{ending} Kovács.", first, random), "dispatcher"
    yield *_spliced("Értettem, a", back, f"{ending} Szabó.", second, random), "crew"


def digits(folder, voices, count, seed):
    """As the human set, at 20 dB, with the digits in MBROLA's voices."""
    random, noise, rows = Random(seed), np.random.default_rng(seed), []
    line = load_line("redics-zalaegerszeg")
    for n in range(count):
        words = [
            {str(digit): _trimmed(mbrola.speak(word, voice, random)) for digit, word in enumerate(spelling.UNITS)}
            for voice in random.sample(mbrola.VOICES[voices], 2)
        ]
        for k, (audio, text, speaker) in enumerate(_exchange_with_digits(n, words, line, random)):
            write_wav(folder / f"{n}-{k}.wav", over_the_air(audio, 20, "plain", None, noise), TELEPHONE_RATE)
            rows.append({"file": f"{n}-{k}.wav", "text": text, "speaker": speaker, "exchange": n, "line": line.id})
    write_labels(folder, rows)


def human(folder, outside, count, seed):
    """People's number words, spliced into synthetic orders and readbacks, and their sentences as off-script speech."""
    random, noise, rows = Random(seed), np.random.default_rng(seed), []
    line = load_line("redics-zalaegerszeg")
    voices = [_number_words(outside / name) for name in ("gcompris_2005", "gcompris_2005", "klettres_words")]
    noises = [
        resample(read_mono(c.clips[0].path), RATE, TELEPHONE_RATE)
        for n in ("noise_radio_hf", "noise_train")
        for c in read_cases(outside / n)
    ]

    def add(name, audio, text, speaker, exchange, group, snr):
        real = random.choice(noises) if random.random() < 0.5 else channel.hiss(TELEPHONE_RATE * 20, noise)
        write_wav(folder / name, over_the_air(audio, snr, "plain", real, noise), TELEPHONE_RATE)
        rows.append(
            {
                "file": name,
                "text": text,
                "speaker": speaker,
                "exchange": exchange,
                "line": line.id,
                "group": f"{snr} dB {group}",
            }
        )

    for n in range(count):
        for k, turn in enumerate(_exchange_with_digits(n, voices, line, random)):
            add(f"{n}-{k}.wav", *turn, n, "spliced", 10 if n % 8 > 5 else 20)
    for name, group in (
        ("nabucasa_sentences", "human sentences"),
        ("css10_human", "human sentences"),
        ("css10_tts", "neural sentences"),
    ):
        for n, case in enumerate(read_cases(outside / name)):
            for snr in 20, 10:
                add(
                    f"{name}-{n}-{snr}.wav",
                    read_mono(case.clips[0].path),
                    case.clips[0].text,
                    "dispatcher",
                    "",
                    group,
                    snr,
                )
    write_labels(folder, rows)


def _with_spliced_train(text, voice, random):
    """A train number as separate words in the voice, and the rest of the sentence by espeak-ng."""
    words = text.split()
    runs = (list(run) for is_number, run in groupby(range(len(words)), lambda n: _is_number(words[n])) if is_number)
    run, carrier = next(runs), espeak.held_out_voice(random)
    before, after = " ".join(words[: run[0]]), " ".join(words[run[-1] + 1 :])
    pieces = [espeak.speak(before, carrier)] if before else []
    pieces += [mbrola.speak(words[n], voice, random) for n in run]
    pieces += [espeak.speak(after, carrier)] if after else []
    return np.concatenate([part for piece in pieces for part in (_trimmed(piece)[:-2400], silence(0.02))])


def _is_number(word):
    return read_word(fold(word.strip(".,?!").split("-")[0])) is not None


def diphones(folder, voices, count, seed):
    """Exchanges in MBROLA's voices at 20 dB, in whole sentences or with only their first number spliced in."""
    random, noise, rows = Random(seed), np.random.default_rng(seed), []
    cases = [(line, turns) for line, turns in _scripts(count, random, all_wrong=False) if len(turns) == 2]
    for n, (line, turns) in enumerate(cases):
        voice, is_spliced = random.choice(mbrola.VOICES[voices]), n // 2 % 2
        for k, (speaker, text) in enumerate(turns):
            audio = (_with_spliced_train if is_spliced else mbrola.speak)(text, voice, random)
            write_wav(folder / f"{n}-{k}.wav", over_the_air(audio, 20, "plain", None, noise), TELEPHONE_RATE)
            group = f"{('whole', 'spliced')[is_spliced]}; {voice}"
            rows.append(
                {"file": f"{n}-{k}.wav", "text": text, "speaker": speaker, "exchange": n, "line": line, "group": group}
            )
    write_labels(folder, rows)


def talk(folder, sentences, seed):
    """People's sentences, from a folder with a manifest, in the telephone band with hiss at 20 dB."""
    noise, rows = np.random.default_rng(seed), []
    for n, clip in enumerate(clip for case in read_cases(sentences) for clip in case.clips):
        audio = over_the_air(read_mono(clip.path), 20, "plain", channel.hiss(TELEPHONE_RATE * 20, noise), noise)
        write_wav(folder / f"{n}.wav", audio, TELEPHONE_RATE)
        rows.append({"file": f"{n}.wav", "text": clip.text, "speaker": "dispatcher", "line": "redics-zalaegerszeg"})
    write_labels(folder, rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=("synthetic", "human", "diphones", "digits", "talk"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--audio", type=Path, help="the outside recordings, for the human and talk sets")
    parser.add_argument("--voices", choices=mbrola.VOICES, default="development", help="of MBROLA's")
    parser.add_argument("--exchanges", type=int)
    parser.add_argument("--all-wrong", action="store_true", help="a synthetic set of wrong readbacks alone")
    parser.add_argument("--seed", type=int, default=4)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    if arguments.kind == "synthetic":
        synthetic(arguments.folder, arguments.exchanges or 2000, arguments.seed, arguments.all_wrong)
    elif arguments.kind in ("diphones", "digits"):
        write = diphones if arguments.kind == "diphones" else digits
        write(arguments.folder, arguments.voices, arguments.exchanges or 200, arguments.seed)
    elif arguments.kind == "talk":
        talk(arguments.folder, arguments.audio, arguments.seed)
    else:
        human(arguments.folder, arguments.audio, arguments.exchanges or 240, arguments.seed)


if __name__ == "__main__":
    main()
