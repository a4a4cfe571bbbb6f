import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkedPose, quickPose, storedPose } from '../../../../host/formats/mcap/stored-pose.js';

const jsonOf = (pose) => Buffer.from(JSON.stringify(storedPose({ sec: 1.8e9, nsec: 5 }, pose)));
const poseOf = ([t, rms, ...pose], flags = []) => ({ t, pose, rms, hits: 8, flags });
const nine = (number) => fc.array(number, { minLength: 9, maxLength: 9 });

test("the quick way takes the board's numbers, bit for bit", () => {
  const decimal = fc
    .integer()
    .filter((units) => Math.abs(units) >= 10)
    .map((units) => units / 1e7);
  fc.assert(
    fc.property(nine(decimal), (numbers) => void expect(quickPose(jsonOf(poseOf(numbers)))).toEqual(poseOf(numbers))),
    { seed: 1 },
  );
});

test('both ways give sigma and velocity back, and refuse a part of them', () => {
  const plain = poseOf([1, 0, 0, 0, 0, 1, 0, 0, 0]);
  const stated = { ...plain, sigma: 0.002, sigmaRotation: 0.01, velocity: [1, 2, 3, -4, 5, 0.5] };
  for (const pose of [stated, plain, stated])
    expect([quickPose(jsonOf(pose)), checkedPose(JSON.parse(jsonOf(pose)))]).toStrictEqual([pose, pose]);
  expect(() => checkedPose(JSON.parse(jsonOf({ ...stated, velocity: [1] })))).toThrow();
});

test('it leaves exponents, long numbers, flags and other layouts to JSON.parse', () => {
  const plain = [1, 0, 0, 0, 0, 1, 0, 0, 0];
  for (const pose of [poseOf(plain.with(3, 1e-7)), poseOf(plain.with(3, 1 / 3)), poseOf(plain, ['ambiguous'])])
    expect([quickPose(jsonOf(pose)), checkedPose(JSON.parse(jsonOf(pose)))]).toEqual([undefined, pose]);
  expect(quickPose(Buffer.from(`${jsonOf(poseOf(plain))}`.replace('"x"', '"w"')))).toBeUndefined();
});
