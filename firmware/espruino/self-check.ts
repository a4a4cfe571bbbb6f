// What is checked at start-up. Each check throws its cause and remedy, in words.
import { DBGMCU_DEV_ID_MASK, DBGMCU_IDCODE } from '../registers.js';

/** As major * 100 + minor. E.toFlatString came with it. */
export const OLDEST_VERSION = 218;
export const PICO_BOARD = 'PICO_R1_3';
/** STM32F401xD and xE, and xB and xC. */
const DEVICE_IDS = [0x433, 0x423];

export function versionNumber(version: string): number {
  const parts = version.split('v');
  return +parts[0] * 100 + parseInt(parts[1], 10);
}

export function checkVersion(): void {
  const version = process.env.VERSION as string;
  if (versionNumber(version) < OLDEST_VERSION) throw 'Espruino ' + version + ' is too old. Update it to 2v18 or later.';
}

export function checkChip(): void {
  const board = process.env.BOARD;
  // Another chip may fault on this address. Some read 0 there unless a debugger is attached.
  const id = board === PICO_BOARD ? peek32(DBGMCU_IDCODE) & DBGMCU_DEV_ID_MASK : -1;
  if (id && DEVICE_IDS.indexOf(id) < 0) throw 'this ' + board + " has not the Pico's chip. Flash with --board generic.";
}
