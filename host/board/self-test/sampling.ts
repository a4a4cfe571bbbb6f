// Checks the path from a data line through SPI2 into the firmware's ring, on a board for bare version 2 receivers.
import type { Settings } from '../../../firmware/espruino/settings.js';
import { SAMPLE_STREAM, SPI_CR1_BIDIMODE, SPI2_CR1 } from '../../../firmware/program/coded/sampling.js';
import { DMA_SxM0AR } from '../../../firmware/registers.js';
import { TOTAL_SLIPS } from '../../../shared/lighthouse/light-counters.js';
import { SAMPLED_PINS } from '../flash/bare-receivers.js';
import { TRACKER } from '../flash/recall.js';
import type { Repl } from '../flash/repl.js';
import { pause } from './probes.js';
import type { SelfTestResult } from './self-test.js';

/** The firmware changes pin about once a second, so this many reports span a stretch on each. */
const WATCHED_REPORTS = 3;
/** Longer than a lap of the ring, even if Espruino's clock runs fast. */
const LAP_SECONDS = 0.01;

const nextSlips = (repl: Repl): Promise<number> =>
  repl.typeAndWatch('', (message) =>
    message.kind === 'status' ? (message.status.counters?.totals[TOTAL_SLIPS] ?? 0) : undefined,
  );

/** The firmware compares the number of samples with its timer at every wake. */
async function checkGaps(repl: Repl): Promise<SelfTestResult> {
  const before = await nextSlips(repl);
  let slips = 0;
  for (let report = 0; report < WATCHED_REPORTS; report++) slips = (await nextSlips(repl)) - before;
  const detail =
    slips === 0
      ? `SPI2 sampled at 21 MHz for ${WATCHED_REPORTS} s with no gap`
      : `the samples had a gap ${slips} times in ${WATCHED_REPORTS} s. Remove any code that uses SPI2 or stream 3 of DMA1. If it still fails, move the D line on ${SAMPLED_PINS[1]} to another pin with pharos flash --data-pins.`;
  return { name: 'sampling', passed: slips === 0, detail };
}

/** The pin that is being sampled, if its samples follow the test pin. That is only pulled, so it cannot fight a receiver. */
async function followingPin(repl: Repl, testPin: string): Promise<string | undefined> {
  const word = (mode: string): string =>
    `pinMode(${testPin},"${mode}");${pause(LAP_SECONDS)}w.push(peek16(peek32(${SAMPLE_STREAM + DMA_SxM0AR})));`;
  const [control, high, low] = await repl.evaluate<number[]>(
    `(function(){var w=[peek32(${SPI2_CR1})];${word('input_pullup')}${word('input_pulldown')}pinMode(${testPin},"input");return w})()`,
  );
  return high === 0xffff && low === 0 ? SAMPLED_PINS[control & SPI_CR1_BIDIMODE ? 1 : 0] : undefined;
}

async function checkJumper(repl: Repl, dataPins: string[], testPin: string): Promise<SelfTestResult> {
  const name = 'data line';
  for (let report = 0; report <= WATCHED_REPORTS; report++) {
    const pin = await followingPin(repl, testPin);
    const detail = `both levels from ${testPin} were sampled on ${pin}, which is diode ${dataPins.indexOf(pin ?? '')}`;
    if (pin) return { name, passed: true, detail };
    await nextSlips(repl);
  }
  const pins = SAMPLED_PINS.filter((pin) => dataPins.includes(pin)).join(' or ');
  const detail = `the samples do not follow ${testPin}. Unplug the D line from ${pins}, and join that pin to ${testPin} with a jumper wire.`;
  return { name, passed: false, detail };
}

/** Adds these checks to those of the envelopes, if the board samples. One jumper can serve only one of the two paths. */
export async function withSampling(
  repl: Repl,
  { dataPins = [] }: Settings,
  testPin: string,
  envelopes: SelfTestResult[],
): Promise<SelfTestResult[]> {
  const input = await repl.typeAndWatch(`${TRACKER}.describe()`, (message) =>
    message.kind === 'setup' ? message.setup.input : undefined,
  );
  if (input !== 'lines') return envelopes;
  const [gaps, jumper] = [await checkGaps(repl), await checkJumper(repl, dataPins, testPin)];
  if (jumper.passed === envelopes[0].passed) return [gaps, ...envelopes, jumper];
  const [found, ...rest] = jumper.passed ? [jumper] : envelopes;
  const untried = jumper.passed ? "an envelope's pin" : SAMPLED_PINS.join(' or ');
  return [
    gaps,
    { ...found, detail: `${found.detail}. To check the other path, move the jumper to ${untried}` },
    ...rest,
  ];
}
