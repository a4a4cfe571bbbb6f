// The engine with no native code. The interpreter cannot follow every sweep, so it solves one burst after another.
import { PI } from '../../../shared/math/numeric.js';
import { note, say } from '../console.js';
import { type Engine, emitPose, tracker } from '../module.js';
import { type InterpretedSettings, settings } from '../settings.js';
import type { Burst, BurstSource } from './burst.js';
import { flatPose } from './flat-pose.js';
import { choose, forgetChoice, isChosen } from './station-choice.js';
import { findPair, NOMINAL_TURN, type SweepPair } from './sweep-pair.js';
import { readTangents } from './tangents.js';

/** How far the light got, by the words of the status line. */
const STATES = ['dark', 'nosync', 'hidden', 'misfit', 'fix'];
const DARK = 0;
const NO_SYNC = 1;
const HIDDEN = 2;
const MISFIT = 3;
const FIX = 4;

const atan = Math.atan;

let source: BurstSource;
let consoleRoom: (() => number) | undefined;
let unsent = 0;
let running = false;
let serial = true;
let turn = 0;
let guesses = 0;
/** The reference diode's edges, and the seconds at time 0 of their burst. */
let edges: ArrayLike<number>;
let origin = 0;
let number = 0;
let furthest = DARK;
let reportedAt = 0;

const rig = (): InterpretedSettings => settings().interpreted as InterpretedSettings;

const isWanted = (pair: SweepPair): boolean =>
  isChosen(pair, origin + edges[pair.first] / source.hertz, pair.turn / source.hertz);

const rounded = (value: number): string => value.toFixed(5);

function deliver(t: number, values: number[]): void {
  const fields = values.slice(0, 8).map(rounded).join(' ');
  if (serial && consoleRoom && !consoleRoom()) unsent++;
  else if (serial) say(`pose ${t.toFixed(5)} ${fields} ${values[8]} ${values[9]} ${number++}`);
  if (tracker['#onpose']) emitPose(t, values);
}

function solve(burst: Burst): number {
  const own = rig();
  edges = burst[own.reference];
  if (!edges.length) return DARK;
  const guess = turn || NOMINAL_TURN * source.hertz * source.rates[guesses++ % source.rates.length];
  const pair = findPair(edges, guess, isWanted);
  if (!pair) return NO_SYNC;
  const image = readTangents(burst, edges, pair, source.leadingOnly);
  if (!image) return HIDDEN;
  const values = flatPose(image, own, source.noise);
  if (!values) return MISFIT;
  turn = pair.turn;
  choose(pair, origin + edges[pair.first] / source.hertz);
  // Halfway between the two hits.
  deliver(origin + (edges[pair.second] + (turn * (atan(image[1]) - atan(image[0]))) / (4 * PI)) / source.hertz, values);
  return FIX;
}

function onBurst(burst: Burst, burstOrigin: number): void {
  origin = burstOrigin;
  try {
    furthest = Math.max(furthest, solve(burst));
  } finally {
    // Even when a listener throws.
    if (running) source.capture(onBurst);
  }
  if (source.seconds() - reportedAt < 1) return;
  reportedAt = Math.floor(source.seconds());
  if (serial && turn) say('slot 0 model=1');
  if (serial) say(`status ${source.seconds().toFixed(5)} ${STATES[furthest]} gaps=${source.gaps()} unsent=${unsent}`);
  furthest = DARK;
}

/** `room` says whether the console can take a pose now. Left out, a write waits until it can. */
export function interpretedEngine(startSource: () => BurstSource, room?: () => number): Engine {
  consoleRoom = room;
  return {
    start: () => {
      source = startSource();
      running = true;
      reportedAt = 0;
      forgetChoice();
      // At power-up the banner holds the interpreter for a second after this, and watches would flood the queue.
      const timer = setTimeout(source.capture, 0, onBurst);
      return () => {
        clearTimeout(timer);
        running = false;
        source.stop();
      };
    },
    describe: () => say(`setup engine=js input=pulses ${rig().setup}`),
    raw: (enabled) => enabled && note('the interpreted engine sends no raw light. Flash with --engine native.'),
    serial: (enabled) => {
      serial = enabled;
    },
  };
}
