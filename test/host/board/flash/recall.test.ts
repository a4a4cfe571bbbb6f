import { expect, test } from 'vitest';
import { planFirmware } from '../../../../host/board/flash/plan.js';
import { optionsToKeep } from '../../../../host/board/flash/recall.js';
import { BUILT_IN_RIGS } from '../../../../host/model/built-in-rigs.js';
import { makeScene } from '../../../../host/simulate/lighthouse/index.js';

const rig = {
  sensors: BUILT_IN_RIGS.vrduino.sensors.map(({ position }) => ({ position: position.map((x) => 2 * x) })),
};
const { stations } = makeScene({ stationCount: 2 });
const pins = ['A5', 'B3', 'B10', 'A3'];
const dataPins = ['A4', 'A7', 'B14', 'B15'];
const recalled = { board: 'pico', engine: 'native', frontEnd: 'ts4231', lighthouse: 1, pins, dataPins, rig, stations };
const planned = (given, before = recalled) => planFirmware({ ...given, ...optionsToKeep(before, given) });

test.each([
  ['nothing', { rig: undefined, stations: undefined }, recalled],
  ['no stations', { stations: [] }, { ...recalled, stations: [] }],
  ['another front end', { frontEnd: 'ts3633' }, { pins, rig, stations, dataPins: undefined }],
  ['the other version', { lighthouse: 2 }, { frontEnd: 'ts4231', pins, dataPins, rig, stations: [] }],
  ['the other engine', { engine: 'js' }, { frontEnd: 'ts4231', pins, rig, stations: [] }],
  ['a deck', { frontEnd: 'deck' }, { rig: BUILT_IN_RIGS['lighthouse-deck'], pins: [], stations: [], lighthouse: 2 }],
  ["the deck's rig", { rig: BUILT_IN_RIGS['lighthouse-deck'] }, { frontEnd: 'deck', pins: [], stations: [] }],
])('given %s, the board keeps what still fits', (_, given, expected) => {
  expect(planned(given)).toMatchObject(expected);
});

test('a room of the other version is refused, and changes no other option', () => {
  const deck = { frontEnd: 'deck', lighthouse: 2, rig: BUILT_IN_RIGS['lighthouse-deck'], stations: [] };
  expect(() => planned({ stations }, deck)).toThrow(/version 1/);
});
