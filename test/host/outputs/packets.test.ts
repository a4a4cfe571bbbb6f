import { expect, test } from 'vitest';
import { makePose } from '../../../host/math/pose.js';
import { fromRotationVector, multiply } from '../../../host/math/quaternion.js';
import { DEGREE } from '../../../host/math/units.js';
import { scale } from '../../../host/math/vector.js';
import { opentrackPacket } from '../../../host/outputs/opentrack.js';
import { oscEncoder } from '../../../host/outputs/osc.js';

test('the OSC message is laid out as OSC 1.0 says: padded strings, then big-endian floats', () => {
  const floats = '3f800000 c0000000 3f000000 00000000 00000000 3f800000 00000000'.replaceAll(' ', '');
  const expected = Buffer.concat([Buffer.from('/pharos/pose\0\0\0\0,fffffff\0\0\0\0'), Buffer.from(floats, 'hex')]);
  expect(Buffer.from(oscEncoder('pharos')([1, -2, 0.5, 0, 0, 1, 0], 'room')[0])).toEqual(expected);
});

test.each([
  ['station', { left: [1, 0, 0], up: [0, 1, 0], ahead: [0, 0, 1] }],
  ['room', { left: [0, 1, 0], up: [0, 0, 1], ahead: [1, 0, 0] }],
])('opentrack gets centimetres and degrees as a head in a %s makes them', (world, { left, up, ahead }) => {
  // By the right-hand rule: turning right is negative about up, looking up about left, and leaning left about ahead.
  const turn = (axis, degrees) => fromRotationVector(scale(axis, -degrees * DEGREE));
  const rotation = multiply(multiply(turn(up, 40), turn(left, 25)), turn(ahead, 10));
  const position = [0, 1, 2].map((i) => 0.1 * left[i] + 0.2 * up[i] - 1.3 * ahead[i]);
  const packet = Buffer.from(opentrackPacket(makePose(position, rotation), world));
  expect(packet).toHaveLength(48);
  const values = [0, 1, 2, 3, 4, 5].map((i) => packet.readDoubleLE(i * 8));
  expect(values).toEqual([10, 20, 130, 40, 25, 10].map((value) => expect.closeTo(value, 9)));
});
