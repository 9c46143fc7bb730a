import { expect, it } from 'vitest';
import { read, rewrite } from '../documents/support.ts';

const LIST = '; frames\r\nD:\\old\\a 1.png 5\r\n"b;2.png" ; last';

it('gives its lines as names', async () => {
  const names = ['D:\\old\\a 1.png', 'b;2.png'];
  expect(await read('a.ifl', LIST)).toEqual({
    coverage: 'FOLLOWED',
    paths: [],
    names,
    problems: [],
  });
});

it('keeps counts and comments, and quotes a semicolon', async () => {
  const bytes = await rewrite('a.ifl', LIST, { 'D:\\old\\a 1.png': 'x;y.png', 'b;2.png': 'c.png' });
  expect(bytes.toString()).toBe('; frames\r\n"x;y.png" 5\r\n"c.png" ; last');
});
