// Wakes the native core when it asks, and moves its lines to the console.
import { KNOWN_TOLERANCE } from '../program/known-case.js';
import * as L from '../program/layout.js';
import { USART_CR1_TXEIE, USART1_CR1 } from '../registers.js';
import { type Engine, emitPose, tracker } from './module.js';
import { pinMemory, releaseMemory } from './pinned-memory.js';
import { checkChip } from './self-check.js';
import { CORE_FILE, settings } from './settings.js';

type Core = (command: number, memory: number, argument: number) => number;

/** The core's file starts with a word that holds the size of its memory. Bit 0 marks Thumb code. */
const ENTRY_OFFSET = 4 + 1;

// Espruino searches every scope before it finds a built-in. Names of our own save 20,000 instructions a wake.
const ports = global as unknown as Record<string, EspruinoSerial>;
const later = global.setTimeout;
const getAddressOf = E.getAddressOf;
const getConsole = E.getConsole;
const memoryArea = E.memoryArea;

let timer: ReturnType<typeof setTimeout>;
let core: Core;
let file: string;
let fileAddress: number;
/** 0 while the engine is stopped. */
let memoryAddress = 0;
let outputAddress: number;
let pose: ArrayLike<number>;

/** The core runs in place, from Storage, where compaction may move it. */
function findCore(): void {
  file = require('Storage').read(CORE_FILE);
  if (!file || E.CRC32(file) !== settings().crc) throw 'the native core is damaged. Run pharos flash again.';
  fileAddress = getAddressOf(file, true);
  core = E.nativeCall(fileAddress + ENTRY_OFFSET, 'int(int,int,int)');
}

function command(number: number, argument: number): number {
  if (!memoryAddress) return 0;
  if (getAddressOf(file, true) !== fileAddress) findCore();
  return core(number, memoryAddress, argument);
}

/** Without USB the console is Serial1, at 9600 baud. It gets bytes only while it is idle, so that no write waits. */
function roomOf(name: string): number {
  if (name === 'Serial1') return peek32(USART1_CR1) & USART_CR1_TXEIE ? 0 : L.TRANSMIT_BYTES;
  return ports[name] ? L.AMPLE_ROOM : 0;
}

function announce(result: number): void {
  if (result & L.POLL_NEW_POSE) emitPose(pose[10] + pose[11], pose);
}

/** Runs for every sweep, and each token here costs a thousand instructions, even in a branch that is not taken. */
function wake(): void {
  if (getAddressOf(file, true) !== fileAddress) findCore();
  const name = getConsole();
  const result = core(L.COMMAND_POLL, memoryAddress, name === 'USB' ? L.AMPLE_ROOM : roomOf(name));
  // The next wake is set first, so that a Ctrl-C during the write does not end the chain.
  timer = later(wake, (result & L.POLL_DELAY_MASK) / L.POLL_DELAYS_A_MILLISECOND);
  if (result >> L.POLL_BYTES_SHIFT) ports[name].write(memoryArea(outputAddress, result >> L.POLL_BYTES_SHIFT));
  if (tracker['#onpose']) announce(result);
}

/** `startInput` takes the address of each ring, and returns what stops it. */
export function nativeEngine(startInput: (ring: (index: number) => number) => () => void, answer: number): Engine {
  return {
    start: () => {
      checkChip();
      findCore();
      const memory = pinMemory(peek32(fileAddress));
      const addressOf = (thing: number): number => command(L.COMMAND_ADDRESS, thing);
      const release = (): void => {
        memoryAddress = 0;
        pose = [];
        releaseMemory(memory);
      };
      memoryAddress = getAddressOf(memory, true);
      command(L.COMMAND_START, fileAddress + (settings().setupAt as number));
      if (Math.abs(command(L.COMMAND_CHECK, 0) - answer) > KNOWN_TOLERANCE) {
        release();
        throw 'the native core gets a known case wrong. Flash with --engine js.';
      }
      outputAddress = addressOf(L.ADDRESS_OUTPUT);
      pose = new Float32Array(E.toArrayBuffer(memory), addressOf(L.ADDRESS_POSE) - memoryAddress, L.POSE_NUMBERS);
      let stopInput: (() => void) | undefined;
      // At power-up the banner holds the interpreter for a second after this, and the rings would overrun.
      timer = later(() => {
        stopInput = startInput(addressOf);
        wake();
      }, 0);
      return () => {
        if (stopInput) stopInput();
        clearTimeout(timer);
        release();
      };
    },
    describe: () => command(L.COMMAND_DESCRIBE, 0),
    raw: (enabled) => command(L.COMMAND_RAW, +enabled),
    serial: (enabled) => command(L.COMMAND_SERIAL, +enabled),
  };
}
