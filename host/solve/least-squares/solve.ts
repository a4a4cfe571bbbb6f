import { snapshot } from './blocks.js';
import { conjugateGradients } from './conjugate-gradients.js';
import {
  type DampedSystem,
  levenbergMarquardt,
  type Solution,
  type SolverOptions,
  tryStep,
} from './levenberg-marquardt.js';
import type { Problem } from './problem.js';
import { ReducedEquations } from './reduced-equations.js';

/** Shared parameters from which conjugate gradients are worth a try. */
const LARGE = 600;
/** What such a step leaves undone, the next takes up. A rough solve makes do with rougher steps. */
const FINEST_STEP = 1e-4;

/** Minimises the problem's cost, moving its blocks in place. Damping keeps a free gauge near where it started. */
export const solve = (problem: Problem, options?: SolverOptions): Solution =>
  solveEquations(new ReducedEquations(problem), options);

/** For a problem that is solved several times, with another loss perhaps, and is laid out only once. */
export function solveEquations(equations: ReducedEquations, options?: SolverOptions): Solution {
  const stepTolerance = Math.max(FINEST_STEP, (options?.tolerance ?? 0) / 10);
  const system = new SchurSystem(equations, stepTolerance);
  const solution = levenbergMarquardt(system, options);
  // The step that was too small to go on for is worked out already, and trying it costs little.
  const cost = solution.converged ? tryStep(system, solution.cost) : solution.cost;
  if (!(cost < solution.cost)) return solution;
  options?.onProgress?.(solution.costs.length, cost);
  return { ...solution, cost, costs: [...solution.costs, cost] };
}

class SchurSystem implements DampedSystem {
  private readonly sharedStep: Float64Array;
  undoStep = (): void => {};

  constructor(
    private readonly equations: ReducedEquations,
    private readonly stepTolerance: number,
  ) {
    this.sharedStep = new Float64Array(equations.matrix.size);
  }

  cost(): number {
    return this.equations.linearizer.cost();
  }

  /** Returns -gradient . step, which leaves out the damping's own share and so is at least half of the model's fall. */
  propose(damping: number): number {
    const { equations, sharedStep } = this;
    const { matrix, gradient } = equations;
    if (!equations.build(damping)) return Number.NaN;
    sharedStep.set(gradient.map((slope) => -slope));
    const quick =
      matrix.size >= LARGE && conjugateGradients(matrix, sharedStep, this.stepTolerance, matrix.productsPerFactor);
    if (quick) sharedStep.set(quick);
    else if (matrix.factor()) matrix.solve(sharedStep);
    else return Number.NaN;
    return gradient.reduce((fall, slope, i) => fall - slope * sharedStep[i], equations.frameGain);
  }

  takeStep(): void {
    this.undoStep = snapshot(this.equations.layout.blocks);
    this.equations.takeStep(this.sharedStep);
  }
}
