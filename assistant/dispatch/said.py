"""A message as traffic sees it."""

from dataclasses import dataclass

from assistant.dispatch.desk import Cause, Desk
from assistant.dispatch.records import Movement
from assistant.phrasebook.matcher import Message


@dataclass(frozen=True)
class Said:
    message: Message
    speaker: str
    transmission: int
    exchange: str | None

    @property
    def train(self) -> str:
        return self.message.get("train")

    @property
    def place(self) -> str:
        return self.message.get("place")

    @property
    def limit(self) -> str:
        return self.message.get("limit") or "station"

    def cause(self, *names: str) -> Cause:
        """For an alert that rests on the train, the place and these other fields."""
        fields = (self.message.fields.get(name) for name in ("train", "place", "limit", *names))
        doubtful = not self.message.whole or any(field and not field.sure for field in fields)
        return Cause(self.transmission, self.exchange, self.train, doubtful=doubtful)

    def log(self, desk: Desk, kind: str, place: str = "", origin: str = "") -> None:
        named = None if kind in ("request", "authority") else desk.moment(self.message.get("time"))
        movement = Movement(
            id=f"{self.exchange or self.transmission}:{kind}",
            kind=kind,
            at=desk.now if named is None else named,
            train=self.train,
            place=place or self.place,
            origin=origin,
            limit=self.message.get("limit"),
            length=self.message.get("length"),
            exchange=self.exchange or "",
        )
        desk.put("movements", movement.id, movement)
