"""Takes the encoder out of OpenAI's Whisper base, under the names that `network` gives its parts."""

import json

import numpy as np
from huggingface_hub import hf_hub_download
from safetensors import safe_open

from assistant.speech.acoustic.model import LAYERS, WHISPER_ENCODER, WIDTH, quantised
from assistant.speech.acoustic.spectrum import Matrix

_PARTS = {
    "attention_norm": "self_attn_layer_norm",
    "attention_out": "self_attn.out_proj",
    "feed_norm": "final_layer_norm",
    "feed_in": "fc1",
    "feed_out": "fc2",
}


def _encoder() -> dict[str, Matrix]:
    with safe_open(hf_hub_download("openai/whisper-base", "model.safetensors"), "numpy") as file:
        names = [name for name in file.keys() if name.startswith("model.encoder.")]  # noqa: SIM118
        stock = {name.removeprefix("model.encoder."): file.get_tensor(name) for name in names}
    weights = {}
    for kind in "weight", "bias":
        weights[f"norm.{kind}"] = stock[f"layer_norm.{kind}"]
        for ours, theirs in ("first", "conv1"), ("second", "conv2"):
            array = stock[f"{theirs}.{kind}"]
            weights[f"{ours}.{kind}"] = array.transpose(0, 2, 1).reshape(WIDTH, -1) if kind == "weight" else array
        for layer in range(LAYERS):
            for ours, theirs in _PARTS.items():
                weights[f"layers.{layer}.{ours}.{kind}"] = stock[f"layers.{layer}.{theirs}.{kind}"]
            no_bias = np.zeros(WIDTH, np.float32)  # the keys have none
            parts = [stock.get(f"layers.{layer}.self_attn.{part}_proj.{kind}", no_bias) for part in "qkv"]
            weights[f"layers.{layer}.attention_in.{kind}"] = np.concatenate(parts)
    return {f"encoder.{name}": array for name, array in weights.items()}


if __name__ == "__main__":
    about = json.dumps({"format": 2})
    np.savez_compressed(WHISPER_ENCODER, allow_pickle=False, about=about, **quantised(_encoder()))
