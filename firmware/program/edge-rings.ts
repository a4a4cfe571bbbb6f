import { EdgePairer } from '../../shared/lighthouse/edge-pairer.js';
import { Int, Ints, ints, List } from '../../shared/math/numeric.js';
import { DIODE_COUNT } from './layout.js';
import { Ring } from './ring.js';

/** Takes the edges out of the diodes' rings, and gives them to a pairer. */
export class EdgeRings {
  private readonly rings: List<Ring>;
  private readonly pairer: EdgePairer;
  private readonly lastEdges: Ints = ints(DIODE_COUNT);

  constructor(rings: List<Ring>, pairer: EdgePairer) {
    this.rings = rings;
    this.pairer = pairer;
  }

  waiting(): Int {
    let count: Int = 0;
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) count += this.rings[diode].waiting();
    return count;
  }

  pass(diode: Int): void {
    const edge: Int = this.rings[diode].take();
    this.lastEdges[diode] = edge;
    this.pairer.onEdge(diode, edge);
  }

  /** Passes so many edges in the order of their times. The timer has read `ticks` since. */
  passInOrder(count: Int, ticks: Int): void {
    for (let left: Int = count; left > 0; left--) this.pass(this.earliest(ticks));
  }

  /** The diode whose waiting edge is the oldest. */
  private earliest(ticks: Int): Int {
    let found: Int = -1;
    let oldest: Int = 0;
    for (let diode: Int = 0; diode < DIODE_COUNT; diode++) {
      const ring: Ring = this.rings[diode];
      if (ring.isEmpty()) continue;
      // The stream that hears two channels copies its last capture again, however old that is.
      if (ring.peek() === this.lastEdges[diode]) return diode;
      const age: Int = (ticks - ring.peek()) | 0;
      if (found >= 0 && age <= oldest) continue;
      found = diode;
      oldest = age;
    }
    return found;
  }
}
