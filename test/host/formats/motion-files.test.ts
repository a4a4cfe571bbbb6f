import { describe, expect, it } from 'vitest';
import { readHead, readImu } from '../../../host/formats/imu.js';
import { readMount } from '../../../host/formats/mount-file.js';
import { pairsText, readPairs } from '../../../host/formats/pairs.js';
import { readPoseStream, readPositions } from '../../../host/formats/pose-stream.js';
import { useScratch } from '../../support/scratch.js';

const scratch = useScratch();
const file = (text) => scratch('input.txt', text);
const IMU = 't,gx,gy,gz,ax,ay,az';
const POSE = [1, 2, 3, 0.8, 0, 0.6, 0];

async function warningsOf(reader, text) {
  const warnings = [];
  await reader(file(text), { warn: (message) => warnings.push(message) });
  return warnings.join();
}

describe('pose streams', () => {
  it.each([
    ['CSV', 'qw,qx,qy,qz,x,y,z,t,flags\n0.8,0,0.6,0,1,2,3,0.5,weak\n'],
    ['TUM text', '0.5 1 2 3 0 0.6 0 0.8\n'],
    ['TUM text with its comments', '# ground truth\n# timestamp tx ty tz qx qy qz qw\n0.5 1 2 3 0 0.6 0 0.8\n'],
  ])('are read from %s', async (_, text) => {
    expect(await readPoseStream(file(text))).toEqual([{ t: 0.5, pose: POSE }]);
    expect(await readHead(file(text))).toEqual([{ t: 0.5, pose: POSE }]);
    expect((await readPositions(file(text))).position.map(([value]) => value)).toEqual([1, 2, 3]);
  });

  it('may lack the quaternion only as positions, and keep dropouts', async () => {
    const text = 't,x,y,z\n0,1,2,3\n0.1,nan,,NaN\n';
    expect([...(await readPositions(file(text))).position[1]]).toEqual([2, Number.NaN]);
    await expect(readPoseStream(file(text))).rejects.toThrow(/no column qw/);
  });
});

it('pairs keep their lines, and lose the rows with nan aloud', async () => {
  const pair = (x) => ({ worldFromHead: POSE, sourceFromSensor: [x, 0, 0, 1, 0, 0, 0] });
  const text = pairsText([pair(Number.NaN), pair(0.5)]);
  expect(await readPairs(file(text))).toEqual([{ ...pair(0.5), t: 1, line: 3 }]);
  expect(await warningsOf(readPairs, text)).toMatch(/1 rows, which are left out/);
});

it('an IMU file may have a quaternion, and serves as a head', async () => {
  expect((await readImu(file(`${IMU}\n0,0,0,0,0,0,9.8\n`))).orientation).toBeUndefined();
  const head = await readHead(file(`${IMU},qw,qx,qy,qz\n0,1,2,3,4,5,6,0,0,0,1\n`));
  expect([...head.gyro, ...head.acceleration, ...head.orientation].map(([value]) => value)).toEqual([
    1, 2, 3, 4, 5, 6, 0, 0, 0, 1,
  ]);
});

it('a mount file needs a pose, and a version that is known', async () => {
  expect(await readMount(file(JSON.stringify({ headFromSource: POSE })))).toEqual({
    headFromSource: POSE,
    timeOffset: 0,
  });
  await expect(readMount(file('{"headFromSource":[0,0,0,0,0,0,0]}'))).rejects.toThrow(/quaternion/);
  await expect(readMount(file(JSON.stringify({ version: 2, headFromSource: POSE })))).rejects.toThrow(/version/);
});

it.each([
  [/degrees/, readImu, `${IMU}\n0,90,0,0,0,0,9.8\n`],
  [/in g/, readImu, `${IMU}\n0,0,0,0,0,0,1\n`],
  [/nanoseconds/, readImu, `${IMU}\n0,0,0,0,0,0,9.8\n5000000,0,0,0,0,0,9.8\n`],
  [/^$/, readImu, `${IMU}\n0,8,0,0,0,0,9.8\n0.005,8,0,0,0,0,9.8\n`],
  [/millimetres/, readPositions, 't,x,y,z\n0,300,0,1200\n'],
  [/nanoseconds/, readPoseStream, '1700000000000000000 1 2 3 0 0 0 1\n'],
  [/unit length/, readPoseStream, '0 1 2 3 0 0 0 2\n'],
  [/millimetres/, readPairs, pairsText([{ worldFromHead: [600, 0, 0, 1, 0, 0, 0], sourceFromSensor: POSE }])],
])('the warning is %s', async (expected, reader, text) => {
  expect(await warningsOf(reader, text)).toMatch(expected);
});
