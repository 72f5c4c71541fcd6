"""SIP messages (RFC 3261) without any I/O: cutting them out of a stream, reading them, and writing them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

MAX_BYTES = 32 * 1024
_MOST_NESTING = 3  # of multipart bodies
_COMPACT = {
    "v": "via", "f": "from", "t": "to", "i": "call-id", "m": "contact", "l": "content-length", "c": "content-type",
    "k": "supported", "x": "session-expires",
}  # fmt: skip
_ECHOED = {
    "via": "Via",
    "record-route": "Record-Route",
    "from": "From",
    "to": "To",
    "call-id": "Call-ID",
    "cseq": "CSeq",
}
_REASONS = {
    200: "OK", 400: "Bad Request", 403: "Forbidden", 405: "Method Not Allowed", 420: "Bad Extension",
    421: "Extension Required", 481: "Call/Transaction Does Not Exist", 482: "Loop Detected", 488: "Not Acceptable Here",
    500: "Server Internal Error", 503: "Service Unavailable", 505: "Version Not Supported", 513: "Message Too Large",
}  # fmt: skip
_BLANK_LINE = re.compile(rb"\r?\n\r?\n")
_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f]")
Header = tuple[str, str]


class SipError(Exception):
    """A request is refused with this status, and the text goes back in a Warning header."""

    def __init__(self, status: int, text: str, *headers: Header) -> None:
        super().__init__(text)
        self.status, self.headers = status, headers


def parameter(header: str, name: str) -> str:
    """One of those that follow the value, which may be an address in angle brackets."""
    found = re.search(rf';\s*{name}\s*=\s*(?:"([^"]*)"|([^;,\s]*))', header.rpartition(">")[2], re.IGNORECASE)
    return (found[1] or found[2] or "") if found else ""


def _headers_in(lines: Iterable[str]) -> tuple[Header, ...]:
    """A line that is no header gets an empty name."""
    headers: list[Header] = []
    for line in (_CONTROL.sub(" ", line.removesuffix("\r")) for line in lines):
        name, colon, value = line.partition(":")
        if line[:1] in (" ", "\t") and headers:
            headers[-1] = headers[-1][0], f"{headers[-1][1]} {line.strip()}"
        elif line.strip():
            name = name.strip().lower() if colon else ""
            headers.append((_COMPACT.get(name, name), value.strip()))
    return tuple(headers)


def _head_and_body(data: bytes) -> tuple[list[str], bytes]:
    head, *body = _BLANK_LINE.split(data, 1)
    return head.decode(errors="replace").split("\n"), b"".join(body)


@dataclass(frozen=True)
class SipMessage:
    first_line: str
    headers: tuple[Header, ...]
    body: bytes

    @classmethod
    def of(cls, data: bytes) -> "SipMessage":
        """Whatever can be made of it, so that even a refusal finds its way back."""
        (first, *rest), body = _head_and_body(data.lstrip(b"\r\n"))
        return cls(first.strip(), _headers_in(rest), body)

    def received_from(self, host: str, port: int) -> "SipMessage":
        """The first Via may ask to be told whence it was seen to come (RFC 3581)."""
        headers = list(self.headers)
        for at in [at for at, (name, _) in enumerate(headers) if name == "via"][:1]:
            first, comma, rest = headers[at][1].partition(",")
            filled = re.sub(r";\s*rport\b(?!\s*=)", f";rport={port};received={host}", first, count=1)
            headers[at] = "via", filled + comma + rest
        return replace(self, headers=tuple(headers))

    def header(self, name: str) -> str:
        return next((value for own, value in self.headers if own == name), "")

    def listed(self, name: str) -> set[str]:
        values = (value for own, value in self.headers if own == name)
        return {item.strip().lower() for value in values for item in value.split(",")} - {""}

    @property
    def is_response(self) -> bool:
        return self.first_line.upper().startswith("SIP/")

    @property
    def method(self) -> str:
        return self.first_line.partition(" ")[0]

    @property
    def sequence(self) -> int:
        return int(self.header("cseq").split()[0])

    @property
    def declared_length(self) -> int | None:
        if not (text := self.header("content-length")):
            return None
        if not re.fullmatch(r"[0-9]{1,18}", text):
            raise SipError(400, "Content-Length is no number")
        return int(text)


def too_large() -> SipError:
    return SipError(513, f"the message is larger than the limit of {MAX_BYTES // 1024} kB")


def checked(request: SipMessage) -> SipMessage:
    """With its body cut to its declared length. Raises SipError."""
    parts, length = request.first_line.split(), request.declared_length
    if len(parts) != 3 or not parts[2].upper().startswith("SIP/"):
        raise SipError(400, "the first line is no SIP request")
    if parts[2].upper() != "SIP/2.0":
        raise SipError(505, "only SIP/2.0 is spoken here")
    if any(not name for name, _ in request.headers):
        raise SipError(400, "a line among the headers has no name")
    for name in "via", "from", "to", "call-id", "cseq":
        if not request.header(name):
            raise SipError(400, f"the {_ECHOED[name]} header is missing")
    if not re.fullmatch(rf"[0-9]{{1,10}}\s+{re.escape(request.method)}", request.header("cseq")):
        raise SipError(400, "CSeq must be a number and the request's method")
    if length is not None and length > len(request.body):
        raise too_large() if length > MAX_BYTES else SipError(400, "the body is shorter than its Content-Length")
    return replace(request, body=request.body[:length])


def bodies_in(message: SipMessage, depth: int = 0) -> Iterator[tuple[str, bytes]]:
    """Each with its media type."""
    kind = message.header("content-type").partition(";")[0].strip().lower()
    if not kind.startswith("multipart/"):
        yield from [(kind, message.body)] if message.body.strip() else []
        return
    boundary = parameter(message.header("content-type"), "boundary").encode()
    parts = re.split(rb"(?:^|\r?\n)--" + re.escape(boundary) + rb"(?=--|[ \t]*\r?\n)", message.body)
    if not boundary or len(parts) < 2:
        raise SipError(400, "the multipart body lacks its boundary")
    if depth >= _MOST_NESTING:
        raise SipError(400, f"the body is nested deeper than the limit of {_MOST_NESTING}")
    for part in parts[1:]:
        if part.startswith(b"--"):
            return
        lines, body = _head_and_body(part)
        yield from bodies_in(SipMessage("", _headers_in(lines), body), depth + 1)


def written(first_line: str, headers: Iterable[Header], body: bytes = b"") -> bytes:
    lines = [first_line, *(f"{name}: {value}" for name, value in headers), f"Content-Length: {len(body)}"]
    return "\r\n".join([*lines, "", ""]).encode() + body


def response_to(request: SipMessage, status: int, tag: str, headers: Iterable[Header] = (), body: bytes = b"") -> bytes:
    echoed = [
        (_ECHOED[name], f"{value};tag={tag}" if name == "to" and not parameter(value, "tag") else value)
        for name, value in request.headers
        if name in _ECHOED
    ]
    return written(f"SIP/2.0 {status} {_REASONS[status]}", [*echoed, *headers], body)


def refusal_of(request: SipMessage, error: SipError, tag: str) -> bytes:
    text = re.sub(r'[^ -~]|["\\]', "?", str(error))[:200]
    return response_to(request, error.status, tag, [("Warning", f'399 vetel "{text}"'), *error.headers])


class SipStream:
    """The messages of a TCP connection, which Content-Length delimits."""

    def __init__(self) -> None:
        self.rest = b""

    def read(self, data: bytes) -> Iterator[bytes]:
        """After a SipError, `rest` begins with the message that caused it, and nothing more can be read."""
        self.rest = (self.rest + data).lstrip(b"\r\n")
        while blank := _BLANK_LINE.search(self.rest, 0, MAX_BYTES):
            stop = blank.end() + (SipMessage.of(self.rest[: blank.end()]).declared_length or 0)
            if stop > MAX_BYTES:
                raise too_large()
            if stop > len(self.rest):
                return
            message, self.rest = self.rest[:stop], self.rest[stop:].lstrip(b"\r\n")
            yield message
        if len(self.rest) >= MAX_BYTES:
            raise too_large()
