import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { expect, it } from 'vitest';
import { unzip } from '../retarget/deliveries.ts';
import { runCli } from '../support/cli.ts';
import { corpusFolder, describeCorpus } from '../support/corpus.ts';
import { describeStores } from '../support/stores.ts';
import { tempFolder } from '../support/temp.ts';

const LOST = ['Feinputz_weiss.png', 'Gras_1_Alpha.png', 'Holz_Esche.png', 'Nadelbaum.png'];

describeCorpus('a real project', () => {
  describeStores('from its first index to a delivery', (engine) => {
    it('passes check after a relink, after a rename, and where it is unpacked', async () => {
      const original = `${corpusFolder}/FroggerRevolution`;
      // By their bytes, as the corpus may be read-only.
      const files = readdirSync(original, { recursive: true, encoding: 'utf8' })
        .filter((name) => extname(name) !== '')
        .map((name) => [name, readFileSync(`${original}/${name}`)]);
      const cwd = tempFolder(Object.fromEntries(files));
      const store = await engine.create();
      await store.close();
      const env = { SCENETRACE_STORE: store.location };
      const run = async (code: number, ...args: string[]) => {
        const result = await runCli([...args, '--json'], { cwd, env });
        expect(result.code, result.stdout + result.stderr).toBe(code);
        return result.json();
      };

      await run(0, 'index', '.');
      expect((await run(1, 'check', '.')).findings).toHaveLength(LOST.length + 6);
      await run(0, 'retarget', '--relink', '--apply');
      const { findings } = await run(1, 'check', '.');
      expect(findings.map(({ subject }: any) => subject.split('\\').at(-1))).toEqual(LOST);
      await run(0, 'check', '.', '--accept', 'They never were in the project');

      await run(0, 'move', '02-Textures', 'maps', '--apply');
      expect(existsSync(`${cwd}/02-Textures`)).toBe(false);
      expect(readdirSync(`${cwd}/maps`)).toEqual(readdirSync(`${original}/02-Textures`));
      await run(0, 'check', '.');

      const archive = `${tempFolder()}/delivery.zip`;
      const scenes = readdirSync(`${cwd}/03-Scenes`).map((name) => `03-Scenes/${name}`);
      await run(0, 'collect', ...scenes, '01-Models/stein.max', archive, '--apply');

      // At the other end there is no store, no baseline and no original.
      const { folder } = unzip(archive);
      const checkThere = () => runCli(['check', '.', '--fail-on', 'note'], { cwd: folder });
      expect(await checkThere()).toMatchObject({ code: 0, stderr: '' });
      const list = JSON.parse(readFileSync(`${folder}/scenetrace-packing-list.json`, 'utf8'));
      expect(list.absent).toEqual([]);
      const texture = list.files.find(({ path }: any) => path.endsWith('SydBas15.jpg'));
      writeFileSync(`${folder}/${texture.path}`, '');
      expect((await checkThere()).code).toBe(1);
    });
  });
});
