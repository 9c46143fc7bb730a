import { expect, it, onTestFinished, vi } from 'vitest';
import { isSlow, noteWait } from '../../../src/paths/io/pace.ts';

it('takes a disk for slow after many long waits, and only for a while', () => {
  // Other test files share the module, so this ends long before the real clock began.
  const now = vi.spyOn(performance, 'now').mockReturnValue(-100_000);
  onTestFinished(() => now.mockRestore());
  noteWait(0, 1e6);
  const slowAfter = (times: number, ...wait: Parameters<typeof noteWait>) => {
    for (let at = 0; at < times; at++) noteWait(...wait);
    return isSlow();
  };
  expect(slowAfter(20, 2, 1)).toBe(true);
  now.mockReturnValue(-90_000);
  expect(slowAfter(1000, 0.01, 1)).toBe(false);
  expect(slowAfter(1, 10_000, 1)).toBe(false);
  expect(slowAfter(100, 2, 1, 4e6)).toBe(false);
});
