import * as L from '../../../firmware/program/layout.js';
import type { Program } from '../../../firmware/program/program.js';

const COMMANDS: Record<string, number> = {
  describe: L.COMMAND_DESCRIBE,
  raw: L.COMMAND_RAW,
  serial: L.COMMAND_SERIAL,
  full: L.COMMAND_FULL,
  frames: L.COMMAND_FRAMES,
};
const CALL = new RegExp(`require\\(["']pharos["']\\)\\.(${Object.keys(COMMANDS).join('|')})\\((\\w*)\\)`);

/** Stands in for the REPL where the program runs on the host: obeys a typed line that calls the module. */
export function obeyLine(program: Program, line: string): void {
  const [, method, argument] = CALL.exec(line) ?? [];
  if (method) program.obey(COMMANDS[method], argument === 'true' || argument === '1');
}
