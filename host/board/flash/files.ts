// The files that go into the board's Storage.
import { existsSync, readFileSync } from 'node:fs';
import {
  CORE_FILE,
  type InterpretedSettings,
  MODULE_FILE,
  type Settings,
  TS4231_FILE,
} from '../../../firmware/espruino/settings.js';
import { CLOCK_HZ } from '../../../firmware/program/layout.js';
import { Crc32 } from '../../../shared/math/crc32.js';
import { FlatRig } from '../../../shared/pose/flat-rig.js';
import { InputError } from '../../errors.js';
import { identityPose, poseOfTransform } from '../../math/pose.js';
import { packagePath } from '../../package-root.js';
import { coreRig } from '../../track/core.js';
import type { Plan } from './plan.js';
import { setupWords } from './setup-words.js';

export interface StorageFile {
  name: string;
  content: Buffer;
}

/** Espruino runs .boot0 to .boot3 at power-up and after reset(), and then the user's own code in .bootcde. */
export const BOOT_FILE: StorageFile = { name: '.boot1', content: Buffer.from(`require("${MODULE_FILE}").start()`) };
export const FILE_NAMES = [BOOT_FILE.name, MODULE_FILE, CORE_FILE, TS4231_FILE];

/** The unit of setWatch's times, for the setup line. */
const WATCH_CLOCK_HZ = 2 ** 20;

export const crcOf = (content: Buffer): number => new Crc32().of(content, 0, content.length) >>> 0;

function built(name: string): Buffer {
  const path = packagePath(`dist/firmware/${name}`);
  if (!existsSync(path)) throw new InputError(`${path} is missing. Run npm run build, or install the package again.`);
  return readFileSync(path);
}

const rounded = (values: ArrayLike<number>): number[] => Array.from(values, (value) => Number(value.toFixed(7)));

function interpretedSettings({ rig, pins, channels, polarity }: Plan): InterpretedSettings {
  const core = coreRig(rig);
  const { flat, points, planeFromRig } = new FlatRig(core);
  if (!flat)
    throw new InputError(
      "the interpreted engine needs a flat rig, and this one's diodes share no plane. Use --engine native.",
    );
  const pose = rounded(poseOfTransform(planeFromRig));
  const diodes = core.positions.map((position, i) => `diode=${rounded(position)},${rounded(core.normals[i])}`);
  const numbers = pins.map((pin) => Number(pin.slice(1)));
  return {
    points: rounded(points),
    spread: rounded([core.squaredRadius() / 2])[0],
    planeFromRig: String(pose) === String(identityPose()) ? undefined : pose,
    // Channel 1's ring holds no repeats. Of pins that change together, the lowest number is timed first.
    reference: channels ? channels.indexOf(0) : numbers.indexOf(Math.min(...numbers)),
    edge: polarity === 'low' ? 'falling' : 'rising',
    setup: `clock=${channels ? CLOCK_HZ : WATCH_CLOCK_HZ} known=0 ${diodes.join(' ')}`,
  };
}

function pinMode({ frontEnd, polarity }: Plan): Settings['mode'] {
  // A pull on either line upsets a TS4231.
  if (frontEnd === 'ts4231') return 'input';
  return polarity === 'low' ? 'input_pullup' : 'input_pulldown';
}

function moduleFile(bundle: string, plan: Plan, more: Partial<Settings>): StorageFile {
  const { pins, channels, dataPins } = plan;
  const settings: Settings = { pins, mode: pinMode(plan), channels, dataPins, ...more };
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
  const input = plan.frontEnd === 'deck' ? 'deck' : 'pulses';
  const code = built(`${input}.bin`);
  const setupAt = Math.ceil(code.length / 4) * 4;
  const content = Buffer.concat([code, Buffer.alloc(setupAt - code.length), setupWords(plan)]);
  return [{ name: CORE_FILE, content }, moduleFile(`native-${input}.js`, plan, { crc: crcOf(content), setupAt })];
}

/** All but the boot file. */
export function firmwareFiles(plan: Plan): StorageFile[] {
  return [...engineFiles(plan), ...(plan.dataPins ? [{ name: TS4231_FILE, content: built('ts4231.js') }] : [])];
}
