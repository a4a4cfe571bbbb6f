import { rayFromAngles } from '../lighthouse/ray.js';
import { Station } from '../lighthouse/station.js';
import { Sweep } from '../lighthouse/sweep.js';
import { Int, Ints, ints, List, list, Reals, reals } from '../math/numeric.js';
import { AngleList } from './angle-list.js';

/** Two hits on each axis make four rays. */
const RAYS_PER_DIODE: Int = 4;

/** The rays from one station on which each diode may lie: one for each pairing of its hits, next to each other. */
export class Sightings {
  count: Int = 0;
  /** How many different diodes have a ray, and how many have several. */
  diodes: Int = 0;
  doubled: Int = 0;
  readonly sensors: Ints;
  /** Unit length, in the station's frame. */
  readonly rays: List<Reals>;
  private readonly diodeCount: Int;
  private readonly scratch: Reals = reals(3);

  constructor(diodeCount: Int) {
    this.diodeCount = diodeCount;
    this.sensors = ints(diodeCount * RAYS_PER_DIODE);
    this.rays = list<Reals>(diodeCount * RAYS_PER_DIODE);
    for (let i: Int = 0; i < this.rays.length; i++) this.rays[i] = reals(3);
  }

  gather(station: Station, first: Sweep, second: Sweep): void {
    this.count = 0;
    this.diodes = 0;
    this.doubled = 0;
    for (let sensor: Int = 0; sensor < this.diodeCount; sensor++) {
      const before: Int = this.count;
      // One place stays free for each diode still to come.
      const end: Int = this.rays.length - (this.diodeCount - 1 - sensor);
      for (let i: Int = 0; i < first.count; i++) {
        if (first.sensors[i] !== sensor) continue;
        for (let j: Int = 0; j < second.count && this.count < end; j++) {
          if (second.sensors[j] !== sensor) continue;
          rayFromAngles(this.rays[this.count], station, first.angles[i], second.angles[j], this.scratch);
          this.sensors[this.count++] = sensor;
        }
      }
      if (this.count > before) this.diodes++;
      if (this.count > before + 1) this.doubled++;
    }
  }

  /** From one station's angles, among which a diode has at most one hit on each axis. */
  gatherFrom(station: Station, chosen: AngleList): void {
    this.count = 0;
    for (let i: Int = 0; i < chosen.count; i++) {
      for (let j: Int = 0; j < chosen.count; j++) {
        if (chosen.sensors[j] !== chosen.sensors[i] || chosen.planes[j] !== chosen.planes[i] + 1) continue;
        rayFromAngles(this.rays[this.count], station, chosen.angles[i], chosen.angles[j], this.scratch);
        this.sensors[this.count++] = chosen.sensors[i];
      }
    }
    this.diodes = this.count;
  }
}
