import { beforeAll, expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { runHere } from '../support/cli-in-process.ts';
import { tempFolder } from '../support/temp.ts';

let cwd: string;
const run = (line: string) => runHere(line.split(' '), { cwd });
const linesOf = async (line: string) =>
  (await run(line)).stdout.replaceAll(cwd, '').trimEnd().split('\n');

beforeAll(async () => {
  const wood = (name: string) => ({ name: 'Wood', maps: [{ name, file: `${name}.txt` }] });
  const taking = (name: string) =>
    buildScene({ objects: [{ name: `My${name}`, xref: { path: 'props.max', name } }] });
  cwd = tempFolder({
    'props.max': buildScene({
      objects: [
        { name: 'Chair', material: wood('oak') },
        { name: 'Table', material: wood('ash') },
      ],
      materialEditor: ['trial.txt'],
    }),
    'chair.max': taking('Chair'),
    'table.max': taking('Table'),
    'set.max': buildScene({ xrefs: ['props.max'] }),
    ...{ 'oak.txt': '', 'ash.txt': '', 'trial.txt': '' },
  });
  await run('index . --workers 0');
});

it('draws the scenes that show a file, with the chain to their objects', async () => {
  expect(await linesOf('uses oak.txt --shown-only')).toEqual([
    '/oak.txt',
    '└─ /props.max',
    '   │ · map oak, material Wood, on Chair',
    '   ├─ /chair.max',
    '   │    · map oak, material Wood, on Chair → XRef object MyChair',
    '   └─ /set.max',
    '        · map oak, material Wood, on Chair',
    '',
    'Shown by 3 scenes.',
  ]);
});

it('does not let "not shown" pass for "not used"', async () => {
  expect((await linesOf('uses trial.txt --shown-only')).at(-1)).toMatch(
    /^No scene shows it, but it is used/,
  );
  expect((await run('uses trial.txt --shown-only --json')).json()).toMatchObject({
    users: [],
    verdict: 'USED',
  });
});

it('gives what a scene shows as JSON and as CSV', async () => {
  expect((await run('deps table.max --shown-only --json')).json().dependencies).toMatchObject([
    { path: `${cwd}/props.max`, shownOn: [{ object: 'MyTable' }] },
    {
      path: `${cwd}/ash.txt`,
      shownOn: [
        {
          object: 'MyTable',
          map: 'ash',
          chain: [{ object: 'Table' }, { xrefItem: { kind: 'OBJECT' } }],
        },
      ],
    },
  ]);
  expect((await linesOf('deps table.max --shown-only --csv')).at(-1)).toMatch(
    /,OBJECT_MATERIAL,ash,Wood,MyTable$/,
  );
});

it.each([
  ['ash.txt trial.txt --shown-only', 'props set table'],
  ['props.max --object Chair', 'chair set'],
  ['props.max --object Chair --change rename', 'chair'],
  ['props.max --material Wood', 'chair set table'],
])('uses %s lists: %s', async (args, expected) => {
  const { users } = (await run(`uses ${args} --json`)).json();
  expect(
    users
      .map(({ path }: any) => /(\w+)\.max$/.exec(path)![1])
      .sort()
      .join(' '),
  ).toBe(expected);
});

it.each([
  ['props.max --object Chiar', /knows no object "Chiar"/],
  ['oak.txt --object Chair', /has no scene/],
  ['props.max --change delete', /with --object or --material/],
])('uses %s is an error', async (args, message) => {
  expect(await run(`uses ${args}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
