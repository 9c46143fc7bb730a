import { expect, it } from 'vitest';
import { quantity } from '../../src/text/quantity.ts';

it('counts in English, with commas between thousands', () => {
  expect([0, 1, 999, 1000, 1234567].map((count) => quantity(count, 'file'))).toEqual([
    '0 files',
    '1 file',
    '999 files',
    '1,000 files',
    '1,234,567 files',
  ]);
});
