import { explainMissingImu } from '../../findings/imu-findings.js';
import { uncapitalised } from '../../findings/words.js';
import { mean } from '../../math/statistics.js';
import { STANDARD_GRAVITY } from '../../math/units.js';
import type { BoardMessage, RawImuSample } from '../../model/board-messages.js';
import type { ImuStatus } from '../../model/imu.js';
import { TRACKER } from '../flash/recall.js';
import type { Repl } from '../flash/repl.js';
import { IMU_CHIPS, type ImuChipName } from './chips.js';
import { IMU_WIRING } from './plan.js';

const RATE_TOLERANCE = 0.06;
const GRAVITY_TOLERANCE = 0.15;
/** Rad/s: twice the offset that the datasheet calls typical, on all three axes. */
const LARGEST_REST_RATE = 0.2;
/** The board reports once a second, and the first report may come before the chip has been asked. */
const STATUSES = 2;

function judge(
  name: ImuChipName,
  status: ImuStatus | undefined,
  samples: RawImuSample[],
): [passed: boolean, detail: string] {
  const { title, hertz, id } = IMU_CHIPS[name];
  if (status?.id !== id.value)
    return [false, `${uncapitalised(explainMissingImu(status?.id ?? 0))} It is wired with ${IMU_WIRING}.`];
  if (samples.length === 0)
    return [false, `the ${title} answers, but gives no samples. Check its supply, and the wire to its SDA.`];
  if (Math.abs(status.hertz / hertz - 1) > RATE_TOLERANCE)
    return [false, `the ${title} gives ${status.hertz.toFixed(0)} samples a second, not ${hertz}. Check its supply.`];
  const column = (at: number): number[] => samples.map((sample) => sample[at] as number);
  const [rate, force] = [1, 4].map((first) => Math.hypot(...[0, 1, 2].map((axis) => mean(column(first + axis)))));
  const felt = `feels ${force.toFixed(2)} m/s^2 and ${rate.toFixed(3)} rad/s`;
  if ([1, 2, 3, 4, 5, 6].some((at) => new Set(column(at)).size === 1))
    return [false, `an axis of the ${title} shows no noise at all, so it is stuck. Replace the chip.`];
  if (Math.abs(force / STANDARD_GRAVITY - 1) > GRAVITY_TOLERANCE || rate > LARGEST_REST_RATE)
    return [false, `the ${title} ${felt}, where rest gives 9.81 and about 0. Lay the board down, and test again.`];
  return [true, `the ${title} gives ${status.hertz.toFixed(1)} samples a second, and ${felt}`];
}

/** The board has to lie still. */
export async function checkImu(
  repl: Repl,
  name: ImuChipName,
): Promise<{ name: string; passed: boolean; detail: string }> {
  const samples: RawImuSample[] = [];
  let statuses = 0;
  const [passed, detail] = await repl.typeAndWatch(`${TRACKER}.raw(true)`, (message: BoardMessage) => {
    if (message.kind === 'imu') samples.push(...message.samples);
    return message.kind === 'status' && ++statuses >= STATUSES ? judge(name, message.status.imu, samples) : undefined;
  });
  await repl.evaluate(`[${TRACKER}.raw(false)]`);
  return { name: 'imu', passed, detail };
}
