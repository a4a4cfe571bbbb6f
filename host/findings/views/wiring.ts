// Finds diodes that are wired in another order than the rig lists them, by trying other orders on the light.

import { evenlyChosen } from '../../math/evenly-chosen.js';
import { mean, median } from '../../math/statistics.js';
import type { Problem } from '../../model/diagnosis.js';
import { type Steps, stepwise } from '../steps.js';
import { capitalised, listed } from '../words.js';
import type { View } from './moments.js';
import { ViewFitter } from './view-fitter.js';

const VIEWS_TRIED = 15;
/** Below this misfit, in radians, the order is right: a few times the noise of real light. */
const GOOD_MISFIT = 3e-4;
/** Another order must fit this many times better. */
const DECISIVE_RATIO = 4;
/** It must also fit as well as real rigs do, or else the rig's shape is wrong in every order. */
const MOST_MISFIT = 6e-4;
const MOST_SUSPECTS = 10;

type Order = number[];

const ordersOf = (diodes: Order): Order[] =>
  diodes.length < 2
    ? [diodes]
    : diodes.flatMap((first) => ordersOf(diodes.filter((diode) => diode !== first)).map((rest) => [first, ...rest]));

/** Every order of four diodes. Of more, each exchange of two among those that fit worst. */
function candidates(fitter: ViewFitter, views: readonly View[]): Order[] {
  const diodes = [...fitter.rig.sensors.keys()];
  if (diodes.length <= 4) return ordersOf(diodes);
  const residuals = views.flatMap((view) => fitter.fit(view).residuals);
  const badness = diodes.map((diode) => mean(residuals.filter((hit) => hit.diode === diode).map(({ size }) => size)));
  const lit = diodes.filter((diode) => badness[diode] >= 0);
  const suspects = lit.sort((a, b) => badness[b] - badness[a]).slice(0, MOST_SUSPECTS);
  return suspects.flatMap((a, at) => suspects.slice(0, at).map((b) => diodes.with(a, b).with(b, a)));
}

const movedBy = (order: Order): number[] => order.flatMap((diode, input) => (diode === input ? [] : input));

function describe(order: Order): string {
  const moved = movedBy(order);
  if (moved.length === 2) return `diodes ${listed(moved)} are swapped`;
  return `the diodes are swapped (${listed(moved.map((input) => `input ${input} sees what diode ${order[input]} should`))})`;
}

export function* findSwappedDiodes(fitter: ViewFitter, allViews: readonly View[]): Steps<Problem | undefined> {
  const views = evenlyChosen(allViews, VIEWS_TRIED);
  const misfitOf = (order?: Order): number => median(views.map((view) => fitter.fit(view, order).misfit));
  const given = misfitOf();
  if (!(given > GOOD_MISFIT)) return undefined;
  const trials = yield* stepwise(candidates(fitter, views), (order) => ({ order, misfit: misfitOf(order) }));
  const least = Math.min(...trials.map(({ misfit }) => misfit));
  if (!(least * DECISIVE_RATIO < given && least < MOST_MISFIT)) return undefined;
  // A symmetric rig fits equally well in several orders. The one that moves the fewest wires is the likeliest.
  const good = trials.filter(({ misfit }) => misfit <= least * 1.2);
  const [{ order }] = good.sort((a, b) => movedBy(a.order).length - movedBy(b.order).length);
  const remedy = 'change the wires, or the order of the diodes in the rig file.';
  const twin = good.length > 1 ? ' The rig is symmetric, so cover one diode to see which input it is on.' : '';
  const bare = new ViewFitter({ sensors: fitter.rig.sensors.map(({ position }) => ({ position })) }, fitter.table);
  const isMirrored = median(views.map((view) => bare.fit(view).misfit)) < least * DECISIVE_RATIO;
  const message = isMirrored
    ? `The light fits the rig only as seen from behind, which has three possible causes. The normals in the rig file may point the wrong way, or the recorder may have exchanged the two sweeps. If both are right, ${describe(order)}: ${remedy}`
    : `${capitalised(describe(order))}, since the light fits the rig in that order. ${capitalised(remedy)}`;
  return { code: 'swapped-diodes', message: message + twin };
}
