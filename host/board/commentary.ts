// What the board's messages mean, in words for people.
import type { BoardMessage, BoardStatus } from './types.js';

const REASONS = new Map([
  [
    'dark',
    'no light reaches the diodes. Switch a base station on and face the diodes to it; then check their power and wiring.',
  ],
  [
    'nosync',
    'the diodes see light, but not the rhythm of a base station. Shade them from sun and lamps, and check that the station is of the version that this board reads.',
  ],
  [
    'hidden',
    'too few diodes see both sweeps of one station. Turn the board to face a station, and clear the line of sight.',
  ],
  [
    'misfit',
    'no pose of this rig explains the light. Check the order of the diodes and the rig that was flashed, and cover mirrors.',
  ],
  ['far', 'the rig is too small to be placed by one station from this far. Let a second station see it, or go nearer.'],
  [
    'astray',
    'the station in sight has no place in the world frame. Wait a few seconds for its id, or flash a stations file that has it. Without one, only the first station counts.',
  ],
]);

export const explainState = (state: string): string =>
  REASONS.get(state) ?? `the board reports "${state}". Run pharos doctor.`;

export const explainSilence = (port: string): string =>
  `no Pharos lines come from ${port}. Check that it is the board's port, and run pharos flash.`;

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
