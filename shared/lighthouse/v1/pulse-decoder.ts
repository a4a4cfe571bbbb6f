import { Instant } from '../../math/instant.js';
import { Int, int, max, real } from '../../math/numeric.js';
import { DIODE_OVERLONG, DIODE_PULSES, LightCounters, TOTAL_STALE } from '../light-counters.js';
import { LONGEST_PULSE, PulseSink } from '../pulse.js';
import { PulseQueue } from '../pulse-queue.js';
import { StationTable } from '../station.js';
import { SweepSink } from '../sweep.js';
import { SweepBuilder } from '../sweep-builder.js';
import { TickClock } from '../tick-clock.js';
import { FlashDecoder } from './flash-decoder.js';

/** Version 1 pulses, as they arrive, to sweeps. The sweeps depend on the pulses alone, not on when `advance` is called. */
export class PulseDecoder implements PulseSink {
  readonly clock: TickClock;
  /** The latest pulse or call of `advance`. */
  readonly now: Instant;
  private readonly counters: LightCounters;
  private readonly queue: PulseQueue;
  private readonly flashes: FlashDecoder;
  private readonly longestTicks: Int;
  /** Pulses that start before this have been decoded. */
  private decodedUntil: Int = 0;
  private running: boolean = false;

  /** `queueLength` must cover the pulses that can overtake one another between two calls of `advance`. */
  constructor(table: StationTable, counters: LightCounters, clockHz: Int, sink: SweepSink, queueLength: Int) {
    const clock: TickClock = new TickClock(clockHz);
    this.clock = clock;
    this.now = clock.now;
    this.counters = counters;
    this.queue = new PulseQueue(queueLength);
    this.flashes = new FlashDecoder(table, counters, clockHz, new SweepBuilder(counters, clock, sink));
    this.longestTicks = int(real(clockHz) * LONGEST_PULSE);
  }

  onPulse(sensor: Int, start: Int, width: Int): void {
    if (sensor < 0 || sensor >= this.counters.diodeCount || width <= 0) return;
    this.counters.addToDiode(sensor, DIODE_PULSES, 1);
    this.moveTo(start);
    if (width > this.longestTicks) {
      this.counters.addToDiode(sensor, DIODE_OVERLONG, 1);
      return;
    }
    if (this.queue.isFull()) this.decodeFirst();
    if (((start - this.decodedUntil) | 0) < 0) this.counters.totals[TOTAL_STALE]++;
    else this.queue.insert(sensor, start, width);
  }

  /** Every pulse that ended before `now` has been given. Call it in the dark too, at least every ten seconds. */
  advance(now: Int): void {
    this.moveTo(now);
    const until: Int = (now - this.longestTicks) | 0;
    if (((until - this.decodedUntil) | 0) <= 0) return;
    while (this.queue.count > 0 && ((this.queue.firstStart() - until) | 0) < 0) this.decodeFirst();
    this.decodedUntil = until;
    this.flashes.elapse(until);
  }

  /** After `advance(now)`: how long to wait so that the next call completes a sweep. */
  ticksToDeadline(now: Int): Int {
    const ticks: Int = this.flashes.ticksToDeadline((now - this.longestTicks) | 0);
    // 20 us later, so that a flash just behind its prediction does not cost a second poll.
    return max(ticks + (this.longestTicks >> 3), this.longestTicks);
  }

  /** Decodes all that is held: at the end of the input, or after a loss of unknown length. More input may follow. */
  finish(): void {
    while (this.queue.count > 0) this.decodeFirst();
    this.flashes.interrupt();
    this.running = false;
  }

  private moveTo(ticks: Int): void {
    if (!this.running) {
      this.running = true;
      this.decodedUntil = (ticks - (this.clock.hertz >> 2)) | 0;
      this.clock.leapTo(ticks);
    }
    this.clock.moveTo(ticks);
  }

  private decodeFirst(): void {
    this.decodedUntil = this.queue.firstStart();
    this.queue.passFirst(this.flashes);
  }
}
