# What Hungarian words mean to the matcher. A form that ends in * takes any ending.
# Spaces and hyphens inside a form do not matter, nor do letter case and missing accents.
format: 1
extends: alerts
language: hu

# Words that shape a sentence. The matcher knows these meanings by name.
grammar:
  article: [a, az]
  filler: [ö, öö, ööö, öööö, őő, őőő, ööm, öhm, hm, hmm, izé, hát, szóval, na, nos, aha, khm, ee, eee, mm, mmm, őt,
           egy pillanat*, egy pillanat, pillanat, egy kicsit, egy percet]
  correction: [javítom, javítok, javítás, javítva, helyesbítek, helyesbítem, helyesbítés, bocsánat, bocs, bocsi, pardon,
               elnézést, illetve, vagyis, azaz, akarom mondani, jobban mondva, pontosabban, tévedtem, tévedés, hiba,
               hibás, rosszul mondtam, hanem, dehogy, mégsem, nem jó, nem helyes, téves, mármint]
  repeat: [ismétlem, megismétlem, még egyszer, újra mondom]
  acknowledge: [vettem, vettük, értettem, értettük, értem, megértettem, rendben, visszaismétlem, visszamondom,
                visszaolvasom, nyugtázom, tudomásul vettem, oké, világos]
  closing: [vétel, vége, köszönöm, kösz, köszi, viszhall, viszonthallásra]
  say_again: [nem értettem, nem értem, nem hallottam, nem hallom, ismételje, ismételd, mondja újra, mondd újra, tessék]
  negation: [nem, ne, nincs, nincsen, nincsenek, sem, se, sincs, tilos, mégsem, mégse, soha]
  question: [e, mehete, jöhete, ugye, vajon, mikor, meddig, hova, hová, hol, honnan, miért, melyik, hány, hánykor]
  condition: [ha, amint, amikor, miután, amennyiben, mihelyt, utolsó vonat]
  after: [után, múlt, múlva, elmúlt, követően]
  before: [előtt]
  arrival: [behaladása, behaladását, beérkezése, beérkezését, megérkezése, megérkezését, érkezése, érkezését]
  meeting: [keresztez*, találkoz*, keresztezik]
  between: [között, közt, közötti]
  and: [és, meg]
  origin: [felől, irányából]
  toward: [felé, irányába]
  here: [itt, vagyok, beszél]
  because: [ok miatt, miatt, okból]
  numbered: [számú, sz, szám, jelű]
  train: [vonat*, személyvonat*, tehervonat*, gyorsvonat*, munkavonat*, vonattal, vonatot, vonatnak, vonatnál]
  unscheduled: [mrn, em er en]
  station: [állomás*, szolgálati hely*, megálló-rakodóhely*, megállóhely*, rakodóhely*, megálló*, forgalmi kitérő*,
            állomásig, állomásra, állomásról, állomáson, állomástól]
  signal: [jelző*, ellenőrző*, ellenőrzőjelző*, bejárati irányú, jelzőjéig, jelzőig, jelzőjéhez, jelzőhöz, jelzőjétől,
           jelzőtől, ellenőrzőig]
  track: [vágány*, vg, fővágány*, vágányra, vágányról, vágányon]
  hour: [óra*, ó, h, órakor, óráig, órától]
  minute: [perc*, p, p-kor, p-ig, p-től, perckor, percig, perctől, perccel]
  quarter: [negyed]
  half: [fél]
  three_quarters: [háromnegyed]
  noon: [délben, délig, déltől]
  midnight: [éjfél*, éjfélkor]
  morning: [reggel, délelőtt, hajnali, hajnalban]
  afternoon: [délután, este]
  speed: [km/h*, km/ó*, kilométer per óra*, kilométer/óra*, kilométeres, kilométerrel, kilométer, km, sebesség*,
          kilométer per órával, sebességgel]
  at_most: [legfeljebb, maximum, max]
  metre: [méter*, m, méterrel, méteres]
  chainage: [szelvény*, szelvényben, szelvénytől, szelvényig]
  plus: [plusz]
  phone: [mobiltelefon*, telefonszám*, mobilszám*, mobil*, hívószám*, telefon*, telefonszáma]

