# yaml-language-server: $schema=../dist/scenario.schema.json
#
# A virtual source circles the head. The Kalman controller has identified the headphone, which does not change with
# direction. The paper's hybrid has learned a filter for one direction, and has to keep learning.
# Try a measured head: --set 'listener.head={sofa: kemar.sofa, measuredAt: drum}'
version: 1
name: 'A moving source: one circle around the head'
durationS: 4

headset:
  type: open

# listener:
#   yawDegPerS: -90 # turning the head instead has the same effect
#   rotation: [{ atS: 1, yawDeg: 0 }, { atS: 1.5, yawDeg: 60 }] # or by waypoints

sources:
  - role: virtual
    signal: white
    azimuthDeg: 0 # at the start
    azimuthDegPerS: 90 # to the left
    # trajectory: [{ atS: 2, azimuthDeg: 90 }, { atS: 4, azimuthDeg: 0, elevationDeg: 45 }] # or by waypoints

controllers:
  - type: kalman
  - type: hybrid

expect:
  kalman.left.attenuationDb: { min: 25 }
  kalman.right.attenuationDb: { min: 25 }
