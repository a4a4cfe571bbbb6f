import { DIODE_HITS, DIODE_PULSES, SLOT_SWEEPS, SLOT_SYNCS } from '../../../shared/lighthouse/light-counters.js';
import { Sweep } from '../../../shared/lighthouse/sweep.js';
import { HITS_PER_DIODE } from '../../../shared/pose/sweep-matcher.js';
import { setSeconds } from '../../model/core.js';
import type { Receiver } from '../../model/light-source.js';

export interface Hit {
  diode: number;
  angle: number;
  time: number;
}

/** Does for a file of ready-made angles what the decoders do for raw light: fills the slots, counts, and gives sweeps. */
export class SweepWriter {
  private readonly sweep: Sweep;

  constructor(private readonly receiver: Receiver) {
    this.sweep = new Sweep(receiver.rig.sensors.length * HITS_PER_DIODE);
  }

  /** A station's slot is its key. */
  write(key: number, version: 1 | 2, axis: number, hits: readonly Hit[], continued = false): void {
    if (hits.length === 0) return;
    const { table, counters, sink } = this.receiver;
    if (table.slots[key].version === 0) table.occupy(key, version, key);
    const { sweep } = this;
    const end = lastTime(hits);
    setSeconds(sweep.time, end);
    Object.assign(sweep, { slot: key, axis, continued, count: 0 });
    for (const { diode, angle, time } of hits) {
      sweep.add(diode, angle, time - end);
      counters.addToDiode(diode, DIODE_PULSES, 1);
      counters.addToDiode(diode, DIODE_HITS, 1);
    }
    counters.addToSlot(key, SLOT_SYNCS, 1);
    counters.addToSlot(key, SLOT_SWEEPS, 1);
    sink.onSweep(sweep);
  }
}

export const lastTime = (hits: readonly Hit[]): number =>
  hits.reduce((latest, { time }) => Math.max(latest, time), Number.NEGATIVE_INFINITY);
