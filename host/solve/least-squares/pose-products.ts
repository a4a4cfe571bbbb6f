/**
 * For `count` pairs of Jacobian rows, and the six columns from `first` on: adds the columns' products to a lower triangle
 * whose rows are `stride` apart, and their products with the residuals to `slopes`. It is written out because V8 checks
 * every access to an array, and none to a local.
 */
export function addPoseProducts(
  sums: Float64Array,
  stride: number,
  slopes: Float64Array,
  jacobian: Float64Array,
  first: number,
  width: number,
  residual: Float64Array,
  count: number,
): void {
  // biome-ignore format: the sums stand as they do in the triangle
  let s00 = 0,
      s10 = 0, s11 = 0,
      s20 = 0, s21 = 0, s22 = 0,
      s30 = 0, s31 = 0, s32 = 0, s33 = 0,
      s40 = 0, s41 = 0, s42 = 0, s43 = 0, s44 = 0,
      s50 = 0, s51 = 0, s52 = 0, s53 = 0, s54 = 0, s55 = 0,
      g0 = 0, g1 = 0, g2 = 0, g3 = 0, g4 = 0, g5 = 0;
  for (let i = 0, at = first; i < count; i++, at += 2 * width) {
    const below = at + width;
    // biome-ignore format: half a row a line
    const u0 = jacobian[at], u1 = jacobian[at + 1], u2 = jacobian[at + 2],
          u3 = jacobian[at + 3], u4 = jacobian[at + 4], u5 = jacobian[at + 5],
          v0 = jacobian[below], v1 = jacobian[below + 1], v2 = jacobian[below + 2],
          v3 = jacobian[below + 3], v4 = jacobian[below + 4], v5 = jacobian[below + 5],
          du = residual[2 * i], dv = residual[2 * i + 1];
    s00 += u0 * u0 + v0 * v0;
    s10 += u1 * u0 + v1 * v0;
    s11 += u1 * u1 + v1 * v1;
    s20 += u2 * u0 + v2 * v0;
    s21 += u2 * u1 + v2 * v1;
    s22 += u2 * u2 + v2 * v2;
    s30 += u3 * u0 + v3 * v0;
    s31 += u3 * u1 + v3 * v1;
    s32 += u3 * u2 + v3 * v2;
    s33 += u3 * u3 + v3 * v3;
    s40 += u4 * u0 + v4 * v0;
    s41 += u4 * u1 + v4 * v1;
    s42 += u4 * u2 + v4 * v2;
    s43 += u4 * u3 + v4 * v3;
    s44 += u4 * u4 + v4 * v4;
    s50 += u5 * u0 + v5 * v0;
    s51 += u5 * u1 + v5 * v1;
    s52 += u5 * u2 + v5 * v2;
    s53 += u5 * u3 + v5 * v3;
    s54 += u5 * u4 + v5 * v4;
    s55 += u5 * u5 + v5 * v5;
    g0 += u0 * du + v0 * dv;
    g1 += u1 * du + v1 * dv;
    g2 += u2 * du + v2 * dv;
    g3 += u3 * du + v3 * dv;
    g4 += u4 * du + v4 * dv;
    g5 += u5 * du + v5 * dv;
  }
  sums[0] += s00;
  sums[stride] += s10;
  sums[stride + 1] += s11;
  sums[2 * stride] += s20;
  sums[2 * stride + 1] += s21;
  sums[2 * stride + 2] += s22;
  sums[3 * stride] += s30;
  sums[3 * stride + 1] += s31;
  sums[3 * stride + 2] += s32;
  sums[3 * stride + 3] += s33;
  sums[4 * stride] += s40;
  sums[4 * stride + 1] += s41;
  sums[4 * stride + 2] += s42;
  sums[4 * stride + 3] += s43;
  sums[4 * stride + 4] += s44;
  sums[5 * stride] += s50;
  sums[5 * stride + 1] += s51;
  sums[5 * stride + 2] += s52;
  sums[5 * stride + 3] += s53;
  sums[5 * stride + 4] += s54;
  sums[5 * stride + 5] += s55;
  slopes[0] += g0;
  slopes[1] += g1;
  slopes[2] += g2;
  slopes[3] += g3;
  slopes[4] += g4;
  slopes[5] += g5;
}
