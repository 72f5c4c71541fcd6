"""The server's settings file (TOML)."""

import ipaddress
import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    IPvAnyAddress,
    IPvAnyNetwork,
    ValidationError,
    model_validator,
)

from assistant.audio.payloads import Payload
from assistant.errors import VetelError
from assistant.files.text import read_text
from assistant.files.written import Written, in_lower_case
from assistant.language.times import zone_named
from assistant.speech.engines import EngineSettings

FORMAT = 6  # each format only adds keys, so a file of an earlier one is read as it is
MAX_BYTES = 256 * 1024
LOOPBACK = "127.0.0.1"
PUSH_HOSTS = ("fcm.googleapis.com", "*.push.services.mozilla.com", "*.push.apple.com", "*.notify.windows.com")
_PATH_KEYS = ("data", "certificate", "private_key", "path", "model", "weights", "timetable")
_PRACTICE = Field(False, description="It carries only practice, and nothing on it is checked or archived")


def split_address(text: str) -> tuple[str, int]:
    """HOST:PORT, or a port alone for loopback."""
    host, _, port = text.rpartition(":")
    if not re.fullmatch(r"[0-9]{1,5}", port) or int(port) > 65_535:
        raise ValueError(f"{text!r} is no address; write HOST:PORT")
    return host.strip("[]") or LOOPBACK, int(port)


def _address(text: str) -> str:
    split_address(text)
    return text


def _public_url(text: str) -> str:
    parts = re.fullmatch(r"(?:(https?)://)?([^/\s?#@]+)((?:/[\w.~-]+)*)/?", text.strip(), re.IGNORECASE | re.ASCII)
    if not parts or {".", ".."} & set(parts[3].split("/")):
        raise ValueError(f"{text!r} is no address; write it as https://example.org or https://example.org/vetel")
    if parts[3].split("/")[1:2] in (["api"], ["auth"], ["static"]):
        raise ValueError("its path may not begin with /api, /auth or /static, which Vétel uses itself")
    return f"{(parts[1] or 'https').lower()}://{parts[2].lower()}{parts[3]}"


def _lowered(word: object) -> object:
    return word.strip().lower() if isinstance(word, str) else word


def _push_host(text: str) -> str:
    """It may be written as an address, and only its host and port count."""
    found = re.fullmatch(r"(?:https?://)?((?:\*\.)?[\w.-]+(?::\d+)?|\[[\da-f:]+\](?::\d+)?|::1)/?", text, re.ASCII)
    if not found:
        raise ValueError(f"{text!r} is no host; write it as push.example.org, *.example.org or example.org:8443")
    return found[1]


def _rtpmap(text: str) -> str:
    Payload.named(text)
    return text


def _even_ports(text: str) -> range:
    ends = re.fullmatch(r"\s*([0-9]{1,5})\s*[-–]\s*([0-9]{1,5})\s*", text)
    if not ends or not 1024 <= int(ends[1]) <= int(ends[2]) - 3 <= 65_532:
        raise ValueError(f"{text!r} is no range of four or more ports from 1024 to 65535; write it as 16384-17407")
    return range(int(ends[1]) + int(ends[1]) % 2, int(ends[2]) + 1, 2)


def _port_range(text: str) -> str:
    _even_ports(text)
    return text


class ChannelSettings(Written):
    name: str = Field("", max_length=40, pattern=r"^[^/]*$", description="Channels of one name are one conversation")
    line: str = Field("", description="Needed if there are several")
    speaker: str = Field("", max_length=60, description="Who is heard, if it is always one party")
    dead_seconds: float | None = Field(None, gt=0, description="Alarm after this long with no sound at all")


class ListeningChannel(ChannelSettings):
    listen: Annotated[str, AfterValidator(_address)]
    allow: list[IPvAnyNetwork] = Field([], description="Addresses that may connect; with none, only loopback may")

    @model_validator(mode="after")
    def _guarded(self) -> Self:
        host = split_address(self.listen)[0]
        if not self.allow and host != "localhost" and not host.startswith("127.") and host != "::1":
            raise ValueError(f"a listener on {host} needs `allow`, the addresses that may connect")
        return self

    def admits(self, host: str) -> bool:
        address = ipaddress.ip_address(host.partition("%")[0])
        address = getattr(address, "ipv4_mapped", None) or address
        return any(address in network for network in self.allow) if self.allow else address.is_loopback


class AudioSocketChannel(ListeningChannel):
    type: Literal["audiosocket"]
    practice: bool = _PRACTICE
    callers: dict[str, str] = Field({}, description="The start of a call's UUID, to its party")


class RtpChannel(ListeningChannel):
    type: Literal["rtp"]
    practice: bool = _PRACTICE
    callers: dict[str, str] = Field({}, description="A sender's address or SSRC, to its party")
    payload_types: dict[Annotated[int, Field(ge=0, le=127)], Annotated[str, AfterValidator(_rtpmap)]] = Field(
        {}, description="A dynamic type, to its name as in SDP, such as L16/16000"
    )
    interface: str = Field("", description="The name or address of the one on which to join a multicast group")

    @property
    def multicast(self) -> bool:
        try:
            return ipaddress.ip_address(split_address(self.listen)[0]).is_multicast
        except ValueError:  # a host's name
            return False


class SiprecChannel(ListeningChannel):
    type: Literal["siprec"]
    callers: dict[str, str] = Field({}, description="The user part of a participant's address, to its party")
    media_ports: Annotated[str, AfterValidator(_port_range)] = Field("16384-17407", description="For the calls' RTP")
    public_address: IPvAnyAddress | None = Field(None, description="Where the exchange must send, if it is behind NAT")
    idle_seconds: float = Field(30, ge=1, le=3600, description="After so long with no packet, a call is asked after")

    @property
    def even_media_ports(self) -> range:
        return _even_ports(self.media_ports)


