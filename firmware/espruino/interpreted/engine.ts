// The engine with no native code. The interpreter cannot follow every sweep, so it solves one burst after another.
import { FLAG_UNCALIBRATED } from '../../../shared/pose/fix.js';
import { note, say } from '../console.js';
import { type Engine, emitPose, tracker } from '../module.js';
import { type InterpretedSettings, settings } from '../settings.js';
import type { Burst, BurstSource } from './burst.js';
import { flatPose } from './flat-pose.js';
import { choose, forgetChoice, isChosen } from './station-choice.js';
import { findPair, NOMINAL_TURN, readAngles, type SweepPair } from './sweep-pair.js';

/** How far the light got, by the words of the status line. */
const STATES = ['dark', 'nosync', 'hidden', 'misfit', 'fix'];
const DARK = 0;
const NO_SYNC = 1;
const HIDDEN = 2;
const MISFIT = 3;
const FIX = 4;
const HITS = 8;
/** Older edges have been left in a ring by light that has since gone. */
const OLDEST_SECONDS = 0.25;
/** Until a turn is measured, guesses at the rate of the clock. */
const TURN_GUESSES = [1, 0.8, 1.25, 0.6];

let source: BurstSource;
let running = false;
let serial = true;
let turn = 0;
let guesses = 0;
let lastFlash = 0;
let number = 0;
let furthest = DARK;
let reportedAt = 0;

const rig = (): InterpretedSettings => settings().interpreted as InterpretedSettings;

function isWanted(pair: SweepPair): boolean {
  const seconds = source.seconds(pair.first);
  return source.seconds() - seconds < OLDEST_SECONDS && isChosen(pair, seconds, pair.turn / source.hertz);
}

function deliver(t: number, values: number[]): void {
  const fields = values.map((value) => value.toFixed(5)).join(' ');
  if (serial) say(`pose ${t.toFixed(5)} ${fields} ${HITS} ${FLAG_UNCALIBRATED} ${number++}`);
  if (tracker['#onpose']) emitPose(t, values.concat(HITS, FLAG_UNCALIBRATED));
}

function solve(burst: Burst): number {
  const guess = turn || NOMINAL_TURN * source.hertz * TURN_GUESSES[guesses++ % TURN_GUESSES.length];
  const pair = findPair(burst[rig().reference], guess, isWanted);
  if (!pair) return NO_SYNC;
  const first: number[] = [];
  const second: number[] = [];
  if (pair.first === lastFlash) return HIDDEN;
  lastFlash = pair.first;
  if (!readAngles(first, burst, pair.first, pair.turn, source.leadingOnly)) return HIDDEN;
  if (!readAngles(second, burst, pair.second, pair.turn, source.leadingOnly)) return HIDDEN;
  const values = flatPose(first, second, rig());
  if (!values) return MISFIT;
  turn = pair.turn;
  choose(pair, source.seconds(pair.first));
  // Halfway between the two hits.
  deliver(source.seconds(pair.second + ((first[0] + second[0]) * turn) / (4 * Math.PI)), values);
  return FIX;
}

function onBurst(burst?: Burst): void {
  try {
    if (burst) furthest = Math.max(furthest, solve(burst));
  } finally {
    // Even when a listener throws.
    if (running) source.capture(onBurst);
  }
  if (source.seconds() - reportedAt < 1) return;
  reportedAt = Math.floor(source.seconds());
  if (serial && turn) say('slot 0 model=1');
  if (serial) say(`status ${source.seconds().toFixed(5)} ${STATES[furthest]}`);
  furthest = DARK;
}

export function interpretedEngine(startSource: () => BurstSource): Engine {
  return {
    start: () => {
      source = startSource();
      running = true;
      reportedAt = 0;
      forgetChoice();
      source.capture(onBurst);
      return () => {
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
