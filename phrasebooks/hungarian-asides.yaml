# The Hungarian that is spoken around a message. A word costs no tick only if it is known here to be harmless, so a
# word that is missing makes a readback unverified, and never a wrong one confirmed. docs/confirming.md explains.
format: 2
extends: hungarian-cues

asides:
  # Harmless anywhere.
  frame: [ott, jól, teljes, képzeld, képzelje, hálásan, szívből, őszintén, előre is, még egyszer, kiválóan, remekül, tökéletesen, kitűnően, tisztán, érthetően, hangosan, odáig, csak addig, engedélyed szerint, engedélye szerint, utasításod szerint, rendelkezésed szerint, a hallottak szerint,
          következő szerint, az alábbiak szerint, vagyis hát, hát akkor, ilyenkor, ezúttal, kérlek szépen, tisztelettel,
          kérem tisztelettel, látod, figyu, figyelj csak, ide figyelj, nézd, hé, ó, ah, áh, á, hű, hú, húha, bizony,
          valóban, tényleg, úgyhogy, ezért, így hát, vagyis akkor, magyarul, röviden, egyszóval, végül, közben, mostantól,
          menet*, menetben, motorvonat*, motorkocsi*, motorral, bézé*, járat*, vonatom, vonatunk, tehát, akkor, hogy, most, már, csak, csakis, kizárólag, egészen, azonnal, rögtön, haladéktalanul, ezennel,
          én, te, mi, ti, ön, maga, engem, minket, nekem, nekünk, neked, nektek, neki, önnek, magának, vele, velem,
          részére, részemre, részedre, részünkre, számára, számomra, számodra, kérem, kérlek, légy szíves,
          legyen szíves, légyszi, kérem szépen, figyelem, figyelj, figyeljen, mondom, mondom tehát, jelentem, közlöm,
          ja, no, éppen, épp, az imént, ebben a pillanatban, ezek szerint, eszerint, vagyis tehát, szóval akkor, nyugodtan,
          természetesen, épségben, sikeresen, szerencsésen, rendesen, hiánytalanul, teljes szerelvénnyel, teljes hosszban,
          teljes hosszával, teljes egészében, zárjelzővel, időben, menetrend szerint, menetrendszerűen, pontban, pontosan,
          s, k, sk, rendelkezést adok, utasítást adok, aláírás, legnagyobb, megengedett, engedély szerint, az engedély szerint, rendelkezés szerint,
          ahogy mondtad, ahogy mondta, ahogy kérted, újra, ismét, végre, szerelvény*, személy, személlyel, teher, teherrel]
  acknowledge: [vettem az adást, vettem az adásod, vettem az adásodat, adásod vettem, adását vettem, adásodat vettem,
                fogtam, érthető, érthető volt, mindent értettem, mindent vettem, jól vettem, tisztán vettem, tudomásul,
                jegyzem, jegyeztem, felvettem, felírom, beírom, leírom, felvéve, rögzítve, bejegyezve, naplózva,
                feljegyezve, elkönyvelve, vésem, visszamondva, visszaolvasva, visszaismétlés, visszaolvasás, nyugta,
                igazolom, igazolva, megerősítve, egyetértek, úgy legyen, legyen úgy, parancsára, parancsodra, ahogy akarod,
                ahogy mondod, ahogy mondja, értjük egymást, megbeszéltük, megegyeztünk, áll az alku, okéka, okszi, jóvan,
                vette, vetted, véve, értve, megértve, megértettük, értjük, tudomásul véve, tudomásul veszem,
                tudomásul vettük, nyugtázva, nyugtáztam, hallom, hallottam, felírtam, felírva, beírtam, beírva, írom,
                leírtam, feljegyeztem, előjegyeztem, előjegyezve, bejegyeztem, naplóztam, rögzítettem, megjegyeztem,
                visszaismételve, visszaigazolom, ismételem, olvasom, igenis, értettem a rendelkezést, ok, okés, oksi,
                okézsoké, rendicsek, rendben van, jól van, minden világos, tiszta sor, meglesz, úgy lesz, így lesz,
                megvan, átjött, most jó, most már jó, most már értem, most értem, most átjött, parancs, megerősítem,
                betartom, betartjuk, be fogom tartani, figyelek rá, figyelni fogok, vigyázok, ügyelek rá, úgy teszek,
                úgy csinálom, végrehajtom, teljesítem]
  assent: [na végre, ez az, jó hír, ez jó hír, de jó, örömmel, pompás, csodás, zsír, frankó, oké-zsoké, első osztályú,
           pont így, pontosan így, pontosan úgy, úgy ahogy mondod, az úgy jó, teljesen jó, abszolút, mindenképp jó, jó, helyes, pontos, stimmel, így van, úgy van, így jó, jó lesz, az jó, az jó lesz, úgy jó, rendjén, szuper,
           remek, nagyszerű, kiváló, tökéletes, príma, király, klassz, nagyon jó, minden rendben, minden oké,
           minden rendben van, minden rendben volt, helyes a visszaismétlés, a visszaismétlés helyes, jól mondtad,
           jól mondod, jól mondja, jól értetted, jól értette, egyezik, hibátlan, hála istennek, örülök,
           rendkívüli esemény nem történt, rendkívüli esemény nincs, rendkívüli esemény nem volt, nem történt semmi,
           esemény nem volt, esemény nem történt, eseménymentesen, esemény nélkül, semmi különös, semmi rendkívüli,
           zárjelző megvan, zárjelző rendben, határjelzőn belül,
           biztonsági határjelzőn belül, elnézést kérek, sajnálom, ne haragudj, ne haragudjon]
  "yes": [igen, természetesen, feltétlenül, persze, hogyne, naná, semmi akadálya, nincs akadálya, részemről rendben, tőlem]
  "no": [nem]
  courtesy: [mi történt, mi a baj, mi a gond, mi van, mi a helyzet, valami baj van, van valami baj, gratulálok,
             vezess óvatosan, óvatosan vezess, vezessen óvatosan, csak óvatosan, minden a legnagyobb rendben,
             egészségedre, egészségére, napot, reggelt, estét, szép álmokat, legyen szép napod, legyen szép napja, szerencsét, sok szerencsét,
             jó szerencsét, jó hajrát, hajrá, sok sikert, légy jó, pá, pápá, puszi, cupp, ciao, szióka, sziamia, szerbusz,
             szervusz neked, isten veled, isten áldjon, isten hozott, viszlát később, viszlát holnap, holnap találkozunk,
             később találkozunk, találkozunk, a viszonthallásra, a viszontlátásra, viszonthallásig, visz hall, kösz mindent,
             köszi mindent, hálám, lekötelezel, rendes vagy, jófej vagy, aranyos vagy, kedves tőled, semmiség, szóra sem érdemes,
             nem tesz semmit, nincs miért, nincs mit köszönni, nincs semmi baj, nincs semmi gond, nem lesz gond, nem lesz baj,
             semmi akadálya, ne aggódj, ne izgulj, nyugi, kész, végeztem, leteszem, bontok, bontom, vételen maradok,
             vételen vagyok, figyelem a rádiót, rádión leszek, elérhető vagyok, kollégák, fiúk, srácok, uraim, haver, cimbora,
             koma, tesó, főnökasszony, kisasszony, asszonyom, drágám, aranyom, jó napot, jó napot kívánok, jó reggelt, jó reggelt kívánok, jó estét, jó estét kívánok, jó éjszakát, jó éjt,
             szép napot, szép jó napot, szép jó reggelt, szép estét, szép hétvégét, jó hétvégét, kellemes hétvégét,
             további szép napot, további szép estét, további jó munkát, további jó szolgálatot, jó munkát, jó szolgálatot,
             nyugodt szolgálatot, nyugodt éjszakát, nyugalmas szolgálatot, nyugodt műszakot, jó műszakot, jó utat,
             szerencsés utat, balesetmentes utat, balesetmentes szolgálatot, jó pihenést, jó étvágyat, jó egészséget,
             minden jót, minden szépet, kellemes ünnepeket, boldog karácsonyt, boldog új évet, boldog névnapot,
             boldog születésnapot, isten éltessen, kívánok, kívánunk, viszont, viszont kívánom, neked is, nektek is,
             önnek is, magának is, szintén, szia, sziasztok, szervusz, szervusztok, szevasz, szeva, helló, hello, hali, csá,
             cső, csáó, halló, üdv, üdvözlöm, üdvözöllek, üdvözlet, adjon isten, tiszteletem, csókolom,
             kezét csókolom, kezit csókolom, viszlát,
             viszontlátásra, viszonthallás, köszönjük, köszönet, köszönöm szépen, köszönjük szépen, köszi szépen,
             kösz szépen, nagyon köszönöm, nagyon szépen köszönöm, köszike, köszönettel, ezer köszönet, hálás köszönet,
             szívesen, nagyon szívesen, nincs mit, nem gond, nem baj, nem probléma, semmi gond, semmi baj, semmi probléma,
             nincs gond, nincs baj, nincs probléma, semmi vész, gond nélkül, nem kell sietni, ne siess, nem sürgős,
             vigyázz magadra, vigyázzon magára, vigyázzatok magatokra, hallak, hallak téged, jól hallak, tisztán hallak,
             jól hallom, tisztán hallom, jól érthető, adás vége, vétel vége, ennyi, részemről ennyi, más nincs,
             egyéb nincs, hogy vagy, hogy vagytok, mi újság, beszélünk, majd beszélünk, később beszélünk, kitartás,
             főnök, főnök úr, kolléga, kolléga úr, kollégám, kolléganő, uram, hölgyem, mester, komám, barátom, öregem,
             bácsi, néni, bátyám, úr, kedves, drága]
  read_back: [ismételje vissza, ismételd vissza, mondja vissza, mondd vissza, olvassa vissza, olvasd vissza, vetted, vette,
              érted, érti, értetted, értette, érthető, érthető volt, kérem a visszaismétlést, visszaismétlést kérek,
              kérem visszaismételni, várom a visszaismétlést, írd, írja, írd be, írja be, jegyezd fel, jegyezze fel]
  repeat: [lassabban mondom, lassan mondom, mondom lassabban, mondom lassan, mondom újra, mondom még egyszer, újra elmondom,
           elmondom újra, elismétlem, tagolva mondom, hangosabban mondom]
  listening: [hallak, jól hallak, tisztán hallak, halló, itt vagyok]
  thanks: [köszönöm, köszönjük, köszi, kösz, köszönet, köszönöm szépen, köszi szépen, kívánok, kívánunk, elnézést, bocs,
           bocsi, bocsánat, sajnálom, elnézést kérek, ne haragudj, ne haragudjon, jó, szép, kellemes]
  party: [diszpécser*, irányító*, forgalomirányító*, vonalirányító*, menetirányító*, forgalmista*, szolgálattevő*,
          forgalmi szolgálattevő*, mozdonyvezető*, vezető*, vonatvezető*, vezér, vezető jegyvizsgáló*, jegyvizsgáló*,
          tolatásvezető*, vonali tolatásvezető*, váltókezelő*, váltógondozó*, pályamester*, munkavezető*, kocsivizsgáló*,
          sorompókezelő*, térközőr*, vonatszemélyzet*, személyzet*]
  post: [őrhely*, torony, állítóközpont*, szolgálati őrhely*]

  # Small words with a part in the grammar.
  copula: [van, vannak, vagyunk, megvan, megvagyunk]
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
          valószínűleg, valószínű, feltehetően, feltehetőleg, alighanem, bizonyára, biztosan, biztos, remélem,
          remélhetőleg, esetleg, lehet hogy, mintha, majdnem, szinte, csaknem, nagyjából, gyakorlatilag, lényegében,
          várhatóan, előreláthatólag, hamarosan, nemsokára, lassan, papíron, elméletileg, azt mondják, azt mondta,
          hallomásból, vélhetően, félig, részben, igaz, szerint]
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

  # A clause about one of these is small talk, whatever other ordinary words it has.
  small_talk: [aludtam, aludtál, hány óra van, mennyi az idő, pontos idő*,
    zene*, rádióműsor*, piac*, bolt*, orvos*, fogorvos*, autó*, garázs*, ház, lakás*, szomszéd*, barátnő*,
               kávé*, tea*, ebéd*, reggeli*, vacsora*, uzsonna*, szendvics*, sütemény*, süti*, pogácsa*, lángos*, leves*,
               pörkölt*, kaja*, sör*, pálinka*, cigi*, étvágy*, büfé*, család*, feleség*, férj*, asszony*, gyerek*,
               unoka*, fiam, fiad, lányom, lányod, anyós*, após*, anyuká*, apuká*, kutya*, macska*, kert*, szőlő*, szüret*,
               disznóvágás*, horgászat*, peca*, meccs*, foci*, mérkőzés*, bajnokság*, lottó*, tévé*, film*, újság*,
               szabadság*, nyaralás*, nyugdíj*, fizetés*, jutalom*, hétvége*, névnap*, születésnap*, szülinap*,
               karácsony*, húsvét*, ünnep*, esküvő*, lagzi*, buli*, üdvözlet*, puszi*, egészség*, jobbulás*, nátha*, haza,
               otthon*, időjárás*, idő, időnk, hideg*, meleg*, hőség*, kánikula*, napsütés*, eső*, fok, mínusz]
  # A clause about one of these is harmless if all its other words are plain.
  remark: [válasz*, hívás*, busz*, táska*, bőrönd*, jegy*, pénztár*, takarító*, mosdó*, vécé*, ablak*, ülés*, telefonod*,
           csoport*, iskolás*, kiránduló*, turista*, babakocsi*, kerekesszék*, menetnapló*, füzet*, toll*, szemüveg*,
           utas*, utazó*, diák*, ajtó*, fűtés*, klíma*, légkondi*, világítás*, rádió*, adás*, hang*, térerő*, csatlakozás*,
           menetrend*, váltás*, szolgálat*, műszak*, fékpróba*, kalauz*, posta*, csomag*, levél*, papír*, napló*,
           menetlevél*, menetigazolvány*, kerékpár*, bicikli*, utascsere*, felszállás*, leszállás*, beszállás*, peron*,
           forgalom*, nap, napunk, türelmed*, várakozás*, segítséget, gyorsaság*, infó*, információ*, tájékoztatás*,
           munkát, utat, éjszakát, estét, reggelt, délutánt, délelőttöt, pihenés*, ünnepeket]
  # The same, but in an order such a clause is a warning, and must come back.
  warning: [köd*, ködös, hó, havazás*, jég*, jeges, fagy*, szél, szeles, vihar*, zápor*, csúszós, sötétedik, őz*, vad*]
  plain: [most, már, csak, éppen, pont, épp, szinte, alig, teljesen, egészen, igazán, nagyjából, viszonylag, eddig, idáig,
          egész, egyébként, amúgy, mellesleg, újból, ismét, folyton, állandóan, kb, mintegy, közel, csaknem,  másodperc*, pici, picit, csöpp, némi, kevesen, kevesebb, többen, páran, néhányan, jóval, tömeg*,
          zsúfolt, tömve, üresen, jó, jobb, jobban, gyatra, vacak, remek, kiváló, tűrhető, átlagos, szokásos,
          hideg, meleg, hűvös, forró, párás, száraz, nedves,  tisztább, hangosabb, halkabb, érthetően,
          késői, korai, kései, friss, új, régi, saját, enyém, tiéd, miénk, mindegyik, mindkét, másik, hátsó, elülső,
          rajta, benne, vele, velük, nekik, őket, ők, ő, nála, náluk, tőled, neked, mindent, semmi, valami, rendben,
          felül, alul, elöl, hátul, oldalt, kedves, türelmes, ideges, fáradt, álmos, éhes, szomjas, is, még, meg, és, de, ma, mára, itt, ott, nálunk, nálatok, nálam, erre, errefelé, arra, kint, fent, fenn, lent,
          ez, ezt, azt, ennek, annak, ilyen, olyan, így, úgy, pár, néhány, kevés, kis, kicsi, kicsit, egy kicsit, sok,
          sokan, rengeteg, tele, teli, több, mind, minden, mindenki, összes, nagy, nagyon, elég, eléggé, igen, jól, szép,
          szépen, rendes, kész, készen, kb, körülbelül, vagy, úgy, sajnos, szerencsére, megint, megvolt, volt,
          voltak, van, vannak, lesz, lesznek, vagyok, vagyunk, zárva, csukva, nyitva, tiszta, tisztán, hangos, halk, halkan,
          gyenge, erős, zajos, sűrű, ritka, nyugodt, csendes, hosszú, rövid, utolsó, mai, reggeli, esti, perc*,
          percnyi, perces, fő, fővel, ember*, hamarosan, mindjárt, majd, addig, közben, bocs, bocsánat, elnézést, miatt,
          további, kellemes, nyugalmas, békés, eseménytelen, könnyű, szerencsés, gyors, gyorsan, fel, le, be, ki, el]

