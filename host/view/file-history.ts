import { findProblems } from '../findings/findings.js';
import { readingOf } from '../findings/reading.js';
import type { Input } from '../formats/io/input.js';
import { isMcap } from '../formats/mcap/format.js';
import { readMcap } from '../formats/mcap/reader.js';
import { secondsOf, trackedPose } from '../model/core.js';
import { eachLoss } from '../model/losses.js';
import type { RecordingSink } from '../track/imu-merge.js';
import { openRecording, type RecordingOptions } from '../track/recording.js';
import { makeSolver } from '../track/track.js';
import { BoardWatcher } from './board-watcher.js';
import type { History } from './history.js';
import { Watcher } from './watcher.js';

/** Our own recording shows what the board said, unless another rig or world is asked for. All else is tracked. */
export async function addFile(history: History, input: Input, options: RecordingOptions): Promise<void> {
  const asRecorded = isMcap(input) && !options.rig && !options.stations && !options.station;
  await (asRecorded ? addRecorded : addTracked)(history, input, options);
  history.flush();
  history.add({ kind: 'complete' });
}

async function addRecorded(history: History, input: Input, { warn }: RecordingOptions): Promise<void> {
  const watcher = new BoardWatcher(history);
  let losses = eachLoss(0);
  for await (const batch of readMcap(input, { warn, topics: ['/pose', '/status', '/setup', '/log', '/losses'] }))
    for (const { seconds, message } of batch) {
      if (message.kind === 'losses') losses = message.losses;
      else watcher.onMessage(seconds, message, losses);
    }
}

/** The decoder reads ahead of the solver, so their counters agree only at the end: the findings are the whole file's. */
async function addTracked(history: History, input: Input, options: RecordingOptions): Promise<void> {
  const recording = await openRecording(input, options);
  const watcher = new Watcher(history);
  const observed: ReturnType<Watcher['observe']>[] = [];
  let start: number | undefined;
  let seconds = 0;
  const solver = makeSolver(recording, 'tracked', { onFix: (fix) => watcher.addPose(seconds, trackedPose(fix)) });
  const read = () => readingOf(seconds, { table: recording.table, light: recording.counters, solver: solver.counters });
  const observe = () => observed.push(watcher.observe(seconds, { ...read(), world: solver.frame.slot }));
  watcher.setStage(recording.rig, recording.stations);
  await recording.play({
    onSweep(sweep) {
      start ??= secondsOf(sweep.time);
      if (secondsOf(sweep.time) - start >= (observed.at(-1)?.seconds ?? 0) + 1 && seconds > 0) observe();
      seconds = secondsOf(sweep.time) - start;
      solver.onSweep(sweep);
    },
    onImu: (solver as RecordingSink).onImu?.bind(solver),
  });
  observe();
  const findings = findProblems(read(), undefined, watcher.circumstances);
  for (const moment of observed) history.addMoment({ ...moment, findings, losses: '' });
}
