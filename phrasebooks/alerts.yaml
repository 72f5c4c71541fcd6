# What each alert says: what is wrong, then what to do. The rule's section is added to it.
# A line's `rules` decide which alerts apply. `lesser` is the severity and advice when the message is no order.
# `a(z)` becomes the right article, `{place:ra}` takes its ending, and [a part] is left out if a value in it is empty.
format: 4
extends: null

alerts:
  field_missing:
    severity: warning
    hu: "A közleményből hiányzik a(z) {field}; mondja el újra, teljes szöveggel"
    en: "The message lacks its {field}; have it said again in full"
  last_train_unnamed:
    kind: field_missing
    severity: warning
    hu: "A szakaszon utoljára a(z) {expected} jött szembe; az engedélykérésben és az engedélyben meg kell nevezni"
    en: "The last train over the section was {expected}, the other way; the request and the grant must name it"
  readback_missing:
    severity: critical
    hu: "Elmaradt a visszaismétlés[ ({party})][ erre: „{words}”]; állítsa meg vagy tartsa vissza a mozgást, és ismételje meg a rendelkezést"
    en: "No readback came[ from {party}][ of “{words}”]; stop or hold the movement and repeat the order"
    lesser:
      severity: warning
      hu: "A közleményre nem jött visszaismétlés vagy válasz; ismételje vissza, vagy válaszoljon rá"
      en: "The message got no readback or answer; read it back or answer it"
  readback_incomplete:
    severity: critical
    hu: "A visszaismétlésből hiányzik a(z) {field}[: {expected}]; állítsa meg vagy tartsa vissza a mozgást, és kérjen teljes visszaismétlést"
    en: "The readback lacks the {field}[ ({expected})]; stop or hold the movement and ask for a full readback"
    lesser:
      severity: warning
      hu: "A visszaismétlésből hiányzik a(z) {field}[: {expected}]; ismételje vissza teljesen"
      en: "The readback lacks the {field}[ ({expected})]; read it back in full"
  readback_mismatch:
    severity: critical
    hu: "A visszaismétlésben hibás a(z) {field}: {expected} helyett {heard}; állítsa meg vagy tartsa vissza a mozgást, és ismételje meg a rendelkezést"
    en: "Wrong {field} read back: {heard} for {expected}; stop or hold the movement and repeat the order"
    lesser:
      severity: warning
      hu: "A visszaismétlésben hibás a(z) {field}: {expected} helyett {heard}; tisztázza a másik féllel"
      en: "Wrong {field} read back: {heard} for {expected}; clear it up with the other party"
  readback_rejected:
    kind: readback_mismatch
    severity: critical
    hu: "{words} hibásnak találta a visszaismétlést; állítsa meg vagy tartsa vissza a mozgást, és ismételje meg a rendelkezést"
    en: "{words} found the readback wrong; stop or hold the movement and repeat the order"
    lesser:
      severity: warning
      hu: "{words} hibásnak találta a visszaismétlést; tisztázza a másik féllel"
      en: "{words} found the readback wrong; clear it up with the other party"
  readback_unverified:
    severity: notice
    hu: "Nem dönthető el, jó-e a visszaismétlés, mert kétes a(z) {field}[: „{words}”]; hallgassa meg, és hagyja jóvá vagy ismételtesse meg"
    en: "Vétel cannot tell whether the readback is right ({field}[: “{words}”]); listen, then confirm it or have it repeated"
  remark_unsure:
    kind: readback_unverified
    severity: notice
    silent: true
    hu: "Az adatok egyeznek. Ez is elhangzott: „{words}”; ha ez nem változtat semmin, hagyja jóvá"
    en: "The values agree. This was also said: “{words}”; if it changes nothing, confirm the readback"
  remark_risky:
    kind: readback_unverified
    severity: warning
    hu: "{risk}: „{words}”; tartsa vissza a mozgást, amíg nem tisztázta"
    en: "{risk}: “{words}”; hold the movement until you have cleared it up"
    lesser:
      severity: warning
      hu: "{risk}: „{words}”; tisztázza a másik féllel"
      en: "{risk}: “{words}”; clear it up with the other party"
  call_unclear:
    severity: warning
    hu: "Lehet, hogy megállásra szólítás vagy vészhívás hangzott el („{words}”); hallgassa meg azonnal"
    en: "This may have been a stop call or an emergency call (“{words}”); listen to it at once"
  call_broken_off:
    severity: critical
    hu: "{party}[ ({train})] hívása megszakadt, és nem folytatódott; hallgassa meg, ami megérkezett, és hívja vissza"
    en: "The call of {party}[ ({train})] broke off, and has not resumed; listen to what came, and call back"
  order_not_heard:
    severity: notice
    hu: "Visszaismétlés hangzott el, de a közleményét a Vétel nem hallotta; ellenőrizze, és rögzítse kézzel"
    en: "This sounds like a readback, but Vétel heard no message before it; check it and enter the message by hand"
  entry_not_understood:
    severity: notice
    hu: "A kézi bejegyzést a Vétel nem értette; írja be az előírt szöveggel, a vonatszámmal együtt"
    en: "Vétel did not understand this entry; write it in the prescribed words, with the train number"
  train_unknown:
    severity: notice
    hu: "A(z) {train} ma nem szerepel a menetrendben; javítsa a vonatszámot, vagy vegye fel rendkívüli vonatként"
    en: "{train} is not in today's timetable; correct the number, or add it as an extra train"
  breakdown:
    severity: critical
    hu: "Szolgálatképtelen vonatot jelentettek[: {train}][, {place}]; tartsa foglaltnak a szakaszát, és intézkedjen a segélyről"
    en: "A train is reported broken down[: {train}][, {place}]; keep its section closed and arrange assistance"
  train_divided:
    severity: emergency
    hu: "Vonatszakadást jelentettek[: {train}][, {place}]; a szakaszba ne engedjen vonatot, amíg minden kocsi meg nincs"
    en: "A train is reported divided[: {train}][, {place}]; let no train into the section until every wagon is found"
  runaway:
    severity: emergency
    hu: "Megfutamodott járműveket jelentettek[: {place}]; állítsa meg a veszélyeztetett vonatokat, és értesítse a vonalat"
    en: "Vehicles are reported running away[: {place}]; stop the trains in danger and warn the line"
  emergency_call:
    severity: emergency
    hu: "Vészhívás[: {place}]; állítsa meg a veszélyeztetett vonatokat, és válaszoljon azonnal"
    en: "Emergency call[: {place}]; stop the trains in danger and answer at once"
  stop_call:
    severity: emergency
    hu: "Megállásra szólítás hangzott el; győződjön meg róla, hogy a vonat megállt"
    en: "A stop was called; make sure that the train has stopped"
  section_occupied:
    severity: critical
    hu: "A(z) {train} engedélye olyan szakaszra szól, amelyet a(z) {other} foglal; vonja vissza azonnal"
    en: "The authority of {train} covers a section that {other} claims; withdraw it at once"
  section_closed:
    kind: section_occupied
    severity: critical
    hu: "A(z) {train} engedélye lezárt szakaszra szól ({what}: {place}); vonja vissza azonnal"
    en: "The authority of {train} covers a closed section ({what}: {place}); withdraw it at once"
  arrival_not_entered:
    kind: section_occupied
    severity: critical
    hu: "A(z) {other} érkezését nem rögzítették, és a(z) {train} engedélye az ő szakaszára szól; ha beért, szabadítsa fel a szakaszt, különben vonja vissza az engedélyt"
    en: "{other}'s arrival was never entered, and the authority of {train} covers its section; release the section if it is in, or else withdraw the authority"
  closures_overlap:
    kind: section_occupied
    severity: critical
    hu: "A vágányzár szakaszát ({place}) más is foglalja ({what}); értesítse azonnal a munka vezetőjét"
    en: "Something else claims the section of the possession ({place}: {what}); warn the person in charge at once"
  release_unproved:
    severity: notice
    hu: "Foglalt marad: {place}[ ({train})]. {why}; kérdezzen rá, vagy szabadítsa fel kézzel"
    en: "Still claimed: {place}[ ({train})]. {why}; ask, or release it by hand"
  claim_old:
    severity: warning
    hu: "Több mint {hours} órája foglalt: {place} ({what}[, {train}]); ellenőrizze, és ha szabad, szabadítsa fel"
    en: "Claimed for over {hours} hours: {place} ({what}[, {train}]); check it, and release it if it is clear"
  decision_lapsed:
    severity: warning
    hu: "{words} döntése ({what}[, {train}]) már nem érvényes, mert megváltozott, amire vonatkozott; nézze meg, és döntsön újra"
    en: "A decision of {words} ({what}[, {train}]) no longer applies, because what it was about has changed; look at it and decide again"
  possession_over_train:
    kind: section_occupied
    severity: critical
    hu: "A vágányzár szakaszát ({place}) még a(z) {other} foglalja; a munkát ne kezdjék meg"
    en: "{other} still claims the section of the possession ({place}); the work must not begin"
  block_occupied:
    kind: section_occupied
    severity: critical
    hu: "A(z) {train} elindult, pedig a(z) {other} vonatot {place:ról} még nem jelentették vissza; állítsa meg"
    en: "{train} left although {other} has not been reported back from {place}; stop it"
  track_occupied:
    kind: crossing_conflict
    severity: critical
    hu: "{place:on} a fogadóvágányon még a(z) {other} áll; a(z) {train} csak az ellenőrző jelzőig kaphat engedélyt"
    en: "{other} still stands on the reception track at {place}; let {train} come only as far as the check signal"
  points_unchecked:
    severity: critical
    hu: "{place} ellenőrző jelzője hibás, és a váltó ellenőrzését nem jelentették; a(z) {train} csak a váltóig haladhat, lépésben"
    en: "The check signal of {place} has failed, and no check of the points was reported; let {train} creep only to the points"
  crossing_unannounced:
    severity: warning
    hu: "A(z) {train} {place:on} menetrenden kívül találkozik a(z) {other} vonattal; közölje a személyzetével"
    en: "{train} meets {other} at {place}, which the timetable does not have; tell its crew"
  work_overrun:
    severity: warning
    hu: "A(z) {what} ideje[ ({place})] {time}-kor lejárt, de a befejezését nem jelentették; kérjen jelentést"
    en: "The {what}[ ({place})] was due to end at {time}, and no end was reported; ask for the report"
  crossing_conflict:
    severity: critical
    hu: "{place} állomásra a(z) {other} még nem érkezett meg; a(z) {train} csak az ellenőrző jelzőig kaphat engedélyt"
    en: "{place} still awaits {other}; let {train} come only as far as the check signal"
  keys_released:
    severity: critical
    hu: "{place} kulcsfüggése fel van oldva; a(z) {train} csak az ellenőrző jelzőig kaphat engedélyt"
    en: "The keys of {place} are out; let {train} come only as far as the check signal"
  keys_while_approaching:
    severity: critical
    hu: "{place} állomásra a(z) {other} behaladási engedélyt kapott; a kulcsfüggést az érkezéséig ne oldják fel"
    en: "{other} is authorised into {place}; keep the keys locked until it has arrived"
  keys_overdue:
    severity: warning
    hu: "{place}: a váltókon végzett munka ideje {time}-kor lejárt; kérjen jelentést a befejezésről"
    en: "The work on the points at {place} was due to end at {time}; ask for the closing report"
  no_authority:
    severity: critical
    hu: "A(z) {train} visszaismételt engedély nélkül indult el[ {place:ról}]; állítsa meg, és tisztázza az engedélyét"
    en: "{train} left {place} without a confirmed authority; stop it and settle its authority"
  left_on_a_remark:
    kind: no_authority
    severity: notice
    silent: true
    hu: "A(z) {train} elindult[ {place:ról}], de a visszaismétlése egy megjegyzés miatt még jóváhagyásra vár"
    en: "{train} left {place}, and its readback still awaits your word because of a remark"
  beyond_authority:
    severity: critical
    hu: "A(z) {train} túlhaladt az engedélye határán ({expected} helyett {place}); állítsa meg, és védje a szakaszt"
    en: "{train} is at {place}, past its limit of {expected}; stop it and protect the section"
  authority_expired:
    severity: critical
    hu: "A(z) {train} engedélye {time}-kor lejárt, mégis elindult; ellenőrizze a szakaszt, és adjon új engedélyt"
    en: "{train} left on an authority that lapsed at {time}; check the section and grant a new one"
  request_too_early:
    severity: warning
    hu: "A(z) {train} engedélyét több mint {minutes} perccel az indulás előtt kérték; kérjék újra később"
    en: "Line clear for {train} was asked over {minutes} minutes ahead; have it asked again later"
  condition_not_met:
    severity: critical
    hu: "A(z) {train} elindult, pedig a(z) {other} még nem érkezett meg; állítsa meg mindkét vonatot"
    en: "{train} left although {other} has not arrived; stop both trains"
  wrong_direction:
    severity: notice
    hu: "A(z) {train} száma nem illik a menetirányához ({place} felé); ellenőrizze a vonatszámot"
    en: "The number of {train} does not fit its direction toward {place}; check the train number"
  departure_outside_notice:
    severity: warning
    hu: "A(z) {train} nem a közölt időben ({time}) indult; értesítse újra a vonali személyzetet"
    en: "{train} did not leave at the announced time of {time}; notify the line staff again"
  arrival_overdue:
    severity: warning
    hu: "A(z) {train} {minutes} perce úton van, és nem jelentették, hogy {place:ra} érkezett; hívja a vonatot"
    en: "{train} has not reported arrival at {place} in {minutes} minutes; call the train"
  train_too_long:
    severity: warning
    hu: "A(z) {train} {heard} m hosszú, a vonalon legfeljebb {expected} m lehet; ne adjon engedélyt külön rendelkezés nélkül"
    en: "{train} is {heard} m long and the line allows {expected} m; do not grant it without special arrangements"
  consent_missing:
    severity: warning
    hu: "A(z) {train} {place} hozzájárulása nélkül indult el; kérje meg a hozzájárulást azonnal"
    en: "{train} left without the consent of {place}; obtain it at once"
  shut_in_forbidden:
    severity: warning
    hu: "{place}: kizárkózás és vonattalálkozás nem engedélyezhető; jelöljön ki másik helyet"
    en: "No train may be shut in or crossed at {place}; choose another place"
  shunting_overrun:
    severity: warning
    hu: "{place}: a tolatás ideje {time}-kor lejárt; állíttassa le, vagy adjon új engedélyt"
    en: "Shunting at {place} was due to end at {time}; have it stopped or permit it anew"
  shunting_untimed:
    severity: warning
    hu: "{place}: a tolatási engedélyből hiányzik a befejezés ideje; adja meg, meddig tolathatnak"
    en: "The permission to shunt at {place} has no end time; say until when it holds"
  shunting_conflict:
    severity: critical
    hu: "{place} állomáson már tolat a(z) {other}; a második tolatást ne engedje meg"
    en: "{other} is already shunting at {place}; do not let a second train shunt"
  shunting_near_train:
    severity: warning
    hu: "{place} állomáson a tolatásnak a(z) {train} előtt {minutes} perccel véget kell érnie; állíttassa le"
    en: "Shunting at {place} must end {minutes} minutes ahead of {train}; have it stopped"

