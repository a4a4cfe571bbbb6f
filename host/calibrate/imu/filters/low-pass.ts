import type { Reals } from '../../../../shared/math/numeric.js';

/**
 * Two one-pole filters in a row. Each starts as a plain mean, so that the first sample counts no more than the
 * others do.
 */
export class LowPass {
  readonly value: Float64Array;
  private readonly inner: Float64Array;
  private age = 0;

  constructor(
    width: number,
    private readonly timeConstant: number,
  ) {
    this.value = new Float64Array(width);
    this.inner = new Float64Array(width);
  }

  /** Whether the start has been forgotten. */
  get settled(): boolean {
    return this.age > 3 * this.timeConstant;
  }

  restart(): void {
    this.age = 0;
  }

  add(input: Reals, step: number): void {
    const share = this.age === 0 ? 1 : step / (Math.min(this.age, this.timeConstant) + step);
    this.age += step;
    for (let i = 0; i < this.value.length; i++) {
      this.inner[i] += (input[i] - this.inner[i]) * share;
      this.value[i] += (this.inner[i] - this.value[i]) * share;
    }
  }
}
