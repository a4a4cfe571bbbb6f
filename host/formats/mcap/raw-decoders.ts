import { TOTAL_SLIPS } from '../../../shared/lighthouse/light-counters.js';
import { PulseDecoder } from '../../../shared/lighthouse/v1/pulse-decoder.js';
import { CodedDecoder } from '../../../shared/lighthouse/v2/coded/coded-decoder.js';
import { CODE_NONE, CODE_SLIPPED, LINE_HZ } from '../../../shared/lighthouse/v2/coded/data-line.js';
import { DeckDecoder } from '../../../shared/lighthouse/v2/deck-decoder.js';
import type { Instant } from '../../../shared/math/instant.js';
import type { BoardSetup, RawMessage } from '../../model/board-messages.js';
import type { Receiver } from '../../model/light-source.js';
import { LONGEST_RAW_SECONDS } from './format.js';

/** The board's decoder for any input. */
export interface RawDecoder {
  readonly now: Instant;
  /** Its time differs from the board's by a whole number of these. */
  readonly wrapSeconds: number;
  feed(raw: RawMessage): void;
  /** The next message ends this long after the last, and there may be light missing between them. */
  bridge(seconds: number, missing: boolean): void;
  finish(): void;
}

/** The pulses of LONGEST_DISORDER on four diodes, many times over. */
const QUEUED_PULSES = 256;
/** The board gives pulses as they end, so one may start this long before the one before it. */
const LONGEST_DISORDER = 0.002;
/** Longer than this, a break leaves a decoder nothing to hold on to. */
const LONGEST_BRIDGE = 10;

export function rawDecoder({ input, clockHz }: BoardSetup, receiver: Receiver): RawDecoder {
  if (input === 'lines') return codedDecoder(receiver);
  return input === 'deck' ? deckDecoder(receiver) : pulseDecoder(receiver, clockHz);
}

function pulseDecoder({ table, counters, sink, tap }: Receiver, clockHz: number): RawDecoder {
  const decoder = new PulseDecoder(table, counters, clockHz, sink, QUEUED_PULSES);
  return {
    now: decoder.now,
    wrapSeconds: 2 ** 32 / clockHz,
    feed(raw) {
      if (raw.kind !== 'pulses') return;
      for (const [sensor, start, width] of raw.pulses) {
        tap?.onPulse(sensor, start | 0, width);
        decoder.onPulse(sensor, start | 0, width);
        decoder.advance((start - LONGEST_DISORDER * clockHz) | 0);
      }
    },
    bridge(seconds) {
      if (seconds < 0 || seconds > LONGEST_BRIDGE) decoder.finish();
    },
    finish: () => decoder.finish(),
  };
}

function codedDecoder({ table, counters, sink }: Receiver): RawDecoder {
  const decoder = new CodedDecoder(table, counters, sink);
  return {
    now: decoder.now,
    wrapSeconds: 2 ** 32 / LINE_HZ,
    feed(raw) {
      if (raw.kind !== 'pulses') return;
      for (const [sensor, start, width, code = CODE_NONE, sinceTurn = 0] of raw.pulses) {
        // The board counts every slip, and these are the ones that cost a hit.
        if (code === CODE_SLIPPED) counters.totals[TOTAL_SLIPS]++;
        decoder.onCodedPulse(sensor, start | 0, width, code, sinceTurn);
      }
    },
    bridge(seconds) {
      if (seconds < 0 || seconds > LONGEST_BRIDGE) decoder.finish();
    },
    finish: () => decoder.finish(),
  };
}

function deckDecoder({ table, counters, sink }: Receiver): RawDecoder {
  const decoder = new DeckDecoder(table, counters, sink);
  return {
    now: decoder.now,
    wrapSeconds: 2 ** 24 / 24e6,
    feed(raw) {
      if (raw.kind === 'deck') for (const byte of raw.bytes) decoder.onByte(byte);
    },
    bridge(seconds, missing) {
      if (missing) decoder.skip(Math.min(Math.abs(seconds), LONGEST_BRIDGE) - LONGEST_RAW_SECONDS);
    },
    finish: () => decoder.finish(),
  };
}
