import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { diagnoseRecording } from '../../../host/doctor/recording-doctor.js';
import { inputFrom } from '../../../host/formats/io/input.js';
import { readRig } from '../../../host/formats/rig-file.js';
import { dataPath, lacksData } from '../../support/needs.js';

const problemsOf = async (file, options) => (await diagnoseRecording(dataPath(file), options)).problems;
const controller = { rig: dataPath('redox-v1/controller.json') };
const headset = { rig: dataPath('libsurvive-v1/vive_cal_hmd.json') };
const drone = (name) => ({ rig: 'lighthouse-deck', stations: dataPath(`bitcraze-mocap/${name}/system-config.yaml`) });

describe.skipIf(lacksData())('doctor on real light', () => {
  it.each([
    ['libsurvive-v1/vive_cal_hmd.csv', headset],
    ['libsurvive-v1/lh1_test_cal.rec', { device: 'T20' }],
    ['libsurvive-v2/lh2_test_cal.rec', {}],
    ['vrduino/clock_ticks.csv', {}],
    ['deck-uart/two_stations.bin', {}],
    ['deck-uart/circle_10cm.bin', {}],
    ['bitcraze-mocap/lh1_flight/angles.csv', drone('lh1_flight')],
    ['bitcraze-mocap/lh2_jitter/angles.csv', drone('lh2_jitter')],
  ])('is quiet on %s', async (file, options) => {
    expect(await problemsOf(file, options)).toEqual([]);
  });

  it.each([
    ['redox-v1/controller_still.csv', controller, 'reflections', 'diodes 13 and 15'],
    ['libsurvive-v1/gen1_wand_seeing_v2.csv', {}, 'version-2-light', 'deck'],
    ['redox-v1/controller_quick.csv', controller, 'better-station', '--station C33B4DE1'],
    ['redox-v1/controller_quick.csv', { ...controller, clock: 84e6 }, 'wrong-clock', '--clock 48e6'],
    ['bitcraze-mocap/lh1_jitter/angles.csv', drone('lh2_jitter'), 'moved-station', 'mm apart'],
  ])('finds the fault of %s', async (file, options, code, words) => {
    expect(await problemsOf(file, options)).toContainEqual({ code, message: expect.stringContaining(words) });
  });

  it('finds two swapped diodes among 32', async () => {
    const rig = await readRig(headset.rig);
    const sensors = rig.sensors.with(1, rig.sensors[7]).with(7, rig.sensors[1]);
    const input = await inputFrom('headset', [
      readFileSync(dataPath('libsurvive-v1/vive_cal_hmd.csv')).subarray(0, 400_000),
    ]);
    const { problems } = await diagnoseRecording(input, { rig: { ...rig, sensors } });
    expect(problems).toEqual([{ code: 'swapped-diodes', message: expect.stringContaining('Diodes 1 and 7 ') }]);
  });
});
