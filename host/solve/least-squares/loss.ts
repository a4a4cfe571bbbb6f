// A robust loss, as a function of a residual's squared length. It equals the square well below `scale`.

export interface Loss {
  cost(square: number): number;
  /** The derivative of `cost`: the weight that the residual gets in the next step. */
  weight(square: number): number;
}

/** Beyond `scale` a residual's pull fades, so outliers do no harm. It needs a fair start. */
export function cauchy(scale: number): Loss {
  const limit = scale * scale;
  return {
    cost: (square) => limit * Math.log1p(square / limit),
    weight: (square) => 1 / (1 + square / limit),
  };
}
