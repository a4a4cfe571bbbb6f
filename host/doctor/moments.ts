import type { StationTable } from '../../shared/lighthouse/station.js';
import type { Sweep, SweepSink } from '../../shared/lighthouse/sweep.js';
import { LatestSweeps } from '../../shared/pose/latest-sweeps.js';
import { secondsOf } from '../model/core.js';

export interface Hit {
  diode: number;
  angle: number;
}

/** The hits of one station's two planes, a few milliseconds apart. */
export interface View {
  slot: number;
  epoch: number;
  planes: [Hit[], Hit[]];
}

/** The latest view from each station in sight. */
export type Moment = View[];

const MOST_MOMENTS = 128;
/** With two version 1 stations, each plane comes back after 33 ms. */
const FRESH_SECONDS = 0.032;
const NEIGHBOUR_SECONDS = 0.015;

const hitsOf = ({ count, sensors, angles }: Sweep): Hit[] =>
  Array.from({ length: count }, (_, hit) => ({ diode: sensors[hit], angle: angles[hit] }));

/** Keeps a bounded number of moments, spread evenly over light of any length. */
export class MomentSampler implements SweepSink {
  moments: Moment[] = [];
  /** From the first sweep to the last. */
  seconds = 0;
  private readonly latest: LatestSweeps;
  private first?: number;
  private spacing = 0.05;
  private next = 0;

  constructor(
    private readonly table: StationTable,
    hitCapacity: number,
  ) {
    this.latest = new LatestSweeps(table.slots.length, hitCapacity);
  }

  onSweep(sweep: Sweep): void {
    this.latest.store(sweep);
    this.first ??= secondsOf(sweep.time);
    this.seconds = secondsOf(sweep.time) - this.first;
    if (this.seconds < this.next || !this.viewOf(sweep.slot)) return;
    this.next = this.seconds + this.spacing;
    this.moments.push(this.table.slots.flatMap((_, slot) => this.viewOf(slot) ?? []));
    if (this.moments.length < MOST_MOMENTS) return;
    this.moments = this.moments.filter((_, at) => at % 2 === 0);
    this.spacing *= 2;
  }

  private viewOf(slot: number): View | undefined {
    const { latest } = this;
    if (!latest.isFresh(slot * 2, FRESH_SECONDS) || !latest.isFresh(slot * 2 + 1, FRESH_SECONDS)) return undefined;
    const [first, second] = latest.planes.slice(slot * 2);
    if (Math.abs(second.time.since(first.time)) > NEIGHBOUR_SECONDS) return undefined;
    return { slot, epoch: this.table.slots[slot].epoch, planes: [hitsOf(first), hitsOf(second)] };
  }
}
