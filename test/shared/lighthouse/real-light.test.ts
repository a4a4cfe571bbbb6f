import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeStation } from '../../../host/model/core.js';
import { openRecording } from '../../../host/track/recording.js';
import { dataPath, lacksData } from '../../support/needs.js';

const referenceOf = (file) => JSON.parse(readFileSync(dataPath(`${file.split('/')[0]}/reference.json`), 'utf8'));

async function decode(file, device) {
  const recording = await openRecording(dataPath(file), { device, anyRig: true });
  await recording.play({ onSweep() {} });
  const slots = recording.table.slots.filter(({ version }) => version !== 0);
  return slots.map((station) => ({ ...describeStation(station, station.key), mode: station.mode }));
}

function expected({ id, mode, accel, phase, tilt, curve, gibphase, gibmag, ogeephase = [0, 0], ogeemag = [0, 0] }) {
  const calibration = [0, 1].map((axis) => ({
    phase: phase[axis],
    tilt: tilt[axis],
    curve: curve[axis],
    gibPhase: gibphase[axis],
    gibMag: gibmag[axis],
    ogeePhase: ogeephase[axis],
    ogeeMag: ogeemag[axis],
  }));
  return { id, mode, calibration, up: accel };
}

describe.skipIf(lacksData())('ids and calibration in real light', () => {
  it.each([
    ['redox-v1/controller_still.csv', (all) => all.ootx, 2],
    ['redox-v1/controller_covering.csv', (all) => all.ootx, 2],
    ['redox-v1/controller_quick.csv', (all) => all.ootx, 2],
    ['redox-v1/hmd_still.csv', (all) => all.ootx, 2],
    ['libsurvive-v1/vive_cal_hmd.csv', (all) => all.vive_cal_hmd.ootx, 2],
    ['libsurvive-v1/lh1_test_cal.rec', (all) => all['lh1_test_cal HMD'].ootx, 2, 'HMD'],
    ['libsurvive-v1/lh1_test_cal.rec', (all) => all['lh1_test_cal T20'].ootx, 2, 'T20'],
    ['libsurvive-v2/lh2_test_cal.rec', (all) => all, 2],
    ['deck-uart/one_station_still.bin', (all) => all.one_station_still, 1],
    ['deck-uart/two_stations.bin', (all) => all.two_stations, 2],
  ])('%s', async (file, pick, count, device) => {
    const stations = await decode(file, device);
    expect(stations).toHaveLength(count);
    for (const { up, ...wanted } of Object.values(pick(referenceOf(file))).map(expected)) {
      const station = stations.find(({ id }) => id === wanted.id);
      expect(station).toMatchObject(wanted);
      // The accelerometer differs a little from frame to frame.
      expect(Math.max(...up.map((part, axis) => Math.abs(part - station.up[axis])))).toBeLessThanOrEqual(3);
    }
  });

  // No single frame of two_stations' channel 2 is whole, but another recording has the same station on channel 1.
  it.each(['two_stations', 'circle_10cm', 'line_30cm'])('channel 2 of %s', async (name) => {
    const file = `deck-uart/${name}.bin`;
    const { id, calibration } = expected(referenceOf(file).one_station_still.channel_1);
    expect((await decode(file)).find(({ key }) => key === 1)).toMatchObject({ id, calibration });
  });

  it('finds no station in version 2 light on a version 1 receiver', async () => {
    expect(await decode('libsurvive-v1/gen1_wand_seeing_v2.csv')).toEqual([]);
  });
});
