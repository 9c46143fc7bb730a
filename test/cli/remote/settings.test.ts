import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { apiUrl } from '../../../src/cli/session/remote/address.ts';
import { spellingsFor } from '../../../src/cli/session/remote/spellings.ts';
import { applyMappings, parseMapping } from '../../../src/paths/mappings.ts';
import { runHere } from '../../support/cli-in-process.ts';
import type { Library } from '../../support/library.ts';
import { openServer, READER, sampleLibrary, testServer, WRITER } from '../../support/server.ts';
import { tempFolder } from '../../support/temp.ts';

let library: Library, server: Awaited<ReturnType<typeof openServer>>;
beforeAll(async () => {
  library = await sampleLibrary();
  server = await openServer(library, { allowWrites: true, tokens: [READER, WRITER] });
});
afterAll(async () => {
  await server.close();
  await library.close();
});

function run(line: string, env: Record<string, string> = {}, cwd = tempFolder()) {
  const inherited = { SCENETRACE_SERVER: server.url, SCENETRACE_TOKEN: WRITER.secret };
  return runHere(line.split(' '), { cwd, env: { ...inherited, ...env } });
}

const failure = (text: string) => ({ code: 2, stderr: expect.stringContaining(text) });

it.each([
  ['assets:4000', 'http://assets:4000/graphql'],
  ['HTTP://Assets:4000/', 'http://assets:4000/graphql'],
  ['http://[::1]:4000/graphql/', 'http://[::1]:4000/graphql'],
  ['https://studio/scenetrace/#/files', 'https://studio/scenetrace/graphql'],
  ['https://studio/api', 'https://studio/api'],
])('takes %s for %s', (given, url) => expect(apiUrl(given).href).toBe(url));

