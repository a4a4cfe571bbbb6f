// What the native core, the JavaScript around it and the host agree on.
import { Int } from '../../shared/math/numeric.js';

/** TIM2 counts at the Pico's full clock. */
export const CLOCK_HZ: Int = 84000000;
export const DIODE_COUNT: Int = 4;
/** How many stations each program follows at once, and how many keys of a stations file it has room for. */
export const PULSE_SLOTS: Int = 2;
export const PULSE_KEYS: Int = 4;
export const DECK_SLOTS: Int = 4;
export const DECK_KEYS: Int = 16;
export const MOST_STORED_STATIONS: Int = 8;

/** Two stations make 720 edges a second on a diode, and twice that in the ring that hears two channels: 0.18 s. */
export const EDGE_RING_WORDS: Int = 256;
/** Two stations make 9,600 bytes a second: 0.2 s. */
export const BYTE_RING_WORDS: Int = 2048;

// The commands of `entry(command, memory, argument)`.
/** Unpacks the program into zeroed memory. The argument is the address of the setup. */
export const COMMAND_START: Int = 0;
/** Does all that is due, writes its lines, and sets the timeout for the next wake. */
export const COMMAND_WAKE: Int = 1;
/** The address of ring 0 to 3, or of one of the things below. */
export const COMMAND_ADDRESS: Int = 2;
export const COMMAND_RAW: Int = 3;
export const COMMAND_SERIAL: Int = 4;
export const COMMAND_DESCRIBE: Int = 5;
/** The answer to the known case. */
export const COMMAND_CHECK: Int = 6;
export const COMMAND_FULL: Int = 7;
export const COMMAND_FRAMES: Int = 8;
/** Plays a step of a TS4231's handshake: see firmware/native/two-wires.ts. */
export const COMMAND_PLAY: Int = 9;

export const ADDRESS_OUTPUT: Int = -1;
/** x, y, z, qw, qx, qy, qz, rms, hits, flags, whole seconds, their fraction, sigma, sigmaRotation and the velocity. */
export const ADDRESS_POSE: Int = -2;
export const POSE_NUMBERS: Int = 20;
export const ADDRESS_LINKS: Int = -3;

// The links: the addresses of the interpreter's variables that the core uses.
/** The object behind the core's `setInterval`, and the integer that is its interval. */
export const LINK_TIMER: Int = 0;
export const LINK_INTERVAL: Int = 1;
export const LINK_GET_CONSOLE: Int = 2;
export const LINK_GLOBAL: Int = 3;
export const LINK_SERIAL1: Int = 4;
/** This is no variable, but the C function behind `write`, which takes the port and the data. */
export const LINK_WRITE: Int = 5;
/** A Uint8Array that lies over the output. */
export const LINK_TEXT: Int = 6;
export const LINK_MODULE: Int = 7;
export const LINK_ANNOUNCE: Int = 8;
/** This is no variable, but the interpreter's table of C functions. */
export const LINK_EXPORTS: Int = 9;
/** The console's object, which the core finds and locks, or 0. */
export const LINK_PORT: Int = 10;
export const LINK_COUNT: Int = 11;
/** Where in its variable a typed array has its length. An integer's value is at the start. */
export const ARRAY_LENGTH_OFFSET: Int = 2;
/** The unit of Espruino's timers is a 2^20th of its second. */
export const TIMER_UNITS_A_SECOND: Int = 1 << 20;

/** Espruino's transmit buffer. A longer write waits, at 63 bytes a millisecond on USB. */
export const TRANSMIT_BYTES: Int = 127;
/** The room of a console that is quick enough to wait for. */
export const AMPLE_ROOM: Int = 9999;

/** Room for the remarks in the setup, with their zero. */
export const REMARK_BYTES: Int = 256;

// The flags of a station in the setup.
export const SETUP_CALIBRATED: Int = 1;
export const SETUP_PLACED: Int = 2;
