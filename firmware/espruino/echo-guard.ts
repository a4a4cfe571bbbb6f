// A terminal with its echo on, as `cat` leaves it, types all that the board prints back into the REPL. That soon takes
// all of the interpreter's time and memory. The sign of it is the error that one of the board's own lines or errors causes as
// code. The board then moves its console away, and goes on writing to USB.

const ERROR_EVENT = 'uncaughtException';
const CTRL_C = '\x03';
/** Programs put this before a line. A terminal echoes both as plain letters. */
const QUIETLY = '\x10';
const CLEAR_LINE = '\x1b[2H';
/** The board prints at least once a second. */
const SILENCE_MILLISECONDS = 1500;

/** Where Espruino keeps the listeners. */
type Process = { '#onuncaughtException': unknown[] };

/** `keepToUsb` tells the core to write to USB wherever the console is. Returns what stops the guard. */
export function guardAgainstEcho(keepToUsb: (keep: boolean) => void): () => void {
  let timer: ReturnType<typeof setInterval> | undefined;
  let heard: boolean;
  const giveBack = (typed: string): void => {
    if (!timer) return;
    clearInterval(timer);
    timer = undefined;
    USB.removeAllListeners('data');
    keepToUsb(false);
    E.setConsole('USB');
    USB.inject(CLEAR_LINE + typed);
  };
  const onError = (error: unknown): void => {
    // Espruino prints only an error that no listener has caught.
    if (!/"(\$P1|Uncaught)"/.test('' + error)) {
      if ((process as unknown as Process)['#onuncaughtException'].length < 2) throw error;
      return;
    }
    if (timer) return;
    keepToUsb(true);
    E.setConsole(null, { force: true });
    USB.on('data', (text) => {
      heard = true;
      if (text.includes(CTRL_C) || text.includes(QUIETLY)) giveBack(text);
    });
    timer = setInterval(() => {
      if (!heard) giveBack('');
      heard = false;
    }, SILENCE_MILLISECONDS);
  };
  process.on(ERROR_EVENT, onError);
  return () => {
    process.removeListener(ERROR_EVENT, onError);
    giveBack('');
  };
}
