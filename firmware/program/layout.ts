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
/** Builds the program in zeroed memory. The argument is the address of the setup. */
export const COMMAND_START: Int = 0;
/** Does all that is due. The argument is how many bytes the console takes. The result is packed, as below. */
export const COMMAND_POLL: Int = 1;
/** The address of ring 0 to 3, or of one of the two things below. */
export const COMMAND_ADDRESS: Int = 2;
export const COMMAND_RAW: Int = 3;
export const COMMAND_SERIAL: Int = 4;
export const COMMAND_DESCRIBE: Int = 5;
/** The answer to the known case. */
export const COMMAND_CHECK: Int = 6;

export const ADDRESS_OUTPUT: Int = -1;
/** x, y, z, qw, qx, qy, qz, rms, hits, flags, whole seconds and their fraction, as float32. */
export const ADDRESS_POSE: Int = -2;
export const POSE_NUMBERS: Int = 12;

// A poll's result: when to poll next, whether there is a new pose, and how many bytes of the output to write.
export const POLL_DELAY_MASK: Int = 255;
export const POLL_DELAYS_A_MILLISECOND: Int = 16;
export const POLL_NEW_POSE: Int = 256;
export const POLL_BYTES_SHIFT: Int = 9;

/** Espruino's transmit buffer. A longer write waits, at 63 bytes a millisecond on USB. */
export const TRANSMIT_BYTES: Int = 127;
/** The room of a console that is quick enough to wait for. */
export const AMPLE_ROOM: Int = 9999;

// The flags of a station in the setup.
export const SETUP_CALIBRATED: Int = 1;
export const SETUP_PLACED: Int = 2;
