import { Int, Real } from '../math/numeric.js';
import { Fix, FixSink } from '../track/fix.js';
import { LineWriter, PLACES, SPACE } from './line-writer.js';
import { PoseFrames } from './pose-frames.js';
import { WORD_POSE } from './words.js';

/** A tenth of a millimetre a second is far below the noise of a velocity. */
const VELOCITY_PLACES: Int = 4;

/** Writes `pose t x y z qw qx qy qz rms hits flags number`, or a frame, for each fix. A gap in the numbers is a loss. */
export class PoseLines implements FixSink {
  enabled: boolean = true;
  /** Whether a line goes on with sigma, sigmaRotation and the velocity. */
  full: boolean = false;
  private number: Int = 0;
  private readonly out: LineWriter;
  private readonly frames: PoseFrames;

  constructor(out: LineWriter) {
    this.out = out;
    this.frames = new PoseFrames(out);
  }

  onFix(fix: Fix): void {
    if (this.enabled) this.writeLine(fix, this.full);
  }

  /** A pose that no frame can hold goes as a full line. */
  writeFrame(fix: Fix, age: Real): void {
    if (this.frames.write(fix, this.number, age)) this.number = (this.number + 1) | 0;
    else this.writeLine(fix, true);
  }

  private writeLine(fix: Fix, full: boolean): void {
    const out: LineWriter = this.out;
    out.begin(WORD_POSE);
    out.time(fix.time);
    out.decimals(SPACE, SPACE, fix.worldFromRig.position);
    out.decimals(SPACE, SPACE, fix.worldFromRig.quaternion);
    out.decimal(SPACE, fix.rms, PLACES);
    out.unsigned(SPACE, fix.hits);
    out.unsigned(SPACE, fix.flags);
    out.unsigned(SPACE, this.number);
    if (full) {
      out.decimal(SPACE, fix.sigma, PLACES);
      out.decimal(SPACE, fix.sigmaRotation, PLACES);
      for (let i: Int = 0; i < 6; i++) out.decimal(SPACE, fix.velocity[i], VELOCITY_PLACES);
    }
    out.end();
    this.number = (this.number + 1) | 0;
  }
}
