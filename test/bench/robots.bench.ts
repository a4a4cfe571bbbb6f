// How true the host's time stamps are, and what a prediction costs.
import { BoardTimer } from '../../host/board/live/board-timer.js';
import { quantile } from '../../host/math/statistics.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { Trial } from '../board/trial.js';
import { hostTimeErrors, worstAfter } from '../host/board/live/usb-link.js';
import { lacksPicoImage } from '../support/needs.js';
import { figure } from './figure.js';

const HOUR = 3600;
const SETTLING = 0.25;

function modelledHours() {
  const runs = [50e-6, -50e-6].flatMap((drift) =>
    [1, 2, 3].map((seed) => hostTimeErrors({ seconds: HOUR, drift, seed, restarts: [1000, 2500] }).errors),
  );
  const worst = (settling) => 1000 * Math.max(...runs.map((errors) => worstAfter(errors, settling)));
  figure('host time over six modelled hours at 50 ppm, worst', worst(SETTLING), 'ms', { atMost: 1 });
  figure(`the same, with the first ${SETTLING} s after each start`, worst(0), 'ms');
}

/** The real firmware's delays, to the last byte of each message, with the host's clock 50 ppm off. */
function emulatedBoard(frames) {
  const trial = new Trial().startUp();
  if (frames) trial.askForFrames();
  trial.simulate(makeScene({ stationCount: 2, motion: 'walk' })).run(8);
  const [timer, hostOf] = [new BoardTimer(), (seconds) => seconds * (1 + 50e-6)];
  const errors = trial.messages.flatMap((message) => {
    timer.observe(message, hostOf(message.arrived));
    const judged = message.kind === 'pose' && message.arrived > trial.lightStart + 2;
    return judged ? Math.abs(timer.hostTimeOf(message.pose.t) - hostOf(message.instant)) : [];
  });
  trial.close();
  const name = `host time of the emulated board with ${frames ? 'frames' : 'text lines'}, worst`;
  figure(name, 1000 * quantile(errors, 1), 'ms', frames ? { atMost: 1 } : {});
}

modelledHours();
if (!lacksPicoImage()) for (const frames of [true, false]) emulatedBoard(frames);
