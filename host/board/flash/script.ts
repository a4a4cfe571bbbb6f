// The calls that put the files into Storage, one a line, as the REPL takes them.
import { MODULE_FILE } from '../../../firmware/espruino/settings.js';
import { BOOT_NAME, bootFile, crcOf, FILE_NAMES, firmwareFiles, type StorageFile } from './files.js';
import type { FirmwareOptions } from './options.js';
import { planFirmware } from './plan.js';

/** In base 64, this keeps a line within the 1 KB that Espruino can queue while its flash is busy. */
export const CHUNK_BYTES = 576;
export const STORAGE = 'require("Storage")';
/** Not by name, or Espruino's tools would look for the module on the web. */
const TRACKER = `Modules.getCached().filter(n=>n=="${MODULE_FILE}").map(n=>require(n))`;

/** The boot file goes first, so that nothing starts from files that are half written. */
export const REMOVE_OLD = [
  `${STORAGE}.erase("${BOOT_NAME}")`,
  // The next load() would call that listener, whose code is about to be erased.
  `${TRACKER}.forEach(t=>{t.stop();E.removeListener("kill",t.stop)})`,
  `${JSON.stringify(FILE_NAMES.slice(1))}.forEach(n=>${STORAGE}.erase(n))`,
];

export function writeCalls({ name, content }: StorageFile): string[] {
  const calls: string[] = [];
  for (let at = 0; at < content.length; at += CHUNK_BYTES) {
    const data = `atob("${content.subarray(at, at + CHUNK_BYTES).toString('base64')}")`;
    calls.push(`${STORAGE}.write("${name}",${data},${at},${content.length})`);
  }
  return calls;
}

export interface Firmware {
  /** Everything that is stored, the boot file last. */
  files: StorageFile[];
  /** What they take of the board's flash, with Storage's header for each. */
  flashBytes: number;
  /** A program that stores and starts them, for the stock `espruino` command or the Web IDE. */
  script: string;
}

export const FILE_HEADER_BYTES = 32;

export function buildFirmware(options: FirmwareOptions = {}): Firmware {
  const plan = planFirmware(options);
  const stored = firmwareFiles(plan);
  const intact = stored.map(({ name, content }) => `E.CRC32(${STORAGE}.read("${name}"))==${crcOf(content)}`).join('&&');
  const lines = [
    ...REMOVE_OLD,
    ...stored.flatMap(writeCalls),
    `if(${intact}){${writeCalls(bootFile(plan))};load();}else{print("The upload arrived damaged. Send it again.");}`,
  ];
  const files = [...stored, bootFile(plan)];
  const flashBytes = files.reduce((sum, { content }) => sum + FILE_HEADER_BYTES + Math.ceil(content.length / 4) * 4, 0);
  return { files, flashBytes, script: `${lines.join(';\n')}\n` };
}
