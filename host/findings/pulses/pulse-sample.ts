import type { PulseSink } from '../../../shared/lighthouse/pulse.js';
import type { RawPulse } from '../../model/board-messages.js';

/** Seconds of a large rig, and half a minute of a small one. */
const MOST_PULSES = 40_000;

/** Keeps the opening pulses of version 1 light as they came, and measures how long the light lasts. */
export class PulseSample implements PulseSink {
  readonly pulses: RawPulse[] = [];
  /** Gaps of over 2^26 ticks, about a second, are left out: they may be jumps of the clock. */
  ticks = 0;
  private latest?: number;

  onPulse(sensor: number, start: number, width: number): void {
    if (this.pulses.length < MOST_PULSES) this.pulses.push([sensor, start, width]);
    const step = (start - (this.latest ?? start)) | 0;
    if (Math.abs(step) < 2 ** 26) this.ticks += step;
    this.latest = start;
  }

  /** Each diode's pulses. A diode that has none is missing. */
  byDiode(): Map<number, RawPulse[]> {
    const groups = new Map<number, RawPulse[]>();
    for (const pulse of this.pulses) {
      const group = groups.get(pulse[0]) ?? [];
      group.push(pulse);
      groups.set(pulse[0], group);
    }
    return groups;
  }
}
