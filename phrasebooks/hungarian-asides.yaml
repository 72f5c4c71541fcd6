# The small words of the talk around a message, and its stock phrases. Any other remark is judged by a model, which can
# also veto a stock phrase. docs/rulebooks.md explains.
format: 2
extends: hungarian-cues

asides:
  # Harmless anywhere, also among the values.
  frame: [ott, jól, teljes, még egyszer, odáig, csak addig, engedélyed szerint, engedélye szerint, utasításod szerint,
          rendelkezésed szerint, engedély szerint, az engedély szerint, rendelkezés szerint, ezek szerint, eszerint,
          ezúttal, kérlek szépen, tisztelettel, figyu, figyelj csak, hé, ó, ah, áh, á, bizony, valóban, tényleg, úgyhogy,
          ezért, magyarul, röviden, egyszóval, végül, közben, mostantól, menet*, menetben, motorvonat*, motorkocsi*, motorral,
          bézé*, járat*, vonatom, vonatunk, tehát, akkor, hogy, most, már, csak, csakis, kizárólag, egészen, azonnal, rögtön,
          haladéktalanul, ezennel, én, te, mi, ti, ön, maga, engem, minket, nekem, nekünk, neked, nektek, neki, önnek,
          magának, vele, velem, részére, részemre, részedre, részünkre, számára, számomra, számodra, kérem, kérlek,
          légy szíves, legyen szíves, légyszi, kérem szépen, figyelem, figyelj, figyeljen, mondom, jelentem, közlöm, ja, no,
          éppen, épp, az imént, ebben a pillanatban, nyugodtan, természetesen, épségben, sikeresen, szerencsésen, rendesen,
          hiánytalanul, teljes szerelvénnyel, teljes hosszban, teljes hosszával, teljes egészében, zárjelzővel, időben,
          menetrend szerint, menetrendszerűen, pontban, pontosan, s, k, sk, rendelkezést adok, utasítást adok, aláírás,
          legnagyobb, megengedett, ahogy mondod, ahogy mondtad, ahogy mondta, ahogy kérted, újra, ismét, végre, szerelvény*, személy,
          személlyel, teher, teherrel, tisztán, érthetően, hangosan, lévő, levő]
  acknowledge: [vettem az adást, vettem az adásod, adásod vettem, adását vettem, fogtam, érthető, érthető volt, jól vettem,
                tisztán vettem, tudomásul, tudomásul véve, tudomásul veszem, tudomásul vettük, jegyzem, jegyeztem, felvettem,
                felírom, beírom, leírom, írom, felírtam, felírva, beírtam, beírva, leírtam, feljegyeztem, előjegyeztem,
                előjegyezve, bejegyeztem, bejegyezve, naplóztam, naplózva, rögzítettem, rögzítve, megjegyeztem,
                visszaismétlés, visszaismételve, visszaigazolom, ismételem, olvasom, nyugta, nyugtázva, nyugtáztam, vette,
                vetted, véve, értve, megértve, megértettük, értjük, hallom, hallottam, igenis, ok, mondom vissza, olvasom vissza, okés, oksi, jóvan, ühüm, mhm, megkaptam,
                rendben van, jól van, meglesz, úgy lesz, így lesz, megvan, átjött, most jó, most már jó, most már értem,
                most értem, megerősítem, betartom, betartjuk]
  assent: [jó, ez az, helyes, pontos, stimmel, így van, úgy van, így jó, jó lesz, az jó, úgy jó, szuper, nagyszerű, remek, kiváló, tökéletes,
           nagyon jó, minden rendben, minden rendben van, helyes a visszaismétlés, a visszaismétlés helyes, jól mondtad,
           jól mondod, jól mondja, egyezik, rendkívüli esemény nem történt, rendkívüli esemény nincs,
           rendkívüli esemény nem volt, eseménymentesen, esemény nélkül, zárjelző megvan, zárjelző rendben,
           határjelzőn belül, biztonsági határjelzőn belül, elnézést kérek, sajnálom, ne haragudj, ne haragudjon]
  "yes": [igen, természetesen, feltétlenül, persze, hogyne, naná, semmi akadálya, nincs akadálya, részemről rendben, tőlem]
  "no": [nem]
  courtesy: [jó napot, jó reggelt, jó estét, jó éjszakát, jó éjt, szép napot, jó munkát, jó szolgálatot, jó utat, kívánok,
             kívánunk, viszont, neked is, nektek is, szia, sziasztok, szervusz, szervusztok, szevasz, csá, cső, helló, hello, halló,
             üdv, üdvözlöm, üdvözöllek, adjon isten, tiszteletem, csókolom, viszlát, viszontlátásra, viszonthallás, visz hall,
             a viszonthallásra, köszönjük, köszönöm szépen, köszönjük szépen, köszi szépen, kösz szépen, nagyon köszönöm,
             szívesen, nincs mit, semmi gond, semmi baj, nem gond, nem baj, hallak, jól hallak, tisztán hallak, jól hallom,
             adás vége, vétel vége, ennyi, kész, mi történt, mi a baj, mi a gond, főnök, kolléga, uram, mester, komám, barátom,
             öregem, egészségedre, egészségére, hálásan, vezess óvatosan, vezessen óvatosan, bácsi, néni, úr, kedves]
  read_back: [ismételje vissza, ismételd vissza, mondja vissza, mondd vissza, olvassa vissza, olvasd vissza, vetted, vette,
              érted, érti, értetted, értette, érthető, érthető volt, kérem a visszaismétlést, visszaismétlést kérek,
              kérem visszaismételni, várom a visszaismétlést, írd, írja, írd be, írja be, jegyezd fel, jegyezze fel]
  repeat: [lassabban mondom, lassan mondom, mondom lassabban, mondom lassan, mondom újra, mondom még egyszer, újra elmondom,
           elmondom újra, elismétlem, tagolva mondom, hangosabban mondom]
  listening: [hallak, jól hallak, tisztán hallak, halló, itt vagyok]
  thanks: [köszönöm, köszönjük, köszi, kösz, köszönet, köszönöm szépen, köszi szépen, kívánok, kívánunk, elnézést, bocs,
           bocsi, bocsánat, sajnálom, elnézést kérek, ne haragudj, ne haragudjon, jó, szép, kellemes]
  party: [diszpécser*, irányító*, forgalomirányító*, vonalirányító*, menetirányító*, forgalmista*, szolgálattevő*,
          forgalmi szolgálattevő*, mozdonyvezető*, vezető*, vonatvezető*, vezér*, vezető jegyvizsgáló*, jegyvizsgáló*,
          tolatásvezető*, vonali tolatásvezető*, váltókezelő*, váltógondozó*, pályamester*, munkavezető*, kocsivizsgáló*,
          sorompókezelő*, térközőr*, vonatszemélyzet*, személyzet*]
  post: [őrhely*, torony, állítóközpont*, szolgálati őrhely*]

  # Small words with a part in the grammar.
  copula: [van, vannak, vagyunk, megvan, megvagyunk]
  was: [volt, voltak, voltam, voltál, voltunk, voltatok]
  future: [lesz, lesznek, leszek, leszünk]
  there: [ott, annál, oda, előtte, nála, ottan, nálam, nálad, nálatok, nálunk, hozzád, hozzám, hozzánk, ide, tőled]
  within: [bent, benn, odabent]
  without: [kint, kinn, odakint, kívül]
  then: [utána, aztán, azután, ezután, azt követően, majd]
  but: [de, viszont, azonban, ám, ellenben, csakhogy, pedig, bár, habár, noha, mégis]
  until: [amíg, míg, ameddig]
  at_once: [azonnal, rögtön, haladéktalanul]
  hearing: [hallottam, értettem, vettem, átjött]
  asking: [kérem, kérjük]
  pointing: [ez, ezt, ezzel, ennek, azt, így, úgy, előbbi, előző, iménti, előbb, amit, egész, egészet]
  starting: [indulás*, menet*, továbbhaladás*, közlekedés*]
  pronoun: [semmi, senki, valami, valaki, bármi, bárki, annyi]
  since: [mert, mivel, ugyanis]
  condition: [hogyha, ahogy, feltéve]
  freight: [teher, teherrel, tehervonat*]
  passenger: [személy, személlyel, személyvonat*, motorvonat*, motorkocsi*, bézé*]
  message: [közlemény*, közlés*, értesítés*, jelentés*, előjelentés*, üzenet*]
  not_yet: [még, egyelőre]
  forbidding: [ne, nehogy]
  as_far: [odáig, addig, meddig, eddig, idáig]
  whose: [nekem, nekünk, enyém, miénk, kinek]
  further: [tovább, onnan, azon túl, annál tovább, messzebb, messzebbre, beljebb, egy méterrel, egy métert, egy centit]
  before: [előtti, elé, előttig]
  after: [utáni, mögött, mögé, utánig]
  past: [túlra, kívül, kívülre, túli]
  through: [át, érintésével]
  toward: [irányban, irányába, irányában]
  faster: [gyorsabban, többel, felett, fölött, fölé, nagyobb]
  slower: [lassabban, alatt]
  latest: [legkésőbb]
  earliest: [legkorábban, leghamarabb]
  must: [szíveskedjen, szíveskedj, kell, köteles, kötelező, muszáj, köteles vagy, köteles vagyok]
  may: [szabad, lehet, tilos]
  would: [kellene, kéne, lehetne, kellett, volna]
  unable: [képtelen, képtelen vagyok, képtelenség, lehetetlen]
  permit: [engedély*, menetengedély*, behaladási engedély*, indulási engedély*]
  delay: [késés*, késve, késedelem*]
  all: [minden vonat*, mindenki, valamennyi vonat*, összes vonat*]
  phone: [mobiltelefonszám*, mobilja, mobilom, mobilod, számom, száma, számát, számod]

  # These change what a sentence is worth, so no clause that has one is harmless.
  doubt: [sejtem, sejtettem, tippelem, tippeltem, saccolom, találgatok, kikövetkeztettem,
          talán, szerintem, szerinted, azt hiszem, asszem, hiszem, gondolom, úgy gondolom, úgy tudom, tudtommal, úgy tűnik,
          úgy látom, úgy néz ki, úgy hallottam, úgy értettem, jól értettem, jól értem, jól hallottam, állítólag, elvileg,
          valószínűleg, lassacskán, többé-kevésbé, valószínű, feltehetően, feltehetőleg, alighanem, bizonyára, biztosan, biztos, remélem,
          remélhetőleg, esetleg, lehet hogy, mintha, majdnem, szinte, csaknem, nagyjából, gyakorlatilag, lényegében,
          várhatóan, előreláthatólag, hamarosan, nemsokára, lassan, papíron, elméletileg, azt mondják, mondják, azt mondta,
          hallomásból, úgy véli, úgy vélem, úgy tudja, vélhetően, félig, részben, igaz, szerint]
  later: [majd, később, csak akkor, jelzésre, jelzésemre, szólásra, szólásomra, külön]
  another_day: [tegnap, tegnapi, tegnapelőtt, holnap, holnapi, holnapután, múltkor, a múlt héten, múlt héten, jövő héten,
                a minap, tavaly, régen, általában, szokott, mindig, hétfőn, kedden, szerdán, csütörtökön, pénteken,
                szombaton, vasárnap, a hétvégén]
  relation: [nélkül, esetén, esetében, kivéve, kivételével, ellenére, függően, mielőtt, amíg, míg, addig, vagy, előbb, előtte,
             inkább, különben, egyébként sem, mint, hacsak, anélkül]
  wh: [mikor, meddig, hova, hová, hol, honnan, miért, melyik, hány, hánykor, hogyan, merre, mennyi, mennyivel, kinek, mit]
  question: [mi a, hogyan, merre, mennyi, mennyivel, kinek, mit, micsoda]
  rejection: [negatív, dehogyis, nem úgy, nem így, nem stimmel, nem ezt mondtam, nem azt mondtam, nem igaz, nem pontos,
              nincs rendben, rosszat mondtam, rosszul mondtad, rosszul mondod, rosszul mondja, rosszul értetted,
              rosszul értette, rosszul hallottad, félreértetted, félreértette, félreértés, félrehallottad, félreértettem,
              elnéztem, elírtam, eltévesztettem, elszúrtam, elrontottam, összekevertem, elkevertem, elhamarkodtam,
              elsiettem, felejtsd el, felejtse el, tárgytalan, semmis, vissza az egész, mindent vissza, visszaszívom,
              töröld, törölje, hagyd, meggondoltam, változás, változott, módosítom, módosítok, módosítás,
              helytelen a visszaismétlés, hibáztam, korai volt, hoppá, hopp, ajjaj, jaj, a francba]
  say_again: [ismételd meg, ismételje meg, ismétlést, ismétlést kérek, mondd még egyszer, mondja még egyszer, nem jött át,
              nem vettem, nem hallak, nem érthető, érthetetlen, hogy mondod, hogy mondtad, hogy mondja, mit mondtál,
              mondjad, mondja, mondd, hallgatlak, hallgatom, figyelek, parancsolj]
  stand_by: [mindjárt, türelem, türelmet, egy kis türelmet, megnézem, megkérdezem, megkérem, egyeztetek, utánanézek,
             pillanatot, egy másodperc*, tartsd, tartsa a vonalat, máris]
  # A clause of these words, around a verb of standing still, only says that the train will keep to its limit.
  caution: [újabb, új, további, következő, külön, engedély*, utasítás*, rendelkezés*, nélkül, amíg, míg, addig, is, még,
            majd, utána, aztán, de, pedig, biztosan, semmiképp, semmiképpen, mindenképp, mindenképpen, egyelőre, helyben,
            a helyemen, a helyén, a helyeden, veszteg, itt, szépen, persze, sem, se, tehát, viszont, ameddig]
  still: [még, egyelőre, helyben, a helyemen, a helyén, a helyeden, veszteg, további, is, sem, se, szépen, semmiképp,
          semmiképpen, biztosan, mindenképp, mindenképpen, utasításig, intézkedésig]
  going: [küldöm, küldjük, indítom, indítjuk, menesztem, indulásra kész, indulásra készen, indulásra készen állunk,
          indulásra készen állok, indulásra kész vagyok, indulásra készek vagyunk, úton vagyok, kezdem, kezdjük,
          nekiállok, nekiállunk, csinálom, csináljuk, intézem, állítom, beállítom, rajta vagyok]
  ready: [is, máris, mindjárt, hamarosan, nemsokára, rögtön, lassan, szépen, sietek, sietünk]
  # What an order is about, if it is about the railway.
  railway: [sorompó*, fénysorompó*, félsorompó*, útátjáró*, átjáró*, váltó*, kitérő*, kocsi*, vagon*, mozdony*, fék*, pálya*,
            vonal*, nyílt vonal*, sín*, híd*, kulcs*, főkulcs*, berendezés*, vágányzár*, munkás*, pályamunkás*, dolgozó*,
            kürt*, lépésben, óvatosan, látra, látótávolság*, akadály*, határjelző*, végállomás*, felsővezeték*,
            áramszedő*, saru*, rakomány*, gép*, szakasz*, térköz*, bejárat*, kijárat*, vágányút*]

