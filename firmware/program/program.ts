import { LightCounters } from '../../shared/lighthouse/light-counters.js';
import { StationTable } from '../../shared/lighthouse/station.js';
import { Instant } from '../../shared/math/instant.js';
import { Int, List, list, max, min, Reals, real, reals } from '../../shared/math/numeric.js';
import { Rig } from '../../shared/pose/rig.js';
import { PoseLines } from '../../shared/protocol/pose-lines.js';
import { writeSetup } from '../../shared/protocol/setup-lines.js';
import { StatusLines } from '../../shared/protocol/status-lines.js';
import { Fix, FixSink } from '../../shared/track/fix.js';
import { Tracker } from '../../shared/track/tracker.js';
import { CLOCK_HZ, DIODE_COUNT, POSE_NUMBERS } from './layout.js';
import { Outbox } from './outbox.js';
import { Ring } from './ring.js';

const MILLISECOND_TICKS: Int = CLOCK_HZ / 1000;
/** USB takes two frames to send a line. */
const LINE_TICKS: Int = MILLISECOND_TICKS * 2;
const LONGEST_WAIT_TICKS: Int = MILLISECOND_TICKS * 10;

/** All that the board does between its rings and its console. It touches no hardware, so it also runs on the host. */
export abstract class Program implements FixSink {
  readonly outbox: Outbox;
  readonly rings: List<Ring>;
  readonly status: StatusLines;
  /** The latest pose, for code on the board. */
  readonly pose: Reals = reals(POSE_NUMBERS);
  /** Whether the latest poll gave one. */
  posed: boolean = false;
  protected readonly counters: LightCounters;
  protected readonly tracker: Tracker;
  /** The timer at the poll before the one under way. */
  protected polledAt: Int = 0;
  /** The bytes that may wait for the next poll that is due anyway. */
  protected easyBacklog: Int = 0;
  protected readonly table: StationTable;
  private readonly rig: Rig;
  private readonly poseLines: PoseLines;
  private reportedAt: Int = 0;

  constructor(rig: Rig, table: StationTable, ringCount: Int, ringWords: Int, outputBytes: Int) {
    this.outbox = new Outbox(outputBytes);
    this.rig = rig;
    this.table = table;
    this.rings = list<Ring>(ringCount);
    this.counters = new LightCounters(table.slots.length, DIODE_COUNT);
    this.status = new StatusLines(this.outbox.lines);
    this.poseLines = new PoseLines(this.outbox.lines);
    this.tracker = new Tracker(rig, table, this);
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

  poll(ticks: Int): void {
    const status: StatusLines = this.status;
    this.outbox.collect();
    this.posed = false;
    for (let i: Int = 0; i < this.rings.length; i++) {
      const lost: Int = this.rings[i].skipOverrun();
      status.lost = (status.lost + lost) | 0;
      if (lost > 0) status.gaps++;
    }
    this.drain(ticks);
    this.polledAt = ticks;
    const since: Int = (ticks - this.reportedAt) | 0;
    if (since >= 0 && since < CLOCK_HZ) return;
    this.reportedAt = since >= 0 && since < CLOCK_HZ * 2 ? (this.reportedAt + CLOCK_HZ) | 0 : ticks;
    status.world = this.tracker.frame.slot;
    status.write(this.now(), this.table, this.counters, this.tracker.counters);
  }

  ticksToNextPoll(ticks: Int): Int {
    const hurried: boolean = this.outbox.backlog() > this.easyBacklog;
    return max(min(this.ticksToDeadline(ticks), hurried ? LINE_TICKS : LONGEST_WAIT_TICKS), 0);
  }

  describe(): void {
    this.outbox.collect();
    writeSetup(this.outbox.lines, this.rig, this.table, this.input(), CLOCK_HZ);
  }

  onFix(fix: Fix): void {
    const pose: Reals = this.pose;
    for (let i: Int = 0; i < 3; i++) pose[i] = fix.worldFromRig.position[i];
    for (let i: Int = 0; i < 4; i++) pose[i + 3] = fix.worldFromRig.quaternion[i];
    pose[7] = fix.rms;
    pose[8] = real(fix.hits);
    pose[9] = real(fix.flags);
    pose[10] = real(fix.time.whole);
    pose[11] = fix.time.fraction;
    this.posed = true;
    if (!this.outbox.enabled) return;
    if (this.outbox.isCongested()) this.outbox.lines.dropped++;
    else this.poseLines.onFix(fix);
  }
}
