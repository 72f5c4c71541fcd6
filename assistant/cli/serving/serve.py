"""Listen to live channels and serve the screens. Flags win over the settings file."""

import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

import segno

from assistant.cli import options
from assistant.cli.serving.logs import start_logging
from assistant.cli.serving.running import until_stopped
from assistant.live.settings import ServerSettings, load_settings
from assistant.web.app import serving

_SET_UP_SECONDS = 24 * 3600
_PLAIN_FLAGS = (
    "data",
    "host",
    "port",
    "public_url",
    "certificate",
    "private_key",
    "redis",
    "workers",
    "timetable",
    "shadow",
)
_LISTENERS = ("audiosocket", "siprec", "rtp", "vosk")
_CHANNEL_FLAGS = dict.fromkeys(_LISTENERS, "listen") | {"stream": "url", "folder": "path"}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--config", type=Path, metavar="FILE", help="a TOML settings file")
    parser.add_argument("--line", action="append", help=f"{options.LINE_HELP}; may be repeated")
    parser.add_argument("--data", type=Path, metavar="DIR", help="the data folder; it is made if need be")
    options.add_timetable(parser)
    parser.add_argument("--host", help="the address to listen on (default: 127.0.0.1)")
    parser.add_argument("--port", type=int, help="default: 8080")
    parser.add_argument("--public-url", metavar="URL", help="the address that browsers use, behind a proxy")
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="serve HTTPS")
    parser.add_argument("--private-key", type=Path, metavar="FILE")
    options.add_redis(parser)
    parser.add_argument("--workers", type=int, metavar="N", help="the server's own recognisers (default: 2)")
    for name in _LISTENERS:
        parser.add_argument(f"--{name}", metavar="HOST:PORT", help=f"listen for {name} audio")
    parser.add_argument("--allow", action="append", metavar="NETWORK", help="who may connect to those listeners")
    parser.add_argument("--stream", metavar="URL", help="listen to a stream or a pipe")
    parser.add_argument("--folder", type=Path, metavar="DIR", help="watch a recorder's folder")
    parser.add_argument("--rdio", action="store_true", help="take rdio-scanner call uploads")
    parser.add_argument("--shadow", action="store_const", const=True, help=options.SHADOW_HELP)
    options.add_engine(parser)


def settings_of(arguments: Namespace) -> ServerSettings:
    flags = {name: value for name in _PLAIN_FLAGS if (value := getattr(arguments, name)) is not None}
    flags["channels"] = [
        {"type": kind, key: value} | ({"allow": arguments.allow} if arguments.allow and key == "listen" else {})
        for kind, key in _CHANNEL_FLAGS.items()
        if (value := getattr(arguments, kind, None))
    ] + [{"type": "rdio"}] * arguments.rdio
    settings = load_settings(arguments.config, flags | ({"lines": arguments.line} if arguments.line else {}))
    return settings.model_copy(update={"recogniser": options.engine_of(arguments, settings.recogniser)})


async def _serve(settings: ServerSettings) -> None:
    async with serving(settings) as server:
        start_logging()
        accounts, link = server.site.accounts, server.url
        print(
            f"Vétel is at {server.url}",
            *(f"{name} listens on port {port}" for name, port in server.site.channels.ports.items()),
            sep="\n",
        )
        if settings.shadow:
            print("It runs in shadow: it records and judges, and alerts nobody.")
        if accounts.needs_set_up:
            link = f"{server.url}/#set-up={accounts.issue('set-up', '', _SET_UP_SECONDS)}"
            print(f"Make the first account with this one-time link: {link}")
        if sys.stdout.isatty() and link.startswith("https:"):
            segno.make_qr(link).terminal(compact=True)
        sys.stdout.flush()
        await server.site.service.crashed


def run(arguments: Namespace) -> int:
    os.umask(0o077)  # recordings are personal data
    return until_stopped(_serve(settings_of(arguments)))
