// The doctor beside a running board. Counters and poses show that something is wrong, but only the light itself shows
// what. Sending it costs the board time, so it is asked for only when a poor fit has lasted, and only for some seconds.
import { LightCounters } from '../../shared/lighthouse/light-counters.js';
import { Replay } from '../formats/mcap/replay.js';
import { median } from '../math/statistics.js';
import type { BoardMessage, BoardSetup, BoardStatus } from '../model/board-messages.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import { coreStations, SLOT_COUNT } from '../model/core.js';
import type { Problem, ProblemCode } from '../model/diagnosis.js';
import type { TrackedPose } from '../model/tracking.js';
import { Examiner, merged } from './examiner.js';
import { circumstancesOf, findProblems } from './findings.js';
import { FitWatch } from './fit-watch.js';
import { blameEchoes } from './light-findings.js';
import { findBusierStation } from './pose-findings.js';
import { PulseSample } from './pulses/pulse-sample.js';
import { costsPoses } from './severity.js';
import { finished, type Steps } from './steps.js';
import { tallyOf } from './tally.js';
import { describeUnused, findUnused } from './unused.js';
import { uncapitalised } from './words.js';

// A board sends one status a second.
const LASTING_STATUSES = 2;
const LOOK_STATUSES = 5;
const COUNTED_STATUSES = 5;
/** Twice the noise of real light. */
const GOOD_RMS = 8e-5;
/** After a look, the fit must change by this ratio to earn another. */
const CHANGE_RATIO = 2;
const PUZZLING_STATES = ['misfit', 'nosync'];
/** The counters only guess at these, so they wait for the look. */
const GUESSES: ProblemCode[] = ['rig-mismatch', 'moved-station'];
const TOLD_BY_STATE: ProblemCode[] = ['no-light', 'no-sync', 'few-diodes', 'no-fix'];

/** How well a second's poses fit. */
interface Fit {
  rms: number;
  /** Whether most were in conflict or rough, or there were none although there was light. */
  troubled: boolean;
}

const GOOD_FIT: Fit = { rms: GOOD_RMS / CHANGE_RATIO, troubled: false };

function fitOf(poses: readonly TrackedPose[], { state }: BoardStatus): Fit | undefined {
  if (poses.length === 0) return PUZZLING_STATES.includes(state) ? { ...GOOD_FIT, troubled: true } : undefined;
  const flagged = poses.filter(({ flags }) => flags.includes('conflict') || flags.includes('rough'));
  return {
    rms: Math.max(median(poses.map(({ rms }) => rms)), GOOD_FIT.rms),
    troubled: flagged.length * 2 > poses.length,
  };
}

const isWorse = (fit: Fit, than: Fit): boolean => fit.rms > CHANGE_RATIO * than.rms || (fit.troubled && !than.troubled);

/** Some seconds of a board's raw light, decoded again on the host. */
function lookAt(setup: BoardSetup, status: BoardStatus): { replay: Replay; examiner: Examiner } {
  const { input: kind, clockHz, stations, rig = BUILT_IN_RIGS.vrduino } = setup;
  const [table, tap] = [coreStations(stations), new PulseSample()];
  const placed = stations.some(({ worldFromStation }) => worldFromStation);
  const examiner = new Examiner({ kind, rig, table, clockHz, placed }, tap);
  const counters = new LightCounters(SLOT_COUNT, rig.sensors.length);
  return { examiner, replay: new Replay(setup, status.stations, { rig, table, counters, tap, sink: examiner }) };
}

/** Give it each message of one board. */
export class Advisor {
  /** What the latest look at the light found, until the fit is good again. */
  findings: Problem[] = [];
  private setup?: BoardSetup;
  private statuses: BoardStatus[] = [];
  private poses: TrackedPose[] = [];
  private lookedAt = GOOD_FIT;
  private worseFor = 0;
  private betterFor = 0;
  private statusesToLook = 0;
  private look?: ReturnType<typeof lookAt>;
  private examination?: Steps<void>;
  private watch = new FitWatch();
  private readonly told = new Set<string>();

