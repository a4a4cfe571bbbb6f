// A station needs 3 to 20 s to broadcast its id and calibration. Its sweeps wait here until then, so that those from
// the start of a recording are calibrated and placed too. One pass is enough, so this works on a pipe.
import { Station, type StationTable } from '../../shared/lighthouse/station.js';
import type { Sweep, SweepSink } from '../../shared/lighthouse/sweep.js';
import { secondsOf } from '../model/core.js';
import type { ImuMerge } from './imu-merge.js';
import { SweepQueue } from './sweep-queue.js';

/** 8 MB: eight minutes of sweeps over four diodes. Past that, the oldest go on with what is known. */
const QUEUE_NUMBERS = 2 ** 20;

/** One station's stay in one slot. */
interface Stay {
  readonly epoch: number;
  readonly station: Station;
  /** Its sweeps in the queue. */
  held: number;
  /** Whether `station` has news for the table that the sink reads. */
  changed: boolean;
}

const isHeard = (station: Station): boolean => station.mode >= 0 && station.id !== 0;

const differ = (a: Station, b: Station): boolean =>
  a.id !== b.id || a.key !== b.key || a.mode !== b.mode || a.version !== b.version || a.calibrated !== b.calibrated;

export class ReadAhead implements SweepSink {
  /** By slot: the present stay, and before it those that still have sweeps in the queue. */
  private readonly stays: Stay[][];
  private readonly queue: SweepQueue;
  private newestSeconds = 0;

  /** The decoder fills `decoded`. When `sink` gets a sweep, its slot in `shown` has all that was learned later. */
  constructor(
    private readonly decoded: StationTable,
    private readonly shown: StationTable,
    private readonly sink: SweepSink,
    hitCapacity: number,
    /** Sweeps also wait for the samples that are stamped before them. */
    private readonly imu?: Pick<ImuMerge, 'isBehind'>,
  ) {
    this.stays = decoded.slots.map(() => []);
    this.queue = new SweepQueue(QUEUE_NUMBERS, hitCapacity);
  }

  onSweep(sweep: Sweep): void {
    while (!this.queue.hasRoomFor(sweep)) this.passFirst();
    this.observe(sweep.slot).held++;
    this.queue.push(sweep);
    this.newestSeconds = secondsOf(sweep.time);
  }

  /** Passes on at most `most` of the sweeps that need wait no longer. True if that left some. */
  release(most: number, ended: boolean): boolean {
    const slots = [...this.stays.keys()].filter((slot) => this.decoded.slots[slot].version !== 0);
    for (const slot of slots) this.observe(slot);
    for (let count = 0; !this.queue.isEmpty; count++) {
      if (count === most) return true;
      if (!ended && this.firstMustWait()) return false;
      this.passFirst();
    }
    for (const slot of slots) this.show(slot, this.oldestStay(slot));
    return false;
  }

  private firstMustWait(): boolean {
    const { firstSlot, firstSeconds } = this.queue;
    return !isHeard(this.oldestStay(firstSlot).station) || !!this.imu?.isBehind(firstSeconds, this.newestSeconds);
  }

  /** The slot's present stay, brought up to date. */
  private observe(slot: number): Stay {
    const now = this.decoded.slots[slot];
    const stays = this.stays[slot];
    if (stays.at(-1)?.epoch !== now.epoch)
      stays.push({ epoch: now.epoch, station: new Station(), held: 0, changed: true });
    const present = stays[stays.length - 1];
    if (!differ(present.station, now)) return present;
    // A stay that was too short for a broadcast is taken for the station that is next heard in its place.
    const isEarlierGlimpse = ({ station }: Stay): boolean =>
      isHeard(now) && !isHeard(station) && station.version === now.version && station.key === now.key && now.key >= 0;
    for (const stay of [present, ...this.stays.flat().filter(isEarlierGlimpse)]) {
      stay.station.copyIdentity(now);
      stay.changed = true;
    }
    return present;
  }

  private oldestStay(slot: number): Stay {
    const stays = this.stays[slot];
    while (stays.length > 1 && stays[0].held === 0) stays.shift();
    return stays[0];
  }

  private passFirst(): void {
    const sweep = this.queue.shift();
    const stay = this.oldestStay(sweep.slot);
    stay.held--;
    this.show(sweep.slot, stay);
    this.sink.onSweep(sweep);
  }

  private show(slot: number, stay: Stay): void {
    if (!stay.changed) return;
    stay.changed = false;
    const station = this.shown.slots[slot];
    if (station.id !== stay.station.id || station.id === 0) station.epoch = Math.max(stay.epoch, station.epoch + 1);
    this.shown.adopt(slot, stay.station);
  }
}
