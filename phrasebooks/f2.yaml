# MÁV's F.2 traffic rules: the messages and rules that every Hungarian line inherits.
format: 4
extends: hungarian
rulebook: F.2

rules:
  field_missing: ""
  readback_missing: "1.4.16"
  readback_incomplete: "1.4.16"
  readback_mismatch: "1.4.16"
  readback_unverified: "1.4.16"
  remark_unsure: "1.4.16"
  remark_risky: "1.4.16"
  readback_rejected: "1.4.16"
  order_not_heard: "1.4.16"
  emergency_call: "19.1.2"
  stop_call: "1.4.16"
  call_unclear: "1.4.16"
  call_broken_off: "1.4.16"
  entry_not_understood: ""
  train_unknown: "13.1"
  breakdown: "15.19.2"
  train_divided: "5.4"
  runaway: "5.5.2"
  section_closed: "17.4"
  possession_over_train: "17.4.8.4"
  work_overrun: "17.4.10.2"
  block_occupied: "15.11.1.1"
  section_occupied: "15.3.1"
  arrival_not_entered: "15.11.1"
  closures_overlap: "17.4"
  release_unproved: "15.3.1"
  claim_old: "15.3.1"
  decision_lapsed: "1.4.16"
  no_authority: "15.7.1"
  left_on_a_remark: "15.7.1"
  beyond_authority: "15.7.1"
  authority_expired: "15.7.1"
  request_too_early: "15.7.1"
  condition_not_met: "15.7.1.3"
  wrong_direction: "15.1.8"
  departure_outside_notice: "15.8.3"
  arrival_overdue: "15.1.12"
  shunting_overrun: "4.1.4.3 b"

# The section on which each way of freeing a claim rests. Those that only keep the table in order have none.
releases:
  arrival: "15.11.1"
  departure: "15.9.1"
  left_the_line: "15.9.1"
  shut_in: "15.5.3"
  offered_onward: "15.11.5"
  opposing_offered: "15.11.5"
  named_as_last: "15.7.5.8"
  awaiting_train_left: "15.7.1.3"
  junction_cleared: "15.7.1"
  withdrawal: "15.7.6"
  shorter_authority: "15.7.6"
  order_read_back: "1.4.16"
  possession_ended: "17.4.10.2"
  vehicles_secured: "5.4, 5.5.2"

# What the dispatcher's screen suggests saying. F.2 prescribes no words for these.
prompts:
  readback_mismatch: "Hiba, ismétlem: {message}"
  readback_missing: "Ismétlem: {message}"
  readback_incomplete: "Ismétlem: {message}"
  readback_unverified: "Ismétlem: {message}"
  report: "Visszaismétlem: {message}"
  section_occupied: "A(z) {train} számú vonat engedélyét visszavonom."
  crossing_conflict: "A(z) {train} számú vonat engedélyét visszavonom."
  keys_released: "A(z) {train} számú vonat engedélyét visszavonom."
  points_unchecked: "A(z) {train} számú vonat engedélyét visszavonom."
  moving_into_danger: "A(z) {train} számú vonat azonnal álljon meg!"
  no_authority: "A(z) {train} számú vonat azonnal álljon meg!"
  beyond_authority: "A(z) {train} számú vonat azonnal álljon meg!"
  condition_not_met: "A(z) {train} számú vonat azonnal álljon meg!"

