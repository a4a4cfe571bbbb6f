// The flashes of version 1 light, found without the decoder, so that they can be measured where it fails.
import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { CODE_ZERO_TICKS, CYCLE_TICKS } from '../../../shared/lighthouse/v1/flash-code.js';
import { median, quantile } from '../../math/statistics.js';
import type { RawPulse } from '../../model/board-messages.js';
import { FEWEST } from '../light-findings.js';

/** Times are in seconds by the stated clock. */
export interface Flashes {
  /** The clock that their rhythm implies. */
  clockHz: number;
  perCycle: number;
  /** By how much the narrowest are too wide, and how much wider the widest are. */
  bias: number;
  spread: number;
  /** The standard deviation of their starts, on the steadiest diode: weak light unsettles the others. */
  jitter: number;
}

interface Pulse {
  diode: number;
  start: number;
  width: number;
}

const MOST_PULSES = 12_000;
const TURN = (2 * CYCLE_TICKS) / STATION_HZ;
/** Half the time between the flashes of a pair. */
const SLACK = 2e-4;
/** Of the widest pulses. The shortest flash is 0.46 of the longest. */
const LEAST_WIDTH_SHARE = 0.4;
/** The median size of a second difference, in standard deviations of its terms. */
const MEDIAN_BEND = 0.6745 * Math.sqrt(6);

/** For each of the ascending times, the index of the one that is a turn later, or -1. */
function successors(starts: readonly number[]): number[] {
  let later = 0;
  return starts.map((start) => {
    while (starts[later] < start + TURN - SLACK) later++;
    return starts[later] < start + TURN + SLACK ? later : -1;
  });
}

function jitterOf(starts: readonly number[]): number {
  const next = successors(starts);
  const bends = next.flatMap((second, first) =>
    next[second] >= 0 ? Math.abs(starts[next[second]] - 2 * starts[second] + starts[first]) : [],
  );
  return bends.length < FEWEST ? Number.POSITIVE_INFINITY : median(bends) / MEDIAN_BEND;
}

/** Undefined unless most of the wide pulses repeat after a turn of a rotor. */
export function measureFlashes(sample: readonly RawPulse[], clockHz: number): Flashes | undefined {
  const pulses = sample.slice(0, MOST_PULSES);
  const middle = pulses[pulses.length >> 1]?.[1];
  const least =
    LEAST_WIDTH_SHARE *
    quantile(
      pulses.map(([, , width]) => width),
      0.95,
    );
  const wide: Pulse[] = pulses
    .filter(([, , width]) => width > least)
    .map(([diode, start, width]) => ({ diode, start: ((start - middle) | 0) / clockHz, width: width / clockHz }))
    .sort((a, b) => a.start - b.start);
  const flashes: Pulse[] = [];
  for (const pulse of wide) {
    const last = flashes.at(-1);
    if (last && pulse.start < last.start + SLACK) last.width = Math.max(last.width, pulse.width);
    else flashes.push({ ...pulse });
  }
  const next = successors(flashes.map(({ start }) => start));
  const repeated = flashes.flatMap((flash, at) =>
    next[at] < 0 ? [] : { width: flash.width, turn: flashes[next[at]].start - flash.start, count: next[at] - at },
  );
  if (repeated.length < Math.max(FEWEST, flashes.length / 2)) return undefined;
  const widths = repeated.map(({ width }) => width);
  const diodes = [...new Set(wide.map(({ diode }) => diode))];
  const jitters = diodes.map((own) => jitterOf(wide.filter(({ diode }) => diode === own).map(({ start }) => start)));
  return {
    clockHz: (clockHz * median(repeated.map(({ turn }) => turn))) / TURN,
    perCycle: median(repeated.map(({ count }) => count)) / 2,
    bias: quantile(widths, 0.05) - CODE_ZERO_TICKS / STATION_HZ,
    spread: quantile(widths, 0.98) - quantile(widths, 0.02),
    jitter: jitters.some(Number.isFinite) ? Math.min(...jitters) : 0,
  };
}
