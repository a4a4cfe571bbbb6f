// Sightings, cameras and beacons, joined by index and sorted by frame.
import { InputError } from '../../errors.js';
import { mean } from '../../math/statistics.js';
import type { Vector } from '../../math/vector.js';
import { IndexLists } from '../index-lists.js';
import type { Camera } from './camera.js';
import { listNames, nameFinder, numberFrames } from './names.js';
import { Projector } from './projector.js';
import type { Ray } from './three-rays.js';

export interface Beacon {
  name: string;
  position: Vector;
}

/** By column, since a calibration may have millions. The rows may come in any order. */
export interface Sightings {
  frame: readonly string[];
  camera: readonly string[];
  beacon: readonly string[];
  u: ArrayLike<number>;
  v: ArrayLike<number>;
  t?: ArrayLike<number>;
}

export class Survey {
  readonly projectors: Projector[];
  /** The cameras' mean, in image units to the radian. */
  readonly focalLength: number;
  /** Copies, which a calibration may move or replace. */
  readonly points: number[][];
  readonly frameNames: string[];
  /** A frame's rows run from its start up to the next one's, in order of beacon. */
  readonly frameStarts: Int32Array;
  /** The mean time of each frame's sightings, if they have times. */
  readonly frameTimes?: Float64Array;
  readonly camera: Int32Array;
  readonly beacon: Int32Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** From the frame's time to the sighting's. */
  readonly delay: Float64Array;
  /** With those of unknown beacons, which have no row. */
  readonly sightingCount: number;
  readonly warnings: string[] = [];

  constructor(
    sightings: Sightings,
    readonly cameras: readonly Camera[],
    readonly beacons: readonly Beacon[],
  ) {
    checkColumns(sightings);
    this.sightingCount = sightings.frame.length;
    this.projectors = cameras.map((camera) => new Projector(camera));
    this.focalLength = mean(this.projectors.map(({ focalLength }) => focalLength));
    this.points = beacons.map(({ position }) => [...position]);
    const camera = indices(sightings.camera, cameras);
    const beacon = indices(sightings.beacon, beacons);
    this.checkNames(sightings, camera, beacon);
    const frames = numberFrames(sightings.frame);
    const byBeacon = IndexLists.byKey(beacon, beacons.length).items;
    const byFrame = IndexLists.byKey(pick(frames.numbers, byBeacon, Int32Array), frames.names.length);
    const order = pick(byBeacon, byFrame.items, Int32Array);
    this.frameNames = frames.names;
    this.frameStarts = byFrame.starts;
    this.camera = pick(camera, order, Int32Array);
    this.beacon = pick(beacon, order, Int32Array);
    this.u = pick(sightings.u, order, Float64Array);
    this.v = pick(sightings.v, order, Float64Array);
    this.delay = sightings.t ? pick(sightings.t, order, Float64Array) : new Float64Array(order.length);
    if (sightings.t) this.frameTimes = Float64Array.from(frames.names, (_, frame) => this.centreTimes(frame));
  }

  get frameCount(): number {
    return this.frameNames.length;
  }

  rowsOf(frame: number): number[] {
    const rows: number[] = [];
    for (let row = this.frameStarts[frame]; row < this.frameStarts[frame + 1]; row++) rows.push(row);
    return rows;
  }

  /** Among some of one frame's rows, in order. */
  countBeacons(rows: readonly number[]): number {
    const { beacon } = this;
    let count = 0;
    for (let i = 0; i < rows.length; i++) if (i === 0 || beacon[rows[i]] !== beacon[rows[i - 1]]) count++;
    return count;
  }

  pointOf(row: number): Vector {
    return this.points[this.beacon[row]] as Vector;
  }

  /** A sighting's back-projection, in the rig's frame. */
  rayOf(row: number): Ray {
    const projector = this.projectors[this.camera[row]];
    return { origin: projector.origin, direction: projector.direction(this.u[row], this.v[row]) };
  }

  private centreTimes(frame: number): number {
    const times = this.delay.subarray(this.frameStarts[frame], this.frameStarts[frame + 1]);
    // Counting from the first keeps the microseconds of a clock that reads 1e9 s.
    const first = times[0];
    const offset = mean(times.map((time) => time - first));
    for (let i = 0; i < times.length; i++) times[i] = times[i] - first - offset;
    return first + offset;
  }

  private checkNames(sightings: Sightings, camera: Int32Array, beacon: Int32Array): void {
    if (camera.includes(-1)) {
      const names = listNames(sightings.camera.filter((_, row) => camera[row] < 0));
      throw new InputError(`the sightings name camera ${names}, which the cameras do not. Use the same names in both.`);
    }
    if (!beacon.includes(-1)) return;
    const unknown = sightings.beacon.filter((_, row) => beacon[row] < 0);
    const cause = `the sightings name beacon ${listNames(unknown)}, which the beacons do not`;
    if (unknown.length === beacon.length) throw new InputError(`${cause}. Use the same names in both.`);
    this.warnings.push(`${cause}, so ${unknown.length} sightings are left out. Add a position for each.`);
  }
}

function checkColumns({ frame, camera, beacon, u, v, t = u }: Sightings): void {
  if (frame.length === 0 || [camera, beacon, u, v, t].some((column) => column.length !== frame.length)) {
    throw new InputError('the sightings are empty, or their columns differ in length. Give each column every row.');
  }
  for (let row = 0; row < frame.length; row++) {
    if (!Number.isFinite(u[row] + v[row] + t[row])) {
      throw new InputError(`sighting ${row + 1} has a u, v or t that is not a finite number. Leave it out.`);
    }
  }
}

function indices(names: readonly string[], things: readonly { name: string }[]): Int32Array {
  const find = nameFinder(things);
  const found = new Int32Array(names.length);
  for (let row = 0; row < names.length; row++) found[row] = find(names[row]);
  return found;
}

function pick<T extends Int32Array | Float64Array>(
  values: ArrayLike<number>,
  order: Int32Array,
  Kind: new (length: number) => T,
): T {
  const picked = new Kind(order.length);
  for (let i = 0; i < order.length; i++) picked[i] = values[order[i]];
  return picked;
}
