import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deckBytes, makeScene } from '../../../host/simulate/lighthouse/index.js';
import { EdgePairer } from '../../../shared/lighthouse/edge-pairer.js';
import { BIT_LOST, OotxReader, VERSION_2_BYTES } from '../../../shared/lighthouse/ootx.js';
import { applyBroadcast } from '../../../shared/lighthouse/station-info.js';
import { PulseDecoder } from '../../../shared/lighthouse/v1/pulse-decoder.js';
import { TurnDecoder } from '../../../shared/lighthouse/v2/turn-decoder.js';
import { Crc32 } from '../../../shared/math/crc32.js';
import { decodeDeck, decodePulses, pulsesOf, receiver } from './decoding.js';

const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 80 });
const many = (item, maxLength = 60) => fc.array(item, { maxLength, size: 'max' });
const sensor = fc.integer({ min: -2, max: 6 });
const step = fc.oneof(fc.integer({ min: -1e4, max: 1e4 }), fc.integer({ min: -2e6, max: 2e6 }), fc.integer());

function expectSound({ sweeps }) {
  const isSound = ({ sensor, angle, time }) =>
    sensor >= 0 && sensor < 4 && Math.abs(angle) < 5 && Number.isFinite(time);
  const unsound = sweeps.filter(
    ({ t, hits }, at) => hits.length === 0 || !hits.every(isSound) || t < sweeps[at - 1]?.t,
  );
  expect(unsound).toEqual([]);
}

// Noise alone never gets past the search for a rhythm, so most inputs here are true light with damage.
describe('for any input, the decoders give finite hits in time order', () => {
  const pulses = pulsesOf(makeScene({ stationCount: 2 }), 0.4);
  const damage = many(fc.record({ at: fc.nat(pulses.length), sensor, step, length: step, lasting: fc.boolean() }), 20);

  function damaged(faults) {
    let shift = 0;
    return pulses.map((pulse, at) => {
      const fault = faults.find((one) => one.at === at);
      if (fault?.lasting) shift += fault.step;
      const timestamp = (pulse.timestamp + shift + (fault?.step ?? 0)) | 0;
      return { ...pulse, ...fault, timestamp };
    });
  }

  it('pulses', () => holds(damage, (faults) => expectSound(decodePulses(damaged(faults)))));

  it('edges', () =>
    holds(damage, (faults) => {
      const result = receiver();
      const decoder = new PulseDecoder(result.table, result.counters, 48e6, result.sink, 32);
      const pairer = new EdgePairer(result.counters, 48e6, decoder);
      for (const { sensor, timestamp, length } of damaged(faults)) {
        pairer.onEdge(sensor, timestamp);
        pairer.onEdge(sensor, (timestamp + length) | 0);
        decoder.advance((timestamp - 1e4) | 0);
        expect(decoder.ticksToDeadline(timestamp) > 0).toBe(true);
      }
      expectSound(result);
    }));

  it('deck bytes', () => {
    const bytes = [...deckBytes(makeScene({ version: 2, stationCount: 3 }), { seconds: 0.6 })];
    const noise = fc.oneof(
      fc.uint8Array({ maxLength: 30 }),
      fc.constant(Array(12).fill(255)),
      fc.constant(Array(24).fill(0)),
    );
    holds(many(fc.tuple(fc.nat(bytes.length), fc.nat(30), noise)), (edits) => {
      expectSound(decodeDeck(edits.reduce((all, [at, cut, put]) => all.toSpliced(at, cut, ...put), bytes)));
    });
    holds(fc.uint8Array({ maxLength: 3000, size: 'max' }), (any) => expectSound(decodeDeck(any)));
  });

  it('turns and hits', () =>
    holds(
      many(fc.record({ jump: step, channel: fc.integer({ min: -1, max: 17 }), hits: many(fc.tuple(sensor, step), 6) })),
      (bursts) => {
        const result = receiver();
        const decoder = new TurnDecoder(result.table, result.counters, result.sink);
        let time = 0;
        for (const { jump, channel, hits } of bursts) {
          time = (time + jump) | 0;
          for (let turn = 0; turn < 3; turn++) {
            time = (time + 959_000 - 2000 * (channel & 1)) | 0;
            decoder.onTurn(turn === 2 && channel > 9 ? channel : channel & 1, time, jump);
          }
          for (const [diode, delay] of hits) decoder.onHit(channel & 1, diode, (time + delay) | 0, 100);
        }
        decoder.finish();
        expectSound(result);
      },
    ));

  it('OOTX frames with a valid CRC give a finite calibration', () =>
    holds(
      fc.uint8Array({ minLength: 33, maxLength: 64, size: 'max' }),
      many(fc.constantFrom(0, 1, BIT_LOST)),
      (payload, noise) => {
        const frame = Buffer.alloc(2 + payload.length + (payload.length % 2) + 4);
        frame[0] = payload.length;
        frame.set(payload, 2);
        frame.writeInt32LE(new Crc32().of(payload, 0, payload.length), frame.length - 4);
        const words = [...frame].map((byte, at) => byte.toString(2).padStart(8, '0') + (at % 2 ? '1' : ''));
        const { table, counters } = receiver();
        const reader = new OotxReader(VERSION_2_BYTES, new Crc32());
        for (const bit of [...noise, ...`${'0'.repeat(17)}1${words.join('')}`]) {
          applyBroadcast(table, counters, 0, reader, reader.push(Number(bit)));
        }
        const { calibrated, first, second } = table.slots[0];
        expect(calibrated && [...Object.values(first), ...Object.values(second)].every(Number.isFinite)).toBe(true);
      },
    ));
});
