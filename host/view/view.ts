import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openInput, type Source } from '../formats/io/input.js';
import type { BoardMessage } from '../model/board-messages.js';
import type { Losses } from '../model/losses.js';
import { Timeline } from '../model/timeline.js';
import type { RecordingOptions } from '../track/recording.js';
import { BoardWatchers } from './board-watcher.js';
import type { CoverageView, Guide } from './feed.js';
import { addFile } from './file-history.js';
import { History } from './history.js';
import { serve, type Viewer } from './server.js';

export interface ViewOptions {
  /** The page's port on the loopback interface. Left out, it is any free one. */
  listen?: number;
}

export interface LiveViewer extends Viewer {
  /** Give it each message of `readBoard({ setup: true })`, and that stream's losses. Several boards need their `origin`. */
  show(message: BoardMessage, losses: Losses, origin?: { board?: string; time: number }): void;
}

/** What `viewLive` gives. */
export interface GuidingViewer extends LiveViewer {
  /** Whether the board should send its raw light just now, so that a poor fit can be traced to its cause. */
  wantsLight(board?: string): boolean;
  /** Puts instructions above the view. The last ones stay on the page when it is closed. */
  guide(guide: Guide): void;
  /** Of the first board, as of its latest status. */
  coverage(): CoverageView | undefined;
  /** Forgets the trail and the coverage, for a new walk or a new world frame. */
  restart(): void;
}

export interface FileViewer extends Viewer {
  /** A long file is still being read while the page opens. This settles when that is done, or has failed. */
  complete: Promise<void>;
}

/** A file that cannot be read mostly says so in this time, before there is a page for it. */
const PATIENCE_MILLISECONDS = 300;
/** A page draws 60 times a second at most, so poses go to it in small batches. */
const BATCH_MILLISECONDS = 15;

/** Serves a page that plays any recording. */
export async function viewFile(source: Source, options: ViewOptions & RecordingOptions = {}): Promise<FileViewer> {
  const input = await openInput(source);
  const history = new History(basename(input.name), false);
  let abandoned = false;
  const abandon = (): Promise<void> => {
    abandoned = true;
    return input.close();
  };
  // To its reader, a file that is closed early looks cut short.
  const complete = addFile(history, input, { ...options, warn: (text) => abandoned || options.warn?.(text) });
  try {
    await Promise.race([complete, sleep(PATIENCE_MILLISECONDS)]);
    const { url, close } = await serve(history, options.listen);
    return { url, complete, close: () => close().then(abandon) };
  } catch (error) {
    await abandon();
    throw error;
  }
}

/** Serves a page that shows a board live, under this name. */
export async function viewLive(name: string, options: ViewOptions = {}): Promise<GuidingViewer> {
  const history = new History(name, true);
  const { url, close } = await serve(history, options.listen);
  const watchers = new BoardWatchers(history);
  const timeline = new Timeline();
  const timer = setInterval(() => history.flush(), BATCH_MILLISECONDS);
  let seconds = 0;
  let start: number | undefined;
  return {
    url,
    show(message, losses, origin) {
      // Only the host's clock is common to several boards.
      start ??= origin?.time;
      seconds = origin?.board === undefined ? timeline.place(message) : Math.max(0, origin.time - (start ?? 0));
      watchers.of(origin?.board).onMessage(seconds, message, losses);
    },
    wantsLight: (board) => watchers.of(board).advisor.wantsLight(),
    guide: (guide) => history.add({ kind: 'guide', guide }),
    coverage: () => [...watchers.byName.values()][0]?.moment?.coverage,
    restart() {
      for (const watcher of watchers.byName.values()) watcher.restart();
      history.restart(seconds);
    },
    close() {
      clearInterval(timer);
      history.flush();
      return close();
    },
  };
}
