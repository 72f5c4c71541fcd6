# What Hungarian words mean to the matcher. A noun that ends in * takes any ending.
# Spaces and hyphens inside a form do not matter, nor do letter case and missing accents.
format: 2
extends: hungarian-asides
language: hu

# Words that shape a sentence. The matcher knows these meanings by name.
grammar:
  article: [a, az]
  filler: [ö, öö, ööö, öööö, őő, őőő, ööm, öhm, hm, hmm, izé, hát, szóval, na, nos, aha, khm, ee, eee, mm, mmm, őt]
  correction: [javítom, javítok, javítás, javítva, helyesbítek, helyesbítem, helyesbítés, bocsánat, bocs, bocsi, pardon,
               elnézést, illetve, vagyis, azaz, akarom mondani, jobban mondva, pontosabban, hanem, mármint]
  rejection: [tévedtem, tévedés, hiba, hibás, rosszul mondtam, dehogy, mégsem, mégse, nem jó, nem helyes, téves]
  repeat: [ismétlem, megismétlem, még egyszer, újra mondom]
  acknowledge: [vettem, vettük, értettem, értettük, értem, megértettem, rendben, visszaismétlem, visszamondom,
                visszaolvasom, nyugtázom, tudomásul vettem, oké, világos]
  closing: [vétel, vége, köszönöm, kösz, köszi, viszhall, viszonthallásra]
  say_again: [nem értettem, nem értem, nem hallottam, nem hallom, ismételje, ismételd, mondja újra, mondd újra, tessék]
  stand_by: [egy pillanat*, pillanat, egy kicsit, egy percet]
  negation: [nem, ne, nincs, nincsen, nincsenek, sem, se, sincs, tilos, mégsem, mégse, soha]
  question: [e, mehete, jöhete, ugye, vajon, mikor, meddig, hova, hová, hol, honnan, miért, melyik, hány, hánykor]
  condition: [ha, amint, amikor, miután, amennyiben, mihelyt]
  last_train: [utolsó vonat]
  arrival: [behaladás*, beérkezés*, megérkezés*, érkezés*, behaladása, behaladását, beérkezése, beérkezését, megérkezése,
            megérkezését, érkezése, érkezését]
  and: [és, meg]
  here: [itt, vagyok, beszél]
  because: [ok miatt, miatt, okból]
  # These give the value before them its role.
  after: [után, múlt, múlva, elmúlt, követően]
  before: [előtt]
  between: [között, közt, közötti]
  origin: [felől, irányából]
  toward: [felé, irányába]
  past: [túl]
  through: [keresztül]
  inside: [belül]
  beside: [mellett]
  instead: [helyett]
  # These stand before a value.
  about: [körülbelül, kb]
  at_most: [legfeljebb, maximum, max]
  at_least: [legalább, minimum]
  unscheduled: [mrn, em er en]
  # Units, and the nouns that go with values.
  numbered: [számú, sz, szám, jelű]
  train: [vonat*, személyvonat*, tehervonat*, gyorsvonat*, munkavonat*, vonattal, vonatot, vonatnak, vonatnál]
  station: [állomás*, szolgálati hely*, megálló-rakodóhely*, megállóhely*, rakodóhely*, megálló*, forgalmi kitérő*,
            állomásig, állomásra, állomásról, állomáson, állomástól, áll.-ig, áll.-ra, áll.-ról]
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
          kilométer per órával, sebességgel, per]
  metre: [méter*, m, méterrel, méteres]
  chainage: [szelvény*, szelvényben, szelvénytől, szelvényig]
  plus: [plusz]
  phone: [mobiltelefon*, telefonszám*, mobilszám*, mobil*, hívószám*, telefon*, telefonszáma]

