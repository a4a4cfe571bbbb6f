import type { InterpretedSettings } from '../../../firmware/espruino/settings.js';
import { CLOCK_HZ } from '../../../firmware/program/layout.js';
import { FlatRig } from '../../../shared/pose/flat-rig.js';
import { InputError } from '../../errors.js';
import { identityPose, poseOfTransform } from '../../math/pose.js';
import { coreRig } from '../../model/core.js';
import { remarksOf } from '../protocol/remarks.js';
import type { Plan } from './plan.js';

/** The unit of setWatch's times, for the setup line. */
const WATCH_CLOCK_HZ = 2 ** 20;

const rounded = (values: ArrayLike<number>): number[] => Array.from(values, (value) => Number(value.toFixed(7)));

/** Works out on the host all that depends on the rig alone. */
export function interpretedSettings({ rig, pins, channels, polarity }: Plan): InterpretedSettings {
  const core = coreRig(rig);
  const { flat, points, planeFromRig } = new FlatRig(core, true);
  if (!flat)
    throw new InputError(
      "the interpreted engine needs a flat rig, and this one's diodes share no plane. Use --engine native.",
    );
  const pose = rounded(poseOfTransform(planeFromRig));
  const diodes = core.positions.map((position, i) => `diode=${rounded(position)},${rounded(core.normals[i])}`);
  const numbers = pins.map((pin) => Number(pin.slice(1)));
  return {
    points: rounded(points),
    spread: rounded([core.squaredRadius() / 2])[0],
    planeFromRig: String(pose) === String(identityPose()) ? undefined : pose,
    // Channel 1's ring holds no repeats. Of pins that change together, the lowest number is timed first.
    reference: channels ? channels.indexOf(0) : numbers.indexOf(Math.min(...numbers)),
    edge: polarity === 'low' ? 'falling' : 'rising',
    setup: `clock=${channels ? CLOCK_HZ : WATCH_CLOCK_HZ} known=0 ${diodes.join(' ')}${remarksOf({ rig })}`,
  };
}
