# yaml-language-server: $schema=../dist/scenario.schema.json
#
# Nobody listens to white noise. Here music plays from a virtual loudspeaker amid street-like noise, somebody starts
# to talk, and then the headset is nudged.
# Try your own music: --set 'sources.music.signal={file: song.wav}'
version: 1
name: 'Music in noise: the Kalman controller against the hybrid'
durationS: 5

headset:
  type: open

room:
  rt60S: 0.08

sources:
  - name: music
    role: virtual
    signal: music-like
    azimuthDeg: 30
  - name: street
    role: real
    signal: pink
    levelDb: -40
    diffuse: true # from all directions at once
  - name: talker
    role: real
    signal: speech-like
    levelDb: -26
    azimuthDeg: -60

controllers:
  - type: kalman
  - type: hybrid

events:
  - { atS: 1, start: talker } # silent until then
  - { atS: 2, stop: talker }
  - { atS: 2.5, reseat: true }
