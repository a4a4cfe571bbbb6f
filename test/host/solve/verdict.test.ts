import { describe, expect, it } from 'vitest';
import { NoAnswerError } from '../../../host/errors.js';
import { compose, makePose } from '../../../host/math/pose.js';
import { Random } from '../../../host/math/random.js';
import { mean, rms } from '../../../host/math/statistics.js';
import { Block } from '../../../host/solve/least-squares/blocks.js';
import { solve } from '../../../host/solve/least-squares/solve.js';
import { mirrored, tryMistakes, unitOfFactor } from '../../../host/solve/verdict/mistakes.js';
import { fitsWithoutParts, jackknife, stretchOf } from '../../../host/solve/verdict/parts.js';
import { checkNoise, findStep, noisiestGroup, patternShare } from '../../../host/solve/verdict/residuals.js';
import { conclude, doubtful, failed, failureOf, good } from '../../../host/solve/verdict/verdict.js';

const noise = (seed, length, bias = () => 0) => {
  const random = new Random(seed);
  return Array.from({ length }, (_, i) => random.normal() + bias(i));
};
const SEEDS = Array.from({ length: 200 }, (_, seed) => seed);

describe('a verdict', () => {
  it('is that of the worst reason, which comes first', () => {
    const { verdict, reasons } = conclude([good('a', 'fine.'), false, doubtful('b', 'odd.'), undefined]);
    expect([verdict, reasons.map(({ code }) => code)]).toEqual(['doubtful', ['b', 'a']]);
  });

  it('is thrown when it has failed', () => {
    const fail = () => conclude([good('a', 'fine.'), failed('b', 'one.'), failed('c', 'two.')]);
    expect(fail).toThrow(NoAnswerError);
    expect(fail).toThrow('one. Two.');
    expect(failureOf(new NoAnswerError('no fix.')).reasons).toEqual([failed('no-answer', 'no fix.')]);
  });

  it.each([
    [1, 'good'],
    [3, 'doubtful'],
    [30, 'failed'],
    [Number.NaN, 'failed'],
  ])('calls a residual of %s %s', (found, verdict) => {
    expect(checkNoise({ what: 'it', found, expected: 2, hopeless: 20, show: String, remedy: '' }).verdict).toBe(
      verdict,
    );
  });
});

describe('structure in residuals', () => {
  it.each([24, 400])('is not found in %i numbers of noise', (length) => {
    const all = SEEDS.map((seed) => ({ values: noise(seed, length), size: 2 }));
    expect(all.filter((one) => patternShare(one, (i) => i % 4) > 0 || findStep(one))).toEqual([]);
  });

  it('is measured as a share of the power', () => {
    const values = noise(1, 4000, (i) => (i % 2 ? 1 : -1));
    expect(patternShare({ values, size: 1 }, (i) => i % 2)).toBeCloseTo(0.5, 1);
  });

  it('gives the place and size of a step', () => {
    const { index, change } = findStep({ values: noise(1, 400, (i) => (i < 300 ? 0 : 8)), size: 1 });
    expect([index, Math.round(change[0])]).toEqual([300, 8]);
  });

  it('names the noisiest group', () => {
    const lengths = noise(1, 3000).map((value, i) => Math.abs(value) * (i % 3 === 1 ? 4 : 1));
    const { group, ratio } = noisiestGroup(lengths, (i) => i % 3);
    expect([group, Math.round(ratio)]).toEqual([1, 4]);
  });
});

describe('fits on parts', () => {
  function spreadOfMean(readings) {
    const block = new Block([0]);
    const evaluate = (index, residual, jacobian) => {
      residual[0] = block.values[0] - readings[index];
      jacobian?.fill(1);
    };
    const problem = { observations: [{ count: readings.length, size: 1, blocksOf: () => [block], evaluate }] };
    solve(problem);
    const parts = { count: 4, partOf: (kind, index) => stretchOf(index, kind.count, 4) };
    const [spread] = jackknife(fitsWithoutParts(problem, parts, () => [...block.values]));
    expect(block.values[0]).toBeCloseTo(mean(readings), 6);
    return spread;
  }

  it('give the formal uncertainty for noise, and more for a drift', () => {
    expect(rms(SEEDS.map((seed) => spreadOfMean(noise(seed, 100))))).toBeCloseTo(0.1, 2);
    expect(spreadOfMean(noise(1, 100, (i) => i / 25))).toBeGreaterThan(0.5);
  });
});

describe('the usual mistakes', () => {
  const mistakes = [10, 100, -100].map((factor) => ({ message: String(factor), undo: (value) => value / factor }));
  const named = (value) =>
    tryMistakes(value, mistakes, { misfit: (x) => Math.abs(x * x - 1) + 0.01, fits: 0.1 }).map((one) => one.message);

  it('are named only when they fit, and all that fit alike', () => {
    expect([10, 100, 1, 7].map(named)).toEqual([['10'], ['100', '-100'], [], []]);
  });

  it('include units and mirrors', () => {
    expect([100, 39, 1, 10].map((factor) => unitOfFactor(factor)?.name)).toEqual([
      'centimetres',
      'inches',
      undefined,
      undefined,
    ]);
    const random = new Random(1);
    const [a, b] = [0, 1].map(() => makePose(random.normalVector(), random.rotation()));
    const expected = mirrored(compose(a, b), 1).map((value) => expect.closeTo(value, 12));
    expect(compose(mirrored(a, 1), mirrored(b, 1))).toEqual(expected);
  });
});
