# yaml-language-server: $schema=../dist/scenario.schema.json
#
# An insert headset shuts the world out. Hear-through plays the outer microphone so that the eardrum gets what it
# would with nothing worn. The report compares both with the open ear, and shows what more latency would cost.
# Hear the comb of a slow loop: --set latencySamples=128 --set headset.type=open
version: 1
name: 'Hear-through: the open ear, restored behind an insert'
durationS: 2
latencySamples: 4 # 83 µs, as on a dedicated chip

headset:
  type: insert # closed | open

listener: # the controller is told none of this
  head: { radiusMm: 82 }
  ear: { lengthMm: 25, areaMm2: 36, taper: 0.5 }

sources:
  - role: real
    signal: pink # or { file: talk.wav }
    levelDb: -32
    azimuthDeg: 0 # the filter is made for a source ahead; try 90 or 180

controllers:
  - type: passive
  - type: hear-through
  # With a virtual source as well:
  # - { type: kalman, hearThrough: true }

population: adult # read by montecarlo only

expect:
  hear-through.left.openEarRmsDb: { max: 1.5 }
