"""Gets OpenAI's Whisper small, checks it, and turns it into the graphs that Vétel runs."""

import json
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import onnx
import onnxruntime
from huggingface_hub import hf_hub_download
from safetensors import safe_open
from tqdm import tqdm

from assistant.errors import VetelError
from assistant.files.digests import sha256_of
from assistant.files.durable import sync, write_durably
from assistant.speech.acoustic.onnx_graph import model_of
from assistant.speech.whisper.graphs import decoder_graph, encoder_graph
from assistant.speech.whisper.installed import FORMAT, MANIFEST

REPOSITORY, REVISION = "openai/whisper-small", "973afd24965f72e36ca33b3055d56a652f456b4d"
_WEIGHTS, _TOKENIZER = "model.safetensors", "tokenizer.json"
_SHA256 = {
    _TOKENIZER: "27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566",
    _WEIGHTS: "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
}
_DOWNLOAD_MEGABYTES, _CONVERTING_MEGABYTES = 970, 830
Progress = Callable[[float, float], None]


def _bar_for(progress: Progress) -> Any:
    class Bar(tqdm):  # type: ignore[misc]
        def __init__(self, **settings: Any) -> None:
            super().__init__(total=settings.get("total"), initial=settings.get("initial", 0), disable=True)

        def update(self, n: float = 1) -> None:
            self.n += n
            progress(self.n, self.total or 0)

    return Bar


def _download(into: Path, progress: Progress) -> None:
    for name in _SHA256:
        try:
            hf_hub_download(REPOSITORY, name, revision=REVISION, local_dir=into, tqdm_class=_bar_for(progress))
        except Exception as error:  # the library passes on those of whichever HTTP client it uses
            raise VetelError(
                f"cannot download {name} of {REPOSITORY}: {error.__cause__ or error}. With no internet, get "
                f"{' and '.join(_SHA256)} elsewhere, and run `vetel model --fetch FOLDER`"
            ) from error


def _check(source: Path) -> None:
    for name, wanted in _SHA256.items():
        if not (source / name).is_file():
            raise VetelError(f"{source}: it has no {name}; it needs {' and '.join(_SHA256)} of {REPOSITORY}")
        if (digest := sha256_of(source / name)) != wanted:
            raise VetelError(f"{source / name}: not that of {REPOSITORY} (SHA-256 {digest}, not {wanted})")


def _save(graph: onnx.GraphProto, folder: Path) -> None:
    """With the weights also laid out for this processor, so that all workers can map one copy of them."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        plain = Path(scratch, "plain.onnx")
        onnx.save(model_of(graph), plain, save_as_external_data=True, location="plain.data")
        options = onnxruntime.SessionOptions()
        options.log_severity_level = 3
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.optimized_model_filepath = str(folder / f"{graph.name}.onnx")
        options.add_session_config_entry(
            "session.optimized_model_external_initializers_file_name", f"{graph.name}.data"
        )
        options.add_session_config_entry("session.save_external_prepacked_constant_initializers", "1")
        onnxruntime.InferenceSession(plain, options, ["CPUExecutionProvider"])


@contextmanager
def _scratch(folder: Path) -> Iterator[Path]:
    """It has a fixed name, so that the next run removes what a killed one has left."""
    shutil.rmtree(scratch := folder / "unfinished", ignore_errors=True)
    scratch.mkdir(parents=True)
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _convert(source: Path, converted: Path) -> None:
    converted.mkdir()
    with safe_open(source / _WEIGHTS, "numpy") as weights:
        for graph in encoder_graph, decoder_graph:
            _save(graph(lambda name: weights.get_tensor(f"model.{name}")), converted)
    shutil.copyfile(source / _TOKENIZER, converted / _TOKENIZER)


def _install(converted: Path, folder: Path) -> None:
    """The old files are replaced and not overwritten, for a running server has them mapped."""
    files = {path.name: sha256_of(path) for path in sorted(converted.iterdir())}
    for name in files:
        (converted / name).chmod(0o644)
        sync(converted / name)
        (converted / name).replace(folder / name)
    write_durably(folder / MANIFEST, json.dumps({"format": FORMAT, "revision": REVISION, "files": files}).encode())


def fetch(folder: Path, source: Path | None, progress: Progress) -> None:
    """From its makers, or from a `source` folder that holds their files."""
    try:
        if source:
            _check(source)
        with _scratch(folder) as scratch:
            needed = _CONVERTING_MEGABYTES + (0 if source else _DOWNLOAD_MEGABYTES)
            if (free := shutil.disk_usage(folder).free // 10**6) < needed:
                raise VetelError(f"{folder}: the second model needs {needed} MB of room, and the disk has {free} MB")
            if not source:
                _download(scratch, progress)
                _check(scratch)
            _convert(source or scratch, scratch / "converted")
            _install(scratch / "converted", folder)
    except OSError as error:
        raise VetelError(f"{error.filename or folder}: cannot fetch the second model: {error.strerror}") from error
