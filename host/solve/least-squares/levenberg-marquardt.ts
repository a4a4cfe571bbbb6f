// Steps solve (J'WJ + damping D) step = -J'W r. The damping falls while the linear model predicts the cost well, and
// rises when a step fails. How the equations are solved is the system's business.

export interface DampedSystem {
  /** At the present parameters. */
  cost(): number;
  /** Works out a step, and returns the fall in cost that the linear model predicts: NaN when it has none. */
  propose(damping: number): number;
  takeStep(): void;
  undoStep(): void;
}

export interface SolverOptions {
  /** Counts failed steps too. 100 unless given. */
  maxIterations?: number;
  /** Stops when a step promises less than this share of the cost. 1e-10 unless given. */
  tolerance?: number;
  /** Also stops when a step promises no more than this. */
  negligibleCost?: number;
  /** Called after each step that lowered the cost. */
  onProgress?(iteration: number, cost: number): void;
}

export interface Solution {
  /** The sum of the losses, which without a robust loss is the sum of the squared residuals. */
  cost: number;
  /** At the start, and after each step that was kept. */
  costs: number[];
  /** False when the iterations ran out, or the cost at the start was not finite. */
  converged: boolean;
}

const FIRST_DAMPING = 1e-6;
/** Keeps a system with a free gauge positive definite in spite of rounding. */
export const LEAST_DAMPING = 1e-12;

export function levenbergMarquardt(system: DampedSystem, options: SolverOptions = {}): Solution {
  const { maxIterations = 100, tolerance = 1e-10, negligibleCost = 0, onProgress } = options;
  let cost = system.cost();
  const costs = [cost];
  let damping = FIRST_DAMPING;
  let growth = 10;
  for (let iteration = 0; iteration < maxIterations && Number.isFinite(cost); iteration++) {
    const promised = system.propose(damping);
    if (promised <= tolerance * cost + negligibleCost) return { cost, costs, converged: true };
    const reached = Number.isNaN(promised) ? promised : tryStep(system, cost);
    if (reached < cost) {
      const gain = (cost - reached) / promised;
      damping = Math.max(LEAST_DAMPING, damping * (gain > 0.75 ? 0.1 : gain > 0.25 ? 0.5 : 2));
      growth = 10;
      cost = reached;
      costs.push(cost);
      onProgress?.(costs.length - 1, cost);
    } else {
      damping *= growth;
      growth *= 2;
    }
  }
  return { cost, costs, converged: false };
}

/** Takes the proposed step, and keeps it only if it lowers the cost. Returns the cost that it reached. */
export function tryStep(system: DampedSystem, cost: number): number {
  system.takeStep();
  const reached = system.cost();
  if (!(reached < cost)) system.undoStep();
  return reached;
}
