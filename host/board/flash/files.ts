// The files that go into the board's Storage.
import { existsSync, readFileSync } from 'node:fs';
import { CORE_FILE, MODULE_FILE, type Settings, TS4231_FILE } from '../../../firmware/espruino/settings.js';
import { Crc32 } from '../../../shared/math/crc32.js';
import { InputError } from '../../errors.js';
import { packagePath } from '../../package-root.js';
import { interpretedSettings } from './interpreted-settings.js';
import type { Plan } from './plan.js';
import { setupWords } from './setup-words.js';

export interface StorageFile {
  name: string;
  content: Buffer;
}

/** Espruino runs .boot0 to .boot3 at power-up and after reset(), and then the user's own code in .bootcde. */
export const BOOT_NAME = '.boot1';
/**
 * With echo off, Espruino prints no banner. Typed back by a terminal, the banner's escape code would open a bracket that
 * never closes, and the native engine's guard against echo would never see an error.
 */
const WITHOUT_BANNER = ';echo(0);setTimeout("echo(1)",0)';
export const bootFile = ({ engine }: Plan): StorageFile => ({
  name: BOOT_NAME,
  content: Buffer.from(`require("${MODULE_FILE}").start()${engine === 'js' ? '' : WITHOUT_BANNER}`),
});
export const FILE_NAMES = [BOOT_NAME, MODULE_FILE, CORE_FILE, TS4231_FILE];

export const crcOf = (content: Buffer): number => new Crc32().of(content, 0, content.length) >>> 0;

const inWholeWords = (bytes: Buffer): Buffer => Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);

/** As firmware/espruino/core-file.ts works it out. */
function coreChecksum(content: Buffer): number {
  let sum = 0;
  for (let at = 0; at < content.length; at += 4) sum = (sum * 33 + content.readInt32LE(at)) | 0;
  return sum;
}

function built(name: string): Buffer {
  const path = packagePath(`dist/firmware/${name}`);
  if (!existsSync(path)) throw new InputError(`${path} is missing. Run npm run build, or install the package again.`);
  // A bundle has Espruino's tokens as the characters 128 to 255.
  return name.endsWith('.js') ? Buffer.from(readFileSync(path, 'utf8'), 'latin1') : readFileSync(path);
}

function pinMode({ frontEnd, polarity }: Plan): Settings['mode'] {
  // A pull on either line upsets a TS4231.
  if (frontEnd === 'ts4231') return 'input';
  return polarity === 'low' ? 'input_pullup' : 'input_pulldown';
}

function moduleFile(bundle: string, plan: Plan, more: Partial<Settings>): StorageFile {
  const { pins, channels, dataPins } = plan;
  const settings: Settings = { pins, mode: pinMode(plan), channels, dataPins, imu: plan.imu, ...more };
  return {
    name: MODULE_FILE,
    content: Buffer.concat([Buffer.from(`var SETTINGS=${JSON.stringify(settings)};`), built(bundle)]),
  };
}

function engineFiles(plan: Plan): StorageFile[] {
  if (plan.engine === 'js')
    return [
      moduleFile(plan.channels ? 'js-timer.js' : 'js-watch.js', plan, { interpreted: interpretedSettings(plan) }),
    ];
  const input = plan.frontEnd === 'deck' ? 'deck' : plan.lighthouse === 2 ? 'coded' : 'pulses';
  const code = built(`${input}${plan.imu ? '-imu' : ''}.bin`);
  const setupAt = inWholeWords(code).length;
  const content = Buffer.concat([inWholeWords(code), setupWords(plan)]);
  return [
    { name: CORE_FILE, content },
    moduleFile(`native-${input}.js`, plan, { checksum: coreChecksum(content), setupAt }),
  ];
}

/** All but the boot file. */
export function firmwareFiles(plan: Plan): StorageFile[] {
  return [...engineFiles(plan), ...(plan.dataPins ? [{ name: TS4231_FILE, content: built('ts4231.js') }] : [])];
}
