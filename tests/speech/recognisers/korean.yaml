# A tiny Korean line, to run the Vosk engine against a real model.
extends: alerts
language: ko
name: 시험선
places: [서울, 부산, 대전]
digits: {영: 0, 일: 1, 이: 2, 삼: 3, 사: 4, 오: 5, 육: 6, 칠: 7, 팔: 8, 구: 9}
grammar: {train: [열차], negation: [아니]}
verbs: {may_go: [출발]}
chatter: [뷁쀍]
rules: {readback_mismatch: "1", readback_missing: "1", readback_incomplete: "1", readback_unverified: "1"}
templates:
  go: {speaker: dispatcher, wording: "{train} 열차 {place} 출발"}
