"""A paper says what happened, and says where it is unsure."""

import csv
import html
import io
import re
from datetime import datetime
from itertools import pairwise

import pytest

from assistant.archive import retention
from assistant.archive.reading import Period
from assistant.archive.store import Archive, Logged
from assistant.dispatch.model import events
from assistant.dispatch.model.timetable import Stop
from assistant.dispatch.shift import Shift
from assistant.language.words import Transcript
from assistant.reports.documents import Subject, export
from tests.dispatch.shifts import ORDER, RIGHT, WRONG

LEFT = "A 9537 számú vonat Bak állomásról kihaladt. Szabó."
ARRIVED = "A 9537 számú vonat Gutorfölde állomásra megérkezett. Szabó."
ASKED = "Mehet-e kb. 14 óra 5 perckor a 9537 számú vonat Gutorföldére? Szabó."


class Day:
    def __init__(self, archive, line):
        self.archive, self.line, self.shift = archive, line, Shift(line)
        self.began = self.now = datetime(2026, 3, 4, 14, tzinfo=line.zone).timestamp()
        archive.note_line(line)

    def _log(self, event):
        self.archive.log(self.line, self.line.id, Logged(self.shift.count, event, self.shift.apply(event)))

    def say(self, speaker, words, after=8):
        self.now += after
        number, said = self.shift.count + 1, Transcript.of_text(words)
        self._log(events.Heard(id=number, at=self.now, end=self.now + 4, speaker=speaker, transcript=said))
        return number

    def decide(self, kind, **fields):
        self.now += 8
        self._log(kind(at=self.now, by="Kovács", **fields))

    def sets_out(self):
        for speaker, words in ("dispatcher", ORDER), ("crew", RIGHT), ("crew", LEFT):
            self.say(speaker, words)

    def document(self, form="html", paper=None, since=None, until=None):
        period = Period(self.line.id, since or self.began, until or self.now + 60)
        return export(Subject(self.archive, self.line, period, "en", paper, self.shift.state), form, "Kovács").decode()

    def paper(self, name, **period):
        text = " ".join(
            html.unescape(re.sub(r"(?s)<style.*</style>|<.*?>", " ", self.document("html", name, **period))).split()
        )
        assert not re.search(r"[a-z]_[a-z]", text)
        return text


@pytest.fixture
def day(tmp_path, line):
    with Archive(tmp_path / "data", create=True) as archive:
        yield Day(archive, line)


def test_a_wrong_readback_stays_wrong_in_an_export_when_a_right_one_follows(day):
    for speaker, words in ("dispatcher", ORDER), ("crew", WRONG), ("dispatcher", ORDER), ("crew", RIGHT):
        day.say(speaker, words)
    rows = list(csv.DictReader(io.StringIO(day.document("csv")), delimiter=";"))
    assert [row["Status"] for row in rows] == ["confirmed", "wrong", "confirmed", "confirmed"]


def test_a_tick_by_hand_is_exported_with_its_author(day):
    order, _ = day.say("dispatcher", ORDER), day.say("crew", WRONG)
    day.decide(events.Confirmed, exchange=f"{order}.0")
    assert day.document("csv").count("confirmed (by hand: Kovács)") == 2


def test_an_arrival_that_was_doubted_afterwards_stays_in_the_register_as_such(day):
    day.sets_out()
    day.say("crew", ARRIVED, after=600)
    day.say("dispatcher", "9537 Gutorföldére megérkezett.")
    day.say("crew", "Nem, mégsem, még nem érkeztünk meg.")
    assert "14:10 Szabó ? said, but it took no effect" in day.paper("register")


def test_a_guess_and_a_report_that_came_too_soon_are_marked(day):
    day.sets_out()
    day.say("crew", ARRIVED)
    day.say("crew", "A 9537 szerintem Gutorföldére megérkezett.", after=600)
    assert "? It cannot have got there so soon" in day.paper("register")
    assert "unconfirmed report: Gutorfölde 14:10 ?" in day.paper("register")
    assert 'class="doubt"' in day.document("svg")


@pytest.mark.parametrize(
    ("answer", "noted"),
    [("A 9537 számú vonat nem jöhet. Kovács.", "line clear refused"), ("Nem, várjon.", "told to wait")],
)
def test_a_refusal_is_in_the_row_of_its_request(day, answer, noted):
    day.say("crew", ASKED)
    day.say("dispatcher", answer)
    assert re.search(rf"9537 → Gutorfölde 14:00 .* {noted} 14:00", day.paper("register"))