  /** For `readBoard`'s `raw`. Without the light, the warnings rest on the counters alone. */
  readonly wantsLight = (): boolean => this.statusesToLook > 0;

  /** The new warnings, each of which is given once. */
  about(message: BoardMessage): string[] {
    const latest = this.statuses.at(-1);
    if (message.kind === 'pose') {
      this.poses.push(message.pose);
      this.watch.add(message.pose);
    }
    if (message.kind === 'setup') this.setup = message.setup;
    if ((message.kind === 'pulses' || message.kind === 'deck') && this.wantsLight() && this.setup && latest)
      this.look ??= lookAt(this.setup, latest);
    this.look?.replay.play([{ message }]);
    if (this.examination?.next().done) this.examination = undefined;
    if (message.kind !== 'status') return [];
    // Only a board that gives few poses leaves any steps by now.
    if (this.examination) finished(this.examination);
    this.examination = undefined;
    const { status } = message;
    // A restart sets the clock and the counters back.
    this.statuses = [...this.statuses.filter(({ t }) => t < status.t).slice(-COUNTED_STATUSES), status];
    if (status.counters) this.followFit(fitOf(this.poses, status), status);
    this.poses = [];
    const fresh = this.warnings(status).filter(({ code }) => !this.told.has(code));
    for (const { code } of fresh) this.told.add(code);
    // What has been put down to one cause is not told again as a puzzle.
    if (fresh.length > 0) this.watch = new FitWatch();
    return fresh.map(({ message: text }) => uncapitalised(text));
  }

  private *examine(examiner: Examiner, status: BoardStatus): Steps<void> {
    this.findings = (yield* examiner.examineLight(tallyOf(status, this.statuses[0]))).problems;
  }

  private followFit(fit: Fit | undefined, status: BoardStatus): void {
    if (this.wantsLight()) {
      if (--this.statusesToLook > 0) return;
      this.examination = this.look && this.examine(this.look.examiner, status);
      this.look = undefined;
    }
    if (!fit) return;
    this.worseFor = isWorse(fit, this.lookedAt) ? this.worseFor + 1 : 0;
    this.betterFor = this.findings.length > 0 && isWorse(this.lookedAt, fit) ? this.betterFor + 1 : 0;
    if (Math.max(this.worseFor, this.betterFor) < LASTING_STATUSES) return;
    this.lookedAt = fit;
    this.worseFor = this.betterFor = 0;
    if (isWorse(fit, GOOD_FIT)) this.statusesToLook = LOOK_STATUSES;
    else this.findings = [];
  }

  private warnings(status: BoardStatus): { code: string; message: string }[] {
    if (this.statuses.length <= COUNTED_STATUSES || !status.counters) return this.findings;
    const [before] = this.statuses;
    const tally = tallyOf(status, before);
    const placed = status.stations.some(({ worldFromStation }) => worldFromStation);
    const isPending = this.wantsLight() || this.examination !== undefined || this.worseFor > 0;
    const counted = [
      ...findProblems(status, before, circumstancesOf(this.setup)),
      ...findBusierStation(tally, status.world),
    ]
      .filter(costsPoses)
      .filter(({ code }) => !(isPending && GUESSES.includes(code)))
      .filter(({ code }) => status.state === 'fix' || !TOLD_BY_STATE.includes(code));
    const problems = merged(merged(this.findings, counted), isPending ? [] : blameEchoes(tally, this.watch.problems()));
    const isTracking = this.statuses.every(({ state }) => state === 'fix');
    const unused = problems.length > 0 || isPending || !isTracking ? [] : findUnused(tally, placed);
    return [...problems, ...unused.map((part) => ({ code: part.what, message: describeUnused(part) }))];
  }
}
