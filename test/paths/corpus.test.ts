import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Disk } from '../../src/paths/disk.ts';
import { fold } from '../../src/text/fold.ts';
import { baseName, toLocalPath } from '../../src/paths/local-path.ts';
import { Resolver } from '../../src/paths/resolver.ts';
import { suggestMappings } from '../../src/paths/suggest.ts';
import { corpusFolder, describeCorpus, expectedScenes } from '../support/corpus.ts';

async function resolveProject(name: string, mappings = []) {
  const folder = (await new Disk().locate(toLocalPath(name, corpusFolder)))!.path;
  const resolver = new Resolver({ mappings, searchPaths: [], folders: [folder] }, new Disk());
  const files = readdirSync(folder, { recursive: true }).map((file) => toLocalPath(file, folder));
  const references = [];
  const scenes = [];
  for (const [path, { references: assets = [] }] of Object.entries(expectedScenes)) {
    if (!path.startsWith(`${name}/`)) continue;
    const scene = await resolver.resolve(folder + path.slice(name.length), assets);
    scenes.push(scene);
    for (const [at, { status, names }] of scene.resolutions.entries()) {
      const candidates = files.filter((file) => fold(baseName(file)) === names[0]);
      references.push({ storedPath: assets[at].storedPath, status, count: 1, candidates });
    }
  }
  return { folder, scenes, broken: references.filter(({ status }) => status !== 'OK') };
}

describeCorpus('real projects', () => {
  it.each(['FroggerRevolution', 'RespiteAssets', 'RustySteam'])(
    'the mappings suggested for %s mend as many references as they say',
    async (name) => {
      const before = await resolveProject(name);
      const suggested = suggestMappings(before.broken);
      const fixes = suggested.reduce((sum, each) => sum + each.fixes, 0);
      expect(fixes).toBeGreaterThan(0);
      const after = await resolveProject(name, suggested);
      expect(before.broken.length - after.broken.length).toBe(fixes);
    },
  );

  it('a stale Dropbox folder is offered as a mapping', async () => {
    const { folder, broken } = await resolveProject('FroggerRevolution');
    const from = 'C:\\Users\\xxxxxxxx\\Dropbox\\Frogger Revolution';
    expect(suggestMappings(broken)).toContainEqual(expect.objectContaining({ from, to: folder }));
  });

  it('a project file saved by 3ds Max is read', async () => {
    const { folder, scenes } = await resolveProject('RespiteAssets');
    const authorFolder = 'C:\\Unity\\Respite Assets';
    expect(scenes[0]).toMatchObject({ projectFolder: folder, authorFolder, problems: [] });
  });
});
