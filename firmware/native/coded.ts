// The core for version 2 light on four bare receivers. AssemblyScript only.
import { Int } from '../../shared/math/numeric.js';
import { WITH_IMU } from '../../shared/track/imu/present.js';
import { CodedProgram } from '../program/coded/coded-program.js';
import { DECK_KEYS, DECK_SLOTS } from '../program/layout.js';
import { Board } from './board.js';
import { CodedBoard } from './coded/coded-board.js';
import { SpiSampler } from './coded/spi-sampler.js';
import { Setup } from './setup.js';

/** With more, an IMU would leave the interpreter too little memory for the receivers' handshake. */
const SLOTS_WITH_IMU: Int = 2;

export { run } from './board.js';

export function construct(): Board {
  const setup: Setup = new Setup(WITH_IMU ? SLOTS_WITH_IMU : DECK_SLOTS, DECK_KEYS);
  const sampler: SpiSampler = new SpiSampler();
  return new CodedBoard(new CodedProgram(setup.rig, setup.table, sampler), sampler, setup);
}
