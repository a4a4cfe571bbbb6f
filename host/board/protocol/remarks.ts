// The keys at the end of the setup line. The board stores them as text, so a new one costs it no code.
import { REMARK_BYTES } from '../../../firmware/program/layout.js';
import { InputError } from '../../errors.js';
import type { RigDescription } from '../../model/tracking.js';

export interface Remarked {
  rig: RigDescription;
  /** By diode, its channel of TIM2, from 0. */
  channels?: readonly number[];
  /** The IMU's chip. */
  imu?: string;
}

/** Streams 6 and 7 both hear its requests. */
const SHARED_CHANNEL = 3;

const row = (values: readonly number[]): string => values.map((value) => Number(value.toFixed(7))).join(',');

export function remarksOf({ rig: { body, upright, imu: mount }, channels, imu }: Remarked): string {
  const keys = {
    body: body && row(body),
    upright: upright && '1',
    mount: mount && row([...mount.position, ...mount.orientation, mount.lag, mount.gyroScale ?? 1]),
    imu,
    shared: channels && String(channels.indexOf(SHARED_CHANNEL)),
  };
  return Object.entries(keys)
    .map(([key, value]) => (value ? ` ${key}=${value}` : ''))
    .join('');
}

/** As the native core takes them, with zeros up to the end of a word. */
export function setupRemarks(remarked: Remarked): Buffer {
  const text = Buffer.from(remarksOf(remarked));
  const remarks = Buffer.concat([text], (text.length & ~3) + 4);
  if (remarks.length <= REMARK_BYTES) return remarks;
  throw new InputError("the rig's body and IMU have numbers too large for the board. Give their positions in metres.");
}
