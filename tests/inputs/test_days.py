from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.dispatch.model.timetable import moved_working_days
from assistant.errors import BadValue
from assistant.inputs.days import read_days

YEAR = [date(2027, 1, 1) + timedelta(n) for n in range(365)]
NAMES = ["hétfőn", "kedden", "szerdán", "csütörtökön", "pénteken", "szombaton", "vasárnap"]


def in_summer(day):
    return date(2027, 6, 20) <= day <= date(2027, 8, 30)


@pytest.mark.parametrize(
    ("cells", "runs"),
    [
        (
            "vasárnap nem közlekedik|Nem közlekedik: V|naponta, vasárnap nem|vasárnapot kivéve naponta|not on Sundays"
            "|vasárnap nem, egyébként naponta|naponta (kivéve V)|H-tól Szo-ig|123456-",
            lambda day: day.weekday() != 6,
        ),
        ("minden szombaton|csak Szo|Közlekedik szombaton, vasárnap nem", lambda day: day.weekday() == 5),
        ("H-P, szombaton nem közlekedik|szombaton, vasárnap nem közlekedik", lambda day: day.weekday() < 5),
        (
            "2027.06.20-tól 2027.08.30-ig|VI. 20-tól VIII. 30-ig naponta|június 20-tól augusztus 30-ig"
            "|2027.06.20-08.30.|from 20 June to 30 August 2027|2027. június 20. és augusztus 30. között",
            in_summer,
        ),
        ("2027-06-20-tól|2027. VI. 20-ától naponta", lambda day: day >= date(2027, 6, 20)),
        ("2027.08.30-ig szombaton", lambda day: day <= date(2027, 8, 30) and day.weekday() == 5),
        (
            "Nem közlekedik VI. 20-tól VIII. 30-ig|naponta, kivéve 2027-06-20 - 2027-08-30",
            lambda day: not in_summer(day),
        ),
        ("H-P, valamint VI.20-tól VIII.30-ig naponta", lambda day: day.weekday() < 5 or in_summer(day)),
        ("VI.20-tól VIII.30-ig vasárnap nem közlekedik", lambda day: not (in_summer(day) and day.weekday() == 6)),
        ("XII. 20-tól I. 6-ig", lambda day: not date(2027, 1, 6) < day < date(2027, 12, 20)),
        (
            "H-P, XII. 24-én és 31-én nem|Mon-Fri, not 24 and 31 Dec",
            lambda day: day.weekday() < 5 and (day.month, day.day) not in ((12, 24), (12, 31)),
        ),
    ],
)
def test_a_phrase_gives_its_days(cells, runs):
    for cell in cells.split("|"):
        days = read_days(cell)
        assert [day for day in YEAR if days.include(day) != runs(day)] == [], cell


@pytest.mark.parametrize(
    "cell",
    [
        "tanítási napokon", "†", "-", "péntektől", "péntekig", "VI. 20-tól", "nem közlekedik", "Szombathely",
        "II. 30-án", "H-P kivéve H-P",
        "szombaton, ünnepnapon nem közlekedik", "hétfői munkanapokon", "2027-08-30 - 2027-06-20",
    ],
)  # fmt: skip
def test_what_is_not_understood_or_can_be_read_in_two_ways_is_refused(cell):
    with pytest.raises(BadValue):
        read_days(cell)


@given(
    st.sets(st.integers(0, 6), min_size=1, max_size=6),
    st.sampled_from(["{} nem közlekedik", "nem közlekedik {}", "naponta, kivéve {}"]),
)
def test_a_negation_gives_exactly_the_other_days(chosen, form):
    listed = ", ".join(NAMES[n] for n in sorted(chosen))
    runs, other = read_days(listed), read_days(form.format(listed))
    assert all(runs.include(day) == (day.weekday() in chosen) != other.include(day) for day in YEAR[:7])


_PIECES = "naponta H - P V Szo , és de nem kivéve kivételével közlekedik VI. 20 -tól -ig 2027. 06. 31-én között ("


@given(st.lists(st.sampled_from(_PIECES.split()), max_size=8), st.sampled_from(["", " "]))
def test_any_phrase_is_read_or_refused_with_a_cause(pieces, gap):
    try:
        days = read_days(gap.join(pieces))
    except BadValue as error:
        assert error.sentence("hu")
    else:
        assert days.on or days.seasons


def test_a_moved_working_day_can_be_listed_where_the_calendar_lacks_it():
    rest, work = date(2030, 8, 19), date(2030, 8, 10)
    assert [read_days("munkanap").include(day, {rest: work}) for day in (rest, work)] == [False, True]
    assert (date(2024, 8, 19), date(2024, 8, 3)) in moved_working_days(date(2024, 1, 1), date(2024, 12, 31), {})
