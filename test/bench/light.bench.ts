// The decoders on real light: how steady, how complete, and how soon a station is known. Then the doctor.
import { readFileSync } from 'node:fs';
import { inputFrom } from '../../host/formats/io/input.js';
import { median, rms } from '../../host/math/statistics.js';
import { secondsOf } from '../../host/model/core.js';
import { openRecording } from '../../host/track/recording.js';
import { DIODE_FIELDS, DIODE_HITS, DIODE_PULSES } from '../../shared/lighthouse/light-counters.js';
import { dataPath, lacksData } from '../support/needs.js';
import { figure } from './figure.js';

const FEWEST_STEPS = 100;

async function decode(file, device) {
  const recording = await openRecording(dataPath(file), { device, readAhead: false, rig: rigOf(file) });
  const series = new Map();
  const calibratedAfter = [];
  let start = Number.POSITIVE_INFINITY;
  await recording.play({
    onSweep({ time, slot, axis, count, sensors, angles }) {
      start = Math.min(start, secondsOf(time));
      if (recording.table.slots[slot].calibrated) calibratedAfter[slot] ??= secondsOf(time) - start;
      for (let hit = 0; hit < count; hit++) {
        const key = `${slot} ${axis} ${sensors[hit]}`;
        if (!series.has(key)) series.set(key, []);
        series.get(key).push(angles[hit]);
      }
    },
  });
  const noises = [...series.values()]
    .filter((angles) => angles.length > FEWEST_STEPS)
    .map((angles) => rms(angles.slice(1).map((angle, at) => angle - angles[at])) / Math.SQRT2);
  const sum = (field) =>
    recording.counters.diodes.reduce((all, n, at) => all + (at % DIODE_FIELDS === field ? n : 0), 0);
  return { noise: median(noises), calibratedAfter, usedShare: sum(DIODE_HITS) / sum(DIODE_PULSES) };
}

/** A pulse file does not say which device made it. */
function rigOf(file) {
  if (!file.endsWith('.csv')) return undefined;
  return dataPath(file.includes('controller') ? 'redox-v1/controller.json' : 'redox-v1/hmd.json');
}

/** The sweeps of a pulse file, with this many microseconds added to every flash. */
async function sweepsWithBias(file, microseconds) {
  const lengthen = (width) => (width > 2600 ? Number(width) + Math.round(48 * microseconds) : width);
  const text = readFileSync(dataPath(file), 'utf8').replace(/(?<=,)\d+$/gm, lengthen);
  const recording = await openRecording(inputFrom(file, [Buffer.from(text)]), { rig: rigOf(file) });
  let sweeps = 0;
  await recording.play({ onSweep: () => sweeps++ });
  return sweeps;
}

if (!lacksData()) {
  for (const name of ['controller_still', 'controller_covering', 'controller_quick', 'hmd_still']) {
    const counts = [];
    for (const bias of [0, -5, 4, 5.2, 8, 10.4, 15, 20])
      counts.push(await sweepsWithBias(`redox-v1/${name}.csv`, bias));
    figure(`${name}: sweeps kept with flashes 5 us short to 20 us long`, (100 * Math.min(...counts)) / counts[0], '%', {
      atLeast: 99,
    });
  }
  for (const [file, device] of [
    ['redox-v1/controller_still.csv'],
    ['redox-v1/hmd_still.csv'],
    ['libsurvive-v1/vive_cal_hmd.csv'],
    ['libsurvive-v1/lh1_test_cal.rec', 'T20'],
    ['libsurvive-v2/lh2_test_cal.rec'],
    ['deck-uart/one_station_still.bin'],
    ['deck-uart/two_stations.bin'],
  ]) {
    const { noise, calibratedAfter, usedShare } = await decode(file, device);
    if (!file.includes('two_stations')) figure(`${file}: noise of one still angle`, noise * 1e6, 'urad');
    for (const seconds of calibratedAfter) figure(`${file}: a station is calibrated after`, seconds, 's');
    if (file.endsWith('.bin')) figure(`${file}: frames that became hits`, usedShare * 100, '%');
  }
}

await import('./light/doctor.js');