# A message's verb is a Hungarian verb in a certain mood. Its forms, persons and detached prefixes are found by rule.
# The moods are `may` (jöhet), `do` (jöjjön), `must` (jönnie kell), `does` (jön) and `did` (jött). `own` is the present
# in the first person (jövök), with which a hearer says that he obeys. A mood that has no name here is no message.
conjugations:
  - {verbs: [jön, megy, halad, közlekedik, eljön, elmegy, gurul, elgurul, elközlekedik],
     may: may_go, do: may_go, own: may_go, means: [movement]}
  - {verbs: [továbbmegy, továbbhalad, továbbjön, továbbközlekedik, továbbindul],
     may: may_go, do: may_go, own: may_go, means: [movement, further]}
  - {verbs: [bemegy, begurul, behúz], may: may_go, do: may_go, own: may_go, means: [movement, entering]}
  - {verbs: [bejön, beáll], may: may_go, do: may_go, own: may_go, did: arrived, means: [movement, entering, arriving]}
  - {verbs: [behalad, bejár], may: may_go, do: may_go, own: may_go, does: enters, did: arrived,
     means: [movement, entering, arriving]}
  - {verbs: [érkezik, megérkezik, beérkezik, beér, megjön, befut, ideér, odaér], did: arrived, means: [movement, arriving]}
  - {verbs: [indul, elindul, megindul], may: may_go, do: may_go, must: must_leave, own: may_go, does: leaves,
     did: departed, means: [movement]}
  - {verbs: [kihalad, kijár, kimegy, kijön], may: may_go, do: may_go, own: may_go, does: exits, did: departed,
     means: [movement]}
  - {verbs: [enged, elenged, beenged, kienged, továbbenged], may: may_go, do: may_go, does: permits,
     did: permits, means: [movement]}
  - {verbs: [küld, elküld, indít, elindít, meneszt], may: may_go, do: may_go, means: [movement, sending]}
  - {verbs: [elhagy], did: left, means: [movement]}
  - {verbs: [túllép, átlép], means: [faster]}
  - {verbs: [lassít, lelassít, mérsékel], means: [slower]}
  - {verbs: [áthalad], does: runs_through, did: passed, means: [movement]}
  - {verbs: [elhalad, meghalad], may: may_pass, own: may_pass, means: [movement]}
  - {verbs: [közeledik], does: approaches, means: [movement]}
  - {verbs: [megáll, leáll, megfékez], do: stop, own: stops, does: stops, did: stopped}
  - {verbs: [áll], do: stop, own: stops, does: stops, means: [standing_at]}
  - {verbs: [fékez, befékez], do: stop, own: stops, does: stops}
  - {verbs: [megállít], do: stop, must: must_be_stopped, own: must_be_stopped, did: stopped}
  - {verbs: [félreáll], do: stands_aside, own: stands_aside, does: stands_aside, means: [movement]}
  - {verbs: [vár, várakozik, marad, megvár, bevár, kivár], do: wait, own: wait, does: wait, means: [awaiting]}
  - {verbs: [visszatart, feltart], do: wait, does: wait, means: [holding]}
  - {verbs: [felold, fölold, old], may: releasable, own: releasable}
  - {verbs: [befejez, befejeződik], did: finished}
  - {verbs: [fogad], may: accepts, does: accepts}
  - {verbs: [hozzájárul], does: consents, did: consents}
  - {verbs: [engedélyez, megenged], does: permits, did: permits}
  - {verbs: [megkezd, kezd, elkezd], may: permits, own: permits}
  - {verbs: [végez, elvégez], may: permits, own: permits, did: finished}
  - {verbs: [tisztít, takarít], may: permits, own: permits, means: [points_cleaning]}
  - {verbs: [tolat], may: permits, own: permits, means: [shunting]}
  - {verbs: [átáll], may: permits, own: permits, means: [changing_track]}
  - {verbs: [kizárkózik], may: permits, own: permits, did: shut_in, means: [shutting_in]}
  - {verbs: [kizár], did: shut_in}
  - {verbs: [jelentkezik, bejelentkezik], does: signs_on, means: [telling]}
  - {verbs: [visszavon, megvon, visszavesz, felfüggeszt, letilt, megtilt, tilt, töröl, érvénytelenít, sztornóz, stornóz], does: withdraws, did: withdraws}
  - {verbs: [kisiklik, elgázol, gázol, elüt, megfutamodik, ütközik, összeütközik, kigyullad], did: emergency}
  - {verbs: [korlátoz], did: restricted}
  - {verbs: [helyreáll, megszűnik], did: restored}
  - {verbs: [keresztez, találkozik], means: [crossing]}
  # These say nothing by themselves: engedélyt ad, engedélyt kér, szólok.
  - {verbs: [ad, megad, kap, megkap], means: [granting]}
  - {verbs: [kér], means: [asking]}
  - {verbs: [szól, visszaszól, jelent, bejelent, visszajelent, hív, felhív, visszahív, jelez, értesít, beszól, odaszól,
             ideszól, rászól, bejelez, visszajelez, telefonál, csörög, megcsörget, rádiózik], means: [telling]}
  - {verbs: [tud, bír], means: [can]}
  - {verbs: [fog], means: [will]}
  - {verbs: [szeret, akar], means: [wanting]}

