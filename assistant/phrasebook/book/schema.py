"""What a phrasebook file may hold. A line's file is merged over the ones that it extends."""

from datetime import date
from enum import StrEnum
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import Field, StringConstraints, WithJsonSchema, field_validator, model_validator

from assistant.files.written import Written

FORMAT = 5  # each format only adds keys, so an older file is read as it is
MAX_PLACES, MAX_BRANCHES = 200, 20
_SHORT_TEXT = WithJsonSchema({"type": "string", "maxLength": 60})  # not every reader of JSON Schema knows \p
Name = Annotated[str, StringConstraints(strip_whitespace=True, max_length=60, pattern=r"^\p{L}"), _SHORT_TEXT]
_Form = Annotated[str, StringConstraints(max_length=60, pattern=r"\p{L}"), _SHORT_TEXT]
Forms = Annotated[list[_Form], Field(max_length=1000)]
Severity = Literal["notice", "warning", "critical", "emergency"]
Role = Literal["dispatcher", "crew"]
Effect = Literal[
    "request", "authority", "refusal", "withdrawal", "permission", "consent", "witness", "departure_notice",
    "departure", "arrival", "unplanned_stop", "keys_out", "keys_in", "shunting", "shunting_done", "shut_in_request",
    "shut_in", "proceed", "sign_on", "stop", "emergency", "visibility_poor", "visibility_good", "possession",
    "points_care", "ready", "boarded",
]  # fmt: skip
ReleaseRule = Literal[
    "arrival", "departure", "left_the_line", "shut_in", "offered_onward", "opposing_offered", "named_as_last",
    "awaiting_train_left", "junction_cleared", "withdrawal", "shorter_authority", "covered", "order_read_back",
    "misheard_number", "starts_elsewhere", "moved_aside", "new_number", "run_over", "report_taken_back", "keys_back",
    "possession_ended", "vehicles_secured", "by_hand",
]  # fmt: skip


class CueName(StrEnum):
    """What can be reported in plain words."""

    FOG = "fog"
    BREAKDOWN = "breakdown"
    DIVIDED = "divided"
    RUNAWAY = "runaway"
    POSSESSION = "possession"
    POINTS_CARE = "points_care"
    FAULT = "fault"
    SPEED_RESTRICTION = "speed_restriction"
    KEYS_LENT = "keys_lent"
    INTERLOCKING = "interlocking"
    SECURED = "secured"
    LINE_CLEAR = "line_clear"
    RELIEF = "relief"
    SIGNAL_FAILED = "signal_failed"
    POINTS_CHECKED = "points_checked"
    TO_THE_POINTS = "to_the_points"
    STOPPED = "stopped"
    GOING_ON = "going_on"
    MOVED_OVER = "moved_over"
    CROSSING_CHANGED = "crossing_changed"
    EXTRA_TRAIN = "extra_train"
    CANCELLED = "cancelled"


class Place(Written):
    """A place on the line. A bare name is a station."""

    keywords = ("kind",)
    name: Name
    kind: Literal["station", "block_post", "siding", "remote", "halt"] = Field(
        "station", description="A station bounds a section. A block post spaces following trains only."
    )
    also: list[Name] = Field([], description="Other names that people use", max_length=10)
    reports: bool = Field(True, description="False where arrivals are not normally spoken")
    crossing: bool = Field(True, description="False where no train may be shut in")
    consent: bool = Field(False, description="True if no train may pass without this place's consent")
    consent_of: Name | None = Field(None, description="Another place without whose consent no train may pass here")
    controlled_by: Name | None = Field(None, description="For a junction: the station that works its points")
    bypassed: bool = Field(False, description="True for a station that through trains miss. A branch says it better.")
    sprung_points: bool = Field(False, description="True where all trains of one direction come onto one track")
    km: float | None = Field(None, ge=0, le=10_000, description="Along the line; for the shortest running time")

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: object) -> object:
        return {"name": value} if isinstance(value, str) else value


class Settings(Written):
    keywords = ("crossing",)
    timezone: str = "Europe/Budapest"
    double_track: bool = False
    interlocked: bool = Field(False, description="Equipment keeps following trains apart, so one may follow another")
    top_speed: int = Field(60, gt=0, le=400, description="In km/h")
    readback_seconds: float = Field(15, gt=0, le=600, description="From the end of a message")
    continuation_seconds: float = Field(5, ge=0, le=30, description="How long an unfinished message may pause")
    authority_minutes: int = Field(10, gt=0, le=600)
    request_ahead_minutes: int = Field(30, gt=0, le=600)
    overdue_minutes: int = Field(60, gt=0, le=600, description="From departure to the arrival report")
    late_minutes: int = Field(15, gt=0, le=600, description="With a timetable: past its running time to the report")
    forget_hours: int = Field(8, gt=0, le=20, description="After this long a silence, a number is a new train")
    longest_train_metres: int | None = Field(None, gt=0)
    shunting_margin_minutes: int = Field(5, ge=0, le=600)
    crossing: Literal["always", "when_restricted"] = Field(
        "always", description="When the later train of a crossing is held at the check signal"
    )
    planned_crossings: list[tuple[str, str]] | None = Field(
        None, description="Pairs of train numbers. If given, every other crossing counts as restricted."
    )
    moved_working_days: dict[date, date] = Field(
        {}, description="Each rest day, with the day on which it is worked off, where the calendar does not know of it"
    )

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (ZoneInfoNotFoundError, OSError) as error:
            raise ValueError(f"no time zone is called {name!r}") from error
        return name


