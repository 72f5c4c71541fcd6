"""Keys that their holder gives back in his own words (VU 23 7.7.3.4). Anything less only proposes the release."""

from assistant.dispatch.claims import holders, table
from assistant.dispatch.cues.plain_words import PlainWords
from assistant.dispatch.model.claims import Claim, Shortfall
from assistant.dispatch.model.desk import Desk
from assistant.dispatch.readback import parties
from assistant.dispatch.readback.pairing import AFTERTHOUGHT_SECONDS
from assistant.dispatch.traffic import stations
from assistant.phrasebook.line import DISPATCHER
from assistant.phrasebook.words.remarks import judge_keys_report


def _has_its_own_message(report: PlainWords) -> bool:
    """A prescribed report has been judged as one, and a readback is no report."""
    effects = {report.desk.line.templates[part.template].entry.effect for part in report.parts}
    return "keys_in" in effects or "keys_out" in effects or any(part.role == "readback" for part in report.parts)


def _is_whole_and_past(report: PlainWords) -> bool:
    trails_off = report.heard.transcript.words[-1].text.endswith(("…", "..."))
    return not (trails_off or report.heard.holes or report.is_of_the_future)


def _meant(report: PlainWords) -> list[Claim]:
    out = list(report.desk.claims.open("keys"))
    named = [claim for claim in out if claim.held[0] in report.places]
    return named if report.places else out


def note_their_return(report: PlainWords) -> None:
    desk, heard, parse = report.desk, report.heard, report.statements[0].parse
    is_the_giver = heard.speaker == DISPATCHER or (report.is_echo and not heard.speaker)
    if is_the_giver or not (meant := _meant(report)) or not parse.is_hungarian or _has_its_own_message(report):
        return
    reporter = holders.Reporter(
        party=heard.speaker, name=parse.name, train=report.named_train, spelt=heard.transcript.typed
    )
    own = [claim for claim in meant if holders.is_the_holder(desk, claim, reporter)]
    if not own and (parties.role_of(desk, heard.speaker) == DISPATCHER or report.named_train):
        return
    said = judge_keys_report(parse.terms)
    if said == "back" and len(own) == 1 and _is_whole_and_past(report):
        stations.take_keys_back(desk, own[0], report.evidence("keys_back"))
    elif said != "other":
        why: Shortfall = "not_plain" if own else "not_the_holder"
        for claim in own or meant:
            table.propose(desk, claim, why)
        if said == "back":
            table.tell_of_proposal(desk, (own or meant)[0], why)


def were_just_reported(desk: Desk) -> bool:
    """In plain words, which make no exchange. The dispatcher may say that back in the rulebook's."""
    keys = [claim for claim in desk.claims.values() if claim.kind == "keys"]
    moments = [own.at for claim in keys for own in (*claim.releases[-1:], claim.proposal) if own]
    return any(desk.now - at <= AFTERTHOUGHT_SECONDS for at in moments)
