import { describe, expect, it } from 'vitest';
import { readWalk } from '../../../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../../../host/calibrate/stations/calibrate-stations.js';
import { firmwarePoses, scoreAgainstMocap, selfCalibratedPoses } from '../../../support/mocap.js';
import { dataPath, lacksData } from '../../../support/needs.js';

describe.skipIf(lacksData())('real light', () => {
  it.each([
    ['lh1_flight', 0.016],
    ['lh2_flight', 0.0128],
  ])("halves the Crazyflie firmware's error on %s", async (name, published) => {
    const folder = dataPath(`bitcraze-mocap/${name}`);
    const firmware = scoreAgainstMocap(folder, firmwarePoses(folder));
    const ours = scoreAgainstMocap(folder, await selfCalibratedPoses(folder));
    expect(firmware.mean).toBeCloseTo(published, 3);
    expect(ours.mean).toBeLessThanOrEqual(published / 2);
    expect(ours.count).toBeGreaterThanOrEqual(firmware.count);
  });

  it.each([
    ['HMD', 'good'],
    ['T20', 'doubtful'],
  ])('puts the stations 3.92 m apart from the still %s, as %s', async (device, verdict) => {
    const { summary } = calibrateStations(await readWalk(dataPath('libsurvive-v1/lh1_test_cal.rec'), { device }));
    expect(Math.abs(summary.baseline - 3.92)).toBeLessThan(0.02);
    expect(summary).toMatchObject({ frameFrom: 'tilt', verdict });
  });

  it.each(['lh1_jitter', 'lh2_jitter'])('refuses the still deck of %s', async (name) => {
    const folder = dataPath(`bitcraze-mocap/${name}`);
    const walk = await readWalk(`${folder}/angles.csv`, {
      rig: 'lighthouse-deck',
      stations: `${folder}/system-config.yaml`,
    });
    expect(() => calibrateStations(walk)).toThrow(/motion is too poor/);
  });
});
