# The European voice rules (Regulation 2019/773, Appendix C) in English, for the Vosk or faster-whisper engine.
# The rules fix the procedure words and the content of each instruction. The sentences are our own.
format: 2
extends: alerts
language: en
rulebook: Regulation 2019/773

digits: {zero: 0, oh: 0, one: 1, two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, nine: 9}

grammar:
  article: [the]
  filler: [er, uh, um]
  correction: [error, correction, sorry]
  repeat: [i say again]
  acknowledge: [received, understood]
  closing: [over, out, correct, thank you]
  say_again: [say again]
  negation: [not, "no", never, "don't", cannot]
  question: [may i, can i]
  condition: [if, when]
  between: [between]
  and: [and]
  here: [this is]
  numbered: [number]
  train: [train]
  speed: [kilometres per hour, kilometers per hour, km/h, speed]
  at_most: [maximum]
  track: [track]

verbs:
  may_pass: [pass]
  may_go: [proceed]
  wait: [remain, stay, wait]
  withdraws: [revoked, revoke]
  runs: [run]
  starts: [start]
  stop: [stop immediately]
  emergency: [mayday]
  stands: [standing, stopped]

topics:
  end_of_authority: [end of authority]
  trip: [trip]
  on_sight: [on sight]
  restriction: [restriction, restrictions]
  staff_responsible: [staff responsible]
  crossing: [level crossing]
  power: [power supply]

asides:
  "no": ["no"]
  frame: [at, to, is, you, are, i, we, may, with, please, hello, signaller, driver]

chatter: [at, to, is, you, are, may, with, please, hello]

parties:
  dispatcher: [dispatcher, signaller]
  crew: [crew, driver]

rules:
  field_missing: ""
  readback_missing: Appendix C
  readback_incomplete: Appendix C
  readback_mismatch: Appendix C
  readback_unverified: Appendix C
  call_broken_off: Appendix C
  emergency_call: Appendix C
  stop_call: Appendix C

templates:
  pass_end_of_authority:
    section: Appendix C, instruction 1
    speaker: dispatcher
    wording: "Train {train}, you may pass the end of authority at {place} [at {speed} kilometres per hour]."
  proceed_after_trip:
    like: pass_end_of_authority
    section: Appendix C, instruction 2
    wording: "Train {train}, you may proceed after the trip at {place}."
  remain_at_standstill:
    like: pass_end_of_authority
    section: Appendix C, instruction 3
    wording: "Train {train}, remain at a standstill at {place}."
  revoke:
    like: pass_end_of_authority
    section: Appendix C, instruction 4
    wording: "Train {train}, instruction {number} is revoked."
    readback: [train, number]
  run_with_restrictions:
    like: pass_end_of_authority
    section: Appendix C, instruction 5
    wording: "Train {train}, run with a restriction of {speed} kilometres per hour from {from_place} to {to_place}."
  run_on_sight:
    like: pass_end_of_authority
    section: Appendix C, instruction 6
    wording: "Train {train}, run on sight from {from_place} to {to_place}."
  start_in_staff_responsible:
    like: pass_end_of_authority
    section: Appendix C, instruction 7
    wording: "Train {train}, you may start in staff responsible at {place}."
  pass_level_crossing:
    like: pass_end_of_authority
    section: Appendix C, instruction 8
    wording: "Train {train}, you may pass the defective level crossing at {place}."
  power_supply_restriction:
    like: pass_end_of_authority
    section: Appendix C, instruction 9
    wording: "Train {train}, run with power supply restrictions from {from_place} to {to_place}."
  position:
    section: Appendix C
    speaker: crew
    kind: notice
    wording: "This is train {train}, standing at {place}."
  stop_call:
    section: Appendix C
    effect: stop
    free: true
    wording: "Train {train}, stop immediately."
    readback: [train]
  emergency_call:
    section: Appendix C
    kind: notice
    effect: emergency
    free: true
    wording: "Mayday, mayday, mayday."