it.each(['', 'neo4j://graph', '/a/graph.db', 'http://me:hush@a', 'http://a/?token=hush'])(
  'refuses the address "%s" without repeating it',
  (given) => expect(() => apiUrl(given)).toThrow(/^The server's address (?!.*hush)/),
);

describe('the choice of a server or a store', () => {
  const config = (keys: object) => tempFolder({ 'scenetrace.config.json': JSON.stringify(keys) });
  const unset = { SCENETRACE_SERVER: '' };

  it('goes to the stronger of the two', async () => {
    expect(await run('problems', {}, config({ store: 'x.db' }))).toMatchObject({ code: 0 });
    expect(await run('problems', unset, config({ server: server.url }))).toMatchObject({ code: 0 });
    const flag = await run(`problems --server ${server.url}`, { SCENETRACE_STORE: 'x.db' });
    expect(flag).toMatchObject({ code: 0 });
    expect(await run('problems --store x.db')).toMatchObject(failure('There is no store'));
    expect(await run('--no-server problems')).toMatchObject(failure('There is no store'));
  });

  it('is refused where they are as strong', async () => {
    const both = config({ server: server.url, store: 'x.db' });
    expect(await run(`problems --server ${server.url} --store x.db`)).toMatchObject(
      failure('not both'),
    );
    expect(await run('problems', { SCENETRACE_STORE: 'x.db' })).toMatchObject(failure('Unset one'));
    expect(await run('problems', unset, both)).toMatchObject(failure('Take one out'));
  });

  it("leaves the plug-in's variable alone", async () => {
    const result = await run('problems', { ...unset, SCENETRACE_URL: server.url });
    expect(result).toMatchObject(failure('There is no store'));
  });

  it.each([
    ['serve --port 0', 'There is no store'],
    ['open --no-browser', 'No folder is indexed yet'],
    ['self-test --max-batch absent', 'absent'],
  ])('keeps %s on this machine', async (line, ownError) => {
    const home = tempFolder();
    const env = { SCENETRACE_SERVER: 'not://an address', XDG_DATA_HOME: home, LOCALAPPDATA: home };
    expect(await run(line, env)).toMatchObject(failure(ownError));
    expect(await run(`${line} --server ${server.url}`)).toMatchObject(
      failure('cannot go through a server'),
    );
  });
});

describe('a setting of the server', () => {
  it.each([
    'index --watch',
    'index --workers 0',
    'index --reset-settings',
    'index --map Q:\\=/elsewhere',
    'check sh010.max --search-path maps',
  ])('is refused as a flag: %s', async (line) => {
    expect(await run(line)).toMatchObject(failure('has no effect through a server'));
  });

  it('is a warning where it is inherited and would matter', async () => {
    const env = {
      SCENETRACE_WATCH: '1',
      SCENETRACE_WORKERS: '3',
      SCENETRACE_MAP: `P:\\Harbor=${library.folder}`,
    };
    const { code, stderr } = await run('index', env);
    expect(code).toBe(0);
    expect(stderr.match(/^warning: .*?,/gm)).toEqual(['warning: --watch,']);
  });

  it('is which folders it has', async () => {
    expect(await run('index .')).toMatchObject(failure('`scenetrace index --store` adds a folder'));
    expect(await run('forget P:\\Harbor\\shots')).toMatchObject(
      failure('is not an indexed folder'),
    );
  });
});

describe('a token', () => {
  it.each([
    ['', 'needs a token. Set SCENETRACE_TOKEN'],
    [`pipeline:write:${WRITER.secret}`, 'does not know the token'],
    [`${WRITER.secret}\nx`, 'only ASCII'],
    [READER.secret, 'has the read scope'],
  ])('is explained and not printed, case %#', async (token, message) => {
    const result = await run('index --json', { SCENETRACE_TOKEN: token });
    expect(result).toMatchObject(failure(message));
    expect(result.stdout + result.stderr).not.toMatch(/w{24}|r{24}|warning/);
  });

  it('does not make a server write that was started without that', async () => {
    const { url } = await testServer(library);
    expect(await run(`checkout sh010.max --server ${url}`)).toMatchObject(
      failure('started without --allow-writes'),
    );
  });

  it('says who acts', async () => {
    expect((await run('checkout sh010.max')).stdout).toContain('checked out to pipeline');
    expect(await run('undo-checkout sh010.max --user ann')).toMatchObject(
      failure('cannot act as another user'),
    );
    expect(await run('undo-checkout sh010.max --user Pipeline')).toMatchObject({ code: 0 });
    expect(await run('journal --user ann')).toMatchObject({ code: 0 });
  });

  it('that only reads can download a collect', async () => {
    const [cwd, env] = [tempFolder(), { SCENETRACE_TOKEN: READER.secret }];
    expect((await run('collect crate.max out/a.zip', env, cwd)).stderr).toContain('add --apply');
    expect(existsSync(`${cwd}/out`)).toBe(false);
    expect(await run('collect crate.max out/a.zip --apply', env, cwd)).toMatchObject({ code: 0 });
    expect(readFileSync(`${cwd}/out/a.zip`, 'latin1')).toMatch(/^PK.*crate\.max.*PK\x05\x06/s); // eslint-disable-line no-control-regex
    expect(await run('collect crate.max out/a.zip --apply', env, cwd)).toMatchObject(
      failure('already exists'),
    );
    expect(await run('collect crate.max out/b', env, cwd)).toMatchObject(
      failure('outside the indexed folders'),
    );
  });
});

describe('a machine that has the folder elsewhere', () => {
  it('gives its own paths, and is answered in those of the server', async () => {
    const cwd = tempFolder({ 'Harbor/textures/cobbles.png': '', 'Harbor/props/sign.max': '' });
    const here = (line: string) =>
      run(`${line} --json`, { SCENETRACE_MAP: `P:\\=${cwd}` }, `${cwd}/Harbor`);
    const path = `${library.folder}/textures/cobbles.png`;
    expect((await here('uses textures/cobbles.png')).json().subjects).toMatchObject([{ path }]);
    expect((await here('move textures/*.png old/')).json().files).toContainEqual(
      expect.objectContaining({ path, destination: `${library.folder}/old/cobbles.png` }),
    );
    expect((await here('index props')).json().folders).toMatchObject([{ folder: library.folder }]);
    const check = await here('check props/sign.max');
    expect(check.stderr).toBe('');
    expect(check.json().findings[0].baselineFile).toBe('props/sign.max');
  });

  const server = { folders: ['/mnt/p/Harbor'], mappings: [parseMapping('\\\\nas\\p=/mnt/p')] };
  it.each([
    ['a drive on the same share', [], [{ root: 'Z:/', target: '//nas/p' }], 'z:\\Harbor\\a.png'],
    ['a mapped drive', [{ from: '\\\\nas\\p\\Harbor', to: 'H:/' }], [], 'H:/a.png'],
    ["the server's own path", [{ from: '/mnt/p', to: 'H:/' }], [], 'H:/Harbor/a.png'],
    ["a folder above the server's", [{ from: '\\\\nas\\p', to: '/mnt' }], [], '/mnt/Harbor/a.png'],
  ])('is understood by %s', (_, given, drives, path) => {
    const { mappings, unknown } = spellingsFor(server, given, drives);
    const meant = '/mnt/p/Harbor/a.png';
    expect(applyMappings(path, mappings)).toBe(meant);
    expect(applyMappings(meant, mappings) ?? meant).toBe(meant);
    expect(unknown).toEqual([]);
  });

  it.skipIf(process.platform === 'win32')('is understood where its path is a link', () => {
    const [real, link] = [tempFolder(), `${tempFolder()}/link`];
    symlinkSync(real, link);
    const { mappings } = spellingsFor({ folders: [link], mappings: [] }, [], []);
    expect(applyMappings(`${real}/a.png`, mappings)).toBe(`${link}/a.png`);
  });
});
