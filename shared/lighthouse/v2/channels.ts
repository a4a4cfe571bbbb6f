import { Int, List } from '../../math/numeric.js';

export const CHANNEL_COUNT: Int = 16;

/** The nominal periods of the version 2 rotors at 48 MHz, by channel from 0. This allocates: on the board, call it at start-up. */
export function channelPeriods(): List<Int> {
  return [
    959000, 957000, 953000, 949000, 947000, 943000, 941000, 939000, 937000, 929000, 919000, 911000, 907000, 901000,
    893000, 887000,
  ];
}

export function turnTicks(channel: Int): Int {
  return channelPeriods()[channel];
}
