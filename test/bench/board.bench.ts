// The firmware on the real interpreter, on the emulated chip. Every figure is in the board's time, not this machine's.
// PHAROS_BOARD_PARTS, a list such as "native,deck", runs only those parts.
import { buildFirmware } from '../../host/board/flash/script.js';
import { mean, median, quantile } from '../../host/math/statistics.js';
import { DEGREE, MILLIMETRE } from '../../host/math/units.js';
import { makeScene } from '../../host/simulate/lighthouse/index.js';
import { compare, deckFile, pulseFile, TOLERANCE, trackContent } from '../board/agreement.js';
import { HERTZ } from '../board/chip/clock.js';
import { lacksEmulator } from '../board/chip/core.js';
import { SRAM_SIZE } from '../board/chip/memory-map.js';
import { FAULTS, LIMITS, suffer } from '../board/faults.js';
import {
  countNativeBetweenPoses,
  errorMillimetres,
  latencies,
  lossesOf,
  measure,
  SWEEP_SECONDS,
} from '../board/measures.js';
import { edgesOf, pulsesOf } from '../board/parts/light.js';
import { HEADSET, realDeckFrames, realPulses } from '../board/real-light.js';
import { Trial } from '../board/trial.js';
import { lacksData, lacksPicoImage } from '../support/needs.js';
import { figure } from './figure.js';

const KILOBYTE = 1024;
/** The light starts after Espruino has settled its clock. */
const SETTLED_SECONDS = 2.3;

const DECK = { frontEnd: 'deck' };
const JS_TIMER = { engine: 'js' };
const JS_WATCH = { board: 'generic' };

function sizes(name, trial, firmware, flashKilobytes) {
  figure(`${name}, flash`, buildFirmware(firmware).flashBytes / KILOBYTE, 'KB', { atMost: flashKilobytes });
  const { usage, total, blocksize } = trial.evaluate('process.memory()');
  figure(`${name}, RAM`, (usage * blocksize) / KILOBYTE, 'KB', { atMost: SRAM_SIZE / 2 / KILOBYTE });
  figure(`${name}, share of Espruino's variables`, (100 * usage) / total, '%');
}

