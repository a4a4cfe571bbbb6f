// The usual mistakes, made on purpose. `named` is what the message must say, where the data can tell.
import { changePoses } from '../../../../host/calibrate/mount/pairs.js';
import { compose, invert } from '../../../../host/math/pose.js';

const each = (head, sensor) => (pairs) => changePoses(pairs, head, sensor);
const scalarLast = ([x, y, z, qw, qx, qy, qz]) => [x, y, z, qx, qy, qz, qw];
const scalarFirst = ([x, y, z, qw, qx, qy, qz]) => [x, y, z, qz, qw, qx, qy];
const conjugated = ([x, y, z, qw, qx, qy, qz]) => [x, y, z, qw, -qx, -qy, -qz];
const leftHanded = ([x, y, z, qw, qx, qy, qz]) => [x, -y, z, qw, -qx, qy, -qz];
const times = (factor) => (pose) => pose.map((value, i) => (i < 3 ? value * factor : value));
const late = (rows) => (pairs) =>
  pairs.slice(rows).map((pair, i) => ({ ...pair, sourceFromSensor: pairs[i].sourceFromSensor }));
const slipped = (share, length) => (pairs) =>
  pairs.map((pair, i) =>
    i < share * pairs.length
      ? pair
      : { ...pair, sourceFromSensor: compose(pair.sourceFromSensor, [length, 0, 0, 1, 0, 0, 0]) },
  );

export const MOUNT_MISTAKES = [
  { name: 'head inverted', make: each(invert), named: /either the head's or the sensor's poses are inverted/ },
  { name: 'sensor inverted', make: each(undefined, invert), named: /either the head's or the sensor's/ },
  { name: 'both inverted', make: each(invert, invert), named: /With both streams inverted/ },
  { name: 'head w last', make: each(scalarLast), named: /head's quaternions are in the order x, y, z, w/ },
  { name: 'sensor w last', make: each(undefined, scalarLast), named: /sensor's quaternions are in the order x/ },
  { name: 'both w last', make: each(scalarLast, scalarLast), named: /both trackers' quaternions are in the order x/ },
  { name: 'sensor w first', make: each(undefined, scalarFirst), named: /sensor's quaternions are in the order w/ },
  { name: 'head conjugated', make: each(conjugated), named: /head's rotations are inverted/ },
  { name: 'head left-handed', make: each(leftHanded), named: /left-handed/ },
  { name: 'sensor mirrored', make: each(undefined, (pose) => pose.with(1, -pose[1])), named: /mirrored along y/ },
  { name: 'sensor in cm', make: each(undefined, times(100)), named: /sensor's positions are in centimetres/ },
  { name: 'head in inches', make: each(times(1 / 0.0254)), named: /head's positions are in inches/ },
  { name: 'head in mm', make: each(times(1000)), named: /head's positions are in millimetres.*same unit/ },
  { name: 'one row late', make: late(1), named: /out of step.* 1 row later/ },
  { name: 'three rows late', make: late(3), named: /out of step.* 3 rows later/ },
  {
    name: 'sensor inverted, in mm',
    make: each(undefined, (pose) => times(1000)(invert(pose))),
    named: /millimetres.*Also, either/,
  },
  { name: 'target 4 % large', make: each(undefined, times(1.04)), named: /lengths multiplied by 0\.9[56]/ },
  { name: 'target 1 % large', make: each(undefined, times(1.01)) },
  { name: 'sensor slips 15 mm', make: slipped(0.5, 0.015), named: /slipped/ },
  { name: 'sensor slips 4 mm', make: slipped(0.7, 0.004) },
];
