"""The three outcomes of a remark, and what the model may never excuse."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from assistant.archive.versions import code_digest
from assistant.language.dialect import standard_spellings
from assistant.language.words import Transcript, Word
from assistant.phrasebook.loader import load_line, rebuild_line, shipped_lines
from assistant.phrasebook.messages.samples import failures
from assistant.phrasebook.words.remarks import KEYS_MODEL, REMARK_MODEL, judge_remark
from assistant.pipeline.check import judge
from tests.dialogue import REDICS, line_named
from tests.dispatch.shifts import ORDER, RIGHT, heard

CHAT = ["Üdvözlöm a családot.", "Este nézed a meccset?", "Finom volt a pogácsa.", "Hétvégén szüretelünk."]
LEAVES = "A 9537 számú vonat Bak állomásról 22 óra 26 perckor kihaladt. Szabó."  # the time of these shifts


def outcome(line, *rows):
    speakers = ["dispatcher", "crew", "crew", "dispatcher"]
    report = judge(
        line, [heard(n, speaker, text) for n, (speaker, text) in enumerate(zip(speakers, rows, strict=False))]
    )
    return next(iter(report.exchanges.values())).status, list(report.alerts.values())


def test_a_remark_that_is_not_sure_is_a_silent_notice_and_so_is_what_follows_from_it(line):
    rows = ORDER, f"{RIGHT} Rédicsen finom a lángos.", LEAVES, "A 9537 Bakról kihaladt."
    status, (notice, departure) = outcome(line, *rows)
    assert status == "unverified" and notice.text["en"].startswith(
        "The values agree. This was also said: “Rédicsen finom"
    )
    assert [(a.kind, a.severity, a.silent, a.under) for a in (notice, departure)] == [
        ("readback_unverified", "notice", True, None),
        ("no_authority", "notice", True, notice.id),
    ]


@pytest.mark.parametrize(
    ("remark", "named"),
    [("De biztos, hogy szabad a pálya?", "A doubt was voiced"), ("Á, mégse, hagyjad az egészet.", "taken back")],
)
def test_a_risky_remark_sounds_with_its_words_and_its_class(line, remark, named):
    status, (alert, departure) = outcome(line, ORDER, f"{RIGHT} {remark}", LEAVES, "A 9537 Bakról kihaladt.")
    assert (status, alert.severity, alert.silent) == ("unverified", "warning", False)
    assert named in alert.text["en"] and remark.rstrip(".") in alert.text["en"]
    assert (departure.kind, departure.severity, departure.under) == ("no_authority", "critical", alert.id)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    st.lists(st.sampled_from(CHAT), max_size=2),
    st.lists(st.sampled_from(CHAT), max_size=2),
    st.sampled_from(["A 9573 Gutorföldéig jöhet.", "A 9537 Lentiig jöhet.", "A 9537 Gutorföldéig nem jöhet."]),
)
def test_small_talk_keeps_a_tick_and_hides_no_mismatch(before, after, wrong):
    line = line_named(REDICS)
    assert outcome(line, ORDER, " ".join([*before, RIGHT, *after]))[0] == "confirmed"
    assert outcome(line, ORDER, " ".join([*before, wrong, *after]))[0] == "mismatch"


@pytest.mark.parametrize("remark", ["Tízkor iszunk egy kávét.", "Rédicsen ebédelek.", "Üdvözlöm a 9542-est."])
def test_the_model_excuses_no_value_that_the_order_lacks(line, remark):
    assert outcome(line, ORDER, f"{RIGHT} {remark}")[0] != "confirmed"
    assert outcome(line, f"{ORDER} {remark}", RIGHT)[0] != "confirmed"


def test_a_remark_that_was_not_made_out_is_never_sure(line):
    words = Transcript.of_text(CHAT[0]).words
    assert judge_remark(line.reader.terms(words)).band == "harmless"
    assert judge_remark(line.reader.terms([*words[:-1], words[-1].but(clear=False)])).band != "harmless"


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.text(min_size=1, max_size=40), min_size=1, max_size=100), st.booleans())
def test_any_words_can_be_judged(texts, sounded_out):
    terms = line_named(REDICS).reader.terms([Word(text=text, sounded_out=sounded_out) for text in texts])
    if any(term.text for term in terms):
        assert judge_remark(terms).band in ("harmless", "unsure", "suspect", "risky")


def test_a_lines_own_asides_are_stock_phrases_that_the_model_can_veto(tmp_path):
    path = tmp_path / "own.yaml"
    path.write_text(
        f"extends: {REDICS}\nasides: {{courtesy: [pacsi tesó, biztos vagy ebben], small_talk: [zrínyizés]}}\n", "utf-8"
    )
    own = load_line(path)
    assert outcome(own, ORDER, "A 9537 pacsi tesó Gutorföldéig jöhet. Szabó. Zrínyizés.")[0] == "confirmed"
    assert outcome(own, ORDER, f"{RIGHT} Biztos vagy ebben.")[0] == "unverified"


def test_a_phrasebook_without_the_rules_of_remarks_raises_their_kind(line):
    older = rebuild_line("older", (*line.texts, "rules: {remark_unsure: null, remark_risky: null}"))
    _, [alert] = outcome(older, ORDER, f"{RIGHT} De biztos, hogy szabad a pálya?")
    assert alert.rule == "readback_unverified"


def test_the_weights_count_in_the_digest_of_the_rules(tmp_path):
    same, changed = tmp_path / "same.npz", tmp_path / "changed.npz"
    same.write_bytes(REMARK_MODEL.read_bytes())
    changed.write_bytes(REMARK_MODEL.read_bytes() + b"\0")
    assert code_digest(weights=(same, KEYS_MODEL)) == code_digest() != code_digest(weights=(changed, KEYS_MODEL))


@pytest.mark.parametrize(
    ("dialect", "standard"), [("gyühet", "jöhet"), ("mögérközött", "megérkezett"), ("bakrú", "bakról")]
)
def test_dialect_leads_to_the_standard_word(dialect, standard):
    assert standard in standard_spellings(dialect)


@pytest.mark.parametrize("name", shipped_lines())
def test_every_shipped_template_knows_its_own_samples(name):
    assert list(failures(line_named(name))) == []