class VoskChannel(ListeningChannel):
    type: Literal["vosk"]


class StreamChannel(ChannelSettings):
    type: Literal["stream"]
    practice: bool = _PRACTICE
    url: str = Field(description="A URL, a pipe's path, - for standard input, or a sound card's name")
    format: str | None = Field(None, description="FFmpeg's name for it, such as alsa or s16le")
    options: dict[str, str | int] = {}
    stereo: bool = Field(False, description="The dispatcher is on the left, and the other party on the right")
    dead_seconds: float | None = 60


class _FileChannel(ChannelSettings):
    delay_seconds: float = Field(15, ge=0, le=300, description="How much later than its start a call's file may come")


class FolderChannel(_FileChannel):
    type: Literal["folder"]
    path: Path
    callers: dict[str, str] = Field({}, description="A leg (in or out) or a sidecar's radio ID, to its party")
    name_timezone: Annotated[str, AfterValidator(lambda name: zone_named(name).key)] | None = Field(
        None, description="Of the times in the files' names, if it is not the line's"
    )


class RdioChannel(_FileChannel):
    type: Literal["rdio"]
    talkgroup: str | None = Field(None, coerce_numbers_to_str=True, description="Any, if left out")
    callers: dict[str, str] = Field({}, description="A radio ID, to its party")


Channel = Annotated[
    AudioSocketChannel | RtpChannel | SiprecChannel | VoskChannel | StreamChannel | FolderChannel | RdioChannel,
    Field(discriminator="type"),
    BeforeValidator(lambda table: in_lower_case(table, ("type",))),
]


WebhookEvent = Literal["raised", "acknowledged", "cleared", "escalated"]


class Webhook(Written):
    events: list[Annotated[WebhookEvent, BeforeValidator(_lowered)]] = Field(["raised"], min_length=1)
    url: str = Field(pattern=r"^https?://")
    secret: str = Field(min_length=16, repr=False)


class ServerSettings(Written):
    format: int = FORMAT
    lines: list[str] = Field(min_length=1)
    data: Path
    timetable: Path | dict[str, Path] | None = Field(None, description="A file, or one for each line by its id")
    host: str = LOOPBACK
    port: int = Field(8080, ge=0, le=65_535)
    public_url: Annotated[str, AfterValidator(_public_url)] | None = Field(
        None, description="The address that browsers use"
    )
    certificate: Path | None = None
    private_key: Path | None = None
    proxies: list[IPvAnyNetwork] = Field([], description="Reverse proxies whose X-Forwarded-For is believed")
    redis: str | None = Field(None, repr=False)
    workers: int | None = Field(
        None, ge=0, le=64, description="The server's own recognisers; 0 leaves it to `vetel worker`"
    )
    self_test_seconds: float = Field(60, ge=0, description="Between self-tests; 0 switches them off")
    shadow: bool = Field(False, description="Record and judge, but tell dispatchers and crews nothing")
    retention_days: int | None = Field(None, ge=2)
    recogniser: EngineSettings = EngineSettings()
    webhook: Webhook | None = None
    escalate_seconds: float = Field(30, ge=0, le=3600, description="0 tells the supervisors of no alert")
    push_hosts: list[Annotated[str, BeforeValidator(_lowered), AfterValidator(_push_host)]] = list(PUSH_HOSTS)
    push_contact: str = Field("mailto:vetel@example.org", pattern=r"^(mailto:|https://)\S+$")
    channels: list[Channel] = Field([], max_length=1000)

    @property
    def public_path(self) -> str:
        """As /vetel, if browsers reach the server under a path of a larger site."""
        return urlsplit(self.public_url or "").path


def _anchor(table: Any, folder: Path) -> None:
    """Paths in the file count from the file."""
    for name, value in (
        table.items() if isinstance(table, dict) else enumerate(table if isinstance(table, list) else ())
    ):
        if str(name).lower() in _PATH_KEYS and isinstance(value, str):
            table[name] = folder / Path(value).expanduser()
        elif str(name).lower() == "timetable" and isinstance(value, dict):
            table[name] = {line.lower(): folder / Path(str(path)).expanduser() for line, path in value.items()}
        elif (
            (isinstance(name, int) or name.lower() == "line")
            and isinstance(value, str)
            and value.endswith((".yaml", ".yml"))
        ):
            table[name] = str(folder / value)
        elif str(name).lower() not in ("callers", "options"):
            _anchor(value, folder)


def load_settings(path: Path | None, flags: dict[str, Any]) -> ServerSettings:
    """Flags win over the file; channels given by flag are added to the file's."""
    text = read_text(path, MAX_BYTES) if path else ""
    try:
        table = in_lower_case(tomllib.loads(text), ())
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise VetelError(f"{path}: {error}") from error
    if isinstance(table.get("format"), int) and table["format"] > FORMAT:
        raise VetelError(f"{path}: format {table['format']} needs a newer Vétel; this one reads {FORMAT}")
    _anchor(table, path.parent if path else Path())
    if isinstance(table.get("channels", []), list):
        flags = flags | {"channels": [*table.get("channels", []), *flags.get("channels", [])]}
    try:
        return ServerSettings.model_validate(table | flags)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(str(step + 1 if isinstance(step, int) else step) for step in first["loc"])
        if first["type"] == "missing" and where in ("lines", "data"):
            raise VetelError(f"give --{where.removesuffix('s')}, or `{where}` in a settings file") from error
        problem = "unknown key" if first["type"] == "extra_forbidden" else first["msg"].removeprefix("Value error, ")
        raise VetelError(f"{f'{path}: ' if path else ''}{where}: {problem}") from error