# Set phrases that stand for a verb. `+` marks those that only a hearer would use.
verbs:
  may_go: [mehete, jöhete, szabad az út, szabad az utad, szabad az útja, +szabad az utam, szabad a pálya, szabad a vonal,
           zöld út*, zöld az út, irány, indulás, gyerünk, nyomás, eredj, eredjetek, rajta]
  departed: [elment]
  consents: [hozzájárulás*]
  finished: [véget ért]
  entry_clear: [bejárata, bejárat szabad]
  exit_clear: [kijárata, kijárat szabad]
  report_taken: [visszajelentés*]
  asks_permission: [kérek engedélyt, engedélyt kérek]
  permits: [engedélyt adok a]
  signs_on: [jelentkezzen, jelentkezését, jelentkezés*, bejelentkezés*]
  withdraws: [érvénytelen, nem érvényes, visszavonás*, hatálytalan, nem él, megszűnt az engedély*, sztornó, stornó, storno]
  stop: [stop, vészfék*]
  wait: [+újra kérem, +kérem újra, +újra kérek, +kérek újra, egy tapodtat se, ne mozdulj, ne mozduljon, +nem mozdulok,
         +nem mozdulunk]
  emergency: [vészhelyzet*, vészhívás, mayday, segítség, baleset*, gázolás*, kisiklás*, ütközés*, tűz van, síntörés*]

# Verbs that may answer one another in a readback.
same_verbs:
  - [may_pass, may_go]
  - [must_leave, leaves]
  - [must_leave, may_go]
  - [permits, may_go]
  - [left, departed]
  - [arrived, stops]

# What a message is about. These choose between templates that share a verb.
topics:
  keys: [kulcsfüggés*, kulcsfüggést]
  points_care: [váltógondozás*, váltók gondozás*]
  points_cleaning: [váltótisztítás*, váltók tisztítás*]
  possession: [vágányzár*, pályamunka*, pályamunkához]
  releasing: [feloldás*, feloldását]
  ready_to_depart: [indulásra kész, indulásra készen, indulásra készen áll, indulásra készen állunk, indulásra készen állok,
                    indulásra kész vagyok, indulásra készek vagyunk]
  boarding: [felszállás*, utascsere*, beszállás*]
  shunting: [tolatás*, tolatni, tolathat, tolathatsz, tolathatok, tolathatunk, tolatást]
  shutting_in: [kizárkózás*, kizárkózhat, kizárkózhatok]
  changing_track: [átállni, átállás*, átállhat, átállhatok]
  inspection: [vonatvizsgálat*, kocsivizsgálat*]
  radio_check: [rádiópróba*]
  order: [rendelkezés*, rendelkezem, utasítás*, utasítom, lassúmenet*, sebességkorlátozás*]
  written: [írásbeli]
  visibility: [távolbalátás*]
  at_danger: [megállj állású, megállj állásban, megállj jelzés*, vörös*, sötét]
  crossing: [keresztezés*, találkozás*, vonattalálkozás*, keresztezik]

# Clauses are fields: a message lacks one if its wording always has it and the speaker left it out.
clauses:
  no_train_sent: [vonatot nem indítok, vonatot nem indít*, nem indítok vonatot, nem indít vonatot, nem indítasz vonatot,
                  nem indítok, vonatot nem küld*, vonatot nem küldök, "!vonatot indítok", "!vonatot indít*",
                  "!indítok vonatot"]
  no_opposing_train: [ellenvonat nincs útban, ellenvonat nincs, nincs ellenvonat, "!ellenvonat van", "!ellenvonat útban"]
  secured: [megfutamodás ellen biztosítva, biztosítva, biztosítottuk, biztosítottam]
  normal_position: [szabványos állás*, szabványos állásban]
  track_state: [vágányhelyzet*]
  rolling_road: [ro-la]

# Fields whose value is a word. A readback that names the other value is wrong.
choices:
  running_track: {wrong: [helytelen*], right: [helyes vágány*]}
  signal_kind: {home: [bejárati], exit: [kijárati], block: [térközjelző*], protecting: [fedező*]}
  main_key: {held: [birtokomban, őrizetemben, birtokában, őrizetében, nálam, nálad, birtokodban, őrizetedben], in_frame: [berendezésben]}
  occupancy: {occupied: [foglalt], clear: [üres, szabad vágány*]}
  audibility: {good: [jól], bad: [rosszul]}
  equipment: {failed: [használhatatlan, rossz, meghibásodott, üzemképtelen, nem működik, elromlott],
              working: [használható, üzemképes, működik]}
  station_end: {start: [kezdőpont*], end: [végpont*]}

