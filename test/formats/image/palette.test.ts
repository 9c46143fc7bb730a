import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import {
  encodePalettePng,
  encodePng,
  withoutPalette,
} from '../../../src/formats/image/encode-png.ts';
import { withPalette } from '../../../src/formats/image/palette.ts';

function picture(width, height, colourAt) {
  const pixels = Array.from({ length: width * height }, (_, at) =>
    colourAt(at % width, Math.floor(at / width)),
  );
  return { width, height, data: Uint8Array.from(pixels.flat()) };
}
const stored = (pixels) => encodePalettePng(withPalette(pixels));

it('keeps a few distinct colours exactly, as a PNG that others can read', () => {
  const colours = [
    [0, 0, 0],
    [255, 255, 255],
    [201, 7, 99],
  ];
  const pixels = picture(7, 3, (x, y) => colours[(x + y) % 3]);
  const { palette, data } = decode(stored(pixels));
  expect([...data].flatMap((entry) => palette![entry]!)).toEqual([...pixels.data]);
  expect([...decode(withoutPalette(stored(pixels))).data]).toEqual([...pixels.data]);
});

it('stays close to a picture of thousands of colours', () => {
  const pixels = picture(128, 128, (x, y) => [2 * x, 2 * y, x + y]);
  expect(decode(stored(pixels)).palette!.length).toBeLessThanOrEqual(64);
  const { data } = decode(withoutPalette(stored(pixels)));
  const error = pixels.data.reduce((sum, value, at) => sum + Math.abs(value - data[at]!), 0);
  expect(error / data.length).toBeLessThan(16);
});

it('serves a thumbnail of store format 1 as it is', () => {
  const png = encodePng(picture(2, 2, (x) => [x, 2, 3]));
  expect(withoutPalette(png)).toBe(png);
});
