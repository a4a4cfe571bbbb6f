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

/** With the zero that ends them. */
export function setupRemarks({ rig: { body, upright, imu: mount }, channels, imu }: Remarked): Buffer {
  const keys = {
    body: body && row(body),
    upright: upright && '1',
    mount: mount && row([...mount.position, ...mount.orientation, mount.lag, mount.gyroScale ?? 1]),
    imu,
    shared: channels && String(channels.indexOf(SHARED_CHANNEL)),
  };
  const fields = Object.entries(keys).map(([key, value]) => (value ? ` ${key}=${value}` : ''));
  const remarks = Buffer.from(`${fields.join('')}\0`);
  if (remarks.length <= REMARK_BYTES) return remarks;
  throw new InputError("the rig's body and IMU have numbers too large for the board. Give their positions in metres.");
}
