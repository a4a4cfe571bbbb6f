// The usual mistakes in a stereo scene of `room`, made on purpose. `named` is what the message must say.
import { compose, invert } from '../../../host/math/pose.js';
import { fromRotationVector } from '../../../host/math/quaternion.js';
import { scale } from '../../../host/math/vector.js';
import { mapped, scaledCameras } from './scenes.js';

const rows = (change) => (scene) => ({ ...scene, rows: scene.rows.map((row) => ({ ...row, ...change(row, scene) })) });
const cameras = (change) => (scene) => ({
  ...scene,
  cameras: scene.cameras.map((camera, i) => ({ ...camera, ...change(camera, i) })),
});
const beacons = (change) => (scene) => ({ ...scene, given: mapped(scene.given, change) });
const spacing = (factor) => (scene) => ({ ...scene, cameras: scaledCameras(scene.cameras, factor) });
const turned = (pose, angle) => compose(pose, [0, 0, 0, ...fromRotationVector([angle, angle, 0])]);

/** `make` takes a scene whose beacons, true or rough, are `given`. A mistake that `scales` all cannot show in images. */
export const SURVEY_MISTAKES = [
  { name: 'beacons in cm', make: beacons((place) => scale(place, 100)), named: /beacons are in centimetres/ },
  { name: 'beacons in inches', make: beacons((place) => scale(place, 1 / 0.0254)), named: /beacons are in inches/ },
  { name: 'cameras in mm', make: spacing(1000), named: /cameras' positions are in millimetres/ },
  { name: 'beacons mirrored', make: beacons(([x, y, z]) => [-x, y, z]), named: /left-handed/ },
  { name: 'v upwards', make: rows(({ v }) => ({ v: 480 - v })), named: /v counts upwards/ },
  { name: 'u and v exchanged', make: rows(({ u, v }) => ({ u: v, v: u })), named: /u and v are exchanged/ },
  {
    name: 'ids from 1',
    make: rows(({ beacon }) => ({ beacon: String(Number(beacon) + 1) })),
    named: /one row before/,
  },
  {
    name: 'camera poses inverted',
    make: cameras(({ rigFromCamera }) => ({ rigFromCamera: invert(rigFromCamera) })),
    named: /poses are inverted/,
  },
  {
    name: 'camera w last',
    make: cameras(({ rigFromCamera: [x, y, z, w, ...vector] }) => ({ rigFromCamera: [x, y, z, ...vector, w] })),
    named: /order x, y, z, w/,
  },
  { name: 'focal length 3 % long', make: cameras(({ fx, fy }) => ({ fx: 1.03 * fx, fy: 1.03 * fy })) },
  { name: 'focal length 0.5 % long', make: cameras(({ fx, fy }) => ({ fx: 1.005 * fx, fy: 1.005 * fy })) },
  { name: 'distortion wrong', make: cameras(() => ({ k1: 0.1 })) },
  {
    name: 'a camera turned 3 mrad',
    make: cameras(({ rigFromCamera }, i) => ({ rigFromCamera: turned(rigFromCamera, i * 0.002) })),
  },
  {
    name: 'a camera slips midway',
    make: rows(({ frame, camera, v }) => ({ v: camera === 'left' && frame >= 15 ? v + 2 : v })),
  },
  { name: 'spacing 5 % long', make: spacing(1.05), scales: true },
  {
    name: '10 % wrong ids',
    make: rows(({ beacon }, { random, given }) => ({
      beacon: random.uniform() < 0.1 ? String(random.integer(given.length)) : beacon,
    })),
  },
];
