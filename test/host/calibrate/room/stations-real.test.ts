import { describe, expect, it } from 'vitest';
import { readWalk } from '../../../../host/calibrate/read-walk.js';
import { calibrateStations } from '../../../../host/calibrate/stations/calibrate-stations.js';
import { evenlyChosen } from '../../../../host/math/evenly-chosen.js';
import { firmwarePoses, scoreAgainstMocap, selfCalibratedPoses } from '../../../support/mocap.js';
import { dataPath, lacksData } from '../../../support/needs.js';
import { openFlight } from './flight-marks.js';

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

  it('takes the scale of lh1_flight from two marks that motion capture measures', async () => {
    const flight = await openFlight(dataPath('bitcraze-mocap/lh1_flight'));
    expect((await flight.scoreWith(flight.farPoints[0])).mean).toBeLessThanOrEqual(0.0025);
  });

  it('states an uncertainty that covers the baseline when no factory calibration was heard', async () => {
    const walk = await readWalk(dataPath('libsurvive-v2/index-yank-up-down.rec.gz'));
    const { summary } = calibrateStations({ ...walk, moments: evenlyChosen(walk.moments, 20) });
    // With the calibration of its config.json, the whole recording gives 3.544 m.
    expect(Math.abs(summary.baseline - 3.544)).toBeLessThan(Math.min(2 * summary.sigmaBaseline, 0.03));
    expect(summary.reasons).toContainEqual(expect.objectContaining({ code: 'uncalibrated', verdict: 'doubtful' }));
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
