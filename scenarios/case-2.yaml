# yaml-language-server: $schema=../dist/scenario.schema.json
#
# Only a virtual source sounds. Each controller has to make the headset put at the ear what a loudspeaker
# in that direction would. Ranjan and Gan's three adaptive equalizers run beside earbench's own.
# Try music: --set sources.0.signal=music-like
version: 1
name: 'Case II: a virtual source'
sampleRate: 48000
durationS: 2
latencySamples: 512 # from writing a sample to its reaching the driver

headset:
  type: open

room:
  rt60S: 0.08 # the paper's listening room

sources:
  - role: virtual
    signal: white # white | pink | sweep | speech-like | music-like | { file: song.wav }
    levelDb: -26 # RMS, in dBFS
    azimuthDeg: 40 # 0 is ahead, 90 is to the left

# Each runs on the same scene.
controllers:
  - type: conventional # 1024 taps on the dry signal
  - type: modified # 256 taps on the signal as the outer microphone would hear it
  - type: hybrid # both
  - type: kalman # beyond the paper: tracks the headphone, and solves for the filter

# A miss gives exit code 3.
# expect:
#   hybrid.left.attenuationDb: { min: 15 }
