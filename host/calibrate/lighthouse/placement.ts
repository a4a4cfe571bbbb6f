// First guesses from views alone. Two stations that see the rig at once give their relative pose, once for each choice
// of mirrored poses. Only the true choice gives the same answer wherever the rig goes, so the moments vote.
import { evenlyChosen } from '../../math/evenly-chosen.js';
import { compose, identityPose, invert, type Pose, positionOf, rotationOf } from '../../math/pose.js';
import { angleBetween } from '../../math/quaternion.js';
import { distance, norm } from '../../math/vector.js';
import type { View } from './views.js';

/** What a lone view of a small flat rig may be off by: in range as a share of it, and in orientation. */
const VIEW_RANGE_ERROR = 0.03;
const VIEW_TURN_ERROR = 0.1;
const MOST_PROPOSERS = 24;
const MOST_VOTERS = 60;
/** A link with fewer common moments may be chance, as when a pulse has the wrong channel. */
const FEWEST_COMMON_MOMENTS = 5;

/** A robust measure of how far `worldFromRig` is from the nearer pose of a view. */
function disagreement(worldFromRig: Pose, worldFromStation: Pose, { poses }: View): number {
  const costs = poses.map((stationFromRig) => {
    const seen = compose(worldFromStation, stationFromRig);
    const shift = distance(positionOf(seen), positionOf(worldFromRig)) / norm(positionOf(stationFromRig));
    const turn = angleBetween(rotationOf(seen), rotationOf(worldFromRig));
    return Math.log1p((shift / VIEW_RANGE_ERROR) ** 2) + Math.log1p((turn / VIEW_TURN_ERROR) ** 2);
  });
  return Math.min(...costs);
}

/** The first of equals wins. */
export function least<T>(items: T[], costOf: (item: T) => number): T {
  const costs = items.map(costOf);
  return items[costs.indexOf(Math.min(...costs))];
}

function aFromB(pairs: [View, View][]): Pose {
  const voters = evenlyChosen(pairs, MOST_VOTERS);
  const proposals = evenlyChosen(pairs, MOST_PROPOSERS).flatMap(([a, b]) =>
    a.poses.flatMap((aFromRig) => b.poses.map((bFromRig) => compose(aFromRig, invert(bFromRig)))),
  );
  return least(proposals, (proposal) =>
    voters.reduce((sum, [a, b]) => sum + Math.min(...a.poses.map((pose) => disagreement(pose, proposal, b))), 0),
  );
}

/** `pairs[a][b]` holds the views of stations a and b in each moment that has both. */
function commonViews(moments: View[][], stationCount: number): [View, View][][][] {
  const row = (): [View, View][][] => Array.from({ length: stationCount }, () => []);
  const pairs = Array.from({ length: stationCount }, row);
  for (const views of moments) for (const a of views) for (const b of views) pairs[a.station][b.station].push([a, b]);
  return pairs;
}

/**
 * Each station's pose in the frame of the best-linked one, the root, along a tree of the strongest links.
 * One that is not linked to it stays undefined.
 */
export function placeStations(moments: View[][], stationCount: number): { root: number; placed: (Pose | undefined)[] } {
  const pairs = commonViews(moments, stationCount);
  const all = pairs.map((_, station) => station);
  const placed: (Pose | undefined)[] = all.map(() => undefined);
  const linksOf = (a: number): number => all.reduce((sum, b) => sum + pairs[a][b].length * (a === b ? 1e-6 : 1), 0);
  const root = least(all, (station) => -linksOf(station));
  placed[root] = identityPose();
  for (;;) {
    const links = all.flatMap((a) => {
      const worldFromA = placed[a];
      const open = all.filter((b) => !placed[b] && pairs[a][b].length >= FEWEST_COMMON_MOMENTS);
      return worldFromA ? open.map((b) => ({ worldFromA, b, views: pairs[a][b] })) : [];
    });
    if (links.length === 0) return { root, placed };
    const { worldFromA, b, views } = least(links, (link) => -link.views.length);
    placed[b] = compose(worldFromA, aFromB(views));
  }
}

/** The pose of any of the views that the others agree with best. */
export function placeRig(views: View[], worldFromStations: Pose[]): Pose {
  const proposals = views.flatMap(({ station, poses }) =>
    poses.map((pose) => compose(worldFromStations[station], pose)),
  );
  if (views.length === 1) return proposals[0];
  return least(proposals, (proposal) =>
    views.reduce((sum, view) => sum + disagreement(proposal, worldFromStations[view.station], view), 0),
  );
}
