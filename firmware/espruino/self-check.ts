// What is checked at start-up. Each check throws its cause and remedy, in words.
import { DBGMCU_DEV_ID_MASK, DBGMCU_IDCODE } from '../registers.js';

export const PICO_BOARD = 'PICO_R1_3';
/** The STM32F401xD and xE. */
const PICO_DEVICE_ID = 0x433;

/** Before 2v21, a write to a USB port that nobody reads waits for ever. */
export const isRecentEnough = (version: string): boolean => parseFloat(version.replace('v', '.')) >= 2.21;

export function checkVersion(): void {
  const version = process.env.VERSION as string;
  if (!isRecentEnough(version)) throw 'Espruino ' + version + ' is too old. Update to 2v21 or later.';
}

export function checkChip(): void {
  const board = process.env.BOARD;
  // Another chip may fault on this address. Some read 0 there unless a debugger is attached.
  const id = board === PICO_BOARD ? peek32(DBGMCU_IDCODE) & DBGMCU_DEV_ID_MASK : -1;
  if (id && id !== PICO_DEVICE_ID) throw 'this ' + board + ' has another chip. Flash with --board generic.';
}
