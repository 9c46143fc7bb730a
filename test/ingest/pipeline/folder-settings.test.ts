import { expect, it, onTestFinished } from 'vitest';
import { parseMapping } from '../../../src/paths/mappings.ts';
import { filesNamed, sceneWith } from '../../support/answers.ts';
import { libraryOn } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';

describeStores('the settings of a folder', (engine) => {
  /** Three jobs, each of which means its own folder by `P:\`. */
  async function studio() {
    const jobs = ['j1', 'j2', 'j10'].map((job) => ({
      [`${job}/scenes/a.max`]: sceneWith('P:\\maps\\wood.png'),
      ...filesNamed(`${job}/maps/wood.png`, `${job}/tmp/a.txt`),
    }));
    const library = libraryOn(await engine.create(), tempFolder(Object.assign({}, ...jobs)));
    onTestFinished(() => library.close());
    const { folder, indexer, query } = library;
    const mapped = (job: string) => ({ mappings: [parseMapping(`P:\\=${folder}/${job}`)] });
    return {
      ...library,
      mapped,
      indexJob: (job: string, options: object = { settings: mapped(job) }) =>
        indexer.index(`${folder}/${job}`, options),
      /** By the job of each scene, that of its texture. */
      async targets() {
        const { references } = await query(
          '{ references { nodes { scene { path } target { path exists } } } }',
        );
        const jobOf = ({ path }: any) => path.slice(folder.length + 1).split('/')[0];
        return Object.fromEntries(
          references.nodes.map(({ scene, target }: any) => [
            jobOf(scene),
            target.exists ? jobOf(target) : null,
          ]),
        );
      },
    };
  }

  it('stay its own when its parent is indexed after it', async () => {
    const { indexJob, index, targets, mapped, query, folder } = await studio();
    await indexJob('j1');
    await indexJob('j2');
    await index();
    expect(await targets()).toEqual({ j1: 'j1', j2: 'j2', j10: null });
    expect((await query('{ folders { path subfolders { path } } }')).folders).toEqual([
      { path: folder, subfolders: [{ path: `${folder}/j1` }, { path: `${folder}/j2` }] },
    ]);
    await index({ settings: mapped('j10'), force: true });
    expect(await targets()).toEqual({ j1: 'j1', j2: 'j2', j10: 'j10' });
  });

  it('are given to a subfolder alone, and reset for it alone', async () => {
    const { indexJob, index, targets, mapped } = await studio();
    await index({ settings: mapped('j10') });
    await indexJob('j1');
    expect(await targets()).toEqual({ j1: 'j1', j2: 'j10', j10: 'j10' });
    await indexJob('j2');
    await indexJob('j1', { resetSettings: true });
    expect(await targets()).toEqual({ j1: 'j10', j2: 'j2', j10: 'j10' });
    await index({ resetSettings: true });
    expect(await targets()).toEqual({ j1: null, j2: null, j10: null });
  });

  it("stay when they equal the parent's, and the parent's then change", async () => {
    const { indexJob, index, targets, mapped } = await studio();
    await indexJob('j1');
    await index({ settings: mapped('j1') });
    await indexJob('j1', {});
    await index({ settings: mapped('j2') });
    expect(await targets()).toEqual({ j1: 'j1', j2: 'j2', j10: 'j2' });
  });

  it.each(['tmp', '/tmp/', 'tmp/*.txt'])('ignore %s under that folder alone', async (pattern) => {
    const { indexJob, index, query, folder } = await studio();
    const left = async () =>
      (await query('{ assets(name: "a.txt") { nodes { path } } }')).assets.nodes.map(
        ({ path }: any) => path.slice(folder.length + 1),
      );
    await indexJob('j1', { settings: { ignore: [pattern] } });
    await index();
    expect(await left()).toEqual(['j10/tmp/a.txt', 'j2/tmp/a.txt']);
    await indexJob('j2', { settings: { ignore: [pattern] } });
    await indexJob('j1', { resetSettings: true });
    expect(await left()).toEqual(['j1/tmp/a.txt', 'j10/tmp/a.txt']);
  });
});
