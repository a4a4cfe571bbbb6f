import { Station, StationTable } from '../lighthouse/station.js';
import { Int } from '../math/numeric.js';

/** Which stations may give poses: those of the stations file, or without one the single station that is the world. */
export class WorldFrame {
  /** Without a stations file, the slot of the world's station; -1 before the first fix. */
  slot: Int = -1;
  /** Its id, once known. Set this beforehand to choose the station. */
  id: Int = 0;
  private readonly stations: StationTable;

  constructor(stations: StationTable) {
    this.stations = stations;
  }

  admits(slot: Int): boolean {
    const station: Station = this.stations.slots[slot];
    if (this.hasStationsFile()) return station.placed;
    if (this.id !== 0) return station.id === this.id;
    return this.slot < 0 || this.slot === slot;
  }

  /** To be called on each fix. */
  claim(slot: Int): void {
    if (this.hasStationsFile()) return;
    this.slot = slot;
    if (this.id === 0) this.id = this.stations.slots[slot].id;
  }

  private hasStationsFile(): boolean {
    for (let key: Int = 0; key < this.stations.known.length; key++) if (this.stations.known[key].placed) return true;
    return false;
  }
}
