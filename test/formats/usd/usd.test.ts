import { expect, it } from 'vitest';
import { CRATE, crate, usdz } from '../documents/samples.ts';
import { codes, places, read, rewrite, roles } from '../documents/support.ts';

const LAYER = String.raw`#usda 1.0
(
    """It's @no.png@ asset"""
    subLayers = [@./a.usda@ (offset = 10; scale = 2), @b.usd@]
)
def Xform "Chair" (
    assetInfo = { asset identifier = @chair.usd@ }
    prepend references = [@r.usd@</A.b> (customData = { int n = 1 }), @s.abc:SDF_FORMAT_ARGS:a=b@]
    delete references = @gone.usd@
    payload = @p.usdz[in/b.usd]@
    clips = { dictionary default = {
        asset[] assetPaths = [@c.1.usd@]
        asset manifestAssetPath = @m.usd@
        string templateAssetPath = "./c.###.usd"
        string primPath = "/Chair"
    } }
) {
    point3f[] points = [(1e-5, 0.5, 2)] # was @old.png@
    asset inputs:file = @C:\tex\a #1.<UDIM>.png@
    asset none = @@
    asset[] odd = [@@@a@2x\@@@.png@@@, @OmniPBR.mdl@]
    asset frames.timeSamples = { 1: @f1.vdb@, 2: @f2.vdb@ }
}`;

it('follows each kind of asset path, in a .usd file too', async () => {
  const facts = await read('a.usd', LAYER);
  expect(roles(facts)).toEqual([
    ...['sublayer ./a.usda', 'sublayer b.usd', 'reference r.usd', 'reference s.abc'],
    ...['payload p.usdz', 'clip c.1.usd', 'clip manifest m.usd', 'clip template ./c.###.usd'],
    ...['inputs:file C:\\tex\\a #1.<UDIM>.png', 'odd a@2x@@@.png', 'odd OmniPBR.mdl'],
    ...['frames f1.vdb', 'frames f2.vdb'],
  ]);
  expect(facts.paths.filter((path) => path.searchedByHost)).toMatchObject([{ line: 21 }]);
  expect(facts.names).toEqual(
    expect.arrayContaining(['no.png', 'chair.usd', 'gone.usd', 'old.png']),
  );
  expect(facts.coverage).toBe('FOLLOWED');
});

it('keeps what follows a rewritten path, and quotes an @', async () => {
  const bytes = await rewrite('a.usda', LAYER, {
    'p.usdz': 'q@2.usdz',
    './c.###.usd': 'D:\\c.#.usd',
  });
  expect(bytes.toString()).toBe(
    LAYER.replace('@p.usdz[in/b.usd]@', '@@@q@2.usdz[in/b.usd]@@@').replace('./c.###', 'D:\\\\c.#'),
  );
});

it('fills in expression variables, and does not evaluate functions', async () => {
  const layer = (path: string) =>
    `#usda 1.0\n(subLayers = [@\`${path}\`@]\nexpressionVariables = { string SET = "park" })`;
  const facts = await read('a.usda', layer('"./${SET}/set_${LOD}.usd"'));
  expect([places(facts), facts.names]).toEqual([[['./park/set_${LOD}.usd']], ['./*/set_*.usd']]);
  expect(await read('a.usda', layer('if(${A}, "a.usd", "b.usd")'))).toMatchObject({
    coverage: 'NAMES_ONLY',
    names: ['a.usd', 'b.usd'],
    problems: [],
  });
});

it.each([
  ['a.usd', CRATE, ['tex/wood.png', 'tex/wool.png']],
  ['a.usdc', crate(Buffer.from('a\0b.png\0'), 8, 3), ['b.png']],
  ['a.usdz', usdz({ 'a.usdc': CRATE, 'tex/wood.png': Buffer.from('x.png') }), ['tex/wool.png']],
])('finds the names in the binary %s', async (name, bytes, names) => {
  expect(await read(name, bytes)).toEqual({
    coverage: 'NAMES_ONLY',
    paths: [],
    names,
    problems: [],
  });
});

it.each([
  ['cut off', CRATE.subarray(0, 60)],
  ['with a match before the start', crate(Buffer.from('\x10a\x05\0\0', 'latin1'), 5)],
  ['compressed', usdz({ 'a.usdc': CRATE }, 8)],
])('does not vouch for a file that is %s', async (_, bytes) => {
  const facts = await read('a.usd', bytes);
  expect([facts.coverage, codes(facts)]).toEqual(['UNREAD', ['DOCUMENT_DAMAGED']]);
});
