// A Crazyflie knows that a version 2 sweep is over only when the next one, of any station, begins. So a burst is logged
// from 0 to 13 ms late, but exactly at some other sweep, and the times of all bursts give the phase of every rotor.

import { STATION_HZ } from '../../../shared/lighthouse/tick-clock.js';
import { CHANNEL_COUNT, turnTicks } from '../../../shared/lighthouse/v2/channels.js';
import { median } from '../../math/statistics.js';
import { type Burst, meanAngle } from './angle-bursts.js';

/** The logger's clock may be this far off. Those of the real recordings run 1.1 % slow. */
const WORST_RATE_ERROR = 0.02;
/** Two bins hold the scatter of real logging times, which is about 0.4 ms. */
const BINS = 64;
/** A station's angles stand for its sweeps this near in time. */
const NEARBY_SECONDS = 0.1;
/** The phases are believed when they explain at least this share of the bursts. */
const CONVINCING_SHARE = 0.5;
const FEWEST_VOTES = 20;

const TURN_SECONDS = Array.from({ length: CHANNEL_COUNT }, (_, key) => turnTicks(key) / STATION_HZ);

/** The planes point straight ahead at one and two thirds of the turn. */
export const secondsIntoTurn = (key: number, axis: number, angle: number): number =>
  TURN_SECONDS[key] * ((axis + 1) / 3 + angle / (2 * Math.PI));

/** When a turn of one station would have started, had one of its sweeps set off a burst. */
interface Vote {
  start: number;
  /** The burst is another station's. */
  foreign: boolean;
}

function votesFor(key: number, bursts: readonly Burst[]): Vote[] {
  const own = bursts.filter((burst) => burst.key === key);
  let at = 0;
  return bursts.flatMap(({ key: logged, time }) => {
    while (at + 1 < own.length && own[at + 1].time - time < time - own[at].time) at++;
    if (Math.abs(own[at].time - time) > NEARBY_SECONDS) return [];
    const foreign = logged !== key;
    const vote = (axis: number): Vote => ({
      start: time - secondsIntoTurn(key, axis, meanAngle(own[at].sweeps[axis])),
      foreign,
    });
    return foreign ? [vote(0), vote(1)] : [vote(0)];
  });
}

const counts = new Int32Array(BINS);

/** The two neighbouring bins of phase that have the most votes. */
function peakOf(votes: readonly Vote[], origin: number, turn: number): { count: number; start: number } {
  counts.fill(0);
  for (const { start } of votes) counts[Math.floor(((start - origin) / turn) * BINS) & (BINS - 1)]++;
  const around = (bin: number): number => counts[bin] + counts[(bin + 1) % BINS];
  let best = 0;
  for (let bin = 1; bin < BINS; bin++) if (around(bin) > around(best)) best = bin;
  return { count: around(best), start: origin + ((best + 1) / BINS) * turn };
}

export class RotorPhases {
  /** Logged seconds to a true second, once the bursts have shown that they are logged in this way. */
  private rate?: number;
  /** By key: the start of one of its turns. */
  private starts = new Map<number, number>();

  /** From a window of bursts that each have both sweeps. */
  fit(bursts: readonly Burst[]): void {
    const keys = [...new Set(bursts.map(({ key }) => key))];
    const ballots = keys.map((key) => ({ key, votes: votesFor(key, bursts) }));
    const [first, last] = [bursts[0].time, bursts[bursts.length - 1].time];
    const origin = (first + last) / 2;
    const rate = this.bestRate(ballots, origin, last - first);
    const fits = ballots.map(({ key, votes }) => {
      const turn = TURN_SECONDS[key] * rate;
      const peak = peakOf(votes, origin, turn).start;
      const missOf = ({ start }: Vote): number => start - peak - Math.round((start - peak) / turn) * turn;
      const agreeing = votes.filter((vote) => Math.abs(missOf(vote)) < (2 * turn) / BINS);
      return { key, agreeing, start: peak + median(agreeing.map(missOf)) };
    });
    // Only another station's bursts tell this way of logging from one that logs each turn at its second sweep.
    const proof = fits.flatMap(({ agreeing }) => agreeing).filter(({ foreign }) => foreign || this.rate);
    const convincing = proof.length >= bursts.length * CONVINCING_SHARE;
    const sound = fits.filter(({ agreeing }) => convincing && agreeing.length >= FEWEST_VOTES);
    this.starts = new Map(sound.map(({ key, start }) => [key, start]));
    if (sound.length > 0) this.rate = rate;
  }

  /** The start of the turn whose angles were logged at `time`. With no phase, its second sweep is put at that time. */
  turnStart(key: number, time: number, secondAngle: number): number {
    const latest = time - secondsIntoTurn(key, 1, secondAngle);
    const start = this.starts.get(key);
    if (start === undefined) return latest;
    const turn = TURN_SECONDS[key] * (this.rate ?? 1);
    // The delay is from 0 to about two thirds of a turn, so this rounding has a sixth to spare on each side.
    return start + Math.round((latest - start) / turn - 1 / 3) * turn;
  }

  /** Tries rates so close together that a phase slips by half a bin at the ends of the window. */
  private bestRate(ballots: { key: number; votes: Vote[] }[], origin: number, span: number): number {
    const step = TURN_SECONDS[0] / BINS / Math.max(span, 1);
    const reach = this.rate ? 20 : Math.ceil(WORST_RATE_ERROR / step);
    let best = { rate: 1, count: 0 };
    for (let at = -reach; at <= reach; at++) {
      const rate = (this.rate ?? 1) + at * step;
      const count = ballots.reduce(
        (sum, { key, votes }) => sum + peakOf(votes, origin, TURN_SECONDS[key] * rate).count,
        0,
      );
      if (count > best.count) best = { rate, count };
    }
    return best.rate;
  }
}
