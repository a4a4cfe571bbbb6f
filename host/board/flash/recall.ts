// What a board was flashed with. It is read from the firmware itself, so it takes no flash, and the first release has it too.
import { MODULE_FILE, type Settings } from '../../../firmware/espruino/settings.js';
import { InputError } from '../../errors.js';
import type { BoardSetup } from '../../model/board-messages.js';
import type { FirmwareOptions } from './options.js';
import { isDeckRig } from './plan.js';
import type { Repl } from './repl.js';
import { STORAGE } from './script.js';

export const TRACKER = `require("${MODULE_FILE}")`;
const SETTINGS_BYTES = 2000;

/** Undefined for a board with no tracker. */
export async function readSettings(repl: Repl): Promise<Settings | undefined> {
  const head = await repl.evaluate<string | undefined>(`${STORAGE}.read("${MODULE_FILE}",0,${SETTINGS_BYTES})`);
  const json = /^var SETTINGS=(\{.*?\});/.exec(head ?? '')?.[1];
  return json ? JSON.parse(json) : undefined;
}

async function readSetup(repl: Repl): Promise<BoardSetup> {
  const answer = await repl.typeAndWatch(`${TRACKER}.start().serial(true);${TRACKER}.describe()`, (message) => {
    if (message.kind === 'setup') return message.setup;
    return message.kind === 'note' && !/deck|TS4231|IMU/.test(message.text) ? message.text : undefined;
  });
  if (typeof answer !== 'string') return answer;
  throw new InputError(
    `the firmware on the board cannot tell its rig and stations, since it reports "${answer}" Give all of its options again, with --reset.`,
  );
}

function frontEndOf({ pins, dataPins, mode }: Settings): FirmwareOptions {
  if (pins.length === 0) return { frontEnd: 'deck' };
  if (dataPins) return { frontEnd: 'ts4231', pins, dataPins };
  // A comparator that is low during light is set up just as a TS3633 is.
  return mode === 'input_pulldown' ? { frontEnd: 'comparator', polarity: 'high', pins } : { frontEnd: 'ts3633', pins };
}

export async function recallOptions(repl: Repl): Promise<FirmwareOptions | undefined> {
  const settings = await readSettings(repl);
  if (!settings) return undefined;
  const { rig, stations, input, imu } = await readSetup(repl);
  return {
    board: settings.interpreted && !settings.channels ? 'generic' : 'pico',
    engine: settings.interpreted ? 'js' : 'native',
    ...frontEndOf(settings),
    lighthouse: input === 'pulses' ? 1 : 2,
    imu: imu as FirmwareOptions['imu'],
    rig,
    stations,
  };
}

/** The recalled options that are not given anew, less those that belong to a choice that has changed. */
export function optionsToKeep(recalled: FirmwareOptions, given: FirmwareOptions): FirmwareOptions {
  const asked = { ...given, frontEnd: given.frontEnd ?? (isDeckRig(given.rig) ? 'deck' : undefined) };
  const changes = (key: keyof FirmwareOptions): boolean => asked[key] !== undefined && asked[key] !== recalled[key];
  const kept = { ...recalled };
  const drop = (...keys: (keyof FirmwareOptions)[]): void => {
    for (const key of keys) delete kept[key];
  };
  if (changes('board')) drop('engine', 'pins', 'dataPins');
  if (changes('frontEnd')) drop('dataPins', 'polarity', 'lighthouse');
  if (changes('frontEnd') && [asked.frontEnd, recalled.frontEnd].includes('deck')) drop('rig', 'pins', 'stations');
  if (changes('lighthouse') || (changes('frontEnd') && recalled.lighthouse === 2)) drop('stations');
  if (asked.engine === 'js' || asked.board === 'generic') drop('stations', 'imu');
  drop(...(Object.keys(asked) as (keyof FirmwareOptions)[]).filter((key) => asked[key] !== undefined));
  return kept;
}
