import { mkdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { caveatsIn, filesNamed, sceneWith, statusesIn, verdictsIn } from '../../support/answers.ts';
import { indexedLibrary } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder, writeFiles } from '../../support/temp.ts';

describeStores('a share that is mounted inside the folder', (engine) => {
  async function withShare() {
    const library = await indexedLibrary(engine, {
      'local/b.max': sceneWith('P:\\share\\maps\\stone.png'),
      'share/scenes/a.max': sceneWith('P:\\maps\\wood.png', 'P:\\share\\maps\\sky.png'),
      ...filesNamed(
        'maps/wood.png',
        'maps/spare.png',
        'share/maps/stone.png',
        'share/maps/sky.png',
      ),
    });
    const [here, away] = [`${library.folder}/share`, `${tempFolder()}/share`];
    return {
      library,
      away,
      unmount: () => (renameSync(here, away), mkdirSync(here)),
      mount: () => (rmdirSync(here), renameSync(away, here)),
    };
  }

  it('keeps its graph while it is away, and is taken up as it comes back', async () => {
    const { library, away, unmount, mount } = await withShare();
    const [statuses, verdicts] = [await statusesIn(library), await verdictsIn(library)];
    unmount();
    for (let run = 0; run < 2; run++) {
      expect(await library.index()).toMatchObject({ removed: 0 });
      expect(await caveatsIn(library)).toEqual(['FOLDER_AWAY']);
      expect(await statusesIn(library)).toEqual(statuses);
      expect(await verdictsIn(library)).toEqual({ ...verdicts, 'maps/spare.png': 'NOT_READ' });
    }

    writeFiles(away, { 'scenes/new.max': sceneWith('P:\\maps\\spare.png') });
    mount();
    await library.index();
    expect(await caveatsIn(library)).toEqual([]);
    expect(await verdictsIn(library)).toEqual({ ...verdicts, 'maps/spare.png': 'USED' });
  });

  it('has no missing files for a scene that is saved while it is away', async () => {
    const { library, unmount, mount } = await withShare();
    const statuses = await statusesIn(library);
    unmount();
    writeFiles(library.folder, { 'local/b.max': sceneWith('P:\\share\\maps\\stone.png') });
    await library.index();
    expect(Object.values(await statusesIn(library))).not.toContain('MISSING');
    mount();
    await library.index();
    expect(await statusesIn(library)).toEqual(statuses);
  });

  it('leaves the graph with --force', async () => {
    const { library, unmount } = await withShare();
    unmount();
    await library.index();
    expect(await library.index({ force: true })).toMatchObject({ removed: 3 });
    await library.index();
    expect(await caveatsIn(library)).toEqual([]);
    expect(await statusesIn(library)).toEqual({ 'P:\\share\\maps\\stone.png': 'MISSING' });
    expect(await verdictsIn(library)).toMatchObject({ 'maps/wood.png': 'NOT_USED' });
  });

  it('is not taken for a folder that was emptied', async () => {
    const { library } = await withShare();
    for (const name of ['scenes', 'maps'])
      rmSync(`${library.folder}/share/${name}`, { recursive: true });
    expect(await library.index()).toMatchObject({ removed: 3 });
    expect(await caveatsIn(library)).toEqual([]);
  });
});
