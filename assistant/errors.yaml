# The errors and remarks that a screen may show, by code. The API gives the codes out, so none may be renamed.

other: {en: "{reason}", hu: "ez nem sikerült ({reason})"}

# Accounts
password_length: {en: "the password must be {least} to {most} characters long", hu: "a jelszó legalább {least}, legfeljebb {most} karakter lehet"}
name_unfit: {en: "the name must be 1 to 60 printable characters", hu: "a név 1–60 nyomtatható karakterből állhat"}
name_taken: {en: "the name {name} is taken", hu: "ez a név már foglalt: {name}"}
no_such_account: {en: "nobody is called {name}", hu: "nincs ilyen nevű fiók: {name}"}
last_administrator: {en: "{name} is the last administrator", hu: "{name} az utolsó rendszergazda"}
not_signed_in: {en: "sign in, or send an API key", hu: "lépjen be, vagy küldjön API-kulcsot"}
needs_a_role: {en: "this needs the role {roles}", hu: "ehhez nincs jogosultsága"}
other_origin: {en: "the request comes from another site's page", hu: "a kérés egy másik webhely oldaláról érkezett"}
link_expired: {en: "the link is no longer valid", hu: "a hivatkozás már nem érvényes"}
too_many_attempts: {en: "too many attempts; wait five minutes", hu: "túl sok próbálkozás; várjon öt percet"}
wrong_password: {en: "wrong name or password", hu: "hibás név vagy jelszó"}
anothers_password: {en: "only an administrator changes another's password", hu: "más jelszavát csak rendszergazda cserélheti le"}

# The server
no_such_line: {en: "this server has no such line", hu: "ezen a kiszolgálón nincs ilyen vonal"}
no_such_channel: {en: "this line has no such channel", hu: "ezen a vonalon nincs ilyen csatorna"}
storage_silent: {en: "Redis or the disk is not answering", hu: "a Redis vagy a lemez nem válaszol"}
own_fault: {en: "this cannot be done, because of a fault in Vétel", hu: "ez a Vétel hibája miatt nem hajtható végre"}
disk_refuses: {en: "cannot write to the data folder: {reason}", hu: "az adatmappa nem írható ({reason})"}
too_many_uploads: {en: "more than {most} uploads at once", hu: "egyszerre legfeljebb {most} feltöltés lehet"}
too_many_sockets: {en: "more than {most} WebSockets are open", hu: "egyszerre legfeljebb {most} élő kapcsolat lehet"}
part_too_large: {en: "{part} is larger than the limit of {most} bytes", hu: "a(z) {part} mező legfeljebb {most} bájt lehet"}
bad_request: {en: "the request cannot be read", hu: "hibás kérés"}
not_found: {en: "there is nothing at this address", hu: "nincs ilyen cím"}
wrong_method: {en: "this method is not allowed here", hu: "ez a művelet itt nem használható"}
request_too_large: {en: "the request is larger than the limit of {most} kB", hu: "a kérés legfeljebb {most} kB lehet"}

# The shape of a request
field_required: {en: "this field is required", hu: "ezt a mezőt ki kell tölteni"}
no_such_field: {en: "no such field", hu: "nincs ilyen mező"}
text_too_long: {en: "it may have at most {most} characters", hu: "legfeljebb {most} karakter lehet"}
wrong_form: {en: "it does not have the right form", hu: "nem megfelelő az alakja"}
train_unfit: {en: "a train number has 1 to 6 digits", hu: "a vonatszám 1–6 számjegyből áll"}
none_chosen: {en: "choose at least one", hu: "válasszon legalább egyet"}
too_many_items: {en: "it may have at most {most} items", hu: "legfeljebb {most} elem lehet"}
not_a_choice: {en: "it must be {choices}", hu: "érvénytelen érték"}
number_too_small: {en: "it must be at least {least}", hu: "legalább {least} lehet"}
number_too_large: {en: "it must be at most {most}", hu: "legfeljebb {most} lehet"}
must_be_text: {en: "this must be a string", hu: "ide szöveg kell"}
must_be_an_object: {en: "this must be an object", hu: "ide objektum kell"}
wrong_type: {en: "this kind of value cannot stand here", hu: "érvénytelen érték"}
not_json: {en: "the request is not valid JSON", hu: "a kérés nem érvényes JSON"}

