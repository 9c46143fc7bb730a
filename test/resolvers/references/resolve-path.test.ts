import { symlinkSync } from 'node:fs';
import { graphql } from 'graphql';
import { expect, it, vi } from 'vitest';
import { Disk } from '../../../src/paths/disk.ts';
import { realFileSystem } from '../../../src/paths/file-system.ts';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { createContext } from '../../../src/resolvers/core/context.ts';
import { executeLocally } from '../../../src/resolvers/execute.ts';
import { schema } from '../../../src/resolvers/schema.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';
import { eventually, uses } from '../../support/watching.ts';

const QUERY = `query ($scene: String!, $path: String!, $bypass: Boolean) {
  resolvePath(scene: $scene, storedPath: $path, bypassCache: $bypass) {
    status foundBy path complete note file { exists }
  }
}`;

function asker(library: Library, disk: Disk) {
  return async (path: string, { bypass = false, scene = 'a.max' } = {}) => {
    const caller = { name: null, writeRefusal: null };
    const variables = { scene, path, bypass };
    const answer: any = await executeLocally({ ...library, disk }, caller, QUERY, variables);
    return answer.errors?.[0].extensions.code ?? answer.data.resolvePath;
  };
}

describeStores('resolvePath', (engine) => {
  it('follows the search order, through mappings, search paths and links', async () => {
    const [search, linked] = [tempFolder({ 's.png': '' }), tempFolder({ 'l.png': '' })];
    const library = await indexedLibrary(engine, {
      'p.mxp': '[BitmapDirs]\r\nDir1=.\\user\r\n',
      'scenes/a.max': uses(),
      'scenes/sub/t.1001.exr': '',
      'user/Wood.png': '',
    });
    symlinkSync(linked, `${library.folder}/link`, 'junction');
    await library.index({ settings: { searchPaths: [search] } });
    const ask = asker(library, new Disk());

    expect(await ask('P:\\USER\\wood.png')).toMatchObject({
      status: 'OK',
      foundBy: 'STORED_PATH',
      path: `${library.folder}/user/Wood.png`,
      file: { exists: true },
      complete: true,
    });
    expect(await ask('wood.png')).toMatchObject({
      status: 'FOUND_ELSEWHERE',
      foundBy: 'USER_PATH',
    });
    expect(await ask('s.png')).toMatchObject({ foundBy: 'SEARCH_PATH', file: null });
    expect(await ask('t.<UDIM>.exr')).toMatchObject({ foundBy: 'SCENE_SUBFOLDER' });
    expect(await ask('link\\l.png')).toMatchObject({ status: 'OK', path: `${linked}/l.png` });
    expect(await ask('none.png')).toMatchObject({ status: 'MISSING', complete: true });
    expect(await ask('x.png', { scene: 'Wood.png' })).toBe('NOT_INDEXED');
    expect(await ask('x'.repeat(40_000))).toBe('BAD_USER_INPUT');
  });

  it('leaves an image list when its client does, and still answers another', async () => {
    const list = Array.from({ length: 300 }, (_, at) => `${at}.png`).join('\n');
    const library = await indexedLibrary(engine, { 'a.max': uses(), 'a.ifl': list });
    const [disk, left] = [new Disk(), new AbortController()];
    let staying: Promise<unknown> | undefined;
    const remember = disk.remember.bind(disk);
    // The first client leaves when the second has joined its search.
    const joined = new Promise<void>((join) => {
      const keys: string[] = [];
      vi.spyOn(disk, 'remember').mockImplementation((key, make, weigh) => {
        if (keys.push(key) > 1 && key === keys[0]) join(left.abort());
        return remember(key, make, weigh);
      });
    });
    const read = disk.read.bind(disk);
    vi.spyOn(disk, 'read').mockImplementation((...file) => {
      staying ??= asker(library, disk)('a.ifl');
      return joined.then(() => read(...file));
    });

    const context = createContext({ ...library, disk }, { name: null, writeRefusal: null });
    const { errors } = await graphql({
      schema,
      source: QUERY,
      variableValues: { scene: 'a.max', path: 'a.ifl' },
      contextValue: { ...context, request: { signal: left.signal } },
    });
    expect(errors?.[0]?.originalError).toMatchObject({ code: 'ABORTED' });
    expect(await staying).toMatchObject({ note: 'Missing images in the list: 300 of 300.' });
  });

  it('keeps answers for a time, unless bypassed; an index run has none of them', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses('x.png') });
    const [lasting, brief] = [new Disk(), new Disk({ ttlMs: 20 })].map((disk) =>
      asker(library, disk),
    );
    for (const ask of [lasting!, brief!]) expect((await ask('x.png')).status).toBe('MISSING');
    writeFiles(library.folder, { 'x.png': '' });
    expect((await lasting!('x.png', { bypass: true })).status).toBe('OK');
    await eventually(async () => (await brief!('x.png')).status).toBe('OK');

    await library.index();
    expect((await library.query('{ references { nodes { status } } }')).references.nodes).toEqual([
      { status: 'OK' },
    ]);
    expect((await lasting!('x.png')).status).toBe('MISSING');
  });

  it('does not look outside, by any spelling or link', async () => {
    const outside = tempFolder({ 'private/key.png': '', 'private/t.1001.png': '' });
    const [name, share] = [outside.split('/').at(-1), tempFolder()];
    const library = await indexedLibrary(engine, {
      'a.max': uses(),
      'list.ifl': `${outside}/private/key.png`,
    });
    symlinkSync(`${library.folder}/..`, `${library.folder}/up`, 'junction');
    symlinkSync(outside, `${share}/out`, 'junction');
    await library.index({ settings: { mappings: [parseMapping(`Q:\\=${share}`)] } });

    const touched: string[] = [];
    const fileSystem = new Proxy(realFileSystem, {
      get: (target: any, method) =>
        typeof target[method] !== 'function'
          ? target[method]
          : (...args: any[]) => (touched.push(args[0]), target[method](...args)),
    });
    const ask = asker(library, new Disk({ fileSystem }));
    for (const folder of [outside, `../${name}`, `P:\\..\\${name}`, `up/${name}`, 'Q:/out']) {
      for (const file of ['key.png', 't.<UDIM>.png']) {
        const answer = await ask(`${folder}/private/${file}`);
        expect(answer, folder).toMatchObject({ status: 'MISSING', foundBy: null });
      }
    }
    expect(await ask(`${outside}/private/key.png`)).toMatchObject({
      complete: false,
      note: expect.stringContaining('was not looked at'),
    });
    expect(await ask('list.ifl')).toMatchObject({ status: 'OK', complete: false });
    expect(touched.filter((path) => path.includes('private'))).toEqual([]);
  });

  it('does not contact a host that nothing names', async () => {
    const library = await indexedLibrary(engine, { 'a.max': uses() });
    const touched: string[] = [];
    const absent = async (path: string) => {
      touched.push(path);
      throw Object.assign(new Error(), { code: 'ENOENT' });
    };
    const fileSystem = { ...realFileSystem, list: absent, stat: absent, realPath: absent };
    const answer = await asker(library, new Disk({ fileSystem }))('\\\\other.invalid\\s\\x.png');
    expect(answer.note).toContain('not contacted');
    expect(touched.filter((path) => path.includes('other'))).toEqual([]);
  });
});
