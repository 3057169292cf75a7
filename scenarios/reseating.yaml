# yaml-language-server: $schema=../dist/scenario.schema.json
#
# The headset is calibrated, then lifted and put back. A fixed inverse filter stays wrong from then on;
# an adaptive one learns the new seating. There is no room here, so the adaptive filter can match its
# target almost exactly; add one with --set room.rt60S=0.08
# Try other seatings: --set seed=2
version: 1
name: 'Reseating: a fixed filter against an adaptive one'
durationS: 4

headset:
  type: open

sources:
  - role: virtual
    signal: white
    azimuthDeg: 40

controllers:
  - type: fixed
  - type: hybrid
  - type: kalman

events:
  - atS: 1.5
    reseat: true # a measured headset takes files: { driverToInner: { file: other-fit.wav } }