# Listening and the archive
speaks_in_anothers_role: {en: "one may speak only in one's own role", hu: "mindenki csak a saját szerepében beszélhet"}
listens_in_anothers_role: {en: "one may listen only in one's own role", hu: "mindenki csak a saját szerepében hallgathat"}
channel_is_for_staff: {en: "only a dispatcher or a supervisor may listen to a channel", hu: "csatornát csak irányító vagy felügyelő hallgathat"}
no_such_transmission: {en: "no such transmission", hu: "nincs ilyen adás"}
no_such_recording: {en: "no such recording", hu: "nincs ilyen felvétel"}
hears_anothers_shift: {en: "only a supervisor may hear recordings from outside one's own shift", hu: "más szolgálat felvételeit csak felügyelő hallgathatja meg"}
searches_anothers_shift: {en: "only a supervisor may search outside one's own shift", hu: "más szolgálat felvételeiben csak felügyelő kereshet"}
export_is_for_supervisors: {en: "only a supervisor may export this", hu: "ezt csak felügyelő töltheti le"}
exports_anothers_shift: {en: "this period is outside your own shift, so only a supervisor may export it", hu: "ez az időszak kívül esik a szolgálatán, ezért csak felügyelő töltheti le"}
recording_damaged: {en: "recording {recording} is missing or was changed; run `vetel verify`", hu: "a(z) {recording}. felvétel hiányzik vagy megváltozott; futtassa a `vetel verify` parancsot"}
has_no_audio: {en: "transmission {transmission} was typed, and has no audio", hu: "ez az adás gépelt szöveg, nincs hangja"}
period_unfit: {en: "the period must end after it begins, and last at most {days} days", hu: "az időszak vége legyen a kezdete után, legfeljebb {days} nappal"}
bundle_too_large: {en: "a bundle holds at most {most} transmissions; choose a shorter period", hu: "egy csomagba legfeljebb {most} adás fér; válasszon rövidebb időszakot"}
papers_are_html: {en: "the papers are made only as .html", hu: "a naplók csak HTML-ként készülnek el"}

