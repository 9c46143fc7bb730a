import { expect, it } from 'vitest';
import { nativeList } from '../../../src/graph/model/contents/native-list.ts';

it.each<[unknown[], unknown[] | null]>([
  [[], []],
  [
    ['a "b"', null],
    ['a "b"', ''],
  ],
  [
    [1, null, 0.5],
    [1, NaN, 0.5],
  ],
  [
    [true, false],
    [true, false],
  ],
  [
    [[1, 2], null, [3, null]],
    [1, 2, NaN, NaN, 3, NaN],
  ],
  [[null], null],
  [[true, null], null],
  [['a', 1], null],
  [[[1], [2, 3]], null],
])('gives the items %j as %j', (items, list) => {
  expect(nativeList(items.map((item) => JSON.stringify(item)))).toEqual(list);
});
