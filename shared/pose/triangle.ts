import { Int, Ints, ints, List, Real, Reals, reals } from '../math/numeric.js';
import { quaternionFromMatrix } from '../math/rotation.js';
import { addScaled, crossInto, dot, normalize } from '../math/vector.js';
import { keyOfDiodes } from './rig.js';

/** The frame that three points span: x along the first edge, z normal to their plane. */
export class Triangle {
  /** After `spanWidest`, the chosen places in its list. */
  readonly corners: Ints = ints(3);
  readonly normal: Reals = reals(3);
  private readonly edge: Reals = reals(3);
  private readonly side: Reals = reals(3);
  private readonly matrix: Reals = reals(9);
  /** Of the list that is spanned now. `points` must be the same on every call. */
  private widestKey: Int = 0;

  /** Returns the square of twice the area. */
  span(a: Reals, b: Reals, c: Reals): Real {
    this.widestKey = 0;
    addScaled(this.edge, b, a, -1);
    addScaled(this.side, c, a, -1);
    crossInto(this.normal, this.edge, this.side);
    return dot(this.normal, this.normal);
  }

  /**
   * Spans a wide triangle of points[indices[0..count]], by moving each corner in turn to its best place.
   * The first and last index must differ. False when the points lie on a line.
   */
  spanWidest(points: List<Reals>, indices: Ints, count: Int): boolean {
    const key: Int = keyOfDiodes(indices, count);
    if (key === this.widestKey) return true;
    const corners: Ints = this.corners;
    corners[0] = 0;
    corners[1] = count - 1;
    let widest: Real = 0;
    for (let corner: Int = 2; corner >= 0; corner--) {
      const a: Reals = points[indices[corners[(corner + 1) % 3]]];
      const b: Reals = points[indices[corners[(corner + 2) % 3]]];
      for (let i: Int = 0; i < count; i++) {
        // The margin settles ties, as between a rectangle's triangles, alike in float32 and in doubles.
        const area: Real = this.span(a, b, points[indices[i]]);
        if (area <= widest * 1.01) continue;
        widest = area;
        corners[corner] = i;
      }
      if (widest === 0) return false;
    }
    this.span(points[indices[corners[0]]], points[indices[corners[1]]], points[indices[corners[2]]]);
    normalize(this.normal);
    this.widestKey = key;
    return true;
  }

  /** The rotation from the triangle's frame to that of its points. */
  orientation(quaternion: Reals): void {
    normalize(this.edge);
    normalize(this.normal);
    crossInto(this.side, this.normal, this.edge);
    for (let i: Int = 0; i < 3; i++) {
      this.matrix[i * 3] = this.edge[i];
      this.matrix[i * 3 + 1] = this.side[i];
      this.matrix[i * 3 + 2] = this.normal[i];
    }
    quaternionFromMatrix(quaternion, this.matrix);
  }
}
