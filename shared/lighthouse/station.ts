import { Int, List, list, Reals, reals } from '../math/numeric.js';
import { Transform } from '../math/transform.js';
import { copy } from '../math/vector.js';
import { SweepCalibration } from './calibration.js';

/** What is known of one base station. Its frame is x right, y up, looking along -z. */
export class Station {
  /** The 32 bits of its id as a signed integer; 0 until known. */
  id: Int = 0;
  /** 1 or 2; 0 while the slot is empty. */
  version: Int = 0;
  /** Its key in a stations file: its place in the order of flashes, or its channel less one; -1 until known. */
  key: Int = -1;
  /** The OOTX mode byte; -1 until known. */
  mode: Int = -1;
  /** Goes up whenever the slot may have passed to another station, so that readers drop what they remember of it. */
  epoch: Int = 0;
  calibrated: boolean = false;
  readonly first: SweepCalibration = new SweepCalibration();
  readonly second: SweepCalibration = new SweepCalibration();
  /** The accelerometer's three bytes as broadcast; zero until known. */
  readonly up: Reals = reals(3);
  /** Whether a stations file gave `worldFromStation`. */
  placed: boolean = false;
  readonly worldFromStation: Transform = new Transform();

  calibration(axis: Int): SweepCalibration {
    return axis === 0 ? this.first : this.second;
  }

  copyCalibration(other: Station): void {
    this.calibrated = other.calibrated;
    this.first.copyFrom(other.first);
    this.second.copyFrom(other.second);
    copy(this.up, other.up);
  }

  /** Takes all that the light tells of a station, which is everything but its place. */
  copyIdentity(other: Station): void {
    this.id = other.id;
    this.version = other.version;
    this.key = other.key;
    this.mode = other.mode;
    this.copyCalibration(other);
  }
}

function stations(count: Int): List<Station> {
  const result: List<Station> = list<Station>(count);
  for (let i: Int = 0; i < count; i++) result[i] = new Station();
  return result;
}

/** The index of the station with this id, or -1. */
export function findStation(among: List<Station>, id: Int): Int {
  if (id === 0) return -1;
  for (let i: Int = 0; i < among.length; i++) if (among[i].id === id) return i;
  return -1;
}

/** The stations in sight, and those of the stations file. Decoders fill the slots, and solvers read them. */
export class StationTable {
  readonly slots: List<Station>;
  /** The stations file's entries, by their key in it. With any, the world frame is the file's. */
  readonly known: List<Station>;
  private readonly nobody: Station = new Station();

  constructor(slotCount: Int, knownCount: Int) {
    this.slots = stations(slotCount);
    this.known = stations(knownCount);
  }

  /** Gives the slot to a new station, which is taken for the file's entry under `key` until its id says otherwise. */
  occupy(slot: Int, version: Int, key: Int): void {
    const station: Station = this.slots[slot];
    if (station.version !== 0) station.epoch++;
    station.copyIdentity(this.nobody);
    station.version = version;
    station.key = key;
    const id: Int = this.entryByKey(station).id;
    if (findStation(this.slots, id) < 0) station.id = id;
    this.applyEntry(station);
  }

  /** For a key that is learned late. It matches only an entry that has no id. */
  setKey(slot: Int, key: Int): void {
    const station: Station = this.slots[slot];
    if (station.key === key) return;
    if (station.placed && findStation(this.known, station.id) < 0) station.epoch++;
    station.key = key;
    this.applyEntry(station);
  }

  /** The station in this slot has told its id. */
  identify(slot: Int, id: Int): void {
    const station: Station = this.slots[slot];
    if (station.id === id) return;
    const former: Int = findStation(this.slots, id);
    if (former >= 0) this.dropIdentity(this.slots[former]);
    if (station.id !== 0) this.dropIdentity(station);
    station.id = id;
    this.applyEntry(station);
  }

  /** Applies what an earlier pass over the same recording learned of this slot. */
  adopt(slot: Int, learned: Station): void {
    const station: Station = this.slots[slot];
    station.copyIdentity(learned);
    this.applyEntry(station);
  }

  private dropIdentity(station: Station): void {
    station.epoch++;
    station.id = 0;
    station.placed = false;
    station.copyCalibration(this.nobody);
  }

  private entryByKey(station: Station): Station {
    const key: Int = station.key;
    if (key < 0 || key >= this.known.length) return this.nobody;
    return this.known[key].version === station.version ? this.known[key] : this.nobody;
  }

  /** The file's calibration serves until the station's own has arrived. */
  private applyEntry(station: Station): void {
    const index: Int = findStation(this.known, station.id);
    let entry: Station = index >= 0 ? this.known[index] : this.entryByKey(station);
    if (index < 0 && entry.id !== 0) entry = this.nobody;
    station.placed = entry.placed;
    station.worldFromStation.copyFrom(entry.worldFromStation);
    if (!station.calibrated) station.copyCalibration(entry);
  }
}
