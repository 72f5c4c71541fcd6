# Line 35, simplified working by phone. Line clear and arrival reports use F.2's wordings.
format: 1
name: Mernye – Tab
rulebook: VU 35

# In the order that even trains run.
places:
  - Mernye
  - {name: Felsőmocsolád, kind: siding, crossing: false, also: [Mocsolád]}
  - {name: Kisbárapáti, kind: siding}
  - {name: Bonnya, kind: halt}
  - {name: Andocs, kind: halt}
  - {name: Karád, kind: block_post}
  - {name: Somogymeggyes, kind: block_post, consent: true}
  - {name: Kapoly, kind: siding}
  - Tab

rules:
  section_occupied: "6.4.2.2, 6.6.1.5"
  consent_missing: "6.1.1.1"
  shut_in_forbidden: "6.4.1"
  keys_overdue: "5.8.4.2"

templates:
  points_cleaning_request:
    section: "5.8.4.1"
    speaker: crew
    kind: request
    wording: "{place} megálló-rakodóhelyen {time} perctől {until} percig a váltótisztításhoz kérek engedélyt. {name}."
    answers: [keys_out, permission, refusal]
  points_cleaning_grant:
    section: "5.8.4.2"
    speaker: dispatcher
    kind: order
    effect: keys_out
    wording: "Engedély a {place} megálló-rakodóhelyen {time} perctől {until} percig a váltótisztításhoz. {name}."
    readback: [place, time, until]
    repeats: [place]
  points_cleaning_done:
    section: "5.8.6.1"
    speaker: crew
    kind: report
    effect: keys_in
    wording: "{place} megálló-rakodóhelyen a váltótisztítás {time} perckor befejezve, a berendezés szabványos állásban van. {name}."
    readback: [place]
  consent:
    like: lc_consent
    section: "6.1.1.3"
    wording: "{from_place} szolgálati helytől {to_place} szolgálati helyig a {train} sz. vonat közlekedéséhez hozzájárulok. {name}."
  shut_in_request:
    section: "6.4.2.2"
    speaker: crew
    kind: request
    effect: shut_in_request
    wording: "A {train} sz. vonat {place} megálló-rakodóhelyen a {track} sz. vágányra megérkezett. Kérek engedélyt a kizárkózás megkezdéséhez. {name}."
    answers: [permission, shunting, refusal]
  shut_in_report:
    section: "6.4.2.2"
    speaker: crew
    kind: report
    effect: shut_in
    wording: "A {train} sz. vonat {place} megálló-rakodóhelyen a {track} sz. vágányra ki van zárva, a vonat megfutamodás ellen biztosítva van. Főkulcs (a birtokomban van|a berendezésben, szabványos állásban van). {name}."
    readback: [train, place]
  shut_out_request:
    section: "6.4.2.2"
    speaker: crew
    kind: request
    wording: "A {other_train} sz. vonat {place} megálló-rakodóhelyen a {other_track} sz. vágányról kijárt. Kérek engedélyt a {train} sz. vonattal a {from_track} sz. vágányról a {to_track} sz. vágányra átállni. {name}."
    answers: [permission, shunting, refusal]
  onward_request:
    section: "6.4.2.2"
    speaker: crew
    kind: request
    effect: request
    wording: "Mehet-e [kb. {time} perckor] a {train} sz. vonat [{length} méterrel] {place} állomásra. [A {track} számú vágányra beállított] kocsik megfutamodás ellen biztosítva vannak, a berendezés szabványos állásban le van zárva, a főkulcs (az őrizetemben van|a berendezésben, szabványos állásban van). {name}."
    answers: [authority, refusal]
  shunt_request:
    section: "7.8.1"
    speaker: crew
    kind: request
    effect: arrival
    wording: "A {train} sz. vonat {place} megálló-rakodóhelyre megérkezett. Kérek engedélyt a tolatás megkezdéséhez. {name}."
    answers: [shunting, permission, refusal]
  shunt_request_after:
    section: "7.8.1"
    speaker: crew
    kind: request
    wording: "A {other_train} sz. vonat {place} megálló-rakodóhely {track} sz. vágányról kijárt. Kérek engedélyt a {train} sz. vonattal a tolatás megkezdéséhez. {name}."
    answers: [shunting, permission, refusal]
  shunt_done:
    section: "7.8.2"
    speaker: crew
    kind: report
    effect: shunting_done
    wording: "A {train} sz. vonattal {place} megálló-rakodóhelyen a tolatás befejezve."
    readback: [train, place]
