import type { Command } from 'commander';
import type { BoardEvent } from '../board/live/boards.js';
import { News, ofBoard } from '../board/live/news.js';
import type { PoseReport } from '../board/live/reporter.js';
import { NoAnswerError } from '../errors.js';
import { type PoseFormat, type PoseWriter, poseWriter } from '../formats/pose-writer.js';
import { describeLosses } from '../model/losses.js';
import { stationWorld } from '../model/world.js';
import type { ForwardSummary } from '../outputs/forward.js';
import { note, warn } from './messages.js';
import { PoseDisplay } from './pose-display.js';

/** About a minute of poses. Waiting for a stalled pipe would stall the UDP outputs too, so beyond it poses are skipped. */
const MOST_BYTES_WAITING = 1 << 20;

interface Settings {
  format: PoseFormat;
  full?: boolean;
  names: (string | undefined)[];
  oneLine: boolean;
}

/** On a terminal, 120 lines a second are for no one, unless a format is asked for. */
export const showsOneLine = (command: Command): boolean =>
  process.stdout.isTTY && command.getOptionValueSource('format') === 'default';

/** Prints the boards' poses on standard output, and their news on standard error. */
export class PosePrinter {
  private readonly news = new News();
  readonly wantsLight = this.news.wantsLight;
  private readonly writer: PoseWriter;
  private readonly display?: PoseDisplay;
  private header: string;
  private world = stationWorld();
  /** By board: the poses that a stalled pipe had no room for. A board with no pose has no entry. */
  private readonly skipped = new Map<string | undefined, number>();

  constructor({ format, full, names, oneLine }: Settings) {
    this.writer = poseWriter(format, { full, named: names[0] !== undefined, world: () => this.world });
    this.header = this.writer.header;
    if (oneLine) this.display = new PoseDisplay(names);
  }

  readonly onEvent = (event: BoardEvent): void => {
    for (const text of this.news.about(event)) {
      this.display?.clear();
      note(`pharos: ${text}`);
    }
  };

  readonly warn = (text: string): void => {
    this.display?.clear();
    warn(text);
  };

  readonly onPose = (report: PoseReport): void => {
    const { board } = report.pose;
    const stalled = process.stdout.writableLength > MOST_BYTES_WAITING;
    this.skipped.set(board, (this.skipped.get(board) ?? 0) + Number(stalled));
    this.world = report.world;
    if (this.display) this.display.show(report);
    else if (!stalled) process.stdout.write(this.header + this.writer.line(report.pose));
    this.header = '';
  };

  readonly close = (): void => this.display?.close();

  /** Owns up to any loss. A run that was not interrupted and gave no pose has no answer. */
  finish({ poses, boards }: ForwardSummary, interrupted: boolean): void {
    const reasons: string[] = [];
    for (const { name, losses, leftOut } of boards) {
      const lost = describeLosses({ ...losses, skipped: losses.skipped + (this.skipped.get(name) ?? 0) });
      if (lost) warn(ofBoard(name, `lost ${lost}.`));
      const left = `${leftOut} ${leftOut === 1 ? 'pose was' : 'poses were'} left out by --skip or --predict.`;
      if (!this.skipped.has(name)) reasons.push(ofBoard(name, leftOut > 0 ? left : this.news.reason(name)));
      else if (leftOut > 0) note(`pharos: ${ofBoard(name, left)}`);
    }
    if (poses === 0 && !interrupted) throw new NoAnswerError(`no pose came: ${reasons.join(' ')}`);
    if (poses > 0) for (const reason of reasons) warn(`no pose came from ${reason}`);
  }
}
