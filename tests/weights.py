"""OpenAI's Whisper, downloaded from its makers and laid out as faster-whisper wants it."""

import json
import shutil
from pathlib import Path

import numpy as np
from ctranslate2.specs import WhisperSpec
from huggingface_hub import hf_hub_download
from safetensors.numpy import load_file
from tokenizers import Tokenizer

from assistant.speech.whisper.fetching import REVISION

_SIZES = {  # the revision, and as many layers and heads
    "base": ("e37978b90ca9030d5170a5c07aadb050351a65bb", 6, 8),
    "small": (REVISION, 12, 12),
}


def _download(size, name):
    return Path(hf_hub_download(f"openai/whisper-{size}", name, revision=_SIZES[size][0]))


def makers_files():
    """A folder with those of Whisper small, as a site with no internet would be given."""
    _download("small", "tokenizer.json")
    return _download("small", "model.safetensors").parent


class _Weights:
    def __init__(self, size):
        self.arrays = {
            name.removeprefix("model."): a for name, a in load_file(_download(size, "model.safetensors")).items()
        }

    def linear(self, spec, *names):
        """Several are stacked into one. The keys of attention have no bias."""
        weights = [self.arrays[f"{name}.weight"] for name in names]
        biases = (self.arrays.get(f"{n}.bias", np.zeros(len(w), w.dtype)) for n, w in zip(names, weights, strict=True))
        spec.weight, spec.bias = np.concatenate(weights), np.concatenate(list(biases))

    def norm(self, spec, name):
        spec.gamma, spec.beta = self.arrays[f"{name}.weight"], self.arrays[f"{name}.bias"]

    def attention(self, spec, name, *projections):
        self.norm(spec.layer_norm, f"{name}_layer_norm")
        for linear, parts in zip(spec.linear, (*projections, ["out"]), strict=True):
            self.linear(linear, *(f"{name}.{part}_proj" for part in parts))

    def stack(self, spec, name):
        spec.position_encodings.encodings = self.arrays[f"{name}.embed_positions.weight"]
        self.norm(spec.layer_norm, f"{name}.layer_norm")
        for n, layer in enumerate(spec.layer):
            self.attention(layer.self_attention, f"{name}.layers.{n}.self_attn", "qkv")
            if name == "decoder":
                self.attention(layer.attention, f"{name}.layers.{n}.encoder_attn", "q", "kv")
            self.norm(layer.ffn.layer_norm, f"{name}.layers.{n}.final_layer_norm")
            self.linear(layer.ffn.linear_0, f"{name}.layers.{n}.fc1")
            self.linear(layer.ffn.linear_1, f"{name}.layers.{n}.fc2")


def whisper_folder(folder, size="base"):
    _, layers, heads = _SIZES[size]
    weights, spec = _Weights(size), WhisperSpec(layers, heads, layers, heads)
    weights.linear(spec.encoder.conv1, "encoder.conv1")
    weights.linear(spec.encoder.conv2, "encoder.conv2")
    weights.stack(spec.encoder, "encoder")
    weights.stack(spec.decoder, "decoder")
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = weights.arrays["decoder.embed_tokens.weight"]
    # Without these later flags, the file is byte for byte Systran's conversion, which `--weights` checks for.
    del spec.decoder.alibi_use_positive_positions, spec.decoder.scale_alibi

    generation = json.loads(_download(size, "generation_config.json").read_bytes())
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.config.lang_ids = sorted(generation["lang_to_id"].values())
    tokens = Tokenizer.from_file(shutil.copy(_download(size, "tokenizer.json"), str(folder))).get_vocab()
    spec.register_vocabulary(sorted(tokens, key=tokens.get))
    spec.validate()
    spec.optimize(quantization="float16")
    spec.save(str(folder))
    return folder
