import type { BoardMessage } from './board-messages.js';
import { steadySeconds } from './host-clock.js';
import type { Outage } from './losses.js';

/** Lines come at least once a second, and a pose is only a few milliseconds older than the line before it. */
const LONGEST_STEP = 2;
export const LONGEST_STEP_BACK = 0.5;

export function boardTimeOf(message: BoardMessage): number | undefined {
  if (message.kind === 'pose') return message.pose.t;
  if (message.kind === 'status') return message.status.t;
  return 't' in message ? message.t : undefined;
}

/** Seconds since a board was first heard: by its own clock, and by the host's across a break or a restart. */
export class Timeline {
  private seconds = 0;
  private last?: { t: number; hostSeconds: number };

  /** `outage` is the one that this message ends, if that is known. */
  place(message: BoardMessage, outage?: Outage): number {
    const t = boardTimeOf(message);
    if (t === undefined) return this.seconds;
    const hostSeconds = steadySeconds();
    if (this.last) {
      const step = t - this.last.t;
      const unbroken = step > -LONGEST_STEP_BACK && step < LONGEST_STEP;
      // Lines that waited on the board can bring both ends of a break to the host at once.
      const passed = unbroken ? step : Math.max(step, hostSeconds - this.last.hostSeconds);
      this.seconds += outage?.restarted ? outage.seconds : passed;
    }
    this.last = { t, hostSeconds };
    return this.seconds;
  }
}
