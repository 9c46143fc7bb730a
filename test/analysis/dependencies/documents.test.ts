import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { each, filesNamed, materialX, sceneWith, verdictsIn } from '../../support/answers.ts';
import { indexedLibrary, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

async function needsOf({ query }: Library, path: string) {
  const { scene } = await query(`{ scene(path: "${path}") {
    dependencies { nodes { depth file { name } } caveats { code } }
  } }`);
  const { nodes, caveats } = scene.dependencies;
  return [
    ...nodes.map(({ depth, file }: any) => `${depth} ${file.name}`),
    ...caveats.map(({ code }: any) => code),
  ];
}

async function missingIn({ query }: Library, folder?: string) {
  const { documentReferences } = await query(
    `query ($folder: String) { documentReferences(status: MISSING, folder: $folder) {
      nodes { storedPath document { name } }
    } }`,
    { folder },
  );
  return documentReferences.nodes.map((each: any) => `${each.document.name} ${each.storedPath}`);
}

describeStores('a document that a scene names', (engine) => {
  it('is a user like any other, in each format', async () => {
    const documents = {
      'lib/a.mtlx': materialX('tex/mtlx.png'),
      'lib/a.usda': '#usda 1.0\ndef Shader "s" {\n asset inputs:file = @./tex/usda.png@\n}\n',
      'lib/a.vrscene': 'BitmapBuffer b {\n file="tex/vrscene.png";\n}\n',
      'lib/a.ass': 'image\n{\n name i\n filename "tex/ass.png"\n}\n',
      'lib/a.gltf': '{"asset":{"version":"2.0"},"images":[{"uri":"tex/gltf.png"}]}',
      'lib/a.obj': 'mtllib a.mtl\nv 0 0 0\n',
    };
    const textures = Object.keys(documents).map((path) => `lib/tex/${path.slice(6)}.png`);
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith(...Object.keys(documents).map((path) => `P:/${path}`)),
      ...documents,
      'lib/a.mtl': 'newmtl a\nmap_Kd tex/obj.png\n',
      ...filesNamed(...textures, 'lib/tex/spare.png'),
    });
    expect(await verdictsIn(library)).toEqual({
      ...each('USED', ...Object.keys(documents), 'lib/a.mtl', ...textures),
      'lib/tex/spare.png': 'NOT_USED',
    });
    expect(await library.impact('obj.png')).toEqual(['1 a.mtl', '2 a.obj', '3 a.max']);
  });

  it('is followed to any depth, out of the indexed folder and round a cycle', async () => {
    const outside = tempFolder({
      'b.mtlx': materialX('deep/c.mtlx'),
      'deep/c.mtlx': materialX('../b.mtlx', 'P:/maps/wood.png', 'gone.png'),
    });
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith('P:\\looks\\a.mtlx'),
      'other/b.max': sceneWith(),
      'looks/a.mtlx': materialX('Q:/b.mtlx'),
      ...filesNamed('maps/wood.png'),
    });
    await library.index({ settings: { mappings: [parseMapping(`Q:=${outside}`)] } });

    const chain = ['1 a.mtlx', '2 b.mtlx', '3 c.mtlx'];
    expect((await needsOf(library, 'a.max')).sort()).toEqual([
      ...chain,
      '4 gone.png',
      '4 wood.png',
    ]);
    expect(await library.impact('wood.png')).toEqual([
      '1 c.mtlx',
      '2 b.mtlx',
      '3 a.mtlx',
      '4 a.max',
    ]);
    expect(await missingIn(library, 'P:\\s')).toEqual(['c.mtlx gone.png']);
    expect(await missingIn(library, 'P:\\other')).toEqual([]);
    expect(await library.query('{ cycles { scenes { path } } }')).toEqual({ cycles: [] });

    writeFiles(outside, filesNamed('deep/gone.png'));
    await library.index();
    expect(await missingIn(library)).toEqual([]);

    // The two outside still name each other, which keeps neither.
    rmSync(`${library.folder}/looks/a.mtlx`);
    await library.index();
    expect(await verdictsIn(library)).toEqual({ 'maps/wood.png': 'NOT_USED' });
  });

  it('gives evidence where its paths lead nowhere, or it cannot be followed', async () => {
    const library = await indexedLibrary(engine, {
      's/a.max': sceneWith('P:\\lib\\a.mtlx', 'P:\\lib\\car.fbx'),
      'lib/a.mtlx': materialX('Q:/maps/wood.png', '../maps/skin.<UDIM>.png'),
      'lib/car.fbx': Buffer.from('Kaydara FBX Binary  \0\x1a\0S\x11\0\0\0C:\\work\\paint.png\0\0'),
      ...filesNamed('maps/wood.png', 'maps/skin.1002.png', 'maps/paint.png', 'maps/spare.png'),
    });
    expect(await verdictsIn(library)).toMatchObject({
      'maps/wood.png': 'UNRESOLVED_PATH',
      'maps/skin.1002.png': 'USED',
      'maps/paint.png': 'NAME_IN_TEXT',
      'maps/spare.png': 'NOT_USED',
    });
    expect(await needsOf(library, 'a.max')).toContain('DOCUMENTS_NOT_FOLLOWED');
  });
});
