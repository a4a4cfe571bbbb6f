// The firmware on the real interpreter, on the emulated chip. Every figure is in the board's time, not this machine's.
// PHAROS_BOARD_PARTS, a list such as "native,deck", runs only those parts.
import { buildFirmware } from '../../host/board/flash/script.js';
import { median, quantile } from '../../host/math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../host/math/units.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { compare, deckFile, pulseFile, TOLERANCE, trackContent } from '../board/agreement.js';
import { HERTZ } from '../board/chip/clock.js';
import { lacksEmulator } from '../board/chip/core.js';
import { FAULTS, LIMITS, suffer } from '../board/faults.js';
import { errorMillimetres, latencies, lossesOf, measure, SWEEP_SECONDS } from '../board/measures.js';
import { edgesOf, pulsesOf } from '../board/parts/light.js';
import { HEADSET, realDeckFrames, realPulses } from '../board/real-light.js';
import { Trial } from '../board/trial.js';
import { lacksData, lacksPicoImage } from '../support/needs.js';
import { figure } from './figure.js';

const KILOBYTE = 1024;
/** The light starts after Espruino has settled its clock. */
const SETTLED_SECONDS = 2.3;

/** While no latency is measured. */
const SKIP_CYCLES = HERTZ / 2000;
/** A version 2 station turns about 50 times a second, and sweeps twice a turn. */
const SWEEPS_A_STATION = 100;
const FORMS = ['text', 'frames'];

const DECK = { frontEnd: 'deck' };
const JS_TIMER = { engine: 'js' };
const JS_WATCH = { board: 'generic' };

const MOST_FLASH_KILOBYTES = 36;

const share = (name, millions, limit) => figure(`${name}, share of the clock`, (100e6 * millions) / HERTZ, '%', limit);

function sizes(name, trial, firmware) {
  figure(`${name}, flash`, buildFirmware(firmware).flashBytes / KILOBYTE, 'KB', { atMost: MOST_FLASH_KILOBYTES });
  const { usage, total } = trial.evaluate('process.memory()');
  figure(`${name}, share of Espruino's variables`, (100 * usage) / total, '%');
}

/** `form` is text or frames. */
function powerUp(firmware, form) {
  const trial = new Trial({ firmware });
  return (form === 'frames' ? trial.askForFrames() : trial).runTo(SETTLED_SECONDS);
}

function nativeRun(stationCount, form) {
  const name = `version 1, ${stationCount === 1 ? 'one station' : 'two stations'}, ${form}`;
  const scene = makeScene({ motion: 'waved', stationCount });
  const firmware = stationCount > 1 ? { stations: scene.stations } : {};
  const pulses = pulsesOf(scene, 9);
  const trial = powerUp(firmware, form).play(edgesOf(pulses));
  trial.scene = scene;
  // Until the calibration has arrived.
  trial.run(4).meter.skipCycles = 0;
  const before = trial.chip.core.native;
  const { poses, rate, millions } = measure(trial, 4);
  const delays = latencies(trial, poses, pulses);
  figure(`${name}, poses`, rate, 'a second', { atLeast: 120 });
  share(name, millions, { atMost: form === 'text' ? 15 : 12 });
  figure(`${name}, native, mean`, (trial.chip.core.native - before) / poses.length, 'cycles a pose');
  figure(`${name}, last hit to host, median`, median(delays), 'ms', { atMost: form === 'text' ? 3.6 : 2.2 });
  figure(`${name}, last hit to host, 99th percentile`, quantile(delays, 0.99), 'ms', { atMost: 6 });
  figure(`${name}, error while waved`, errorMillimetres(trial, poses), 'mm RMS');
  trial.meter.skipCycles = SKIP_CYCLES;
  figure(`${name}, edges and lines lost`, lossesOf(trial), '', { atMost: 0 });
  if (form === 'text') sizes(name, trial, firmware);
  trial.close();
}

function agreement(name, trial, expected, seconds) {
  const { extra, missing, metres, radians } = compare(trial.posesInLight(), expected, { to: seconds - 0.1 });
  figure(`${name}, poses that only one of board and track gives`, extra + missing, `of ${expected.length}`, {
    atMost: 0,
  });
  figure(`${name}, greatest distance from track`, metres / MILLIMETRE, 'mm', { atMost: TOLERANCE.metres / MILLIMETRE });
  figure(`${name}, greatest angle from track`, radians * 1000, 'mrad', { atMost: TOLERANCE.radians * 1000 });
}

/** With a stations file, every station's sweeps go through the tracker: the most work. */
function deckRun(stationCount, form, limit) {
  const name = `deck, ${stationCount} stations, ${form}`;
  const scene = makeScene({ version: 2, stationCount, motion: 'waved' });
  const firmware = { ...DECK, stations: scene.stations };
  const trial = powerUp(firmware, form).simulate(scene);
  trial.run(1).meter.skipCycles = 0;
  const { poses, rate, millions } = measure(trial, 2);
  figure(`${name}, poses`, rate, 'a second', { atLeast: 0.97 * stationCount * SWEEPS_A_STATION });
  share(name, millions, limit);
  figure(
    `${name}, age of a pose on arrival, median`,
    1000 * median(poses.map((pose) => pose.arrived - pose.instant)),
    'ms',
  );
  figure(`${name}, error while waved`, errorMillimetres(trial, poses), 'mm RMS');
  trial.meter.skipCycles = SKIP_CYCLES;
  figure(`${name}, bytes and lines lost`, lossesOf(trial), '', { atMost: 0 });
  if (form === 'text') sizes(name, trial, firmware);
  trial.close();
}

