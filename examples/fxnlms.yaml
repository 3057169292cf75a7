# A controller of your own, beside the paper's. docs/own-controller.md explains it.
version: 1
name: My own controller
durationS: 2

sources:
  - { role: virtual, signal: white, azimuthDeg: 40 }

controllers:
  - { module: ./fxnlms.ts, options: { taps: 512, step: 0.5 } }
  - { type: hybrid }

expect:
  fxnlms.left.attenuationDb: { min: 30 }
