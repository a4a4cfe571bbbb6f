import type { RawMessage } from '../../model/board-messages.js';
import { type Input, startsWith } from '../io/input.js';

/** Goes up only for a change that an older reader would misread. New topics and fields do not need it. */
export const FORMAT_VERSION = 1;
/** Each channel carries the version under this key, where it survives tools that cut or merge MCAP files. */
export const FORMAT_KEY = 'pharos.version';

export type Topic = '/pose' | '/tf' | '/log' | '/pulses' | '/deck' | '/status' | '/setup' | '/losses';

/** No message of raw light spans more than this, which is under half a wrap of the deck's clock. */
export const LONGEST_RAW_SECONDS = 0.2;

export const countOf = (raw: RawMessage): number => (raw.kind === 'pulses' ? raw.pulses : raw.bytes).length;

/** Foxglove's LogLevel. */
export const LOG_LEVELS = { info: 2, error: 4 };

export const isMcap = (input: Input): boolean => startsWith(input.head, '\x89MCAP');
