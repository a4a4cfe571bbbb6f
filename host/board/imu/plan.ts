import { InputError } from '../../errors.js';
import { IMU_PINS } from './chips.js';

export const IMU_WIRING = Object.entries(IMU_PINS)
  .map(([line, pin]) => `${line} to ${pin}`)
  .join(', ');

/** Refuses firmware that could not read its IMU. */
export function checkImuPlan({
  engine,
  pins,
  dataPins = [],
}: {
  engine: string;
  pins: string[];
  dataPins?: string[];
}): void {
  if (engine === 'js')
    throw new InputError(
      'the interpreted engine is too slow for an IMU. Use a Pico and --engine native, or leave --imu out.',
    );
  const taken = [...pins, ...dataPins].find((pin) => Object.values(IMU_PINS).includes(pin));
  if (taken)
    throw new InputError(`the IMU needs ${taken}: it is wired with ${IMU_WIRING}. Give the diode another pin.`);
}
