// Reduces a picture to a palette, as an octree does: common colours get an entry each, and rare
// ones share an entry with their neighbours. The libraries for this take longer than reading a scene.
import type { Pixels } from '../../maxfile/thumbnail.ts';

export interface PalettePicture {
  width: number;
  height: number;
  /** Red, green and blue of each entry. */
  palette: Uint8Array;
  /** One entry for each pixel, in rows from the top. */
  indexes: Uint8Array;
}

/** More are not seen at a thumbnail's size, and they make it larger. */
const MAX_COLOURS = 64;
/** A cell has the top 5 bits of each channel. These keep 5, 4, 3, 2 and 1 of them. */
const LEVELS = [0b11111, 0b11110, 0b11100, 0b11000, 0b10000].map(
  (bits) => (bits << 10) | (bits << 5) | bits,
);
const CELLS = 1 << 15;

// Shared by all calls, which are synchronous and leave them at zero.
const counts = new Int32Array(CELLS);
const sums = new Int32Array(3 * CELLS);
const totals = new Int32Array(CELLS);
const entries = new Uint8Array(CELLS);

export function withPalette({ width, height, data }: Pixels): PalettePicture {
  const cells = new Uint16Array(width * height);
  const used = countCells(data, cells);
  let least = used.length > MAX_COLOURS ? Math.max(2, cells.length >> 9) : 1;
  let groups = grouped(used, least);
  while (groups.length > MAX_COLOURS) groups = grouped(used, (least *= 2));

  const palette = new Uint8Array(3 * groups.length);
  groups.forEach((group, entry) => {
    const pixels = group.reduce((sum, cell) => sum + (counts[cell] as number), 0);
    for (let channel = 0; channel < 3; channel++) {
      const sum = group.reduce((total, cell) => total + (sums[3 * cell + channel] as number), 0);
      palette[3 * entry + channel] = Math.round(sum / pixels);
    }
    for (const cell of group) entries[cell] = entry;
  });
  for (const cell of used)
    counts[cell] = sums[3 * cell] = sums[3 * cell + 1] = sums[3 * cell + 2] = 0;
  return { width, height, palette, indexes: entriesOf(cells) };
}

/** Notes each pixel's cell, and gives the cells that have any. */
function countCells(data: Uint8Array, cells: Uint16Array): number[] {
  const used: number[] = [];
  for (let pixel = 0, at = 0; pixel < cells.length;) {
    const red = data[at] as number;
    const green = data[at + 1] as number;
    const blue = data[at + 2] as number;
    const cell = ((red >> 3) << 10) | ((green >> 3) << 5) | (blue >> 3);
    // Most of a viewport is its background, so equal pixels are counted as one run.
    const first = pixel;
    do {
      cells[pixel++] = cell;
      at += 3;
    } while (
      pixel < cells.length &&
      data[at] === red &&
      data[at + 1] === green &&
      data[at + 2] === blue
    );
    const run = pixel - first;
    if (counts[cell] === 0) used.push(cell);
    (counts[cell] as number) += run;
    (sums[3 * cell] as number) += run * red;
    (sums[3 * cell + 1] as number) += run * green;
    (sums[3 * cell + 2] as number) += run * blue;
  }
  return used;
}

/** Each cell goes into the finest group that has `least` pixels. The coarsest take what is left. */
function grouped(used: readonly number[], least: number): number[][] {
  const groups: number[][] = [];
  let left = used;
  for (const mask of LEVELS) {
    for (const cell of left) (totals[cell & mask] as number) += counts[cell] as number;
    const found = new Map<number, number[]>();
    const rare: number[] = [];
    for (const cell of left) {
      if ((totals[cell & mask] as number) < least && mask !== LEVELS.at(-1)) rare.push(cell);
      else if (!found.get(cell & mask)?.push(cell)) found.set(cell & mask, [cell]);
    }
    for (const cell of left) totals[cell & mask] = 0;
    for (const group of found.values()) groups.push(group);
    left = rare;
  }
  return groups;
}

function entriesOf(cells: Uint16Array): Uint8Array {
  const indexes = new Uint8Array(cells.length);
  for (let pixel = 0; pixel < cells.length; pixel++)
    indexes[pixel] = entries[cells[pixel] as number] as number;
  return indexes;
}
