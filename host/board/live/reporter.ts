import { NoAnswerError } from '../../errors.js';
import type { Warn } from '../../formats/io/warnings.js';
import type { Pose } from '../../math/pose.js';
import { steadySeconds, unixSecondsOf } from '../../model/host-clock.js';
import { LONGEST_PREDICTION, type ReportOptions, reportedPose } from '../../model/reported-pose.js';
import type { TrackedPose } from '../../model/tracking.js';
import { stationWorld, type World, worldAfter } from '../../model/world.js';
import type { BoardEvent, Boards } from './boards.js';

export interface LiveOptions extends ReportOptions {
  /** The clock of each pose's `t`: the board's own, or Unix time. It is `host` for several boards, and else `board`. */
  time?: 'board' | 'host';
  warn?: Warn;
}

export interface BoardPose extends TrackedPose {
  /** The board's name, if it was given one. */
  board?: string;
}

/** A pose as the user asked for it, with what an output needs to know of it. */
export interface PoseReport {
  pose: BoardPose;
  /** The pose's instant as Unix time, whichever clock its `t` is on. */
  time: number;
  world: World;
  /** How often its board has restarted by now. */
  restarts: number;
}

/** Ample for a board to give its settings and turn to frames. One that gives none has no stations file and no body. */
const LONGEST_HOLD_MILLISECONDS = 250;
/** Each status offers frames, which alone state sigma and velocity. A board that sends none after so many has none. */
const OFFERS = 2;
const LEAST_STEP = 1e-6;

/** Turns one board's poses into reports. */
export class Reporter {
  /** How many poses the options have left out. */
  leftOut = 0;
  private world = stationWorld();
  private body?: Pose;
  /** No pose goes out before the board has said what it describes and which way is up: opentrack centres on the first. */
  private held?: TrackedPose[] = [];
  private holding?: NodeJS.Timeout;
  private described = false;
  /** Since the first pose. */
  private statuses?: number;
  private stated = false;
  private restarts = 0;
  private lastTime = Number.NEGATIVE_INFINITY;

  /** `needsSigma` says what a board that states none costs this run, if it costs anything. */
  constructor(
    private readonly name: string | undefined,
    private readonly boards: Boards,
    private readonly options: LiveOptions & { needsSigma?: string },
    private readonly onReport: (report: PoseReport) => void,
  ) {}

  onEvent({ message, outage }: BoardEvent): void {
    if (outage?.restarted) this.restarts++;
    this.world = worldAfter(this.world, message);
    if (message.kind === 'setup') [this.described, this.body] = [true, message.setup.rig?.body];
    if (message.kind === 'link') this.release();
    // The board may have been flashed while its port was away.
    if (message.kind === 'link' && message.state === 'open') [this.described, this.held] = [false, []];
    if (message.kind === 'status' && this.statuses !== undefined && ++this.statuses === OFFERS) this.checkStated();
    if (message.kind === 'pose') this.onPose(message.pose);
    if (this.described && this.held?.at(-1)?.velocity) this.release();
  }

  finish(): void {
    this.release();
    if ((this.statuses ?? OFFERS) < OFFERS) this.checkStated();
  }

  private onPose(pose: TrackedPose): void {
    this.statuses ??= 0;
    this.stated ||= pose.velocity !== undefined;
    if (!this.held) this.report(pose);
    else if (this.held.push(pose) === 1) this.holding = setTimeout(this.giveUp, LONGEST_HOLD_MILLISECONDS);
  }

  private readonly giveUp = (): void => {
    try {
      this.release();
    } catch (error) {
      this.boards.fail(error);
    }
  };

  private release(): void {
    const { held = [] } = this;
    clearTimeout(this.holding);
    this.held = undefined;
    // The stream begins with the first frame, if there is one, so that all its poses state the same things.
    const first = held.findIndex(({ velocity }) => velocity);
    for (const pose of held.slice(Math.max(first, 0))) this.report(pose);
  }

  private checkStated(): void {
    if (this.stated) return;
    const { predict, needsSigma, warn } = this.options;
    const fault = `${this.name ?? 'the board'} states no sigma and no velocity`;
    const remedy = 'Run pharos flash to give it the current firmware, with the native engine.';
    if (predict !== undefined) throw new NoAnswerError(`${fault}, so its poses cannot be predicted. ${remedy}`);
    if (needsSigma) warn?.(`${fault}, so ${needsSigma}. ${remedy}`);
  }

  private report(measured: TrackedPose): void {
    const { body = this.body, skip, predict, time: clock } = this.options;
    const measuredAt = this.boards.steadyTimeOf(this.name, measured.t);
    const age = steadySeconds() - measuredAt;
    const ahead = predict === undefined ? undefined : age + predict;
    // A pose that has waited in a buffer says little about now, and newer ones are right behind it.
    const stale = predict !== undefined && age > LONGEST_PREDICTION;
    const pose: BoardPose | undefined = stale ? undefined : reportedPose(measured, { body, skip, predict: ahead });
    if (!pose) return void this.leftOut++;
    // The map of the clocks moves as it learns, which must not make time run back.
    this.lastTime = Math.max(measuredAt + (ahead ?? 0), this.lastTime + LEAST_STEP);
    const time = unixSecondsOf(this.lastTime);
    const labelled = { ...pose, t: clock === 'host' ? time : pose.t };
    if (this.name !== undefined) labelled.board = this.name;
    this.onReport({ pose: labelled, time, world: this.world, restarts: this.restarts });
  }
}
