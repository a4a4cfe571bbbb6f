import { Commentary } from '../board/commentary.js';
import { NoAnswerError } from '../errors.js';
import { type PoseFormat, poseWriter } from '../formats/pose-writer.js';
import type { BoardMessage } from '../model/board-messages.js';
import { describeLosses, type Losses } from '../model/losses.js';
import { note, warn } from './messages.js';

/** About a minute of poses. Waiting for a stalled pipe would stall the UDP outputs too, so beyond it poses are skipped. */
const MOST_BYTES_WAITING = 1 << 20;

/** Prints a board's poses on standard output, and its news on standard error. */
export class PosePrinter {
  private readonly commentary = new Commentary();
  private readonly writer: ReturnType<typeof poseWriter>;
  private poses = 0;
  private skipped = 0;
  private lastTime = Number.NEGATIVE_INFINITY;

  /** Poses less than `secondsApart` after the last printed one are left out. */
  constructor(
    format: PoseFormat,
    private readonly secondsApart = 0,
  ) {
    this.writer = poseWriter(format);
  }

  onMessage(message: BoardMessage): void {
    const news = this.commentary.about(message);
    if (news) note(`pharos: ${news}`);
    if (message.kind !== 'pose' || Math.abs(message.pose.t - this.lastTime) < this.secondsApart) return;
    this.lastTime = message.pose.t;
    if (process.stdout.writableLength > MOST_BYTES_WAITING) this.skipped++;
    else process.stdout.write((this.poses++ === 0 ? this.writer.header : '') + this.writer.line(message.pose));
  }

  /** Owns up to any loss. A run that was not interrupted and gave no pose has no answer. */
  finish(losses: Losses, interrupted: boolean): void {
    const lost = describeLosses({ ...losses, skipped: losses.skipped + this.skipped });
    if (lost) warn(`lost ${lost}.`);
    if (this.poses === 0 && !interrupted) throw new NoAnswerError(`no pose came: ${this.commentary.reason}`);
  }
}
