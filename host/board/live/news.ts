import { Advisor } from '../../findings/advisor.js';
import { Commentary, explainOutage } from '../commentary.js';
import type { BoardEvent } from './boards.js';

/** Puts a board's name before what is said of it. */
export const ofBoard = (name: string | undefined, text: string): string =>
  name === undefined ? text : `${name}: ${text}`;

/** What there is to tell of each board, in words. */
export class News {
  private readonly commentaries = new Map<string | undefined, Commentary>();
  private readonly advisors = new Map<string | undefined, Advisor>();

  /** For `followBoards`, so that a poor fit can be traced to its cause. */
  readonly wantsLight = (board: string | undefined): boolean => this.advisors.get(board)?.wantsLight() ?? false;

  about({ board, message, outage }: BoardEvent): string[] {
    const advisor = this.advisors.get(board) ?? new Advisor();
    this.advisors.set(board, advisor);
    const warnings = advisor.about(message).map((text) => `warning: ${text}`);
    const texts = [outage && explainOutage(outage), this.of(board).about(message), ...warnings];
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
