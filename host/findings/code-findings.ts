// What the counters say about version 2 light on bare receivers. All of them stay at zero for other inputs.
import * as field from '../../shared/lighthouse/light-counters.js';
import type { Problem } from '../model/diagnosis.js';
import type { Reading } from './reading.js';
import { counterOf, share, total } from './tally.js';
import { diodeNames, percent } from './words.js';

/** A spare data line is tried for only a few hits a second. */
const FEWEST_HITS = 8;
/** A station is found in a few hits, even at 6 m. */
const FEWEST_UNREAD = 20;
/** At 6 m a sound line fails in a few hits of a hundred. */
const UNREAD_SHARE = 0.5;
/** Under one version 1 station half of the pulses are flashes. */
const FLASH_SHARE = 0.2;
/** By chance the sweeps of two stations meet in under one hit of a hundred, and those of four in two. */
const COLLISION_SHARE = 0.1;
const SLIP_SHARE = 0.05;

function codeTally(after: Reading, before?: Reading) {
  const count = counterOf(after, before);
  const diodes = (after.counters?.diodes ?? []).map((_, diode) => {
    const of = (at: number): number => count((counters) => counters.diodes[diode]?.[at]);
    const [codes, silent, garbled] = [field.DIODE_CODES, field.DIODE_SILENT, field.DIODE_GARBLED].map(of);
    return { diode, pulses: of(field.DIODE_PULSES), codes, silent, garbled, sampled: codes + silent + garbled };
  });
  const totals = [field.TOTAL_FLASHES, field.TOTAL_COLLISIONS, field.TOTAL_SHARED_CHANNEL, field.TOTAL_SLIPS];
  const [flashes, collisions, shared, slips] = totals.map((at) => count((counters) => counters.totals[at]));
  return { diodes, flashes, collisions, shared, slips };
}

type CodeTally = ReturnType<typeof codeTally>;

function* findLineFaults({ diodes }: CodeTally): Generator<Problem> {
  const dead = diodes.filter(({ silent, sampled }) => silent >= FEWEST_HITS && silent > UNREAD_SHARE * sampled);
  if (dead.length > 0) {
    yield {
      code: 'dead-data-line',
      message: `The data line of ${diodeNames(dead.map(({ diode }) => diode))} is missing or stands still while the envelope shows light, so the stations' codes cannot be read there. Check the wire from that receiver's D pin, and that the receiver is a TS4231: a TS3633 has no data line.`,
    };
  }
  const noisy = diodes.filter(({ garbled, sampled }) => garbled >= FEWEST_UNREAD && garbled > UNREAD_SHARE * sampled);
  if (noisy.length > 0) {
    const part = percent(share(total(noisy, 'garbled'), total(noisy, 'sampled')));
    yield {
      code: 'noisy-data-line',
      message: `The data line of ${diodeNames(noisy.map(({ diode }) => diode))} carries no station's code in ${part} of the hits. Keep that wire short, beside a ground wire and away from pin B13; check that it comes from the same receiver as the envelope; and stay within 6 m of a station. A logic analyser must sample it at 24 MHz or more.`,
    };
  }
}

/** For a builder who checks one receiver before wiring the rest. It says all that there is to say. */
export function findLoneReceiver(after: Reading, before?: Reading): Problem | undefined {
  const [lit, another] = codeTally(after, before).diodes.filter(({ pulses }) => pulses >= FEWEST_UNREAD);
  if (!lit || another || lit.codes <= UNREAD_SHARE * lit.sampled) return undefined;
  return {
    code: 'few-diodes',
    message: `Only ${diodeNames([lit.diode])} has pulses. That receiver works: a station's code was read in ${percent(share(lit.codes, lit.sampled))} of its hits. A pose needs the other receivers too, so wire them up, or check their power and their E lines.`,
  };
}

/** Each of these explains why there is no station, if there is none. */
export function* findCodeFaults(after: Reading, before?: Reading): Generator<Problem> {
  const tally = codeTally(after, before);
  const { diodes, flashes, collisions, shared, slips } = tally;
  const pulses = total(diodes, 'pulses');
  if (flashes >= FEWEST_UNREAD && flashes > FLASH_SHARE * pulses && total(diodes, 'codes') < flashes / 10) {
    yield {
      code: 'version-1-light',
      message:
        'This is version 1 light, with flashes, on a board that was flashed for version 2. Run pharos flash --front-end ts4231 --lighthouse 1, with the same --rig as before.',
    };
    return;
  }
  if (slips >= FEWEST_HITS && slips > SLIP_SHARE * total(diodes, 'sampled')) {
    yield {
      code: 'sampling-gaps',
      message: `The samples of the data line had a gap ${slips} times, and the codes around each were lost. Leave SPI2, stream 3 of DMA1 and pin B13 to the tracker, and run pharos doctor --self-test.`,
    };
  }
  yield* findLineFaults(tally);
  if (shared >= FEWEST_UNREAD) {
    yield {
      code: 'shared-channel',
      message:
        'Two stations are on the same channel, so their beams cannot be told apart and neither is used. Give each station a channel of its own.',
    };
  }
  if (collisions >= FEWEST_UNREAD && collisions > COLLISION_SHARE * pulses) {
    yield {
      code: 'colliding-beams',
      message: `${percent(share(collisions, pulses))} of the hits are left out, because two stations' beams crossed the rig at the same moment. That should pass within a second. If it keeps happening, give the stations channels that are further apart.`,
    };
  }
}