/** The same still rig for every engine, before an ideal station: the interpreted engine reads no calibration. */
function engineRun(name, firmware, { rate: atLeast, flashKilobytes, ideal }) {
  const scene = makeScene({ range: 1.4, tilt: 35 * DEGREE, distortion: false });
  const trial = new Trial({ firmware, ideal }).simulate(scene).runTo(SETTLED_SECONDS + 0.5);
  const { poses, rate, millions } = measure(trial, 5);
  figure(`${name}, poses`, rate, 'a second', { atLeast });
  figure(`${name}, error at rest at 1.4 m`, errorMillimetres(trial, poses), 'mm RMS');
  share(name, millions);
  figure(`${name}, Espruino's error flags`, trial.evaluate('E.getErrorFlags()').length, '', { atMost: 0 });
  figure(`${name}, flash`, buildFirmware(firmware).flashBytes / KILOBYTE, 'KB', { atMost: flashKilobytes });
  trial.close();
}

function faultRuns(name, firmware, motion, errorMetres, chip = {}, limit = { atMost: LIMITS.recoverySeconds }) {
  const outcomes = Object.entries(FAULTS).map(([fault, how]) => ({
    fault,
    ...how,
    ...suffer(how, firmware, motion, chip),
  }));
  for (const { fault, recoverySeconds } of outcomes) {
    figure(`${name}, next pose after ${fault}`, recoverySeconds, 's', limit);
  }
  const worst = Math.max(...outcomes.map(({ worstError }) => worstError));
  const uncounted = outcomes.filter(({ loses, counted }) => loses && counted === 0).map(({ fault }) => fault);
  figure(`${name}, worst pose in any fault`, worst / MILLIMETRE, 'mm', { atMost: errorMetres / MILLIMETRE });
  figure(`${name}, faults whose loss is not counted`, uncounted.length, uncounted.join('; '), { atMost: 0 });
}

const PARTS = {
  native() {
    for (const stationCount of [1, 2]) for (const form of FORMS) nativeRun(stationCount, form);
  },

  deck() {
    for (const form of FORMS) deckRun(2, form, { atMost: 30 });
    for (const form of FORMS) deckRun(4, form, {});
  },

  async real() {
    if (lacksData()) return;
    const { rig, pulses } = await realPulses(HEADSET, 15);
    const diodes = new Trial({ firmware: { rig } }).startUp().play(edgesOf(pulses)).run(15);
    agreement('real pulses', diodes, await trackContent(pulseFile(pulses), { rig }), 15);
    diodes.close();
    const frames = realDeckFrames('deck-uart/two_stations.bin', 25);
    const deck = new Trial({ firmware: DECK }).runTo(SETTLED_SECONDS).play(frames);
    share('real deck bytes', measure(deck, 25).millions, { atMost: 30 });
    agreement('real deck bytes', deck, await trackContent(deckFile(frames), { rig: 'lighthouse-deck' }), 25);
    figure('real deck bytes, bytes and lines lost', lossesOf(deck), '', { atMost: 0 });
    deck.close();
  },

  engines() {
    engineRun('native engine', {}, { flashKilobytes: MOST_FLASH_KILOBYTES });
    engineRun('js engine, timer capture', JS_TIMER, { flashKilobytes: 12 });
    engineRun('js engine, setWatch', JS_WATCH, { flashKilobytes: 12 });
    // The interpreted engine's targets are for one instruction a cycle.
    engineRun('js engine, timer capture, ideal chip', JS_TIMER, { rate: 15, flashKilobytes: 12, ideal: true });
    engineRun('js engine, setWatch, ideal chip', JS_WATCH, { rate: 5, flashKilobytes: 12, ideal: true });
  },

  faults() {
    faultRuns('native', {}, 'waved', LIMITS.errorMetres);
    faultRuns('deck', DECK, 'waved', LIMITS.coarseErrorMetres);
  },

  jsFaults() {
    faultRuns('js engine, timer capture', JS_TIMER, 'still', LIMITS.errorMetres, {}, {});
    faultRuns('js engine, setWatch', JS_WATCH, 'still', LIMITS.coarseErrorMetres, {}, {});
    faultRuns('js engine, timer capture, ideal chip', JS_TIMER, 'still', LIMITS.errorMetres, { ideal: true });
    faultRuns('js engine, setWatch, ideal chip', JS_WATCH, 'still', LIMITS.coarseErrorMetres, { ideal: true });
  },

  /** Ten minutes, through eleven wraps of the timer. */
  leak() {
    const trial = new Trial().runTo(SETTLED_SECONDS).simulate(makeScene({ motion: 'waved' }));
    const [bytes, stack] = [trial.run(10).usedBytes(), trial.evaluate('process.memory().stackFree')];
    let [count, worst] = [0, 0];
    for (let minute = 0; minute < 10; minute++) {
      trial.messages = [];
      trial.lines = [];
      for (const pose of measure(trial, 60).poses) [count, worst] = [count + 1, Math.max(worst, trial.errorOf(pose))];
    }
    figure('ten minutes, memory taken', trial.usedBytes() - bytes, 'bytes', { atMost: LIMITS.memoryJitterBytes });
    figure('ten minutes, stack taken', stack - trial.evaluate('process.memory().stackFree'), 'bytes', { atMost: 0 });
    figure('ten minutes, poses', count, `of ${600 / SWEEP_SECONDS} sweeps`);
    figure('ten minutes, worst pose', worst / MILLIMETRE, 'mm', { atMost: LIMITS.errorMetres / MILLIMETRE });
    figure('ten minutes, edges and lines lost', lossesOf(trial), '', { atMost: 0 });
    trial.close();
  },
};

if (!lacksEmulator() && !lacksPicoImage()) {
  for (const part of process.env.PHAROS_BOARD_PARTS?.split(',') ?? Object.keys(PARTS)) await PARTS[part]();
}
