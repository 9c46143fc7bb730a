import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { buildScene, type SceneSpec } from '../../../examples/sample/builder/index.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores, type StoreEngine } from '../../support/stores.ts';
import { writeFiles, type Files } from '../../support/temp.ts';

const BESIDE = 'set.max.scenetrace.json';
const container = {
  definition: 'P:\\day.maxc',
  alternates: [null, 'P:\\night.maxc'],
  currentAlternate: 1,
  contents: [{ name: 'Counter' }],
};
const entry = {
  name: 'Café',
  contentCount: 1,
  sourceDefinition: 'Q:/moved/DAY.maxc',
  alternateDefinitions: ['', 'night.maxc'],
  currentAlternateIndex: 1,
  proxyType: 'ALTERNATE',
  accessType: 'NO_ACCESS',
};
const manifest = (changes = {}, top = {}) =>
  JSON.stringify({ version: 1, containers: [{ ...entry, ...changes }], ...top });
const set = (spec: SceneSpec = {}) =>
  buildScene({ objects: [{ name: 'Café', container }], ...spec });

const libraryWith = (engine: StoreEngine, files: Files) =>
  indexedLibrary(engine, {
    'day.maxc': buildScene({}),
    'night.maxc': buildScene({}),
    'set.max': set(),
    ...files,
  });

async function state(library: Library, selection = 'accessType') {
  const { scene } = await library.query(
    `{ scene(path: "set.max") { manifest problems { code message } containers { ${selection} } } }`,
  );
  return { ...scene, ...scene.containers[0] };
}

const shown = async (library: Library) =>
  (
    await library.query(
      '{ scene(path: "set.max") { dependencies(activeOnly: true) { nodes { file { name } } } } }',
    )
  ).scene.dependencies.nodes.map(({ file }: any) => file.name);

