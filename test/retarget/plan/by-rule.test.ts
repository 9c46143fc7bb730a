import { readFileSync, utimesSync } from 'node:fs';
import { expect, it } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { verdictsIn } from '../../support/answers.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import type { Files } from '../../support/temp.ts';
import {
  apply,
  outcomes,
  plan,
  planMove,
  prefix,
  snapshot,
  targets,
  undo,
  warningCodes,
} from '../helpers.ts';
import { materialX } from './documents.ts';

const RELINK = { relinkMissing: true };

describeStores("the old name in a retargeted scene's summary", (engine) => {
  it('is no evidence, unless the scene was saved later', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\wood.png'] }),
      'wood.png': 'old',
      'oak.png': 'new',
    });
    const rule = { setPath: { from: ['wood.png'], to: 'P:\\oak.png' } };
    await apply(library, await plan(library, rule));
    expect(await verdictsIn(library)).toMatchObject({ 'wood.png': 'NOT_USED', 'oak.png': 'USED' });

    const nextDay = new Date(Date.now() + 86_400_000);
    utimesSync(`${library.folder}/a.max`, nextDay, nextDay);
    await library.index();
    expect(await verdictsIn(library)).toMatchObject({ 'wood.png': 'NAME_IN_TEXT' });
  });
});

describeStores('paths that would become one', (engine) => {
  const outputs = (...paths: string[]) =>
    buildScene({ assets: paths.map((path) => ({ type: 'RenderOutput', path })) });

  it('are refused as outputs, in one scene or in two, unless allowed', async () => {
    const library = await indexedLibrary(engine, {
      'one/a.max': outputs('P:\\beauty\\r.exr', 'P:\\line\\r.exr', 'P:\\line\\z.exr'),
      'two/b.max': outputs('P:\\b\\r.exr'),
      'two/c.max': outputs('P:\\c\\r.exr'),
    });
    expect(outcomes(await plan(library, { stripPath: true }))).toEqual([
      'REFUSED',
      'REFUSED',
      'PENDING',
      'REFUSED',
      'REFUSED',
    ]);
    const allowed = await plan(library, { stripPath: true }, { allow: ['MERGED_PATHS'] });
    expect(outcomes(allowed)).not.toContain('REFUSED');
    expect(warningCodes(allowed)).toContain('MERGED_PATHS');
  });

  it.each<[string, Files]>([
    ['the output of a scene that stays', { 's/b.max': outputs('r.exr') }],
    [
      'the texture of another scene',
      { 't/b.max': buildScene({ bitmaps: ['P:\\s\\r.exr'] }), 's/r.exr': 'map' },
    ],
    [
      'a texture that is found in a subfolder until the first render',
      {
        's/a.max': buildScene({ renderOutput: 'P:\\out\\r.exr', bitmaps: ['r.exr'] }),
        's/maps/r.exr': 'map',
      },
    ],
  ])('are refused where an output meets %s', async (_, files) => {
    const library = await indexedLibrary(engine, {
      's/a.max': outputs('P:\\out\\r.exr'),
      ...files,
    });
    const planned = await plan(library, { stripPath: true }, { scenes: ['a.max'] });
    expect(planned.changes).toMatchObject([{ reason: expect.stringContaining('merged-paths') }]);
  });

  it('are a warning where a file is moved to the place of an output', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': outputs('P:\\out\\r.exr'),
      'maps/r.exr': 'map',
    });
    expect(warningCodes(await planMove(library, 'P:\\maps\\r.exr', 'P:\\out\\'))).toEqual([
      'MERGED_PATHS',
    ]);
  });

  it('are refused as lists with one text and other images', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({ bitmaps: ['P:\\a\\g.ifl', 'P:\\b\\g.ifl'] }),
      'a/g.ifl': 'f.png',
      'a/f.png': 'a',
      'b/g.ifl': 'f.png',
      'b/f.png': 'b',
    });
    expect(outcomes(await plan(library, { stripPath: true }))).toEqual(['PENDING', 'REFUSED']);
  });

  it('are refused by an extension, unless their content is the same', async () => {
    const library = await indexedLibrary(engine, {
      'a.max': buildScene({
        bitmaps: ['P:\\t\\a.png', 'P:\\t\\a.jpg', 'P:\\t\\b.png', 'P:\\t\\b.jpg'],
      }),
      't/a.png': 'one',
      't/a.jpg': 'two',
      't/b.png': 'same',
      't/b.jpg': 'same',
    });
    expect(outcomes(await plan(library, { changeExtension: { to: 'tx' } }))).toEqual([
      'REFUSED',
      'REFUSED',
      'PENDING',
      'PENDING',
    ]);
  });

  it('are a warning where the user named the prefix', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ bitmaps: ['P:\\t\\a.png', 'D:\\t\\a.png'] }),
      't/a.png': 'a',
    });
    const planned = await plan(library, prefix('D:\\', 'P:\\'));
    expect([outcomes(planned), warningCodes(planned)]).toEqual([['PENDING'], ['MERGED_PATHS']]);
  });
});

