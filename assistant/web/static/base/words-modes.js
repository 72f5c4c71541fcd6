// The words of shadow running and of several lines, as [Hungarian, English].
export default {
  shadowShort: ["Árnyék", "Shadow"],
  liveMode: ["Éles üzem", "Live running"],
  shadowMode: ["Árnyéküzem: a Vétel senkit sem figyelmeztet.", "Shadow running: Vétel alerts nobody."],
  shadowHow: [
    "A Vétel most csak rögzít és ellenőriz. Nem mutat és nem jelez semmit, ezért a csend nem jelenti azt, hogy minden rendben van. Dolgozzon úgy, mint nélküle.",
    "Vétel is only recording and judging. It shows and sounds nothing, so its silence does not mean that all is well. Work as you would without it.",
  ],
  noLineOfYours: [
    "Ez a kiszolgáló a fiókja egyik vonalát sem kezeli. Szóljon a rendszergazdának.",
    "This server has none of your account's lines. Tell the administrator.",
  ],
  severalLines: ["Vonalak", "Lines"],
  supervision: ["Felügyelet", "Supervision"],
  view_lines: ["A vonalak áttekintése", "Overview of the lines"],
  view_review: ["Átnézés", "Review desk"],
  view_scorecard: ["Eredménylap", "Scorecard"],
  view_incidents: ["Eseményakták és zárolások", "Incident files and holds"],
  view_people: ["Személyes adatok", "A person's data"],
  otherLine: ["Másik vonal, {0}: {1}", "Another line, {0}: {1}"],
  lineFailing: ["a Vétel ott nem megbízható", "Vétel cannot be relied on there"],
  clearHere: ["Ezen a vonalon nincs figyelmeztetés", "No warnings on this line"],
  lineCalm: ["Nincs figyelmeztetés.", "No warnings."],
  trainsUnderWay: ["Úton lévő vonatok: {0}", "Trains under way: {0}"],
  boundHint: [
    "Csak ezekre a vonalakra szóljon. Ha egyet sem jelöl meg, az Ön minden vonalára szól.",
    "Only for these lines. With none ticked, it has all of yours.",
  ],
  reviewedCalls: ["Átnézett hívások, amelyekből nem tanult", "Reviewed calls that it did not learn from"],
  fileIt: ["Eseményakta nyitása", "Open an incident file"],
};
