// ST's LSM6DS3TR-C, under the names of its datasheet (DocID030071, revision 3).
import type { ImuChip } from './chips.js';

const FIFO_CTRL2 = 0x07;
const FIFO_CTRL3 = 0x08;
const FIFO_CTRL4 = 0x09;
const FIFO_CTRL5 = 0x0a;
const WHO_AM_I = 0x0f;
const CTRL1_XL = 0x10;
const CTRL2_G = 0x11;
const CTRL3_C = 0x12;
const CTRL4_C = 0x13;
const FIFO_STATUS1 = 0x3a;
const FIFO_DATA_OUT_L = 0x3e;

const BDU = 0x40;
const IF_INC = 0x04;
const I2C_DISABLE = 0x04;
const ODR_416_HZ = 6;
const FS_XL_8_G = 3 << 2;
const FS_G_2000_DPS = 3 << 2;
const NO_DECIMATION = 1;
const FIFO_BYPASS = 0;
const FIFO_CONTINUOUS = 6;
// In FIFO_STATUS1 to FIFO_STATUS4 as one word. The pattern is 0 when a gyro's x comes next.
const DIFF_FIFO = 0x7ff;
const OVER_RUN = 0x40 << 8;
const FIFO_PATTERN = 0x3ff << 16;

export const LSM6DS3: ImuChip = {
  title: 'LSM6DS3TR-C',
  id: { register: WHO_AM_I, value: 0x6a },
  writes: [
    [CTRL3_C, BDU | IF_INC],
    [CTRL4_C, I2C_DISABLE],
    [FIFO_CTRL5, FIFO_BYPASS],
    [FIFO_CTRL2, 0],
    [FIFO_CTRL3, (NO_DECIMATION << 3) | NO_DECIMATION],
    [FIFO_CTRL4, 0],
    [CTRL1_XL, (ODR_416_HZ << 4) | FS_XL_8_G],
    [CTRL2_G, (ODR_416_HZ << 4) | FS_G_2000_DPS],
    [FIFO_CTRL5, (ODR_416_HZ << 3) | FIFO_CONTINUOUS],
  ],
  status: { register: FIFO_STATUS1, countMask: DIFF_FIFO, countPerSample: 6, faultMask: OVER_RUN | FIFO_PATTERN },
  dataRegister: FIFO_DATA_OUT_L,
  gyroFirst: true,
  hertz: 416,
  rateStep: 70_000,
  forceStep: 244,
};
