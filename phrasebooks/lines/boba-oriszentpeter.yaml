# Line 25, remote-controlled. Line clear is spoken only between the control centres, so they and the junctions bound the sections.
format: 4
name: Boba – Őriszentpéter
rulebook: VU 25

# In the order that even trains run. The distances are approximate.
places:
  - {name: Boba, km: 0, reports: false}
  - {name: Jánosháza elágazás, kind: remote, km: 2, controlled_by: Ukk}
  - {name: Kemenespálfa, kind: halt}
  - {name: Jánosháza, kind: remote}
  - {name: Nemeskeresztúr, kind: remote}
  - {name: Rigács, kind: halt}
  - {name: Ukk, km: 17, reports: false}
  - {name: Dabronc, kind: halt}
  - {name: Ötvös, kind: remote}
  - {name: Türje, kind: halt}
  - {name: Zalabér-Batyk, kind: remote, also: [Zalabér, Batyk]}
  - {name: Pakod, kind: halt}
  - {name: Pókaszepetk, kind: remote}
  - {name: Kemendollár, kind: halt}
  - {name: Zalaszentiván, km: 52, reports: false, also: [Szentiván]}
  - {name: Zalaszentiván elágazás, kind: remote, km: 57, controlled_by: Zalaszentiván}
  - {name: Andráshida elágazás, kind: remote, km: 59, controlled_by: Zalaszentiván}
  - {name: Zalaegerszeg-Ola, kind: halt}
  - {name: Andráshida, kind: remote}
  - {name: Bagod, kind: halt}
  - {name: Zalaszentgyörgy, kind: halt}
  - {name: Zalacséb-Salomvár, kind: remote, also: [Zalacséb, Salomvár]}
  - {name: Budafa, kind: halt}
  - {name: Zalapatakalja, kind: halt}
  - {name: Zalalövő, km: 82, reports: false}
  - {name: Felsőjánosfa, kind: halt}
  - {name: Pankasz, kind: remote}
  - {name: Nagyrákos, kind: halt}
  - {name: Őriszentpéter, km: 95, reports: false}

# The chord from Kerta, which avoids Boba, and the loop through Zalaegerszeg.
branches:
  - [{name: Kerta, reports: false}, {name: Kerta elágazás, kind: remote, consent_of: Boba}, Jánosháza elágazás]
  - [Zalaszentiván elágazás, {name: Zalaegerszeg, km: 60, reports: false, also: [Egerszeg]}, Andráshida elágazás]

# Named in messages, but on other lines.
neighbours: [Sümeg, Zalaszentgrót, Nagykapornak, Egervár-Vasboldogasszony, Körmend, Bajánsenye]

settings:
  interlocked: true
  top_speed: 120

rules:
  arrival_overdue: null  # 8.3: arrivals are reported only when the equipment has failed
  work_overrun: "4.2, 11.3"
  section_closed: "11.3"
  consent_missing: "8.1"

releases:
  offered_onward: "8.3"
  opposing_offered: "8.3"
  named_as_last: "8.3"
  awaiting_train_left: "8.3"
  junction_cleared: "1.4, 8.1"
  possession_ended: "11.3"

templates:
  sign_on: null
  radio_check_call:
    section: "2.2"
    speaker: crew
    kind: report
    effect: sign_on
    wording: "A {train} számú vonat mozdonyvezetője kéri, hogy {place} állomáson a forgalomirányító jelentkezzen rádiópróbára. {name}, {post}. Vétel."
    readback: [train]
    reply: radio_check_ack
  radio_check_ack:
    section: "2.2"
    speaker: dispatcher
    kind: reply
    wording: "{place} állomáson a forgalomirányító a {train} számú vonat részére rádiópróbára jelentkezik. Adását (jól|rosszul) hallom. {name}. Vétel."
  mobile_sign_on:
    section: "2.2"
    speaker: crew
    kind: report
    effect: sign_on
    wording: "A {train} számú vonat mozdonyvezetője {place} állomás forgalomirányítójánál jelentkezik. A mobiltelefon száma: {phone}. {name}, {post}."
    readback: [train, phone]
    reply: mobile_sign_on_ack
  mobile_sign_on_ack:
    section: "2.2"
    speaker: dispatcher
    kind: reply
    wording: "{place} állomáson a forgalomirányító a {train} számú vonat jelentkezését vette. Visszaismétlem a mobiltelefon számát: {phone}. {name}."
  ready:
    section: "12.3"
    speaker: crew
    kind: report
    optional: true
    effect: ready
    free: true
    needs: [train]
    wording: "A {train} számú vonat indulásra kész. {name}."
    readback: [train]
  points_care_request:
    section: "4.2"
    speaker: crew
    kind: request
    free: true
    wording: "{place} állomáson a váltógondozáshoz kérek engedélyt. {name}."
    answers: [points_care, permission, refusal]
  points_care:
    section: "4.2"
    speaker: dispatcher
    kind: order
    effect: points_care
    free: true
    wording: "{place} állomáson a [(kezdőponti|végponti)] váltógondozás {time} perctől {until} percig engedélyezve. {name}."
    repeats: [place]
  points_care_done:
    section: "4.2"
    speaker: crew
    kind: report
    free: true
    wording: "{place} állomáson a váltógondozás befejezve. {name}."
    readback: [place]
