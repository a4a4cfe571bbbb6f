// Checks the path from a pin to the firmware's memory with one jumper wire and no base station.
import { CHANNEL_STREAMS, DECK_RX_PIN, DECK_STREAM, DECK_TX_PIN } from '../../../firmware/espruino/inputs/pins.js';
import type { Settings } from '../../../firmware/espruino/settings.js';
import { BYTE_RING_WORDS, CLOCK_HZ, EDGE_RING_WORDS } from '../../../firmware/program/layout.js';
import { InputError } from '../../errors.js';
import { checkFreeOnPico, pinName } from '../flash/pins.js';
import { readSettings, TRACKER } from '../flash/recall.js';
import { Repl, type ReplOptions } from '../flash/repl.js';
import { IMU_PINS, type ImuChipName } from '../imu/chips.js';
import { checkImu } from '../imu/self-test.js';
import { EDGE_MILLISECONDS, pause, TEST_EDGES, watchedDuring, withPinLow, wordsDuring } from './probes.js';
import { withSampling } from './sampling.js';

export interface SelfTestOptions extends ReplOptions {
  /** The pin that sends test pulses into the jumper: unless given B4, or A8 beside an IMU. */
  testPin?: string;
}

export interface SelfTestResult {
  name: string;
  passed: boolean;
  /** What was seen and, after a failure, the remedy. */
  detail: string;
}

/** Far above the interrupt jitter of the test pulses, and below what any wrong prescaler gives. */
const CLOCK_TOLERANCE = 0.1;
const LOOPBACK_TEXT = 'pharos';
/** A deck sends twice a second in the dark, and Espruino's clock may run fast. */
const DECK_WAIT_SECONDS = 0.8;

/** The firmware has checked the chip, the version and the core at start-up, and repeats any complaint. */
function checkStart(repl: Repl): Promise<SelfTestResult> {
  const name = 'start-up';
  return repl.typeAndWatch(`${TRACKER}.start().serial(true)`, (message) => {
    if (message.kind === 'status') return { name, passed: true, detail: 'the firmware passed its own checks and runs' };
    const fatal = message.kind === 'note' && !/deck|TS4231/.test(message.text);
    return fatal ? { name, passed: false, detail: message.text } : undefined;
  });
}

/** `edges` has the times, in seconds, that each of `pins` saw. */
function judgeEdges(edges: number[][], pins: string[], testPin: string, checkClock: boolean): SelfTestResult[] {
  const counts = edges.map((times) => times.length);
  const diode = counts.indexOf(TEST_EDGES);
  if (diode < 0) {
    const seen = pins.map((pin, i) => `${counts[i]} on ${pin}`).join(', ');
    const remedy = `Unplug one diode, and join its pin to ${testPin} with a jumper wire`;
    return [
      { name: 'capture', passed: false, detail: `${TEST_EDGES} edges left ${testPin}; seen were ${seen}. ${remedy}.` },
    ];
  }
  const detail = `all ${TEST_EDGES} edges from ${testPin} arrived on ${pins[diode]}, which is diode ${diode}`;
  const capture = { name: 'capture', passed: true, detail };
  const rate = ((edges[diode][TEST_EDGES - 1] - edges[diode][0]) * 1000) / ((TEST_EDGES - 1) * EDGE_MILLISECONDS);
  const passed = Math.abs(rate - 1) < CLOCK_TOLERANCE;
  const speed = `the capture timer runs at ${((rate * CLOCK_HZ) / 1e6).toFixed(1)} MHz`;
  const clock = {
    name: 'clock',
    passed,
    detail: passed ? speed : `${speed}, not 84. Remove any code that uses TIM2 or E.setClock.`,
  };
  return checkClock ? [capture, clock] : [capture];
}

async function checkPins(
  repl: Repl,
  { pins, dataPins = [], channels, imu }: Settings,
  testPin: string,
): Promise<SelfTestResult[]> {
  if (channels)
    checkFreeOnPico([testPin], [...pins, ...dataPins, ...(imu ? Object.values(IMU_PINS) : [])], 'the test pulses');
  else if ([...pins, ...dataPins].includes(testPin))
    throw new InputError(`${testPin} belongs to a diode. Choose a free pin for the test pulses.`);
  const edges = await withPinLow(repl, testPin, async (action) => {
    if (!channels) return watchedDuring(repl, pins, action);
    const rings = await wordsDuring(
      repl,
      channels.map((channel) => CHANNEL_STREAMS[channel]),
      EDGE_RING_WORDS,
      action,
    );
    // Channel 2's ring repeats its last capture at each edge of channel 4.
    return rings.map((words) => [...new Set(words)].map((ticks) => ((ticks - words[0]) >>> 0) / CLOCK_HZ));
  });
  return judgeEdges(edges, pins, testPin, channels !== undefined);
}

async function checkDeck(repl: Repl): Promise<SelfTestResult> {
  const action = `Serial2.write("${LOOPBACK_TEXT}");${pause(DECK_WAIT_SECONDS)}`;
  const [bytes] = await wordsDuring(repl, [DECK_STREAM], BYTE_RING_WORDS, action);
  const jumper = `${DECK_TX_PIN} to ${DECK_RX_PIN}`;
  let detail = `nothing arrived on ${DECK_RX_PIN}. Unplug the deck and join ${jumper} with a jumper wire, to tell which is at fault.`;
  if (bytes.length > 0) detail = `bytes arrive on ${DECK_RX_PIN}`;
  if (Buffer.from(bytes).includes(LOOPBACK_TEXT)) detail = `the test bytes came back through the jumper from ${jumper}`;
  return { name: 'capture', passed: bytes.length > 0, detail };
}

/** Stops at the first check that fails. */
export async function selfTest(options: SelfTestOptions = {}): Promise<SelfTestResult[]> {
  const chosen = options.testPin === undefined ? undefined : pinName(options.testPin, 'the test pin');
  return Repl.use(options, async (repl) => {
    const settings = await readSettings(repl);
    if (!settings) return [{ name: 'start-up', passed: false, detail: 'the board has no tracker. Run pharos flash.' }];
    const start = await checkStart(repl);
    if (!start.passed) return [start];
    // First, since it needs no jumper wire.
    const imu = settings.imu ? [await checkImu(repl, settings.imu as ImuChipName)] : [];
    if (imu[0]?.passed === false) return [start, ...imu];
    if (settings.pins.length === 0) return [start, ...imu, await checkDeck(repl)];
    const testPin = chosen ?? (settings.imu ? 'A8' : 'B4');
    return [start, ...imu, ...(await withSampling(repl, settings, testPin, await checkPins(repl, settings, testPin)))];
  });
}
