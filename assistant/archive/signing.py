"""The installation's own key (Ed25519), with which it signs what it exports."""

import hashlib
import os
import tempfile
from contextlib import suppress
from pathlib import Path

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from assistant.errors import CodedError, DiskError
from assistant.files.durable import sync

KEY_FILE = "signing-key.pem"


def _make_key(path: Path) -> None:
    pem = Ed25519PrivateKey.generate().private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".part") as file:  # only its owner can read it
        file.write(pem)
        file.flush()
        os.fsync(file.fileno())
        with suppress(FileExistsError):  # another process was quicker
            os.link(file.name, path)
    sync(path.parent)


def signing_key(folder: Path) -> Ed25519PrivateKey:
    """It is made when it is first needed. A damaged one is never replaced, for others know its fingerprint."""
    path = folder / KEY_FILE
    try:
        if not path.exists():
            _make_key(path)
        key = serialization.load_pem_private_key(path.read_bytes(), None)
    except OSError as error:
        raise DiskError(error) from error
    except (ValueError, TypeError) as error:
        raise CodedError("file_damaged").at(path) from error
    if not isinstance(key, Ed25519PrivateKey):
        raise CodedError("file_damaged").at(path)
    return key


def fingerprint_of(public_key: bytes) -> str:
    return hashlib.sha256(public_key).hexdigest()


def own_fingerprint(folder: Path) -> str:
    return fingerprint_of(signing_key(folder).public_key().public_bytes_raw())
