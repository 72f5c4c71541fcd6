"""Saves the tiny model as the real exporters save theirs."""

import json
import warnings

import numpy as np
import torch

from tests.speech.tiny.make import TOKENS, WEIGHTS, Tiny


class _Listed(Tiny):
    """It scores the tokens in another order, and among them some that it never writes."""

    def __init__(self, tokens):
        super().__init__()
        self.load_state_dict({name: torch.from_numpy(own).float() for name, own in np.load(WEIGHTS).items()})
        known = torch.tensor([token in TOKENS for token in tokens])
        rows = [TOKENS.index(token) if token in TOKENS else 0 for token in tokens]
        self.output.weight.data = self.output.weight.data[rows] * known[:, None]
        self.output.bias.data = self.output.bias.data[rows].where(known, -30)


class _Masked(_Listed):
    def forward(self, samples, mask):
        return super().forward(samples * mask)


def _export(network, path, inputs):
    path.parent.mkdir(parents=True)
    axes = {name: {0: "N", 1: "samples"} for name in inputs} | {"logits": {0: "N", 1: "frames"}}
    with warnings.catch_warnings(action="ignore"):
        torch.onnx.export(
            network.eval(), tuple(inputs.values()), path, input_names=list(inputs), output_names=["logits"],
            dynamic_axes=axes, dynamo=False,
        )  # fmt: skip


def as_omnilingual(folder):
    """As sherpa-onnx exports it: the blank is token 0, called <s>, and a space is a token."""
    tokens = ["", "<pad>", "</s>", "<unk>", *reversed(TOKENS[1:]), "ж", "7", "水"]
    _export(_Listed(tokens), folder / "model.onnx", {"x": torch.zeros(1, 16000)})
    rows = (f"{token or '<s>'} {number}\n" for number, token in enumerate(tokens))
    (folder / "tokens.txt").write_text("".join(rows), encoding="utf-8")
    return folder


def as_wav2vec2(folder):
    """As Optimum exports a tuned XLS-R: | is the space, and the blank is the padding token, which comes last."""
    tokens = [*TOKENS[1:], "[UNK]", ""]
    inputs = {"input_values": torch.zeros(1, 16000), "attention_mask": torch.ones(1, 16000, dtype=torch.int64)}
    _export(_Masked(tokens), folder / "model.onnx", inputs)
    files = {
        "vocab": {{" ": "|", "": "[PAD]"}.get(token, token): number for number, token in enumerate(tokens)},
        "tokenizer_config": {"pad_token": "[PAD]", "word_delimiter_token": "|"},
        "preprocessor_config": {"do_normalize": True, "sampling_rate": 16000},
    }
    for name, content in files.items():
        (folder / f"{name}.json").write_text(json.dumps(content), encoding="utf-8")
    return folder


def as_mms(folder):
    """Its vocabulary has a table for each language, and the padding token comes first."""
    tokens = ["", "<s>", "</s>", "<unk>", *TOKENS[1:]]
    _export(_Listed(tokens), folder / "onnx/model.onnx", {"input_values": torch.zeros(1, 16000)})
    own = {{" ": "|", "": "<pad>"}.get(token, token): number for number, token in enumerate(tokens)}
    (folder / "vocab.json").write_text(json.dumps({"eng": {"<pad>": 0, "e": 1}, "hun": own}), encoding="utf-8")
    return folder
