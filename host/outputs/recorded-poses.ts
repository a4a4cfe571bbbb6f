// The poses of a recording, as an output takes them.
import { ofBoard } from '../board/live/news.js';
import type { PoseReport } from '../board/live/reporter.js';
import { type Input, openInput, type Source } from '../formats/io/input.js';
import { isMcap } from '../formats/mcap/format.js';
import { type RecordedEntry, readMcap } from '../formats/mcap/reader.js';
import type { Pose } from '../math/pose.js';
import { describeLosses } from '../model/losses.js';
import { checkReportOptions, reportedPose } from '../model/reported-pose.js';
import { roomWorld, stationWorld, type World, WorldCheck, worldAfter } from '../model/world.js';
import type { TrackSummary } from '../track/summary.js';
import { type TrackOptions, track } from '../track/track.js';

export type RecordedReport = Omit<PoseReport, 'restarts'>;

/** A board gives its settings within a few poses of being asked. */
const MOST_HELD = 240;

export function worldOfSummary({ world, stations }: TrackSummary): World {
  if (world === 'stations') return roomWorld(stations);
  return stationWorld(stations.find(({ id }) => id === world));
}

/** Our own recording gives what its boards said, at the host's times, unless it is to be tracked in another way. */
export async function* recordedReports(source: Source, options: TrackOptions): AsyncGenerator<RecordedReport[]> {
  checkReportOptions(options);
  const input = await openInput(source);
  const { rig, stations, station, method, imu } = options;
  if (isMcap(input) && [rig, stations, station, method, imu].every((given) => given === undefined))
    return yield* asRecorded(input, options);
  const tracking = track(input, options);
  for await (const poses of tracking.batches()) {
    const world = worldOfSummary(tracking.summary());
    yield poses.map((pose) => ({ pose, time: pose.t, world }));
  }
}

async function* asRecorded(input: Input, options: TrackOptions): AsyncGenerator<RecordedReport[]> {
  const boards = new Map<string | undefined, RecordedBoard>();
  const topics = ['/pose', '/setup', '/status', '/losses'] as const;
  const worlds = new WorldCheck();
  for await (const batch of readMcap(input, { ...options, topics, everyBoard: true }))
    yield batch.flatMap((entry) => {
      const doubt = entry.message.kind !== 'losses' && worlds.about(entry.board, entry.message);
      if (doubt) options.warn?.(doubt);
      if (!boards.has(entry.board)) boards.set(entry.board, new RecordedBoard(options));
      return (boards.get(entry.board) as RecordedBoard).add(entry);
    });
  for (const [name, board] of boards) {
    yield board.release();
    if (board.lost) options.warn?.(ofBoard(name, `${input.name} lost ${board.lost} while it was recorded.`));
  }
}

/** Holds a board's first poses until its settings have said which world and which body they are of. */
class RecordedBoard {
  lost = '';
  private world = stationWorld();
  private body?: Pose;
  private readonly held: RecordedEntry[] = [];
  private settled = false;

  constructor(private readonly options: TrackOptions) {}

  add(entry: RecordedEntry): RecordedReport[] {
    const { message } = entry;
    if (message.kind === 'losses') this.lost = describeLosses(message.losses);
    if (message.kind === 'setup') [this.world, this.body] = [worldAfter(this.world, message), message.setup.rig?.body];
    if (message.kind === 'pose') this.held.push(entry);
    this.settled ||= message.kind === 'setup' || this.held.length >= MOST_HELD;
    return this.settled ? this.release() : [];
  }

  release(): RecordedReport[] {
    const { body = this.body, skip } = this.options;
    return this.held.splice(0).flatMap(({ message, time = 0, board }) => {
      const pose = message.kind === 'pose' && reportedPose(message.pose, { body, skip });
      return pose ? { pose: { ...pose, board }, time, world: this.world } : [];
    });
  }
}
