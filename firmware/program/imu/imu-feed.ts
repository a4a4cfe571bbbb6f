import { Instant } from '../../../shared/math/instant.js';
import { Int, Ints, ints, Real, real } from '../../../shared/math/numeric.js';
import { LineWriter } from '../../../shared/protocol/line-writer.js';
import { ImuReading } from '../../../shared/track/imu-reading.js';
import { Tracker } from '../../../shared/track/tracker.js';
import { CLOCK_HZ } from '../layout.js';
import * as C from './chip-layout.js';
import { ImuLines } from './imu-lines.js';
import { LightClock } from './light-clock.js';
import { SampleClock } from './sample-clock.js';

/** 0.15 s at 416 Hz, which is about what the rings keep of the light. */
const QUEUED_SAMPLES: Int = 64;
/** A sample in the queue: its ticks, and then its counts. */
const ENTRY_WORDS: Int = C.SAMPLE_WORDS + 1;
/** What a millionth of a degree a second and of g are in rad/s and m/s^2. */
export const MICRODEGREE: Real = 1.7453293e-8;
export const MICRO_G: Real = 9.80665e-6;
/** A chip's filters have settled this long after it is set up. The datasheet's turn-on time is 35 ms. */
const SETTLING_TICKS: Int = CLOCK_HZ / 10;
/** A sample waits this long for a sweep that fell before it and is still being decoded. */
const PATIENCE_TICKS: Int = CLOCK_HZ / 1000;
/** Seconds between poses: at the rate of frames, text lines or raw light beside them would fill USB. */
const FRAME_INTERVAL: Real = 0.004;
const TEXT_INTERVAL: Real = 0.0085;
/** Between two sweeps of version 1, which are up to 11 ms apart, this makes one more poll. */
export const IMU_POLL_TICKS: Int = CLOCK_HZ / 181;

/** Gives the tracker an IMU's samples among the sweeps, in the order of their times, as `track` does. */
export class ImuFeed {
  /** See chip-layout.ts. Whoever owns the hardware fills it in. With no chip it stays zero. */
  readonly chip: Ints = ints(C.CHIP_WORDS);
  /** What the chip's id register read at the latest start. */
  id: Int = 0;
  private readonly tracker: Tracker;
  private readonly lines: ImuLines;
  private readonly clock: SampleClock = new SampleClock();
  private readonly lightClock: LightClock = new LightClock();
  private readonly queue: Ints = ints(QUEUED_SAMPLES * ENTRY_WORDS);
  private readonly counts: Ints = ints(6);
  private readonly reading: ImuReading = new ImuReading();
  private readonly due: Instant = new Instant();
  private readonly asked: Instant = new Instant();
  /** Words of the queue that were written and read. They wrap with it. */
  private written: Int = 0;
  private read: Int = 0;
  /** Samples that `expect` announced and that are still to be put. */
  private expected: Int = 0;
  private starts: Int = 0;
  private settlingTicks: Int = 0;
  private askedAt: Int = 0;
  private reportedAt: Int = 0;
  private swept: boolean = false;
  private raw: boolean = false;

  constructor(tracker: Tracker, out: LineWriter) {
    this.tracker = tracker;
    this.lines = new ImuLines(out, this.chip);
  }

  isPresent(): boolean {
    return this.chip[C.CHIP_HERTZ] > 0;
  }

  /** The chip was set up at `ticks`, and its FIFO is empty. */
  restart(ticks: Int): void {
    this.starts++;
    this.askedAt = ticks;
    this.settlingTicks = SETTLING_TICKS;
  }

  /** At `ticks` the FIFO held `count` samples, whose words are to be `put` next. False if there is no room for them. */
  expect(count: Int, ticks: Int): boolean {
    if (((this.written - this.read) | 0) + count * ENTRY_WORDS > this.queue.length) return false;
    this.expected = 0;
    if (this.settlingTicks > 0) {
      this.settlingTicks -= (ticks - this.askedAt) | 0;
      this.askedAt = ticks;
      this.clock.restart(ticks, real(CLOCK_HZ) / real(this.chip[C.CHIP_HERTZ]));
      return true;
    }
    this.clock.observe(count, ticks);
    this.expected = count;
    return true;
  }

  /** Two counts, the earlier in the low half. */
  put(word: Int): void {
    if (this.expected === 0) return;
    if (this.written % ENTRY_WORDS === 0) this.push(this.clock.ticksOf(this.expected));
    this.push(word);
    if (this.written % ENTRY_WORDS === 0) this.expected--;
  }

  /** The tracker is about to get a sweep of this time. */
  precede(time: Instant): void {
    this.swept = true;
    this.passUntil(time);
  }

  /** Ends a poll that began at `ticks`, in which the decoder got to `decoded`. */
  finish(ticks: Int, decoded: Instant, raw: boolean, frames: boolean): void {
    this.raw = raw;
    this.tracker.poseInterval = frames && !raw ? FRAME_INTERVAL : TEXT_INTERVAL;
    this.lightClock.follow(ticks, decoded, this.swept);
    this.swept = false;
    this.lightClock.read(this.due, (ticks - PATIENCE_TICKS) | 0);
    this.passUntil(this.due);
    if ((ticks - this.reportedAt) >>> 1 < CLOCK_HZ / 2) return;
    this.reportedAt = ticks;
    const hertz: Real = this.clock.period > 0 ? real(CLOCK_HZ) / this.clock.period : 0;
    this.lines.report(this.id, hertz, this.starts, this.tracker.imuMonitor);
  }

  /** The clock of the poses at a count of the timer. */
  timeAt(ticks: Int): Instant {
    this.lightClock.read(this.asked, ticks);
    return this.asked;
  }

  private push(word: Int): void {
    this.queue[this.written & (this.queue.length - 1)] = word;
    this.written = (this.written + 1) | 0;
  }

  private passUntil(time: Instant): void {
    const reading: ImuReading = this.reading;
    while (this.read !== this.written) {
      const at: Int = this.read & (this.queue.length - 1);
      this.lightClock.read(reading.time, this.queue[at]);
      if (reading.time.since(time) > 0) return;
      this.read = (this.read + ENTRY_WORDS) | 0;
      this.unpack(at + 1);
      if (this.raw) this.lines.add(reading.time, this.counts);
      this.tracker.onImu(reading);
    }
  }

  private unpack(at: Int): void {
    const reading: ImuReading = this.reading;
    reading.saturated = false;
    for (let i: Int = 0; i < 6; i++) {
      const place: Int = (i + this.chip[C.CHIP_GYRO_AT]) % 6;
      const count: Int = (this.queue[at + (place >> 1)] << (place & 1 ? 0 : 16)) >> 16;
      this.counts[i] = count;
      if (count >= C.SATURATED_COUNT || count <= -C.SATURATED_COUNT) reading.saturated = true;
      if (i < 3) reading.gyro[i] = real(count) * real(this.chip[C.CHIP_RATE_STEP]) * MICRODEGREE;
      else reading.acceleration[i - 3] = real(count) * real(this.chip[C.CHIP_FORCE_STEP]) * MICRO_G;
    }
  }
}
