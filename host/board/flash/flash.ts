import { isRecentEnough, PICO_BOARD } from '../../../firmware/espruino/self-check.js';
import { InputError } from '../../errors.js';
import { quoted } from '../../formats/io/faults.js';
import { FILE_NAMES, type StorageFile } from './files.js';
import type { FirmwareOptions } from './options.js';
import { optionsToKeep, recallOptions } from './recall.js';
import { Repl, type ReplOptions } from './repl.js';
import {
  buildFirmware,
  CHUNK_BYTES,
  FILE_HEADER_BYTES,
  type Firmware,
  REMOVE_OLD,
  STORAGE,
  writeCalls,
} from './script.js';

export interface FlashOptions extends FirmwareOptions, ReplOptions {
  /** Take the defaults for the options that are left out. Unless this is set, the board keeps those that it has. */
  reset?: boolean;
  /** Called with the share that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface FlashResult {
  port: string;
  /** As Espruino names them. */
  board: string;
  version: string;
  flashBytes: number;
  /** The options that were left out, and taken from the board. */
  kept?: FirmwareOptions;
}

async function identify(repl: Repl): Promise<[board: string, version: string]> {
  const [board, version] = await repl.evaluate<[string, string]>('[process.env.BOARD,process.env.VERSION]');
  if (!isRecentEnough(String(version)))
    throw new InputError(
      `the board runs Espruino ${quoted(version)}. Update it to 2v21 or later with the Espruino IDE.`,
    );
  return [board, version];
}

function checkBoard(board: string, { board: wanted = 'pico' }: FirmwareOptions): void {
  if (wanted === 'pico' && board !== PICO_BOARD)
    throw new InputError(`the board is a ${quoted(board)}, not a Pico. Add --board generic, and --pins for its pins.`);
}

/** Before anything is erased. Other files in Storage are left alone. */
async function checkRoom(repl: Repl, { flashBytes }: Firmware): Promise<void> {
  const sizes = `${STORAGE}.list().map(n=>[n,${STORAGE}.read(n).length])`;
  const [total, files] = await repl.evaluate<[number, [string, number][]]>(`[process.env.STORAGE,${sizes}]`);
  const others = files.filter(([name]) => !FILE_NAMES.includes(name));
  const free = others.reduce((left, [, bytes]) => left - bytes - FILE_HEADER_BYTES, total);
  if (free >= flashBytes) return;
  throw new InputError(
    `the firmware takes ${flashBytes} bytes, and the board's Storage has ${free} free beside ${others.map(([name]) => quoted(name)).join(', ') || 'nothing'}. Save those elsewhere and erase them, as with ${STORAGE}.eraseAll().`,
  );
}

async function verify(repl: Repl, { name, content }: StorageFile, at: number): Promise<void> {
  const read = await repl.evaluate<string>(`btoa(${STORAGE}.read("${name}",${at},${CHUNK_BYTES}))`);
  if (read === content.subarray(at, at + CHUNK_BYTES).toString('base64')) return;
  throw new InputError(`${name} reads back wrong from byte ${at}. Flash again, over another cable if it repeats.`);
}

async function store(repl: Repl, { files, flashBytes }: Firmware, onProgress?: (share: number) => void): Promise<void> {
  let done = 0;
  for (const file of files) {
    for (const [index, call] of writeCalls(file).entries()) {
      await repl.evaluate(call);
      await verify(repl, file, index * CHUNK_BYTES);
      onProgress?.((done + index * CHUNK_BYTES) / flashBytes);
    }
    done += file.content.length;
  }
}

async function replace(repl: Repl, firmware: Firmware, onProgress?: (share: number) => void): Promise<void> {
  for (const call of REMOVE_OLD) await repl.evaluate(call);
  await store(repl, firmware, onProgress);
}

async function seeItStart(repl: Repl): Promise<void> {
  // reset() starts the tracker alone. load() then starts the user's saved code too, which may turn the output off.
  const first = await repl.typeAndWatch('reset()', (message) =>
    message.kind === 'setup' || message.kind === 'status' || message.kind === 'note' ? message : undefined,
  );
  if (first.kind === 'note') throw new InputError(`the firmware is stored, but reports: ${first.text}`);
  await repl.evaluate('load()');
}

/**
 * Stores the firmware, reads it back, and sees it start. Options that are left out stay as the board has them, and
 * `stations: []` has it forget its room. Cut off halfway, it leaves a board that starts no tracker.
 */
export async function flash(options: FlashOptions = {}): Promise<FlashResult> {
  let connected = false;
  try {
    return await Repl.use(options, async (repl) => {
      const [board, version] = await identify(repl);
      connected = true;
      const recalled = options.reset ? undefined : await recallOptions(repl);
      const kept = recalled && optionsToKeep(recalled, options);
      const firmware = buildFirmware({ ...options, ...kept });
      checkBoard(board, { ...options, ...kept });
      await checkRoom(repl, firmware);
      await replace(repl, firmware, options.onProgress).catch((error) => {
        if (!kept || !(error instanceof InputError)) throw error;
        throw new InputError(`${error.message} The board has lost its rig and options, so give them all.`);
      });
      await seeItStart(repl);
      return { port: repl.name, board, version, flashBytes: firmware.flashBytes, ...(kept && { kept }) };
    });
  } catch (error) {
    // With no board to complete them, a fault in the options is the first thing to mend.
    if (!connected) buildFirmware(options);
    throw error;
  }
}
