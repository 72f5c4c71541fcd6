# What people report in plain words. A cue is found in a clause that has a phrase of `alone`, or one of `about` with one of
# `signs`. A phrase of `over` beside either says that the thing has ended. A phrase's words may stand in any order, and a
# word that ends in * takes any ending. A question, a denial, a condition or talk of another day is no report.
format: 4
extends: alerts

cues:
  fog:
    alone: [köd, ködben, ködös*, ködbe, ködtől, ködfolt*, tejköd*, hófúvás*, hóvihar*, métert sem látni, métert se látni,
            métert sem látok, méterre sem látni, alig látni, alig látok, semmit nem látni, semmit sem látni,
            rossz látási viszonyok, rosszak látási viszonyok, látótávolság rossz, látótávolság méter*]
    over: [felszállt, szállt fel, feloszlott, eloszlott, oszlott el, megszűnt, elmúlt, kitisztult, elállt, elült, már nincs]
  breakdown:
    alone: [szolgálatképtelen*, segélygép*, segélymozdony*, segélyvonat*, géphiba*, mozdonyhiba*, motorhiba*, lerobbantunk,
            lerobbantam, elakadtunk, elakadtam, fekve maradt*, mozgásképtelen*, nem tudunk továbbmenni, nem tudok továbbmenni,
            nem tudunk továbbhaladni, nem tudok továbbhaladni, nem tudunk tovább menni, nem tudok tovább menni]
    about: [mozdony, mozdonya, mozdonyom, mozdonyunk, mozdonnyal, motor, motorja, motorkocsi*, motorvonat*, gépünk,
            vonat, vonatom, vonatunk, bézé*, sebességváltó*, hajtómű*, kompresszor*]
    signs: [lerobbant, elromlott, meghibásodott, üzemképtelen*, bedöglött, leégett, elakadt, lefulladt, tönkrement,
            megadta magát]
    over: [megjavítottuk, megjavítottam, megjavult, elhárítottuk, elhárítottam, elhárult, megszűnt, beindult, újraindult,
           üzemképes]
    unless: [fűtés*, ajtaja, világítás*, rádió*, klíma*]
  divided:
    alone: [vonatszakadás*, szétszakadtunk, elszakadtunk, zárjelző hiányzik, zárjelző nélkül, zárjelző nincs,
            zárjelzője hiányzik, szétszakadt]
    about: [vonat*, szerelvény*, kocsi*, vagon*, vége, teherkocsi*, csavarkapocs*]
    signs: [leszakadt*, elszakadt*, kettészakadt*, szétkapcsolódott, szétakadt, leakadt, kint maradt*, kinn maradt*,
            vonalon maradt*]
    over: [összekapcsoltuk, összeakasztottuk, behúztuk, behoztuk, bevontattuk, behúzva, bevontatva, biztosítva,
           biztosítottuk]
    also: [rész*, vonatrész*]
    unless: [ajtaja, ponyva*, függöny*, tábla*]
  runaway:
    alone: [megfutamodott, megfutamodtak, megfutamodás történt]
    about: [kocsi*, vagon*, szerelvény*, jármű*, mozdony, teherkocsi*, munkagép*, pőrekocsi*]
    signs: [elszabadult*, elgurult*, megszaladt*, elszaladt*, megszökött, magától elindult*, maguktól elindult*,
            magától megindult*, maguktól megindult*, magától gurul*, maguktól gurul*, megindult lejtőn, megindultak lejtőn]
    over: [megfogtuk, megfogták, megállítottuk, megállították, megálltak, behúztuk, behoztuk, bevontattuk, biztosítva,
           biztosítottuk, biztosítottam, rögzítve, rögzítettük]
  possession:
    alone: [vágányzár, vágányzárat, vágányzárnak, vágányzárral, vágányzárolt]
    over: [befejezve, befejeztem, befejeztük, befejeződött, vége, véget ért, feloldva, megszűnt, végeztünk, visszaadom]
    unless: [miatt, kérek, kérem, kérünk]
    also: [munka, munkát, munkával, munkálat*, pályát]
  points_care:
    about: [váltógondozás*, gondozás*, váltóvizsgálat*]
    over: [befejezve, befejeztem, befejeztük, befejeződött, vége, véget ért, végeztem, végeztünk]
  fault:
    about: [fénysorompó*, félsorompó*, sorompó*, váltó, váltója, váltót, váltók*, váltóhajtómű*, ellenőrző*, jelző, jelzője,
            jelzőn, jelzőjén, jelzőt, jelzőjét, biztosítóberendezés*, berendezés*, hangrögzítő*, távbeszélő*, kulcsszekrény*,
            vonalbiztosítás*, ellenmenet*, térközbiztosít*, bizber*, biztber*,
            felsővezeték*, térvilágítás*, sín, sínszál*]
    signs: [használhatatlan*, meghibásodott, elromlott, hibás, rossz, üzemképtelen, nem működik, sötét, zavar, zavarban,
            zavarjelzés*, eltört, törött, letörték, nem zár, nem csukódik, nem áll át, felvágták]
    over: [megjavítva, megjavították, megjavítottuk, kijavítva, kijavították, üzemszerű*, újra használható,
           ismét használható, újra működik, ismét működik, már működik, helyreállt, megszűnt]
  speed_restriction:
    alone: [lassúmenet*, sebességkorlátozás*]
    over: [megszűnt, feloldva, feloldom, megszüntetve, megszüntetem, vége, törölve]
  keys_lent:
    about: [kulcsköteg*, köteg*, főkulcs*, kulcs, kulcsát, kulcsot, kulcsokat, kulcsait]
    signs: [kiadtam, kiadva, kiadtuk, kapott, átadtam, átadva, átvette, viszi]
    over: [visszavettem, visszavettük, visszavéve, visszaadta, visszaadtam, visszahozta, leadta, leadtam, leadva]

  # A fault that is about one of these words is a failed interlocking.
  interlocking:
    about: [biztosítóberendezés*, berendezés*, vonalbiztosítás*, ellenmenet*, térközbiztosít*, bizber*, biztber*]
  # Vehicles that ran away or were lost give up their track only when they are both of these.
  secured:
    frees: true
    alone: [biztosítva, biztosítottuk, biztosítottam, rögzítve, rögzítettük, rögzítettem, aláékel*, kiékel*, megsaruz*,
            behúztuk, behoztuk, bevontattuk, behúzva, bevontatva]
    also: [megfutamodás, ellen, saruval, rögzítősaru*, féksaru*, kézifék*, alátét*, ékkel, vannak, állnak, őket, van, áll,
           vágányra, vágányon, mellékvágány*, rakodóvágány*, csonkavágány*, tárolóvágány*, állítottuk, félreállítottuk,
           betoltuk]
  line_clear:
    frees: true
    alone: [levonultunk, behúztuk, behoztuk, bevontattuk, behúzva, bevontatva]
    about: [pálya, vonal, szakasz, állomásköz, vágány]
    signs: [szabad, járható, felszabadult, üres, tiszta]
    also: [nyílt, ismét, újra, már, teljesen, mindenki, minden, pályáról, vonalról, sebességgel, pályasebességgel,
           korlátozás, nélkül]

  # These tell something about a train, and do not stand by themselves.
  relief:
    alone: [segélygép*, segélymozdony*, segélyvonat*, segélymenet*]
  signal_failed:
    about: [ellenőrző*, jelző, jelzője, jelzőn, jelzőjén]
    signs: [sötét, vörös*, piros*, használhatatlan, nem ég, nem világít, elromlott, meghibásodott, rossz]
  points_checked:
    frees: true
    alone: [váltóellenőrzés* megtartottam, váltóellenőrzés* megtartva, váltóellenőrzés* megtörtént, váltóellenőrzés* megvolt,
            használhatósági ellenőrzés*]
    about: [váltó, váltót, váltók*, váltóról, váltója, váltóját]
    signs: [ellenőriztem, ellenőriztük, ellenőrizve, megvizsgáltam, megvizsgáltuk, megnéztem, megnéztük, meggyőződtem,
            használható*, rendben, helyesen áll*]
    unless: [rossz*, hibás, használhatatlan*, kell, tartson, tarts, tartsd]
  to_the_points:
    alone: [váltóig, váltóhoz, váltónál, váltót, váltóról, váltókat]
  stopped:
    about: [szelvény*, nyílt vonalon, nyíltvonalon, pályán]
    signs: [megállt, megálltam, megálltunk, állunk, állok]
  going_on:
    frees: true
    alone: [megyek tovább, megyünk tovább, továbbindultam, továbbindultunk, továbbindult, továbbmegyek, továbbmegyünk,
            haladunk tovább, haladok tovább]
  moved_over:
    frees: true
    alone: [átállt, átálltam, átálltunk, félreállt, félreálltam, félreálltunk, átállás* befejez*, átállás megtörtént]
  crossing_changed:
    about: [keresztez*, találkoz*, vonattalálkoz*]
    signs: [rendkívüli*, áthelyez*, kivételesen, helyett, megváltoz*]
  extra_train:
    alone: [különvonat*, mentesítő*, rendkívüli vonat*, rendkívüli tehervonat*, bevezetve, bevezették, bevezetem,
            be van vezetve, menetrenden kívül*]
  cancelled:
    frees: true
    alone: [elmarad, lemondva, lemondták, lemondom, le van mondva, nem közlekedik]
    unless: [keresztez*, találkoz*, vonattalálkoz*, tolatás*]
