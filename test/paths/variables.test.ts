import { describe, expect, it } from 'vitest';
import { applyMappings, mergeMappings, parseMapping } from '../../src/paths/mappings.ts';
import { variableIn } from '../../src/paths/variables.ts';

const SPELLINGS =
  '${TEX} $(TEX) $env(TEX) $ENV{TEX} ${env:TEX} $env:TEX $TEX %TEX% [TEX] {TEX} <TEX>'
    .split(' ')
    .concat('[getenv TEX]');

describe('a variable', () => {
  it.each(SPELLINGS)('is %s, whose mapping holds for every other spelling', (spelling) => {
    expect(variableIn(spelling)).toBe('TEX');
    const mappings = [parseMapping(`${spelling}=/mnt/tex`)];
    for (const other of SPELLINGS) {
      const mapped = applyMappings(`${other.toLowerCase()}\\Sub\\$a.jpg`, mappings);
      expect(mapped).toBe(`${mappings[0]!.to}/Sub/$a.jpg`);
    }
    expect(applyMappings('${TEXTURES}\\a.jpg', mappings)).toBeNull();
  });

  it.each(['TEX', '$', '$5', '100%', '%TEX', '${TEX}_old', '[2024] jobs'])('is not %s', (name) => {
    expect(variableIn(name)).toBeNull();
  });

  it('has one mapping, however it is spelled', () => {
    const [old, added] = [parseMapping('${TEX}=/old'), parseMapping('%tex%=/new')];
    expect(mergeMappings([old], [added])).toEqual([added]);
  });
});
