import type { RawMessage } from '../../model/board-messages.js';
import type { Outage } from '../../model/losses.js';
import { type Input, startsWith } from '../io/input.js';

/** The newest that is read. A channel has the oldest version whose readers would not misread the file. */
export const FORMAT_VERSION = 2;
/** Each channel carries the version under this key, where it survives tools that cut or merge MCAP files. */
export const FORMAT_KEY = 'pharos.version';

/** In a recording of several boards, a channel carries its board's name under this key, and its topic starts with it. */
export const BOARD_KEY = 'pharos.board';

export type Topic =
  '/pose' | '/tf' | '/log' | '/pulses' | '/coded' | '/deck' | '/imu' | '/status' | '/setup' | '/losses';

/** An outage, with the board's times on either side of it. */
export interface RecordedOutage extends Outage {
  before: number;
  after: number;
}

/** No message of raw light spans more than this, which is under half a wrap of the deck's clock. */
export const LONGEST_RAW_SECONDS = 0.2;

export const countOf = (raw: RawMessage): number => (raw.kind === 'pulses' ? raw.pulses : raw.bytes).length;

/** The lists of a message on `/imu`, in the order of a sample's numbers. */
export const IMU_COLUMNS = ['time', 'gx', 'gy', 'gz', 'ax', 'ay', 'az', 'saturated'] as const;

/** Foxglove's LogLevel. */
export const LOG_LEVELS = { info: 2, error: 4 };

export const isMcap = (input: Input): boolean => startsWith(input.head, '\x89MCAP');
