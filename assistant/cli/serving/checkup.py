"""The checks of `vetel doctor`. Each returns what it found, or raises with the cause."""

import asyncio
import os
import shutil
import socket
import sqlite3
import sys
import tempfile
import urllib.request
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import av

from assistant.archive.database import FILE
from assistant.archive.locks import as_the_only_server
from assistant.archive.store import Archive
from assistant.channels.stream import open_source
from assistant.errors import VetelError
from assistant.inputs import sample
from assistant.learning.shelf import Shelf
from assistant.live.service import LOW_DISK_BYTES
from assistant.live.settings import Channel, ListeningChannel, ServerSettings, split_address
from assistant.phrasebook.loader import load_line
from assistant.pipeline.sample_verdicts import problem_with
from assistant.speech.engines import (
    UNCALIBRATED,
    is_uncalibrated,
    models_of,
    prepared_recogniser,
    second_model_trouble,
)
from assistant.state.connection import connect, without_secrets
from assistant.state.server import PrivateRedis
from assistant.web.app import tls_context


@dataclass(frozen=True)
class Diagnosis:
    subject: str
    text: str
    remedy: str = ""


def _installation() -> str:
    with closing(sqlite3.connect(":memory:")) as db:
        db.execute("CREATE VIRTUAL TABLE probe USING fts5 (text)")
    if sqlite3.sqlite_version_info < (3, 35):
        raise VetelError(f"SQLite {sqlite3.sqlite_version} is older than 3.35")
    return f"Python {sys.version.split()[0]}, SQLite {sqlite3.sqlite_version} with FTS5, PyAV {av.__version__}"


def _decoding() -> str:
    return f"{sum(speech.stretch.seconds for speech in sample.speech()):.1f} s of speech from {sample.PATH.name}"


def _line(name: str) -> str:
    line = load_line(name)
    return "; ".join([f"{len(line.templates)} templates", *line.warnings])


def _recogniser(settings: ServerSettings) -> str:
    lines = [load_line(name) for name in settings.lines]
    recogniser = prepared_recogniser(Shelf(settings.data).engine_in_use(settings.recogniser), lines)
    if is_uncalibrated(recogniser):
        raise VetelError(UNCALIBRATED)
    if trouble := second_model_trouble(recogniser):
        raise VetelError(trouble)
    if missing := [word for line in lines for word in getattr(recogniser, "missing_words", lambda _: [])(line)]:
        raise VetelError(f"the model lacks these words: {', '.join(missing)}")
    transcripts = [recogniser.recognise(speech.samples, lines[0]) for speech in sample.speech()]
    if problem := problem_with(lines[0], transcripts, recogniser.version):
        raise VetelError(problem)
    return models_of(recogniser)


async def _redis(url: str | None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        private = None if url else PrivateRedis(Path(scratch))
        try:
            if private:
                await private.start()
            async with await connect(private.url if private else url or "") as client:
                info = await client.info()
        finally:
            if private:
                await private.stop()
    if info["role"] != "master" or info.get("cluster_enabled"):
        raise VetelError("it is a replica or part of a cluster")
    return f"{without_secrets(url) if url else 'a private server'}, version {info['redis_version']}"


def _disk(folder: Path) -> str:
    existing = next(path for path in (folder.resolve(), *folder.resolve().parents) if path.exists())
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise VetelError(f"{existing} is no folder that this user may write")
    if (free := shutil.disk_usage(existing).free) < LOW_DISK_BYTES:
        raise VetelError(f"only {free >> 20} MB are free")
    if (folder / FILE).exists():
        Archive(folder).db.close()
    return f"{free >> 30} GB free in {existing}"


def _is_running(settings: ServerSettings) -> bool:
    if not (settings.data / FILE).exists():
        return False
    try:
        with as_the_only_server(settings.data):
            return False
    except VetelError:
        return True


def _port(host: str, port: int, kind: socket.SocketKind, running: bool) -> str:
    if running:
        return f"port {port} belongs to the running server"
    with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, kind) as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, kind == socket.SOCK_STREAM)
        probe.bind((host, port))
    return f"port {port} is free"


def _screens(settings: ServerSettings, running: bool) -> str:
    if tls_context(settings) or not running or not settings.port:
        return _port(settings.host, settings.port, socket.SOCK_STREAM, running)
    host = {"0.0.0.0": "127.0.0.1", "::": "[::1]", "::1": "[::1]"}.get(settings.host, settings.host)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        f"http://{host}:{settings.port}/metrics", timeout=3
    ) as reply:
        rows = reply.read().decode().splitlines()
    bad = [
        row
        for row in rows
        if (row.startswith("vetel_fault") and row.endswith(" 1"))
        or (row.startswith("vetel_channel_up") and row.endswith(" 0"))
    ]
    if bad:
        raise VetelError(f"the running server reports {'; '.join(bad)}")
    return "the running server reports no fault"


def _channel(channel: Channel, running: bool) -> str:
    if isinstance(channel, ListeningChannel):
        return _port(
            *split_address(channel.listen), socket.SOCK_DGRAM if channel.type == "rtp" else socket.SOCK_STREAM, running
        )
    if channel.type == "folder":
        return f"{len(list(channel.path.iterdir()))} entries in {channel.path}"
    if channel.type == "rdio":
        return "uploads need an API key with the role channel"
    if running or channel.url == "-" or Path(channel.url).is_fifo():
        return "not opened, for that would take audio from the server"
    with open_source(channel, timeout=3) as source:
        return f"it gives audio at {next(source.decode(audio=0)).rate} Hz"


def examine(settings: ServerSettings) -> list[Diagnosis]:
    running = _is_running(settings)
    checks: list[tuple[str, Callable[[], str], str]] = [
        ("installation", _installation, "install a Python whose SQLite is 3.35 or later and has FTS5"),
        *((f"line {name}", partial(_line, name), "correct the file at the line named") for name in settings.lines),
        ("decoding", _decoding, "reinstall Vétel, so that it gets a version of PyAV that it supports"),
        ("recogniser", partial(_recogniser, settings), "reinstall Vétel, or correct --engine, --model and --weights"),
        ("Redis", lambda: asyncio.run(_redis(settings.redis)), "start Redis, or correct the URL and its password"),
        ("disk", partial(_disk, settings.data), "free some space, or choose a data folder that this user may write"),
        (
            "screens",
            partial(_screens, settings, running),
            "choose another port, correct the certificate, or see the server's log",
        ),
        *(
            (
                f"channel {c.name or c.type}",
                partial(_channel, c, running),
                "correct its address or path, and check its source",
            )
            for c in settings.channels
        ),
    ]
    findings = []
    for subject, check, remedy in checks:
        try:
            findings.append(Diagnosis(subject, check()))
        except (VetelError, OSError, sqlite3.Error, av.FFmpegError, StopIteration, IndexError) as error:
            findings.append(Diagnosis(subject, getattr(error, "strerror", None) or str(error), remedy))
    return findings
