import type { PoseReport } from '../board/live/reporter.js';

/** A consumer of poses. `send` never waits and never throws, whatever the consumer does. */
export interface PoseOutput {
  send(report: PoseReport): void;
  close(): Promise<void>;
}
