// What the raw pulses say when they are not the version 1 light that the decoder expects.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { LEAST_BIAS_TICKS, MOST_BIAS_TICKS } from '../../../shared/lighthouse/v1/code-check.js';
import { CHANNEL_COUNT, turnTicks } from '../../../shared/lighthouse/v2/channels.js';
import { median } from '../../math/statistics.js';
import type { RawPulse } from '../../model/board-messages.js';
import type { Problem } from '../../model/diagnosis.js';
import { FEWEST, invertedPolarity, timingJitter, VERSION_2_REMEDY } from '../light-findings.js';
import { measureClockHz } from './clock-rate.js';
import { measureFlashes } from './flashes.js';
import type { PulseSample } from './pulse-sample.js';

/** Crystals are within 0.01 %. */
const CLOCK_TOLERANCE = 0.005;
/** Real flashes scatter by 0.1 us. This much is 0.4 mrad. */
const MOST_JITTER = 1e-6;
const MOST_FLASHES_A_CYCLE = 2.2;
/** The codes of a lone station span 1500 ticks. */
const LEAST_SPREAD_TICKS = 1300;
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

function wrongWidths(biasSeconds: number): Problem {
  return {
    code: 'flash-width',
    message: `The stations' flashes come at the right times, but are ${Math.abs(biasSeconds * 1e6).toFixed(0)} us too ${biasSeconds > 0 ? 'long' : 'short'}, so their bits cannot be read. From 7 us short to 24 us long is corrected. Check the receivers' gain, threshold and filter capacitors, and how the recorder times the end of a pulse.`,
  };
}

const isRight = (statedHz: number, measuredHz: number): boolean =>
  Math.abs(measuredHz / statedHz - 1) <= CLOCK_TOLERANCE;

/** `locked` says whether the decoder found a station. */
export function findSignalFault(sample: PulseSample, clockHz: number, locked: boolean): Problem | undefined {
  const diodes = sample.byDiode();
  const inverted = [...diodes].filter(([, pulses]) => isInverted(pulses)).map(([diode]) => diode);
  if (!locked && inverted.length * 2 > diodes.size) return invertedPolarity(inverted.sort((a, b) => a - b));
  const upright = sample.pulses.filter(([diode]) => !inverted.includes(diode));
  const flashes = measureFlashes(upright, clockHz);
  // A clock at a whole fraction of the stated rate keeps the rhythm too, but has that many times the flashes.
  if (flashes && isRight(clockHz, flashes.clockHz) && flashes.perCycle < MOST_FLASHES_A_CYCLE) {
    const scatter = (flashes.jitter * 1e6).toFixed(1);
    if (flashes.jitter > MOST_JITTER)
      return timingJitter(`the flashes scatter by ${scatter} us, even on the best diode`);
    const biasTicks = flashes.bias * STATION_HZ;
    if (biasTicks > LEAST_BIAS_TICKS && biasTicks < MOST_BIAS_TICKS) return undefined;
    if (flashes.spread * STATION_HZ > LEAST_SPREAD_TICKS) return wrongWidths(flashes.bias);
  }
  const measuredHz = measureClockHz(upright);
  if (measuredHz) return isRight(clockHz, measuredHz) ? undefined : wrongClock(clockHz, measuredHz);
  if (locked || !isVersion2([...diodes.values()], clockHz)) return undefined;
  return {
    code: 'version-2-light',
    message: `This is version 2 light on a version 1 input: there are no flashes, and the hits repeat about 50 times a second. ${VERSION_2_REMEDY}`,
  };
}
