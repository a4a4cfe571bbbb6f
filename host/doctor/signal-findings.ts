// What the raw pulses say when they are not the version 1 light that the decoder expects.

import { STATION_HZ } from '../../shared/lighthouse/tick-clock.js';
import { CHANNEL_COUNT, turnTicks } from '../../shared/lighthouse/v2/channels.js';
import { FEWEST, invertedPolarity } from '../findings/light-findings.js';
import { median } from '../math/statistics.js';
import type { RawPulse } from '../model/board-messages.js';
import type { Problem } from '../model/diagnosis.js';
import { measureClockHz } from './clock-rate.js';
import type { PulseSample } from './pulse-sample.js';

/** Crystals are within 0.01 %. */
const CLOCK_TOLERANCE = 0.005;
/** How far a hit moves from turn to turn on a rig in the hand. */
const TURN_SLACK_TICKS = 2000;
/** Enough for the two planes of each of 16 stations. */
const PULSES_A_TURN = 40;

/** True light fills 3 % of the time between pulses, and its inverse 30 % even when widths stop at 16 bits. */
function isInverted(pulses: readonly RawPulse[]): boolean {
  const filled = pulses.slice(1).map(([, start], at) => pulses[at][2] / ((start - pulses[at][1]) | 0));
  return pulses.length >= FEWEST && median(filled.filter(Number.isFinite)) > 0.3;
}

/** Whether the diodes' pulses repeat at one of the version 2 periods far more often than at the others. */
function isVersion2(diodes: readonly RawPulse[][], clockHz: number): boolean {
  const periods = Array.from({ length: CHANNEL_COUNT }, (_, channel) => turnTicks(channel));
  const repeats = periods.map(() => 0);
  for (const pulses of diodes) {
    pulses.forEach(([, start], at) => {
      for (const [, later] of pulses.slice(at, at + PULSES_A_TURN)) {
        const step = (((later - start) | 0) * STATION_HZ) / clockHz;
        const channel = periods.findIndex((period) => Math.abs(step - period) < TURN_SLACK_TICKS);
        if (channel >= 0) repeats[channel]++;
      }
    });
  }
  const most = Math.max(...repeats);
  return most >= FEWEST && most > 0.1 * diodes.flat().length && most > 4 * median(repeats);
}

function wrongClock(statedHz: number, measuredHz: number): Problem {
  const [stated, measured] = [statedHz, measuredHz].map((hertz) => Number((hertz / 1e6).toPrecision(4)));
  return {
    code: 'wrong-clock',
    message: `The clock rate is wrong: by the stations' flashes it is ${measured} MHz, not ${stated} MHz. For a file, give --clock ${measured}e6; on a board, check its crystal.`,
  };
}

/** `locked` says whether the decoder found a station. */
export function findSignalFault(sample: PulseSample, clockHz: number, locked: boolean): Problem | undefined {
  const diodes = sample.byDiode();
  const inverted = [...diodes].filter(([, pulses]) => isInverted(pulses)).map(([diode]) => diode);
  if (!locked && inverted.length * 2 > diodes.size) return invertedPolarity(inverted.sort((a, b) => a - b));
  const measuredHz = measureClockHz(sample.pulses);
  if (measuredHz)
    return Math.abs(measuredHz / clockHz - 1) > CLOCK_TOLERANCE ? wrongClock(clockHz, measuredHz) : undefined;
  if (locked || !isVersion2([...diodes.values()], clockHz)) return undefined;
  return {
    code: 'version-2-light',
    message:
      'This is version 2 light on a version 1 input: there are no flashes, and the hits repeat about 50 times a second. Use version 1 base stations, or a Lighthouse deck (pharos flash --rig lighthouse-deck).',
  };
}
