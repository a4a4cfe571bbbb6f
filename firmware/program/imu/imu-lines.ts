import { Instant } from '../../../shared/math/instant.js';
import { Int, Ints, int, ints, Real } from '../../../shared/math/numeric.js';
import { LineWriter, SPACE } from '../../../shared/protocol/line-writer.js';
import { ImuMonitor } from '../../../shared/track/imu/monitor.js';
import { CHIP_FORCE_STEP, CHIP_RATE_STEP } from './chip-layout.js';

// In base 36, as in shared/protocol/words.ts.
const WORD_IMU: Int = 24150;
const WORD_GYRO: Int = 791556;
const WORD_COUNTS: Int = 767335456;

/** A sample in a line: microseconds since the line's time, and then its six counts. Each is four hex digits. */
export const LINE_NUMBERS: Int = 7;
/** Ten samples hold USB for 5 ms, and a longer line would delay the poses behind it. */
const CAPACITY: Int = LINE_NUMBERS * 10;
const LONGEST_LINE_SECONDS: Real = 0.06;

/** What the board says of its IMU. */
export class ImuLines {
  private readonly out: LineWriter;
  private readonly chip: Ints;
  private readonly waiting: Ints = ints(CAPACITY);
  private readonly start: Instant = new Instant();
  private count: Int = 0;
  private number: Int = 0;

  constructor(out: LineWriter, chip: Ints) {
    this.out = out;
    this.chip = chip;
  }

  /** Copies a sample to the host. `counts` are the gyro's and then the accelerometer's. */
  add(time: Instant, counts: Ints): void {
    const since: Real = time.since(this.start);
    if (since < 0 || since > LONGEST_LINE_SECONDS) this.flush();
    if (this.count === 0) this.start.setAfter(time, 0);
    this.waiting[this.count++] = int(time.since(this.start) * 1e6 + 0.5);
    for (let i: Int = 0; i < 6; i++) this.waiting[this.count++] = counts[i];
    if (this.count === CAPACITY) this.flush();
  }

  /** Writes `gyro id millihertz starts fault fused counts=...`. */
  report(id: Int, hertz: Real, starts: Int, monitor: ImuMonitor): void {
    const out: LineWriter = this.out;
    out.begin(WORD_GYRO);
    out.unsigned(SPACE, id);
    out.unsigned(SPACE, int(hertz * 1000));
    out.unsigned(SPACE, starts);
    out.unsigned(SPACE, monitor.fault);
    out.unsigned(SPACE, monitor.fusedSweeps);
    out.rows(WORD_COUNTS, monitor.counts, monitor.counts.length);
    out.end();
  }

  /** Writes `imu t number rateStep forceStep hex`. */
  private flush(): void {
    if (this.count === 0) return;
    const out: LineWriter = this.out;
    out.begin(WORD_IMU);
    out.time(this.start);
    out.unsigned(SPACE, this.number);
    out.unsigned(SPACE, this.chip[CHIP_RATE_STEP]);
    out.unsigned(SPACE, this.chip[CHIP_FORCE_STEP]);
    out.put(SPACE);
    for (let at: Int = 0; at < this.count; at++) out.digits(this.waiting[at], 16, 4);
    out.end();
    for (; this.count > 0; this.count -= LINE_NUMBERS) this.number = (this.number + 1) | 0;
  }
}
