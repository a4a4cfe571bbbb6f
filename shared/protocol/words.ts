// The core has no strings, so each word of the protocol is the number that reads as that word in base 36.
import { Int } from '../math/numeric.js';

// Kinds of line.
export const WORD_POSE: Int = 1198526;
export const WORD_PULSES: Int = 1563059476;
export const WORD_DECK: Int = 625124;
export const WORD_STATUS: Int = 1742267044;
export const WORD_SLOT: Int = 1334477;
export const WORD_KNOWN: Int = 34697687;
export const WORD_SETUP: Int = 47721121;
export const WORD_HELLO: Int = 29234652;

// Why there is no fix, or that there is one.
export const WORD_FIX: Int = 20121;
export const WORD_DARK: Int = 620480;
export const WORD_NOSYNC: Int = 1432384104;
export const WORD_HIDDEN: Int = 1058781983;
export const WORD_MISFIT: Int = 1361815445;
export const WORD_FAR: Int = 19827;
export const WORD_ASTRAY: Int = 653079418;

// Keys of a station.
export const WORD_MODEL: Int = 38088669;
export const WORD_KEY: Int = 26458;
export const WORD_EPOCH: Int = 24712577;
export const WORD_ID: Int = 661;
export const WORD_MODE: Int = 1058018;
export const WORD_FIRST: Int = 26070077;
export const WORD_SECOND: Int = 1717159369;
export const WORD_UP: Int = 1105;
export const WORD_PLACE: Int = 42983582;

// Keys and values of the setup.
export const WORD_ENGINE: Int = 885928298;
export const WORD_NATIVE: Int = 1408895690;
export const WORD_INPUT: Int = 31339685;
export const WORD_LINES: Int = 36142084;
export const WORD_CLOCK: Int = 21166724;
export const WORD_DIODE: Int = 22706402;

// Keys of the status.
export const WORD_LOST: Int = 1011917;
export const WORD_GAPS: Int = 760384;
export const WORD_UNSENT: Int = 1853941817;
export const WORD_PINS: Int = 1190584;
export const WORD_RAW: Int = 35384;
export const WORD_FRAMES: Int = 952837876;
export const WORD_WORLD: Int = 54903217;
export const WORD_TOTALS: Int = 1795196656;
export const WORD_SYNCS: Int = 48645820;
export const WORD_LATEST: Int = 1287958061;
export const WORD_SWEEPS: Int = 1747472896;
export const WORD_USED: Int = 1436485;
export const WORD_REJECT: Int = 1657006445;
export const WORD_RMS: Int = 35812;
export const WORD_ODD: Int = 31585;
export const WORD_SEEN: Int = 1325039;
