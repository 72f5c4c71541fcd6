"""Learning the staff's voices, measuring a model on them, and choosing the model in use."""

import asyncio

from pydantic import BaseModel, Field

from assistant.language.error_sentences import sentence_for
from assistant.learning.shelf import Lesson, Measurement
from assistant.live.practising.learner import Run
from assistant.web.refusals import language_of
from assistant.web.routing import SUPERVISOR, ApiCall, Form, route


class Voice(BaseModel):
    number: int = Field(description="Its group in a trial")
    name: str
    readings: int
    seconds: float
    refused_takes: int


class Overview(BaseModel):
    voices: list[Voice]
    run: Run
    in_use: str = Field(description="A learnt model's version, or empty for the one that the server started with")
    model: str = Field(description="The name by which trials and the archive know the model in use")
    lessons: list[Lesson] = Field(description="The models that can be switched to, the newest first")
    last_lesson: Lesson | None
    measurement: Measurement | None


class Start(Form):
    only_measure: bool = False


class Choice(Form):
    version: str = Field(pattern=r"^([0-9a-f]{12})?$")


@route("GET", "/api/v1/learning", SUPERVISOR)
async def learning(call: ApiCall) -> Overview:
    """Who has read how much, how far learning has got, and what it gave."""
    call.insist_on_every_line()
    service, shelf, run = call.service, call.service.model.shelf, call.service.learner.run
    readers = await service.practice.use(lambda readings: readings.readers())
    problem = service.learner.problem(sum(reader.readings for reader in readers))
    return Overview(
        voices=[
            Voice(
                number=r.id, name=r.name, readings=r.readings, seconds=round(r.seconds), refused_takes=r.refused_takes
            )
            for r in readers
            if r.readings
        ],
        run=run.but(problem=sentence_for(problem, language_of(call.request)) if problem else ""),
        in_use=service.model.learnt,
        model=service.model.version,
        lessons=await asyncio.to_thread(shelf.lessons),
        last_lesson=shelf.last_lesson(),
        measurement=shelf.measurement(),
    )


@route("POST", "/api/v1/learning/start", SUPERVISOR)
async def start_learning(call: ApiCall, body: Start) -> None:
    """Learn a new model, or only measure the one in use. The model in use stays."""
    call.insist_on_every_line()
    readers = await call.service.practice.use(lambda readings: readings.readers())
    call.service.learner.start(call.user.name, body.only_measure, sum(reader.readings for reader in readers))


@route("POST", "/api/v1/learning/stop", SUPERVISOR)
async def stop_learning(call: ApiCall) -> None:
    """Interrupt it."""
    call.insist_on_every_line()
    await call.service.learner.stop()


@route("POST", "/api/v1/learning/use", SUPERVISOR)
async def use_model(call: ApiCall, body: Choice) -> None:
    """Switch to a learnt model, or back. Every worker follows."""
    call.insist_on_every_line()
    await call.service.model.switch(body.version, call.user.name)
    await call.log_access("switch", body.version or "the server's own model")
