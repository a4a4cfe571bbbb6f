import { expect, test } from 'vitest';
import { Clock } from '../clock.js';
import { TIM, TIM_CCER, TIM_CCMR, TIM_CR1, TIM_DIER, TIM_EGR, TIM_SR, Timer } from './timer.js';

const BOTH_EDGES = TIM_CCER.CCP | TIM_CCER.CCNP;

/** A running timer whose first channel captures into `captures`. */
function capturing(mode, polarity) {
  const [clock, captures, line] = [new Clock(), [], { high: false }];
  const timer = new Timer(clock, {
    divider: () => 1,
    interrupt: (high) => Object.assign(line, { high }),
    requestDma: (_, high) => high && captures.push(timer.read(TIM.CCR1)),
  });
  timer.write(TIM.CCMR1, mode);
  timer.write(TIM.CCER, TIM_CCER.CCE | polarity);
  timer.write(TIM.DIER, TIM_DIER.CC1DE);
  timer.write(TIM.CR1, TIM_CR1.CEN);
  const toggleAt = (times, input = 0) => {
    for (const time of times) {
      clock.advanceTo(time);
      timer.inputs[input].drive('pin', 1 - timer.inputs[input].level);
    }
    clock.advance(1000);
  };
  return { clock, timer, captures, line, toggleAt };
}

test.each([
  ['rising', 0, [10, 30]],
  ['falling', TIM_CCER.CCP, [20]],
  ['both', BOTH_EDGES, [10, 20, 30]],
])('captures %s edges', (_, polarity, expected) => {
  const { captures, toggleAt } = capturing(TIM_CCMR.CCS_OWN, polarity);
  toggleAt([10, 20, 30]);
  expect(captures).toEqual(expected);
});

test('a channel captures its neighbour when told to, and nothing as an output', () => {
  const [neighbour, output] = [capturing(TIM_CCMR.CCS_NEIGHBOUR, BOTH_EDGES), capturing(0, BOTH_EDGES)];
  neighbour.toggleAt([10]);
  neighbour.toggleAt([2000], 1);
  output.toggleAt([10]);
  expect([neighbour.captures, output.captures]).toEqual([[2000], []]);
});

test('the filter delays edges and swallows what is shorter', () => {
  const { captures, toggleAt } = capturing(TIM_CCMR.CCS_OWN | (0b0011 << TIM_CCMR.ICF_Pos), BOTH_EDGES);
  toggleAt([100, 107, 200, 209]);
  expect(captures).toEqual([208, 217]);
});

test('a capture that was not read is overwritten, and flagged', () => {
  const { timer, toggleAt } = capturing(TIM_CCMR.CCS_OWN, BOTH_EDGES);
  timer.write(TIM.DIER, 0);
  toggleAt([10, 20]);
  expect([timer.read(TIM.SR), timer.read(TIM.CCR1)]).toEqual([TIM_SR.CC1IF | TIM_SR.CC1OF, 20]);
  expect(timer.read(TIM.SR)).toBe(TIM_SR.CC1OF);
});

test('CCxS cannot change while its channel is on', () => {
  const { timer } = capturing(0, BOTH_EDGES);
  timer.write(TIM.CCMR1, 0x0101);
  expect(timer.read(TIM.CCMR1)).toBe(0x0100);
});

test('the counter wraps at 2^32', () => {
  const { timer, captures, toggleAt } = capturing(TIM_CCMR.CCS_OWN, BOTH_EDGES);
  timer.write(TIM.CNT, 0xfffffff0);
  toggleAt([15, 20]);
  expect(captures).toEqual([0xffffffff, 4]);
});

test('PSC waits for an update, and the overflow interrupts', () => {
  const { clock, timer, line } = capturing(0, 0);
  timer.write(TIM.PSC, 9);
  clock.advance(50);
  expect(timer.read(TIM.CNT)).toBe(50);
  timer.write(TIM.ARR, 99);
  timer.write(TIM.EGR, TIM_EGR.UG);
  timer.write(TIM.SR, 0);
  timer.write(TIM.DIER, TIM_DIER.UIE);
  clock.advance(999);
  expect([timer.read(TIM.CNT), line.high]).toEqual([99, false]);
  clock.advance(1);
  expect([timer.read(TIM.CNT), line.high]).toEqual([0, true]);
});
