import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Output } from '../../src/cli/output/output.ts';
import { withBackslashes } from '../../src/cli/output/windows-paths.ts';
import { withClosingQuotesFixed } from '../../src/cli/session/closing-quote.ts';
import { pathArgument, pathArguments } from '../../src/cli/session/path-argument.ts';
import { storeOnShareWarning } from '../../src/cli/session/store-on-share.ts';
import { makeFolder } from '../../src/paths/make-folder.ts';
import { pasteablePath } from '../../web/src/format.ts';
import { tempFolder } from '../support/temp.ts';

describe('printed paths', () => {
  it.each([
    ['└─ R:/My Job/Smith, J/a.max  [and/or]', '└─ R:\\My Job\\Smith, J\\a.max  [and/or]'],
    ['copy //nas/art/a.png -> R:/b/<UDIM>.png', 'copy \\\\nas\\art\\a.png -> R:\\b\\<UDIM>.png'],
    ['Cannot index R:/: read/write', 'Cannot index R:\\: read/write'],
    ['"R:/a/b" fits x/y, and C:/c.', '"R:\\a\\b" fits x/y, and C:\\c.'],
    ['P:\\=//nas/art', 'P:\\=\\\\nas\\art'],
    ['In R:/a, D:/b,E:/c/d', 'In R:\\a, D:\\b,E:\\c\\d'],
    ['R:/a at http://localhost:4000/graphql', 'R:\\a at http://localhost:4000/graphql'],
    ['neo4j://host/db file:///C:/a 3/4 Wood/Oak', 'neo4j://host/db file:///C:/a 3/4 Wood/Oak'],
  ])('get backslashes in %s', (text, expected) => {
    expect(withBackslashes(text)).toBe(expected);
  });
});

it('has backslashes in the Windows paths that the dashboard copies', () => {
  expect(['R:/a/b', '//nas/art/a', '/mnt/a'].map(pasteablePath)).toEqual([
    'R:\\a\\b',
    '\\\\nas\\art\\a',
    '/mnt/a',
  ]);
});

it.runIf(process.platform === 'linux')('warns of a store on a mounted share', () => {
  const store = `${tempFolder()}/graph.db`;
  expect(storeOnShareWarning(store)).toBeNull();
  const CIFS = 0xff534d42;
  const statfs = vi.spyOn(fs, 'statfsSync').mockReturnValue({ type: CIFS } as any);
  syncBuiltinESMExports();
  onTestFinished(() => (statfs.mockRestore(), syncBuiltinESMExports()));
  expect(storeOnShareWarning(store)).toContain(`${store} is on a network share`);
});

it('starts CSV with a byte-order mark if asked to', () => {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  const csv = { columns: ['name'], rows: [['Nußbaum']] };
  for (const bom of [true, false])
    new Output('csv', { bom }).result({ json: null, csv, text: () => [] });
  const written = write.mock.calls.flat();
  write.mockRestore();
  expect(written).toEqual(['\ufeffname\nNußbaum\n', 'name\nNußbaum\n']);
});

describe('a backslash before a closing quote', () => {
  it('is put back at the end of the line', () => {
    expect(withClosingQuotesFixed(['missing', 'P:\\My Job"'])).toEqual(['missing', 'P:\\My Job\\']);
    expect(withClosingQuotesFixed(['--map=P:\\=D:"'])).toEqual(['--map=P:\\=D:\\']);
  });

  it('is named as the cause where more followed', () => {
    expect(() => withClosingQuotesFixed(['--from', 'P:\\old" --to P:\\new"', '--apply'])).toThrow(
      'Write the last backslash twice: "P:\\old\\\\".',
    );
  });

  it('is not seen in quotes that were meant', () => {
    const args = ['"P:\\a"', '{ file(path:"a") { id } }', '-m', '5" wide', '--accept=is 5"'];
    expect(withClosingQuotesFixed(args)).toEqual(args);
  });
});

describe('a pattern that no shell has expanded', () => {
  const folder = tempFolder({
    'a.max': '',
    'B.MAX': '',
    '._a.max': '',
    'x/y/c.max': '',
    'd.jpg': '',
  });
  const expanded = (pattern: string) =>
    pathArguments([`${folder}/${pattern}`]).map((path) => path.slice(folder.length + 1));

  it.each([
    ['*.max', ['a.max', 'B.MAX']],
    ['**\\?.max', ['a.max', 'B.MAX', 'x/y/c.max']],
    ['*/y/c.max', ['x/y/c.max']],
    ['*.png', ['*.png']],
  ])('stands for what %s fits', (pattern, names) => {
    expect(expanded(pattern)).toEqual(names);
  });

  it('goes into a folder that a listing takes for a link', () => {
    const real = fs.readdirSync;
    const asLink = (name: string) => ({
      name,
      isDirectory: () => false,
      isSymbolicLink: () => true,
    });
    const readdir = vi
      .spyOn(fs, 'readdirSync')
      .mockImplementation((path): any => real(path).map(asLink));
    syncBuiltinESMExports();
    onTestFinished(() => (readdir.mockRestore(), syncBuiltinESMExports()));
    expect(expanded('**/c.max')).toEqual(['x/y/c.max']);
  });

  it('must fit one file where a command takes one', () => {
    expect(pathArgument(`${folder}/*.jpg`)).toBe(`${folder}/d.jpg`);
    expect(() => pathArgument(`${folder}/*.max`)).toThrow(/fits both/);
  });
});

it("makes no folder that is there, as Windows refuses that for a drive's root", () => {
  const folder = tempFolder();
  const mkdir = vi.spyOn(fs, 'mkdirSync');
  syncBuiltinESMExports();
  onTestFinished(() => (mkdir.mockRestore(), syncBuiltinESMExports()));
  makeFolder(folder);
  makeFolder(`${folder}/a/b`);
  expect(mkdir.mock.calls.map(([path]) => path)).toEqual([`${folder}/a/b`]);
});
