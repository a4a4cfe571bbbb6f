import { describe, expect, it } from 'vitest';
import { positionOf } from '../../../host/math/pose.js';
import { rms } from '../../../host/math/statistics.js';
import { norm } from '../../../host/math/vector.js';
import { dataPath, lacksData } from '../../support/needs.js';
import { column, controllerOptions, jitterPoses, jumpsOf, largest, posesOf, stepsOf } from '../../support/tracking.js';

const controller = (name, options) => posesOf(dataPath(`redox-v1/controller_${name}.csv`), options);

describe.skipIf(lacksData())('the tracker on real light', () => {
  it.each(['tracked', 'refined'])(
    'keeps the reflections out of every %s pose of the still controller',
    async (method) => {
      const poses = await controller('still', { ...controllerOptions(), method });
      const errors = poses.map(({ pose }) => ({ metres: Math.abs(norm(positionOf(pose)) - 1.359) }));
      expect(poses.length).toBeGreaterThan(1800);
      expect(largest(errors, 'metres')).toBeLessThan(0.01);
    },
  );

  it.each(['C33B4DE1', 'BEC08E38'])('makes no jump while a hand covers the controller from %s', async (station) => {
    const steps = stepsOf(await controller('covering', controllerOptions(station)));
    expect(steps.length).toBeGreaterThan(4000);
    expect(largest(steps, 'mm')).toBeLessThan(100);
    expect(largest(steps, 'degrees')).toBeLessThan(40);
  });

  it('follows the shaken controller with no unflagged jump', async () => {
    const poses = await controller('quick', controllerOptions());
    expect(poses.length).toBeGreaterThan(4050);
    // It reaches 6.5 m/s, and the station is away for 25 ms of every 33: a true step of 0.16 m.
    expect(
      largest(
        stepsOf(poses).filter(({ seconds }) => seconds < 0.04),
        'mm',
      ),
    ).toBeLessThan(170);
    expect(jumpsOf(poses).length).toBeGreaterThan(2000);
    expect(largest(jumpsOf(poses), 'mm')).toBeLessThan(50);
    expect(largest(jumpsOf(poses), 'degrees')).toBeLessThan(15);
  });

  it.each([
    ['lh1_jitter', 0.25],
    ['lh2_jitter', 0.13],
  ])('rests in %s with steps under %d mm', async (name, mm) => {
    const steps = stepsOf(await jitterPoses(name));
    expect(steps.length).toBeGreaterThan(1500);
    expect(rms(column(steps, 'mm'))).toBeLessThan(mm);
  });

  it('is smoother in depth on the VRduino than both per-row methods, and does not lag them', async () => {
    const [tracked, ...perRow] = await Promise.all(
      ['tracked', 'refined', 'homography'].map((method) => posesOf(dataPath('vrduino/clock_ticks.csv'), { method })),
    );
    const roughness = (poses) => rms(poses.slice(1).map(({ pose }, row) => pose[2] - poses[row].pose[2]));
    for (const other of perRow) {
      expect(column(tracked, 't')).toEqual(column(other, 't'));
      expect(roughness(tracked)).toBeLessThan(roughness(other) / 2);
      for (const axis of [0, 1, 2]) {
        const gap = (late) =>
          rms(tracked.slice(5, -5).map(({ pose }, row) => pose[axis] - other[row + 5 - late].pose[axis]));
        expect(Math.min(gap(-1), gap(0))).toBeLessThan(Math.min(gap(1), gap(2), gap(4)));
      }
    }
  });
});
