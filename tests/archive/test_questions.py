"""Search as a supervisor uses it: inflected words, phrases, questions, and lists by severity, trains and person."""

import pytest

from assistant.archive import index
from assistant.archive.search import Query, look_up, search
from assistant.archive.store import Archive
from assistant.archive.verify import verify
from assistant.audio.stretch import Caller
from assistant.dispatch.model import events
from assistant.language.words import Transcript
from tests.archive.test_bad_day_papers import Day
from tests.servers import vetel

FORMS = {
    "váltó": "váltót váltóval váltókat váltóját váltóhoz váltóknál valtorol",
    "mozdony": "mozdonnyal mozdonyról mozdonyát mozdonyok mozdonyunk",
    "kulcs": "kulccsal kulcsot kulcsokkal kulcsa kulcsaiért",
    "fék": "féket fékkel fékek fékje fékből",
    "jelző": "jelzőnél jelzőjéig jelzőre jelzők",
    "ajtó": "ajtót ajtaja",
    "hó": "havat hóban",
    "bokor": "bokrot bokrok bokornál",
    "füstöl": "füstölt füstölnek füstölni",
}
OTHERS = "fekete váltás kulacs mozdul jelzés kerék"
TALK = [
    ("dispatcher", "Vonatot nem indítok, a 9531 számú vonat Bak állomásig jöhet. Kovács."),
    ("crew", "A 9531 Lentiig jöhet. Szabó."),
    ("crew", "A 9531 Bakig jöhet. Szabó."),
    ("crew", "A 9531 számú vonat Bak állomásra beérkezett. Szabó."),
    ("dispatcher", "A 9542 számú vonat nem jöhet. Kovács."),
    ("dispatcher", "Nem, jöhet nyugodtan a szerelő."),
    ("crew", "A 9544 mozdonya rendben van."),
]


@pytest.fixture(scope="module")
def day(tmp_path_factory, line):
    with Archive(tmp_path_factory.mktemp("questions") / "data", create=True) as archive:
        own = Day(archive, line)
        for n, (speaker, words) in enumerate(TALK):
            own.say(speaker, words, after=8 if n < 3 else 600)
        for word in " ".join([*FORMS.values(), OTHERS]).split():
            own.say("crew", f"Nézd csak: {word}", after=60)
        said, caller = Transcript.of_text("Rádiópróba."), Caller(account="Kiss Éva")
        own._log(events.Heard(id=999, at=own.now + 9, end=own.now + 9, speaker="crew", transcript=said, caller=caller))
        yield own


def texts(day, **query):
    return [hit.transmission.text for hit in search(day.archive, [day.line], Query(limit=500, **query))][::-1]


def rows(day, **query):
    talk = [words for _, words in TALK]
    return [talk.index(text) for text in texts(day, **query) if text in talk]


@pytest.mark.parametrize("word", FORMS)
def test_each_form_of_a_word_finds_all_its_forms_and_no_other_word(day, word):
    for form in word, *FORMS[word].split():
        found = [text.split()[-1] for text in texts(day, text=form) if text.startswith("Nézd")]
        assert found == FORMS[word].split(), form


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ({"text": '"nem jöhet"'}, [4]),
        ({"text": "„NEM JOHET”"}, [4]),
        ({"text": '"jöhet nem"'}, []),
        ({"text": '"kilencezer-ötszázharmincegy Bakig" Szabó'}, [2]),
        ({"text": "Mikor érkezett meg a 9531 Bakra?"}, [3]),
        ({"text": "Mikor ért be a 9531-es Bakra"}, [3]),
        ({"text": "Miért nem jöhetett a 9542?"}, [4]),
        ({"text": "Mit mondott az irányító a 9542-esnek?"}, [4]),
        ({"text": "Volt szó vaddisznóról a 9531-esnél?"}, []),
        ({"train": "9531-es"}, [0, 1, 2, 3]),
        ({"train": "9542, 9544"}, [4, 6]),
        ({"severity": "critical", "train": "9531"}, [1]),
        ({"status": "confirmed", "train": "9531"}, [0, 2]),
    ],
)
def test_a_supervisors_query(day, query, found):
    assert rows(day, **query) == found


def test_a_word_that_a_question_is_answered_without_is_named(day):
    result = look_up(day.archive, [day.line], Query(text="Mikor füstölt a 9544?"))
    assert (len(result.hits), result.left_out) == (1, ["füstölt"])


def test_all_that_one_person_said_is_listed(day):
    assert texts(day, person="kiss éva") == ["Rádiópróba."]
    flags = "--train", "9542", "--train", "9544", "--data", day.archive.folder
    assert len(vetel("search", *flags).stdout.splitlines()) == 2


def test_the_index_is_outside_the_chain_and_can_be_made_anew(day):
    head = verify(day.archive).head
    day.archive.db.execute("DELETE FROM search_terms")
    assert "reindex" in verify(day.archive).problems[0] and not texts(day, text="kulcs")
    assert vetel("archive", "reindex", "--data", day.archive.folder).returncode == 0
    assert (verify(day.archive).problems, verify(day.archive).head, index.waiting(day.archive.db)) == ([], head, 0)
    assert len(texts(day, text="kulcs")) == 5
