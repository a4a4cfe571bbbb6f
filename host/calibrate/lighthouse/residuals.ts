// The residuals of the adjustment, each in standard deviations.
import { cauchy } from '../../solve/least-squares/loss.js';
import type { Observations } from '../../solve/least-squares/problem.js';
import type { Noise } from './noise.js';
import { type ChosenSweep, DIODE_SIZE, FRAME_SIZE, type Frame, type SceneModel, STATION_SIZE } from './scene-model.js';

/** In standard deviations a hit. */
const LOSS_SCALE = 1.5;
/** A diode's errors partly repeat from moment to moment, so differences within sweeps count as this much noisier. */
const DISTRUST = 2;
/** Of a rig in the hand, in rad/s. These matter only where a plane passed just once in a moment. */
const USUAL_SIGHT_RATE = 0.5;
const USUAL_TURN_RATE = 3;

/**
 * A sweep's mean residual has the variance shared^2 + own^2 / size, and the differences from it have own^2. Dividing
 * each part by its deviation leaves independent unit errors. Shade biases a frame, and bias does not average out, so
 * a rough frame's deviation grows with its variance and not with the root of it.
 */
function sweepsOfSize(model: SceneModel, sweeps: ChosenSweep[], size: number, noise: Noise): Observations {
  const poseColumns = FRAME_SIZE + STATION_SIZE;
  const width = poseColumns + DIODE_SIZE * size + 1;
  const slopes = new Float64Array(poseColumns + DIODE_SIZE);
  const whiten = (numbers: Float64Array, first: number, stride: number, roughness: number): void => {
    let mean = 0;
    for (let row = 0; row < size; row++) mean += numbers[first + row * stride] / size;
    const common = mean / Math.sqrt((noise.own * Math.max(roughness, 1)) ** 2 + size * noise.shared ** 2);
    const own = noise.own * roughness * DISTRUST;
    for (let row = 0, at = first; row < size; row++, at += stride) numbers[at] = (numbers[at] - mean) / own + common;
  };
  return {
    count: sweeps.length,
    size,
    loss: cauchy(LOSS_SCALE * Math.sqrt(size)),
    blocksOf(index) {
      const { frame, sweep, hits } = sweeps[index];
      return [
        frame.block,
        model.stations[sweep.station],
        ...hits.map(({ sensor }) => model.diodes[sensor]),
        model.curveError,
      ];
    },
    evaluate(index, residual, jacobian) {
      const { frame, sweep, hits, bend } = sweeps[index];
      const extraBend = model.curveError.values[0] * bend;
      for (let row = 0; row < size; row++) {
        residual[row] = model.predict(frame, sweep, hits[row], jacobian && slopes) + extraBend - hits[row].angle;
        if (!jacobian) continue;
        jacobian[(row + 1) * width - 1] = bend;
        for (let i = 0; i < slopes.length; i++) {
          jacobian[row * width + i + (i < poseColumns ? 0 : DIODE_SIZE * row)] = slopes[i];
        }
      }
      whiten(residual, 0, 1, frame.roughness);
      for (let column = 0; jacobian && column < width; column++) whiten(jacobian, column, width, frame.roughness);
    },
  };
}

export function sweepObservations(model: SceneModel, sweeps: ChosenSweep[], noise: Noise): Observations[] {
  const bySize = (size: number): ChosenSweep[] => sweeps.filter(({ hits }) => hits.length === size);
  return [...new Set(sweeps.map(({ hits }) => hits.length))].map((size) =>
    sweepsOfSize(model, bySize(size), size, noise),
  );
}

/**
 * Keeps each frame's velocity near zero where the light leaves it open. Speed counts as a share of the distance from
 * the origin, where a station is: a prior in metres a second would gain by shrinking the whole room.
 */
export function velocityPriors(frames: Frame[]): Observations {
  return {
    count: frames.length,
    size: 6,
    blocksOf: (index) => [frames[index].block],
    evaluate(index, residual, jacobian) {
      const { values } = frames[index].block;
      const squaredRange = values[0] ** 2 + values[1] ** 2 + values[2] ** 2;
      for (let i = 0; i < 6; i++) {
        const weight = 1 / (i < 3 ? USUAL_SIGHT_RATE * Math.sqrt(squaredRange) : USUAL_TURN_RATE);
        residual[i] = values[7 + i] * weight;
        if (!jacobian) continue;
        jacobian[i * FRAME_SIZE + 6 + i] = weight;
        for (let j = 0; i < 3 && j < 3; j++) jacobian[i * FRAME_SIZE + j] = (-residual[i] * values[j]) / squaredRange;
      }
    },
  };
}
