import { InputError } from '../../errors.js';
import type { Receiver } from '../../model/light-source.js';
import type { RigDescription } from '../../model/tracking.js';

/** SteamVR devices report other events under the numbers from here up. */
const FIRST_NON_DIODE = 254;
/** Fewer rows than this, or a smaller share, are damaged rows rather than another rig's. */
const FEWEST_FOREIGN = 20;
const FOREIGN_SHARE = 0.02;

/** From the sensor numbers of a recording to the diodes of the rig. */
export class DiodeMap {
  private readonly diodes = new Int8Array(FIRST_NON_DIODE).fill(-1);
  private readonly rig: RigDescription;
  private rows = 0;
  private foreignRows = 0;
  private highest = 0;

  constructor(
    private readonly name: string,
    { rig, counters }: Receiver,
  ) {
    this.rig = rig;
    for (let diode = 0; diode < counters.diodeCount; diode++) this.diodes[rig.channelMap?.[diode] ?? diode] = diode;
  }

  /** -1 for a sensor that the rig lacks. */
  diodeOf(sensor: number): number {
    if (sensor === FIRST_NON_DIODE || sensor === FIRST_NON_DIODE + 1) return -1;
    const diode = this.diodes[sensor] ?? -1;
    this.rows++;
    if (diode >= 0) return diode;
    this.foreignRows++;
    this.highest = Math.max(this.highest, sensor);
    return -1;
  }

  /** Refuses a recording of some other rig. A rig with a channelMap may pick a few of the sensors. */
  check(): void {
    if (this.rig.channelMap || this.foreignRows < Math.max(FEWEST_FOREIGN, this.rows * FOREIGN_SHARE)) return;
    const cause = `it has sensors up to number ${this.highest}, and the rig has diodes 0 to ${this.rig.sensors.length - 1}`;
    const remedy = "Give the device's own rig with --rig, or pick sensors with a channelMap in the rig file";
    throw new InputError(`the rig does not match ${this.name}: ${cause}. ${remedy}.`);
  }
}

/** For the kinds of recording that come from a board of four diodes. */
export function checkFourDiodes(name: string, { sensors }: RigDescription): void {
  if (sensors.length === 4) return;
  throw new InputError(
    `the rig does not match ${name}: it has ${sensors.length} diodes, and the recording 4. Check --rig.`,
  );
}
