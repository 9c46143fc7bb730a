// Records store-1.json again, given a checkout of commit 034251d with its packages installed:
//   npx tsx test/graph/store/released/record.ts CHECKOUT
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildScene } from '../../../../examples/sample/builder/index.ts';
import { openDatabase } from '../../../support/sqlite.ts';
import { movedTo, recordingFile, type Recording } from './recording.ts';

const checkout = process.argv[2];
if (!checkout) throw new Error('Name a checkout of the release.');

const top = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'Recording-'))).replaceAll('\\', '/');
const [job, storeFile] = [`${top}/job`, `${top}.db`];

function write(files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(top, name)), { recursive: true });
    fs.writeFileSync(join(top, name), content);
  }
}

const scenetrace = (...args: string[]) =>
  execFileSync(
    process.execPath,
    ['--import', 'tsx', 'src/cli/main.ts', ...args, '--store', storeFile],
    { cwd: checkout, encoding: 'utf8', stdio: 'pipe' },
  );

function mutate(fields: string): any {
  const args = [`mutation { ${fields} }`, '--allow-writes', '--user', 'anna'];
  return JSON.parse(scenetrace('query', ...args)).data;
}

const planPrefix = (from: string, to: string) =>
  `planRetarget(input: { rule: { replacePrefix: { from: ${JSON.stringify(from)}, to: ${JSON.stringify(to)} } } }) { id }`;

write({
  'job/retargeted.max': buildScene({ bitmaps: ['D:\\old\\maps\\wood.txt'] }),
  'job/planned.max': buildScene({ bitmaps: ['E:\\old\\maps\\wood.txt'] }),
  'job/moved.max': buildScene({ bitmaps: ['P:\\maps\\stone.txt'] }),
  'job/edited.max': buildScene({ bitmaps: ['Q:\\sky.txt'] }),
  'job/maps/wood.txt': 'wood',
  'job/maps/stone.txt': 'stone',
  'outside/sky.txt': 'sky',
});
scenetrace('index', job, '--map', `P:\\=${job}`, '--map', `Q:\\=${top}/outside`);
const { retarget, move } = mutate(`
  retarget: ${planPrefix('D:\\old', 'P:\\')}
  move: planMove(input: { from: "${job}/maps/stone.txt", to: "${job}/lib/" }) { id }`);
mutate(`
  retarget: applyRetarget(id: "${retarget.id}") { id }
  move: applyRetarget(id: "${move.id}") { id }
  ${planPrefix('E:\\old', 'P:\\')}
  checkOut(path: "${job}/edited.max", comment: "lighting") { path }`);

// Later readers find more in each of these. They come last, as the release moves nothing beside them.
write({
  'job/edited.max': buildScene({
    bitmaps: ['Q:\\sky.txt', 'P:\\maps\\look.mtlx'],
    objects: [{ name: 'Proxy', inlineFiles: ['P:\\maps\\inline.txt'] }],
    renderOutput: 'P:\\renders\\beauty.png',
  }),
  'job/old.max': buildScene({ assetTable: 'none', bitmaps: ['P:\\maps\\wood.txt'] }),
  'job/zstd.max': buildScene({ compression: 'zstd', bitmaps: ['P:\\maps\\zstd.txt'] }),
  'job/maps/look.mtlx':
    '<materialx version="1.38"><image name="a"><input name="file" type="filename" value="look.txt"/></image></materialx>',
  'job/maps/look.txt': 'look',
  'job/maps/inline.txt': 'inline',
  'job/maps/zstd.txt': 'zstd',
  'job/maps/spare.txt': 'spare',
});
scenetrace('index');

const files: Recording['files'] = {};
for (const name of fs.readdirSync(top, { recursive: true, encoding: 'utf8' }).sort()) {
  const stats = fs.statSync(join(top, name));
  if (!stats.isFile()) continue;
  const bytes = gzipSync(fs.readFileSync(join(top, name))).toString('base64');
  files[name.replaceAll('\\', '/')] = { modifiedMs: Math.floor(stats.mtimeMs), bytes };
}

const database = openDatabase(storeFile);
const rows: Recording['rows'] = {};
const select = (sql: string) => database.prepare(`SELECT ${sql}`).all({}) as any[][];
for (const [table] of select("name FROM sqlite_schema WHERE type = 'table'")) {
  const columns = select(`name FROM pragma_table_info('${table}')`).flat();
  rows[table] = select(`* FROM "${table}"`).map((row) =>
    Object.fromEntries(
      row
        .map((value, index) => [columns[index], value])
        .filter(([, value]) => value !== null)
        .map(([name, value]) => [
          name,
          value instanceof Uint8Array ? Buffer.from(value).toString('base64') : value,
        ]),
    ),
  );
}
database.close();
// The search for a project also lists the folders above, which are no part of it.
rows.Lookout = rows.Lookout!.filter(({ path }) => String(path).startsWith(top));
for (const path of [top, storeFile]) fs.rmSync(path, { recursive: true });

// One line for each file and row.
const text = JSON.stringify(movedTo('/Studio', { root: top, files, rows }));
fs.writeFileSync(recordingFile(1), `${text.replace(/(?<=[}\]],)(?=[{"])/g, '\n')}\n`);
