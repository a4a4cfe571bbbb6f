import type { Writable } from 'node:stream';
import type { BoardMessage } from '../../model/board-messages.js';

/** Clears any half-typed line, and has the REPL run what follows without echo or prompt. */
const QUIETLY = '\x1b[2H\x10';

export interface Requests {
  /** Ask for the board's settings. */
  setup?: boolean;
  /** Ask for its raw pulses or deck bytes, which needs the settings too. A function is asked again at each status. */
  raw?: boolean | (() => boolean);
  /** Ask for compact frames, which carry sigma and velocity, if the board offers them. It is true unless given. */
  frames?: boolean;
}

/**
 * What the host types at the board's REPL. It waits for a sound line first, so that it never types at another device,
 * and asks again after each status that shows no effect, as after a restart.
 */
export class Conversation {
  private heard = false;
  private setup?: { engine: string };
  private askedForRaw = false;
  private askedForFrames = false;

  constructor(
    private readonly repl: Writable,
    private readonly wanted: Requests,
  ) {}

  onMessage(message: BoardMessage): void {
    if (message.kind === 'setup') this.setup = message.setup;
    if (this.heard && message.kind !== 'status') return;
    this.heard = true;
    const raw = typeof this.wanted.raw === 'function' ? this.wanted.raw() : this.wanted.raw;
    if (!this.setup && (this.wanted.setup || raw)) this.call('describe()');
    const sending = message.kind === 'status' && message.status.raw;
    const hopeless = this.askedForRaw && this.setup?.engine === 'js';
    if (raw && !sending && !hopeless) {
      this.askedForRaw = true;
      this.call('raw(true)');
    } else if (!raw && this.askedForRaw) {
      this.askedForRaw = sending;
      this.call('raw(false)');
    }
  }

  /** A request lasts for three reports. Each costs the board 2 ms, so it is repeated only when one is left. */
  onFramesOffered(reportsLeft: number): void {
    if (this.wanted.frames === false) return;
    this.askedForFrames = true;
    if (reportsLeft <= 1) this.call('frames(true)');
  }

  /** Leaves the board as it was found. Resolves when that is sent, or has failed. */
  finish(): Promise<unknown> {
    const calls = [...(this.askedForFrames ? ['frames(false)'] : []), ...(this.askedForRaw ? ['raw(false)'] : [])];
    return Promise.all(calls.map((method) => new Promise((resolve) => this.call(method, resolve))));
  }

  private call(method: string, onSent?: (error: unknown) => void): void {
    try {
      this.repl.write(`${QUIETLY}require("pharos").${method}\n`, onSent);
    } catch (error) {
      // A user's own stream may only be readable. Its poses are read all the same.
      onSent?.(error);
    }
  }
}
