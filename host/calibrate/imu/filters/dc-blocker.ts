// Zhao and Cook's equations 3 to 5, for steps of any length. Filters and integrators both follow the trapezoid rule,
// so an acceleration through equation 4 and its double integral through equation 5 come out the same.

/**
 * The pole of equation 3 for a cut-off frequency: (1 - w) / (1 + w), with w = pi fc / fs. The usual tan(w) would move
 * the cut-off by under 0.1 % at 0.5 Hz, but equations 4 and 5 would then differ at uneven steps.
 */
export function poleFor(cutoffHz: number, step: number): number {
  const w = Math.PI * cutoffHz * step;
  return (1 - w) / (1 + w);
}

/** Equation 3, given x(n) - x(n-1) and y(n-1). */
const block = (change: number, previous: number, pole: number): number => (change * (1 + pole)) / 2 + pole * previous;

/** Equation 4: filter, integrate, filter, integrate, filter. */
export class FilteredDoubleIntegral {
  readonly value = new Float64Array(3);
  private readonly velocity = new Float64Array(3);
  /** What the first filter takes away: its input less its output. */
  private readonly steadyPart = new Float64Array(3);

  /** Starts as if `acceleration` had always been there. A filter started at zero would ring with gravity. */
  prime(acceleration: Float64Array): void {
    this.steadyPart.set(acceleration);
    this.velocity.fill(0);
    this.value.fill(0);
  }

  /** `acceleration` is the mean over the step. */
  advance(acceleration: Float64Array, step: number, pole: number): void {
    for (let i = 0; i < 3; i++) {
      const unsteady = acceleration[i] - this.steadyPart[i];
      this.steadyPart[i] += (1 - pole) * unsteady;
      const before = this.velocity[i];
      this.velocity[i] = block(block(unsteady, 0, pole) * step, before, pole);
      this.value[i] = block(((before + this.velocity[i]) / 2) * step, this.value[i], pole);
    }
  }
}

/** Equation 5: the same three filters, for a position. */
export class FilteredPosition {
  readonly value = new Float64Array(3);
  private readonly first = new Float64Array(3);
  private readonly second = new Float64Array(3);

  prime(): void {
    this.first.fill(0);
    this.second.fill(0);
    this.value.fill(0);
  }

  /** `move` is the change of position over the step. */
  advance(move: Float64Array, pole: number): void {
    for (let i = 0; i < 3; i++) {
      const first = block(move[i], this.first[i], pole);
      const second = block(first - this.first[i], this.second[i], pole);
      this.value[i] = block(second - this.second[i], this.value[i], pole);
      this.first[i] = first;
      this.second[i] = second;
    }
  }
}
