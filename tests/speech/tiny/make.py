"""Trains the tiny letter model that stands in for a large one: python -m tests.speech.tiny.make

It has wav2vec2's input, window and step, and knows only the two voices of `tests.voices`.
"""

from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from assistant.audio.samples import RATE, resample, silence
from assistant.phrasebook.book.saying import say
from assistant.simulate.channel import TELEPHONE_RATE, over_the_phone
from assistant.simulate.espeak import speak
from assistant.simulate.exchanges import drillable, make_drill
from assistant.training.sentences import close_numbers, sentence
from tests.dialogue import REDICS, line_named
from tests.voices import VOICES

WEIGHTS = Path(__file__).with_name("weights.npz")
TOKENS = ("", " ", *"aábcdeéfghiíjklmnoóöőpqrstuúüűvwxyz")
WINDOW, STEP, BANDS, WIDTH, DEPTH = 400, 320, 48, 96, 5
_SENTENCES, _STEPS, _BATCH = 1600, 2600, 12


class Tiny(nn.Module):
    def __init__(self):
        super().__init__()
        turns = torch.arange(6, 6 + 2 * BANDS)[:, None] * torch.arange(WINDOW) * (2 * torch.pi / 480)
        self.waves = (torch.cat([turns.cos(), turns.sin()]) * torch.hann_window(WINDOW))[:, None]
        self.first = nn.Conv1d(BANDS, WIDTH, 5, padding=2)
        self.blocks = nn.ModuleList(nn.Conv1d(WIDTH, WIDTH, 5, padding=2) for _ in range(DEPTH))
        self.output = nn.Linear(WIDTH, len(TOKENS))

    def spectrum(self, samples):
        power = functional.conv1d(samples[:, None], self.waves, stride=STEP).square()
        power = power[:, : 2 * BANDS] + power[:, 2 * BANDS :]
        return ((power[:, ::2] + power[:, 1::2] + 1).log() - 4) / 3

    def logits(self, spectrum):
        x = self.first(spectrum)
        for block in self.blocks:
            x = x + block((x / (x.square().mean(1, keepdim=True) + 1e-5).sqrt()).relu())
        return self.output(x.transpose(1, 2))

    def forward(self, samples):
        return self.logits(self.spectrum(samples))


def _example(network, random, noise):
    line = line_named(REDICS)
    turn = make_drill(line, random.choice(drillable(line)), random, wrong=False).message
    names = {"name": random.choice(line.book.surnames)}
    text = random.choices(
        [say(turn.variant, turn.values | names, random), sentence(random), close_numbers(random)], [6, 2, 1]
    )[0]
    voice = replace(
        random.choice(list(VOICES.values())), words_a_minute=random.randint(120, 190), pitch=random.randint(15, 60)
    )
    spoken = np.concatenate([silence(random.uniform(0, 0.3)), speak(text, voice), silence(random.uniform(0, 0.3))])
    samples = resample(over_the_phone(spoken, random.uniform(12, 35), noise), TELEPHONE_RATE, RATE)
    spectrum = network.spectrum(torch.from_numpy((samples - samples.mean()) / samples.std())[None])[0]
    return spectrum.T, torch.tensor([TOKENS.index(letter) for letter in text.lower() if letter in TOKENS])


def main():
    torch.manual_seed(0)
    network, random, noise = Tiny(), Random(0), np.random.default_rng(0)
    examples = sorted((_example(network, random, noise) for _ in range(_SENTENCES)), key=lambda own: len(own[0]))
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    rates = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, total_steps=_STEPS, pct_start=0.15)
    for step in range(_STEPS):
        start = random.randrange(len(examples) - 4 * _BATCH)
        spectra, labels = zip(*random.sample(examples[start : start + 4 * _BATCH], _BATCH), strict=True)
        padded = nn.utils.rnn.pad_sequence(spectra, batch_first=True).transpose(1, 2)
        log_probs = network.logits(padded + 0.15 * torch.randn_like(padded)).log_softmax(-1).transpose(0, 1)
        lengths = [len(own) for own in spectra], [len(own) for own in labels]
        loss = functional.ctc_loss(log_probs, torch.cat(labels), *lengths, zero_infinity=True)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        rates.step()
        if step % 200 == 0:
            print(f"step {step}: {loss.item():.3f} nats a letter", flush=True)
    np.savez_compressed(
        WEIGHTS, **{name: weights.numpy().astype(np.float16) for name, weights in network.state_dict().items()}
    )


if __name__ == "__main__":
    main()