# A message's verb. A readback with another verb is wrong. `+` marks forms that only a hearer would use.
verbs:
  may_go: [jöhet, jöhetsz, jöhetnek, mehet, mehetsz, mehetnek, mehete, jöhete, haladhat, haladhatsz, közlekedhet,
           indulhat, indulhatsz, elindulhat, behaladhat, bejöhet, bemehet, elmehet, eljöhet, továbbmehet,
           továbbhaladhat, kihaladhat, haladjon, haladj, közlekedjen, +jöhetek, +jöhetünk, +mehetek, +mehetünk,
           +haladhatok, +haladhatunk, +közlekedhetek, +közlekedhetünk, +indulhatok, +indulhatunk, +bemehetek,
           +behaladhatok, +elmehetek, +továbbmehetek, +megyek, +megyünk, +jövök, +jövünk, +haladok, +haladunk]
  arrived: [megérkezett, megérkeztem, megérkeztünk, megérkeztél, megérkeztetek, érkezett, érkeztem, érkeztünk,
            érkezett meg, beérkezett, beérkeztem, beérkeztünk, beért, beértem, beértünk, megjött, behaladt]
  departed: [kihaladt, kihaladtam, kihaladtunk, kihaladtál, haladt ki, elindult, elindultam, elindultunk, elindultál,
             indult, indultam, indultunk, indult el, kijárt, kijártam, elment]
  passed: [áthaladt, áthaladtam, áthaladtunk, haladt át]
  stopped: [megállt, megálltam, megálltunk, megálltál, állt meg, álltam meg, +megállok, +megállunk]
  releasable: [feloldható, oldható, oldható fel, feloldhatja, feloldhatod, +feloldhatom, +feloldhatjuk, +feloldom]
  finished: [befejezve, befejeztem, befejeztük, befejezte, befejezték, befejeződött, fejeződött be, véget ért]
  enters: [bejár, jár be, behalad]
  exits: [kijár, jár ki, kihalad]
  runs_through: [áthalad, halad át]
  leaves: [indul, elindul]
  must_leave: [köteles elindulni, köteles indulni, el kell indulnia]
  entry_clear: [bejárata, bejárat szabad]
  exit_clear: [kijárata, kijárat szabad]
  accepts: [fogadom, fogadja, fogadod, fogadjuk, tudom fogadni, fogadható]
  consents: [hozzájárulok, hozzájárul*, járulok hozzá, járul hozzá]
  approaches: [közeledik]
  report_taken: [visszajelentés*]
  asks_permission: [kérek engedélyt, engedélyt kérek, kérünk engedélyt, engedélyt kér, kérem az engedélyt, kér engedélyt]
  permits: [engedély, engedélyezem, engedélyezve, engedélyezett, engedélyezi, megkezdhető, kezdhető, megkezdheti,
            megkezdheted, elkezdhető, végezhető, végezhet, megengedem, tolathat, tolathatsz, átállhat, kizárkózhat,
            engedélyt adok a, +megkezdhetem, +megkezdhetjük, +tolathatok, +tolathatunk, +átállhatok, +kizárkózhatok]
  shut_in: [ki van zárva, kizárva, kizárkózott, kizárkóztam, kizárkóztunk]
  must_be_stopped: [meg kell állítani, megállítom, megállítjuk]
  signs_on: [jelentkezik, jelentkezem, jelentkezek, jelentkezzen, bejelentkez*, jelentkezését]
  may_pass: [elhaladhat, elhaladhatsz, haladhat el, meghaladhat*, meghaladhatja, +elhaladhatok, +meghaladhatom]
  withdraws: [visszavonom, visszavonva, visszavon*, vonom vissza, érvénytelen*, törlöm, törölve]
  stop: [állj, megállj, állj meg, álljon meg, álljanak meg, álljatok meg, meg kell állni, megállni, állítsa meg]
  stands_aside: [álljon félre, állj félre, áll félre, félreáll*, +félreállok]
  wait: [várjon, várj, várjál, várakozzon, várakozz, várni, maradjon, maradj, +várok, +várunk, +várakozom, +maradok]
  emergency: [vészhelyzet*, vészhívás, mayday, segítség, baleset*, gázolás*, gázoltam, gázoltunk, elgázol*, kisiklott,
              kisiklottunk, kisiklás*, megfutamodott, megfutamodtak, ütközés*, ütköztünk, tűz van, kigyulladt, síntörés*]
  restricted: [korlátozott, korlátozva]
  restored: [helyreállt, megszűnt]

