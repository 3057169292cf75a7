# yaml-language-server: $schema=../dist/scenario.schema.json
#
# Only a real source sounds, and the headset is silent. How much does wearing it change what you hear?
# Try a closed cup: --set headset.type=closed
version: 1
name: 'Case I: a real source through an open headset'
durationS: 2

headset:
  type: open # open | closed | measured

sources:
  - role: real
    signal: pink # white | pink | sweep | speech-like | music-like | { file: talk.wav }
    azimuthDeg: 40 # 0 is ahead, 90 is to the left

controllers:
  - type: passive

# An open cup should leave the low frequencies alone. A miss gives exit code 3.
# expect:
#   passive.left.insertionLossLowDb: { max: 1 }