# Decisions
no_such_dispatcher: {en: "no dispatcher is called {name}", hu: "nincs ilyen nevű irányító: {name}"}
off_duty: {en: "another dispatcher is on duty; take the shift over first", hu: "más van szolgálatban; előbb vegye át a szolgálatot"}
too_old_to_correct: {en: "the transmission is unknown, or too old to correct", hu: "ez az adás ismeretlen, vagy már túl régi a javításhoz"}
too_old_to_undo: {en: "the entry is unknown, undone already, or too old to undo", hu: "ez a bejegyzés ismeretlen, már visszavonták, vagy túl régi"}
value_unfit: {en: "{value!r} is no {kind} of this line", hu: "ez az érték ezen a vonalon nem lehetséges: {value}"}
no_such_template: {en: "this line has no message called {template!r}", hu: "ezen a vonalon nincs ilyen közlemény: {template}"}
both_ends_needed: {en: "both ends are needed", hu: "adja meg a szakasz mindkét végét"}
entry_needs_it: {en: "this field is needed for the entry", hu: "ezt a mezőt ki kell tölteni"}
no_such_exchange: {en: "the message is unknown or superseded", hu: "ez a közlemény ismeretlen, vagy már felülírták"}
has_changed: {en: "it has changed since it was shown; look at it again", hu: "ez megváltozott, amióta a képernyőre került; nézze meg újra"}
no_such_claim: {en: "the claim is unknown, or has ended", hu: "ez a foglaltság ismeretlen, vagy már véget ért"}
nothing_freed_it: {en: "the claim is unknown, or nothing has freed it", hu: "ez a foglaltság ismeretlen, vagy semmi sem szabadította fel"}
not_on_the_way: {en: "{place!r} is not on the way of this claim", hu: "ez a hely nincs a foglalt útvonalon"}
has_no_readback: {en: "the message has no readback", hu: "ezt a közleményt nem ismételték vissza"}
not_confirmed_by_hand: {en: "it was not confirmed by hand, or too long ago", hu: "ezt nem kézzel hagyták jóvá, vagy már túl régen"}
nothing_to_withdraw: {en: "{train} has no authority to withdraw", hu: "a(z) {train} számú vonatnak nincs visszavonható engedélye"}
no_such_alert: {en: "the alert is unknown", hu: "ez a figyelmeztetés már nem létezik"}
alert_stands: {en: "it stands until its cause is gone", hu: "a figyelmeztetés addig marad, amíg az oka fennáll"}
already_runs: {en: "{train} is in that day's timetable already", hu: "a(z) {train} számú vonat már szerepel az aznapi menetrendben"}
not_running_today: {en: "{train} is not running today", hu: "a(z) {train} számú vonat ma nem közlekedik"}
day_too_far: {en: "a train can be added or cancelled for yesterday, today or tomorrow", hu: "vonatot csak tegnapra, mára vagy holnapra lehet felvenni vagy lemondani"}
waits_for_itself: {en: "a train cannot be its own opposing train", hu: "a vonat nem lehet a saját ellenvonata"}
holds_a_section: {en: "{train} holds a section", hu: "a(z) {train} számú vonat még foglal egy szakaszt"}
not_on_the_board: {en: "{train} is not on the board", hu: "a(z) {train} számú vonat nincs a vonalon"}
no_such_occurrence: {en: "the occurrence is unknown, or has ended", hu: "ez ismeretlen, vagy már véget ért"}

# Files
upload_too_slow: {en: "the file did not arrive in time", hu: "a fájl nem érkezett meg időben"}
upload_too_large: {en: "the file is larger than the limit of {most} MB", hu: "a fájl legfeljebb {most} MB lehet"}
file_too_large: {en: "larger than the limit of {most} kB", hu: "a fájl legfeljebb {most} kB lehet"}
unpacks_too_large: {en: "unpacks to more than the limit of {most} MB", hu: "a fájl kibontva legfeljebb {most} MB lehet"}
file_unreadable: {en: "{reason}", hu: "a fájl nem olvasható ({reason})"}
not_text: {en: "not a text file", hu: "ez nem szöveges fájl"}
file_empty: {en: "the file is empty", hu: "a fájl üres"}
encoding_unknown: {en: "the encoding is unknown, mixed or damaged; save it as UTF-8", hu: "a karakterkódolás ismeretlen, vegyes vagy sérült; mentse UTF-8 kódolással"}

