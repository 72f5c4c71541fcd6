"""OpenAI's Whisper base, downloaded from its makers and laid out as faster-whisper wants it."""

import json
import shutil
from pathlib import Path

import numpy as np
from ctranslate2.specs import WhisperSpec
from huggingface_hub import hf_hub_download
from safetensors.numpy import load_file
from tokenizers import Tokenizer

_REVISION = "e37978b90ca9030d5170a5c07aadb050351a65bb"
_LAYERS, _HEADS = 6, 8


def _download(name):
    return Path(hf_hub_download("openai/whisper-base", name, revision=_REVISION))


class _Weights:
    def __init__(self):
        self.arrays = {name.removeprefix("model."): a for name, a in load_file(_download("model.safetensors")).items()}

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


def whisper_folder(folder):
    weights, spec = _Weights(), WhisperSpec(_LAYERS, _HEADS, _LAYERS, _HEADS)
    weights.linear(spec.encoder.conv1, "encoder.conv1")
    weights.linear(spec.encoder.conv2, "encoder.conv2")
    weights.stack(spec.encoder, "encoder")
    weights.stack(spec.decoder, "decoder")
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = weights.arrays["decoder.embed_tokens.weight"]
    # Without these later flags, the file is byte for byte Systran's conversion, which `--weights` checks for.
    del spec.decoder.alibi_use_positive_positions, spec.decoder.scale_alibi

    generation = json.loads(_download("generation_config.json").read_bytes())
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.config.lang_ids = sorted(generation["lang_to_id"].values())
    tokens = Tokenizer.from_file(shutil.copy(_download("tokenizer.json"), str(folder))).get_vocab()
    spec.register_vocabulary(sorted(tokens, key=tokens.get))
    spec.validate()
    spec.optimize(quantization="float16")
    spec.save(str(folder))
    return folder
