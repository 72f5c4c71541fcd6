format: 1
extends: redics-zalaegerszeg
name: Saját vonal
places:
  - {name: Rédics}
  - {name: Lenti}
  - {name: Csömödér-Páka, also: [Csömödér, Páka]}
  - {name: Ortaháza, kind: halt}
  - {name: Gutorfölde}
  - {name: Bak}
  - {name: Zalaegerszeg, also: [Egerszeg]}
settings:
  readback_seconds: 20
