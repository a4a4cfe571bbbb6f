import { KNOWN_TOLERANCE } from '../program/known-case.js';
import * as L from '../program/layout.js';
import { findCore } from './core-file.js';
import { type Engine, emitPose, tracker } from './module.js';
import { pinMemory, releaseMemory } from './pinned-memory.js';
import { startPolling } from './polling.js';
import { checkChip } from './self-check.js';
import { settings } from './settings.js';

/** Takes the address of each ring, and returns what stops it. */
type StartInput = (ringAddress: (ring: number) => number) => () => void;

/** 0 while the engine is stopped. */
let memoryAddress = 0;

const command = (number: number, argument: number): number =>
  memoryAddress && findCore().call(number, memoryAddress, argument);
const addressOf = (thing: number): number => command(L.COMMAND_ADDRESS, thing);

function run(memory: string, startInput: StartInput): (() => void)[] {
  const pose = new Float32Array(E.toArrayBuffer(memory), addressOf(L.ADDRESS_POSE) - memoryAddress, L.POSE_NUMBERS);
  const announce = (result: number): void => {
    if (result & L.POLL_NEW_POSE) emitPose(pose[10] + pose[11], pose);
  };
  return [startInput(addressOf), startPolling(memoryAddress, addressOf(L.ADDRESS_OUTPUT), tracker, announce)];
}

function start(startInput: StartInput, knownAnswer: number): () => void {
  checkChip();
  const address = findCore().address;
  const memory = pinMemory(peek32(address));
  let stops: (() => void)[] = [];
  const stop = (): void => {
    for (const stopPart of stops) stopPart();
    memoryAddress = 0;
    releaseMemory(memory);
  };
  memoryAddress = E.getAddressOf(memory, true);
  command(L.COMMAND_START, address + (settings().setupAt as number));
  if (Math.abs(command(L.COMMAND_CHECK, 0) - knownAnswer) > KNOWN_TOLERANCE) {
    stop();
    throw 'the core gets a known case wrong. Flash with --engine js.';
  }
  // At power-up the banner holds the interpreter for a second after this, and the rings would overrun.
  const timer = setTimeout(() => {
    stops = run(memory, startInput);
  }, 0);
  stops = [() => clearTimeout(timer)];
  return stop;
}

export function nativeEngine(startInput: StartInput, knownAnswer: number): Engine {
  return {
    start: () => start(startInput, knownAnswer),
    describe: () => command(L.COMMAND_DESCRIBE, 0),
    raw: (enabled) => command(L.COMMAND_RAW, +enabled),
    serial: (enabled) => command(L.COMMAND_SERIAL, +enabled),
  };
}
