report: {hu: Szolgálati jelentés, en: Shift report}
transcript: {hu: Átirat, en: Transcript}
graph: {hu: Munkagrafikon, en: Train graph}
readbacks: {hu: Visszaismétlések, en: Readbacks}
rate: {hu: Elsőre helyes, en: Right the first time}
of: {hu: /, en: of}
apart: {hu: "Bizonytalan (külön számolva, senkinek nem róható fel)", en: "Unverified (counted apart, and held against nobody)"}
wait: {hu: "Visszaismétlésig eltelt idő (medián; leghosszabb)", en: "Time to read back (median; longest)"}
alerts: {hu: Figyelmeztetések, en: Alerts}
outcome: {hu: Kimenetel, en: How it ended}
resolved: {hu: rendeződött, en: resolved}
retracted: {hu: javítás után visszavonva, en: retracted after a correction}
acknowledged: {hu: nyugtázta, en: acknowledged by}
standing: {hu: nyitva maradt, en: left open}
log: {hu: Forgalmi napló, en: Traffic log}
trends: {hu: Heti alakulás, en: By week}
week: {hu: Hét, en: Week}
none: {hu: Nincs., en: None.}
when: {hu: Idő, en: Time}
speaker: {hu: Beszélő, en: Speaker}
text: {hu: Szöveg, en: Text}
train: {hu: Vonat, en: Train}
place: {hu: Hely, en: Place}
event: {hu: Esemény, en: Event}
template: {hu: Sablon, en: Template}
status: {hu: Állapot, en: Status}
channel: {hu: Csatorna, en: Channel}
id: {hu: Azonosító, en: ID}
audio: {hu: Hang, en: Audio}
corrected: {hu: javítva, en: corrected}
entered: {hu: kézzel rögzítette, en: entered by}
head: {hu: A lánc feje a kiadáskor, en: Chain head at export}
caution:
  hu: Gépi felismerésből készült; a hangfelvétel az irányadó. A Vétel nem tanúsított biztonsági berendezés.
  en: Made from machine recognition; the recording is what counts. Vétel is not certified safety equipment.
