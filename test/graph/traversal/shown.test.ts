import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { buildScene, type SceneSpec } from '../../../examples/sample/builder/index.ts';
import { fileId } from '../../../src/graph/model/ids.ts';
import { traversal } from '../../../src/graph/traversal/rules.ts';
import { corpusFolder, hasCorpus } from '../../support/corpus.ts';
import { indexedLibrary, libraryOn } from '../../support/library.ts';
import { describeStores } from '../../support/stores.ts';

const [SCENES, NAMES, TEXTURES] = [5, ['A', 'B', 'C'], ['t0.png', 't1.png', 't2.png']];
const scene = fc.nat(SCENES - 1).map((n) => `s${n}.max`);
const texture = fc.constantFrom(...TEXTURES);
const item = fc.record({ path: scene, name: fc.constantFrom(...NAMES) });
const rarely = fc.nat(3).map((n) => n === 0);
const some = <T>(value: fc.Arbitrary<T>) => fc.option(value, { freq: 2, nil: undefined });

const object = fc.record({
  name: fc.constantFrom(...NAMES),
  light: some(texture),
  xref: some(item),
  material: some(fc.oneof(texture, item)),
  xrefController: some(item),
});
const library = fc.array(
  fc.record({
    objects: fc.array(object, { maxLength: 3 }),
    xrefs: fc.array(
      fc.record({ path: scene, overlay: rarely, disabled: rarely, ignoreLights: rarely }),
      { maxLength: 2 },
    ),
    editor: some(texture),
  }),
  { minLength: SCENES, maxLength: SCENES },
);
type Model = typeof library extends fc.Arbitrary<infer T> ? T : never;

const specOf = ({ objects, xrefs, editor }: Model[number]): SceneSpec => ({
  xrefs,
  materialEditor: editor ? [editor] : [],
  objects: objects.map(({ name, light, xref, material, xrefController }, n) => ({
    ...{ name, key: `${n}`, xrefController },
    ...(light ? { class: 'Omni' as const, maps: [light] } : { xref }),
    material:
      typeof material === 'string'
        ? { name: 'M', maps: [material] }
        : material && { name: 'M', xref: material },
  })),
});

/** The plain model: opens a scene, and gives the depth of each file that ends up in it. */
function shownIn(model: Model, open: string): Map<string, number> {
  const depths = new Map<string, number>();
  const seen = new Set<string>();
  const queue: any[] = [{ path: open, depth: 0 }];
  for (const { path, depth, kind, name, ignoreLights } of queue) {
    if (!depths.has(path)) depths.set(path, depth);
    const state = [path, depth === 0, kind, name, ignoreLights].join();
    if (!path.endsWith('.max') || seen.size === seen.add(state).size) continue;
    const add = (what: any, kind?: string) =>
      what &&
      queue.push({ ...(typeof what === 'string' ? { path: what } : what), kind, depth: depth + 1 });
    const { objects, xrefs } = model[Number(path[1])]!;
    for (const each of objects) {
      if (kind ? each.name !== name : ignoreLights && each.light) continue;
      if (!kind || kind === 'object') add(each.light ?? each.xref, 'object');
      if (kind !== 'controller') add(each.material, 'material');
      if (kind !== 'material') add(each.xrefController, 'controller');
    }
    for (const xref of kind ? [] : xrefs)
      if (!xref.disabled && (!xref.overlay || depth === 0)) add(xref);
  }
  depths.delete(open);
  return depths;
}

describeStores('the search for what is shown', (engine) => {
  it('agrees with opening each scene, in both directions', async () => {
    const models = fc.sample(library, { seed: 18, numRuns: engine.name === 'sqlite' ? 40 : 6 });
    const files = models.flatMap((model, n) => [
      ...model.map((each, at) => [`${n}/s${at}.max`, buildScene(specOf(each))]),
      ...TEXTURES.map((name) => [`${n}/${name}`, 'x']),
    ]);
    const { store, folder } = await indexedLibrary(engine, Object.fromEntries(files));
    const scenes = Array.from({ length: SCENES }, (_, n) => `s${n}.max`);
    let differences = 0;

    for (const [n, model] of models.entries()) {
      const reach = async (names: string[], direction: any, shownOnly = true) => {
        const starts = names.map((name) => [fileId(`${folder}/${n}/${name}`)]);
        const pages = await store.reach(starts, {
          ...traversal(direction, { shownOnly, activeOnly: true }),
          limit: 99,
        });
        return pages.map(
          ({ items }) => new Map(items.map(({ file, depth }) => [file.name, depth])),
        );
      };
      const expected = scenes.map((name) => shownIn(model, name));
      expect(await reach(scenes, 'dependencies'), `library ${n}`).toEqual(expected);
      const all = [...scenes, ...TEXTURES];
      expect(await reach(all, 'dependents'), `library ${n}`).toEqual(
        all.map(
          (name) =>
            new Map(
              expected.flatMap((shown, at) =>
                shown.has(name) ? [[scenes[at], shown.get(name)]] : [],
              ),
            ),
        ),
      );
      const plain = await reach(scenes, 'dependencies', false);
      differences += plain.filter((files, at) => files.size > expected[at]!.size).length;
    }
    expect(differences).toBeGreaterThan(models.length);
  });

  it.runIf(hasCorpus && engine.name === 'sqlite')(
    'on real scenes, leaves out just what no object or setting holds',
    async () => {
      const real = libraryOn(await engine.create(), corpusFolder);
      onTestFinished(() => real.close());
      await real.index();
      const { scenes } = await real.query(`{ scenes(first: 200) { nodes {
      references(first: 1000) { nodes { status active visibility target { id } } }
      dependencies(shownOnly: true, maxDepth: 1, first: 1000) { nodes { file { id } shownOn { totalCount } } } } } }`);
      let hidden = 0;
      for (const { references, dependencies } of scenes.nodes) {
        const inputs = references.nodes.filter(
          ({ status, active }: any) => active && status !== 'OUTPUT',
        );
        const shown = inputs.filter(({ visibility }: any) =>
          ['SHOWN', 'UNKNOWN'].includes(visibility),
        );
        hidden += inputs.length - shown.length;
        expect(new Set(dependencies.nodes.map(({ file }: any) => file.id))).toEqual(
          new Set(shown.map(({ target }: any) => target.id)),
        );
        for (const { shownOn } of dependencies.nodes) expect(shownOn.totalCount).toBeGreaterThan(0);
      }
      expect(hidden).toBeGreaterThan(0);
    },
  );
});