conjugations:
  - {verbs: [mond, elmond, ért, gondol, ismétel, megismétel, elismétel], means: [hearing]}

# A capitalised word in a signature is taken for a name unless it is an ordinary word. These are both, or are first names.
names: [Ács, Ádám, Antal, Arany, Árva, Asztalos, Bajnok, Bakó, Bán, Bánó, Bárány, Barát, Barna, Báró, Bátor, Béres, Bíró,
        Bodnár, Bodor, Bognár, Bojtár, Bokor, Boldog, Borbély, Boros, Bors, Bős, Botos, Bújdosó, Császár, Cseh, Cser,
        Cserép, Csikós, Csillag, Csíkos, Csizmadia, Csonka, Csontos, Csordás, Csősz, Dallos, Darab, Darvas, Deák, Derék,
        Diós, Dobos, Dombi, Dudás, Egyed, Erdei, Erdélyi, Erdős, Erős, Faragó, Fazekas, Fejes, Fodor, Fogas, Földes, Földi,
        Forgács, Fürjes, Füstös, Füzes, Galamb, Gazda, Gazdag, Gémes, Gombos, Görög, Gróf, Gulyás, Gyenge, Gyöngyös, Hajas,
        Hajdú, Hajnal, Hajós, Halász, Halmos, Harangozó, Harcos, Havas, Hegedűs, Hegyes, Hegyi, Herceg, Holló, Homoki,
        Horvát, Hosszú, Huszár, Jobbágy, Juhos, Kádár, Kakas, Kalapos, Kalmár, Kántor, Kapás, Kapitány, Karácsony, Kardos,
        Kasza, Kaszás, Katona, Kecskés, Kékes, Kemény, Kenyeres, Kerék, Kerekes, Keresztes, Kertész, Király, Kis, Kocsis,
        Kolompár, Komor, Kopasz, Kormos, Koszorús, Kozák, Kozma, Kőműves, Köves, Kövér, Kulcsár, Kun, Kurucz,
        Lantos, Lengyel, Lencsés, Liszt, Lovas, Lovász, Madár, Madarász, Magyar, Major, Majoros, Márkus, Mester, Mezei,
        Mező, Mózes, Nádas, Nemes, Német, Nyerges, Nyíri, Olajos, Olasz, Orosz, Orvos, Ökrös, Ördög, Ötvös, Pál, Pálinkás,
        Pap, Pásztor, Pataki, Péntek, Pék, Piros, Polgár, Puskás, Püspök, Rab, Révész, Rigó, Róka, Román, Rózsa, Sánta, Sáros,
        Sárkány, Sas, Seres, Sólyom, Somogyi, Soós, Sós, Sörös, Süveges, Sütő, Szakács, Szakál, Szalai, Szántó, Szarka,
        Szarvas, Szász, Szekeres, Székely, Széles, Szél, Szép, Szerb, Szigeti, Szíjártó, Szita, Szőke, Szőlősi, Szűcs, Tálas,
        Tamás, Tar, Tarr, Tatár, Tavasz, Tímár, Tolnai, Tót, Tőke, Tüske, Vadas, Vadász, Vajda, Vámos, Varjú, Vas, Vass,
        Végh, Veres, Vida, Vidám, Víg, Vígh, Virág, Vitéz, Vörös, Zöld, Zsoldos, Budai, Pesti, Győri, Szegedi, Pécsi, Egri,
        Zalai, Vasi, Váradi, Városi, Erdőhegyi, Nyári, Pusztai, Réti, Kerti, Parti, Kúti, Berki, Falusi, Várnai,
        Álmos, Ámbár, Babos, Bakos, Bányász, Bárdos, Békés, Benő, Berkes, Bokros, Bolgár, Borsos, Csapos, Csatár, Csendes,
        Csiszár, Csomós, Csöndes, Dalos, Deres, Dombos, Domonkos, Erdész, Fejér, Fenyves, Fényes, Fodros, Füles, Gombás,
        Gyapjas, Halas, Hamvas, Hentes, Heves, Illés, Jámbor, Jónás, Kelemen, Kertes, Keserű, Kincses, Kökény, Köles, Köntös,
        Körös, Lakos, Lázár, Lelkes, Lisztes, Lombos, Ludas, Madaras, Magas, Magos, Maros, Meggyes, Mentes, Meszes, Méhész,
        Mézes, Novák, Nyilas, Pajkos, Pálos, Pénzes, Pogány, Rákos, Sebes, Siklós, Solymár, Szalonna, Szeles, Szemes, Szentes,
        Szirtes, Szívós, Táncos, Tarlós, Tollas, Tompa, Túrós, Tüzes, Vajas, Vértes, Zsíros, Zsákos, Bene, Hunyadi, Károlyi,
        Tamási, Udvari, Haraszti, Halasi, Teleki, Árpád, Áron, Elemér, Győző, Levente, Szilárd, Erika, Ibolya, Piroska, Tünde,
        András, Attila, Béla, Bence, Csaba, Dávid, Dénes, Endre, Ernő, Ferenc, Gábor, Gergely, Géza, György, Gyula, Imre,
        István, János, Jenő, József, Károly, Lajos, László, Márton, Mihály, Miklós, Norbert, Péter, Róbert, Sándor, Tibor,
        Zoltán, Zsolt, Anna, Ágnes, Erzsébet, Éva, Ildikó, Ilona, Judit, Katalin, Mária, Zsuzsa, Andris, Bandi, Berci, Csabi,
        Dani, Feri, Gabi, Gergő, Gyuri, Gyuszi, Imi, Jancsi, Jani, Jóska, Józsi, Karcsi, Laci, Lali, Marci, Miki, Misi, Norbi,
        Öcsi, Pali, Peti, Pista, Pisti, Robi, Sanyi, Tibi, Tomi, Tóni, Zoli, Zsolti, Ági, Erzsi, Évi, Ildi, Juci, Kati, Mari,
        Marika, Zsuzsi]
