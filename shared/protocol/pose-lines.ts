import { Int } from '../math/numeric.js';
import { Fix, FixSink } from '../track/fix.js';
import { LineWriter, PLACES, SPACE } from './line-writer.js';
import { WORD_POSE } from './words.js';

/** Writes `pose t x y z qw qx qy qz rms hits flags number` for each fix. A gap in the numbers is a lost line. */
export class PoseLines implements FixSink {
  enabled: boolean = true;
  private number: Int = 0;
  private readonly out: LineWriter;

  constructor(out: LineWriter) {
    this.out = out;
  }

  onFix(fix: Fix): void {
    if (!this.enabled) return;
    const out: LineWriter = this.out;
    out.begin(WORD_POSE);
    out.time(fix.time);
    out.decimals(SPACE, SPACE, fix.worldFromRig.position);
    out.decimals(SPACE, SPACE, fix.worldFromRig.quaternion);
    out.decimal(SPACE, fix.rms, PLACES);
    out.unsigned(SPACE, fix.hits);
    out.unsigned(SPACE, fix.flags);
    out.unsigned(SPACE, this.number);
    out.end();
    this.number = (this.number + 1) | 0;
  }
}
