import { LightCounters } from '../../shared/lighthouse/light-counters.js';
import { StationTable } from '../../shared/lighthouse/station.js';
import { Sweep, SweepSink } from '../../shared/lighthouse/sweep.js';
import { Instant } from '../../shared/math/instant.js';
import { Bytes, bytes, Int, List, list, max, min, Real, Reals, real, reals } from '../../shared/math/numeric.js';
import { Rig } from '../../shared/pose/rig.js';
import { LineWriter, SPACE } from '../../shared/protocol/line-writer.js';
import { PoseLines } from '../../shared/protocol/pose-lines.js';
import { writeSetup, writeStation } from '../../shared/protocol/setup-lines.js';
import { StatusLines } from '../../shared/protocol/status-lines.js';
import { WORD_FRAMES, WORD_HELLO, WORD_SLOT } from '../../shared/protocol/words.js';
import { Fix, FixSink } from '../../shared/track/fix.js';
import { WITH_IMU } from '../../shared/track/imu/present.js';
import { Tracker } from '../../shared/track/tracker.js';
import { IMU_POLL_TICKS, ImuFeed } from './imu/imu-feed.js';
import {
  CLOCK_HZ,
  COMMAND_DESCRIBE,
  COMMAND_FRAMES,
  COMMAND_FULL,
  COMMAND_RAW,
  COMMAND_SERIAL,
  DIODE_COUNT,
  POSE_NUMBERS,
  REMARK_BYTES,
} from './layout.js';
import { Outbox } from './outbox.js';
import { Platform } from './platform.js';
import { Ring } from './ring.js';

const QUOTE: Int = 39;
const MILLISECOND_TICKS: Int = CLOCK_HZ / 1000;
const LONGEST_WAIT_TICKS: Int = MILLISECOND_TICKS * 10;
/** How long a line of the report waits for a pose to follow. Straight after one, it is least in the next one's way. */
const REPORT_PATIENCE_TICKS: Int = MILLISECOND_TICKS * 15;
/** Frames go on for this many reports after the last request, in case the host leaves without a word. */
const LEASE_REPORTS: Int = 3;

/** All that the board does between its rings and its console. It touches no hardware, so it also runs on the host. */
export abstract class Program implements FixSink, SweepSink {
  readonly outbox: Outbox;
  readonly rings: List<Ring>;
  readonly status: StatusLines;
  /** The latest pose, for code on the board. */
  readonly pose: Reals = reals(POSE_NUMBERS);
  /** Text that ends the setup line, up to a zero: what the board only remembers for the host. */
  readonly remarks: Bytes = bytes(REMARK_BYTES);
  /** Whether the latest poll gave a pose. */
  posed: boolean = false;
  platform: Platform = new Platform();
  /** Left out of a build with no IMU. */
  readonly imu!: ImuFeed;
  protected readonly counters: LightCounters;
  protected readonly tracker: Tracker;
  /** The timer at the poll before the one under way. */
  protected polledAt: Int = 0;
  /** The bytes that may wait for the next poll that is due anyway. */
  protected easyBacklog: Int = 0;
  protected readonly table: StationTable;
  private readonly rig: Rig;
  private readonly poseLines: PoseLines;
  /** The timer at the poll under way. */
  private ticks: Int = 0;
  private reportedAt: Int = 0;
  /** The slot whose line the report gives next. */
  private reportedSlots: Int = 0;

  constructor(rig: Rig, table: StationTable, ringCount: Int, ringWords: Int, outputBytes: Int) {
    this.outbox = new Outbox(outputBytes);
    this.rig = rig;
    this.table = table;
    this.rings = list<Ring>(ringCount);
    this.counters = new LightCounters(table.slots.length, DIODE_COUNT);
    this.status = new StatusLines(this.outbox.lines);
    this.poseLines = new PoseLines(this.outbox.lines);
    this.tracker = new Tracker(rig, table, this);
    if (WITH_IMU) this.imu = new ImuFeed(this.tracker, this.outbox.lines);
    for (let i: Int = 0; i < ringCount; i++) this.rings[i] = new Ring(ringWords);
  }

  /** Decodes what waits in the rings, which hold all that came before the timer read `ticks`. */
  protected abstract drain(ticks: Int): void;
  /** How long until there will be more to decode. */
  protected abstract ticksToDeadline(ticks: Int): Int;
  /** The time on the clock of the poses. */
  protected abstract now(): Instant;
  /** The setup line's word for the input. */
  protected abstract input(): Int;

  onSweep(sweep: Sweep): void {
    if (WITH_IMU) this.imu.precede(sweep.time);
    this.tracker.onSweep(sweep);
  }

