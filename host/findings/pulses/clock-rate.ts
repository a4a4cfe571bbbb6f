// The clock of a pulse file, measured against the stations' 120 flashes a second.

import { LightCounters, SLOT_SYNCS } from '../../../shared/lighthouse/light-counters.js';
import { StationTable } from '../../../shared/lighthouse/station.js';
import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { CYCLE_TICKS, SHORTEST_FLASH_TICKS } from '../../../shared/lighthouse/v1/flash-code.js';
import { RecordedPulses } from '../../../shared/lighthouse/v1/recorded-pulses.js';
import { LIMITS } from '../../formats/io/limits.js';
import { median, quantile } from '../../math/statistics.js';
import type { RawPulse } from '../../model/board-messages.js';

/** The decoder locks within 2 % of the true rate. */
const TRIAL_STEP = 1.02;
const TRIAL_PULSES = 4000;
const LONGEST_FLASH_TICKS = 6700;
const CONVINCING_FLASHES = 10;

function flashesAt(pulses: readonly RawPulse[], clockHz: number): number {
  const counters = new LightCounters(2, LIMITS.diodes);
  const decoder = new RecordedPulses(new StationTable(2, 0), counters, Math.round(clockHz), { onSweep() {} });
  for (const [sensor, start, width] of pulses) decoder.onPulse(sensor, start, width);
  decoder.finish();
  return counters.slots[SLOT_SYNCS];
}

/** From the flashes that are one turn of a rotor apart. Steps from one station to the other are too few to move the median. */
function refined(pulses: readonly RawPulse[], roughHz: number): number {
  const scale = roughHz / STATION_HZ;
  const starts = pulses.filter(([, , width]) => width > SHORTEST_FLASH_TICKS * scale).map(([, start]) => start);
  const turns = starts.flatMap((start, at) => {
    const steps = starts.slice(at, at + 8 * LIMITS.diodes).map((later) => (later - start) | 0);
    return steps.filter((step) => Math.abs(step / scale / (2 * CYCLE_TICKS) - 1) < 2 * (TRIAL_STEP - 1));
  });
  return turns.length > 0 ? (median(turns) / (2 * CYCLE_TICKS)) * STATION_HZ : roughHz;
}

/** Undefined if the pulses are version 1 light at no rate. The widest pulses are flashes, which bounds the search. */
export function measureClockHz(sample: readonly RawPulse[]): number | undefined {
  const pulses = sample.slice(0, TRIAL_PULSES);
  const widths = pulses.map(([, , width]) => width);
  const wide = quantile(widths, 0.95) * STATION_HZ;
  let best = { clockHz: 0, flashes: CONVINCING_FLASHES };
  const highest = Math.min(wide / SHORTEST_FLASH_TICKS, 2e9);
  for (let clockHz = Math.max(wide / LONGEST_FLASH_TICKS, 1e5); clockHz < highest; clockHz *= TRIAL_STEP) {
    const flashes = flashesAt(pulses, clockHz);
    if (flashes > best.flashes) best = { clockHz, flashes };
  }
  return best.clockHz > 0 ? refined(pulses, best.clockHz) : undefined;
}
