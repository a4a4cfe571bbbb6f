import { expect, onTestFinished, test, vi } from 'vitest';
import { BoardTimer } from '../../../../host/board/live/board-timer.js';
import { HostClock, steadySeconds, unixSecondsOf } from '../../../../host/model/host-clock.js';
import { hostTimeErrors, worstAfter } from './usb-link.js';

test.each([50e-6, -50e-6])('host time follows a drift of %d through jitter, stalls and a restart', (drift) => {
  const { errors, totals } = hostTimeErrors({ seconds: 400, drift, restarts: [200] });
  expect(worstAfter(errors, 0.25)).toBeLessThan(0.001);
  expect(totals).toEqual({ outages: 1, restarts: 1, outageSeconds: expect.closeTo(2, 1) });
});

test('a backlog at the start, and a minute of slower messages, leave no trace', () => {
  const clock = new HostClock();
  for (let t = 0; t < 5; t += 0.01) clock.observe(t, 105);
  let worst = 0;
  for (let t = 5; t < 200; t += 0.01) {
    const slow = t > 20 && t < 80;
    clock.observe(t, 100 + t + (slow ? 0.003 : 0));
    if (!slow) worst = Math.max(worst, Math.abs(clock.hostTimeOf(t) - 100 - t));
  }
  expect(worst).toBeLessThan(0.001);
});

test("Unix time follows the host's clock when that is set", () => {
  const real = Date.now;
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => real() + 3_600_000);
  onTestFinished(() => spy.mockRestore());
  const [before, time, after] = [Date.now(), unixSecondsOf(steadySeconds()) * 1000, Date.now()];
  expect([time >= before - 1, time <= after + 2]).toEqual([true, true]);
});

const pose = (t) => ({ kind: 'pose', pose: { t } });
const status = (t) => ({ kind: 'status', status: { t } });
const link = (state) => ({ kind: 'link', state, port: '' });

// Each message comes with its arrival, after a pose at 5 s of the board that came at 100.
test.each([
  ['a restart behind an adapter, whose port stays', [[status(1), 102]], { seconds: 2, restarted: true }],
  [
    'a restart with the clock ahead of before',
    [
      [link('lost'), 100],
      [pose(6), 130],
    ],
    { seconds: 30, restarted: true },
  ],
  [
    'a cable pulled from a board that ran on',
    [
      [link('lost'), 100],
      [pose(35), 130],
    ],
    { seconds: 30, restarted: false },
  ],
  [
    'a port that fell silent',
    [
      [link('silent'), 103],
      [pose(9), 104],
    ],
    { seconds: 4, restarted: false },
  ],
  [
    'a host that was suspended for longer than the board had run',
    [
      [link('silent'), 130],
      [pose(5.01), 130],
    ],
    { seconds: 30, restarted: false },
  ],
  ['a host that was busy', [[pose(5.01), 130]], undefined],
  [
    'a long darkness',
    [
      [status(6), 101],
      [status(7), 102],
      [pose(7.5), 102.5],
    ],
    undefined,
  ],
])('tells %s', (_, steps, outage) => {
  const timer = new BoardTimer();
  const found = [[pose(5), 100], ...steps].map(([message, arrival]) => timer.observe(message, arrival));
  expect(found.filter(Boolean)).toEqual(outage ? [outage] : []);
});

test('counts an outage that lasts to the end', () => {
  const timer = new BoardTimer();
  timer.observe(pose(5), 100);
  timer.observe(link('lost'), 100.1);
  timer.finish(104);
  expect(timer.totals).toEqual({ outages: 1, outageSeconds: 4, restarts: 0 });
});
