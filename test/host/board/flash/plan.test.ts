import { expect, it } from 'vitest';
import { planFirmware } from '../../../../host/board/flash/plan.js';
import { buildFirmware } from '../../../../host/board/flash/script.js';
import { InputError } from '../../../../host/errors.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';

const stationsOf = (version, stationCount = 2) => makeScene({ version, stationCount }).stations;
const { sensors } = BUILT_IN_RIGS.vrduino;

it('chooses the engine from the board, and the deck from its rig or the rig from the deck', () => {
  expect(planFirmware({})).toMatchObject({ engine: 'native', frontEnd: 'ts3633', channels: [0, 1, 2, 3] });
  expect(planFirmware({ board: 'generic' }).engine).toBe('js');
  expect(planFirmware({ rig: structuredClone(BUILT_IN_RIGS['lighthouse-deck']) }).frontEnd).toBe('deck');
  expect(planFirmware({ frontEnd: 'deck' }).rig).toBe(BUILT_IN_RIGS['lighthouse-deck']);
});

it('takes the pins in any order and case', () => {
  expect(planFirmware({ pins: ['a3', ' B10', 'A5', 'b3'] })).toMatchObject({
    pins: ['A3', 'B10', 'A5', 'B3'],
    channels: [3, 2, 0, 1],
  });
});

it.each([
  [{ pins: ['A0', 'A1', 'A2', 'B7'] }, /cannot capture B7.*A0 or A5; A1 or B3; A2 or B10; A3/],
  [{ pins: ['A0', 'A5', 'A2', 'A3'] }, /A0 and A5 share one channel/],
  [{ pins: ['A0', 'A1', 'A2'] }, /has 3 pins/],
  [{ pins: ['A0', 'A1', 'A1', 'A3'] }, /A1 is named twice/],
  [{ board: 'generic', pins: ['A0', 'A1', 'A2', '");reset();("'] }, /is no pin/],
  [{ board: 'generic', pins: ['A0', 'B0', 'A2', 'A3'] }, /A0 and B0 cannot both be watched/],
  [{ frontEnd: 'ts4231', dataPins: ['A6', 'A7', 'B6', 'B15'] }, /B6.* is not free.*Choose from A4, A5/],
  [{ dataPins: ['A6', 'A7', 'B14', 'B15'] }, /only a TS4231/],
  [{ polarity: 'high' }, /--front-end comparator/],
  [{ frontEnd: 'deck', pins: ['A0', 'A1', 'A2', 'A3'] }, /pins are fixed/],
  [{ frontEnd: 'deck', engine: 'js' }, /--engine native/],
  [{ board: 'generic', engine: 'native' }, /--engine js/],
  [{ board: 'wifi' }, /pico or generic/],
  [{ rig: { sensors: [...sensors, { position: [0, 0, 0.01] }] } }, /5 diodes/],
  [{ engine: 'js', rig: { sensors: [...sensors.slice(1), { position: [-0.04, 0.03, 0.03] }] } }, /flat rig/],
  [{ engine: 'js', stations: stationsOf(1) }, /Leave --stations out/],
  [{ stations: stationsOf(2) }, /--rig lighthouse-deck/],
  [{ frontEnd: 'deck', stations: stationsOf(1) }, /for version 1/],
  [{ frontEnd: 'deck', stations: stationsOf(2, 9) }, /board stores 8/],
  [{ stations: [{ key: 4, version: 1 }] }, /from 0 to 3/],
])('refuses %j', (options, words) => {
  expect(() => buildFirmware(options)).toThrow(InputError);
  expect(() => buildFirmware(options)).toThrow(words);
});

// Storage holds 48 KB. The benchmark holds the firmware to its smaller budget.
it.each([
  [36, { frontEnd: 'ts4231', stations: stationsOf(1) }],
  [44, { frontEnd: 'ts4231', imu: 'lsm6ds3', stations: stationsOf(1) }],
  [44, { frontEnd: 'deck', imu: 'lsm6ds3', stations: stationsOf(2, 8) }],
  // Bare receivers miss those targets, but must fit into Storage.
  [48, { frontEnd: 'ts4231', lighthouse: 2, imu: 'lsm6ds3', stations: stationsOf(2, 2) }],
  [36, { frontEnd: 'deck', stations: stationsOf(2, 8) }],
  [12, { engine: 'js', frontEnd: 'ts4231' }],
  [12, { board: 'generic', frontEnd: 'ts4231' }],
])('keeps within %i KB of flash with every option', (kilobytes, options) => {
  expect(buildFirmware(options).flashBytes).toBeLessThanOrEqual(kilobytes * 1024);
});
