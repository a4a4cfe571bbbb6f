import { PulseSample } from '../findings/pulses/pulse-sample.js';
import type { Input } from '../formats/io/input.js';
import { isMcap } from '../formats/mcap/format.js';
import { readMcap } from '../formats/mcap/reader.js';
import { secondsOf, trackedPose } from '../model/core.js';
import { eachLoss, type Losses } from '../model/losses.js';
import { openRecording, type RecordingOptions } from '../track/recording.js';
import { Review } from '../track/shortfall.js';
import { makeSolver } from '../track/track.js';
import { BoardWatchers } from './board-watcher.js';
import type { History } from './history.js';
import { Watcher } from './watcher.js';

const NO_LOSSES = eachLoss(0);

/** Our own recording shows what the board said, unless another rig, world or IMU is asked for. All else is tracked. */
export async function addFile(history: History, input: Input, options: RecordingOptions): Promise<void> {
  const asRecorded =
    isMcap(input) && !options.rig && !options.stations && !options.station && options.imu === undefined;
  await (asRecorded ? addRecorded : addTracked)(history, input, options);
  history.flush();
  history.add({ kind: 'complete' });
}

/** The raw light is for the doctor. */
async function addRecorded(history: History, input: Input, { warn, device }: RecordingOptions): Promise<void> {
  const watchers = new BoardWatchers(history);
  const losses = new Map<string | undefined, Losses>();
  const topics = ['/pose', '/status', '/setup', '/log', '/losses', '/pulses', '/deck'] as const;
  for await (const batch of readMcap(input, { warn, device, topics, everyBoard: true }))
    for (const { seconds, message, board } of batch) {
      if (message.kind === 'losses') losses.set(board, message.losses);
      else watchers.of(board).onMessage(seconds, message, losses.get(board) ?? NO_LOSSES);
    }
}

/** The decoder reads ahead of the solver, so their counters agree only at the end: the findings are the whole file's. */
async function addTracked(history: History, input: Input, options: RecordingOptions): Promise<void> {
  const tap = new PulseSample();
  const recording = await openRecording(input, { ...options, tap });
  const watcher = new Watcher(history);
  const observed: ReturnType<Watcher['observe']>[] = [];
  let start: number | undefined;
  let seconds = 0;
  const solver = makeSolver(recording, 'tracked', {
    onFix(fix) {
      const pose = trackedPose(fix);
      // An IMU gives poses between the sweeps, and in the dark.
      advance(pose.t);
      watcher.addPose(seconds, pose);
      review.onPose(pose);
    },
  });
  const review = new Review(recording, solver, tap);
  const observe = () =>
    observed.push(watcher.observe(seconds, { ...review.reading(), t: seconds, world: solver.frame.slot }));
  function advance(t: number): void {
    start ??= t;
    if (t - start >= (observed.at(-1)?.seconds ?? 0) + 1 && seconds > 0) observe();
    seconds = t - start;
  }
  watcher.setStage(recording.rig, recording.stations);
  await recording.play({
    onSweep(sweep) {
      advance(secondsOf(sweep.time));
      review.onSweep(sweep);
    },
    onImu: review.onImu,
  });
  observe();
  const findings = review.examine().problems;
  for (const moment of observed) history.addMoment({ ...moment, findings, losses: '' });
}
