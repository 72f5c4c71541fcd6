// The words of duty, corrections, timetables and search, as [Hungarian, English].
export default {
  offDutyTitle: ["Nem Ön van szolgálatban", "You are not on duty"],
  offDutyHint: [
    "Szolgálatban: {0}. Átveszi a szolgálatot? Ha nem, {0} értesítést kap arról, amit Ön tesz.",
    "{0} is on duty. Will you take the shift? If not, {0} is told of what you do.",
  ],
  onlyOnDuty: [
    "Szolgálatban: {0}. Ezt csak az teheti meg, aki szolgálatban van.",
    "{0} is on duty, and only whoever is on duty may do this.",
  ],
  withoutTheShift: ["Folytatom átvétel nélkül", "Go on without the shift"],
  actedOffDuty: ["{0}, szolgálaton kívül: {1}", "{0}, who is off duty: {1}"],
  earlierActs: ["Korábbiak: {0}", "Earlier ones: {0}"],
  shiftWasTaken: [
    "{0} átvette a szolgálatot ({1}). Már nem Ön van szolgálatban.",
    "{0} took the shift at {1}. You are no longer on duty.",
  ],
  nowOnDuty: ["Mostantól {0} van szolgálatban.", "{0} has the shift now."],
  hasAsked: ["{0} · engedélyt kért: {1}", "{0} · has asked for line clear to {1}"],
  crossingChanged: ["{0} · rendkívül keresztez ezzel: {1}", "{0} · has a changed crossing with {1}"],
  understood: ["Értem", "Understood"],
  hasChanged: [
    "Ez megváltozott, amióta a képernyőre került. Nézze meg újra.",
    "This has changed since it was shown. Look at it again.",
  ],
  lookAgain: ["Megnézem újra", "Look again"],
  close: ["Bezárás", "Close"],
  undoEntry: ["Bejegyzés visszavonása", "Undo the entry"],
  undoEntryHint: [
    "A Vétel úgy számol, mintha ezt sosem rögzítette volna. Amit a bejegyzés foglalt, az szabaddá válik, amit felszabadított, az ismét foglalt lesz.",
    "Vétel works everything out as if you had never entered this. What it claimed is freed, and what it freed is claimed again.",
  ],
  undoneBy: ["visszavonta: {0}", "undone by {0}"],
  silenced: [
    "{0}: {1} szerint téves riasztás, de az ütközés fennáll",
    "{0}: a false alarm, says {1}, but the conflict stands",
  ],
  silencedHint: [
    "A vonat addig nem mehet, amíg az egyik foglaltságot fel nem szabadítja vagy vissza nem vonja.",
    "The train may not move until one of the claims is released or withdrawn.",
  ],
  silencedConflicts: ["Elnémított ütközés: {0}", "Silenced conflicts: {0}"],
  readbackStillOpen: [
    "A visszaismétlés ettől még nincs jóváhagyva. Ha helyes volt, hagyja jóvá a „Helyes volt” gombbal.",
    "This does not confirm the readback. If it was right, confirm it with “It was right”.",
  ],
  alsoNew: ["Új: {0}", "New: {0}"],
  cannotHear: [
    "A HÍVÁSOK NEM HALLHATÓK ezen a készüléken. Újrakapcsolódás…",
    "CALLS CANNOT BE HEARD on this device. Reconnecting…",
  ],
  guessedPlace: ["Senki sem mondta, honnan indul", "Nobody has said where it starts from"],
  usedSetUpLink: [
    "Ez a hivatkozás már nem érvényes. Lépjen be a fiókjával. Ha még nincs fiók, a kiszolgáló újraindításakor új hivatkozást ír ki.",
    "This link is no longer valid. Sign in with your account. If there is none yet, the server prints a new link when it starts.",
  ],
  fault_timetable_void: ["{1} Töltsön fel újat.", "{1} Upload a new one."],
  fault_indexing: [
    "A régebbi felvételek még nem mind kereshetők. Hátravan: {1}",
    "Not all older transmissions can be searched yet. Still to do: {1}",
  ],
  whatWasRead: ["Amit a Vétel beolvasott", "What was read"],
  validUntil: ["Utolsó napja: {0}.", "Its last day is {0}."],
  listedTrain: ["{0} megállás · a következő hét napon: {1}", "{0} stops · in the next seven days: {1}"],
  noDay: ["egyiken sem", "none"],
  dayOfRun: ["Melyik nap indul?", "On which day does it set out?"],
  byItsTimes: ["Az időadatai szerint", "As its times suggest"],
  tomorrow: ["Holnap", "Tomorrow"],
  wholeShift: ["A szolgálat", "The shift"],
  severity: ["Legalább ilyen súlyos", "At least as severe as"],
  person: ["Bejelentkezett személy", "Signed-in person"],
  severalTrains: ["egy vagy több: 9531, 9542", "one or more: 9531, 9542"],
  searchHint: ["szavak, „pontos kifejezés” vagy kérdés", "words, a “phrase” or a question"],
  leftOutWords: [
    "Ezek a szavak kimaradtak, mert a többivel együtt nem fordulnak elő: {0}",
    "These words were left out, for no hit has them too: {0}",
  ],
};
