import { encodePng } from '../../../src/formats/image/encode-png.ts';
import { COLOURS, paint, shade, type Colour } from './colours.ts';
import { WOOD_TEXTURE } from './locations.ts';

type Pattern = (x: number, y: number) => Colour;

const { wood, rust, stone, water, skin, coat, red, green, cream, night } = COLOURS;

export function textureFiles(): Record<string, Uint8Array | string> {
  const frames = [1, 2, 3].map((frame) => `ripples_000${frame}.png`);
  return {
    [WOOD_TEXTURE]: png(128, planks(wood)),
    // Nothing uses it.
    'textures/wood_planks_old.png': png(64, planks(stone)),
    'textures/iron_rust.png': png(64, speckled(rust)),
    'textures/cobbles.png': png(64, cobbles),
    'textures/awning_day.png': png(32, stripes(red, cream)),
    'textures/awning_night.png': png(32, stripes(night, stone)),
    // Only a material editor holds it.
    'textures/paint_test.png': png(32, stripes(green, cream)),
    'textures/fishing_net.png': fishingNet(32),
    // The project's user path finds it, though barrel.max looks for it on another drive.
    'textures/shared/tarp.png': png(32, speckled(green)),
    // No search step reaches it, so it is only a candidate for what sign.max misses.
    'archive/sign_paint.png': png(32, stripes(coat, cream)),
    'textures/hero/skin.1001.png': png(32, speckled(skin)),
    'textures/hero/skin.1002.png': png(32, speckled(shade(skin, 0.9))),
    'textures/hero/skin.1011.png': png(32, speckled(shade(skin, 0.8))),
    'textures/hero/coat.png': png(32, speckled(coat)),
    'textures/water/ripples.ifl': `; two frames each\r\n${frames.map((name) => `${name} 2\r\n`).join('')}`,
    ...Object.fromEntries(
      frames.map((name, at) => [`textures/water/${name}`, png(32, ripples(at))]),
    ),
    'textures/sky_dusk.hdr': duskSky(64, 32),
  };
}

function png(size: number, pattern: Pattern): Uint8Array {
  return encodePng({ width: size, height: size, data: paint(size, size, pattern) });
}

/** From 0 to 1, and the same on every run. */
function noise(x: number, y: number): number {
  const mixed = Math.imul(x + 1, 0x9e3779b1) ^ Math.imul(y + 1, 0x85ebca6b);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> 28) / 15;
}

function planks(colour: Colour): Pattern {
  return (x, y) =>
    shade(colour, y % 16 === 0 ? 0.5 : 0.8 + 0.2 * noise(0, y >> 4) + 0.12 * noise(x >> 5, y));
}

function speckled(colour: Colour): Pattern {
  return (x, y) => shade(colour, 0.88 + 0.2 * noise(x >> 1, y >> 1));
}

function stripes(first: Colour, second: Colour): Pattern {
  return (x) => (x % 16 < 8 ? first : second);
}

function ripples(frame: number): Pattern {
  return (x, y) => shade(water, 1 + 0.2 * Math.sin(y * 0.8 + Math.sin(x * 0.4) + frame * 2));
}

function cobbles(x: number, y: number): Colour {
  const along = x + (y & 8);
  const isJoint = y % 8 === 0 || along % 16 === 0;
  return shade(stone, isJoint ? 0.55 : 0.85 + 0.3 * noise(along >> 4, y >> 3));
}

function fishingNet(size: number): Uint8Array {
  const data = new Uint8Array(size * size * 4);
  for (let pixel = 0; pixel < size * size; pixel++) {
    const isCord = pixel % 8 === 0 || Math.floor(pixel / size) % 8 === 0;
    data.set([...cream, isCord ? 255 : 0], pixel * 4);
  }
  return encodePng({ width: size, height: size, data }, 4);
}

/** A Radiance picture without run-length coding. An exponent of 129 puts its horizon past white. */
function duskSky(width: number, height: number): Buffer {
  const rows = Array.from({ length: height }, (_, y) => {
    const low = y / (height - 1);
    return Buffer.alloc(
      width * 4,
      Buffer.from([40 + 210 * low, 60 + 90 * low, 140 - 60 * low, 129]),
    );
  });
  const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
  return Buffer.concat([Buffer.from(header), ...rows]);
}
