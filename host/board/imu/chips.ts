// The IMUs that the board can read. A chip is data, so another one needs a file like lsm6ds3.ts and no new core.
import * as C from '../../../firmware/program/imu/chip-layout.js';
import { LSM6DS3 } from './lsm6ds3.js';

/** A chip on SPI, in mode 3, whose FIFO gives samples of six 16-bit counts with the low byte first. */
export interface ImuChip {
  title: string;
  id: { register: number; value: number };
  /** Registers and their values, in order. They have to empty the FIFO and start it. */
  writes: [register: number, value: number][];
  /** Four bytes from `register` on, lowest first. */
  status: { register: number; countMask: number; countPerSample: number; faultMask: number };
  dataRegister: number;
  gyroFirst: boolean;
  hertz: number;
  /** One count, in millionths of a degree a second and of g. */
  rateStep: number;
  forceStep: number;
}

export const IMU_CHIPS = { lsm6ds3: LSM6DS3 };
export type ImuChipName = keyof typeof IMU_CHIPS;
export const IMU_CHIP_NAMES = Object.keys(IMU_CHIPS) as ImuChipName[];

/** By the names on a breakout board. */
export const IMU_PINS = { SCL: `B${C.SCK_PIN}`, DO: `B${C.MISO_PIN}`, SDA: `B${C.MOSI_PIN}`, CS: `B${C.SELECT_PIN}` };

export function chipWords(name: ImuChipName): Int32Array {
  const { id, writes, status, dataRegister, gyroFirst, hertz, rateStep, forceStep } = IMU_CHIPS[name];
  const words = new Int32Array(C.CHIP_WORDS);
  words[C.CHIP_ID_REGISTER] = id.register;
  words[C.CHIP_ID] = id.value;
  words[C.CHIP_STATUS_REGISTER] = status.register;
  words[C.CHIP_COUNT_MASK] = status.countMask;
  words[C.CHIP_COUNT_PER_SAMPLE] = status.countPerSample;
  words[C.CHIP_FAULT_MASK] = status.faultMask;
  words[C.CHIP_DATA_REGISTER] = dataRegister;
  words[C.CHIP_GYRO_AT] = gyroFirst ? 0 : 3;
  words[C.CHIP_HERTZ] = hertz;
  words[C.CHIP_RATE_STEP] = rateStep;
  words[C.CHIP_FORCE_STEP] = forceStep;
  words.set([...writes.map(([register, value]) => register * 256 + value), 0], C.CHIP_WRITES);
  return words;
}
