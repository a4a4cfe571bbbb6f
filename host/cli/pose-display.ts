import { omegaAlphaKappaFromMatrix, pitchYawRollFromMatrix } from '../../shared/math/euler.js';
import { ofBoard } from '../board/live/news.js';
import type { PoseReport } from '../board/live/reporter.js';
import { fixed } from '../formats/io/number-text.js';
import { rotationOf } from '../math/pose.js';
import { conjugate, toMatrix } from '../math/quaternion.js';
import { DEGREE, MILLIMETRE } from '../math/units.js';
import { steadySeconds } from '../model/host-clock.js';

const REFRESH_MILLISECONDS = 100;
/** An older pose is no longer shown. */
const STALE_SECONDS = 0.5;
const CLEAR_BELOW = '\r\x1b[J';

/** Yaw is about the world's vertical, which is z in a room and y for a station. */
function yawPitchRoll({ pose: { pose }, world }: PoseReport): number[] {
  if (world.kind === 'room')
    return [...omegaAlphaKappaFromMatrix(Float64Array.from(toMatrix(rotationOf(pose))))].reverse();
  const [pitch, yaw, roll] = pitchYawRollFromMatrix(Float64Array.from(toMatrix(conjugate(rotationOf(pose)))));
  return [-yaw, -pitch, -roll];
}

/** Flags come first among what a narrow terminal keeps. */
function describe(report: PoseReport, rate: number): string {
  const { pose, sigma, flags } = report.pose;
  const position = pose.slice(0, 3).map((metres) => fixed(metres, 3).padStart(6));
  const angles = yawPitchRoll(report).map((angle) => fixed(angle / DEGREE, 0).padStart(4));
  const error = sigma === undefined ? '' : ` ±${(sigma / MILLIMETRE).toFixed(1)} mm`;
  const parts = [
    `xyz ${position.join(' ')} m${error}`,
    flags.join('+'),
    `yaw pitch roll ${angles.join(' ')}`,
    `${rate} Hz`,
  ];
  return parts.filter(Boolean).join('  ');
}

/** For a terminal: a line for each board, which is written over. */
export class PoseDisplay {
  /** `arrivals` are those of the last second. */
  private readonly boards = new Map<string | undefined, { latest?: PoseReport; arrivals: number[] }>();
  private readonly timer = setInterval(() => this.refresh(), REFRESH_MILLISECONDS).unref();
  private lines: string[] = [];

  constructor(names: (string | undefined)[]) {
    for (const name of names) this.boards.set(name, { arrivals: [] });
  }

  show(report: PoseReport): void {
    const board = this.boards.get(report.pose.board);
    if (!board) return;
    board.latest = report;
    board.arrivals.push(steadySeconds());
  }

  /** Makes room for a message. The lines come back below it. */
  clear(): void {
    if (this.lines.length > 0) process.stdout.write(CLEAR_BELOW);
  }

  /** Leaves the last lines standing. */
  close(): void {
    clearInterval(this.timer);
    if (this.lines.length > 0) process.stdout.write(`${CLEAR_BELOW}${this.lines.join('\n')}\n`);
    this.lines = [];
  }

  private refresh(): void {
    if (![...this.boards.values()].some(({ latest }) => latest)) return;
    const now = steadySeconds();
    this.lines = [...this.boards].map(([name, board]) => {
      board.arrivals = board.arrivals.filter((arrival) => arrival > now - 1);
      const { latest, arrivals } = board;
      const fresh = latest && arrivals.some((arrival) => arrival > now - STALE_SECONDS);
      const text = fresh ? describe(latest, arrivals.length) : 'no pose';
      return ofBoard(name, text).slice(0, (process.stdout.columns || 80) - 1);
    });
    // The cursor waits at the start of the first line.
    const up = this.lines.length > 1 ? `\x1b[${this.lines.length - 1}A` : '';
    process.stdout.write(`${CLEAR_BELOW}${this.lines.join('\n')}${up}\r`);
  }
}
