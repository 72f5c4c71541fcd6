"""People who read the practice prompts, and models that stand in for learnt ones."""

from dataclasses import replace

from assistant.archive.store import Archive
from assistant.audio.samples import RATE, resample, to_pcm
from assistant.learning.prompts import prompt_for
from assistant.learning.readings import Readings
from assistant.learning.shelf import Lesson, Shelf
from assistant.learning.trial import Trial
from assistant.speech.acoustic.model import Model
from tests import voices
from tests.dialogue import REDICS, line_named
from tests.servers import LINE_API

AGREEMENT = "/api/v1/practice/agreement"


def wide(samples):
    return resample(samples, voices.RATE, RATE)


def enrol(data, name, count, speak=voices.spoken):
    """Straight into the data folder, with no check of the takes."""
    line = line_named(REDICS)
    with Archive(data, create=True) as archive:
        archive.note_line(line)
    with Readings(data) as readings:
        readings.agree(name)
        for _ in range(count):
            reader = readings.reader(name)
            prompt = prompt_for(line, reader.id, reader.next_prompt)
            readings.add(reader, line.id, prompt, wide(speak(prompt.text)))


async def standing(client):
    return await (await client.get(f"{LINE_API}/practice")).json()


async def send_take(client, prompt, samples):
    query = {"prompt": prompt, "rate": voices.RATE}
    return await client.post(f"{LINE_API}/practice/take", params=query, data=to_pcm(samples))


def shelve(data, nudge=1):
    """A model that hears as the shipped one does, under another version. Returns that version."""
    shipped = Model.load()
    weights = shipped.arrays["output.weight"].copy()
    weights[0, 0] += nudge / 100
    model = replace(shipped, arrays=shipped.arrays | {"output.weight": weights})
    trial = Trial(model="", groups={})
    Shelf(data).keep(Lesson(version=model.version, objection="", before=trial, after=trial, seconds={}), model)
    return model.version
