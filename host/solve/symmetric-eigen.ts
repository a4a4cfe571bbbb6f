// A = V diag(values) V' for a small symmetric A, by cyclic Jacobi rotations. It runs once per step of every
// resection, so it allocates nothing and can start from the vectors of a similar matrix.

const MOST_SWEEPS = 50;

export class SymmetricEigen {
  /** In no order. */
  readonly values: Float64Array;
  /** Row k belongs to `values[k]`. */
  readonly vectors: Float64Array;
  private readonly work: Float64Array;

  /** Rotations stop once every |a_pq| is below `tolerance` times sqrt|a_pp a_qq|. */
  constructor(
    readonly size: number,
    private readonly tolerance = Number.EPSILON,
  ) {
    this.values = new Float64Array(size);
    this.vectors = new Float64Array(size * size);
    this.work = new Float64Array(size * size);
    this.forget();
  }

  /** Makes the next decomposition start afresh. */
  forget(): void {
    this.vectors.fill(0);
    for (let i = 0; i < this.size; i++) this.vectors[i * this.size + i] = 1;
  }

  /** `matrix` is row by row. The search starts from the last vectors found. */
  decompose(matrix: Float64Array): void {
    const { size, values, work } = this;
    this.changeBasis(matrix);
    for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
      turned = false;
      for (let p = 0; p < size; p++) for (let q = p + 1; q < size; q++) turned = this.annul(p, q) || turned;
    }
    for (let i = 0; i < size; i++) values[i] = work[i * size + i];
  }

  /** work = V' A V */
  private changeBasis(matrix: Float64Array): void {
    const { size, values: product, vectors, work } = this;
    for (let p = 0; p < size; p++) {
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let k = 0; k < size; k++) sum += matrix[i * size + k] * vectors[p * size + k];
        product[i] = sum;
      }
      for (let q = 0; q <= p; q++) {
        let sum = 0;
        for (let k = 0; k < size; k++) sum += product[k] * vectors[q * size + k];
        work[p * size + q] = work[q * size + p] = sum;
      }
    }
  }

  private annul(p: number, q: number): boolean {
    const { size, vectors, work } = this;
    const rowP = p * size;
    const rowQ = q * size;
    const pp = work[rowP + p];
    const qq = work[rowQ + q];
    const pq = work[rowP + q];
    if (!(pq * pq > this.tolerance * this.tolerance * Math.abs(pp * qq))) return false;
    const half = (qq - pp) / 2;
    const tangent = pq / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + pq * pq));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    const sine = tangent * cosine;
    for (let k = 0; k < size; k++) {
      const a = work[rowP + k];
      const b = work[rowQ + k];
      if (k !== p && k !== q) {
        work[rowP + k] = work[k * size + p] = cosine * a - sine * b;
        work[rowQ + k] = work[k * size + q] = sine * a + cosine * b;
      }
      const u = vectors[rowP + k];
      const v = vectors[rowQ + k];
      vectors[rowP + k] = cosine * u - sine * v;
      vectors[rowQ + k] = sine * u + cosine * v;
    }
    work[rowP + p] = pp - tangent * pq;
    work[rowQ + q] = qq + tangent * pq;
    work[rowP + q] = work[rowQ + p] = 0;
    return true;
  }
}

export interface Eigenpair {
  value: number;
  vector: number[];
}

/** Of a symmetric matrix given row by row, the largest eigenvalue first. */
export function eigenpairs(matrix: ArrayLike<number>): Eigenpair[] {
  const size = Math.sqrt(matrix.length);
  const eigen = new SymmetricEigen(size);
  eigen.decompose(Float64Array.from(matrix));
  return Array.from(eigen.values, (value, k) => ({
    value,
    vector: Array.from(eigen.vectors.subarray(k * size, (k + 1) * size)),
  })).sort((a, b) => b.value - a.value);
}