# Tables
too_many_rows: {en: "more than the limit of {most} rows", hu: "legfeljebb {most} sor lehet benne"}
not_a_workbook: {en: "not an XLSX workbook, or damaged", hu: "nem XLSX-munkafüzet, vagy sérült"}
no_header: {en: "no header row with the columns {columns} in its first {rows} rows", hu: "az első {rows} sorban nincs fejléc; a vonat, az állomás, az érkezés és az indulás oszlopa kell"}
only_hidden_header: {en: "no header row with the columns {columns} in its first {rows} rows; the sheet {sheet!r} was not read, for it is hidden", hu: "a látható munkalapokon nincs fejléc, a(z) „{sheet}” munkalap pedig rejtett"}
not_csv: {en: "{reason}", hu: "a sor nem olvasható, vagy egy cellája túl hosszú"}
quote_never_closed: {en: "a quotation mark is never closed", hu: "egy idézőjel nincs lezárva"}
stray_quote: {en: "a stray quotation mark swallows the rows up to line {last}", hu: "az itt kezdődő idézőjel csak ebben a sorban zárul: {last}, és elnyelné a köztes sorokat; törölje a két jelet"}
more_cells: {en: "more cells than the header has; put quotes around text with {separator!r}", hu: "több a cella, mint a fejlécben; tegye idézőjelbe az elválasztót ({separator!r}) tartalmazó szöveget"}
formula_without_value: {en: "the formula in {cell} has no stored value; open the file in a spreadsheet program, and save it from there", hu: "a(z) {cell} cella képletének nincs mentett értéke; nyissa meg a fájlt táblázatkezelőben, és mentse el onnan"}
sheet_hidden: {en: "the sheet {sheet!r} was not read, for it is hidden", hu: "a(z) „{sheet}” munkalap kimaradt, mert rejtett"}
sheet_without_header: {en: "the sheet {sheet!r} was not read, for it has no header row with the columns {columns}", hu: "a(z) „{sheet}” munkalap kimaradt, mert nincs fejléce"}
sheet_read_like_the_last: {en: "the sheet {sheet!r} has no header, and was read like the one before", hu: "a(z) „{sheet}” munkalapnak nincs fejléce, ezért az előző oszlopaival olvastuk be"}
columns_not_read: {en: "these columns were not read: {columns}", hu: "ezek az oszlopok kimaradtak: {columns}"}

# Timetables
no_train_on_the_line: {en: "no train in it runs on {line}", hu: "egyetlen vonata sem közlekedik ezen a vonalon ({line})"}
too_many_stops: {en: "more than the limit of {most} stops on this line", hu: "legfeljebb {most} megállás lehet benne ezen a vonalon"}
no_such_place: {en: "{line} has no place called {place!r}", hu: "a vonalon nincs ilyen hely: {place!r}"}
place_missing: {en: "the place is missing", hu: "hiányzik az állomás"}
train_missing: {en: "the train number is missing", hu: "hiányzik a vonatszám"}
not_a_train: {en: "{cell!r} is no train number, which has at most 6 digits", hu: "{cell!r} nem vonatszám; az legfeljebb 6 számjegy"}
not_a_time: {en: "{cell!r} is no time; write it as 5:20", hu: "{cell!r} nem időpont; írja így: 5:20"}
not_a_time_of_day: {en: "{cell!r} is no time of day", hu: "{cell!r} nem létező időpont"}
time_ambiguous: {en: "{cell} may be {clock}, or {fraction} as a fraction of a day; write it with a colon", hu: "{cell} jelenthet {clock}-t, de a nap törtrészeként {fraction}-t is; írja kettősponttal"}
place_twice: {en: "{train} is at {place} twice, with different times", hu: "a(z) {train} számú vonatnál {place} kétszer szerepel, eltérő időkkel"}
times_go_backwards: {en: "the times of {train} go backwards: {time} at {place} is before its {earlier}", hu: "a(z) {train} számú vonat időadatai visszafelé haladnak: {place} {time}, pedig előtte {earlier} áll"}
days_not_understood: {en: "{words!r} is not understood; write days such as naponta, H-P, Szo,V, munkanap, 1-5 or 2026-12-24", hu: "ez nem érthető: {words!r}; a napokat így írja: naponta, H-P, Szo,V, munkanap, 1-5 vagy 2026-12-24"}
days_ambiguous: {en: "{words!r} can be read in two ways; write the days on which it runs, then kivéve, then the exceptions", hu: "ez kétféleképpen is érthető: {words!r}; előbb írja a közlekedési napokat, majd a „kivéve” szó után a kivételeket"}
days_leave_none: {en: "{words!r} leaves no day on which the train runs", hu: "e szerint a vonat egyetlen napon sem közlekedik: {words!r}"}
days_need_a_year: {en: "{words!r} has only one end, so it needs a year", hu: "ennek az időszaknak csak egyik vége van megadva, ezért évszám kell hozzá: {words!r}"}
wednesday_or_saturday: {en: "Sz may be Wednesday or Saturday; write Sze or Szo", hu: "az Sz szerda és szombat is lehet; írja így: Sze vagy Szo"}
days_from_title: {en: "the trains of the sheet {sheet!r} run on the days in its name, unless they have days of their own", hu: "a(z) „{sheet}” munkalap vonatai a nevében álló napokon közlekednek, ha nincs saját közlekedési rendjük"}
rows_without_a_stop: {en: "these rows hold no stop, and were not read: {rows}", hu: "ezekben a sorokban nincs megállás, ezért kimaradtak: {rows}"}
listed_twice: {en: "{train} is listed twice for some days, such as {day}; only its run from {time} counts then", hu: "a(z) {train} számú vonat egyes napokra kétszer szerepel (például {day}); ilyenkor csak az számít, amelyik ekkor indul: {time}"}
timetable_expired: {en: "the timetable ended on {day}, so no train of it runs any more", hu: "a menetrend utolsó napja {day} volt, ezért már egyetlen vonata sem közlekedik"}
timetable_not_begun: {en: "the timetable begins only on {day}, and no train of it runs until then", hu: "a menetrend első napja {day}, addig egyetlen vonata sem közlekedik"}
working_days_moved: {en: "these rest days are worked off on another day: {days}", hu: "áthelyezett munkanapok (pihenőnap → munkanap): {days}"}
no_working_day_moved: {en: "no moved working day is known for the next twelve months; if there are any, list them in the line's file", hu: "a következő egy évre nem ismert áthelyezett munkanap; ha van ilyen, sorolja fel a vonal leírásában"}

