// What `require("pharos")` gives, whichever engine is behind it.
import { note } from './console.js';
import { checkVersion } from './self-check.js';

export interface Engine {
  /** Throws words when it cannot. Returns what stops it. */
  start(): () => void;
  describe(): void;
  raw(enabled: boolean): void;
  serial(enabled: boolean): void;
  /** These two need a sigma and a velocity, which only the native engine has. */
  full?(enabled: boolean): void;
  frames?(enabled: boolean): void;
}

interface TrackerModule extends Omit<Engine, 'start'> {
  start(): TrackerModule;
  stop(): void;
  emit(event: 'pose', pose: object): void;
  /** Where Espruino keeps the listeners. */
  '#onpose'?: unknown;
}

const COMPLAINT_MILLISECONDS = 1000;

export const tracker = exports as TrackerModule;

/** `values` are x, y, z, qw, qx, qy, qz, rms, hits and flags. */
export function emitPose(t: number, values: ArrayLike<number>, more?: object): void {
  const pose = [].slice.call(values, 0, 7);
  tracker.emit('pose', Object.assign({ t: t, pose: pose, rms: values[7], hits: values[8], flags: values[9] }, more));
}

export function publish(engine: Engine): void {
  let stop: (() => void) | undefined;
  // Finding that a property is missing takes ten times as long as reading it.
  tracker['#onpose'] = undefined;
  Object.assign(tracker, engine);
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
  // reset(), load() and save() free all memory, but leave the DMA streams writing to it.
  E.on('kill', tracker.stop);
}
