// Why a recording gave no poses, or worse or fewer than its light could have given.

import type { ImuMonitor } from '../../shared/track/imu/monitor.js';
import type { Solver } from '../../shared/track/solver.js';
import { Tracker } from '../../shared/track/tracker.js';
import { NoAnswerError } from '../errors.js';
import { Examiner, merged } from '../findings/examiner.js';
import { FitWatch } from '../findings/fit-watch.js';
import { blameEchoes } from '../findings/light-findings.js';
import type { PulseSample } from '../findings/pulses/pulse-sample.js';
import { type Reading, readingOf } from '../findings/reading.js';
import { costsPoses } from '../findings/severity.js';
import { tallyOf } from '../findings/tally.js';
import { describeUnused, isAlarming } from '../findings/unused.js';
import type { Geometry } from '../findings/views/geometry.js';
import { uncapitalised } from '../findings/words.js';
import type { Warn } from '../formats/io/warnings.js';
import { BUILT_IN_RIGS } from '../model/built-in-rigs.js';
import { idOfHex } from '../model/core.js';
import type { TrackedPose } from '../model/tracking.js';
import type { RecordingSink } from './imu-merge.js';
import type { Recording } from './recording.js';
import type { TrackSummary } from './summary.js';

/** Play a recording into this instead of into its solver, and it tells at the end what the doctor would. */
export class Review implements RecordingSink {
  readonly onImu: RecordingSink['onImu'];
  private readonly examiner: Examiner;
  /** Once there has been a sample. */
  private imu?: ImuMonitor;
  private readonly watch = new FitWatch();

  /** `sample` must be the recording's tap. */
  constructor(
    private readonly recording: Recording,
    private readonly solver: Solver,
    sample: PulseSample,
  ) {
    this.examiner = new Examiner(recording, sample);
    if (!(solver instanceof Tracker)) return;
    this.onImu = (reading) => {
      this.imu = solver.imuMonitor;
      solver.onImu(reading);
    };
  }

  readonly onSweep: RecordingSink['onSweep'] = (sweep) => {
    this.examiner.onSweep(sweep);
    this.solver.onSweep(sweep);
  };

  /** Give it each of the solver's poses. */
  onPose(pose: TrackedPose): void {
    this.watch.add(pose);
  }

  reading(): Reading {
    const { table, counters } = this.recording;
    const imu = this.imu && { fault: this.imu.fault, counts: [...this.imu.counts], fusedSweeps: this.imu.fusedSweeps };
    return { ...readingOf(this.examiner.seconds, { table, light: counters, solver: this.solver.counters }), imu };
  }

  examine(): Geometry {
    const reading = this.reading();
    const { fits, problems } = this.examiner.examine(reading, this.solver.frame.slot);
    return { fits, problems: merged(problems, blameEchoes(tallyOf(reading), this.watch.problems())) };
  }

  noFix({ stations }: TrackSummary): NoAnswerError {
    const { name, kind, rig, station } = this.recording;
    const ids = stations.flatMap(({ id }) => id ?? []);
    if (station && stations.length > 0 && !ids.map(idOfHex).includes(idOfHex(station))) {
      const remedy =
        ids.length > 0 ? `Choose ${ids.join(' or ')}` : 'No station in it tells its id: leave --station out';
      return new NoAnswerError(`no fix in ${name}: it has no station ${station}. ${remedy}.`);
    }
    const problem = this.examine().problems.find(({ code }) => code !== 'uncalibrated');
    const cause = uncapitalised(problem?.message ?? 'The light does not last long enough for a pose.');
    const defaulted = kind === 'angles' && rig === BUILT_IN_RIGS.vrduino && stations.length > 0;
    const hint = defaulted ? " The rig is taken for a VRduino: a Crazyflie's log needs --rig lighthouse-deck." : '';
    return new NoAnswerError(`no fix in ${name}: ${cause} pharos doctor tells more.${hint}`);
  }

  warn({ unused = [] }: TrackSummary, warn?: Warn): void {
    if (!warn) return;
    const problems = this.examine().problems.filter(costsPoses);
    for (const { message } of problems) warn(uncapitalised(message));
    for (const part of unused) if (isAlarming(part, problems.length > 0)) warn(describeUnused(part));
  }
}