  poll(ticks: Int): void {
    const status: StatusLines = this.status;
    this.ticks = ticks;
    this.outbox.collect(ticks);
    this.outbox.mayCut = status.frames > 0;
    this.posed = false;
    for (let i: Int = 0; i < this.rings.length; i++) {
      const lost: Int = this.rings[i].skipOverrun();
      status.lost = (status.lost + lost) | 0;
      if (lost > 0) status.gaps++;
    }
    this.drain(ticks);
    if (WITH_IMU && this.imu.isPresent()) this.imu.finish(ticks, this.now(), status.raw, status.frames > 0);
    this.polledAt = ticks;
    this.report(ticks);
  }

  /** Ask after `handOut`. */
  ticksToNextPoll(ticks: Int): Int {
    const hurried: boolean = this.outbox.backlog() > this.easyBacklog;
    let due: Int = this.ticksToDeadline(ticks);
    if (WITH_IMU && this.imu.isPresent()) due = min(due, (this.polledAt + IMU_POLL_TICKS - ticks) | 0);
    return max(min(due, hurried ? this.outbox.busyTicks : LONGEST_WAIT_TICKS), 0);
  }

  /** One of the module's calls. */
  obey(command: Int, on: boolean): void {
    if (command === COMMAND_RAW) this.status.raw = on;
    if (command === COMMAND_SERIAL) this.outbox.enabled = on;
    if (command === COMMAND_FULL) this.poseLines.full = on;
    if (command === COMMAND_FRAMES) this.status.frames = on ? LEASE_REPORTS : 0;
    if (command === COMMAND_DESCRIBE) this.describe();
  }

  describe(): void {
    writeSetup(this.outbox.lines, this.rig, this.table, this.input(), CLOCK_HZ, this.status.frames, this.remarks);
  }

  /** For a reader that may be a new one: it gets text, and learns without waiting for a report that it can have frames. */
  greet(): void {
    this.status.frames = 0;
    this.sayHello();
  }

  /**
   * A terminal's echo can leave the REPL waiting for brackets to close, with ever more text. When the first of these
   * lines comes back, its lone quote ends that wait, and the second then shows the echo to espruino/echo-guard.ts.
   */
  sayHello(): void {
    const out: LineWriter = this.outbox.lines;
    for (let i: Int = 0; i < 2; i++) {
      out.begin(WORD_HELLO);
      out.count(WORD_FRAMES, this.status.frames);
      out.put(SPACE);
      out.put(QUOTE);
      out.end();
    }
  }

  onFix(fix: Fix): void {
    this.keep(fix);
    if (!this.outbox.enabled) return;
    if (this.outbox.isCongested()) this.outbox.lines.dropped++;
    else if (this.status.frames === 0) this.poseLines.onFix(fix);
    else {
      const solving: Real = real(this.platform.ticksSince(this.ticks)) / real(CLOCK_HZ);
      const now: Instant = WITH_IMU && this.imu.isPresent() ? this.imu.timeAt(this.ticks) : this.now();
      this.poseLines.writeFrame(fix, now.since(fix.time) + solving);
    }
    // USB then has work while the next sweep is solved. Four stations' lines fill 80 % of it.
    this.platform.send();
  }

  private keep(fix: Fix): void {
    const pose: Reals = this.pose;
    for (let i: Int = 0; i < 3; i++) pose[i] = fix.worldFromRig.position[i];
    for (let i: Int = 0; i < 4; i++) pose[i + 3] = fix.worldFromRig.quaternion[i];
    pose[7] = fix.rms;
    pose[8] = real(fix.hits);
    pose[9] = real(fix.flags);
    pose[10] = real(fix.time.whole);
    pose[11] = fix.time.fraction;
    pose[12] = fix.sigma;
    pose[13] = fix.sigmaRotation;
    for (let i: Int = 0; i < 6; i++) pose[i + 14] = fix.velocity[i];
    this.posed = true;
  }

  /** Each second a `slot` line for each station and then `status`, one line a poll, since each holds USB for 5 ms. */
  private report(ticks: Int): void {
    const since: Int = (ticks - this.reportedAt) | 0;
    if (since >= 0 && since < CLOCK_HZ + (this.posed ? 0 : REPORT_PATIENCE_TICKS * (this.reportedSlots + 1))) return;
    while (this.reportedSlots < this.table.slots.length) {
      const slot: Int = this.reportedSlots++;
      if (writeStation(this.outbox.lines, WORD_SLOT, slot, this.table.slots[slot])) return;
    }
    this.reportedSlots = 0;
    this.reportedAt = since >= 0 && since < CLOCK_HZ * 2 ? (this.reportedAt + CLOCK_HZ) | 0 : ticks;
    this.status.frames = max(this.status.frames - 1, 0);
    this.status.world = this.tracker.frame.slot;
    this.status.write(this.now(), this.counters, this.tracker.counters);
  }
}
