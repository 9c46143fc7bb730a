import { chmodSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { describe, expect, inject, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary } from '../../support/library.ts';
import { READER, testServer } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles, type Files } from '../../support/temp.ts';
import { hasPython, otherServer, session } from './support.ts';

const PROP = "prop é$'{ }.max";
const project = {
  'shot.max': buildScene({ xrefs: ['P:\\set.max'] }),
  'set.max': buildScene({ xrefs: [`P:\\${PROP}`] }),
  [PROP]: buildScene({ bitmaps: ['P:\\gone.png'] }),
  'lone.max': buildScene(),
};

describe.runIf(hasPython)('the actions in 3ds Max', () => {
  it.skipIf(process.platform === 'win32')('check the last save, from its own folder', async () => {
    const scene = 'é & 魚/-100% $a.max';
    const folder = tempFolder({
      'bin/scenetrace': `#!/bin/sh\nexec '${process.execPath}' '${inject('cliBundle')}' "$@"`,
      [scene]: buildScene({ bitmaps: ['göne.png'] }),
      'é & 魚/scenetrace.config.json': '{ "maxVersion": 2008 }',
    });
    chmodSync(`${folder}/bin/scenetrace`, 0o755);
    const { results } = await session(
      [{ ask: 'check', path: `${folder}/${scene}`, isDirty: true }],
      {
        SCENETRACE_MAX_COMMAND: `${folder}/bin`,
      },
    );
    expect(results[0]).toMatch(/\n\nNOT SURE. Failed: 2 errors.*\n.*unsaved changes[^]*göne\.png/);
  });

  describeStores('with a read token and writes off', (engine) => {
    async function studio(files: Files) {
      const library = await indexedLibrary(engine, files);
      const { url } = await testServer(library, { tokens: [READER] });
      /** Each answer without its heading, and with `~` for the folder. */
      const ask = async (...steps: [question: string, path: string, isDirty?: boolean][]) => {
        const { results } = await session(
          steps.map(([ask, path, isDirty]) => ({
            ask,
            path: path.replace('~', library.folder),
            isDirty,
          })),
          { SCENETRACE_URL: new URL(url).origin, SCENETRACE_TOKEN: READER.secret },
        );
        return results.map((text: string) =>
          text.replaceAll(library.folder, '~').split('\n').slice(2),
        );
      };
      return { folder: library.folder, ask };
    }

    it('list users and missing files, direct or not', async () => {
      const { ask } = await studio(project);
      const answers = await ask(
        ['uses', `P:\\${PROP.toUpperCase()}`],
        ['missing', '~/shot.max'],
        ['uses', '~/lone.max'],
        ['missing', '~/lone.max'],
      );
      expect(answers).toEqual([
        ['2 files use this scene.', '', '~/set.max', '~/shot.max', '    through set.max'],
        ['1 file is missing on the server.', '', '~/gone.png', `    as P:\\gone.png in ~/${PROP}`],
        ['Nothing indexed uses it.'],
        ['No file is missing on the server.'],
      ]);
    });

    it('never let an unsure answer look sure', async () => {
      const { ask, folder } = await studio({ ...project, 'broken.max': 'not a scene' });
      writeFiles(folder, { 'set.max': buildScene({ padding: 50_000 }) });
      const [unused, broken, dirty, stale, ...unknown] = await ask(
        ['uses', '~/lone.max'],
        ['missing', '~/broken.max'],
        ['missing', '~/lone.max', true],
        ['missing', '~/set.max'],
        ['uses', 'Z:\\elsewhere\\lone.max'],
        ['missing', 'Z:\\elsewhere\\lone.max'],
      );
      const doubt = (text: string) => expect.stringMatching(new RegExp(`^  ! .*${text}`));
      const none = 'NOT SURE. No missing file is known.';
      expect(unused).toEqual(['NOT SURE. No user of this scene is known.', doubt('not be read')]);
      expect(broken).toEqual([none, doubt('not be read or resolved in full'), doubt('')]);
      expect(dirty).toEqual([none, doubt('unsaved changes')]);
      expect(stale.slice(0, 2)).toEqual([expect.stringMatching(/^NOT SURE/), doubt('latest save')]);
      const refusal = [expect.stringMatching(/^No answer\. The index does not know/)];
      expect(unknown).toEqual([refusal, refusal]);
    });

    it('call only that missing which someone must fix', async () => {
      const stock = 'C:\\Program Files\\Autodesk\\3ds Max 2024\\maps\\uvwunwrap\\uv_checker.png';
      const map = { osl: { file: 'P:\\mine.osl', source: 'shader mine() {}' } };
      const shaded = { objects: [{ name: 'Box', material: { name: 'M', maps: [map] } }] };
      const { ask } = await studio({
        'stock.max': buildScene({ bitmaps: [stock] }),
        'both.max': buildScene({ ...shaded, xrefs: ['P:\\needs.max'] }),
        'needs.max': buildScene({ assets: [{ type: 'Other', path: 'P:\\mine.osl' }] }),
        'look.max': buildScene({
          bitmaps: [stock],
          assets: [{ type: 'Other', path: 'P:\\a.mtl' }],
        }),
        'a.mtl': 'newmtl a\nmap_Kd gone.png\n',
      });
      expect(
        await ask(['missing', '~/stock.max'], ['missing', '~/look.max'], ['missing', '~/both.max']),
      ).toEqual([
        ['No file is missing on the server.'],
        ['1 file is missing on the server.', '', '~/gone.png', '    as gone.png in ~/a.mtl'],
        ['NOT SURE. No missing file is known.', expect.stringContaining('~/mine.osl')],
      ]);
    });

    it('name each possible user, and doubt no other scene', async () => {
      const naming = buildScene({
        objects: [{ name: 'Box', userProperties: { proxy: 'hero.max' } }],
      });
      const { ask } = await studio({
        'a.max': naming,
        'b.max': naming,
        'hero.max': buildScene(),
        'lone.max': buildScene(),
      });
      expect(await ask(['uses', '~/hero.max'], ['uses', '~/lone.max'])).toEqual([
        [
          'NOT SURE. No user of this scene is known.',
          expect.stringMatching(/~\/[ab].max has/),
          expect.stringMatching(/~\/[ab].max has/),
        ],
        ['Nothing indexed uses it.'],
      ]);
    });

    it('page through a long answer, say what they leave out, and keep a name on its line', async () => {
      const maps = Array.from({ length: 1004 }, (_, at) => `P:\\map${at}.png`);
      const paths = ['P:\\a\r\nNo file is missing.png', ...maps];
      const assets = paths.map((path) => ({ type: 'Bitmap', path }));
      const { ask } = await studio({ 'set.max': buildScene({ assets }) });
      const [lines] = await ask(['missing', '~/set.max']);
      expect(lines[0]).toBe('1,005 files are missing on the server.');
      expect(lines).toContain('    as P:\\a\\r\\nNo file is missing.png in ~/set.max');
      expect(new Set(lines.filter((line: string) => line.startsWith('~'))).size).toBe(1000);
      expect(lines.at(-1)).toBe('... and 5 more.');
    });
  });

  const answer = async (environment: Record<string, string>, path = `${tempFolder()}/a.max`) =>
    (await session([{ ask: 'uses', path }], environment)).results[0];

  it('say what is needed first', async () => {
    expect(await answer({}, '')).toMatch(/^Save the scene first/);
    expect(await answer({})).toContain('No answer. No server is set.');
  });

  it.each<[string, RequestListener, string]>([
    ['hangs', () => {}, 'did not answer within 0.5 s'],
    [
      'never ends its answer',
      (_, response) => {
        const timer = setInterval(() => response.write(' '), 20);
        response.on('close', () => clearInterval(timer));
      },
      'did not answer within 0.5 s',
    ],
    ['hangs up', (request) => request.destroy(), 'No answer.'],
    ['sends a page', (_, response) => response.writeHead(502).end('<html>'), 'No answer.'],
    ['sends other data', (_, response) => response.end('{"data":{}}'), 'No answer'],
  ])('give no answer when the server %s', async (_, listener, expected) => {
    const { url } = await otherServer(listener);
    expect(await answer({ SCENETRACE_URL: url, SCENETRACE_MAX_TIMEOUT: '0.5' })).toContain(
      expected,
    );
  });

  it('take the token neither along a redirect nor through a proxy to loopback', async () => {
    const other = await otherServer((_, response) => response.end());
    const { url, requests } = await otherServer((_, response) =>
      response.writeHead(302, { location: other.url }).end(),
    );
    const settings = { SCENETRACE_URL: url, SCENETRACE_TOKEN: READER.secret };
    expect(await answer({ ...settings, http_proxy: other.url })).toContain('a redirect');
    expect([requests, other.requests]).toEqual([['/graphql'], []]);
  });
});