# GTFS
not_a_zip: {en: "not a zip file, or damaged or encrypted", hu: "nem ZIP-fájl, vagy sérült, vagy titkosított"}
not_gtfs: {en: "not a GTFS feed, for it has no {member}", hu: "nem GTFS-adatbázis, mert hiányzik belőle a(z) {member}"}
column_missing: {en: "the column {column} is missing", hu: "hiányzik a(z) {column} oszlop"}
not_a_gtfs_date: {en: "{cell!r} is no date; GTFS writes 20261224", hu: "{cell!r} nem dátum; a GTFS így írja: 20261224"}
not_a_count: {en: "{cell!r} is no whole number", hu: "{cell!r} nem egész szám"}
no_such_time_zone: {en: "no time zone is called {zone!r}", hu: "nincs ilyen időzóna: {zone!r}"}
no_train_numbers: {en: "no trip on this line has a train number; it must stand in trip_short_name or trip_headsign, or in the name of the trip's own route", hu: "a vonal egyetlen járatának sincs vonatszáma; a trip_short_name vagy a trip_headsign oszlopban, vagy a járat saját útvonalának nevében kell állnia"}
trips_without_a_number: {en: "these trips were left out, for they have no train number: {trips}", hu: "ezek a járatok kimaradtak, mert nincs vonatszámuk: {trips}"}
trips_without_days: {en: "these trains were left out, for the calendar gives them no day: {trains}", hu: "ezek a vonatok kimaradtak, mert a naptár szerint egy napon sem közlekednek: {trains}"}
trips_not_by_rail: {en: "trips that were left out because they are not by rail: {count}", hu: "kimaradt, mert nem vasúti járat: {count} járat"}
stops_not_known: {en: "these stops lie between places of the line, which does not know them by these names: {stops}", hu: "ezek a megállók a vonal helyei között vannak, de a vonal leírása nem ismeri őket ezen a néven: {stops}"}
stations_not_served: {en: "no train calls at these stations, which the feed may name otherwise: {stations}", hu: "ezeken az állomásokon egy vonat sem áll meg; lehet, hogy az adatbázisban más a nevük: {stations}"}
times_in_another_zone: {en: "its times are those of {zone}, and are shown in the line's own time", hu: "az időadatai ebben az időzónában értendők: {zone}; a Vétel a vonal helyi idejére számolja át őket"}

