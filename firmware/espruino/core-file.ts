// The native core runs in place from Storage, which moves its files when it compacts.
import { COMMAND_WAKE } from '../program/layout.js';
import { pinMemory, pinValue } from './pinned-memory.js';
import { CORE_FILE, settings } from './settings.js';

export interface Core {
  /** Where the file is now. */
  address: number;
  memory: ArrayBuffer;
  call(command: number, argument: number): number;
  wake(): void;
}

/**
 * Espruino keeps the string that Storage gave pointing at the file, and at 0 once that is erased. So each call goes
 * through these few instructions in RAM, which follow that pointer. The file starts with a word that is no code.
 *
 *     wake: movs r0, #COMMAND_WAKE
 *     call: mov r2, r1;  ldr r3, string;  ldr r3, [r3];  cbz r3, gone
 *           adr r1, memory;  adds r3, #5;  bx r3
 *     gone: bx lr;  nop
 *     string: .word
 *     memory:
 */
const TRAMPOLINE = [0x460a2000 | COMMAND_WAKE, 0x681b4b03, 0xa103b113, 0x47183305, 0xbf004770];
const TRAMPOLINE_BYTES = 24;
const TWO_INTEGERS = 'int(int,int)';
/** Bit 0 of an address marks Thumb code. */
const WAKE_OFFSET = 0 + 1;
const CALL_OFFSET = 2 + 1;

/**
 * Takes 33 times the sum so far, plus the next word, in under a millisecond. `E.CRC32` would delay each start by 63.
 *
 *           movs r2, #0
 *     next: ldm r0!, {r3};  add r2, r2, r2, lsl #5;  adds r2, r3;  cmp r0, r1;  blo next
 *           mov r0, r2;  bx lr
 */
const CHECKSUM = 'ACIIyALrQhLSGIhC+dMQRnBH';

export function loadCore(): Core {
  const file = require('Storage').read(CORE_FILE);
  const address = file && E.getAddressOf(file, true);
  const checksum = E.nativeCall<(start: number, end: number) => number>(1, TWO_INTEGERS, atob(CHECKSUM));
  if (!file || checksum(address, address + file.length) !== settings().checksum)
    throw 'the core is damaged. Run pharos flash.';
  const string = pinValue(file, 0, address);
  const memory = pinMemory(TRAMPOLINE_BYTES + peek32(address));
  const start = E.getAddressOf(memory, true);
  poke32(start, TRAMPOLINE.concat(string));
  return {
    address: address,
    memory: memory,
    call: E.nativeCall(start + CALL_OFFSET, TWO_INTEGERS),
    wake: E.nativeCall(start + WAKE_OFFSET, 'void()'),
  };
}
