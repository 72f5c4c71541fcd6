# Line 23, dispatched by radio from Lenti (MERÁFI).
format: 4
name: Rédics – Zalaegerszeg
rulebook: VU 23
seat: Lenti

# In the order that even trains run.
places:
  - {name: Rédics, sprung_points: true}
  - {name: Lenti, reports: false}
  - {name: Lentiszombathely, kind: halt}
  - {name: Iklódbördőce, kind: halt}
  - {name: Csömödér-Páka, also: [Csömödér, Páka], sprung_points: true}
  - {name: Ortaháza, kind: halt}
  - {name: Gutorfölde, sprung_points: true}
  - {name: Rádiháza, kind: halt}
  - {name: Tófej, kind: siding}
  - {name: Bak, sprung_points: true}
  - {name: Sárhida, kind: halt}
  - {name: Bocfölde, kind: halt}
  - {name: Zalaegerszeg, also: [Egerszeg]}

settings:
  longest_train_metres: 300
  crossing: when_restricted
  shunting_margin_minutes: 5

rules:
  section_occupied: "7.3"
  crossing_conflict: "7.10.1.2"
  track_occupied: "7.8.1, 7.10.4.2"
  crossing_unannounced: "7.10.1.1"
  points_unchecked: "7.11.2"
  keys_released: "7.7.1"
  keys_while_approaching: "7.7.1"
  keys_overdue: "9.6"
  no_authority: "7.6.2.3"
  beyond_authority: "8.3"
  train_too_long: "3.1"
  shunting_overrun: "8.8.2"
  shunting_untimed: "8.8.2"
  shunting_conflict: "7.10.3"
  shunting_near_train: "8.8.7"

releases:
  arrival: "7.6.2.4"
  departure: "7.6.3.4"
  moved_aside: "7.8.1"
  keys_back: "7.7.3.4, 9.9"

templates:
  request:
    section: "7.6.3.1"
    speaker: crew
    kind: request
    effect: request
    wording: "Mehet-e kb. {time} perckor [{length} méterrel] a {train} számú vonat {place} állomásra. {name}."
    answers: [authority, refusal]
  departure:
    section: "7.6.3.4"
    speaker: crew
    kind: report
    effect: departure
    wording: "A {train} számú vonat {place} (állomásról|állomás bejárati irányú ellenőrző jelzőjétől) {time} perckor (kihaladt|elindult). {name}."
    readback: [train, place]
  authority:
    section: "7.6.3.2"
    speaker: dispatcher
    hearer: [crew]
    kind: order
    effect: authority
    wording: "Vonatot nem indítok, a {train} számú vonat {place} (állomásig|állomás ellenőrző jelzőjéig) jöhet. {name}."
    readback: [train, place, limit, opposing_train]
    repeats: [train, opposing_train]
  arrival:
    section: "7.6.3.3"
    speaker: crew
    kind: report
    effect: arrival
    wording: "A {train} számú vonat {place} (állomásra|állomás bejárati irányú ellenőrző jelzőjéhez) {time} perckor megérkezett. {name}."
    readback: [train, place]
  unplanned_stop:
    section: "7.6.3.5"
    speaker: crew
    kind: report
    effect: unplanned_stop
    wording: "A {train} számú vonat {chainage} számú szelvényben {reason} ok miatt {time} perckor megállt. {name}."
    readback: [train, chainage]
  key_release:
    section: "7.7.3.2"
    speaker: dispatcher
    hearer: [crew]
    kind: order
    effect: keys_out
    wording: "Kulcsfüggés a {train} számú vonat részére {place} állomáson {time} perckor feloldható. {name}."
    readback: [train, place, time]
  key_restored:
    section: "7.7.3.4"
    speaker: crew
    kind: report
    effect: keys_in
    wording: "Kulcsfüggés feloldása a {train} számú vonatnál {place} állomáson {time} perckor befejezve. Vágányhelyzet: {remark}. {name}."
    readback: [train, place]
  points_care_release:
    section: "9.6"
    speaker: dispatcher
    kind: order
    effect: keys_out
    wording: "Kulcsfüggés váltógondozás céljából {place} állomáson {time} perckor {until} percig feloldható. {name}."
    readback: [place, time, until]
  points_care_restored:
    section: "9.9"
    speaker: crew
    kind: report
    effect: keys_in
    wording: "Kulcsfüggés feloldás {place} állomáson {time} perckor befejezve. {name}."
    readback: [place]
  key_request:
    section: "7.7.3.2"
    speaker: crew
    kind: request
    free: true
    wording: "Kérem a kulcsfüggés feloldását a {train} számú vonat részére {place} állomáson. {name}."
    answers: [keys_out, permission, shunting, refusal]
  key_permission_request:
    like: key_request
    wording: "Kérek engedélyt a kulcsfüggés feloldására a {train} számú vonat részére {place} állomáson. {name}."
  ready:
    section: "8.8.10"
    speaker: crew
    kind: report
    optional: true
    effect: ready
    free: true
    needs: [train]
    wording: "A {train} számú vonat indulásra kész. {name}."
    readback: [train]
  sign_on:
    like: sign_on
    section: "6.8–6.9"
    wording: "A {train} sz. vonat jelentkezik. [A mobiltelefon száma: {phone}.] {name}."
