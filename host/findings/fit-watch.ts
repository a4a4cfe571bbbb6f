import type { Problem } from '../model/diagnosis.js';
import type { TrackedPose } from '../model/tracking.js';

/** Fifty times the noise of real light. A working stations file from the Crazyflie client leaves up to forty. */
const POOR_RMS = 1.75e-3;
const LASTING_SECONDS = 3;
/** One pose makes up for no more than this much of a gap. */
const LONGEST_STEP_SECONDS = 0.1;

/** Notices that the tracker has long distrusted the light, for when no test of the light itself finds the cause. */
export class FitWatch {
  /** The time of poor poses less that of good ones, kept between 0 and twice the lasting time. */
  private seconds = 0;
  private last = 0;
  private worst?: { seconds: number; rms: number };

  add({ t, rms, flags }: Pick<TrackedPose, 't' | 'rms' | 'flags'>): void {
    const step = Math.min(Math.abs(t - this.last), LONGEST_STEP_SECONDS);
    const isPoor = flags.includes('conflict') || (flags.includes('rough') && rms > POOR_RMS);
    this.last = t;
    this.seconds = Math.min(Math.max(this.seconds + (isPoor ? step : -step), 0), 2 * LASTING_SECONDS);
    if (this.seconds > (this.worst?.seconds ?? LASTING_SECONDS)) this.worst = { seconds: this.seconds, rms };
  }

  /** Of any time so far. */
  problems(): Problem[] {
    if (!this.worst) return [];
    const message = `The light fits the poses poorly for seconds on end, with residuals near ${(this.worst.rms * 1e6).toFixed(0)} urad where 40 is usual, and those poses are flagged. No single fault explains it. The likeliest causes are a stations file or a factory calibration that is a little off, then a rig file that is, and then reflections or shade on the diodes. Start with pharos calibrate stations.`;
    return [{ code: 'poor-fit', message }];
  }
}
