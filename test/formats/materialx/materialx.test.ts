import { expect, it } from 'vitest';
import { codes, places, read, rewrite, roles, stored } from '../documents/support.ts';

const file = (value: string, more = '') =>
  `<input name="file" type="filename" value="${value}" ${more}/>`;
const mtlx = (body: string, more = '') =>
  `<?xml version="1.0"?>\n<materialx version="1.39" ${more}>\n${body}\n</materialx>`;

it('follows file names, includes and implementations', async () => {
  const facts = await read(
    'a.mtlx',
    mtlx(`<xi:include href="look.mtlx"/><xi:include href="libraries/stdlib/stdlib_defs.mtlx"/>
      <nodedef name="d">${file('default.png')}${file('')}</nodedef>
      <image><parameter name="old" type="filename" value='R&amp;D/&#233;.<UDIM>.png'/></image>
      <image>${file('R&D/b.png')}</image>
      <implementation file="mx_a.osl"/><input type="string" value="note.exr"/><!-- was c.png -->`),
  );
  expect(roles(facts)).toEqual([
    'include look.mtlx',
    'include libraries/stdlib/stdlib_defs.mtlx',
    'file default.png',
    'old R&D/é.<UDIM>.png',
    'file R&D/b.png',
    'implementation mx_a.osl',
  ]);
  expect(facts.paths.map((path) => +path.searchedByHost)).toEqual([0, 1, 0, 0, 0, 1]);
  expect(facts.paths.map((path) => path.line)).toEqual([3, 3, 4, 5, 6, 7]);
  expect(facts).toMatchObject({ coverage: 'FOLLOWED', names: ['was c.png', 'note.exr'] });
});

const PREFIXED = mtlx(
  `${file('a.png')}<nodegraph fileprefix="g/x_">${file('b.png')}${file('c.png', 'fileprefix=""')}</nodegraph>`,
  'fileprefix="tex/"',
);

it('applies the nearest prefix', async () => {
  expect(places(await read('a.mtlx', PREFIXED))).toEqual([['tex/a.png'], ['g/x_b.png'], ['c.png']]);
});

it('rewrites under a prefix only what begins with it', async () => {
  const bytes = await rewrite('a.mtlx', PREFIXED, { 'a.png': 'tex/new/a.png' });
  expect(bytes.toString()).toBe(PREFIXED.replace('a.png', 'new/a.png'));
  await expect(rewrite('a.mtlx', PREFIXED, { 'a.png': 'maps/a.png' })).rejects.toThrow(
    'puts tex/ before',
  );
  const twice = PREFIXED.replace('c.png', 'a.png');
  await expect(rewrite('a.mtlx', twice, { 'a.png': 'tex/b.png' })).rejects.toThrow(
    'more than one file',
  );
});

it('fills in tokens, and allows for other values', async () => {
  const graph = `<nodegraph><image>${file('w_[res].png')}</image><token name="res" value="2k"/></nodegraph>`;
  const facts = await read('a.mtlx', mtlx(graph));
  expect([stored(facts), places(facts), facts.names]).toEqual([
    ['w_[res].png'],
    [['w_2k.png']],
    ['w_*.png'],
  ]);
});

it('loses nothing to a syntax error', async () => {
  const facts = await read('a.mtlx', mtlx(`${file('a.png')}\n<a b=></c>\n${file('b.png')}`));
  expect([facts.coverage, stored(facts), codes(facts)]).toEqual([
    'NAMES_ONLY',
    ['a.png'],
    ['DOCUMENT_SYNTAX'],
  ]);
  expect(facts.names).toContain('b.png');
  expect(facts.problems[0]!.message).toMatch(/^Line 4: /);
});
