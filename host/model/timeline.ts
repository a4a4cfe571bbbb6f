import type { BoardMessage } from './board-messages.js';

/** Lines come at least once a second, and a pose is only a few milliseconds older than the line before it. */
const LONGEST_STEP = 2;
const LONGEST_STEP_BACK = 0.5;

function boardTimeOf(message: BoardMessage): number | undefined {
  if (message.kind === 'pose') return message.pose.t;
  if (message.kind === 'status') return message.status.t;
  return 't' in message ? message.t : undefined;
}

/** Seconds since a board was first heard: by its own clock, and by the host's across a break or a restart. */
export class Timeline {
  private seconds = 0;
  private last?: { t: number; hostSeconds: number };

  place(message: BoardMessage): number {
    const t = boardTimeOf(message);
    if (t === undefined) return this.seconds;
    const hostSeconds = performance.now() / 1000;
    if (this.last) {
      const step = t - this.last.t;
      this.seconds += step > -LONGEST_STEP_BACK && step < LONGEST_STEP ? step : hostSeconds - this.last.hostSeconds;
    }
    this.last = { t, hostSeconds };
    return this.seconds;
  }
}
