# yaml-language-server: $schema=../dist/scenario.schema.json
#
# A study, for "earbench montecarlo ear-canal-lengths": the same insert in canals from short to long. The canal's
# half-wave resonance moves from 12 to 6 kHz. Which way of finding the eardrum's response follows it better?
version: 1
name: "Ear canal lengths: a fitted canal against the paper's model"
durationS: 1

headset:
  type: insert

sources:
  - role: virtual
    signal: pink

controllers:
  - type: in-ear
    id: fitted
    drumModel: fitted
  - type: in-ear
    id: paper
    drumModel: paper

vary:
  listener.ear.lengthMm: { grid: { from: 15, to: 30, step: 1 } }
