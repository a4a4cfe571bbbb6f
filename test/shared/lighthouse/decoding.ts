// Runs light through the decoders, and compares what comes out with the simulator's truth.
import { expect } from 'vitest';
import { coreStations, hexOfId, secondsOf } from '../../../host/model/core.js';
import { simulatePulses, simulateSweeps } from '../../../host/simulate/lighthouse/index.js';
import { LightCounters } from '../../../shared/lighthouse/light-counters.js';
import { RecordedPulses } from '../../../shared/lighthouse/v1/recorded-pulses.js';
import { DeckDecoder } from '../../../shared/lighthouse/v2/deck-decoder.js';

/** What a decoder needs. `sweeps` collects plain copies, each with what was known of its station at the time. */
export function receiver({ known = [], slots = 2, diodes = 4 } = {}) {
  const table = coreStations(known, slots);
  const sweeps = [];
  const onSweep = ({ time, slot, axis, count, sensors, angles, offsets }) => {
    const t = secondsOf(time);
    const hits = Array.from({ length: count }, (_, i) => ({
      sensor: sensors[i],
      angle: angles[i],
      time: t + offsets[i],
    }));
    const { id, epoch, placed, calibrated } = table.slots[slot];
    sweeps.push({ t, slot, axis, hits, id: id === 0 ? undefined : hexOfId(id), epoch, placed, calibrated });
  };
  return { table, counters: new LightCounters(slots, diodes), sink: { onSweep }, sweeps };
}

export const pulsesOf = (scene, seconds, options = {}) => [...simulatePulses(scene, { seconds, ...options })];

export function decodePulses(pulses, { clockHz = 48e6, ...options } = {}) {
  const result = receiver(options);
  const decoder = new RecordedPulses(result.table, result.counters, clockHz, result.sink);
  for (const { sensor, timestamp, length } of pulses) decoder.onPulse(sensor, timestamp | 0, length);
  decoder.finish();
  return result;
}

export function decodeDeck(bytes, options = {}) {
  const result = receiver({ slots: 4, ...options });
  const decoder = new DeckDecoder(result.table, result.counters, result.sink);
  for (const byte of bytes) decoder.onByte(byte);
  decoder.finish();
  return result;
}

/**
 * Expects the decoded hits, but for `falseShare` of them, to be true ones: on the right axis, with each station in one slot of its own.
 * Gives the true sweeps, each with the `slot` in which it was decoded, if it was.
 */
export function expectTrue(sweeps, scene, seconds, { shift = 0, tolerance = 6e-5, falseShare = 0 } = {}) {
  const truth = [...simulateSweeps(scene, { seconds })].map((sweep) => ({ ...sweep, t: sweep.hits.at(-1).time }));
  const byTime = new Map();
  for (const sweep of truth) {
    for (const hit of sweep.hits) {
      const key = `${hit.sensor} ${Math.round(hit.time * 1e6)}`;
      byTime.set(key, [...(byTime.get(key) ?? []), { sweep, hit }]);
    }
  }
  const stationOfSlot = new Map();
  const untrue = [];
  for (const { slot, axis, hits } of sweeps) {
    for (const { sensor, angle, time } of hits) {
      const found = [0, -1, 1]
        .flatMap((step) => byTime.get(`${sensor} ${Math.round((time - shift) * 1e6) + step}`) ?? [])
        .find(
          ({ sweep, hit }) =>
            (stationOfSlot.get(slot) ?? sweep.station) === sweep.station &&
            sweep.axis === axis &&
            Math.abs(angle - hit.angle) < tolerance,
        );
      if (!found) {
        untrue.push({ sensor, time });
        continue;
      }
      found.sweep.slot = slot;
      stationOfSlot.set(slot, found.sweep.station);
    }
  }
  expect(untrue.slice(falseShare * byTime.size)).toEqual([]);
  expect(new Set(stationOfSlot.values()).size).toBe(stationOfSlot.size);
  expect(sweeps.every(({ t }, at) => at === 0 || t >= sweeps[at - 1].t)).toBe(true);
  return truth;
}

/** The true sweeps between two times that were not decoded. */
export const missing = (truth, from, to = Infinity) =>
  truth.filter(({ t, slot }) => t > from && t < to && slot === undefined);
