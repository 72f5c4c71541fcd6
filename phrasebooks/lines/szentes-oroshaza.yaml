# Line 147, dispatched by phone from Szentes (MEFI). Requests use F.2's wordings; departures are not reported.
format: 4
name: Szentes – Orosháza
rulebook: VU 147
seat: Szentes

# In the order that even trains run.
places:
  - {name: Szentes, reports: false}
  - {name: Donát, kind: halt, also: [Dónát]}
  - {name: Pusztatemplom, kind: halt}
  - {name: Fábiánsebestyén, kind: halt}
  - {name: Újváros, kind: halt}
  - {name: Gádoros, sprung_points: true}
  - {name: Justhmajor, kind: halt, also: [Jusztmajor]}
  - {name: Szentetornya, kind: halt}
  - {name: Gyopárosfürdő, kind: halt}
  - Orosháza

settings:
  longest_train_metres: 200
  crossing: always
  shunting_margin_minutes: 10

rules:
  section_occupied: "3.4.1"
  crossing_conflict: "3.9.1.1"
  track_occupied: "3.9.1.2"
  crossing_unannounced: "3.15"
  points_unchecked: "3.19.2"
  keys_released: "3.14"
  keys_while_approaching: "3.14"
  train_too_long: "3.5"
  shunting_near_train: "3.17.2"

releases:
  arrival: "3.4.1"
  moved_aside: "3.9.1.2"
  keys_back: "3.14"

templates:
  authority:
    section: "3.13.1.2"
    speaker: dispatcher
    hearer: [crew, dispatcher]
    kind: order
    effect: authority
    wording: "Vonatot nem indítok. [Ha ott a {opposing_train} sz. vonat,] a {train} sz. vonat {place} (szolgálati helyig|állomás ellenőrző jelzőjéig) jöhet. {name}."
    readback: [train, place, limit, opposing_train]
    repeats: [train, opposing_train]
  arrival:
    section: "3.13.1.3"
    speaker: crew
    kind: report
    effect: arrival
    wording: "A {train} sz. vonat {place} (szolgálati helyre|állomás ellenőrző jelzőjéhez) {time} perckor megérkezett. {name}."
    readback: [train, place]
  unplanned_stop:
    section: "3.13.1.4"
    speaker: crew
    kind: report
    effect: unplanned_stop
    wording: "A {train} számú vonat {chainage} számú szelvényben {reason} ok miatt {time} perckor megállt. {name}."
    readback: [train, chainage]
  key_release:
    section: "3.14"
    speaker: dispatcher
    hearer: [crew]
    kind: order
    effect: keys_out
    wording: "Kulcsfüggés a {train} számú vonat részére {place} állomáson {time} perckor feloldható. {name}."
    readback: [train, place, time]
  key_restored:
    section: "3.14"
    speaker: crew
    kind: report
    effect: keys_in
    wording: "Kulcsfüggés feloldása a {train} számú vonatnál {place} állomáson {time} perckor befejezve. {name}."
    readback: [train, place]
  key_request:
    section: "3.14"
    speaker: crew
    kind: request
    free: true
    wording: "Kérem a kulcsfüggés feloldását a {train} számú vonat részére {place} állomáson. {name}."
    answers: [keys_out, permission, shunting, refusal]
  key_permission_request:
    like: key_request
    wording: "Kérek engedélyt a kulcsfüggés feloldására a {train} számú vonat részére {place} állomáson. {name}."
  boarding_finished:
    section: "3.9.1.1"
    speaker: crew
    kind: report
    optional: true
    effect: boarded
    free: true
    wording: "A {train} számú vonatnál {place} állomáson a felszállás befejezve. {name}."
    also: [le, leszállás, ajtók, zárva]
    readback: [train]
