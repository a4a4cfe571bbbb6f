// What the board's messages mean, in words for people.

import { explainState } from '../findings/states.js';
import type { BoardMessage, BoardStatus } from '../model/board-messages.js';
import type { Outage } from '../model/losses.js';

export const explainSilence = (port: string): string =>
  `no Pharos lines come from ${port}. Check that it is the board's port, and run pharos flash.`;

export function explainOutage({ seconds, restarted }: Outage): string {
  const gap = `${seconds.toFixed(1)} s`;
  return restarted
    ? `the board restarted, and was not heard for ${gap}. Its own clock begins again.`
    : `the board was not heard for ${gap}, but kept running.`;
}

/** Follows a board's messages, and says something only when there is news. */
export class Commentary {
  private port = 'the port';
  private state?: string;
  private away = false;

  /** Why there is no fix now. */
  get reason(): string {
    if (this.state === undefined) return explainSilence(this.port);
    return explainState(this.state);
  }

  about(message: BoardMessage): string | undefined {
    if (message.kind === 'status') return this.aboutStatus(message.status);
    if (message.kind === 'note')
      return `the board ${message.level === 'error' ? 'reports a fault' : 'says'}: ${message.text}`;
    if (message.kind !== 'link') return undefined;
    const wasAway = this.away;
    this.port = message.port;
    this.state = undefined;
    this.away = message.state === 'lost';
    if (message.state === 'silent') return explainSilence(message.port);
    if (message.state === 'lost') return `lost ${message.port}. Waiting for it to come back.`;
    return wasAway ? `${message.port} is back.` : undefined;
  }

  private aboutStatus({ state }: BoardStatus): string | undefined {
    const before = this.state;
    this.state = state;
    if (state === before) return undefined;
    if (state !== 'fix') return `no fix: ${explainState(state)}`;
    return before && 'tracking.';
  }
}
