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
none_kept: {hu: "Semmi sem maradt meg: a megőrzési idő lejárt.", en: "Nothing is kept: it has expired."}
gap_expired: {hu: "Lejárt a megőrzési idő, a felvételek és a szövegek törölve", en: "Recordings and words have expired, and were deleted"}
gap_shadow: {hu: "Árnyéküzem: a Vétel senkit sem figyelmeztetett", en: "Shadow running: Vétel alerted nobody"}
gap_server_stopped: {hu: "A Vétel le volt állítva, felvétel nem készült", en: "Vétel was stopped, and recorded nothing"}
gap_server_killed: {hu: "A Vétel váratlanul leállt, felvétel nem készült", en: "Vétel went down unexpectedly, and recorded nothing"}
gap_server_unknown: {hu: "A Vétel nem működött; hogy pontosan mikortól, nem ismert", en: "Vétel was down; exactly since when is not known"}
gap_channel_dead: {hu: "A csatorna néma vagy hibás volt", en: "The channel was dead or faulty"}
gap_recogniser_behind: {hu: "A felismerés késett, és vele a figyelmeztetések is", en: "The recogniser was behind, so alerts came late"}
gap_not_judging: {hu: "A Vétel nem tudta ellenőrizni a beszédet", en: "Vétel could not judge speech"}
gap_not_stored: {hu: "A lemezre nem lehetett írni", en: "The disk could not be written to"}
gap_lost: {hu: "Ami ekkor elhangzott, az elveszett", en: "What was said then has been lost"}
gap_not_shown: {hu: "A képernyők nem frissültek", en: "The screens were not kept up to date"}
incident_file: {hu: "Eseményakta", en: "Incident file"}
author: {hu: "Összeállította", en: "Author"}
exported_by: {hu: "Kiadta", en: "Exported by"}
conversation_of: {hu: "Csak ennek a vonatnak a beszélgetése", en: "Only the conversation of train"}
exhibit: {hu: "Tétel", en: "Exhibit"}
true_words: {hu: "Javított átirat", en: "Corrected transcript"}
silenced: {hu: "Magánjellegű rész, elnémítva", en: "A private passage was silenced"}
silenced_in_part: {hu: "részben elnémítva", en: "silenced in part"}
not_filed: {hu: "Az időszak további adásai, amelyek nincsenek az aktában", en: "Other transmissions of this period, which are not in the file"}
left_out: {hu: "Az összeállító kihagyta.", en: "Left out by the author."}
note: {hu: "Megjegyzés", en: "Note"}
recording_missing: {hu: "A felvétel hiányzik vagy sérült", en: "The recording is missing or damaged"}
signed_with: {hu: "Az aláíró kulcs ujjlenyomata", en: "Fingerprint of the signing key"}
paper_monthly: {hu: "Havi ellenőrzés", en: "Monthly check"}
by_kind_of_fault: {hu: "Hibák fajtánként", en: "Faults by kind"}
raised: {hu: "Összesen", en: "Raised"}
found_real: {hu: "Valósnak bizonyult", en: "Found real"}
found_false: {hu: "Tévesnek bizonyult", en: "Found false"}
undecided: {hu: "Eldöntetlen", en: "Undecided"}
awaiting_entry: {hu: "Külön számolva: ütközések, amelyeknek csak be nem jegyzett érkezés vagy felszabadítás az oka", en: "Counted apart: conflicts that rest only on an arrival or release that nobody entered"}
own_figures: {hu: "A Vétel eredményei ezen a vonalon", en: "How Vétel did on this line"}
transmissions: {hu: "Adások", en: "Transmissions"}
wrong_ticks: {hu: "Téves pipák", en: "Wrong ticks"}
false_alerts: {hu: "Téves riasztás műszakonként; darab / műszak", en: "False alerts a shift; count / shifts"}
confirmed_share: {hu: "Megerősített visszaismétlések", en: "Readbacks confirmed"}
numbers_heard: {hu: "Jól hallott számok", en: "Numbers heard rightly"}
missed: {hu: "Ítélet nélküli beszéd, amelyre ítélet kellett volna", en: "Speech with no verdict that should have had one"}
intervals: {hu: "Zárójelben a 95%-os konfidenciaintervallum. A téves riasztások felső határa az eldöntetleneket is tévesnek veszi.", en: "In brackets is the 95% confidence interval. That of false alerts takes the undecided ones as false at its top."}
in_all: {hu: "Együtt", en: "In all"}
findings: {hu: "Megállapítások", en: "Findings"}
rest_of_sample: {hu: "A meghallgatott minta többi része", en: "The rest of the sample that was listened to"}
verdict: {hu: "A Vétel ítélete", en: "Vétel's verdict"}
finding: {hu: "Az ítélet", en: "The verdict was"}
finding_right: {hu: "helyes", en: "right"}
finding_wrong: {hu: "téves", en: "wrong"}
finding_unsure: {hu: "nem dönthető el", en: "not to be decided"}
reviewed_tick: {hu: "Megerősítve", en: "Confirmed"}
reviewed_speech: {hu: "Nincs ítélet", en: "No verdict"}
listened_to: {hu: "Meghallgatott tételek", en: "Items listened to"}
listened_by: {hu: "Meghallgatta", en: "Listened to by"}
measures: {hu: "Intézkedések", en: "Measures taken"}
inspected_by: {hu: "az ellenőrzést végző aláírása", en: "signature of the inspector"}
export_html: {hu: "szolgálati jelentés", en: "the shift report"}
export_all: {hu: "minden napló", en: "all the papers"}
export_csv: {hu: "az adások táblázata", en: "the table of transmissions"}
export_xlsx: {hu: "az adások táblázata", en: "the table of transmissions"}
export_zip: {hu: "aláírt csomag a felvételekkel", en: "a signed bundle with its recordings"}
export_test-set: {hu: "tesztkészlet", en: "a test set"}
export_person: {hu: "személyes adatok", en: "the personal data"}
subject_recording: {hu: "{speaker} felvétele, {time}", en: "the recording of {speaker} from {time}"}
subject_expired: {hu: "{number}. felvétel (azóta lejárt)", en: "recording {number}, which has since expired"}
subject_recording_number: {hu: "{number}. félretett felvétel", en: "recording {number}, which was set aside"}
subject_incident_number: {hu: "{number}. eseményakta", en: "incident file {number}"}
subject_hold_number: {hu: "{number}. zárolás", en: "legal hold {number}"}
subject_count: {hu: "{count} felvétel", en: "{count} recordings"}
subject_own_model: {hu: "a kiszolgáló saját modellje", en: "the server's own model"}
access_play: {hu: "{who} meghallgatta ezt: {subject}.", en: "{who} played {subject}."}
access_listen: {hu: "{who} élőben belehallgatott ebbe: {subject}.", en: "{who} listened live to {subject}."}
access_export: {hu: "{who} letöltötte ezt: {subject}.", en: "{who} exported {subject}."}
access_learn: {hu: "{who} modellt tanított ebből: {subject}.", en: "{who} had a model learn from {subject}."}
access_switch: {hu: "{who} erre a modellre váltott: {subject}.", en: "{who} switched to {subject}."}
access_correct: {hu: "{who} javította ennek az átiratát: {subject}.", en: "{who} corrected the transcript of {subject}."}
access_lessons: {hu: "{who} tananyaggá tette ezt: {subject}.", en: "{who} made lessons of {subject}."}
access_open: {hu: "{who} megnyitotta ezt: {subject}.", en: "{who} opened {subject}."}
access_edit: {hu: "{who} módosította ezt: {subject}.", en: "{who} changed {subject}."}
access_hold: {hu: "{who} elrendelte ezt: {subject}.", en: "{who} placed {subject}."}
access_lift: {hu: "{who} feloldotta ezt: {subject}.", en: "{who} lifted {subject}."}
access_accept: {hu: "{who} tudomásul vette ezt a veszteséget: {subject}.", en: "{who} accepted the loss of {subject}."}
access_erase: {hu: "{who} törölte {subject} hangmintáit.", en: "{who} erased the voice lessons of {subject}."}
access_shadow: {hu: "A Vétel árnyéküzemre váltott ezen a vonalon: {subject}.", en: "Vétel was switched to shadow running on {subject}."}
access_live: {hu: "A Vétel éles üzemre váltott ezen a vonalon: {subject}.", en: "Vétel was switched to live running on {subject}."}
access_other: {hu: "{who}: {action}, {subject}.", en: "{who}: {action}, {subject}."}
told_and_asked: {hu: "Kiadott rendelkezések, nyitott kérések", en: "Orders given, and open requests"}
crossing_changed: {hu: "rendkívül keresztez ezzel", en: "has a changed crossing with"}
waits_for_condition: {hu: "nem mehet: az ellenvonatra vár", en: "may not move: the opposing train is not in"}
waits_for_time: {hu: "nem mehet: még nincs itt az ideje", en: "may not move: its time has not come"}
waits_for_consent: {hu: "nem mehet: hozzájárulás hiányzik", en: "may not move: a consent is missing"}
waits_for_expired: {hu: "nem indult el, az engedély lejárt", en: "it has not left, and the authority has expired"}
