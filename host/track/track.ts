import type { FixSink } from '../../shared/track/fix.js';
import { FrameSolver, METHOD_HOMOGRAPHY, METHOD_REFINED, METHOD_RIGID } from '../../shared/track/frame-solver.js';
import type { Solver } from '../../shared/track/solver.js';
import { Tracker } from '../../shared/track/tracker.js';
import { InputError } from '../errors.js';
import { PulseSample } from '../findings/pulses/pulse-sample.js';
import type { Source } from '../formats/io/input.js';
import { coreRig, idOfHex, trackedPose } from '../model/core.js';
import { checkReportOptions, isSkipped, type ReportOptions, reportedPose } from '../model/reported-pose.js';
import { TRACK_METHODS, type TrackedPose, type TrackMethod } from '../model/tracking.js';
import { openRecording, type Recording, type RecordingOptions } from './recording.js';
import { Review } from './shortfall.js';
import { PoseTally, type TrackSummary } from './summary.js';

export interface TrackOptions extends RecordingOptions, ReportOptions {
  method?: TrackMethod;
}

const FRAME_METHODS = { refined: METHOD_REFINED, rigid: METHOD_RIGID, homography: METHOD_HOMOGRAPHY };

function solverOf(method: TrackMethod, { rig, table }: Recording, sink: FixSink): Solver {
  if (method === 'tracked') return new Tracker(coreRig(rig), table, sink);
  const solver = new FrameSolver(coreRig(rig), table, sink, FRAME_METHODS[method]);
  if (method === 'refined' || solver.linear.plane.flat) return solver;
  throw new InputError(
    'the homography needs coplanar diodes, and this rig is not flat. Use --method refined or tracked.',
  );
}

/** The solver of the chosen method and the recording's world frame, to play the recording into. */
export function makeSolver(recording: Recording, method: TrackMethod, sink: FixSink): Solver {
  if (!TRACK_METHODS.includes(method))
    throw new InputError(`no method is called ${method}. Use ${TRACK_METHODS.join(', ')}.`);
  const solver = solverOf(method, recording, sink);
  if (recording.station) solver.frame.id = idOfHex(recording.station);
  return solver;
}

/** The poses of a recording. They are solved as they are asked for, and can be gone through once. */
export class Tracking implements AsyncIterable<TrackedPose> {
  /** How many of the poses so far `skip` has left out. The summary counts them too. */
  skipped = 0;
  private summarise?: () => TrackSummary;

  constructor(
    private readonly source: Source,
    private readonly options: TrackOptions,
  ) {}

  async *[Symbol.asyncIterator](): AsyncGenerator<TrackedPose> {
    for await (const poses of this.batches()) yield* poses;
  }

  /** The same poses with far fewer awaits. Throws NoAnswerError at the end of a recording that gave none. */
  async *batches(): AsyncGenerator<TrackedPose[]> {
    const { method = 'tracked', predict, skip } = this.options;
    checkReportOptions(this.options);
    const tap = new PulseSample();
    const recording = await openRecording(this.source, { ...this.options, tap });
    try {
      const report = { predict, body: this.options.body ?? recording.rig.body };
      const poses: TrackedPose[] = [];
      const solver = makeSolver(recording, method, { onFix: (fix) => poses.push(trackedPose(fix)) });
      const review = new Review(recording, solver, tap);
      const tally = new PoseTally();
      this.summarise = () => tally.summary(recording, solver, method);
      for await (const _ of recording.steps(review)) {
        const reported = poses.splice(0).flatMap((pose) => reportedPose(pose, report) ?? []);
        for (const pose of reported) {
          tally.add(pose);
          review.onPose(pose);
        }
        const kept = reported.filter((pose) => !isSkipped(pose, skip));
        this.skipped += reported.length - kept.length;
        if (kept.length > 0) yield kept;
      }
      if (tally.count === 0) throw review.noFix(this.summary());
      review.warn(this.summary(), this.options.warn);
    } finally {
      await recording.close();
    }
  }

  /** Of the poses given so far. */
  summary(): TrackSummary {
    if (!this.summarise) throw new Error('A summary needs the poses to be read first.');
    return this.summarise();
  }
}

/** Solves the poses of any recording with the core that runs on the board: `for await (const pose of track(path))`. */
export const track = (source: Source, options: TrackOptions = {}): Tracking => new Tracking(source, options);
