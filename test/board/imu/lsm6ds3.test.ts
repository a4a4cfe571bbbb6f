import { describe, expect, test } from 'vitest';
import { IMU_CHIPS } from '../../../host/board/imu/chips.js';
import { Clock, HERTZ } from '../chip/clock.js';
import { Wire } from '../chip/wire.js';
import { Lsm6ds3, REGISTER } from '../parts/lsm6ds3.js';

/** A chip, and a master that moves its wires by hand. */
function bench({ idle = 1, bitHertz = 5e6 } = {}) {
  const clock = new Clock();
  const wires = { spc: new Wire(), sdi: new Wire(), sdo: new Wire(), cs: new Wire() };
  const chip = new Lsm6ds3(clock, wires);
  const put = (line, level) => wires[line].drive('master', level);
  const exchange = (byte) => {
    let answer = 0;
    for (let bit = 7; bit >= 0; bit--) {
      put('spc', 0);
      put('sdi', (byte >> bit) & 1);
      clock.advance(HERTZ / bitHertz);
      put('spc', 1);
      answer |= wires.sdo.level << bit;
    }
    return answer;
  };
  const transfer = (...bytes) => {
    put('spc', idle);
    put('cs', 0);
    const answer = bytes.map(exchange).slice(1);
    put('cs', 1);
    return answer;
  };
  const read = (register, count) => Buffer.from(transfer(register | 0x80, ...Array(count).fill(0)));
  const setUp = (writes, seconds) => {
    for (const write of writes) transfer(...write);
    clock.advance(seconds * HERTZ);
  };
  return { chip, read, setUp };
}

describe('the model of the LSM6DS3TR-C', () => {
  const { writes } = IMU_CHIPS.lsm6ds3;

  test('answers only in mode 3, at up to 10 MHz', () => {
    const ids = [{}, { idle: 0 }, { bitHertz: 10.5e6 }].map((options) => bench(options).read(REGISTER.WHO_AM_I, 1)[0]);
    expect(ids).toEqual([0x6a, 0, 0]);
  });

  test("fills its FIFO at the driver's rate and scales", () => {
    const { chip, read, setUp } = bench();
    chip.feel = () => ({ gyro: [1, 0, -100], acceleration: [0, 0, 9.80665] });
    setUp(writes, 0.1);
    expect(read(REGISTER.FIFO_STATUS1, 4).readUInt32LE()).toBe(41 * 6);
    const last = read(REGISTER.FIFO_DATA_OUT_L, 41 * 12).subarray(-12);
    expect([0, 2, 4, 6, 8, 10].map((at) => last.readInt16LE(at))).toEqual([819, 0, -32768, 0, 0, 4098]);
  });

  test.each(['CTRL1_XL', 'CTRL2_G', 'FIFO_CTRL3', 'FIFO_CTRL5'])('gives no data unless %s is set', (name) => {
    const { read, setUp } = bench();
    setUp(
      writes.filter(([register]) => register !== REGISTER[name]),
      0.1,
    );
    expect(read(REGISTER.FIFO_STATUS1, 2).readUInt16LE() & 0x7ff).toBe(0);
  });

  test('shows an overrun', () => {
    const { read, setUp } = bench();
    setUp(writes, 1);
    expect(read(REGISTER.FIFO_STATUS1, 4).readUInt32LE() & IMU_CHIPS.lsm6ds3.status.faultMask).not.toBe(0);
  });
});
