# yaml-language-server: $schema=../dist/scenario.schema.json
#
# A virtual source plays while a real one sounds in the room. The inner microphone hears both, so the real one
# disturbs the adaptation, unless it is estimated from the outer microphone and taken out.
# Try a louder real source: --set sources.1.levelDb=-16
version: 1
name: 'Case III: a virtual source beside a real one'
sampleRate: 48000
durationS: 2
latencySamples: 512 # from writing a sample to its reaching the driver

headset:
  type: open
  micNoiseDb: -90 # RMS, in dBFS

room:
  rt60S: 0.08 # the paper's listening room

sources:
  - role: virtual
    signal: white # white | pink | sweep | speech-like | music-like | { file: song.wav }
    azimuthDeg: 0
  - role: real
    signal: white
    azimuthDeg: 40 # to the left

# The paper's three ways to treat the real source.
controllers:
  - type: hybrid
    realEstimate: online # an adaptive filter from the outer to the inner microphone
  - type: hybrid
    id: offline
    realEstimate: offline # one fixed filter, averaged over directions
  - type: hybrid
    id: unprotected
    realEstimate: none
  - type: kalman # beyond the paper: one Kalman filter tracks both the headphone and the real source

# A miss gives exit code 3.
# expect:
#   hybrid.left.attenuationDb: { min: 15 }
