import { describe, expect, it } from 'vitest';
import {
  aroundTokens,
  hasLiteralStem,
  hasTokens,
  hasUnknownPlaceholder,
  isPattern,
  loosePatternOf,
  matchesPattern,
  patternFinder,
} from '../../src/paths/tokens.ts';

const KNOWN = [
  ['a.<UDIM>.exr', 'A.1002.exr', 'a.102.exr'],
  ['a.${UDIM}.exr', 'a.1002.exr', 'a.0002.exr'],
  ['a.%(UDIM)d.exr', 'a.1002.exr', 'a.x.exr'],
  ['a_MAPID_.exr', 'a1002.exr', 'a.exr'],
  ['a_<UVTILE>.exr', 'a_u1_v2.exr', 'a_u1.exr'],
  ['a<tile>.exr', 'a_u1_v2.exr', 'a1001.exr'],
  ['a_u<U>_v<V>.exr', 'a_u10_v2.exr', 'a_u_v.exr'],
  ['a_$U_$V.exr', 'a_1_2.exr', 'a_1.exr'],
  ['a_####.vdb', 'a_0012.vdb', 'a_last.vdb'],
  ['a.#.vdb', 'a.12.vdb', 'a..vdb'],
  ['a.@@@@.vdb', 'a.0012.vdb', 'a.0012.vdb.bak'],
  ['a_%04d.vdb', 'a_-001.vdb', 'aa_0001.vdb'],
  ['a_%d.vdb', 'a_7.vdb', 'a_.vdb'],
  ['a_<frame04>.vdb', 'a_0001.vdb', 'a_0001.abc'],
  ['a_<frameNum>.vdb', 'a_1.vdb', 'b_1.vdb'],
  ['a.$F4.vdb', 'a.0001.vdb', 'ax0001.vdb'],
  ['a#.exr', 'a12.exr', 'ab.exr'],
  ['a.@.exr', 'a.1.exr', 'a.x.exr'],
  ['a_%5d.exr', 'a_00001.exr', 'a_x.exr'],
  ['a_%010d.exr', 'a_0000000001.exr', 'a_x.exr'],
  ['a%04ix.exr', 'a0001x.exr', 'a0001.exr'],
  ['a_%.4d.exr', 'a_0001.exr', 'a_x.exr'],
  ['a.$4F.exr', 'a.0001.exr', 'a.x.exr'],
  ['(a+).${F}.vdb', '(a+).1.vdb', 'aa.1.vdb'],
] as const;

const UNKNOWN = [
  ['a_<attr:skin>.png', 'a_red.png'],
  ['a_$(SHOT).png', 'a_sh010.png'],
  ['a_${SHOT}.png', 'a_sh010.png'],
  ['a_%SHOT%.png', 'a_sh010.png'],
  ['a_%s.png', 'a_x.png'],
  ['a_{look}.<UDIM>.png', 'a_wet.1001.png'],
  ['a_[look].png', 'a_wet.png'],
  ['a_*.png', 'a_.png'],
  ['a.[####].png', 'a.0001.png'],
  ['a.<####>.png', 'a.0001.png'],
  ['a.{%04d}.png', 'a.0001.png'],
  ['a.UDIM.png', 'a.1001.png'],
  ['a_%name.png', 'a_bob.png'],
  ['a_`padzero(4,$F)`.png', 'a_0001.png'],
] as const;

describe('placeholders in a name', () => {
  it.each(KNOWN)('%s stands for %s, and not for %s', (name, fits, other) => {
    expect([hasTokens(name), hasUnknownPlaceholder(name)]).toEqual([true, false]);
    expect([matchesPattern(name, fits), matchesPattern(name, other)]).toEqual([true, false]);
  });

  it.each(UNKNOWN)('%s is not understood, and could mean %s', (name, fits) => {
    expect(hasUnknownPlaceholder(name)).toBe(true);
    expect(loosePatternOf(name).test(fits)).toBe(true);
    expect(loosePatternOf(name).test(`b${fits}`)).toBe(false);
  });

  it.each([
    'Map #3.png',
    'my%20door.png',
    '50%.png',
    'a%5B1%5D.png',
    'skin_UDIM.1001.png',
    'icon@2x.png',
    'wood[1].png',
    '$5 bill.png',
    '{0f8fad5b-d9cb-469f-a165-70867728950e}.png',
  ])('%s has none', (name) => {
    expect(isPattern(name)).toBe(false);
  });

  it('take a question mark for a letter that was lost', () => {
    expect(loosePatternOf('b?um.png').test('bäum.png')).toBe(true);
  });

  it('may be all of its stem', () => {
    const names = ['<attr:map>.png', '####.exr', '_<UDIM>.exr', 'a####.exr'];
    expect(names.map(hasLiteralStem)).toEqual([false, false, false, true]);
  });

  it('are told from the text around them', () => {
    expect(aroundTokens('Skin_u<U>_v<V>.EXR')).toEqual(['Skin_u', '<U>_v<V>', '.EXR']);
  });

  it('are found for a file among many, as by trying each', () => {
    const patterns = [...KNOWN, ...UNKNOWN, ['<attr:x>.png'], ['?.1002.exr']].map(([name]) =>
      name.toLowerCase(),
    );
    const find = patternFinder(patterns);
    for (const name of [...KNOWN, ...UNKNOWN].flat().map((each) => each.toLowerCase())) {
      const expected = patterns.filter((pattern) => loosePatternOf(pattern).test(name));
      expect(find(name).sort()).toEqual(expected.sort());
    }
  });
});
