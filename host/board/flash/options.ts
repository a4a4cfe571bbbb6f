import type { RigDescription, StationDescription } from '../../model/tracking.js';
import type { ImuChipName } from '../imu/chips.js';

export const BOARDS = ['pico', 'generic'] as const;
export const ENGINES = ['native', 'js'] as const;
export const FRONT_ENDS = ['ts3633', 'ts4231', 'comparator', 'deck'] as const;
export const POLARITIES = ['low', 'high'] as const;
export const DEFAULT_PINS = ['A0', 'A1', 'A2', 'A3'];
export const DEFAULT_DATA_PINS = ['A6', 'A7', 'B14', 'B15'];

export interface FirmwareOptions {
  /** `pico` unless given. */
  board?: (typeof BOARDS)[number];
  /** `native` on the Pico and `js` on a generic board, unless given. */
  engine?: (typeof ENGINES)[number];
  /** `deck` for the Lighthouse deck's rig and `ts3633` for others, unless given. */
  frontEnd?: (typeof FRONT_ENDS)[number];
  /** The stations' version. Unless given, it is 2 for the deck or for stations of that version, and otherwise 1. */
  lighthouse?: 1 | 2;
  /** The level of a pin during light: `low` unless given. */
  polarity?: (typeof POLARITIES)[number];
  /** By diode, the pin of its envelope. */
  pins?: readonly string[];
  /** By diode, the pin of its TS4231's D line. */
  dataPins?: readonly string[];
  /** The VRduino, or with a deck its own, unless given. */
  rig?: RigDescription;
  /** The chip of an IMU on SPI. */
  imu?: ImuChipName;
  stations?: readonly StationDescription[];
}
