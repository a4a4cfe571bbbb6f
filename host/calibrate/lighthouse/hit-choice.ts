// Tells true hits from reflections by the pattern that the diodes make within a sweep. The pattern is known well long
// before the sweep's place is, so the choice holds even from a rough start.
import type { Noise } from './noise.js';
import type { ChosenSweep, Frame, SceneModel } from './scene-model.js';
import type { WalkHit, WalkSweep } from './walk.js';

/** In standard deviations. */
const GATE = 7;

function chooseInSweep(model: SceneModel, frame: Frame, sweep: WalkSweep, noise: Noise): ChosenSweep {
  const whole = { frame, sweep, hits: sweep.hits, bend: model.bendOf(frame, sweep) };
  const residuals = model.residualsOf(whole);
  let best: { hits: WalkHit[]; gain: number } = { hits: [], gain: 0 };
  for (const offset of residuals) {
    const distance = Math.abs(offset) / Math.hypot(noise.own, noise.shared);
    if (!(distance < 2 * GATE)) continue;
    const nearest = new Map<number, { hit: WalkHit; gain: number }>();
    sweep.hits.forEach((hit, i) => {
      const gain = GATE ** 2 - ((residuals[i] - offset) / noise.own) ** 2;
      if (gain > (nearest.get(hit.sensor)?.gain ?? 0)) nearest.set(hit.sensor, { hit, gain });
    });
    const members = [...nearest.values()];
    const gain = members.reduce((sum, member) => sum + member.gain, -(distance ** 2));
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
