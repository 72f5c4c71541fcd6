"""Who speaks on which stream, by a call's metadata (RFC 7865, and its drafts, which exchanges still send)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from assistant.channels.siprec.messages import SipError

MEDIA_TYPES = ("application/rs-metadata+xml", "application/rs-metadata")
_MOST_ENTRIES = 256


class _WithoutEntities(TreeBuilder):
    def doctype(self, *_: object) -> None:
        raise SipError(400, "the metadata may not have a DOCTYPE")


def _named(parent: Element, name: str) -> Iterator[Element]:
    """In any namespace."""
    return (own for own in parent.iter() if own.tag.rpartition("}")[2].lower() == name)


def _texts(parent: Element, name: str) -> list[str]:
    return [text for own in _named(parent, name) if (text := (own.text or "").strip())]


def _id_of(element: Element, kind: str) -> str:
    return (element.get(f"{kind}_id") or element.get("id") or "").strip()


def user_of(address: str) -> str:
    """Of sip:100@exchange, or the number of tel:+3692100."""
    without_scheme = re.sub(r"^.*?\b(?:sips?|tel):", "", address.strip()[:500], count=1, flags=re.IGNORECASE)
    user = re.split("[@;>]", without_scheme)[0]
    return "".join(filter(str.isprintable, unquote(user)))[:40]


@dataclass(frozen=True)
class Metadata:
    users: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by participant
    labels: dict[str, str] = field(default_factory=dict)  # by stream
    sends: dict[str, tuple[str, ...]] = field(default_factory=dict)  # each participant's streams

    def senders_of(self, label: str) -> list[tuple[str, ...]]:
        """For each participant who is heard on the stream, the users that he goes by."""
        streams = {stream for stream, own in self.labels.items() if own == label}
        return [self.users.get(participant, ()) for participant, own in self.sends.items() if streams.intersection(own)]

    def updated(self, body: bytes) -> "Metadata":
        """A partial update changes only what it names. Raises SipError."""
        parser = XMLParser(target=_WithoutEntities())
        try:
            parser.feed(body.strip())
            root: Element = parser.close()
        except (ParseError, ValueError, LookupError) as error:
            raise SipError(400, f"the metadata are no XML: {error}") from error
        kept = self if _texts(root, "datamode") == ["partial"] else Metadata()
        users, labels, sends = dict(kept.users), dict(kept.labels), dict(kept.sends)
        for own in _named(root, "participant"):
            if addresses := [name.get("aor", "") for name in _named(own, "nameid")] + _texts(own, "aor"):
                users[_id_of(own, "participant")] = tuple(filter(None, map(user_of, addresses)))
            if streams := _texts(own, "send"):
                sends[_id_of(own, "participant")] = tuple(streams)
        for own in _named(root, "stream"):
            labels |= {_id_of(own, "stream"): label for label in _texts(own, "label")}
        for own in _named(root, "participantstreamassoc"):
            sends[_id_of(own, "participant")] = tuple(_texts(own, "send"))
        for own in _named(root, "participantsessionassoc"):
            if max(_texts(own, "disassociate-time"), default="") > max(_texts(own, "associate-time"), default=""):
                sends.pop(_id_of(own, "participant"), None)
        if max(len(users), len(labels), len(sends)) > _MOST_ENTRIES:
            raise SipError(400, f"the metadata name more than the limit of {_MOST_ENTRIES} participants or streams")
        return Metadata(users, labels, sends)
