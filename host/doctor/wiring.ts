// Finds diodes that are wired in another order than the rig lists them, by trying other orders on the light.

import { listed } from '../findings/words.js';
import { evenlyChosen } from '../math/evenly-chosen.js';
import { mean, median } from '../math/statistics.js';
import type { Problem } from '../model/diagnosis.js';
import type { View } from './moments.js';
import type { ViewFitter } from './view-fitter.js';

const VIEWS_TRIED = 15;
/** Below this misfit, in radians, the order is right: a few times the noise of real light. */
const GOOD_MISFIT = 1.5e-4;
/** Another order must fit this many times better. */
const DECISIVE_RATIO = 4;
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
  if (moved.length === 2) return `Diodes ${listed(moved)} are swapped`;
  return `The diodes are swapped: ${listed(moved.map((input) => `input ${input} sees what diode ${order[input]} should`))}`;
}

export function findSwappedDiodes(fitter: ViewFitter, allViews: readonly View[]): Problem | undefined {
  const views = evenlyChosen(allViews, VIEWS_TRIED);
  const misfitOf = (order?: Order): number => median(views.map((view) => fitter.fit(view, order).misfit));
  const given = misfitOf();
  if (!(given > GOOD_MISFIT)) return undefined;
  const trials = candidates(fitter, views).map((order) => ({ order, misfit: misfitOf(order) }));
  const least = Math.min(...trials.map(({ misfit }) => misfit));
  if (!(least * DECISIVE_RATIO < given)) return undefined;
  // A symmetric rig fits equally well in several orders. The one that moves the fewest wires is the likeliest.
  const good = trials.filter(({ misfit }) => misfit <= least * 1.2);
  const [{ order }] = good.sort((a, b) => movedBy(a.order).length - movedBy(b.order).length);
  return {
    code: 'swapped-diodes',
    message: `${describe(order)}. The light fits the rig only in that order. Change the wires, or the order of the diodes in the rig file.`,
  };
}
