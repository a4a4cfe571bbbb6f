// From what the user asks for to a checked plan of what goes on the board.

import { DECK_KEYS, DIODE_COUNT, MOST_STORED_STATIONS, PULSE_KEYS } from '../../../firmware/program/layout.js';
import { InputError } from '../../errors.js';
import { checkRig } from '../../formats/check-rig.js';
import { BUILT_IN_RIGS } from '../../model/built-in-rigs.js';
import type { RigDescription } from '../../model/tracking.js';
import { IMU_CHIP_NAMES } from '../imu/chips.js';
import { checkImuPlan } from '../imu/plan.js';
import { checkSampledPins, checkVersion } from './bare-receivers.js';
import {
  BOARDS,
  DEFAULT_DATA_PINS,
  DEFAULT_PINS,
  ENGINES,
  type FirmwareOptions,
  FRONT_ENDS,
  POLARITIES,
} from './options.js';
import { checkAllDifferent, checkFreeOnPico, checkWatchable, DECK_PINS, pinNames, timerChannels } from './pins.js';

export interface Plan
  extends Required<Omit<FirmwareOptions, 'pins' | 'dataPins' | 'imu'>>,
    Pick<FirmwareOptions, 'imu'> {
  /** Empty for the deck. */
  pins: string[];
  dataPins?: string[];
  /** With timer capture. */
  channels?: number[];
}

function choice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new InputError(`there is no ${name} called ${JSON.stringify(value)}. Choose ${choices.join(' or ')}.`);
}

export const isDeckRig = (rig?: RigDescription): boolean =>
  JSON.stringify(rig) === JSON.stringify(BUILT_IN_RIGS['lighthouse-deck']);

export function planFirmware(options: FirmwareOptions): Plan {
  const board = choice('board', options.board ?? 'pico', BOARDS);
  const engine = choice('engine', options.engine ?? (board === 'pico' ? 'native' : 'js'), ENGINES);
  const frontEnd = choice('front end', options.frontEnd ?? (isDeckRig(options.rig) ? 'deck' : 'ts3633'), FRONT_ENDS);
  const polarity = choice('polarity', options.polarity ?? 'low', POLARITIES);
  const rig = options.rig ?? BUILT_IN_RIGS[frontEnd === 'deck' ? 'lighthouse-deck' : 'vrduino'];
  const { stations = [] } = options;
  const implied = frontEnd === 'deck' || (frontEnd === 'ts4231' && stations[0]?.version === 2) ? 2 : 1;
  const choices = { board, engine, frontEnd, polarity, rig, stations, lighthouse: options.lighthouse ?? implied };
  checkChoices(choices);
  checkVersion(choices);
  checkStations(choices);
  const plan = { ...choices, ...planPins(choices, options) };
  if (options.imu === undefined) return plan;
  checkImuPlan(plan);
  return { ...plan, imu: choice('IMU', options.imu, IMU_CHIP_NAMES) };
}

function checkChoices({ board, engine, frontEnd, polarity, rig }: Omit<Plan, 'pins'>): void {
  checkRig('the rig', rig);
  if (rig.sensors.length !== DIODE_COUNT)
    throw new InputError(
      `the rig has ${rig.sensors.length} diodes, and the board takes ${DIODE_COUNT}. List those that are wired.`,
    );
  if (board === 'generic' && engine === 'native')
    throw new InputError("the native engine needs the Pico's timer. Use --engine js with --board generic.");
  if (frontEnd === 'deck' && engine === 'js')
    throw new InputError(
      "the interpreted engine cannot keep up with the deck's bytes. Use a Pico and --engine native.",
    );
  if (polarity === 'high' && frontEnd !== 'comparator')
    throw new InputError(`--polarity high does not fit the ${frontEnd} front end. Add --front-end comparator.`);
}

function checkStations({ engine, lighthouse, stations }: Omit<Plan, 'pins'>): void {
  if (stations.length > 0 && engine === 'js')
    throw new InputError(
      'the interpreted engine reads no station ids, so it cannot use a stations file. Leave --stations out.',
    );
  if (stations.length > MOST_STORED_STATIONS)
    throw new InputError(
      `the stations file has ${stations.length} stations, and the board stores ${MOST_STORED_STATIONS}. Keep those that it will see.`,
    );
  const keys = lighthouse === 2 ? DECK_KEYS : PULSE_KEYS;
  for (const { key, version } of stations) {
    if (version === 2 && lighthouse === 1)
      throw new InputError(
        'the stations file is for version 2, which only TS4231s and the deck can receive. Give --front-end ts4231 --lighthouse 2, or --rig lighthouse-deck.',
      );
    if (version === 1 && lighthouse === 2)
      throw new InputError(
        'the stations file is for version 1, and the board would read version 2 only. Calibrate again.',
      );
    if (!(Number.isInteger(key) && key >= 0 && key < keys))
      throw new InputError(`the stations file has a station ${key}. Number them from 0 to ${keys - 1}.`);
  }
}

function planPins(
  { board, frontEnd, lighthouse }: Omit<Plan, 'pins'>,
  options: FirmwareOptions,
): Pick<Plan, 'pins' | 'dataPins' | 'channels'> {
  if (options.dataPins && frontEnd !== 'ts4231')
    throw new InputError('only a TS4231 has a D line. Add --front-end ts4231, or leave --data-pins out.');
  if (frontEnd === 'deck') {
    if (options.pins) throw new InputError(`the deck's pins are fixed: ${DECK_PINS}. Leave --pins out.`);
    return { pins: [] };
  }
  const pins = pinNames(options.pins ?? DEFAULT_PINS, '--pins');
  const dataPins = frontEnd === 'ts4231' ? pinNames(options.dataPins ?? DEFAULT_DATA_PINS, '--data-pins') : undefined;
  const all = [...pins, ...(dataPins ?? [])];
  checkAllDifferent(all);
  if (board === 'generic') {
    checkWatchable(all);
    return { pins, dataPins };
  }
  const channels = timerChannels(pins);
  checkFreeOnPico(dataPins ?? [], pins, 'a D line');
  checkWatchable(dataPins ?? []);
  if (lighthouse === 2) checkSampledPins(dataPins ?? []);
  return { pins, dataPins, channels };
}
