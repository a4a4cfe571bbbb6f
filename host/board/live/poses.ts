// The poses of one board or several, as a user asked for them.
import { InputError } from '../../errors.js';
import { eachLinkLoss, type LinkLosses, sumOfLosses } from '../../model/losses.js';
import { checkReportOptions } from '../../model/reported-pose.js';
import { WorldCheck } from '../../model/world.js';
import { DroppingQueue } from '../link/dropping-queue.js';
import type { BoardStream } from '../messages.js';
import { type BoardEvent, Boards, type BoardsOptions } from './boards.js';
import { type BoardPose, type LiveOptions, type PoseReport, Reporter } from './reporter.js';

export interface PoseOptions extends BoardsOptions, LiveOptions {
  /** What a board that states no sigma would cost the caller, in words. Such a board then gets a warning. */
  needsSigma?: string[];
}

export interface PoseStream extends BoardStream<BoardPose> {
  /** The sum over the boards. */
  readonly losses: Readonly<LinkLosses>;
}

const DEFAULT_QUEUE_LENGTH = 4096;

/** Reads boards, and reports their poses. It can run once. */
export class PoseFeed {
  readonly boards: Boards;
  private readonly reporters = new Map<string | undefined, Reporter>();

  constructor(private readonly options: PoseOptions) {
    checkReportOptions(options);
    if (![undefined, 'board', 'host'].includes(options.time))
      throw new InputError(`no clock is called ${options.time}. Use board or host.`);
    this.boards = new Boards({ ...options, setup: true, queueLength: undefined });
  }

  /** How many of a board's poses the options have left out. */
  leftOut(board?: string): number {
    return this.reporters.get(board)?.leftOut ?? 0;
  }

  async run(onReport: (report: PoseReport) => void, onEvent?: (event: BoardEvent) => void): Promise<void> {
    const { boards, reporters } = this;
    const { time = boards.names.length > 1 ? 'host' : 'board', skip, needsSigma = [] } = this.options;
    const costs = [...needsSigma, ...(skip?.includes('rough') ? ['no pose is ever skipped as rough'] : [])];
    const options = { ...this.options, time, needsSigma: costs.join(', and ') };
    for (const name of boards.names) reporters.set(name, new Reporter(name, boards, options, onReport));
    const worlds = new WorldCheck();
    await boards.run((event) => {
      reporters.get(event.board)?.onEvent(event);
      const doubt = worlds.about(event.board, event.message);
      if (doubt) options.warn?.(doubt);
      onEvent?.(event);
    });
    for (const reporter of reporters.values()) reporter.finish();
  }
}

/** The boards' poses as they come, and nothing while there is no fix. Each loop over it opens the ports. */
export function readPoses(options: PoseOptions = {}): PoseStream {
  const losses = eachLinkLoss(0);
  async function* iterate(): AsyncGenerator<BoardPose> {
    const feed = new PoseFeed(options);
    const earlier = { ...losses };
    const tally = (): void => void Object.assign(losses, sumOfLosses([earlier, ...feed.boards.lossesByName.values()]));
    const queue = new DroppingQueue<BoardPose>(options.queueLength ?? DEFAULT_QUEUE_LENGTH, () => earlier.skipped++);
    const running = feed.run(({ pose }) => queue.push(pose), tally).finally(() => queue.end());
    // A failure is thrown below, once the consumer has had what came before it.
    running.catch(() => {});
    try {
      yield* queue;
    } finally {
      feed.boards.stop();
      await running.finally(tally);
    }
  }
  return { losses, [Symbol.asyncIterator]: iterate };
}
