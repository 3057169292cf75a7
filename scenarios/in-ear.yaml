# yaml-language-server: $schema=../dist/scenario.schema.json
#
# An insert headset plays music, listens with its inner microphone, and equalizes the response at the eardrum,
# which it cannot measure. "earbench run" tries one ear; "earbench montecarlo in-ear --trials 1000" tries many.
# Try your own music: --set 'sources.0.signal={file: song.wav}'
version: 1
name: 'In-ear: equalizing an insert headset at the eardrum'
durationS: 2

headset:
  type: insert
  leakRadiusMm: 0.12 # a good seal; 0.265 costs 6 dB at 100 Hz

listener:
  ear:
    lengthMm: 22 # from ear tip to drum. Or: areaFunction, impedance, coupler

sources:
  - role: virtual
    signal: music-like

controllers:
  - type: in-ear
    target: flat # harman-in-ear-2019 | harman-over-ear-2018 | diffuse-field | { file: mine.csv }
    drumModel: fitted # paper

# events:
#   - atS: 1
#     reseat: { depthMm: -2, leakRadiusMm: 0.265 } # or true, for a random one

population: adult # read by montecarlo only: varies the canal's length and shape, the drum and the seal

# expect:
#   in-ear.left.targetRmsDb: { max: 1 }
