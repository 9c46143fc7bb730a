import { hash } from 'node:crypto';
import { lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { parseIfl } from '../../../src/formats/image-list/ifl.ts';
import { formatOf } from '../../../src/formats/registry.ts';
import { readScene } from '../../../src/formats/scene/read-scene.ts';
import { Disk } from '../../../src/paths/disk.ts';
import { Resolver } from '../../../src/paths/resolver.ts';
import { matchesPattern } from '../../../src/paths/tokens.ts';
import { libraryOn, type Library } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';
import { tempFolder } from '../../support/temp.ts';
import { apply, plan, planCollect, planMove, prefix, undo } from '../helpers.ts';
import { dice, FOLDERS, NAMES, PREFIXES, randomProject, type Dice } from './random-project.ts';

// SCENETRACE_TEST_CASES=2000 for a long run, and SCENETRACE_TEST_SEED for where it starts.
const CASES = Number(process.env.SCENETRACE_TEST_CASES ?? 0);
const FIRST = Number(process.env.SCENETRACE_TEST_SEED ?? 0);

describeStores('random plans on random projects', (engine) => {
  const cases = CASES || (engine.name === 'sqlite' ? 60 : 8);

  it(
    `keep every path's content unless they warn, and are undone exactly (${cases} cases)`,
    { timeout: 120_000 + cases * 5000 },
    async () => {
      const failures: string[] = [];
      const counts: Record<string, number> = {};
      for (let seed = FIRST; seed < FIRST + cases; seed++) {
        const library = libraryOn(await engine.create(), tempFolder());
        try {
          const result = await tryCase(library, dice(seed));
          counts[result] = (counts[result] ?? 0) + 1;
        } catch (error: any) {
          failures.push(`Seed ${seed}: ${error.message}`);
        } finally {
          await library.close();
          rmSync(library.folder, { recursive: true });
        }
      }
      if (CASES) console.log(counts);
      expect(failures).toEqual([]);
      // Refusing or warning of everything would pass the property, and help nobody.
      const clean = Object.entries(counts).filter(([result]) => result.endsWith('clean'));
      expect(clean.reduce((sum, [, count]) => sum + count, 0)).toBeGreaterThanOrEqual(cases / 5);
    },
  );
});

async function tryCase(library: Library, random: Dice): Promise<string> {
  const { folder } = library;
  const project = randomProject(folder, random);
  await library.index({ settings: { mappings: project.mappings } });
  const settings = { mappings: project.mappings, searchPaths: [], folders: [folder] };
  const holders = project.holders.map((path) => `${folder}/${path}`);
  const [before, disk] = [await reachedBy(holders, settings), filesOnDisk(folder)];

  // A plan with nothing in it shows nothing, so another is drawn.
  let planned: any;
  for (let tries = 0; tries < 6 && !planned?.files.length; tries++) {
    planned = await randomPlan(library, project, random).catch((error) => {
      if (!/BAD_USER_INPUT|NOT_FOUND/.test(error.message)) throw error;
    });
  }
  expect(filesOnDisk(folder)).toEqual(disk);
  if (!planned?.files.length) return 'nothing to do';
  const isOfFolder = planned.files[0].action === 'COPY_FOLDER';
  const kind = planned.kind + (isOfFolder ? ' of a folder' : '');
  if (planned.refusal) return `${kind} refused`;

  const applied = await apply(library, planned);
  const pending = (result: any, outcome: string) =>
    result.files.filter((file: any) => file.outcome === outcome).length;
  expect(pending(applied, 'DONE'), JSON.stringify(applied)).toBe(pending(planned, 'PENDING'));
  if (planned.warnings.length === 0) {
    const copies = new Map<string, string>(
      planned.files
        .filter((file: any) => file.action === 'COPY')
        .map((file: any) => [file.path, file.destination]),
    );
    const places =
      planned.kind === 'COLLECT'
        ? [...holders, ...holders.flatMap((path) => copies.get(path) ?? [])]
        : holders.map((path) => copies.get(path) ?? path);
    const after = await reachedBy(places, settings);
    const story = JSON.stringify(planned).replaceAll(folder, '');
    for (const [key, reached] of after) {
      const was = before.get(key)?.[0];
      for (const { contents } of reached) {
        // A rule may find what was missing. Otherwise only what it found with another scene open.
        const anyOpen = new RegExp(`^${key.replace(/ with .* #/, ' with .* #')}$`);
        const wasFound = [...before].some(
          ([other, [first]]) => anyOpen.test(other) && String(first!.contents) === String(contents),
        );
        const mayFind = planned.kind === 'RETARGET' || wasFound;
        if (was && (was.contents.length > 0 || !mayFind))
          expect(contents, `${key} ${story}`).toEqual(was.contents);
      }
    }
    expect(mergedOutputs(after), story).toEqual([]);
  }

  expect((await undo(library, planned)).state).toBe('UNDONE');
  expect(filesOnDisk(folder)).toEqual(disk);
  return `${kind} ${planned.warnings.length === 0 ? 'clean' : 'warned'}`;
}

function randomPlan(library: Library, { textures, holders, scenes }: any, { pick, chance }: Dice) {
  const { folder } = library;
  const move = () => {
    const from = pick<string>([...textures, ...holders]);
    const to = pick([...FOLDERS, 'new', 'new/deep']);
    const name = /\.(png|jpg)$/.test(from) && chance(0.4) ? pick([...NAMES, 'c.png']) : '';
    return planMove(library, `${folder}/${from}`, `${folder}/${to}/${name}`, chance(0.2));
  };
  const moveFolder = () => {
    const from = pick([...FOLDERS, 'lib']);
    const to = pick([...FOLDERS, 'new', 'new/deep', `${from}2`, `${from}2`]);
    return planMove(library, `${folder}/${from}`, `${folder}/${to}`, chance(0.2));
  };
  const moveMany = () => {
    const some = () =>
      `${folder}/${pick([...FOLDERS, '**', '*'])}/${pick(['*', '*.png', '?.*', 't.*', '*.max'])}`;
    const sources = chance(0.3) ? [some(), `${folder}/${pick<string>(holders)}`] : [some()];
    return planMove(library, sources, `${folder}/${pick([...FOLDERS, 'new'])}/`, chance(0.2));
  };
  const byRule = () => {
    const rule = pick<object>([
      prefix(pick(PREFIXES), pick(PREFIXES)),
      prefix('D:\\old', 'P:\\'),
      { stripPath: true },
      { makeRelative: pick(['SCENE', 'PROJECT']) },
      { makeAbsolute: true },
      { convertToUnc: true },
      { changeExtension: { from: 'png', to: pick(['tx', 'jpg']) } },
      { relinkMissing: true },
      { relink: { foundElsewhere: true, acceptWeak: chance(0.5) } },
      { setPath: { from: [pick(NAMES)], to: `${folder}/${pick(FOLDERS)}/` } },
    ]);
    return plan(library, rule, chance(0.3) ? { scenes: [`${folder}/${pick(holders)}`] } : {});
  };
  const collect = () =>
    planCollect(library, `${folder}/${pick(scenes)}`, `${folder}/${pick(['out', 'shots/out'])}`);
  return pick([move, move, moveFolder, moveFolder, moveMany, byRule, byRule, collect])();
}

/** What a file is, whatever paths it has and wherever it lies. */
async function identityOf(path: string): Promise<string> {
  if (path.endsWith('.max'))
    return ((await readScene(path)) as any).facts.contents.objects.find(({ name }: any) =>
      name.startsWith('is '),
    ).name;
  const text = readFileSync(path, 'utf8');
  return /\bis [\w/.]+/.exec(text)?.[0] ?? text;
}

/**
 * From the disk alone, with no store and no planner: by holder, open scene and position, the
 * contents that each path reaches. A collected copy adds to the entries of its original.
 */
async function reachedBy(paths: string[], settings: any) {
  const resolver = new Resolver(settings, new Disk());
  const reached = new Map<string, { contents: string[]; place: string; isOutput: boolean }[]>();
  const note = async (key: string, path: string, found: any) => {
    const isSet = found.pattern !== null && found.step !== null;
    const folder = found.pattern?.slice(0, found.pattern.lastIndexOf('/'));
    const files = isSet
      ? readdirSync(folder)
          .filter((name) => matchesPattern(basename(found.pattern), name))
          .sort()
          .map((name) => `${folder}/${name}`)
      : found.target.entry
        ? [found.target.path]
        : [];
    const entry = {
      contents: await Promise.all(files.map(identityOf)),
      place: found.target.path,
      isOutput: found.status === 'OUTPUT',
    };
    reached.set(key, [...(reached.get(key) ?? []), entry]);
  };

  const load = async (path: string, open: string, seen: Set<string>): Promise<void> => {
    if (seen.has(path)) return;
    seen.add(path);
    // A collection takes what its top scene finds, so only that scene is opened in it.
    const key = `${await identityOf(path)} with ${path.endsWith('.max') || path.endsWith('.ifl') ? await identityOf(open) : 'itself'}`;
    let all: any[];
    // A document gives equal paths once, so their positions shift where two become one.
    let lines: number[] = [];
    if (path.endsWith('.max'))
      all = (await resolver.resolve(open, ((await readScene(path)) as any).facts.assets))
        .resolutions;
    else if (path.endsWith('.ifl'))
      all = await Promise.all(
        parseIfl(readFileSync(path)).images.map((image) =>
          resolver.resolveInList(open, path, image.path),
        ),
      );
    else {
      const facts: any = await formatOf(path)!.read({ path, name: basename(path), codePage: null });
      lines = facts.paths.map(({ line }: any) => line);
      all = await Promise.all(
        facts.paths.map((each: any) => resolver.resolveInDocument(path, each)),
      );
    }
    for (const [position, found] of all.entries()) {
      await note(`${key} #${lines[position] ?? position}`, path, found);
      if (found.target.entry && /\.(max|ifl|mtlx|usda)$/.test(found.target.path))
        await load(found.target.path, open, seen);
    }
  };
  const top = paths.findLast((path) => path.includes('/out/') && path.endsWith('.max'));
  for (const path of paths) {
    if (path.endsWith('.ifl') || (path.includes('/out/') && path !== top)) continue;
    await load(path, path, new Set());
  }
  return reached;
}

function mergedOutputs(reached: Awaited<ReturnType<typeof reachedBy>>): string[] {
  const outputs = [...reached]
    .filter(([, [first]]) => first!.isOutput)
    .map(([key, [first]]) => `${key.replace(/#\d+$/, '')} ${first!.place}`);
  return outputs.filter((each, at) => outputs.indexOf(each) !== at);
}

function filesOnDisk(folder: string): Record<string, string> {
  const describe = (path: string) => {
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) return `link to ${readlinkSync(path)}`;
    return stats.isFile()
      ? `${hash('sha256', readFileSync(path))} ${Math.floor(stats.mtimeMs)} ${stats.mode}`
      : 'folder';
  };
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => [
      name,
      describe(`${folder}/${name}`),
    ]),
  );
}
