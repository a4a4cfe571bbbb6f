type: lighthouse_system_configuration
version: "1"
systemType: 2
geos:
  0:
    origin: [0, 0, 0]
    rotation:
      - [0, -1, 0]
      - [0, 0, 1]
      - [-1, 0, 0]
calibs:
  0:
    uid: 317385746
    up: [0, 127, 0]
    sweeps:
      - phase: 0
        tilt: -0.048919677734375
        curve: 0.11688232421875
        gibphase: 1.7138671875
        gibmag: 0.0003390312194824219
        ogeephase: 1.2275390625
        ogeemag: -0.013580322265625
      - phase: -0.00550079345703125
        tilt: 0.04815673828125
        curve: 0.35498046875
        gibphase: 2.2890625
        gibmag: 0.0017595291137695312
        ogeephase: 1.408203125
        ogeemag: -0.37744140625
