// Samples the light at single instants. Each angle is interpolated between the sweeps before and after, so that all
// planes of all stations describe the rig in one pose even while it moves.
import type { StationTable } from '../../../shared/lighthouse/station.js';
import type { Sweep, SweepSink } from '../../../shared/lighthouse/sweep.js';
import { median } from '../../math/statistics.js';
import { secondsOf } from '../../model/core.js';

export interface Hit {
  diode: number;
  angle: number;
}

/** The hits of one station's two planes. A diode that was hit twice in a sweep is left out. */
export interface View {
  slot: number;
  epoch: number;
  planes: [Hit[], Hit[]];
  /** The standard deviation of an angle, from three sweeps in a row. Brisk turning adds to it. */
  noise?: number;
}

export interface Moment {
  /** On the input's clock. */
  t: number;
  /** One for each station in sight. */
  views: View[];
}

/** The hits of one pass of a plane, by diode. The angle is NaN for a diode that was hit twice. */
type Pass = Map<number, { t: number; angle: number }>;

/** Past this, every other one of the older half goes, so that the latest light stays the best known. */
const MOST_MOMENTS = 160;
/** With two version 1 stations, each plane comes back after 33 ms. This either side of an instant holds three. */
const REACH_SECONDS = 0.05;
const LONGEST_STEP_SECONDS = 0.045;
const LONGEST_PASS_SECONDS = 0.005;
/** Bounds the work on a file whose time stands still. */
const MOST_PASSES = 8;
/** Moments are a hundredth of the time so far apart, up to this. */
const WIDEST_SPACING_SECONDS = 1;
/** A longer gap is darkness, or a jump of the clock. */
const LONGEST_GAP_SECONDS = 1;
/** The median size of the difference of two second differences, in standard deviations of their terms. */
const MEDIAN_BEND = 0.6745 * Math.sqrt(12);

/** Adds a sweep to a plane's passes. The deck gives an echo as a sweep of its own, which belongs to the pass before. */
function addSweep(passes: Pass[], { time, count, sensors, angles, offsets }: Sweep): void {
  const t = secondsOf(time);
  const [earlier] = passes.at(-1)?.values() ?? [];
  if (!earlier || Math.abs(t - earlier.t) > LONGEST_PASS_SECONDS) passes.push(new Map());
  const pass = passes[passes.length - 1];
  for (let hit = 0; hit < count; hit++)
    pass.set(sensors[hit], { t: t + offsets[hit], angle: pass.has(sensors[hit]) ? Number.NaN : angles[hit] });
  if (passes.length > MOST_PASSES) passes.shift();
}

function hitsAt(t: number, passes: readonly Pass[]): Hit[] {
  const hits: Hit[] = [];
  passes.forEach((pass, at) => {
    for (const [diode, after] of pass) {
      const before = passes[at - 1]?.get(diode);
      if (!before || before.t > t || after.t <= t || after.t - before.t > LONGEST_STEP_SECONDS) continue;
      hits.push({
        diode,
        angle: before.angle + ((after.angle - before.angle) * (t - before.t)) / (after.t - before.t),
      });
    }
  });
  return hits.filter(({ angle }) => !Number.isNaN(angle));
}

/** Steady motion drops out of a diode's second difference, and the rig's acceleration out of that between two diodes. */
function bendsOf([first, second, third]: readonly Pass[]): number[] {
  const bends = [...(third ?? [])]
    .flatMap(([diode, c]) => {
      const [a, b] = [first.get(diode), second.get(diode)];
      return a && b && c.t > a.t ? 2 * (a.angle + ((c.angle - a.angle) * (b.t - a.t)) / (c.t - a.t) - b.angle) : [];
    })
    .filter(Number.isFinite);
  return bends.slice(1).map((bend, at) => Math.abs(bend - bends[at]));
}

/** Keeps a bounded number of moments from light of any length. */
export class MomentSampler implements SweepSink {
  moments: Moment[] = [];
  /** How long the sweeps have lasted, without the gaps. */
  seconds = 0;
  /** By twice the slot, plus the axis: the sweeps around the instant that is being sampled. */
  private readonly planes = new Map<number, Pass[]>();
  private instant = Number.NEGATIVE_INFINITY;
  private latest = Number.NEGATIVE_INFINITY;

  constructor(private readonly table: StationTable) {}

  onSweep(sweep: Sweep): void {
    const t = secondsOf(sweep.time);
    if (Math.abs(t - this.latest) < LONGEST_GAP_SECONDS) this.seconds += t - this.latest;
    this.latest = t;
    if (t > this.instant + REACH_SECONDS) {
      const pause = Math.min(this.seconds / 100, WIDEST_SPACING_SECONDS) - 2 * REACH_SECONDS;
      this.endMoment();
      this.instant = t + REACH_SECONDS + Math.max(pause, 0);
    }
    if (t < this.instant - REACH_SECONDS - Number.EPSILON * t) return;
    const plane = 2 * sweep.slot + sweep.axis;
    const passes = this.planes.get(plane) ?? [];
    this.planes.set(plane, passes);
    addSweep(passes, sweep);
  }

  private endMoment(): void {
    const views = this.table.slots.flatMap(({ epoch }, slot): View[] => {
      const [first, second] = [0, 1].map((axis) => this.planes.get(2 * slot + axis));
      if (!first || !second) return [];
      const bends = [...bendsOf(first), ...bendsOf(second)];
      const noise = bends.length > 0 ? median(bends) / MEDIAN_BEND : undefined;
      return [{ slot, epoch, planes: [hitsAt(this.instant, first), hitsAt(this.instant, second)], noise }];
    });
    this.planes.clear();
    if (views.length > 0) this.moments.push({ t: this.instant, views });
    if (this.moments.length < MOST_MOMENTS) return;
    this.moments = this.moments.filter((_, at) => at % 2 === 0 || at >= MOST_MOMENTS / 2);
  }
}

const FEWEST_IN_TAIL = 12;

/** All the items, then the last half of them, and so on. A fault that begins late fills one of these. */
export function tailsOf<T>(items: readonly T[]): (readonly T[])[] {
  return items.length < 2 * FEWEST_IN_TAIL ? [items] : [items, ...tailsOf(items.slice(items.length / 2))];
}
