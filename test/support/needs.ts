// What some tests need beyond npm. They skip aloud without it; in CI only the Pico image may be missing.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const dataFolder = process.env.PHAROS_DATA ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));

export const dataPath = (relative) => join(dataFolder, relative);

export const picoImagePath =
  process.env.PHAROS_PICO_IMAGE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'pharos', 'pico.bin');

/** For `describe.skipIf(lacks(...))`. */
export function lacks(present, what, { optionalInCi = false } = {}) {
  if (present) return false;
  if (process.env.CI && !optionalInCi) throw new Error(`CI needs ${what}`);
  console.warn(`Skipped: this needs ${what}`);
  return true;
}

export const lacksData = () => lacks(existsSync(dataFolder), 'the real recordings (set PHAROS_DATA)');

export const lacksPicoImage = () =>
  lacks(existsSync(picoImagePath), 'an Espruino Pico image (set PHAROS_PICO_IMAGE)', { optionalInCi: true });

/** The program that the environment variable `setting` names, or else `name` on the PATH. */
export function findProgram(name, setting) {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
  return (process.env[setting] ? [process.env[setting]] : onPath).find(existsSync);
}

export const lacksProgram = (name, setting) =>
  lacks(findProgram(name, setting), `${name} (install it or set ${setting})`);
