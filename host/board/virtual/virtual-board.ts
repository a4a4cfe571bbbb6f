import { Duplex } from 'node:stream';
import { AMPLE_ROOM } from '../../../firmware/program/layout.js';
import type { StationDescription } from '../../model/tracking.js';
import { makeScene, type Scene } from '../../simulate/lighthouse/index.js';
import { obeyLine } from '../protocol/commands.js';
import { SimulatedBoard, type VirtualBuild } from './simulated-board.js';

export interface VirtualBoardOptions extends VirtualBuild {
  /** Left out, a VRduino is waved in front of one station. */
  scene?: Scene;
  /** As if flashed with these. Left out, they are the scene's own when it has several, and else none. */
  stations?: readonly StationDescription[];
  /** Board seconds in a second: 1 unless given. At Infinity the board runs as fast as it is read, and loses nothing. */
  speed?: number;
  /** Ends the stream at this time of the board. A scene that goes dark for good needs it. */
  seconds?: number;
}

const TICK_MILLISECONDS = 4;
/** Between two looks at what the host has typed. */
const LONGEST_RUN_SECONDS = 0.1;

/** A board with no hardware. Its console is the stream, which obeys the module's calls. */
export function openVirtualBoard(options: VirtualBoardOptions = {}): Duplex {
  const { scene = makeScene({ motion: 'waved' }), speed = 1, seconds = Number.POSITIVE_INFINITY } = options;
  const stations = options.stations ?? (scene.stations.length > 1 ? scene.stations : []);
  return new VirtualBoard(new SimulatedBoard(scene, stations, options.seconds, options), speed, seconds);
}

class VirtualBoard extends Duplex {
  private readonly started = performance.now();
  private timer?: NodeJS.Timeout;
  private wanted = false;
  private typed = '';
  private alarm?: { seconds: number; ring(): void };

  constructor(
    private readonly board: SimulatedBoard,
    private readonly speed: number,
    private readonly lastSecond: number,
  ) {
    super();
    this.timer = setTimeout(this.run);
  }

  /** A board that does not keep the host's time calls `ring` by its own clock. Returns whether it will. */
  setAlarm(seconds: number, ring: () => void): boolean {
    if (this.speed !== 1) this.alarm = { seconds, ring };
    return this.alarm !== undefined;
  }

  override _read(): void {
    this.wanted = true;
  }

  override _write(bytes: Buffer, _encoding: string, done: () => void): void {
    const lines = (this.typed + bytes.toString('latin1')).split(/[\r\n]/);
    this.typed = lines.pop() ?? '';
    for (const line of lines) obeyLine(this.board.program, line);
    done();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.timer);
    done(error);
  }

  private readonly run = (): void => {
    const { board } = this;
    const paced = Number.isFinite(this.speed);
    const due = paced ? ((performance.now() - this.started) / 1000) * this.speed : Number.POSITIVE_INFINITY;
    const until = Math.min(due, board.seconds + LONGEST_RUN_SECONDS, this.lastSecond);
    // Like a real board, a paced one goes on while the host does not read, and counts the lines that it drops.
    while (board.seconds < until && (paced || this.wanted) && !this.destroyed) {
      const bytes = board.step(this.wanted ? AMPLE_ROOM : 0);
      if (bytes.length > 0) this.wanted = this.push(bytes);
    }
    if (this.alarm && board.seconds >= this.alarm.seconds) this.alarm.ring();
    if (this.destroyed) return;
    if (board.seconds >= this.lastSecond) this.push(null);
    else this.timer = setTimeout(this.run, board.seconds < due && this.wanted ? 0 : TICK_MILLISECONDS);
  };
}