def test_keys_that_were_freed_by_hand_do_not_stand_in_their_register(day):
    day.say("dispatcher", "Kulcsfüggés a 46311 számú vonat részére Bak állomáson 14 óra 0 perckor feloldható. Kovács.")
    assert "still stands" in day.paper("keys")
    (claim,) = (claim for claim in day.shift.state.claims.values() if claim.kind == "keys")
    day.decide(events.Released, claim=claim.id, reason="telefonon")
    assert "still stands" not in day.paper("keys") and "by hand: Kovács" in day.paper("keys")


@pytest.mark.parametrize("reports_leaving", [True, False])
def test_no_run_is_drawn_backwards_after_a_stop_at_the_check_signal(day, reports_leaving):
    day.say("dispatcher", "Vonatot nem indítok, a 9537 számú vonat Gutorfölde ellenőrző jelzőig jöhet. Kovács.")
    day.say("crew", "A 9537 Gutorfölde ellenőrző jelzőig jöhet. Szabó.")
    if reports_leaving:
        day.say("crew", LEFT)
    day.say("crew", "A 9537 számú vonat Gutorfölde ellenőrző jelzőhöz megérkezett. Szabó.", after=600)
    day.say("dispatcher", ORDER, after=120)
    day.say("crew", RIGHT)
    day.say("crew", ARRIVED, after=120)
    (points,) = re.findall(r'<polyline points="(.*?)"', day.document("svg"))
    heights = [float(point.split(",")[1]) for point in points.split()]
    assert len(set(heights)) == 3 and all(later <= earlier for earlier, later in pairwise(heights))


def test_the_hand_over_has_all_that_stands_however_old_and_what_is_to_come(day):
    day.decide(events.Entered, id=900, template="visibility_poor", fields={})
    day.say("dispatcher", ORDER)
    day.say("crew", WRONG)
    day.say("crew", "Rádiópróba.", after=30 * 3600)
    stops = (Stop(place="Bak", departure=80), Stop(place="Lenti", arrival=140))
    day.decide(events.TrainAdded, train="48713", stops=stops)
    text = day.paper("hand-over", since=day.now - 3600)
    assert "poor visibility" in text and "48713 : extra train (Kovács) · Bak 2026-03-06 01:20 → Lenti" in text
    assert (
        "9537 : Bak → Gutorfölde ✕ readback: wrong ? nobody has said" in text
        and "limit heard only in a readback" in text
    )


def test_the_hand_over_of_an_earlier_moment_has_what_was_freed_since(day):
    day.sets_out()
    moment = day.now + 60
    day.say("crew", ARRIVED, after=600)
    assert "9537 : Bak → Gutorfölde" in day.paper("hand-over", until=moment)
    assert "Trains on the line None." in day.paper("hand-over")


def test_a_restriction_that_has_outlasted_its_own_rows_is_still_handed_over(day):
    day.say(
        "dispatcher", "A 9544 számú vonat Bak és Zalaegerszeg között legfeljebb 20 km/h sebességgel haladhat. Kovács."
    )
    day.now += 100 * 86_400
    assert retention.expire(day.archive, day.now - 86_400)
    assert "20 km/h" in day.paper("hand-over", since=day.now - 3600)


def test_the_hand_over_tells_of_a_refusal_and_of_an_authority_that_has_expired(day):
    day.say("crew", ASKED)
    day.say("dispatcher", "A 9537 számú vonatot pályahiba ok miatt nem fogadom. Engedélyt kb. 20 perc múlva adok.")
    day.say("crew", "A 9537 számú vonatot nem fogadod. Szabó.")
    assert "pályahiba" in day.paper("hand-over") and "pályahiba" in day.paper("register")
    day.say("dispatcher", ORDER)
    day.say("crew", RIGHT)
    day.say("crew", "Vétel.", after=30 * 60)
    assert "pályahiba" not in day.paper("hand-over") and "the authority has expired" in day.paper("hand-over")


def test_an_unplanned_stop_has_its_place_and_cause_and_a_stop_call_its_own_entry(day):
    day.sets_out()
    day.say("crew", "A 9537 számú vonat 120 számú szelvényben kidőlt fa miatt 14 óra 0 perckor megállt. Szabó.")
    day.say("dispatcher", "A 9537 számú vonat azonnal álljon meg!", after=60)
    assert all("120 számú szelvényben kidőlt fa" in day.paper(name) for name in ("register", "hand-over"))
    assert f"{day.line.label('stop_call', 'en').capitalize()}: 9537" in day.paper("register")


def test_an_arrival_whose_release_was_undone_is_in_doubt(day):
    day.sets_out()
    day.say("crew", ARRIVED, after=1500)
    day.say("dispatcher", "A 9537 Gutorföldére megérkezett. Kovács.")
    (freed,) = (claim for claim in day.shift.state.claims.values() if claim.kind == "authority")
    day.decide(events.ReleaseUndone, claim=freed.id)
    assert all(f"? {day.line.label('release_undone', 'en')}" in day.paper(name) for name in ("register", "hand-over"))
