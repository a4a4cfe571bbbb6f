import type { Losses } from '../board/losses.js';
import { Timeline } from '../board/timeline.js';
import type { BoardMessage } from '../board/types.js';
import type { Source } from '../formats/input.js';
import type { RecordingOptions } from '../track/recording.js';
import { BoardWatcher } from './board-watcher.js';
import { historyOfFile } from './file-history.js';
import { History } from './history.js';
import { serve, type Viewer } from './server.js';

export interface ViewOptions {
  /** The page's port on the loopback interface. Left out, it is any free one. */
  listen?: number;
}

export interface LiveViewer extends Viewer {
  /** Give it each message of `readBoard({ setup: true })`, and that stream's losses. */
  show(message: BoardMessage, losses: Losses): void;
}

/** A page draws 60 times a second at most, so poses go to it in small batches. */
const BATCH_MILLISECONDS = 15;

/** Reads any recording, and serves a page that plays it. */
export async function viewFile(source: Source, options: ViewOptions & RecordingOptions = {}): Promise<Viewer> {
  return serve(await historyOfFile(source, options), options.listen);
}

/** Serves a page that shows a board live, under this name. */
export async function viewLive(name: string, options: ViewOptions = {}): Promise<LiveViewer> {
  const history = new History(name, true);
  const { url, close } = await serve(history, options.listen);
  const watcher = new BoardWatcher(history);
  const timeline = new Timeline();
  const timer = setInterval(() => history.flush(), BATCH_MILLISECONDS);
  return {
    url,
    show: (message, losses) => watcher.onMessage(timeline.place(message), message, losses),
    close() {
      clearInterval(timer);
      return close();
    },
  };
}
