// The words of weak links, notifications and devices, as [Hungarian, English].
export default {
  backlog: [
    "Gyenge kapcsolat: {0} mp még nem ment ki. Beszéljen tovább.",
    "Weak link: {0} s not sent yet. Go on speaking.",
  ],
  stillSending: ["Küldés: még {0} mp. Ne zárja be az oldalt.", "Still sending {0} s. Keep this page open."],
  notLiveCall: ["Késik: rögzítjük, de élőben nem hallják.", "Late: it is recorded, but nobody hears it live."],
  heardWhole: ["Végig hallotta: {0}.", "Heard in full by {0}."],
  notHeardWhole: [
    "Nem biztos, hogy végig hallotta: {0}. Mondja újra.",
    "{0} may not have heard all of it. Say it again.",
  ],
  nobodyHeard: ["Rögzítettük, de élőben senki sem hallotta.", "It was recorded, but nobody heard it live."],
  callNotPlayed: [
    "{0} hívásának egy része nem szólt élőben. Kérje, hogy ismételje meg.",
    "Some of the call of {0} was not played. Ask for it again.",
  ],
  stalled: ["hívása akadozik, a folytatásra várunk", "has stalled, and the rest is awaited"],
  mark_broke_off: ["itt a hívás megszakadt", "the call broke off here"],
  mark_late: ["késve érkezett, élőben nem szólt végig", "it came late, and was not all played live"],
  escalated: ["SENKI SEM NYUGTÁZTA: {0}", "NOBODY HAS ACKNOWLEDGED: {0}"],
  fault_unwatched: [
    "SENKI SEM FIGYEL: az irányító képernyője nincs nyitva, és értesítést sem kap.",
    "NOBODY IS WATCHING: no dispatcher has a screen open, or gets notifications.",
  ],
  fault_push: ["Egy értesítést nem sikerült elküldeni neki: {1}", "A notification could not be sent to {1}."],
  notifications: ["Értesítések", "Notifications"],
  pushIsOff: [
    "Lezárt képernyőnél erre az eszközre nem jön riasztás.",
    "No alert reaches this device while it is locked.",
  ],
  pushIsOn: [
    "Erre az eszközre lezárva is küldünk riasztást.",
    "Alerts are sent to this device, even while it is locked.",
  ],
  pushOn: ["Bekapcsolás", "Turn on"],
  pushOff: ["Kikapcsolás", "Turn off"],
  pushTest: ["Próba küldése", "Send a test"],
  pushSent: [
    "Elküldtük. Néhány másodpercen belül meg kell jelennie.",
    "It was sent, and should appear in a few seconds.",
  ],
  pushFailing: [
    "A legutóbbi értesítést nem sikerült elküldeni. Eléri a kiszolgáló az internetet?",
    "The last notification could not be sent. Does the server reach the internet?",
  ],
  pushRefused: [
    "A böngésző tiltja az értesítéseket. Engedélyezze őket az oldal beállításainál.",
    "The browser blocks notifications. Allow them in the site's settings.",
  ],
  pushUnreachable: [
    "A böngésző nem éri el az értesítési szolgáltatását. Van internet?",
    "The browser cannot reach its push service. Is there an internet connection?",
  ],
  pushMissing: [
    "Itt nem kérhető értesítés. Megbízható HTTPS kell hozzá, iPhone-on pedig iOS 16.4, és az oldalt a Főképernyőhöz kell adni.",
    "Notifications cannot be had here. They need trusted HTTPS, and on an iPhone iOS 16.4 and this page on the Home Screen.",
  ],
  pushCaution: [
    "Az értesítéshez internet kell. Késhet vagy el is maradhat, és sosem jelent engedélyt.",
    "A notification needs the internet. It may come late or never, and it is never an authority.",
  ],
  devices: ["Bejelentkezett alkalmazások", "Signed-in apps"],
  revoke: ["Visszavonás", "Revoke"],
};