templates:
  # Route setting
  route_order_arrival:
    section: "2.8.1"
    speaker: dispatcher
    kind: order
    posts: route
    wording: "A {train} sz. vonat kb. {time} perckor bejár a {track} sz. vágányra."
    readback: [train, track]
  route_order_departure:
    section: "2.8.1"
    speaker: dispatcher
    kind: order
    posts: route
    wording: "A {train} sz. vonat kb. {time} perckor kijár a {track} sz. vágányról."
    readback: [train, track]
  route_order_through:
    section: "2.8.1"
    speaker: dispatcher
    kind: order
    posts: route
    wording: "A {train} sz. vonat kb. {time} perckor áthalad a {track} sz. vágányon."
    readback: [train, track]
  route_order_departure_after:
    like: route_order_departure
    wording: "A {opposing_train} sz. vonat behaladása után a {train} sz. vonat kb. {time} perckor kijár a {track} sz. vágányról."
    readback: [train, track, opposing_train]
  route_order_through_after:
    like: route_order_departure_after
    wording: "A {opposing_train} sz. vonat behaladása után a {train} sz. vonat kb. {time} perckor áthalad a {track} sz. vágányon."
  route_order_departure_no_opposing:
    like: route_order_departure
    wording: "A {train} sz. vonat kb. {time} perckor kijár a {track} sz. vágányról. Ellenvonat nincs útban."
  route_order_through_no_opposing:
    like: route_order_departure
    wording: "A {train} sz. vonat kb. {time} perckor áthalad a {track} sz. vágányon. Ellenvonat nincs útban."
  route_set_entry:
    section: "2.13.1"
    speaker: crew
    kind: report
    wording: "A {train} sz. vonat bejárata szabad a {track} sz. vágányra."
    readback: [train, track]
  route_set_exit:
    like: route_set_entry
    wording: "A {train} sz. vonat kijárata szabad a {track} sz. vágányról."

  # Line clear
  lc_request:
    section: "15.7.5.7"
    kind: request
    effect: request
    wording: "Mehet-e kb. {time} perckor [{length} méterrel] a {train} sz. vonat {place:ra}? {name}."
    answers: [authority, refusal]
  lc_request_after:
    like: lc_request
    section: "15.7.5.6"
    wording: "Ha itt a {opposing_train} sz. vonat, mehet-e kb. {time} perckor [{length} méterrel] a {train} sz. vonat {place:ra}? {name}."
  lc_request_wrong_track:
    like: lc_request
    section: "15.7.5.3"
    wording: "Mehet-e kb. {time} perckor [{length} méterrel] a {train} sz. vonat {place:ra} a helytelen [{letter}] vágányon? {name}."
  lc_request_wrong_track_after:
    like: lc_request
    section: "15.7.5.4"
    wording: "Ha itt a {opposing_train} sz. vonat, mehet-e kb. {time} perckor [{length} méterrel] a {train} sz. vonat {place:ra} a helytelen [{letter}] vágányon? {name}."
  lc_request_last_train:
    like: lc_request
    section: "15.7.5.8"
    wording: "Utolsó vonat a {opposing_train} sz. vonat. Mehet-e kb. {time} perckor [{length} méterrel] a {train} sz. vonat {place:ra}? {name}."
  lc_request_after_last:
    like: lc_request
    section: "15.7.5.9"
    wording: "Ha itt a {opposing_train} sz. utolsó vonat, mehet-e kb. {time} perckor [{length} méterrel] a {train} sz. vonat {place:ra}? {name}."
  lc_grant:
    section: "15.7.5.7"
    speaker: dispatcher
    kind: order
    effect: authority
    wording: "Vonatot nem indítok. A {train} sz. vonat {place:ra} jöhet. {name}."
    readback: [train, place, limit, opposing_train, running_track, letter]
    repeats: [train, place, opposing_train, running_track, letter]
  lc_grant_right_track:
    like: lc_grant
    section: "15.7.5.1"
    double_track: true
    wording: "A {train} sz. vonat {place:ra} jöhet. {name}."
  lc_grant_after:
    like: lc_grant
    section: "15.7.5.6"
    wording: "Vonatot nem indítok. Ha ott a {opposing_train} sz. vonat, a {train} sz. vonat {place:ra} jöhet. {name}."
  lc_grant_wrong_track:
    like: lc_grant
    section: "15.7.5.3"
    wording: "Vonatot nem indítok. A {train} sz. vonat {place:ra} jöhet a helytelen [{letter}] vágányon. {name}."
  lc_grant_wrong_track_after:
    like: lc_grant
    section: "15.7.5.4"
    wording: "Vonatot nem indítok, ha ott a {opposing_train} sz. vonat, a {train} sz. vonat {place:ra} jöhet a helytelen [{letter}] vágányon. {name}."
  lc_refusal:
    section: "15.7.7"
    speaker: dispatcher
    kind: order
    effect: refusal
    wording: "A {train} sz. vonatot {reason} ok miatt nem fogadom. Engedélyt kb. {wait_minutes} perc múlva adok. {name}."
    also: [sajnos, jelenleg, egyelőre, még, kapok, kapsz, adsz, ad]
    readback: [train]
    repeats: [train]
  lc_consent:
    section: "15.7.5.10"
    speaker: dispatcher
    kind: order
    effect: consent
    wording: "{from_place} állomástól {to_place} állomásig a {train} sz. vonat közlekedéséhez hozzájárulok. {name}."
    readback: [train, from_place, to_place]
  lc_witness_readout:
    section: "15.7.4"
    kind: reply
    effect: witness
    needs: [train]
    wording: "Engedély a {train} sz. vonat részére {from_place} állomástól {to_place} állomásig [a helytelenre] {time} perc. {name}."
  lc_add_inspection_stop:
    section: "15.7.5.12"
    speaker: dispatcher
    kind: order
    wording: "A vonatot {place} állomáson műszaki kocsi- és vonatvizsgálat céljából meg kell állítani."
    readback: [place]
  lc_add_rola:
    section: "15.7.5.12"
    kind: notice
    wording: "Ro-La"

  # Departure, advance notice, arrival
  departure_notice:
    section: "15.8.2"
    speaker: dispatcher
    kind: order
    effect: departure_notice
    posts: departure
    wording: "A {train} sz. vonat kb. {time} perckor (indul|rendkívüli módon áthalad), a vonat legnagyobb sebessége {speed} km/h. {name}."
    readback: [train, time, speed]
    reply: departure_notice_ack
  departure_notice_ack:
    section: "15.8.2"
    speaker: crew
    kind: reply
    wording: "A {train} sz. vonat kb. {time} perckor (indul|rendkívüli módon áthalad) {speed} km/h legnagyobb sebességgel. Értettem. {post}, {name}."
  departure_actual:
    section: "15.9.1"
    kind: report
    effect: departure
    wording: "A {train} sz. vonat {place} szolgálati helyről {time} perckor (indult|áthaladt|rendkívüli módon áthaladt)."
    readback: [train, place]
  advance_notice:
    section: "15.10.3"
    kind: report
    wording: "A {train} sz. vonat {place} felől közeledik. {name}."
    readback: [train, place]
  arrival_report:
    section: "15.11.5"
    speaker: dispatcher
    kind: report
    effect: arrival
    wording: "A {train} sz. vonat {place:ra} megérkezett. {name}."
    readback: [train, place]
    reply: arrival_ack
  arrival_ack:
    section: "15.11.5"
    speaker: dispatcher
    kind: reply
    wording: "A {train} sz. vonat visszajelentését {place:ról} vettem. {name}."

  # Authority to depart
  depart_order_indirect:
    section: "15.15.2.6"
    speaker: dispatcher
    kind: order
    wording: "A {train} sz. vonat a {track} sz. vágányról {time} perckor köteles elindulni. {name}."
    readback: [train, track, time]
  depart_authority_oral:
    section: "15.15.8"
    speaker: crew
    hearer: [crew, dispatcher]
    kind: order
    wording: "A {train} sz. vonat mehet."
    readback: [train]
  proceed_order:
    section: "15.15.8"
    speaker: dispatcher
    kind: order
    effect: proceed
    wording: "A {train} sz. vonat (továbbhaladhat|indulhat)."
    readback: [train]

  # Content prescribed, wording free: the wording is an example, and every value spoken must come back.
  speed_limit:
    section: "17.1.5"
    speaker: dispatcher
    kind: order
    free: true
    needs: [speed]
    wording: "[Rendelkezés] a {train} sz. vonat [részére:] {from_place} és {to_place} között legfeljebb {speed} km/h sebességgel haladhat. {name}."
  pass_signal_at_danger:
    section: "15.17.1.1"
    speaker: dispatcher
    kind: order
    free: true
    needs: [train]
    wording: "A {train} sz. vonat {place} állomás (megállj állású|használhatatlan) (bejárati|kijárati) jelzője mellett elhaladhat [legfeljebb {speed} km/h sebességgel]. {name}."
  shunt_permission_request:
    section: "4.1.2"
    speaker: crew
    kind: request
    free: true
    wording: "Kérek engedélyt a {train} sz. vonattal {place} állomáson a tolatáshoz. {name}."
    answers: [shunting, permission, refusal]
  shunt_permission:
    section: "4.1.4.3"
    speaker: dispatcher
    kind: order
    effect: shunting
    free: true
    wording: "A {train} sz. vonattal {place} állomáson a tolatás {time} perctől {until} percig (engedélyezve|megkezdhető). {name}."
    repeats: [train, place]
  shunt_finished:
    section: "4.1.8"
    speaker: crew
    kind: report
    effect: shunting_done
    free: true
    wording: "A {train} sz. vonattal {place} állomáson a tolatás befejezve. {name}."
    readback: [train, place]
  permission:
    section: "15.14.1.3"
    speaker: dispatcher
    kind: order
    effect: permission
    free: true
    wording: "A {train} sz. vonat részére {place} állomáson (a kizárkózás|az átállás) engedélyezve. {name}."
    repeats: [train, place]
  possession_request:
    section: "17.4.8.4"
    speaker: crew
    kind: request
    free: true
    wording: "Kérek engedélyt a vágányzár megkezdéséhez {from_place} és {to_place} között. {name}."
    answers: [possession, permission, refusal]
  possession:
    section: "17.4.8.4"
    speaker: dispatcher
    kind: order
    effect: possession
    free: true
    wording: "{from_place} és {to_place} között a vágányzár {time} perctől {until} percig (engedélyezve|megkezdhető). {name}."
    repeats: [from_place, to_place]
  possession_ended:
    section: "17.4.10.2"
    speaker: crew
    kind: report
    free: true
    wording: "{from_place} és {to_place} között a vágányzár {time} perckor befejezve. {name}."
    also: [pálya, járható]
    readback: [from_place, to_place]
  written_order:
    section: "15.14.1.1"
    speaker: dispatcher
    kind: order
    free: true
    wording: "Írásbeli rendelkezés a {train} sz. vonat részére: a {chainage} sz. szelvényben [legfeljebb {speed} km/h sebességgel haladhat]. {name}."
  oral_order:
    section: "15.14.1.3"
    speaker: dispatcher
    kind: order
    free: true
    any_command: true
    wording: "Rendelkezés a {train} sz. vonat részére: {place} állomáson a {track} sz. vágányra (álljon félre|álljon meg). {name}."
  crossing_change:
    section: "15.14.1.3"
    speaker: dispatcher
    kind: order
    free: true
    needs: [train, place]
    wording: "A {train} sz. vonat {place} állomáson [rendkívüli módon] keresztez a {other_train} sz. vonattal. {name}."
    also: [lesz, fog, fogsz, fogok, fogunk, kivételesen, ma, áthelyezve, áthelyezem, kerül]
  withdrawal:
    section: "15.7.6"
    speaker: dispatcher
    kind: order
    effect: withdrawal
    free: true
    wording: "A {train} sz. vonat engedélyét visszavonom. {name}."
    also: [előbb, előbbi, előző, korábban, korábbi, iménti, kiadott, adott, szóló, érvényes, sajnos]
    readback: [train]
  wait_order:
    section: "15.7.7"
    speaker: dispatcher
    kind: order
    effect: refusal
    free: true
    wording: "A {train} sz. vonat {place} állomáson várjon. {name}."
    repeats: [train]
  stop_call:
    section: "1.4.16"
    kind: order
    effect: stop
    free: true
    wording: "A {train} sz. vonat azonnal álljon meg!"
    readback: [train]
  emergency_call:
    section: "19.1.2"
    kind: notice
    effect: emergency
    free: true
    wording: "Vészhelyzet! A {train} sz. vonat a {chainage} sz. szelvényben."
  visibility_poor:
    section: "15.1.12.1"
    kind: notice
    effect: visibility_poor
    free: true
    wording: "A távolbalátás korlátozott."
  visibility_good:
    section: "15.1.12.1"
    kind: notice
    effect: visibility_good
    free: true
    wording: "A távolbalátás helyreállt."
  sign_on:
    section: ""
    speaker: crew
    kind: report
    effect: sign_on
    free: true
    needs: [train]
    wording: "A {train} sz. vonat jelentkezik. [A mobiltelefon száma: {phone}.] {name}."
    readback: [train, phone]