# How fields and values are named in alerts and on the screens.
labels:
  doubtful: {hu: "Bizonytalanul hallva", en: "Not heard clearly"}
  train: {hu: vonatszám, en: train number}
  opposing_train: {hu: ellenvonat, en: opposing train}
  other_train: {hu: másik vonat, en: other train}
  place: {hu: hely, en: place}
  from_place: {hu: kiindulási hely, en: starting place}
  to_place: {hu: célállomás, en: end place}
  limit: {hu: engedély határa, en: limit}
  station: {hu: állomás, en: station}
  signal: {hu: ellenőrző jelző, en: check signal}
  time: {hu: időpont, en: time}
  until: {hu: befejezés ideje, en: end time}
  track: {hu: vágány, en: track}
  other_track: {hu: másik vonat vágánya, en: other train's track}
  from_track: {hu: kiinduló vágány, en: starting track}
  to_track: {hu: célvágány, en: target track}
  letter: {hu: betűjel, en: letter}
  speed: {hu: sebesség, en: speed}
  length: {hu: hossz, en: length}
  chainage: {hu: szelvény, en: chainage}
  phone: {hu: telefonszám, en: phone number}
  number: {hu: szám, en: number}
  wait_minutes: {hu: várakozási idő, en: waiting time}
  name: {hu: név, en: name}
  reason: {hu: ok, en: reason}
  verb: {hu: teendő, en: verb}
  polarity: {hu: állítás vagy tagadás, en: yes or no}
  positive: {hu: igen, en: "yes"}
  negative: {hu: nem, en: "no"}
  speaker: {hu: beszélő, en: speaker}
  audio: {hu: hang épsége, en: audio lost or talked over}
  overlap: {hu: "hang épsége: ketten beszéltek egyszerre", en: two spoke at once}
  covered: {hu: "hang épsége: zaj takarhatott el egy szót", en: a sound may have covered a word}
  unheard: {hu: "hang épsége: érthetetlen beszéd is hallatszott", en: some speech was not made out}
  voices_alike: {hu: "beszélő személye: a két hang túl hasonló", en: the two voices cannot be told apart}
  words: {hu: szöveg egy része, en: words not accounted for}
  addition: {hu: rendelkezés kiegészítése, en: what the order added}
  binds: {hu: Feltétel vagy korlátozás hangzott el, en: A condition or restriction was added}
  doubts: {hu: Kétség hangzott el, en: A doubt was voiced}
  retracts: {hu: Visszakozás hangzott el, en: It seems to have been taken back}
  equipment: {hu: berendezés állapota, en: state of the equipment}
  failed: {hu: használhatatlan, en: out of order}
  working: {hu: használható, en: working}
  station_end: {hu: állomás oldala, en: end of the station}
  start: {hu: kezdőponti, en: toward the start}
  end: {hu: végponti, en: toward the end}
  may_go: {hu: mehet, en: may go}
  arrived: {hu: megérkezett, en: arrived}
  departed: {hu: elindult, en: departed}
  stop: {hu: megáll, en: stop}
  stops: {hu: megáll, en: stop}
  wait: {hu: vár, en: wait}
  withdraws: {hu: visszavonva, en: withdrawn}
  no_train_sent: {hu: "„Vonatot nem indítok”", en: "promise to send no train"}
  no_opposing_train: {hu: "„Ellenvonat nincs útban”", en: "statement that no train opposes"}
  secured: {hu: megfutamodás elleni biztosítás, en: statement that the vehicles are secured}
  normal_position: {hu: szabványos állás, en: statement that the frame is normal}
  track_state: {hu: vágányhelyzet, en: state of the tracks}
  rolling_road: {hu: Ro-La, en: rolling road}
  running_track: {hu: helyes vagy helytelen vágány, en: running track}
  wrong: {hu: helytelen, en: wrong track}
  right: {hu: helyes, en: right track}
  signal_kind: {hu: jelző, en: signal}
  home: {hu: bejárati, en: home}
  exit: {hu: kijárati, en: exit}
  block: {hu: térközjelző, en: block}
  protecting: {hu: fedező, en: protecting}
  main_key: {hu: főkulcs helye, en: whereabouts of the main key}
  held: {hu: a személyzetnél, en: with the crew}
  in_frame: {hu: a berendezésben, en: in the frame}
  occupancy: {hu: foglaltság, en: occupancy}
  occupied: {hu: foglalt, en: occupied}
  clear: {hu: szabad, en: clear}
  audibility: {hu: hallhatóság, en: audibility}
  good: {hu: jó, en: good}
  bad: {hu: rossz, en: bad}
  # Statuses
  open: {hu: visszaismétlésre vár, en: waiting}
  confirmed: {hu: rendben, en: confirmed}
  mismatch: {hu: hibás, en: wrong}
  incomplete: {hu: hiányos, en: incomplete}
  missing: {hu: elmaradt, en: missing}
  unverified: {hu: bizonytalan, en: unverified}
  superseded: {hu: felülírva, en: superseded}
  # The reason for a status: the rule that decided it
  awaited: {hu: "A visszaismétlés még nem hangzott el", en: "No readback has come yet"}
  no_readback: {hu: "Nem jött visszaismétlés", en: "No readback came"}
  proved: {hu: "Minden érték egyezik, és minden szó érthető", en: "Every value agrees, and every word is accounted for"}
  answered: {hu: "A válasz arra szól, amit kértek", en: "The answer is about what was asked"}
  answers_the_request: {hu: "A válasznak arra kell szólnia, amit kértek", en: "An answer must be about what was asked"}
  amended_by_hand: {hu: "Az irányító javítása alapján", en: "It rests on the dispatcher's amendment"}
  confirmed_by_hand: {hu: "Az irányító jóváhagyta", en: "The dispatcher confirmed it"}
  rejected_by_hand: {hu: "Az irányító hibásnak találta", en: "The dispatcher found it wrong"}
  confirmation_undone: {hu: "kézi jóváhagyás visszavonva", en: "confirmation by hand undone"}
  entered: {hu: "Az irányító kézzel rögzítette", en: "The dispatcher entered it by hand"}
  amended: {hu: "A feladó módosította", en: "The sender changed it"}
  held_back: {hu: "A feladó visszatartotta a vonatot", en: "The sender held the train"}
  withdrawn: {hu: "Az engedélyt visszavonták", en: "The authority was withdrawn"}
  run_ended: {hu: "Az irányító levette a vonatot", en: "The dispatcher took the train off the board"}
  stored: {hu: "Korábbi kiadás döntése, indoklás nélkül", en: "Decided by an earlier release, which gave no reason"}
  values_agree: {hu: "Ugyanazt az értéket kell visszamondani", en: "The same value must come back"}
  roles_agree: {hu: "A ragnak és a névutónak is egyeznie kell", en: "The ending and the postposition must agree too"}
  verb_agrees: {hu: "Az igének, a módjának és az idejének egyeznie kell", en: "The verb, its mood and its tense must agree"}
  yes_and_no_agree: {hu: "Az állításnak és a tagadásnak egyeznie kell", en: "Yes and no must agree"}
  no_condition_added: {hu: "A visszaismétlés nem tehet hozzá feltételt", en: "A readback may add no condition"}
  said_by_the_addressee: {hu: "Csak a címzett ismételheti vissza", en: "Only the addressee reads it back"}
  stated_not_asked: {hu: "A kérdés nem visszaismétlés", en: "A question is no readback"}
  values_come_back: {hu: "Minden előírt értéket vissza kell mondani", en: "Every required value must come back"}
  restriction_comes_back: {hu: "A tiltást ki kell mondani", en: "A restriction must be said back in words"}
  one_voice_at_a_time: {hu: "Ketten beszéltek egyszerre", en: "Two spoke at once"}
  no_word_covered: {hu: "Sípszó, kürt vagy zaj takarhatott el egy szót", en: "A beep, a horn or a noise may have covered a word"}
  every_voice_made_out: {hu: "Halk vagy érthetetlen beszéd is hallatszott", en: "Faint or unintelligible speech was heard too"}
  in_another_voice: {hu: "A közlemény adójának a hangján ismételték el", en: "It was said again in the sender's own voice"}
  voices_told_apart: {hu: "A két hang nem különböztethető meg", en: "The two voices cannot be told apart"}
  heard_whole: {hu: "A hang nem volt végig hallható", en: "The audio was not heard whole"}
  said_afterwards: {hu: "A közlemény vége előtt kezdődött", en: "It began before the message had ended"}
  heard_clearly: {hu: "Minden értéknek tisztán kell hallatszania", en: "Every value must be heard clearly"}
  every_word_accounted_for: {hu: "Minden szónak érthetőnek kell lennie", en: "Every word must be accounted for"}
  remarks_are_harmless: {hu: "Csak a biztosan ártalmatlan megjegyzés mellett marad meg a pipa", en: "Only a remark that is surely harmless leaves the tick"}
  additions_come_back: {hu: "A rendelkezés kiegészítését is vissza kell mondani", en: "Whatever the order adds must come back"}
  nothing_new_comes_back: {hu: "Olyan érték hangzott el, amely a közleményben nem volt", en: "A value came back that the message did not have"}
  not_taken_back: {hu: "Utóbb kifogásolták vagy kétségbe vonták", en: "It was objected to or doubted afterwards"}
  report_is_plain: {hu: "Csak az egyértelmű jelentés szabadít fel", en: "Only a plain report frees anything"}
  reporter_can_know: {hu: "Csak az jelentheti, aki tudhatja", en: "Only a party who can know may report it"}
  # Parties and movements
  dispatcher: {hu: irányító, en: dispatcher}
  crew: {hu: személyzet, en: crew}
  request: {hu: engedélykérés, en: request}
  authority: {hu: menetengedély, en: authority}
  departure: {hu: indulás, en: departure}
  arrival: {hu: érkezés, en: arrival}
  unplanned_stop: {hu: rendkívüli megállás, en: unplanned stop}
  keys_out: {hu: kulcsfüggés feloldva, en: keys released}
  keys_in: {hu: kulcsfüggés visszaállítva, en: keys restored}
  shunting: {hu: tolatás, en: shunting}
  shunting_done: {hu: tolatás vége, en: shunting ended}
  shut_in: {hu: kizárva, en: shut in}
  sign_on: {hu: jelentkezés, en: sign-on}
  withdrawal: {hu: visszavonás, en: withdrawal}
  consent: {hu: hozzájárulás, en: consent}
  visibility_poor: {hu: korlátozott távolbalátás, en: poor visibility}
  visibility_good: {hu: távolbalátás helyreállt, en: visibility restored}
  witness: {hu: tanú, en: witness}
  ready: {hu: indulásra kész, en: ready to depart}
  boarded: {hu: utascsere befejezve, en: boarding finished}
  hand_over: {hu: szolgálatátadás, en: hand-over}
  extra: {hu: rendkívüli vonat, en: extra train}
  cancelled: {hu: lemondva, en: cancelled}
  reinstated: {hu: mégis közlekedik, en: runs after all}
  refusal: {hu: engedély megtagadva, en: line clear refused}
  told_to_wait: {hu: várakozásra szólítva, en: told to wait}
  unproved: {hu: meg nem erősített közlés, en: unconfirmed report}
  without_effect: {hu: "elhangzott, de nem lépett érvénybe, vagy utóbb kétségbe vonták", en: "said, but it took no effect or was doubted afterwards"}
  false_alarm: {hu: téves riasztásnak jelölve, en: called a false alarm}
  entry_undone: {hu: kézi bejegyzés visszavonva, en: entry undone}
  off_duty: {hu: szolgálaton kívül végzett művelet, en: act of somebody off duty}
  # Occurrences
  possession: {hu: vágányzár, en: possession}
  points_care: {hu: váltógondozás, en: points care}
  divided: {hu: vonatszakadás, en: divided train}
  fog: {hu: köd, en: fog}
  fault: {hu: hiba, en: fault}
  speed_restriction: {hu: lassúmenet, en: speed restriction}
  keys_lent: {hu: kiadott kulcs, en: keys lent}
  # Alerts
  breakdown: {hu: Szolgálatképtelen vonat, en: Breakdown}
  train_divided: {hu: Vonatszakadás, en: Train divided}
  runaway: {hu: Megfutamodás, en: Runaway vehicles}
  train_unknown: {hu: Ismeretlen vonat, en: Train not in the timetable}
  entry_not_understood: {hu: Nem érthető bejegyzés, en: Entry not understood}
  last_train_unnamed: {hu: Meg nem nevezett utolsó vonat, en: Last train not named}
  section_closed: {hu: Lezárt szakasz, en: Section closed}
  possession_over_train: {hu: Vágányzár foglalt szakaszon, en: Possession over a train}
  arrival_not_entered: {hu: Nem rögzített érkezés, en: Arrival never entered}
  closures_overlap: {hu: Foglalt vágányzári szakasz, en: Possession not clear}
  release_unproved: {hu: Foglalt marad, en: Still claimed}
  claim_old: {hu: Régi foglaltság, en: Old claim}
  decision_lapsed: {hu: Érvényét vesztett döntés, en: Decision no longer applies}
  block_occupied: {hu: Foglalt térköz, en: Block occupied}
  track_occupied: {hu: Foglalt fogadóvágány, en: Track occupied}
  points_unchecked: {hu: Ellenőrizetlen váltó, en: Points not checked}
  crossing_unannounced: {hu: Nem közölt találkozás, en: Crossing not announced}
  work_overrun: {hu: Lejárt munkaidő, en: Work overdue}
  field_missing: {hu: Hiányos közlemény, en: Incomplete message}
  readback_missing: {hu: Nincs visszaismétlés, en: No readback}
  readback_incomplete: {hu: Hiányos visszaismétlés, en: Incomplete readback}
  readback_mismatch: {hu: Hibás visszaismétlés, en: Wrong readback}
  readback_unverified: {hu: Hallgassa meg, en: Listen and decide}
  readback_rejected: {hu: Hibás visszaismétlés, en: Wrong readback}
  call_broken_off: {hu: Megszakadt hívás, en: Call broke off}
  call_unclear: {hu: Bizonytalan hívás, en: Unclear call}
  order_not_heard: {hu: Nem hallott közlemény, en: Message not heard}
  emergency_call: {hu: Vészhívás, en: Emergency call}
  stop_call: {hu: Megállásra szólítás, en: Stop call}
  section_occupied: {hu: Foglalt szakasz, en: Section occupied}
  crossing_conflict: {hu: Egyidejű behaladás, en: Crossing conflict}
  keys_released: {hu: Feloldott kulcsfüggés, en: Keys are out}
  keys_while_approaching: {hu: Vonat közeledik, en: Train approaching}
  keys_overdue: {hu: Lejárt munkaidő, en: Work overdue}
  no_authority: {hu: Indulás engedély nélkül, en: No authority}
  beyond_authority: {hu: Túlhaladás, en: Beyond authority}
  authority_expired: {hu: Lejárt engedély, en: Authority lapsed}
  request_too_early: {hu: Korai engedélykérés, en: Request too early}
  condition_not_met: {hu: Ellenvonat úton, en: Opposing train not in}
  wrong_direction: {hu: Szokatlan menetirány, en: Unusual direction}
  departure_outside_notice: {hu: Eltérő indulási idő, en: Departure off its notice}
  arrival_overdue: {hu: Nem jelentett érkezés, en: Arrival not reported}
  train_too_long: {hu: Túl hosszú vonat, en: Train too long}
  consent_missing: {hu: Hiányzó hozzájárulás, en: Consent missing}
  shut_in_forbidden: {hu: Tiltott kizárkózás, en: Shutting-in forbidden}
  shunting_overrun: {hu: Lejárt tolatás, en: Shunting overrun}
  shunting_untimed: {hu: Tolatás határidő nélkül, en: Shunting with no end}
  shunting_conflict: {hu: Két tolatás egyszerre, en: Two trains shunting}
  shunting_near_train: {hu: Tolatás vonat előtt, en: Shunting before a train}
  # The kinds of claim, the rules that free one, and why a release is only proposed.
  claim_authority: {hu: engedély, en: authority}
  claim_unknown_limit: {hu: ismeretlen határú engedély, en: authority with an unknown limit}
  claim_wrong_readback: {hu: csak a visszaismétlésben hallott határ, en: limit heard only in a readback}
  claim_unauthorised: {hu: engedély nélküli menet, en: movement with no authority}
  claim_standing: {hu: álló vonat, en: standing train}
  claim_keys: {hu: feloldott kulcsfüggés, en: keys out}
  claim_possession: {hu: vágányzár, en: possession}
  claim_runaway: {hu: megfutamodott járművek, en: runaway vehicles}
  claim_divided: {hu: leszakadt vonatrész, en: lost part of a train}
  release_arrival: {hu: érkezési jelentés, en: arrival reported}
  release_departure: {hu: indulási jelentés, en: departure reported}
  release_left_the_line: {hu: elhagyta a vonalat, en: it left for another line}
  release_shut_in: {hu: kizárkózás, en: shut in}
  release_offered_onward: {hu: az állomás továbbkérte, en: the station offered it onward}
  release_opposing_offered: {hu: az állomás ellenvonatot kért, en: the station offered an opposing train}
  release_named_as_last: {hu: az állomás utolsó vonatként nevezte meg, en: the station named it as the last train}
  release_awaiting_train_left: {hu: elindult a rá váró vonat, en: the train that awaited it left}
  release_junction_cleared: {hu: az elágazásra új engedélyt adtak, en: line clear was given over the junction}
  release_withdrawal: {hu: visszaismételt visszavonás, en: withdrawal read back}
  release_shorter_authority: {hu: visszaismételt új engedély, en: changed authority read back}
  release_covered: {hu: az új engedély lefedi, en: its new authority covers it}
  release_order_read_back: {hu: helyes visszaismétlés, en: order read back rightly}
  release_misheard_number: {hu: elvétett vonatszám, en: the number was misheard or misspoken}
  release_starts_elsewhere: {hu: máshonnan indul, en: it starts from another station}
  release_moved_aside: {hu: másik vágányra állt, en: moved to another track}
  release_new_number: {hu: új vonatszámot kapott, en: it has a new number}
  release_run_over: {hu: a menete véget ért, en: its run is over}
  release_report_taken_back: {hu: a jelentést visszavonták, en: the report was taken back}
  release_keys_back: {hu: kulcsfüggés visszaállítva, en: keys reported back}
  release_possession_ended: {hu: a munka vezetője jelentette a végét, en: its holder reported the end}
  release_vehicles_secured: {hu: "biztosítva, a pálya szabad", en: secured and clear of the line}
  release_by_hand: {hu: kézzel, en: by hand}
  proposal_not_plain: {hu: A jelentés nem volt egyértelmű, en: The report was not plain}
  proposal_cannot_know: {hu: "Nem az jelentette, aki tudhatja", en: The report came from someone who cannot know}
  proposal_too_soon: {hu: Ennyi idő alatt nem érhetett oda, en: It cannot have got there so soon}
  proposal_not_the_holder: {hu: "Nem az jelentette, aki az engedélyt kapta", en: The report did not come from its holder}
  proposal_not_secured: {hu: "Nem jelentették, hogy biztosítva van, és a pálya szabad", en: Nobody reported it secured and clear of the line}
  proposal_may_have_left: {hu: "A személyzet nem mondta meg, hol áll", en: The crew did not say where the train stands}
  proposal_taken_as_arrived: {hu: "Úgy beszélnek róla, mintha beért volna", en: It is spoken of as if it had arrived}
  proposal_old: {hu: Régóta nincs róla hír, en: Nothing has been heard of it for long}
  decision_confirmed: {hu: jóváhagyás, en: confirmation}
  decision_confirmation_undone: {hu: jóváhagyás visszavonása, en: confirmation undone}
  decision_corrected: {hu: félrehallás javítása, en: amendment}
  decision_entered: {hu: kézi bejegyzés, en: entry}
  decision_entry_undone: {hu: kézi bejegyzés visszavonása, en: entry undone}
  decision_acknowledged: {hu: nyugtázás, en: acknowledgement}
  decision_alert_closed: {hu: figyelmeztetés lezárása, en: alert closed}
  decision_timetable_set: {hu: menetrend feltöltése, en: timetable uploaded}
  decision_train_added: {hu: vonat felvétele, en: train added}
  decision_rejected: {hu: visszaismétlés elutasítása, en: readback rejected}
  decision_withdrawn: {hu: engedély visszavonása, en: withdrawal}
  decision_released: {hu: felszabadítás, en: release}
  decision_release_undone: {hu: felszabadítás visszavonása, en: release undone}
  decision_run_ended: {hu: menet lezárása, en: run ended}
  decision_occurrence_ended: {hu: esemény lezárása, en: occurrence ended}
  decision_train_cancelled: {hu: vonat lemondása, en: train cancelled}
  released: {hu: felszabadítás, en: released}
  release_undone: {hu: felszabadítás visszavonva, en: release undone}
  # Templates, each as `message_` and its name. One without a label is shown by its wording.
  message_advance_notice: {hu: előjelentés, en: advance notice}
  message_arrival: {hu: érkezés jelentése, en: arrival report}
  message_arrival_ack: {hu: visszajelentés nyugtázása, en: arrival report acknowledged}
  message_arrival_report: {hu: visszajelentés, en: arrival report between stations}
  message_authority: {hu: menetengedély, en: authority}
  message_boarding_finished: {hu: utascsere befejezése, en: boarding finished}
  message_consent: {hu: térközőr hozzájárulása, en: consent of a block post}
  message_crossing_change: {hu: keresztezés áthelyezése, en: changed crossing}
  message_depart_authority_oral: {hu: szóbeli felhatalmazás indulásra, en: oral authority to depart}
  message_depart_order_indirect: {hu: rendelkezés az indulásra, en: order to depart}
  message_departure: {hu: indulás jelentése, en: departure report}
  message_departure_actual: {hu: tényleges indulási idő, en: actual time of departure}
  message_departure_notice: {hu: indulási idő közlése, en: departure notice}
  message_departure_notice_ack: {hu: indulási idő nyugtázása, en: departure notice acknowledged}
  message_emergency_call: {hu: vészhívás, en: emergency call}
  message_key_bunch_issued: {hu: kulcsköteg kiadása, en: key bunch issued}
  message_key_bunch_returned: {hu: kulcsköteg visszavétele, en: key bunch returned}
  message_key_permission_request: {hu: engedélykérés kulcsfüggés feloldására, en: request for leave to release the keys}
  message_key_release: {hu: kulcsfüggés feloldása, en: keys released}
  message_key_request: {hu: kulcsfüggés feloldásának kérése, en: request for the keys}
  message_key_restored: {hu: kulcsfüggés visszaállítása, en: keys restored}
  message_lc_add_inspection_stop: {hu: megállítás műszaki vizsgálatra, en: stop for inspection}
  message_lc_add_rola: {hu: Ro-La vonat, en: rolling road train}
  message_lc_consent: {hu: hozzájárulás, en: consent}
  message_lc_grant: {hu: engedélyadás, en: line clear}
  message_lc_grant_right_track: {hu: engedélyadás a helyes vágányra, en: line clear on the right track}
  message_lc_grant_after: {hu: feltételes engedélyadás, en: conditional line clear}
  message_lc_grant_wrong_track: {hu: engedélyadás a helytelen vágányra, en: line clear on the wrong track}
  message_lc_grant_wrong_track_after: {hu: feltételes engedélyadás a helytelen vágányra, en: conditional line clear on the wrong track}
  message_lc_refusal: {hu: engedély megtagadása, en: line clear refused}
  message_lc_request: {hu: engedélykérés, en: request for line clear}
  message_lc_request_after: {hu: feltételes engedélykérés, en: conditional request for line clear}
  message_lc_request_after_last: {hu: feltételes engedélykérés az utolsó vonattal, en: conditional request naming the last train}
  message_lc_request_last_train: {hu: engedélykérés az utolsó vonattal, en: request naming the last train}
  message_lc_request_wrong_track: {hu: engedélykérés a helytelen vágányra, en: request for the wrong track}
  message_lc_request_wrong_track_after: {hu: feltételes engedélykérés a helytelen vágányra, en: conditional request for the wrong track}
  message_lc_witness_readout: {hu: tanú felolvasása, en: read-out by the witness}
  message_mobile_sign_on: {hu: jelentkezés mobiltelefonon, en: sign-on by mobile phone}
  message_mobile_sign_on_ack: {hu: mobilos jelentkezés nyugtázása, en: sign-on by mobile acknowledged}
  message_onward_request: {hu: engedélykérés továbbhaladásra, en: request to go on from a siding}
  message_oral_order: {hu: szóbeli rendelkezés, en: oral order}
  message_pass_signal_at_danger: {hu: elhaladás a jelző mellett, en: passing a signal at danger}
  message_permission: {hu: egyéb engedély, en: other permission}
  message_points_care: {hu: váltógondozás engedélye, en: points care permitted}
  message_points_care_done: {hu: váltógondozás vége, en: points care ended}
  message_points_care_release: {hu: kulcsfüggés feloldása váltógondozáshoz, en: keys released for points care}
  message_points_care_request: {hu: váltógondozás kérése, en: request for points care}
  message_points_care_restored: {hu: kulcsfüggés visszaállítása váltógondozás után, en: keys restored after points care}
  message_points_cleaning_done: {hu: váltótisztítás vége, en: points cleaning ended}
  message_points_cleaning_grant: {hu: váltótisztítás engedélye, en: points cleaning permitted}
  message_points_cleaning_request: {hu: váltótisztítás kérése, en: request for points cleaning}
  message_possession: {hu: vágányzár engedélye, en: possession permitted}
  message_possession_ended: {hu: vágányzár vége, en: possession ended}
  message_possession_request: {hu: vágányzár kérése, en: request for a possession}
  message_proceed_order: {hu: továbbhaladás, en: order to proceed}
  message_radio_check_ack: {hu: rádiópróba válasza, en: radio check answered}
  message_radio_check_call: {hu: rádiópróba, en: radio check}
  message_ready: {hu: készrejelentés, en: ready to depart}
  message_request: {hu: menetengedély kérése, en: request for an authority}
  message_route_order_arrival: {hu: bejárati vágányút elrendelése, en: route ordered in}
  message_route_order_departure: {hu: kijárati vágányút elrendelése, en: route ordered out}
  message_route_order_departure_after: {hu: kijárati vágányút ellenvonat után, en: "route ordered out, after an opposing train"}
  message_route_order_departure_no_opposing: {hu: kijárati vágányút ellenvonat nélkül, en: "route ordered out, with no opposing train"}
  message_route_order_through: {hu: áthaladó vágányút elrendelése, en: route ordered through}
  message_route_order_through_after: {hu: áthaladó vágányút ellenvonat után, en: "route ordered through, after an opposing train"}
  message_route_order_through_no_opposing: {hu: áthaladó vágányút ellenvonat nélkül, en: "route ordered through, with no opposing train"}
  message_route_set_entry: {hu: bejárati vágányút bejelentése, en: entry route reported set}
  message_route_set_exit: {hu: kijárati vágányút bejelentése, en: exit route reported set}
  message_shunt_done: {hu: tolatás vége rakodóhelyen, en: shunting ended at a siding}
  message_shunt_finished: {hu: tolatás vége, en: shunting ended}
  message_shunt_permission: {hu: tolatási engedély, en: shunting permitted}
  message_shunt_permission_request: {hu: tolatás kérése, en: request to shunt}
  message_shunt_request: {hu: tolatás kérése érkezéskor, en: request to shunt on arrival}
  message_shunt_request_after: {hu: tolatás kérése másik vonat után, en: request to shunt after another train}
  message_shut_in_report: {hu: kizárkózás jelentése, en: shut in}
  message_shut_in_request: {hu: kizárkózás kérése, en: request to shut in}
  message_shut_out_request: {hu: átállás kérése, en: request to come out of the siding}
  message_sign_on: {hu: jelentkezés, en: sign-on}
  message_speed_limit: {hu: sebességkorlátozás, en: speed limit}
  message_stop_call: {hu: megállásra szólítás, en: stop call}
  message_unplanned_stop: {hu: rendkívüli megállás, en: unplanned stop}
  message_visibility_good: {hu: helyreállt távolbalátás, en: visibility restored}
  message_visibility_poor: {hu: korlátozott távolbalátás, en: poor visibility}
  message_wait_order: {hu: várakozás elrendelése, en: order to wait}
  message_withdrawal: {hu: engedély visszavonása, en: authority withdrawn}
  message_written_order: {hu: írásbeli rendelkezés, en: written order}
