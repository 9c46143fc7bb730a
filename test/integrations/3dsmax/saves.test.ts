import { existsSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { READER, testServer, WRITER } from '../../support/server.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';
import { hasPython, otherServer, saving, session } from './support.ts';

const name = 'Café "魚" \\ 🐟';
const [day, night] = ['P:\\day.maxc', 'P:\\night.maxc'];
const container = { definition: day, alternates: [null, night], currentAlternate: 1 };
const spec = { objects: [{ name, container }] };
const stall = {
  name,
  localDefinitionFilename: '',
  sourceDefinitionFilename: day,
  alternateDefinitionFilename: ['', night],
  currentAlternateDefinition: 1,
  GetAccessType: '#anythingUnlocked',
  InheritedAccessType: '#onlyEditInPlace',
  IsLockedContents: ['someMaterials', 'someTransforms'],
  editingUser: 'editor',
  updateNeeded: true,
};
const declared = {
  localDefinition: null,
  sourceDefinition: { storedPath: day },
  alternateDefinitions: [null, { storedPath: night }],
  currentAlternateIndex: 1,
  proxyType: null,
  accessType: 'ANYTHING_UNLOCKED',
  inheritedAccessType: 'ONLY_EDIT_IN_PLACE',
  lockedContents: ['MATERIALS', 'TRANSFORMS'],
  editingUser: 'editor',
  updateNeeded: true,
};
const definitions = { 'day.maxc': buildScene(), 'night.maxc': buildScene() };

async function indexed(library: Library) {
  const { scene } = await library.query(`{ scene(path: "set.max") {
    manifest problems { code } containers {
      localDefinition { storedPath } sourceDefinition { storedPath }
      alternateDefinitions { storedPath } currentAlternateIndex proxyType accessType
      inheritedAccessType lockedContents editingUser updateNeeded
    }
  } }`);
  return scene;
}

describe.runIf(hasPython)('saving in 3ds Max', () => {
  describeStores('the manifest', (engine) => {
    it('reaches the API as a stream', async () => {
      const library = await indexedLibrary(engine, definitions);
      const { results, log } = await session(
        [saving(`${library.folder}/set.max`, spec, [stall])],
        {},
      );
      const flags = { privateFlags: 4, padded: true };
      const customStreams = { 'scenetrace.manifest': { content: results[0], ...flags } };
      writeFiles(library.folder, { 'set.max': buildScene({ ...spec, customStreams }) });
      await library.index();
      const expected = { manifest: 'STREAM', problems: [], containers: [declared] };
      expect([await indexed(library), log]).toEqual([expected, '']);
    });

    it('reaches the API as a file, by the re-index that the save asks for', async () => {
      const library = await indexedLibrary(engine, definitions);
      const server = await testServer(library, { allowWrites: true, tokens: [WRITER] });
      const settings = `\ufeffurl = ${server.url}\r\ntoken = ${WRITER.secret}\r\nmanifest = file`;
      const APPDATA = tempFolder({ 'scenetrace/3dsmax.ini': Buffer.from(settings, 'utf16le') });
      await session([saving(`${library.folder}/set.max`, spec, [stall])], { APPDATA });
      await vi.waitFor(async () => {
        const { indexJobs } = await library.query('{ indexJobs { nodes { state requestedBy } } }');
        expect(indexJobs.nodes).toEqual([{ state: 'SUCCEEDED', requestedBy: WRITER.name }]);
      }, 60_000);
      const expected = { manifest: 'FILE', problems: [], containers: [declared] };
      expect(await indexed(library)).toEqual(expected);
    });

    it('leaves unread rules null, and gives none to a save of a selection', async () => {
      const library = await indexedLibrary(engine, definitions);
      const save = async (helpers: object[]) => {
        const step = saving(`${tempFolder()}/set.max`, spec, helpers);
        const customStreams = { 'scenetrace.manifest': (await session([step], {})).results[0] };
        writeFiles(library.folder, { 'set.max': buildScene({ ...spec, customStreams }) });
        await library.index({ force: true });
        return indexed(library);
      };
      expect(await save([{ name, GetAccessType: 0 }])).toMatchObject({
        problems: [],
        containers: [{ accessType: 'NO_ACCESS', lockedContents: null, proxyType: null }],
      });
      expect(await save([stall, { name: 'Not selected' }])).toMatchObject({
        problems: [{ code: 'MANIFEST_MISMATCH' }],
        containers: [{ accessType: null }],
      });
      const { impact } = await library.query('{ impact(path: "day.maxc") { caveats { code } } }');
      expect(impact.caveats).toEqual([]);
    });

    it.each([
      ['WRITES_DISABLED', false, WRITER.secret, true],
      ['WRITE_SCOPE_REQUIRED', true, READER.secret, true],
      ['UNAUTHENTICATED', true, 'x'.repeat(24), true],
      ['NOT_INDEXED', true, WRITER.secret, false],
    ])('is written though the server says %s', async (code, allowWrites, secret, isInside) => {
      const library = await indexedLibrary(engine, {});
      const { url } = await testServer(library, { allowWrites, tokens: [READER, WRITER] });
      const path = `${isInside ? library.folder : tempFolder()}/set.max`;
      const settings = { SCENETRACE_URL: url, SCENETRACE_TOKEN: secret };
      const { results, log } = await session([saving(path, spec, [stall])], settings);
      expect(results[0]).toContain('ANYTHING_UNLOCKED');
      expect(log).toContain(code);
      expect(log).not.toContain(secret);
    });
  });

  it('goes on, and lets 3ds Max close, while the server hangs', async () => {
    const { url } = await otherServer(() => {});
    const paths = ['a', 'b', 'c'].map((each) => `${tempFolder()}/${each}.max`);
    const { log } = await session(
      paths.map((path) => saving(path, spec, [stall])),
      { SCENETRACE_URL: url, SCENETRACE_MAX_TIMEOUT: '999', SCENETRACE_MAX_MANIFEST: 'file' },
      2,
    );
    expect(paths.filter((path) => existsSync(`${path}.scenetrace.json`))).toEqual(paths);
    expect(log).toContain('closed before the server was told');
  });

  it('logs a server that is down', async () => {
    const { url, close } = await otherServer(() => {});
    close();
    const { log } = await session([saving(`${tempFolder()}/a.max`, {})], { SCENETRACE_URL: url });
    expect(log).toMatch(/Re-indexing .*a\.max failed: .* could not be reached/);
  });

  it.each([
    ['SCENETRACE_MAX_REINDEX', 'off', /^$/],
    ['SCENETRACE_MAX_MANIFEST', 'of', /SCENETRACE_MAX_MANIFEST: the manifest must be/],
  ])('sends nothing with %s=%s', async (variable, value, logged) => {
    const { url, requests } = await otherServer((_, response) => response.end());
    const settings = { SCENETRACE_URL: url, [variable]: value };
    const { log } = await session([saving(`${tempFolder()}/a.max`, {})], settings);
    expect([requests, log]).toEqual([[], expect.stringMatching(logged)]);
  });
});
