// Plot does not keep labels apart, so each takes the first corner of its point that is free, or is left out.
import type { Point } from './thin.js';

/** In pixels, on a phone, where the text is largest. */
const [LETTER_WIDTH, LINE_HEIGHT, GAP] = [7.5, 13, 4];
const LONGEST = 14;
const MOST_LABELS = 60;

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Points are in pixels from the top left of an area, and so is the middle of each label that comes back. */
export function placeLabels(
  points: readonly (Point & { label: string })[],
  width: number,
  height: number,
): (Point & { label: string })[] {
  if (points.length > MOST_LABELS) return [];
  const taken: Box[] = points.map(({ x, y }) => ({ left: x - 2, right: x + 2, top: y - 2, bottom: y + 2 }));
  return points.flatMap(({ x, y, label: whole }) => {
    const label = whole.length > LONGEST ? `${whole.slice(0, LONGEST - 1)}…` : whole;
    const length = LETTER_WIDTH * label.length;
    const corners = [y - GAP - LINE_HEIGHT, y + GAP].flatMap((top) =>
      [x + GAP, x - GAP - length].map((left) => ({ left, right: left + length, top, bottom: top + LINE_HEIGHT })),
    );
    const isInside = ({ left, right, top, bottom }: Box): boolean =>
      left >= 0 && top >= 0 && right <= width && bottom <= height;
    const box = corners.find((corner) => isInside(corner) && !taken.some((other) => overlap(corner, other)));
    if (!box) return [];
    taken.push(box);
    return [{ x: box.left + length / 2, y: box.top + LINE_HEIGHT / 2, label }];
  });
}
