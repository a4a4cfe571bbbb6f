import type { BoardMessage } from '../../model/board-messages.js';
import { HostClock } from '../../model/host-clock.js';
import type { Outage } from '../../model/losses.js';
import { boardTimeOf, LONGEST_STEP_BACK } from '../../model/timeline.js';

/** A board that was away, and whose clock has missed this many seconds, was not running all that time. */
const LEAST_MISSED_SECONDS = 1;
/** Each kind of message is in order, but one kind can wait this long on the board behind the others. */
const LONGEST_DISORDER = 2.5;

/** Places one board's messages on the host's steady clock, and measures the times in which it was not heard. */
export class BoardTimer {
  readonly totals = { outages: 0, outageSeconds: 0, restarts: 0 };
  private clock = new HostClock();
  private last?: { t: number; arrival: number };
  private readonly lastOfKind = new Map<BoardMessage['kind'], number>();
  private away?: 'silent' | 'lost';

  /** Returns the outage that this message ends, if it ends one. */
  observe(message: BoardMessage, arrival: number): Outage | undefined {
    const { last } = this;
    if (message.kind === 'link' && message.state !== 'open' && last && this.away !== 'lost') this.away = message.state;
    const t = boardTimeOf(message);
    if (t === undefined) return undefined;
    const restarted = this.hasRestarted(message.kind, t, arrival);
    if (restarted) {
      this.clock = new HostClock();
      this.lastOfKind.clear();
    }
    this.lastOfKind.set(message.kind, t);
    this.clock.observe(t + ((message.kind === 'pose' && message.age) || 0), arrival);
    this.last = { t, arrival };
    if (!last || !(restarted || this.away)) return undefined;
    // A board that ran on has timed the outage itself, unless it now sends lines that it had kept waiting.
    const seconds = Math.max(arrival - last.arrival, restarted ? 0 : t - last.t);
    return this.count({ seconds, restarted });
  }

  hostTimeOf(t: number): number {
    return this.clock.hostTimeOf(t);
  }

  /** Counts an outage that lasts to the end. */
  finish(now: number): void {
    if (this.away && this.last) this.count({ seconds: now - this.last.arrival, restarted: false });
  }

  private hasRestarted(kind: BoardMessage['kind'], t: number, arrival: number): boolean {
    if (!this.last) return false;
    const [step, hostStep] = [t - this.last.t, arrival - this.last.arrival];
    if (step < -LONGEST_DISORDER || t < (this.lastOfKind.get(kind) ?? t) - LONGEST_STEP_BACK) return true;
    if (!this.away || t > hostStep + LONGEST_STEP_BACK) return false;
    // A port that was lost can hide the start of a new run, whose clock may be ahead of the old one's last reading.
    return step < 0 || (this.away === 'lost' && hostStep - step > LEAST_MISSED_SECONDS);
  }

  private count(outage: Outage): Outage {
    this.away = undefined;
    this.totals.outages++;
    this.totals.outageSeconds += outage.seconds;
    if (outage.restarted) this.totals.restarts++;
    return outage;
  }
}
