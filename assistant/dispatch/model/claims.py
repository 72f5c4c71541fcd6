"""A claim says who takes up what track, and since which transmission. Its row keeps whatever has freed it."""

from typing import Literal

from assistant.language.words import Record
from assistant.phrasebook.book.schema import ReleaseRule
from assistant.phrasebook.track import Route

ClaimKind = Literal[
    "authority", "unknown_limit", "wrong_readback", "unauthorised", "standing", "keys", "possession", "runaway",
    "divided",
]  # fmt: skip
PATHS: tuple[ClaimKind, ...] = ("authority", "unknown_limit", "wrong_readback", "unauthorised")  # a train may run on it
CLOSURES: tuple[ClaimKind, ...] = ("possession", "runaway", "divided")
Shortfall = Literal[
    "not_plain", "cannot_know", "too_soon", "not_the_holder", "not_secured", "may_have_left", "taken_as_arrived", "old"
]  # fmt: skip


class ReleaseEvidence(Record):
    """What a release rests on. All that rests on one `source` is undone together."""

    rule: ReleaseRule
    source: str  # an exchange, or else a key for the transmission or the decision
    transmission: int | None = None
    party: str = ""
    by: str = ""  # the dispatcher who decided it, or vouched for the words
    reason: str = ""  # his own


class Release(Record):
    evidence: ReleaseEvidence
    section: str = ""  # of the rulebook
    at: float
    freed: Route
    kept: Route = ()  # what this release alone leaves of the claim's `places`
    undone: bool = False


class Proposal(Record):
    """A release that the words suggest and no rule proves."""

    why: Shortfall
    up_to: str = ""  # where the train seems to be; "" for the whole claim
    at: float
    transmission: int | None = None


class Hold(Record):
    """Why a path permits no movement."""

    why: Literal["wait", "withdrawal", "replaced", "check_signal"]
    source: str = ""
    heeded_in: str = ""  # the source which shows that the crew knows of it
    lifted_in: str = ""  # an order to go on, which awaits its readback


class Terms(Record):
    """What a train was told about a path, and how far it has acted on that."""

    limit: str = "station"
    opposing_train: str = ""
    is_conditional: bool = False  # it waits for the opposing train, and does not only name it
    opposing_was_last: bool = False  # whoever asked named that train as the last one in
    exchanges: tuple[str, ...] = ()  # each in which it was given
    proved: tuple[str, ...] = ()  # those of them that were confirmed, and given to the one who moves the train
    sent: float = 0  # when the train was first sent onto this track
    leaves: float | None = None  # the time of departure that was asked for
    leave_by: float | None = None
    not_before: float | None = None
    departed: bool = False  # the train may have left
    left: float | None = None  # when it left, by a plain report
    left_in: str = ""  # that report
    hold: Hold | None = None
    removed_place: str = ""  # its limit, which the line's file no longer has


class Claim(Record):
    id: str
    kind: ClaimKind
    train: str = ""
    run: str = ""  # numbers recur daily
    party: str = ""  # of keys or a possession: who holds it, and under what name
    name: str = ""
    occurrence: str = ""
    at: float
    renewed: float  # when it was last given; of two claims in conflict, the later is the one to withdraw
    source: str = ""  # as in `ReleaseEvidence`
    transmission: int | None = None
    places: Route  # a path's, in the order of travel. A closure reaches from the first to each of the others.
    held: Route  # what no release has freed; nothing once the claim has ended
    direction: int = 0  # in which a path begins, or a standing train came in
    is_guessed: bool = False  # nobody said where the train starts from
    is_doubtful: bool = False  # it rests on words that were not heard clearly
    rivals: tuple[str, ...] = ()  # other hearings of the train's number
    terms: Terms = Terms()
    releases: tuple[Release, ...] = ()
    proposal: Proposal | None = None

    @property
    def is_path(self) -> bool:
        return self.kind in PATHS

    @property
    def is_dormant(self) -> bool:
        """Nothing has been heard of it for hours, and the dispatcher has been asked about it."""
        return self.proposal is not None and self.proposal.why == "old"

    @property
    def is_live(self) -> bool:
        """An authority that nothing holds back. It may still await its readback."""
        return self.kind == "authority" and self.terms.hold is None

    @property
    def is_void(self) -> bool:
        """The crew knows that it has no right to this path, so the train will enter no more of it."""
        hold = self.terms.hold
        given_up = hold is not None and hold.why in ("withdrawal", "replaced") and bool(hold.heeded_in)
        return given_up or self.kind == "unauthorised"

    @property
    def may_be_acted_on(self) -> bool:
        """The crew may believe that it can run to the end of this path."""
        hold = self.terms.hold
        return self.is_path and (hold is None or not hold.heeded_in or bool(hold.lifted_in))
