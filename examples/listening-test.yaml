# The three sets of Ranjan and Gan's listening test, 22 pairs, on simulated stimuli.
#
#   earbench listen examples/listening-test.yaml
#   earbench listen examples/listening-test.yaml --analyze
#
# This shows the procedure, and is not their experiment: the head is a model, the speech is synthetic, and without
# --rig even the "real" sound comes from your headphones. The directions follow their layout; the azimuths are ours.
version: 1
name: Real against virtual, simulated

scenario: # or a file, or a built-in name
  headset: { type: open }
  room: { rt60S: 0.08, lengthS: 0.05 }
  sources: [{ signal: speech-like }] # for speech: { file: talk.wav }
  controllers: [{ type: hybrid, realEstimate: online }]
trainS: 2 # of white noise, which nobody hears

sets:
  - name: One talker
    set: { durationS: 4 }
    pairs:
      - { name: Front, set: { sources.0.azimuthDeg: 0 } }
      - { name: Front left, set: { sources.0.azimuthDeg: 40 } }
      - { name: Front right, set: { sources.0.azimuthDeg: -40 } }
      - { name: Rear left, set: { sources.0.azimuthDeg: 140 } }
      - { name: Rear right, set: { sources.0.azimuthDeg: -140 } }
      - { name: Raised left, set: { sources.0.azimuthDeg: 40, sources.0.elevationDeg: 30 } }
      - { name: Raised right, set: { sources.0.azimuthDeg: -40, sources.0.elevationDeg: 30 } }
      - { name: Anchor front, anchor: true }
      - { name: Anchor rear, anchor: true, set: { sources.0.azimuthDeg: 140 } }

  - name: Two talkers # one after the other: one real, one virtual
    trainWithReal: false
    set:
      durationS: 7
      events: [{ atS: 3.5, stop: 0 }, { atS: 3.5, start: 1 }]
    pairs:
      - name: Front, left virtual
        set:
          sources:
            - { role: virtual, signal: speech-like, azimuthDeg: 40 }
            - { role: real, signal: speech-like, azimuthDeg: -40 }
      - name: Front, right virtual
        set:
          sources:
            - { role: real, signal: speech-like, azimuthDeg: 40 }
            - { role: virtual, signal: speech-like, azimuthDeg: -40 }
      - name: Rear, left virtual
        set:
          sources:
            - { role: virtual, signal: speech-like, azimuthDeg: 140 }
            - { role: real, signal: speech-like, azimuthDeg: -140 }
      - name: Rear, right virtual
        set:
          sources:
            - { role: real, signal: speech-like, azimuthDeg: 140 }
            - { role: virtual, signal: speech-like, azimuthDeg: -140 }
      - name: Raised, left virtual
        set:
          sources:
            - { role: virtual, signal: speech-like, azimuthDeg: 40, elevationDeg: 30 }
            - { role: real, signal: speech-like, azimuthDeg: -40, elevationDeg: 30 }
      - name: Raised, right virtual
        set:
          sources:
            - { role: real, signal: speech-like, azimuthDeg: 40, elevationDeg: 30 }
            - { role: virtual, signal: speech-like, azimuthDeg: -40, elevationDeg: 30 }
      - name: Anchor front
        anchor: true
        set:
          sources:
            - { role: virtual, signal: speech-like, azimuthDeg: 40 }
            - { role: real, signal: speech-like, azimuthDeg: -40 }
      - name: Anchor rear
        anchor: true
        set:
          sources:
            - { role: virtual, signal: speech-like, azimuthDeg: 140 }
            - { role: real, signal: speech-like, azimuthDeg: -140 }

  - name: Talker in ambience
    set: { durationS: 6 }
    pairs:
      - name: Two loudspeakers, Case III # trained while the ambience sounds
        set: &two
          sources:
            - { role: virtual, signal: speech-like }
            - { role: real, signal: pink, levelDb: -38, azimuthDeg: 40 }
            - { role: real, signal: pink, levelDb: -38, azimuthDeg: -40 }
      - name: Two loudspeakers, Case II # trained in quiet
        trainWithReal: false
        set: *two
      - name: Four loudspeakers, Case III
        set: &four
          sources:
            - { role: virtual, signal: speech-like }
            - { role: real, signal: pink, levelDb: -41, azimuthDeg: 40 }
            - { role: real, signal: pink, levelDb: -41, azimuthDeg: -40 }
            - { role: real, signal: pink, levelDb: -41, azimuthDeg: 140 }
            - { role: real, signal: pink, levelDb: -41, azimuthDeg: -140 }
      - name: Four loudspeakers, Case II
        trainWithReal: false
        set: *four
      - { name: Anchor, anchor: true, set: *two }
