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
template: {hu: Közlemény fajtája, en: Kind of message}
status: {hu: Állapot, en: Status}
channel: {hu: Csatorna, en: Channel}
id: {hu: Azonosító, en: ID}
audio: {hu: Hang, en: Audio}
machine_text: {hu: gépi átirat, en: machine text}
corrected: {hu: javítva, en: corrected}
entered: {hu: kézi bejegyzés, en: entered by hand}
false_alarm: {hu: téves riasztásnak jelölte, en: called a false alarm by}
over: {hu: lezárta, en: closed by}
noted: {hu: tudomásul vette, en: noted by}
head: {hu: A lánc feje a kiadáskor, en: Chain head at export}
caution:
  hu: Gépi felismerésből készült; a hangfelvétel az irányadó. A Vétel nem tanúsított biztonsági berendezés.
  en: Made from machine recognition; the recording is what counts. Vétel is not certified safety equipment.
papers: {hu: "Naplók és nyilvántartások", en: "The dispatcher's papers"}
paper_register: {hu: "Fejrovatos előjegyzési napló", en: "Train register"}
paper_keys: {hu: "Kulcsjegyzék", en: "Register of keys"}
paper_faults: {hu: "Hibaelőjegyzési könyv", en: "Fault book"}
paper_restrictions: {hu: "Lassúmenetek", en: "Speed restrictions"}
paper_hand-over: {hu: "Szolgálatátadás", en: "Hand-over"}
on_duty: {hu: "Szolgálatban", en: "On duty"}
even: {hu: "Páros vonat", en: "Even train"}
odd: {hu: "Páratlan vonat", en: "Odd train"}
section: {hu: "Honnan, hová", en: "From, to"}
asked: {hu: "Engedélykérés", en: "Line clear asked"}
granted: {hu: "Engedélyadás", en: "Granted"}
condition: {hu: "Határ, feltétel", en: "Limit, condition"}
read_back: {hu: "Visszaismétlés", en: "Read back"}
left: {hu: "Indulás", en: "Departure"}
came_in: {hu: "Érkezés, visszajelentés", en: "Arrival reported"}
remarks: {hu: "Megjegyzés, tanú", en: "Remarks, witness"}
"for": {hu: "indulna", en: "to leave"}
ended: {hu: "vége", en: "ended"}
stands: {hu: "fennáll", en: "still stands"}
override: {hu: "felülbírálva, jóváhagyta", en: "override, confirmed by"}
readback: {hu: "visszaismétlés", en: "readback"}
never_read_back: {hu: "visszaismétlés nem volt", en: "never read back"}
unanswered: {hu: "nem jött válasz", en: "not answered"}
unsettled: {hu: "helyes visszaismétlés nélkül lezárva", en: "closed without a right readback"}
kept_by: {hu: "a napló vezetőjének aláírása", en: "signature of the dispatcher"}
which_keys: {hu: "Kulcs, szolgálati hely", en: "Keys, place"}
handed_out: {hu: "Kiadás, feloldás", en: "Issued or released"}
handed_back: {hu: "Visszavétel, visszaállítás", en: "Returned or restored"}
name_heard: {hu: "Név", en: "Name"}
signature: {hu: "Aláírás", en: "Signature"}
serial: {hu: "Sorszám", en: "No."}
reported: {hu: "Bejelentés ideje", en: "Reported"}
reported_by: {hu: "Bejelentő", en: "By"}
where: {hu: "Hely", en: "Where"}
the_fault: {hu: "A hiba", en: "The fault"}
passed_on: {hu: "Értesítve (ki, mikor)", en: "Passed on (to whom, when)"}
mended: {hu: "Elhárítás", en: "Mended"}
top_speed: {hu: "Sebesség", en: "Speed"}
imposed: {hu: "Elrendelés", en: "Imposed"}
lifted: {hu: "Megszüntetés", en: "Lifted"}
subject: {hu: "Tárgy", en: "Subject"}
as_it_stands: {hu: "Helyzet", en: "How it stands"}
state_at: {hu: "A helyzet ideje", en: "As at"}
trains_out: {hu: "Úton lévő vonatok", en: "Trains on the line"}
trains_in: {hu: "Állomáson álló vonatok", en: "Trains in stations"}
changes: {hu: "Rendkívüli és lemondott vonatok", en: "Extra and cancelled trains"}
keys_and_shunting: {hu: "Kulcsfüggés, tolatás", en: "Keys and shunting"}
works: {hu: "Vágányzár, munkák", en: "Possessions and work"}
faults: {hu: "Hibák", en: "Faults"}
keys_not_back: {hu: "Kiadott kulcsok", en: "Keys lent"}
incidents: {hu: "Rendkívüli események", en: "Incidents and weather"}
still_to_do: {hu: "Intézkedésre vár", en: "Still to be dealt with"}
anything_else: {hu: "Egyéb tudnivalók", en: "Anything else"}
handed_over_by: {hu: "a szolgálatot átadta", en: "handed over by"}
taken_over_by: {hu: "a szolgálatot átvette", en: "taken over by"}
by_hand: {hu: "kézzel", en: "by hand"}
coming: {hu: "A következő három óra vonatai", en: "Trains of the next three hours"}
closed_track: {hu: "Lezárt pályaszakaszok", en: "Track that is closed"}
doubts: {hu: "Bizonytalanság", en: "Doubts"}
unclear: {hu: "nem hallatszott tisztán", en: "not heard clearly"}
sound_in_doubt: {hu: "a hang hiányos vagy zavart", en: "the sound was incomplete or disturbed"}
hold_wait: {hu: "várakozik", en: "told to wait"}
hold_withdrawal: {hu: "visszavonva", en: "withdrawn"}
hold_replaced: {hu: "új engedély váltotta fel", en: "replaced by a new authority"}
hold_check_signal: {hu: "az ellenőrző jelzőnél áll", en: "at the check signal"}
start_guessed: {hu: "senki sem mondta, honnan indul", en: "nobody has said where it starts from"}
waits_for_stop: {hu: "nem mehet: megállították", en: "may not move: it was told to stop"}
waits_for_emergency: {hu: "nem mehet: vészhelyzet", en: "may not move: an emergency stands"}
waits_for_conflict: {hu: "nem mehet: ütközik", en: "may not move: it is in conflict"}
