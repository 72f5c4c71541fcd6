# Line 35, simplified working by phone. Line clear and arrival reports use F.2's wordings.
format: 4
name: Mernye – Tab
rulebook: VU 35

# In the order that even trains run.
places:
  - Mernye
  - {name: Felsőmocsolád, kind: siding, crossing: false, also: [Mocsolád]}
  - {name: Kisbárapáti, kind: siding}
  - {name: Bonnya, kind: halt, crossing: false}
  - {name: Andocs, kind: halt, crossing: false}
  - {name: Karád, kind: block_post}
  - {name: Somogymeggyes, kind: block_post, consent: true}
  - {name: Kapoly, kind: siding, crossing: false}
  - Tab

settings:
  longest_train_metres: 300

rules:
  section_occupied: "6.4.2.2, 6.6.1.5"
  consent_missing: "6.1.1.1"
  shut_in_forbidden: "3.7, 6.4.1"
  train_too_long: "3"
  last_train_unnamed: "6, F.2 15.7.5.8"
  keys_released: "5.8.4"
  keys_while_approaching: "5.8.4"
  keys_overdue: "5.8.4.2"

releases:
  shut_in: "6.4.2.2"
  keys_back: "5.8.6.1"

# There are no check signals here, and the keys are out only while the points are cleaned.
alerts:
  keys_released:
    severity: critical
    hu: "{place:on} váltótisztítás folyik; a(z) {train} engedélyét vonja vissza, amíg a befejezését nem jelentik"
    en: "The points at {place} are being cleaned; withdraw the authority of {train} until the work is reported done"
  keys_while_approaching:
    severity: critical
    hu: "A(z) {other} engedélye {place:on} át szól; a váltótisztítást az elhaladásáig ne kezdjék meg"
    en: "{other} is authorised through {place}; the cleaning must not begin until it has passed"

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
    also: [tisztíthatom a váltót, takaríthatom a váltókat]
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
  sign_on:
    like: sign_on
    section: "4.7"
    wording: "A {train} sz. vonat jelentkezik. [A mobiltelefon száma: {phone}.] {name}."
  key_bunch_issued:
    section: "5.11"
    speaker: dispatcher
    kind: report
    optional: true
    free: true
    wording: "A {train} sz. vonat részére {place} kulcskötegét kiadtam. {name}."
    readback: [train]
  key_bunch_returned:
    like: key_bunch_issued
    wording: "A {train} sz. vonat személyzetétől {place} kulcskötegét visszavettem. {name}."

topics:
  key_bunch: [kulcsköteg*, kulcskötegét]

verbs:
  issued: [kiadtam, kiadtuk, kiadtad, kiadta, kiadva]
  taken_back: [visszavettem, visszavettük, visszavetted, visszavette, visszavéve]
