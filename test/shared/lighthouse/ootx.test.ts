import { describe, expect, it } from 'vitest';
import { Random } from '../../../host/math/random.js';
import { makeScene } from '../../../host/simulate/lighthouse/index.js';
import { ootxBits } from '../../../host/simulate/lighthouse/ootx.js';
import { SLOT_BAD_FRAMES, SLOT_GOOD_FRAMES } from '../../../shared/lighthouse/light-counters.js';
import { BIT_LOST, OotxReader, VERSION_1_BYTES } from '../../../shared/lighthouse/ootx.js';
import { applyBroadcast } from '../../../shared/lighthouse/station-info.js';
import { Crc32 } from '../../../shared/math/crc32.js';
import { receiver } from './decoding.js';

const FRAME_BITS = { 1: 358, 2: 443 };
const stationOf = (version) => makeScene({ version }).stations[0];

function hear(sent, count, damage = (bit, _at) => bit, first = 0) {
  const { table, counters } = receiver();
  const reader = new OotxReader(VERSION_1_BYTES, new Crc32());
  const bits = ootxBits(sent);
  for (let at = first; at < first + count; at++)
    applyBroadcast(table, counters, 0, reader, reader.push(damage(bits(at), at)));
  return { station: table.slots[0], good: counters.slots[SLOT_GOOD_FRAMES], bad: counters.slots[SLOT_BAD_FRAMES] };
}

const expectCalibration = (station, { calibration: [first, second] }) =>
  expect(station).toMatchObject({ calibrated: true, first, second });

describe('OOTX', () => {
  it('needs one frame and a header from any start', () => {
    const sent = stationOf(1);
    for (let first = 0; first < FRAME_BITS[1]; first++) {
      expectCalibration(hear(sent, FRAME_BITS[1] + 35, undefined, first).station, sent);
    }
  });

  it('follows the length that the header gives', () => {
    const sent = stationOf(2);
    const { station } = hear(sent, 2 * FRAME_BITS[2]);
    expectCalibration(station, sent);
    expect([...station.up]).toEqual(sent.up);
  });

  it('keeps the calibration when a bit flips after two good frames', () => {
    const sent = stationOf(1);
    const flipped = 20 + 2 * FRAME_BITS[1] + 90;
    const { station, bad } = hear(sent, 21 + 3 * FRAME_BITS[1], (bit, at) => (at === flipped ? 1 - bit : bit));
    expectCalibration(station, sent);
    expect(bad).toBe(1);
  });

  it('accepts nothing when the same bit is always wrong', () => {
    const { station, good } = hear(stationOf(1), 5 * FRAME_BITS[1], (bit, at) =>
      at % FRAME_BITS[1] === 120 ? 1 - bit : bit,
    );
    expect([station.calibrated, station.id, good]).toEqual([false, 0, 0]);
  });

  it('merges repeats that each lost 3 % of their bits', () => {
    const random = new Random(1);
    const sent = stationOf(2);
    expectCalibration(hear(sent, 6 * FRAME_BITS[2], (bit) => (random.uniform() < 0.03 ? BIT_LOST : bit)).station, sent);
  });

  it('lets the CRC settle a few lost bits, without waiting for a repeat', () => {
    const sent = stationOf(1);
    const { station } = hear(sent, 21 + FRAME_BITS[1] + 4 * 17, (bit, at) =>
      at === 150 || at === 201 ? BIT_LOST : bit,
    );
    expectCalibration(station, sent);
  });

  it('outvotes flipped bits when no repeat is whole', () => {
    const sent = stationOf(2);
    expectCalibration(hear(sent, 4 * FRAME_BITS[2], (bit, at) => (at % 100 === 99 ? 1 - bit : bit)).station, sent);
  });
});
