// What the core is told of an IMU's chip: words at the start of its setup. The core has no code for any one chip.
import { Int } from '../../../shared/math/numeric.js';

export const CHIP_ID_REGISTER: Int = 0;
export const CHIP_ID: Int = 1;
/** Four bytes from here on, lowest first, are the FIFO's status. */
export const CHIP_STATUS_REGISTER: Int = 2;
/** The bits of the status that count what waits, and how many of that count make one sample. */
export const CHIP_COUNT_MASK: Int = 3;
export const CHIP_COUNT_PER_SAMPLE: Int = 4;
/** The bits of the status that show an overrun, or a FIFO that is out of step. */
export const CHIP_FAULT_MASK: Int = 5;
/** A burst from here gives samples of six 16-bit counts, each low byte first. */
export const CHIP_DATA_REGISTER: Int = 6;
/** Where the gyro's three counts are among the six: 0 or 3. */
export const CHIP_GYRO_AT: Int = 7;
/** Samples a second, by the datasheet. */
export const CHIP_HERTZ: Int = 8;
/** One count, in millionths of a degree a second and of g. */
export const CHIP_RATE_STEP: Int = 9;
export const CHIP_FORCE_STEP: Int = 10;
/** From here to a zero: 256 times a register, plus the value that it is to get. */
export const CHIP_WRITES: Int = 11;
export const CHIP_WORDS: Int = 28;

/** Words in which a sample's six counts are packed. */
export const SAMPLE_WORDS: Int = 3;
/** A count of this size is taken for the end of the range, which a chip's trimming can move in from 32,767. */
export const SATURATED_COUNT: Int = 32000;

/** SPI1 on port B, and the chip select. */
export const SCK_PIN: Int = 3;
export const MISO_PIN: Int = 4;
export const MOSI_PIN: Int = 5;
export const SELECT_PIN: Int = 1;