# Verbs that may answer one another in a readback.
same_verbs:
  - [stop, stopped]
  - [may_pass, may_go]
  - [must_leave, leaves]
  - [permits, may_go]

# What a message is about. These choose between templates that share a verb.
topics:
  keys: [kulcsfüggés*, kulcsfüggést]
  points_care: [váltógondozás*]
  points_cleaning: [váltótisztítás*]
  shunting: [tolatás*, tolatni, tolathat, tolathatsz, tolathatok, tolathatunk, tolatást]
  shutting_in: [kizárkózás*, kizárkózhat, kizárkózhatok]
  changing_track: [átállni, átállás*, átállhat, átállhatok]
  inspection: [vonatvizsgálat*, kocsivizsgálat*]
  radio_check: [rádiópróba*]
  order: [rendelkezés*, rendelkezem, utasítás*, utasítom, lassúmenet*, sebességkorlátozás*]
  written: [írásbeli]
  visibility: [távolbalátás*]
  at_danger: [megállj állású, megállj állásban, megállj jelzés*, vörös*, sötét, használhatatlan]

# Clauses are fields: a message lacks one if its wording always has it and the speaker left it out.
clauses:
  no_train_sent: [vonatot nem indítok, vonatot nem indít*, nem indítok vonatot, nem indít vonatot, nem indítok,
                  vonatot nem küldök, "!vonatot indítok", "!vonatot indít*", "!indítok vonatot"]
  no_opposing_train: [ellenvonat nincs útban, ellenvonat nincs, nincs ellenvonat, "!ellenvonat van", "!ellenvonat útban"]
  secured: [megfutamodás ellen biztosítva, biztosítva, biztosítottuk, biztosítottam]
  normal_position: [szabványos állás*, szabványos állásban]
  track_state: [vágányhelyzet*]
  rolling_road: [ro-la]

# Fields whose value is a word. A readback that names the other value is wrong.
choices:
  running_track: {wrong: [helytelen*], right: [helyes vágány*]}
  signal_kind: {home: [bejárati], exit: [kijárati], block: [térközjelző*], protecting: [fedező*]}
  main_key: {held: [birtokomban, őrizetemben, birtokában, őrizetében, nálam], in_frame: [berendezésben]}
  occupancy: {occupied: [foglalt], clear: [üres, szabad vágány*]}
  audibility: {good: [jól], bad: [rosszul]}

# Other words that the recogniser should know and that are never a name.
chatter: [igen, jó, jó napot, jó reggelt, jó estét, szia, szervusz, halló, hallak, hallom, hallasz, hall, engem, helyes,
          is, de, hogy, van, vannak, volt, lesz, még, már, most, majd, csak, akkor, tehát, így, úgy, ez, azt, ezt, ott,
          kérem, kérlek, figyelem, figyelj, azonnal, minden, tovább, körülbelül, kb, részére, számára, mellett, neki,
          szabad, diszpécser, irányító, forgalomirányító, mozdonyvezető, vezető, köd, elég, nagyon, pontosan, stimmel,
          engedélyt, engedélyét, lehet, kell, én, te, mi, ön, hatás, vissza, be, ki, el, le]

# The recogniser spells these names; any other is sounded out.
surnames: [Nagy, Kovács, Tóth, Szabó, Horváth, Varga, Kiss, Molnár, Németh, Farkas, Balogh, Papp, Takács, Juhász,
           Lakatos, Mészáros, Oláh, Simon, Rácz, Fekete, Szilágyi, Török, Fehér, Balázs, Gál, Pintér, Sipos, Lukács]

# An unknown word with one of these endings is a command or a permission.
command_endings: [jon, jen, hat, het, ható, hető, hatja, heti, hatsz, hetsz, sson, ssen, tson, tsen, zzon, zzen, ssa, sse,
                  tsa, tse, kell]

# What transcripts call the two usual parties.
parties:
  dispatcher: [dispatcher, diszpécser, forgalomirányító, irányító, forgalmista, forgalmi szolgálattevő, szolgálattevő]
  crew: [crew, driver, mozdonyvezető, vezető, személyzet, vonatszemélyzet, vonat]