# Other words that the recogniser should expect.
chatter: [igen, jó, jó napot, jó reggelt, jó estét, szia, szervusz, halló, hallak, hallom, hallasz, hall, engem, helyes,
          is, de, hogy, van, vannak, volt, lesz, még, már, most, majd, csak, akkor, tehát, így, úgy, ez, azt, ezt, ott,
          kérem, kérlek, figyelem, figyelj, azonnal, minden, tovább, részére, számára, neki, szabad, diszpécser, irányító,
          forgalomirányító, mozdonyvezető, vezető, köd, elég, nagyon, pontosan, stimmel, engedély, engedélyt,
          engedélyét, lehet, kell, én, te, mi, ön, vissza, be, ki, el, le, talán, szerintem, azt hiszem, majdnem,
          jöhet, jöhetsz, jöhetnek, mehet, mehetsz, mehetnek, haladhat, haladhatsz, közlekedhet, indulhat, indulhatsz,
          elindulhat, behaladhat, bejöhet, bemehet, elmehet, eljöhet, továbbmehet, továbbhaladhat, kihaladhat, haladjon,
          haladj, közlekedjen, jöhetek, jöhetünk, mehetek, mehetünk, haladhatok, haladhatunk, közlekedhetek, indulhatok,
          indulhatunk, bemehetek, behaladhatok, elmehetek, továbbmehetek, megyek, megyünk, jövök, jövünk, haladok,
          haladunk, gyere, indulok, indulunk, megérkezett, megérkeztem, megérkeztünk, megérkeztél, érkezett, érkeztem,
          érkeztünk, érkezett meg, beérkezett, beérkeztem, beérkeztünk, beért, beértem, beértünk, megjött, behaladt,
          kihaladt, kihaladtam, kihaladtunk, kihaladtál, haladt ki, elindult, elindultam, elindultunk, elindultál, indult,
          indultam, indultunk, indult el, kijárt, kijártam, áthaladt, áthaladtam, áthaladtunk, haladt át, megállt,
          megálltam, megálltunk, megálltál, állt meg, megállok, megállunk, feloldható, oldható fel, feloldhatja,
          feloldhatod, feloldhatom, feloldhatjuk, feloldom, befejezve, befejeztem, befejeztük, befejezte, befejezték,
          befejeződött, bejár, jár be, behalad, kijár, jár ki, kihalad, áthalad, halad át, indul, elindul,
          köteles elindulni, el kell indulnia, fogadom, fogadja, fogadod, fogadjuk, tudom fogadni, hozzájárulok,
          hozzájárul, járulok hozzá, közeledik, kérünk engedélyt, kérem az engedélyt, engedélyezem, engedélyezve,
          engedélyezett, megkezdhető, megkezdheti, megkezdheted, elkezdhető, végezhető, megengedem, megkezdhetem,
          megkezdhetjük, ki van zárva, kizárva, kizárkózott, kizárkóztam, kizárkóztunk, meg kell állítani, megállítom,
          jelentkezik, jelentkezem, jelentkezek, elhaladhat, elhaladhatsz, meghaladhatja, elhaladhatok, meghaladhatom,
          visszavonom, visszavonva, vonom vissza, törlöm, törölve, állj, megállj, állj meg, álljon meg, álljanak meg,
          álljatok meg, meg kell állni, állítsa meg, álljon félre, állj félre, félreállok, várjon, várj, várjál,
          várakozzon, várakozz, maradjon, maradj, várok, várunk, várakozom, maradok, gázoltam, gázoltunk, kisiklott,
          kisiklottunk, megfutamodott, megfutamodtak, ütköztünk, kigyulladt, korlátozott, korlátozva, helyreállt,
          megszűnt, keresztez, keresztezünk]

# The recogniser spells these names; any other is sounded out.
surnames: [Nagy, Kovács, Tóth, Szabó, Horváth, Varga, Kiss, Molnár, Németh, Farkas, Balogh, Papp, Takács, Juhász,
           Lakatos, Mészáros, Oláh, Simon, Rácz, Fekete, Szilágyi, Török, Fehér, Balázs, Gál, Pintér, Sipos, Lukács]

# What transcripts call the two usual parties.
parties:
  dispatcher: [dispatcher, diszpécser, forgalomirányító, irányító, forgalmista, forgalmi szolgálattevő, szolgálattevő]
  crew: [crew, driver, mozdonyvezető, vezető, személyzet, vonatszemélyzet, vonat]
