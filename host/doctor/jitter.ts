import type { Fix, FixSink } from '../../shared/track/fix.js';
import { median, quantile, rms } from '../math/statistics.js';
import { centroid, distance, type Vector } from '../math/vector.js';
import { secondsOf } from '../model/core.js';

const WINDOW_SECONDS = 0.5;
const FEWEST_POSES = 10;
const LARGEST_JITTER = 0.01;
/** Steady motion puts the halves of a window 1.7 times its scatter apart, and noise far less. */
const LARGEST_DRIFT = 1;
const CALM_RATIO = 3;

/** The scatter of the position in those half seconds in which the rig is at rest. */
export class JitterMeter implements FixSink {
  private readonly scatters: number[] = [];
  private points: Vector[] = [];
  private start = 0;

  onFix({ time, worldFromRig: { position } }: Fix): void {
    if (secondsOf(time) > this.start + WINDOW_SECONDS) this.endWindow();
    if (this.points.length === 0) this.start = secondsOf(time);
    this.points.push([position[0], position[1], position[2]]);
  }

  get jitter(): number | undefined {
    // A rig in the hand or in the air passes for resting too, so only the windows near the calmest count.
    const limit = CALM_RATIO * quantile(this.scatters, 0.1);
    return this.scatters.length > 0 ? median(this.scatters.filter((scatter) => scatter <= limit)) : undefined;
  }

  private endWindow(): void {
    const { points } = this;
    this.points = [];
    if (points.length < FEWEST_POSES) return;
    const centre = centroid(points);
    const scatter = rms(points.map((point) => distance(point, centre)));
    const drift = distance(centroid(points.slice(0, points.length / 2)), centroid(points.slice(points.length / 2)));
    if (scatter < LARGEST_JITTER && drift <= LARGEST_DRIFT * scatter) this.scatters.push(scatter);
  }
}
