import { Commentary, explainOutage } from '../commentary.js';
import type { BoardEvent } from './boards.js';

/** Puts a board's name before what is said of it. */
export const ofBoard = (name: string | undefined, text: string): string =>
  name === undefined ? text : `${name}: ${text}`;

/** What there is to tell of each board, in words. */
export class News {
  private readonly commentaries = new Map<string | undefined, Commentary>();

  about({ board, message, outage }: BoardEvent): string[] {
    const texts = [outage && explainOutage(outage), this.of(board).about(message)];
    return texts.flatMap((text) => (text ? ofBoard(board, text) : []));
  }

  /** Why that board has no fix now. */
  reason(board?: string): string {
    return this.of(board).reason;
  }

  private of(board: string | undefined): Commentary {
    const commentary = this.commentaries.get(board) ?? new Commentary();
    this.commentaries.set(board, commentary);
    return commentary;
  }
}
