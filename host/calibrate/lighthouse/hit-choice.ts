// Tells true hits from reflections by the pattern that the diodes make within a sweep. The pattern is known well long
// before the sweep's place is, so the choice holds even from a rough start.
import { MILLIMETRE } from '../../math/units.js';
import { distance, vectorOf } from '../../math/vector.js';
import type { Noise } from './noise.js';
import type { ChosenSweep, Frame, SceneModel } from './scene-model.js';
import type { WalkHit, WalkSweep } from './walk.js';

/** In standard deviations. */
const GATE = 7;
/** Grazing light may reach only the rim of a diode's window, so a hit this far from its centre is still no reflection. */
const WINDOW_RADIUS = 4 * MILLIMETRE;

function chooseInSweep(model: SceneModel, frame: Frame, sweep: WalkSweep, noise: Noise): ChosenSweep {
  const whole = { frame, sweep, hits: sweep.hits, bend: model.bendOf(frame, sweep) };
  const residuals = model.residualsOf(whole);
  const range = distance(vectorOf(frame.block.values), vectorOf(model.stations[sweep.station].values));
  const slack = Math.max(noise.own, WINDOW_RADIUS / range / GATE);
  let best: { hits: WalkHit[]; gain: number } = { hits: [], gain: 0 };
  for (const offset of residuals) {
    const miss = Math.abs(offset) / Math.hypot(slack, noise.shared);
    if (!(miss < 2 * GATE)) continue;
    const nearest = new Map<number, { hit: WalkHit; gain: number }>();
    sweep.hits.forEach((hit, i) => {
      const gain = GATE ** 2 - ((residuals[i] - offset) / slack) ** 2;
      if (gain > (nearest.get(hit.sensor)?.gain ?? 0)) nearest.set(hit.sensor, { hit, gain });
    });
    const members = [...nearest.values()];
    const gain = members.reduce((sum, member) => sum + member.gain, -(miss ** 2));
    if (gain > best.gain) best = { hits: members.map(({ hit }) => hit), gain };
  }
  return { ...whole, hits: best.hits };
}

/** The sweeps of a frame that have any true hit. */
export function chooseHits(model: SceneModel, frame: Frame, noise: Noise): ChosenSweep[] {
  return frame.moment.sweeps
    .map((sweep) => chooseInSweep(model, frame, sweep, noise))
    .filter(({ hits }) => hits.length > 0);
}
