// What `require("pharos")` gives, whichever engine is behind it.
import { note } from './console.js';
import { checkVersion } from './self-check.js';

export interface Engine {
  /** Throws words when it cannot. Returns what stops it. */
  start(): () => void;
  describe(): void;
  raw(enabled: boolean): void;
  serial(enabled: boolean): void;
}

interface TrackerModule {
  start(): TrackerModule;
  stop(): void;
  describe(): void;
  raw(enabled: boolean): void;
  serial(enabled: boolean): void;
  emit(event: 'pose', pose: object): void;
  /** Where Espruino keeps the listeners. */
  '#onpose'?: unknown;
}

const COMPLAINT_MILLISECONDS = 1000;

export const tracker = exports as TrackerModule;

/** `values` are x, y, z, qw, qx, qy, qz, rms, hits and flags. */
export function emitPose(t: number, values: ArrayLike<number>): void {
  const pose = [].slice.call(values, 0, 7);
  tracker.emit('pose', { t: t, pose: pose, rms: values[7], hits: values[8], flags: values[9] });
}

export function publish(engine: Engine): void {
  let stop: (() => void) | undefined;
  // Finding that a property is missing takes ten times as long as reading it.
  tracker['#onpose'] = undefined;
  tracker.start = () => {
    if (stop) return tracker;
    try {
      checkVersion();
      stop = engine.start();
      engine.describe();
    } catch (words) {
      // The host may connect at any time.
      const timer = setInterval(note, COMPLAINT_MILLISECONDS, words);
      stop = () => clearInterval(timer);
    }
    return tracker;
  };
  tracker.stop = () => {
    if (stop) stop();
    stop = undefined;
  };
  tracker.serial = engine.serial;
  tracker.raw = engine.raw;
  tracker.describe = engine.describe;
  // reset(), load() and save() free all memory, but leave the DMA streams writing to it.
  E.on('kill', tracker.stop);
}
