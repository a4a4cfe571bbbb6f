// The state of a beacon calibration: the beacons, a pose for each frame, and which sightings tie them together.
import { median } from '../../math/statistics.js';
import type { BeaconFault } from '../../model/beacon-calibration.js';
import { Block, type PoseBlock } from '../../solve/least-squares/blocks.js';
import { type Observations, type Problem, residualLengths } from '../../solve/least-squares/problem.js';
import { Collinearity } from '../../solve/resection/collinearity.js';
import { LEAST_NOISE } from '../../solve/resection/noise.js';
import { noPoseError, type RefusedFrame } from '../../solve/resection/refusals.js';
import { FRAMES_PER_PROGRESS } from '../../solve/resection/resect.js';
import { Resector, type Tolerances } from '../../solve/resection/resector.js';
import type { Survey } from '../../solve/resection/survey.js';
import { robustSigma } from '../../solve/robust-noise.js';

/** What becomes of a sighting. */
export const [UNUSED, USED, REJECTED] = [0, 1, 2];

export class Network {
  readonly points: Block[];
  readonly frames: (PoseBlock | undefined)[];
  readonly faults: (BeaconFault | undefined)[];
  /** By row of the survey. */
  readonly states: Uint8Array;
  readonly frameOf: Int32Array;
  /** The median uncertainty of the poses' orientations at the last resection, for unit noise. */
  turnSpread = 0;
  private readonly model: Collinearity;

  constructor(
    readonly survey: Survey,
    readonly report: (text: string) => void = () => {},
  ) {
    this.points = survey.points.map((point) => new Block(point));
    for (const [beacon, { values }] of this.points.entries()) survey.points[beacon] = values;
    this.frames = survey.frameNames.map(() => undefined);
    this.faults = this.points.map(() => undefined);
    this.states = new Uint8Array(survey.beacon.length);
    this.frameOf = new Int32Array(survey.beacon.length);
    for (let frame = 0; frame < survey.frameCount; frame++) {
      this.frameOf.fill(frame, survey.frameStarts[frame], survey.frameStarts[frame + 1]);
    }
    this.model = new Collinearity(survey);
  }

  /** The indices of the beacons that are being adjusted. */
  get sound(): number[] {
    return this.faults.flatMap((fault, beacon) => (fault ? [] : [beacon]));
  }

  /** Solves every frame against the sound beacons as they stand, and sorts its sightings anew. */
  resect(tolerances: Tolerances): void {
    const { survey, frames, states, faults } = this;
    const resector = new Resector(survey, tolerances);
    const refused: RefusedFrame[] = [];
    const spreads: number[] = [];
    states.fill(UNUSED);
    for (let frame = 0; frame < frames.length; frame++) {
      if (frame % FRAMES_PER_PROGRESS === 0) this.report(`solving frame ${frame} of ${frames.length}`);
      const rows = survey.rowsOf(frame).filter((row) => !faults[survey.beacon[row]]);
      const outcome = resector.solve(rows, frames[frame] ?? frames[frame - 1]);
      const reason = typeof outcome === 'string' ? outcome : outcome.flags.includes('noisy') ? 'no-fit' : undefined;
      const fit = typeof outcome === 'string' || reason ? undefined : outcome.fit;
      frames[frame] = fit?.frame;
      if (fit) spreads.push(fit.turnSpread);
      if (reason) refused.push({ frame: survey.frameNames[frame], reason });
      if (fit || reason === 'no-fit') for (const row of rows) states[row] = REJECTED;
      for (const row of fit?.kept ?? []) states[row] = USED;
    }
    if (refused.length === frames.length) throw noPoseError(refused);
    this.turnSpread = median(spreads);
  }

  count(state: number): number {
    let count = 0;
    for (let row = 0; row < this.states.length; row++) if (this.states[row] === state) count++;
    return count;
  }

  usedRows(): Int32Array {
    const rows = new Int32Array(this.count(USED));
    for (let row = 0, next = 0; next < rows.length; row++) if (this.states[row] === USED) rows[next++] = row;
    return rows;
  }

  /** The rows' image errors. Their frames must have poses. */
  observations(rows = this.usedRows()): Observations {
    const { frameOf, model, points, survey } = this;
    const frames = this.frames as PoseBlock[];
    return {
      count: rows.length,
      size: 2,
      blocksOf: (index) => [frames[frameOf[rows[index]]], points[survey.beacon[rows[index]]]],
      evaluate(index, residual, jacobian) {
        const frame = frames[frameOf[rows[index]]];
        model.evaluate(rows[index], frame, residual, jacobian, frame.size + 3);
      },
    };
  }

  problem(rows = this.usedRows()): Problem {
    return { observations: [this.observations(rows)], frames: this.framesOf(rows) };
  }

  /** The usual deviation of an image coordinate, allowing for the part of it that the parameters absorb. */
  noise(rows = this.usedRows()): number {
    const errors = residualLengths(this.observations(rows));
    const parameters = this.framesOf(rows).reduce((sum, frame) => sum + frame.size, 3 * this.sound.length);
    const absorbed = Math.min(parameters / (2 * errors.length), 0.99);
    return Math.max(robustSigma(errors, 2, absorbed), LEAST_NOISE * this.survey.focalLength);
  }

  private framesOf(rows: Int32Array): PoseBlock[] {
    const frames: PoseBlock[] = [];
    for (const row of rows) {
      const frame = this.frames[this.frameOf[row]];
      if (frame && frame !== frames[frames.length - 1]) frames.push(frame);
    }
    return frames;
  }
}
