import { describe, expect, it } from 'vitest';
import {
  warnOfDegrees,
  warnOfGravityUnits,
  warnOfMillimetres,
  warnOfTimeUnits,
} from '../../../host/formats/plausibility.js';
import { poseChoices, posesOf } from '../../../host/formats/pose-columns.js';
import { readTable } from '../../../host/formats/table.js';
import { listening, sample } from './support.js';

const ramp = (start, step) => Array.from({ length: 100 }, (_, index) => start + index * step);

function warningsOf(check, ...args) {
  const { warnings, options } = listening();
  check('file', ...args, options.warn);
  return warnings.join();
}

describe('a likely mistake of units', () => {
  it.each([
    [warnOfMillimetres, [ramp(0, 30), 100], [[...ramp(0, 0.03), 5000, NaN], 100], /millimetres/],
    [warnOfDegrees, [ramp(-50, 1), Math.PI], [ramp(-1, 0.02), Math.PI], /degrees/],
    [warnOfGravityUnits, [ramp(0.9, 0.002)], [ramp(9, 0.02)], /in g/],
    [warnOfTimeUnits, [ramp(1.7e18, 5e6)], [ramp(1.7e9, 0.005)], /nanoseconds/],
    [warnOfTimeUnits, [ramp(0, 5000)], [[0]], /microseconds/],
    [warnOfTimeUnits, [ramp(1.7e12, 5)], [ramp(0, 0.5)], /milliseconds/],
  ])('is caught, while good values pass: case %#', (check, bad, good, message) => {
    expect(warningsOf(check, ...bad)).toMatch(message);
    expect(warningsOf(check, ...good)).toBe('');
  });
});

describe('pose columns', () => {
  async function read(rows, header = 'x,y,z,qx,qy,qz,qw') {
    const { warnings, options } = listening();
    const form = { kind: 'poses', columns: {}, choices: poseChoices('', { optional: true }) };
    return { poses: posesOf(await readTable(await sample(`${header}\n${rows}\n`), form), '', options), warnings };
  }

  it('normalise quaternions, with one warning', async () => {
    const { poses, warnings } = await read('1,2,3,0,0,0,1\n1,2,3,3,0,0,4\n1,2,3,0,0,0,2');
    expect(poses[1]).toEqual([1, 2, 3, 0.8, 0.6, 0, 0]);
    expect(warnings).toEqual([expect.stringMatching(/line 3: the quaternion has length 5/)]);
  });

  it('refuse a quaternion that is zero or lacks a column', async () => {
    await expect(read('1,2,3,0,0,0,0')).rejects.toThrow(/line 2: the quaternion has length 0/);
    await expect(read('1,2,3,0,0,0', 'x,y,z,qx,qy,qz')).rejects.toThrow(/no values for qw/);
  });
});
