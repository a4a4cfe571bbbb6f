import { CORE_FILE, settings } from './settings.js';

/** The native core, which runs in place from Storage. */
export interface Core {
  file: string;
  address: number;
  call(command: number, memory: number, argument: number): number;
}

/** The file starts with a word that holds the size of the core's memory. Bit 0 marks Thumb code. */
const ENTRY_OFFSET = 4 + 1;

let core: Core | undefined;

/** Where the core is now: Storage moves its files when it compacts. */
export function findCore(): Core {
  if (core && E.getAddressOf(core.file, true) === core.address) return core;
  const file = require('Storage').read(CORE_FILE);
  if (!file || E.CRC32(file) !== settings().crc) throw 'the core is damaged. Run pharos flash.';
  const address = E.getAddressOf(file, true);
  core = { file: file, address: address, call: E.nativeCall(address + ENTRY_OFFSET, 'int(int,int,int)') };
  return core;
}