# Practice and learning
practice_needs_hungarian: {en: "practice needs a line in Hungarian", hu: "gyakorolni csak magyar nyelvű vonalon lehet"}
not_agreed: {en: "agree to the recording first", hu: "előbb járuljon hozzá a hangfelvételhez"}
another_prompt: {en: "it is no longer the one to read", hu: "már nem ez a mondat következik"}
take_too_long: {en: "a take may last at most {seconds} seconds", hu: "egy felvétel legfeljebb {seconds} másodperces lehet"}
take_too_slow: {en: "the take did not arrive in time", hu: "a felvétel nem érkezett meg időben"}
too_many_readings: {en: "one person may keep at most {minutes} minutes of readings", hu: "egy embertől legfeljebb {minutes} percnyi felolvasás őrizhető"}
no_such_practice_channel: {en: "no practice channel has this name", hu: "nincs ilyen nevű gyakorlócsatorna"}
channel_in_use: {en: "somebody else is practising on it", hu: "ezen a csatornán éppen más gyakorol"}
nothing_heard_on: {en: "nothing was heard on {channel}", hu: "nem hallatszott beszéd ezen a csatornán: {channel}"}
no_such_drill: {en: "no such drill is under way; begin a new one", hu: "nincs ilyen gyakorlat folyamatban; kezdjen újat"}
synthesiser_failed: {en: "the synthesiser failed on this sentence; begin a new drill", hu: "a gépi hang elakadt ezen a mondaton; kezdjen új gyakorlatot"}
no_speech: {en: "no speech was heard; try again", hu: "nem hallatszott beszéd; próbálja újra"}
sound_broke_up: {en: "the sound broke up on the way; try again", hu: "a hang megszakadt útközben; próbálja újra"}
already_learning: {en: "learning or measuring is already under way", hu: "már folyik egy tanítás vagy mérés"}
learning_did_not_start: {en: "learning could not start: {reason}", hu: "a tanítás nem indult el: {reason}"}
learning_gave_nothing: {en: "learning ended without a result: {reason}", hu: "a tanítás eredmény nélkül állt le: {reason}"}
no_pair_read: {en: "too little speech: no message and its readback have been read yet", hu: "túl kevés a felvétel: még senki sem olvasott fel egy közleményt a visszaismétlésével együtt"}
too_little_speech: {en: "too little speech: {read} sentences were read, and {needed} are needed", hu: "túl kevés a felvétel: {read} mondat van meg, és {needed} kell"}
outside_model_cannot_learn: {en: "only Vétel's own model can learn; an outside one can be calibrated and measured", hu: "csak a Vétel saját modellje tanítható; külső modellt kalibrálni és mérni lehet"}
needs_torch: {en: "learning needs torch; install Vétel with its `adapt` extra", hu: "a tanításhoz a torch csomag kell; telepítse a Vételt az `adapt` kiegészítővel"}
too_full_to_learn: {en: "the disk is too full: learning needs {needed} MB free", hu: "kevés a hely a lemezen: a tanításhoz {needed} MB kell"}
readings_silent: {en: "the readings hold no sound", hu: "a felolvasások némák"}
no_word_heard: {en: "the model heard no word of the line in these recordings, so it cannot be calibrated", hu: "a modell a vonal egyetlen szavát sem hallotta a felvételeken, ezért nem kalibrálható"}
no_such_model: {en: "no learnt model is called {version}", hu: "nincs ilyen betanított modell: {version}"}
outside_model_set: {en: "the server's settings name an outside model, which no learnt one replaces", hu: "a kiszolgáló külső modellre van beállítva, azt betanított modell nem válthatja fel"}
file_damaged: {en: "damaged or unreadable; restore it from a backup, or delete it", hu: "sérült vagy olvashatatlan; állítsa vissza mentésből, vagy törölje"}
format_too_new: {en: "format {format} needs a newer Vétel", hu: "ehhez a formátumhoz ({format}) újabb Vétel kell"}