describeStores('the check of a rule', (engine) => {
  it.each([{ makeRelative: 'SCENE' }, { stripPath: true }])(
    'warns of %j in a scene that another loads',
    async (rule) => {
      const library = await indexedLibrary(engine, {
        'shots/sh010/a.max': buildScene({ xrefs: ['P:\\props\\chair.max'] }),
        'props/chair.max': buildScene({ bitmaps: ['P:\\props\\oak.jpg'] }),
        'props/stool.max': buildScene({ bitmaps: ['P:\\props\\oak.jpg'] }),
        'props/oak.jpg': 'oak',
      });
      const { warnings } = await plan(library, rule, { scenes: ['chair.max', 'stool.max'] });
      expect(warnings).toMatchObject([
        { code: 'ONLY_FROM_OWN_FOLDER', message: expect.stringContaining('sh010/a.max') },
      ]);
    },
  );

  it.each<[string, string | Buffer, string]>([
    ['g.mtlx', materialX('t/g.png'), 't/g.png'],
    ['g.ifl', 't\\g.png', 't/g.png'],
    ['g.max', buildScene({ bitmaps: ['t\\g.png'] }), 't/g.png'],
    ['g.xml', '<Autodesk_Cache_File/>', 'g.mc'],
  ])('takes a copy of %s for the same only if it loads the same', async (name, content, loaded) => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ assets: [{ type: 'Other', path: `P:\\old\\${name}` }] }),
      ...Object.fromEntries(
        ['old', 'whole', 'other', 'bare'].map((at) => [`${at}/${name}`, content]),
      ),
      [`old/${loaded}`]: 'oak',
      [`whole/${loaded}`]: 'oak',
      [`other/${loaded}`]: 'elm',
    });
    const warnings = async (to: string) => warningCodes(await plan(library, prefix('P:\\old', to)));
    expect(await warnings('P:\\whole')).toEqual([]);
    expect(await warnings('P:\\other')).toEqual(['OTHER_FILE']);
    expect(await warnings('P:\\bare')).toEqual(['OTHER_FILE']);
  });

  it('warns of other content under a new prefix, and not of a copy', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': buildScene({ bitmaps: ['P:\\old\\a.png', 'P:\\old\\b.png'] }),
      'old/a.png': 'same',
      'new/a.png': 'same',
      'old/b.png': 'oak',
      'new/b.png': 'elm',
    });
    const { warnings } = await plan(library, prefix('P:\\old', 'P:\\new'));
    expect(warnings).toMatchObject([
      { code: 'OTHER_FILE', message: expect.stringContaining('b.png') },
    ]);
  });
});

describeStores('rules in lists and documents', (engine) => {
  it.each([prefix('D:\\old', 'P:\\'), RELINK])(
    '%j rewrites them, and undo restores them',
    async (rule) => {
      const list = (path: string) => Buffer.from(`; Bäume\r\n${path} 2\r\n`, 'latin1');
      const library = await indexedLibrary(engine, {
        'shots/a.max': buildScene({ bitmaps: ['P:\\lists\\g.ifl', 'P:\\looks\\g.mtlx'] }),
        'lists/g.ifl': list('D:\\old\\far\\g_0001.png'),
        'looks/g.mtlx': materialX('D:/old/far/g_0001.png'),
        'far/g_0001.png': 'g',
      });
      const before = snapshot(library.folder);
      const applied = await apply(library, await plan(library, rule, { scenes: ['a.max'] }));
      expect(applied).toMatchObject({ state: 'APPLIED', changes: [], warnings: [] });
      expect(readFileSync(`${library.folder}/lists/g.ifl`)).toEqual(list('P:\\far\\g_0001.png'));
      expect(readFileSync(`${library.folder}/looks/g.mtlx`, 'utf8')).toBe(
        materialX('P:/far/g_0001.png'),
      );
      expect(await library.impact('P:\\far\\g_0001.png')).toEqual(['1 g.mtlx', '1 a.max']);
      await undo(library, applied);
      expect(snapshot(library.folder)).toEqual(before);
    },
  );

  it('strips no path in a document, which does not search, unless that is named', async () => {
    const library = await indexedLibrary(engine, {
      'g.mtlx': materialX('tex/g.png'),
      'tex/g.png': 'g',
    });
    expect((await plan(library, { stripPath: true })).documentChanges).toEqual([]);
    expect(warningCodes(await plan(library, { stripPath: true }, { scenes: ['g.mtlx'] }))).toEqual([
      'BECOMES_MISSING',
    ]);
  });
});

describeStores('choosing references', (engine) => {
  const files = {
    's/a.max': buildScene({ bitmaps: ['D:\\old\\a.png', 'D:\\old\\b.png'] }),
    's/b.max': buildScene({ bitmaps: ['D:\\old\\a.png'] }),
  };

  it.each(['D:\\old\\b.png', 'd:/OLD/b.png', 'B.PNG'])('sets the path of %s', async (from) => {
    const library = await indexedLibrary(engine, files);
    expect(targets(await plan(library, { setPath: { from: [from], to: 'P:\\new.png' } }))).toEqual([
      'P:\\new.png',
    ]);
  });

  it('leaves out paths and files, and refuses a misspelt one', async () => {
    const library = await indexedLibrary(engine, files);
    const left = async (scope: object) =>
      targets(await plan(library, prefix('D:\\old', 'P:\\'), scope));
    expect(await left({ except: ['a.png'] })).toEqual(['P:\\b.png']);
    expect(await left({ exceptFiles: ['a.max'] })).toEqual(['P:\\a.png']);
    const { scene } = await library.query(
      '{ scene(path: "a.max") { references { nodes { id } } } }',
    );
    expect(await left({ except: [scene.references.nodes[0].id] })).toEqual([
      'P:\\b.png',
      'P:\\a.png',
    ]);
    await expect(left({ except: ['c.png'] })).rejects.toThrow(/NOT_FOUND/);
  });
});