conjugations:
  - {verbs: [mond, elmond, ért, gondol, ismétel, megismétel, elismétel], means: [hearing]}
  - {verbs: [ebédel, reggelizik, vacsorázik, kávézik, eszik, pihen, alszik, nyaral, horgászik, üdvözöl, puszil, gratulál,
             megfagy, fázik, izzad, hazamegy], means: [small_talk]}
  - {verbs: [késik, recseg, berecseg, sípol, akadozik, siet, igyekszik, igyekez], means: [remark]}
  - {verbs: [havazik, csúszik, fagy], means: [warning]}
  - {verbs: [esik, süt, fúj, száll, felszáll, leszáll, beszáll, kiszáll, átszáll, utazik, behoz, ledolgoz, próbál, megpróbál,
             tart, csuk, becsuk, zár, bezár, nyit, bemond, tájékoztat, átvesz, átad, lead, hoz, visz, elvisz, tesz, ír, felír,
             beír, azonosít, hall, lát, örül, köszön, kíván, sajnál, összeszed, szed, ül, leül, felül, vesz, felvesz, néz, megnéz, figyel, ellenőriz,
             kapcsol, bekapcsol, felkapcsol, fűt, hűt, javul, romlik, kitisztul, tisztul, oszlik, csepereg, szemerkél,
             dörög, villámlik, olvad, kezdődik, végződik, vált, levált, megvált, elér, lekés, lefarag, farag, segít, számít, lejár, telik, elkészül],
     means: [plain]}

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