# Devices, push and idempotency keys
not_a_device: {en: "only a device token can be renewed", hu: "csak eszköz tokenje újítható meg"}
no_such_device: {en: "no such device", hu: "nincs ilyen eszköz"}
too_many_devices: {en: "an account may have {most} devices; revoke one first", hu: "egy fióknak legfeljebb {most} eszköze lehet; előbb vonjon vissza egyet"}
no_such_subscription: {en: "there is no such subscription", hu: "nincs ilyen feliratkozás"}
test_push_too_soon: {en: "wait {seconds} seconds between test pushes", hu: "két próba között várjon {seconds} másodpercet"}
not_a_push_address: {en: "it is not the address of a push service", hu: "ez nem egy értesítési szolgáltatás címe"}
push_host_not_listed: {en: "{host} is not among the server's push_hosts", hu: "{host} nem szerepel a kiszolgáló push_hosts listáján"}
push_needs_https: {en: "it must begin with https://", hu: "a címnek https:// előtaggal kell kezdődnie"}
p256dh_unfit: {en: "p256dh must be an uncompressed P-256 public key, in base64url", hu: "a p256dh tömörítetlen P-256 nyilvános kulcs legyen, base64url kódolással"}
auth_unfit: {en: "auth must be {bytes} bytes, in base64url", hu: "az auth {bytes} bájt legyen, base64url kódolással"}
resuming_needs_a_device: {en: "a resumable socket needs a device, and mono", hu: "a folytatható kapcsolathoz eszköznév és monó hang kell"}
idempotency_key_unfit: {en: "an Idempotency-Key must have 1 to {most} characters", hu: "az Idempotency-Key hossza 1 és {most} karakter között lehet"}
idempotency_key_used: {en: "this Idempotency-Key was used for another decision", hu: "ezt az Idempotency-Key értéket már egy másik döntés használta"}

# Shadow running, lines, the review desk and incident files
in_shadow: {en: "Vétel runs in shadow, so this is only for supervisors", hu: "a Vétel árnyéküzemben van, ezért ez csak felügyelőknek érhető el"}
not_your_line: {en: "this account is bound to other lines", hu: "ez a fiók más vonalakhoz tartozik"}
needs_every_line: {en: "this concerns every line, and this account is bound to some", hu: "ez minden vonalat érint, ez a fiók pedig csak egyes vonalakhoz tartozik"}
line_id_unfit: {en: "{line} is no line's id", hu: "{line}: ez nem vonalazonosító"}
nothing_to_review: {en: "there is no such verdict, or it has expired", hu: "nincs ilyen ítélet, vagy már lejárt"}
nothing_reviewed: {en: "no recording of these days has been reviewed", hu: "ezekről a napokról még nincs átnézett felvétel"}
none_kept_back: {en: "none of the reviewed recordings is among those kept back to try a model on; review more", hu: "az átnézett felvételek között nincs olyan, amelyen a modell kipróbálható; nézzen át többet"}
no_such_incident: {en: "there is no such incident file", hu: "nincs ilyen eseményakta"}
nothing_to_file: {en: "nothing was said in this period, or nothing of this train", hu: "ebben az időszakban semmi sem hangzott el, vagy erről a vonatról semmi"}
period_expired: {en: "what was said in this period has expired", hu: "az időszak felvételeinek megőrzési ideje lejárt"}
silence_unfit: {en: "a passage must end after it begins, and begin within the recording's {seconds} s", hu: "a résznek a kezdete után kell végződnie, és a felvételen belül kell kezdődnie ({seconds} s)"}
hold_unfit: {en: "a hold must end after it begins", hu: "a zárolásnak a kezdete után kell végződnie"}
no_such_hold: {en: "no hold has the number {number}", hu: "nincs ilyen számú zárolás: {number}"}
lessons_under_a_hold: {en: "these voice lessons cannot be erased while a legal hold covers this person's speech (hold {numbers})", hu: "a hangminták nem törölhetők, amíg zárolás védi ennek a személynek a felvételeit (zárolás: {numbers})"}