describeStores('a manifest', (engine) => {
  it('completes a container while it is there, and each fact says how it is known', async () => {
    const library = await libraryWith(engine, {});
    const facts = `accessType sourceDefinition { storedPath } alternateDefinitions { storedPath }
      origins { contents definitions accessType }`;
    const alternateDefinitions = [null, { storedPath: 'P:\\night.maxc' }];
    const without = {
      manifest: null,
      accessType: null,
      sourceDefinition: null,
      alternateDefinitions,
      origins: { contents: 'READ', definitions: 'INFERRED', accessType: null },
    };
    expect(await state(library, facts)).toMatchObject(without);
    expect(await shown(library)).toEqual(['day.maxc', 'night.maxc']);

    writeFiles(library.folder, { 'SET.MAX.Scenetrace.JSON': manifest() });
    await library.index();
    expect(await state(library, facts)).toMatchObject({
      manifest: 'FILE',
      problems: [],
      accessType: 'NO_ACCESS',
      sourceDefinition: { storedPath: 'P:\\day.maxc' },
      alternateDefinitions,
      origins: { contents: 'READ', definitions: 'DECLARED', accessType: 'DECLARED' },
    });
    expect(await shown(library)).toEqual(['night.maxc']);
    expect(await library.impact('day.maxc')).toEqual(['1 set.max']);

    rmSync(`${library.folder}/SET.MAX.Scenetrace.JSON`);
    await library.index();
    expect(await state(library, facts)).toMatchObject(without);
  });

  it('may leave out a container inside one that has a definition, and no other', async () => {
    const inner = (name: string) => ({ name, key: `inner ${name}`, container: {} });
    const scene = (definition?: string) => {
      const contents = [inner('Stall'), { name: 'Shelf', children: [inner('Crate')] }];
      const twins = [{ ...inner('Twin'), key: 'other' }, inner('Twin')];
      const market = { definition, contents: [...contents, ...twins] };
      const objects = [
        { name: 'Market', container: market },
        { name: 'Stall', container: {} },
      ];
      const containers = ['Market', 'Stall', 'Twin'].map((name) => ({
        name,
        sourceDefinition: name === 'Market' ? (definition ?? null) : null,
        accessType: 'NO_ACCESS',
      }));
      const customStreams = { 'scenetrace.manifest': manifest({}, { containers }) };
      return { 'set.max': buildScene({ objects, customStreams }) };
    };
    const library = await libraryWith(engine, scene('day.maxc'));
    const { problems, containers } = await state(
      library,
      'accessType object { name parent { id } }',
    );
    const declared = containers.filter(({ accessType }: any) => accessType);
    expect([problems, containers.length]).toEqual([[], 6]);
    expect(declared.map(({ object }: any) => object)).toEqual([
      { name: 'Market', parent: null },
      { name: 'Stall', parent: null },
    ]);

    writeFiles(library.folder, scene());
    await library.index({ force: true });
    expect((await state(library)).problems).toMatchObject([{ code: 'MANIFEST_MISMATCH' }]);
  });

  it('adds the definitions that the bytes do not give', async () => {
    const library = await libraryWith(engine, {
      'set.max': set({ objects: [{ name: 'Café', container: {} }] }),
      [BESIDE]: manifest({ contentCount: 0, sourceDefinition: 'P:\\day.maxc' }),
    });
    expect((await state(library, 'definitions { origin status }')).definitions).toEqual([
      { origin: 'MANIFEST', status: 'OK' },
    ]);
    expect(await library.impact('day.maxc')).toEqual(['1 set.max']);
    expect(await shown(library)).toEqual(['night.maxc']);
  });

  it('sees the lock file and a newer definition', async () => {
    const library = await libraryWith(engine, { [BESIDE]: manifest({ updateNeeded: false }) });
    const facts = 'locked lockFile { name } updateNeeded origins { updateNeeded }';
    expect(await state(library, facts)).toMatchObject({ locked: false, updateNeeded: false });
    writeFiles(library.folder, { 'DAY.maxc.LOCK': '' });
    utimesSync(`${library.folder}/day.maxc`, new Date(), new Date(Date.now() + 60_000));
    await library.index();
    expect(await state(library, facts)).toMatchObject({
      locked: true,
      lockFile: { name: 'DAY.maxc.LOCK' },
      updateNeeded: true,
      origins: { updateNeeded: 'INFERRED' },
    });
  });

  // The rest is settled before any store sees it.
  describe.runIf(engine.name === 'sqlite')('as it is read', () => {
    it.each([
      ['MISMATCH', 'is not in it', manifest({ name: 'café' })],
      ['MISMATCH', 'has 1 objects, not 2', manifest({ contentCount: 2 })],
      ['MISMATCH', 'another definition', manifest({ sourceDefinition: 'other.maxc' })],
      ['MISMATCH', 'another definition', manifest({ sourceDefinition: null })],
      ['MISMATCH', 'other alternates', manifest({ alternateDefinitions: ['night.maxc'] })],
      ['MISMATCH', 'as the current one', manifest({ currentAlternateIndex: 0 })],
      ['MISMATCH', 'no container "B"', manifest({}, { containers: [entry, { name: 'B' }] })],
      ['MISMATCH', 'tells them apart', manifest({}, { containers: [entry, { name: 'Café' }] })],
      ['MISMATCH', 'another save', manifest({}, { file: { size: 1 } })],
      ['TOO_NEW', 'version 2', manifest({ hologram: true }, { version: 2 })],
      ['INVALID', 'proxyType', manifest({ proxyType: 'BOX' })],
      ['INVALID', 'not JSON', manifest().slice(0, -1)],
    ])('is a problem and hides nothing: %s, %s', async (code, cause, text) => {
      const library = await libraryWith(engine, { [BESIDE]: text });
      const { problems, ...rest } = await state(library);
      expect(problems).toEqual([
        { code: `MANIFEST_${code}`, message: expect.stringContaining(cause) },
      ]);
      expect(problems[0].message).toContain(BESIDE);
      expect(rest).toMatchObject({ manifest: null, accessType: null });
      expect(await shown(library)).toEqual(['day.maxc', 'night.maxc']);
    });

    it.each(['utf-16le', 'utf-16be', 'utf-8', 'windows-1252'])(
      'is read in %s',
      async (encoding) => {
        const bytes = iconv.encode(`${manifest()}\r\n`, encoding, { addBOM: true });
        expect((await state(await libraryWith(engine, { [BESIDE]: bytes }))).manifest).toBe('FILE');
      },
    );

    it('comes from a stream, in pieces too, when the file beside the scene is stale', async () => {
      const pieces = [manifest().slice(0, 20), manifest().slice(20)];
      const library = await libraryWith(engine, {
        'set.max': set({ customStreams: { 'scenetrace.manifest': pieces } }),
        [BESIDE]: manifest({ contentCount: 9 }),
      });
      expect(await state(library)).toMatchObject({
        manifest: 'STREAM',
        accessType: 'NO_ACCESS',
        problems: [{ code: 'MANIFEST_MISMATCH' }],
      });
    });

    it('knows a renamed definition by its asset id, written as a GUID', async () => {
      const library = await libraryWith(engine, {});
      const { definitions } = await state(library, 'definitions { assetId }');
      const bytes = definitions[0].assetId.match(/../g);
      const groups = [
        [3, 2, 1, 0],
        [5, 4],
        [7, 6],
        [8, 9],
        [10, 11, 12, 13, 14, 15],
      ];
      const assetId = `{${groups.map((group) => group.map((at) => bytes[at]).join('')).join('-')}}`;
      const sourceDefinition = { path: 'former name.maxc', assetId: assetId.toUpperCase() };
      writeFiles(library.folder, { [BESIDE]: manifest({ sourceDefinition }) });
      await library.index();
      expect(await state(library)).toMatchObject({ manifest: 'FILE', problems: [] });
    });

    it.each([
      ['the current alternate is empty', { currentAlternate: 0 }, { currentAlternateIndex: 0 }],
      ['the proxy type is not given', {}, { proxyType: null }],
      ['an XRef scene loads it too', {}, {}, true],
    ])('hides no definition where %s', async (_, own, changes, isXRefed = false) => {
      const holder = { name: 'Café', container: { ...container, ...own } };
      const xrefs = isXRefed ? ['P:\\day.maxc'] : [];
      const library = await libraryWith(engine, {
        'set.max': set({ xrefs, objects: [holder] }),
        [BESIDE]: manifest(changes),
      });
      expect((await state(library)).manifest).toBe('FILE');
      expect(await shown(library)).toEqual(['day.maxc', 'night.maxc']);
    });

    it('outlasts a retarget by the time inside the file, and not a later save', async () => {
      const library = await libraryWith(engine, {});
      const path = `${library.folder}/set.max`;
      const saveAt = (time: Date) => {
        const bytes = readFileSync(path);
        const root = (bytes.readUInt32LE(48) + 1) << bytes.readUInt16LE(30);
        bytes.writeBigUInt64LE(BigInt(time.getTime() - Date.UTC(1601, 0, 1)) * 10_000n, root + 108);
        writeFileSync(path, bytes);
        utimesSync(path, time, time);
      };
      const modifiedAt = new Date('2024-03-01T10:00:00Z');
      saveAt(modifiedAt);
      const file = { size: statSync(path).size, modifiedAt };
      writeFiles(library.folder, { [BESIDE]: manifest({}, { file }) });
      await library.index();
      expect((await state(library)).manifest).toBe('FILE');

      const { planRetarget } = await library.query(
        'mutation { planRetarget(input: { rule: { stripPath: true } }) { id } }',
      );
      await library.query(`mutation { applyRetarget(id: "${planRetarget.id}") { state } }`);
      expect(await state(library, 'definitions { storedPath }')).toMatchObject({
        manifest: 'FILE',
        definitions: [{ storedPath: 'day.maxc' }],
      });

      saveAt(new Date('2024-03-01T10:01:00Z'));
      await library.index();
      expect((await state(library)).problems).toMatchObject([{ code: 'MANIFEST_MISMATCH' }]);
    });
  });
});
