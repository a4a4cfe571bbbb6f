import { Int, List } from '../../math/numeric.js';

export const CHANNEL_COUNT: Int = 16;

/** The nominal period of a version 2 rotor at 48 MHz. Channels count from 0. This allocates: on the board, call it at start-up. */
export function turnTicks(channel: Int): Int {
  const thousands: List<Int> = [959, 957, 953, 949, 947, 943, 941, 939, 937, 929, 919, 911, 907, 901, 893, 887];
  return thousands[channel] * 1000;
}