function nativeRun(name, sceneOptions, { cyclesPerInstruction = 1 } = {}) {
  const scene = makeScene({ motion: 'waved', ...sceneOptions });
  const firmware = sceneOptions.stationCount > 1 ? { stations: scene.stations } : {};
  const pulses = pulsesOf(scene, 9);
  const trial = new Trial({ firmware, cyclesPerInstruction }).runTo(SETTLED_SECONDS).play(edgesOf(pulses));
  trial.scene = scene;
  // Until the calibration has arrived.
  trial.run(4.5).meter.skipCycles = 0;
  const native = countNativeBetweenPoses(trial);
  const { poses, rate, millions } = measure(trial, 3);
  const atFullSpeed = (atMost) => (cyclesPerInstruction === 1 ? { atMost } : {});
  figure(`${name}, poses`, rate, 'a second', { atLeast: 120 });
  figure(`${name}, work`, millions, 'million instructions a second', atFullSpeed(21));
  figure(`${name}, native, mean`, mean(native), 'instructions a sweep', {
    atMost: 40_000,
  });
  figure(`${name}, native, 99th percentile`, quantile(native, 0.99), 'instructions a sweep');
  figure(`${name}, last hit to line, median`, median(latencies(trial, poses, pulses)), 'ms', atFullSpeed(5));
  figure(`${name}, last hit to line, 99th percentile`, quantile(latencies(trial, poses, pulses), 0.99), 'ms');
  figure(`${name}, error while waved`, errorMillimetres(trial, poses), 'mm RMS');
  figure(`${name}, edges and lines lost`, lossesOf(trial), '', { atMost: 0 });
  if (cyclesPerInstruction === 1) sizes(name, trial, firmware, 32);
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
function deckRun(stationCount, limits) {
  const name = `deck, ${stationCount} stations`;
  const scene = makeScene({ version: 2, stationCount, motion: 'waved' });
  const firmware = { ...DECK, stations: scene.stations };
  const trial = new Trial({ firmware }).runTo(SETTLED_SECONDS).simulate(scene);
  trial.run(1).meter.skipCycles = 0;
  const { poses, rate, millions } = measure(trial, 2);
  figure(`${name}, poses`, rate, 'a second');
  figure(`${name}, work`, millions, 'million instructions a second', limits.work);
  figure(
    `${name}, age of a pose on arrival, median`,
    1000 * median(poses.map((pose) => pose.arrived - pose.instant)),
    'ms',
  );
  figure(`${name}, error while waved`, errorMillimetres(trial, poses), 'mm RMS');
  figure(`${name}, bytes and lines lost`, lossesOf(trial), '', limits.losses);
  sizes(name, trial, firmware, 40);
  trial.close();
}

/** The same still rig for every engine, before an ideal station: the interpreted engine reads no calibration. */
function engineRun(name, firmware, { rate: atLeast, flashKilobytes }) {
  const scene = makeScene({ range: 1.4, tilt: 35 * DEGREE, distortion: false });
  const trial = new Trial({ firmware }).simulate(scene).runTo(SETTLED_SECONDS + 0.5);
  const { poses, rate, millions } = measure(trial, 5);
  figure(`${name}, poses`, rate, 'a second', { atLeast });
  figure(`${name}, error at rest at 1.4 m`, errorMillimetres(trial, poses), 'mm RMS');
  figure(`${name}, work`, millions, 'million instructions a second');
  figure(`${name}, Espruino's error flags`, trial.evaluate('E.getErrorFlags()').length, '', { atMost: 0 });
  figure(`${name}, flash`, buildFirmware(firmware).flashBytes / KILOBYTE, 'KB', { atMost: flashKilobytes });
  trial.close();
}

function faultRuns(name, firmware, motion, errorMetres) {
  const outcomes = Object.entries(FAULTS).map(([fault, how]) => ({ fault, ...how, ...suffer(how, firmware, motion) }));
  for (const { fault, recoverySeconds } of outcomes) {
    figure(`${name}, next pose after ${fault}`, recoverySeconds, 's', { atMost: LIMITS.recoverySeconds });
  }
  const worst = Math.max(...outcomes.map(({ worstError }) => worstError));
  const uncounted = outcomes.filter(({ loses, counted }) => loses && counted === 0).map(({ fault }) => fault);
  figure(`${name}, worst pose in any fault`, worst / MILLIMETRE, 'mm', { atMost: errorMetres / MILLIMETRE });
  figure(`${name}, faults whose loss is not counted`, uncounted.length, uncounted.join('; '), { atMost: 0 });
}

const PARTS = {
  native() {
    nativeRun('native, one station', { stationCount: 1 });
    nativeRun('native, two stations', { stationCount: 2 });
    nativeRun('native, two cycles an instruction', { stationCount: 1 }, { cyclesPerInstruction: 2 });
  },

  deck() {
    deckRun(2, { work: { atMost: HERTZ / 3 / 1e6 }, losses: { atMost: 0 } });
    deckRun(4, {});
  },

  async real() {
    if (lacksData()) return;
    const { rig, pulses } = await realPulses(HEADSET, 15);
    const diodes = new Trial({ firmware: { rig } }).startUp().play(edgesOf(pulses)).run(15);
    agreement('real pulses', diodes, await trackContent(pulseFile(pulses), { rig }), 15);
    diodes.close();
    const frames = realDeckFrames('deck-uart/two_stations.bin', 25);
    const deck = new Trial({ firmware: DECK }).runTo(SETTLED_SECONDS).play(frames);
    figure('real deck bytes, work', measure(deck, 25).millions, 'million instructions a second', {
      atMost: HERTZ / 3 / 1e6,
    });
    agreement('real deck bytes', deck, await trackContent(deckFile(frames), { rig: 'lighthouse-deck' }), 25);
    figure('real deck bytes, bytes and lines lost', lossesOf(deck), '', { atMost: 0 });
    deck.close();
  },

  engines() {
    engineRun('native engine', {}, { flashKilobytes: 32 });
    engineRun('js engine, timer capture', JS_TIMER, { rate: 15, flashKilobytes: 12 });
    engineRun('js engine, setWatch', JS_WATCH, { rate: 5, flashKilobytes: 12 });
  },

  faults() {
    faultRuns('native', {}, 'waved', LIMITS.errorMetres);
    faultRuns('deck', DECK, 'waved', LIMITS.coarseErrorMetres);
  },

  jsFaults() {
    faultRuns('js engine, timer capture', JS_TIMER, 'still', LIMITS.errorMetres);
    faultRuns('js engine, setWatch', JS_WATCH, 'still', LIMITS.coarseErrorMetres);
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
