"""Packs files into a signed ZIP, and checks one. The signed manifest names every other file by its digest."""

import hashlib
import io
import json
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from assistant.archive.signing import fingerprint_of
from assistant.errors import VetelError

FORMAT = 2
MOST_BYTES, MOST_FILES = 2 * 1024**3, 10_000
_MOST_MANIFEST_BYTES = 4 * 1024**2
_MANIFEST, _SIGNATURE, _SUMS = "manifest.json", "manifest.sig", "SHA256SUMS"
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


def _sums(digests: Mapping[str, str]) -> bytes:
    return "".join(f"{digest}  {name}\n" for name, digest in digests.items()).encode()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def sealed(files: Iterable[tuple[str, bytes]], about: Mapping[str, object], key: Ed25519PrivateKey) -> bytes:
    out, digests = io.BytesIO(), dict[str, str]()
    with zipfile.ZipFile(out, "w") as bundle:

        def add(name: str, data: bytes) -> None:
            bundle.writestr(name, data)
            digests[name] = _digest(data)

        for name, data in files:
            add(name, data)
        contents = {"format": FORMAT, **about, "key": key.public_key().public_bytes_raw().hex(), "files": digests}
        add(_MANIFEST, manifest := json.dumps(contents, ensure_ascii=False, indent=1).encode())
        add(_SIGNATURE, key.sign(manifest))
        bundle.writestr(_SUMS, _sums(digests))
    return out.getvalue()


@dataclass(frozen=True)
class Seal:
    problems: list[str]
    manifest: dict[str, Any] = field(default_factory=dict)  # only if its signature holds
    fingerprint: str = ""


def _digests_in(bundle: zipfile.ZipFile) -> dict[str, str]:
    """A file that cannot be unpacked has none. An empty folder is nothing, for some programs add those."""
    digests = {}
    for info in (info for info in bundle.infolist() if info.file_size or not info.is_dir()):
        try:
            with bundle.open(info) as file:
                digests[info.filename] = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
        except _UNREADABLE:
            digests[info.filename] = ""
    return digests


def _signed_manifest(bundle: zipfile.ZipFile) -> dict[str, Any] | None:
    try:
        with bundle.open(_MANIFEST) as file, bundle.open(_SIGNATURE) as signature:
            manifest: dict[str, Any] = json.loads(text := file.read(_MOST_MANIFEST_BYTES))
            Ed25519PublicKey.from_public_bytes(bytes.fromhex(manifest["key"])).verify(signature.read(100), text)
    except (*_UNREADABLE, KeyError, TypeError, InvalidSignature):
        return None
    return manifest if isinstance(manifest.get("files"), dict) and isinstance(manifest.get("format"), int) else None


def _differences(bundle: zipfile.ZipFile, signed: Mapping[str, str]) -> Iterator[str]:
    found = _digests_in(bundle)
    expected = {**signed, _MANIFEST: found[_MANIFEST], _SIGNATURE: found[_SIGNATURE]}
    expected[_SUMS] = _digest(_sums(expected))
    yield from (f"{name} was added" for name in found if name not in expected)
    yield from (f"{name} was removed" for name in expected if name not in found)
    yield from (f"{name} was changed" for name, digest in expected.items() if found.get(name, digest) != digest)
    yield from (f"{name} is in it twice" for name, count in Counter(bundle.namelist()).items() if count > 1)
    if bundle.comment or any(info.comment for info in bundle.infolist()):
        yield "a comment was added"
    if min(info.header_offset for info in bundle.infolist()):
        yield "something was put in front of its files"


def _check(bundle: zipfile.ZipFile, path: Path, expected: str) -> Seal:
    names = set(bundle.namelist())
    if len(bundle.infolist()) > MOST_FILES or sum(info.file_size for info in bundle.infolist()) > MOST_BYTES:
        raise VetelError(f"{path}: a bundle holds at most {MOST_FILES} files and {MOST_BYTES >> 30} GB")
    if {name.rpartition("/")[2] for name in names}.isdisjoint((_MANIFEST, _SIGNATURE, _SUMS, "transmissions.json")):
        raise VetelError(f"{path}: not a bundle of Vétel's")
    if _SIGNATURE not in names and any(name.endswith(f"/{_SIGNATURE}") for name in names):
        return Seal(["its files were moved into a folder; check the ZIP as it was sent"])
    if not {_MANIFEST, _SIGNATURE} <= names:
        return Seal(["it has no signature: that was taken out, or the bundle is of format 1, which had none"])
    if (manifest := _signed_manifest(bundle)) is None:
        return Seal([f"{_MANIFEST} or its signature was changed"])
    if manifest["format"] > FORMAT:
        raise VetelError(f"{path}: format {manifest['format']} needs a newer Vétel")
    fingerprint, problems = fingerprint_of(bytes.fromhex(manifest["key"])), [*_differences(bundle, manifest["files"])]
    if expected not in ("", fingerprint):
        problems.append(f"it was signed with another key than {expected}")
    return Seal(problems, manifest, fingerprint)


def check_seal(path: Path, fingerprint: str | None = None) -> Seal:
    """Whoever edits a bundle can sign it anew with a key of his own, and only the `fingerprint` shows that."""
    expected = re.sub(r"[\s:]", "", fingerprint or "").lower()
    if fingerprint is not None and not re.fullmatch("[0-9a-f]{64}", expected):
        raise VetelError(f"{fingerprint!r} is no fingerprint; it has 64 hex digits, as `vetel archive key` prints them")
    try:
        with zipfile.ZipFile(path) as bundle:
            return _check(bundle, path, expected)
    except OSError as error:
        raise VetelError(f"{path}: {error.strerror}") from error
    except _UNREADABLE as error:
        raise VetelError(f"{path}: not a ZIP file, or cut short") from error
