// Sightings fix the beacons only up to a rigid motion, and up to scale too when no frame has two viewpoints. This
// chooses the frame: that of the anchors, or else the one nearest to the starting positions.
import { InputError, NoAnswerError } from '../../errors.js';
import { makePose, rotationOf, transformPoint } from '../../math/pose.js';
import { multiply, rotate } from '../../math/quaternion.js';
import { distance, scale, subtract, type Vector } from '../../math/vector.js';
import { fitPoints, type PointFit } from '../../solve/fit-points.js';
import { nearlyOnOneLine, principalAxes } from '../../solve/principal-axes.js';
import { MOVING_SIZE } from '../../solve/resection/collinearity.js';
import { listNames, nameFinder } from '../../solve/resection/names.js';
import type { Beacon } from '../../solve/resection/survey.js';
import { type Network, USED } from './network.js';
import { groupsOf, select } from './selection.js';

/** Groups that together hold no more than this share of the beacons are flagged, and the rest is calibrated. */
const STRAY_SHARE = 0.1;
/** As a share of the anchors' extent. A tape measure does better, so beyond it an anchor is a mistake. */
const MOST_ANCHOR_MISFIT = 0.05;
/** A baseline below this share of the range gives no usable scale. */
const LEAST_BASELINE = 1e-3;

export class Datum {
  /** By beacon. */
  readonly anchors = new Map<number, Vector>();

  constructor(
    private readonly network: Network,
    private readonly beacons: readonly Beacon[],
    anchors: readonly Beacon[],
    private readonly loose: boolean,
  ) {
    const find = nameFinder(beacons);
    const unknown = anchors.filter(({ name }) => find(name) < 0).map(({ name }) => name);
    if (unknown.length > 0) {
      throw new InputError(`anchor ${listNames(unknown)} is not among the beacons. Use the same names in both.`);
    }
    for (const { name, position } of anchors) this.anchors.set(find(name), position);
  }

  get holdsAnchors(): boolean {
    return this.anchors.size > 0 && !this.loose;
  }

  /** The groups of beacons that can be placed. Flags small stray ones, and refuses larger ones that nothing ties down. */
  groups(): number[][] {
    const groups = groupsOf(this.network);
    const tied = this.holdsAnchors ? groups.filter((group) => this.isAnchored(group)) : groups.slice(0, 1);
    if (this.anchors.size > 0 && !tied.some((group) => this.isAnchored(group))) {
      throw new NoAnswerError(
        'the anchors do not fix the frame: it takes three well-seen anchors that are not on one line. Add more, or leave the anchors out.',
      );
    }
    const strays = groups.filter((group) => !tied.includes(group)).flat();
    if (strays.length > STRAY_SHARE * groups.flat().length) {
      const lists = groups.slice(0, 3).map((group) => listNames(group.map((beacon) => this.beacons[beacon].name)));
      throw new NoAnswerError(
        `the beacons fall into ${groups.length} disconnected groups that are never seen together (${lists.join('; ')}). Record frames that see across them, give each group three anchors, or calibrate each alone.`,
      );
    }
    for (const beacon of strays) this.network.faults[beacon] = 'unconnected';
    if (strays.length > 0) select(this.network);
    return tied;
  }

  hasFreeScale(group: readonly number[]): boolean {
    const { survey } = this.network;
    for (const rows of this.framesOf(group)) {
      const origins = rows.map((row) => survey.projectors[survey.camera[row]].origin);
      const frame = this.network.frames[this.network.frameOf[rows[0]]];
      const range = distance(survey.pointOf(rows[0]), frame?.values as Vector);
      if (origins.some((origin) => distance(origin, origins[0]) > LEAST_BASELINE * range)) return false;
    }
    return true;
  }

  /** Moves a group, with its frames, into the chosen frame. */
  place(group: readonly number[]): void {
    const { points } = this.network;
    const key = this.anchors.size > 0 ? group.filter((beacon) => this.anchors.has(beacon)) : group;
    const targets = key.map((beacon) => this.anchors.get(beacon) ?? this.beacons[beacon].position);
    const found = key.map((beacon) => points[beacon].values as Vector);
    const fit = fitPoints(found, targets, { freeScale: this.hasFreeScale(group) });
    if (this.anchors.size > 0) this.checkAnchors(key, targets, fit);
    for (const beacon of group) points[beacon].set(fit.apply(points[beacon].values as Vector));
    for (const [row] of this.framesOf(group)) this.moveFrame(row, fit);
    if (this.holdsAnchors) for (const [i, beacon] of key.entries()) points[beacon].hold().set(targets[i]);
  }

  private isAnchored(group: readonly number[]): boolean {
    const positions = group.map((beacon) => this.anchors.get(beacon)).filter((position) => !!position);
    return positions.length >= 3 && !nearlyOnOneLine(positions);
  }

  private checkAnchors(key: readonly number[], targets: Vector[], { errors }: PointFit): void {
    const worst = errors.reduce((most, error, i) => (error > errors[most] ? i : most), 0);
    if (errors[worst] <= MOST_ANCHOR_MISFIT * 2 * principalAxes(targets).spreads[0]) return;
    const name = listNames([this.beacons[key[worst]].name]);
    throw new NoAnswerError(
      `the anchors disagree with the sightings, anchor ${name} the most, by ${errors[worst].toPrecision(3)}. Check their names, positions and unit (m or mm).`,
    );
  }

  /** The used rows of each frame that sees the group. */
  private *framesOf(group: readonly number[]): Generator<number[]> {
    const { survey, states } = this.network;
    const members = new Set(group);
    for (let frame = 0; frame < survey.frameCount; frame++) {
      const rows = survey.rowsOf(frame).filter((row) => states[row] === USED);
      if (members.has(survey.beacon[rows[0]])) yield rows;
    }
  }

  /** It is the viewpoint of the row that scales with the beacons, and not the rig's origin. */
  private moveFrame(row: number, fit: PointFit): void {
    const { survey, frames, frameOf } = this.network;
    const frame = frames[frameOf[row]];
    if (!frame) return;
    const { origin } = survey.projectors[survey.camera[row]];
    const turn = rotationOf(fit.pose);
    const rotation = multiply(turn, rotationOf(frame.pose));
    const position = subtract(fit.apply(transformPoint(frame.pose, origin)), rotate(rotation, origin));
    const rates = frame.size === MOVING_SIZE ? [scale(frame.extras as Vector, fit.scale), frame.extras.slice(3)] : [];
    frame.set([...makePose(position, rotation), ...rates.flatMap((rate) => rotate(turn, rate as Vector))]);
  }
}
