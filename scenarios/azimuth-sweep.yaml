# yaml-language-server: $schema=../dist/scenario.schema.json
#
# A study, for "earbench montecarlo azimuth-sweep": one virtual source, once round the head. The far ear lies in
# the head's shadow. Does each equalizer serve it as well as the near one?
# Sweep a setting too: --set 'vary.latencySamples={grid: [64, 512]}'
version: 1
name: 'Azimuth sweep: a virtual source round the head'
durationS: 1

headset:
  type: open

room:
  rt60S: 0.08

sources:
  - role: virtual
    signal: white

controllers:
  - type: conventional
  - type: modified
  - type: hybrid

vary:
  sources.0.azimuthDeg: { grid: { from: -180, to: 165, step: 15 } } # 0 is ahead, 90 is to the left
