import type { BoardEvent } from '../board/live/boards.js';
import { PoseFeed, type PoseOptions } from '../board/live/poses.js';
import type { PoseReport } from '../board/live/reporter.js';
import type { LinkLosses } from '../model/losses.js';
import { STATION_WORLD_WARNING } from './axes.js';
import { openTargets, type Targets } from './targets.js';

export interface ForwardOptions extends Omit<PoseOptions, 'queueLength'>, Targets {
  /** Gets each pose once it has been sent. It should return quickly, since the next pose waits for it. */
  onPose?(report: PoseReport): void;
  /** Gets every message of every board. */
  onEvent?(event: BoardEvent): void;
}

export interface ForwardSummary {
  poses: number;
  /** In the order of `ports`. `leftOut` counts the poses that `skip` or `predict` kept back. */
  boards: { name?: string; losses: LinkLosses; leftOut: number }[];
}

/** Sends the poses of one board or several to autopilots, ROS, OSC and opentrack, until the time is up or the signal comes. */
export async function forwardPoses(options: ForwardOptions): Promise<ForwardSummary> {
  const { mavlink = [], ros, needsSigma = [], warn, onPose, onEvent } = options;
  const forRobots = mavlink.length > 0 || ros !== undefined;
  const costs = forRobots ? ['its covariance and velocity are sent as unknown'] : [];
  const feed = new PoseFeed({ ...options, needsSigma: [...needsSigma, ...costs] });
  const output = await openTargets(options, feed.boards.names);
  let [poses, warnOfWorld] = [0, forRobots];
  try {
    await feed.run((report) => {
      output.send(report);
      poses++;
      if (warnOfWorld && report.world.kind === 'station') {
        warnOfWorld = false;
        warn?.(STATION_WORLD_WARNING);
      }
      onPose?.(report);
    }, onEvent);
  } finally {
    await output.close();
  }
  const boards = [...feed.boards.lossesByName].map(([name, losses]) => ({ name, losses, leftOut: feed.leftOut(name) }));
  return { poses, boards };
}
