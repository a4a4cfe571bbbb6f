import { afterEach, expect, it, vi } from 'vitest';
import { progress } from '../../../host/cli/messages.js';

afterEach(() => vi.restoreAllMocks());

it('logs progress off a terminal only after each two seconds of work', () => {
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const usage = vi.spyOn(process, 'cpuUsage');
  for (const second of [5, 6, 7, 8, 9]) {
    usage.mockReturnValue({ user: second * 1e6, system: 0 });
    progress(`step ${second}`);
  }
  expect(write.mock.calls).toEqual([['step 7\n'], ['step 9\n']]);
});
