import { KNOWN_TOLERANCE } from '../program/known-case.js';
import * as L from '../program/layout.js';
import { type Core, loadCore } from './core-file.js';
import type { Engine } from './module.js';
import { unpinAll } from './pinned-memory.js';
import { checkChip } from './self-check.js';
import { settings } from './settings.js';
import { prepareWakes } from './waking.js';

export type Command = (number: number, argument: number) => number;

/** Sets some hardware up, and returns what stops it. */
type StartInput = (ringAddress: (ring: number) => number, command: Command) => () => void;

/** Undefined while the engine is stopped. */
let core: Core | undefined;
const stops: (() => void)[] = [];

const command: Command = (number, argument) => (core ? core.call(number, argument) : 0);

function stop(): void {
  while (stops.length) (stops.pop() as () => void)();
  core = undefined;
  unpinAll();
}

function start(inputs: StartInput[], knownAnswer: number): () => void {
  try {
    checkChip();
    core = loadCore();
    command(L.COMMAND_START, core.address + (settings().setupAt as number));
    if (Math.abs(command(L.COMMAND_CHECK, 0) - knownAnswer) > KNOWN_TOLERANCE)
      throw 'the core gets a known case wrong. Flash with --engine js.';
    // Other boot code may hold the interpreter after this, and the rings would overrun.
    const timer = setTimeout(() => {
      for (const startInput of inputs) stops.push(startInput((ring) => command(L.COMMAND_ADDRESS, ring), command));
      wakeNow();
    }, 0);
    stops.push(() => clearTimeout(timer));
    // Espruino runs the timers that are due in the order in which they were made, so this one cannot come first.
    const wakeNow = prepareWakes(core, stops);
  } catch (words) {
    stop();
    throw words;
  }
  return stop;
}

/** The light's input comes first, since it starts the timer. */
export function nativeEngine(inputs: StartInput[], knownAnswer: number): Engine {
  const call = (number: number) => (on?: boolean) => void command(number, +(on as boolean));
  return {
    start: () => start(inputs, knownAnswer),
    describe: call(L.COMMAND_DESCRIBE),
    raw: call(L.COMMAND_RAW),
    serial: call(L.COMMAND_SERIAL),
    full: call(L.COMMAND_FULL),
    frames: call(L.COMMAND_FRAMES),
  };
}