class TemplateEntry(Written):
    keywords = ("speaker", "kind", "effect")
    wording: str = Field(max_length=600, description="Words with {slots}, [optional parts] and (one|other) choices")
    like: str | None = Field(None, description="Take every key not given here from this template")
    section: str = ""
    speaker: Role | None = Field(None, description="Who says it; anyone if left out")
    hearer: list[Role] = Field([], description="Who reads it back; anyone but the sender's own side if left out")
    kind: Literal["order", "report", "request", "reply", "notice"] = "order"
    effect: Effect | None = Field(None, description="What it means for traffic")
    readback: list[str] | None = Field(None, description="Fields that a readback must hold; all if left out")
    optional: bool = Field(False, description="For a report: no readback is due, but a wrong one is still wrong")
    reply: str | None = Field(None, description="The template of its prescribed reply")
    answers: list[Effect] = Field([], description="For a request: the effects of the messages that answer it")
    repeats: list[str] = Field([], description="Fields that must agree with the request that it answers")
    posts: str | None = Field(None, description="The group under `posts` whose members must each repeat it")
    free: bool = Field(False, description="The wording is only an example; the values spoken are checked")
    needs: list[str] = Field([], description="For a free wording: fields without which speech is not this message")
    also: Forms = Field([], description="Other words that may be said in it, and need not come back")
    any_command: bool = Field(False, description="For a free wording: it takes commands with unknown verbs too")
    double_track: bool = Field(False, description="Only on a double-track line")


class Conjugation(Written):
    """Hungarian verbs of one meaning, and the phrasebook's verb for each of their moods."""

    verbs: Forms = Field(description="As a dictionary gives them: megérkezik")
    may: str = ""
    do: str = ""
    must: str = Field("", description="The same as `do` if left out")
    does: str = ""
    own: str = Field("", description="The present in the first person; the same as `does` if left out")
    did: str = ""
    means: list[str] = Field([], description="Meanings under `grammar` or `asides` that every form has")


class Cue(Written):
    """Words by which a report with no wording is known. A phrase's words may stand anywhere in one clause."""

    alone: Forms = Field([], description="Phrases that are enough by themselves")
    about: Forms = Field([], description="Subjects, each of which needs one of `signs` beside it")
    signs: Forms = []
    over: Forms = Field([], description="Phrases that say, beside any of these, that it has ended")
    unless: Forms = Field([], description="Phrases that make the clause be about something else")
    also: Forms = Field([], description="Other words that may be said in a report of its end")
    frees: bool = Field(False, description="It eases something, so only a plain statement counts")


class Label(Written):
    hu: str
    en: str


class Advice(Label):
    severity: Severity


class AlertText(Advice):
    lesser: Advice | None = None
    silent: bool = Field(False, description="For a notice: it is shown, and makes no sound")
    kind: str = Field("", description="The kind of alert that this rule raises, if that is not the rule's own name")


class Book(Written):
    """A Vétel phrasebook. A line needs only `name` and `places`."""

    format: int = Field(FORMAT, ge=1)
    extends: str | None = Field("f2", description="A shipped phrasebook's name, or a path from this file")
    name: str | None = Field(None, max_length=100)
    rulebook: str = Field("", description="Printed before this file's section numbers")
    language: str | None = None
    places: list[Place] | None = Field(None, max_length=MAX_PLACES, description="In the order that even trains run")
    branches: list[Annotated[list[Place], Field(min_length=2, max_length=MAX_PLACES)]] = Field(
        [], max_length=MAX_BRANCHES, description="Each like `places`. Its first or last place is on the line, or both."
    )
    seat: Name | None = Field(None, description="The station where the line's dispatcher sits")
    neighbours: list[Name] = Field([], max_length=MAX_PLACES, description="Places of other lines that are named")
    posts: dict[str, dict[str, list[str]]] = Field({}, description="Group, then sender or *, then the posts' names")
    settings: Settings = Settings()
    rules: dict[str, str | None] = Field({}, description="Alert kind to its section; null switches it off")
    releases: dict[ReleaseRule, str] = Field({}, description="Each rule that frees a claim to its section")
    templates: dict[str, TemplateEntry | None] = Field({}, max_length=200, description="null removes an inherited one")
    prompts: dict[str, str] = Field(
        {}, description="By alert kind, or `report`: what to say next, with {train} and {message}"
    )
    grammar: dict[str, Forms] = {}
    verbs: dict[str, Forms] = {}
    conjugations: list[Conjugation] = Field([], max_length=200)
    same_verbs: list[tuple[str, str]] = []
    topics: dict[str, Forms] = {}
    clauses: dict[str, Forms] = {}
    choices: dict[str, dict[str, Forms]] = {}
    digits: dict[str, Annotated[int, Field(ge=0, le=9)]] = Field({}, description="Outside Hungarian: word to digit")
    asides: dict[str, Forms] = Field({}, description="Words of the talk around a message, by their meaning")
    cues: dict[str, Cue] = Field({}, max_length=50, description="What is reported in plain words, such as fog")
    chatter: Forms = Field([], description="Other words that the recogniser should expect")
    surnames: Forms = Field([], description="Names that the recogniser should expect")
    names: Forms = Field([], description="Names that are also ordinary words")
    command_endings: Forms = Field([], description="An unknown word with one of these endings is a command")
    parties: dict[Role, Forms] = {}
    alerts: dict[str, AlertText] = {}
    labels: dict[str, Label] = {}

    def every_place(self) -> list[Place]:
        """Those of the main line, and then those that each branch adds."""
        found: dict[str, Place] = {}
        for place in (*(self.places or ()), *(place for branch in self.branches for place in branch)):
            found.setdefault(place.name, place)
        return list(found.values())


def json_schema() -> dict[str, Any]:
    """As editors need it: a place may be a bare name."""
    schema = Book.model_json_schema()
    schema["$defs"]["Place"] = {"anyOf": [{"type": "string"}, schema["$defs"]["Place"]]}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema
