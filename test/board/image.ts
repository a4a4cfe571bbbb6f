import { readFileSync } from 'node:fs';
import { FLASH_SIZE, SRAM_BASE, SRAM_SIZE } from './chip/memory-map.js';

/** In flash the bootloader comes first, then Storage, then the interpreter. */
export const STORAGE_OFFSET = 0x4000;
export const INTERPRETER_OFFSET = 0x10000;

/** The offset in flash at which this vector table starts its program, or NaN if it is no vector table. */
function entryOffset(bytes) {
  if (bytes.length < 8) return Number.NaN;
  const stackTop = bytes.readUInt32LE(0) - SRAM_BASE;
  return stackTop > 0 && stackTop <= SRAM_SIZE ? bytes.readUInt32LE(4) % FLASH_SIZE : Number.NaN;
}

/** The interpreter in an image: either all of it, or what follows the bootloader in a download from espruino.com. */
export function readInterpreter(path) {
  const image = readFileSync(path);
  const interpreter = entryOffset(image) < INTERPRETER_OFFSET ? image.subarray(INTERPRETER_OFFSET) : image;
  if (entryOffset(interpreter) >= INTERPRETER_OFFSET && interpreter.length <= FLASH_SIZE - INTERPRETER_OFFSET) {
    return interpreter;
  }
  throw new Error(
    `${path} is not firmware for the Espruino Pico. Download espruino_2v29_pico_1r3.bin from espruino.com.`,
  );
}
