import { median } from '../math/statistics.js';

/** The host's steady clock, in seconds. Nobody can set it. */
export const steadySeconds = (): number => performance.now() / 1000;

let origin = performance.timeOrigin / 1000;

/** The Unix time of an instant on the steady clock. It follows the wall clock when that is set, as NTP does at boot. */
export function unixSecondsOf(steady: number): number {
  const [before, wall, after] = [steadySeconds(), Date.now() / 1000, steadySeconds()];
  // The wall clock is read in whole milliseconds, so it only bounds the origin.
  origin = Math.min(Math.max(origin, wall - after), wall + 0.001 - before);
  return origin + steady;
}

/** To the microsecond, which is as much as a double holds of a Unix time. */
export const nanosecondsOf = (seconds: number): bigint => BigInt(Math.round(seconds * 1e6)) * 1000n;

/** The quickest message of one second. `offset` is its arrival less the board's time. */
interface Quickest {
  arrival: number;
  offset: number;
}

/** Long enough to find the drift to a few ppm, and short enough to follow a crystal that warms up. */
const DRIFT_SECONDS = 120;
const LEAST_DRIFT_SECONDS = 4;
/** A host that is busy for less than this leaves no trace in the times. */
const OFFSET_SECONDS = 8;

/**
 * Maps a board's clock to the host's steady one. The way to the host can delay a message but never hasten it, so the
 * quickest messages lie on the line sought. Its slope is their median slope (Theil and Sen), and it touches the lowest.
 */
export class HostClock {
  private readonly quickest: Quickest[] = [];
  private secondEnds = Number.NEGATIVE_INFINITY;
  private lowest: Quickest = { arrival: 0, offset: 0 };
  private drift = 0;
  private offset = 0;

  /** A message that left the board at `sent` on its clock has come at `arrival` on the host's. */
  observe(sent: number, arrival: number): void {
    const { quickest } = this;
    const sample = { arrival, offset: arrival - sent };
    const lower = (a: Quickest, b: Quickest): Quickest => (this.carried(b, arrival) < this.carried(a, arrival) ? b : a);
    if (arrival >= this.secondEnds) {
      this.secondEnds = arrival + 1;
      this.fitDrift();
      if (quickest.push(sample) > DRIFT_SECONDS) quickest.shift();
      this.lowest = quickest.slice(-OFFSET_SECONDS).reduce(lower);
    }
    quickest[quickest.length - 1] = lower(quickest[quickest.length - 1], sample);
    this.lowest = lower(this.lowest, sample);
    this.offset = this.carried(this.lowest, arrival);
  }

  /** For a recent instant of the board. */
  hostTimeOf(t: number): number {
    return t + this.offset;
  }

  private carried({ arrival, offset }: Quickest, now: number): number {
    return offset + this.drift * (now - arrival);
  }

  private fitDrift(): void {
    const { quickest } = this;
    if (quickest.length < LEAST_DRIFT_SECONDS) return;
    const half = Math.ceil(quickest.length / 2);
    const slopes = quickest
      .slice(half)
      .map((late, i) => (late.offset - quickest[i].offset) / (late.arrival - quickest[i].arrival));
    this.drift = median(slopes);
  }
}
