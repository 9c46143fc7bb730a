import fc from 'fast-check';
import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { boxesOf } from '../../web/src/pages/graph/boxes.ts';
import { BOX, layOut } from '../../web/src/pages/graph/layout.ts';
import { describeBrowser } from '../support/browser.ts';
import { indexedLibrary } from '../support/library.ts';
import { describeStores } from '../support/stores.ts';
import { writeFiles } from '../support/temp.ts';
import { button, card, eventually, link, sample, shows, tab, visit } from './support.ts';

const sides = fc
  .array(
    fc.record({
      folders: fc.array(fc.constantFrom('a', 'b', 'ab', 'c'), { maxLength: 3 }),
      depth: fc.integer({ min: 1, max: 3 }),
      exists: fc.boolean(),
      needs: fc.nat(),
    }),
    { maxLength: 80, size: 'max' },
  )
  .map((specs): any => {
    const files = specs.map(({ folders, depth, exists }, index) => ({
      path: ['', ...folders, `${index}.max`].join('/'),
      depth,
      exists,
      missing: !exists,
    }));
    const paths = ['/t.png', ...files.map(({ path }) => path)];
    const links = specs.map(({ needs }, index) => ({
      from: files[index]!.path,
      to: paths[needs % paths.length],
      weak: false,
    }));
    return { direction: 'users', files, links };
  });

it('puts each file in one box, and keeps to the breadth', () => {
  fc.assert(
    fc.property(
      sides,
      fc.constantFrom(6, 10),
      fc.constantFrom('', '1', 'ab'),
      (side, breadth, filter) => {
        const boxes = boxesOf(side, breadth, filter);
        const pathsOf = (files: any[]) => files.map(({ path }) => path).sort();
        expect(pathsOf(boxes.flatMap(({ files }) => files))).toEqual(pathsOf(side.files));
        expect(new Set(boxes.map(({ id }) => id)).size).toBe(boxes.length);
        for (const depth of [1, 2, 3]) {
          expect(boxes.filter(({ files }) => files[0]!.depth === depth).length).toBeLessThanOrEqual(
            breadth,
          );
        }
      },
    ),
    { seed: 7 },
  );
});

it('lays no box over another, in cycles too', () => {
  fc.assert(
    fc.property(sides, (side) => {
      const { boxes, arrows } = layOut(
        { path: '/t.png', exists: true, missing: false, depth: 0 },
        [side],
        6,
      );
      const overlap = (a: any, b: any) =>
        a !== b && Math.abs(a.x - b.x) < BOX.width && Math.abs(a.y - b.y) < BOX.height;
      expect(boxes.filter((a) => boxes.some((b) => overlap(a, b)))).toEqual([]);
      expect(arrows.filter(({ curve }) => curve.includes('NaN'))).toEqual([]);
    }),
    { seed: 7, numRuns: 30 },
  );
});

describeStores('the links of a traversal', (engine) => {
  it('are all those among its files, and none that leads outside', async () => {
    const library = await indexedLibrary(engine, {
      't.png': '',
      'prop.max': buildScene({ bitmaps: ['t.png', 'other.png'] }),
      'set.max': buildScene({ bitmaps: ['t.png'], xrefs: ['prop.max'] }),
      'shot.max': buildScene({ xrefs: ['set.max'] }),
    });
    const fields = '{ links { from { name } to { name } } }';
    const { impact, scene } = await library.query(
      `{ impact(path: "t.png", maxDepth: 1) ${fields} scene(path: "set.max") { dependencies(first: 2) ${fields} } }`,
    );
    const pairs = ({ links }: any) =>
      links.map(({ from, to }: any) => `${from.name} ${to.name}`).sort();
    expect(pairs(impact)).toEqual(['prop.max t.png', 'set.max prop.max', 'set.max t.png']);
    expect(pairs(scene.dependencies)).toEqual(pairs(impact));
  });
});

describeBrowser('the graph', () => {
  it('has users to the left and dependencies to the right, to a chosen depth', async () => {
    const { page } = await visit(await sample(), '#/file?path=pier.max&tab=graph&users=1');
    const graph = card(page, 'Graph');
    const place = async (name: string) => (await link(graph, name).boundingBox())!;
    await shows(graph, '4 users: 1 shown, 3 beyond this depth.');
    expect((await place('harbor.max')).x).toBeLessThan((await place('pier.max')).x);
    expect((await place('crate.max')).x).toBeGreaterThan((await place('pier.max')).x);
    await button(page, 'More levels of users').click();
    await shows(graph, '4 users: 4 shown.');
    await eventually(() => graph.locator('.arrow.weak').count()).toBe(1);
    await page.getByLabel('Only what loads').check();
    await shows(graph, '3 users: 3 shown.');

    const fitted = await place('pier.max');
    const frame = (await page.locator('.viewport').boundingBox())!;
    await page.mouse.move(frame.x + 5, frame.y + 5);
    await page.mouse.down();
    await page.mouse.move(frame.x + 45, frame.y + 5, { steps: 2 });
    await page.mouse.up();
    await eventually(async () => (await place('pier.max')).x).toBeCloseTo(fitted.x + 40);
    await page.mouse.wheel(0, -200);
    await eventually(async () => (await place('pier.max')).width).toBeGreaterThan(fitted.width);
    await page.keyboard.press('0');
    await eventually(() => place('pier.max')).toEqual(fitted);
  });

  it('accounts for more users than fit a page, and finds one of them', async () => {
    const library = await sample();
    const scene = buildScene({ bitmaps: ['P:\\Harbor\\textures\\wood_planks_old.png'] });
    const names = Array.from({ length: 1100 }, (_, index) => `sq${index % 2}/s${index}.max`);
    writeFiles(library.folder, Object.fromEntries(names.map((name) => [name, scene])));
    await library.index();
    const { page } = await visit(library, '#/file?path=wood_planks_old.png&tab=graph');
    const graph = card(page, 'Graph');
    await shows(graph, '1,100 users: 1,100 in 2 groups.');
    await graph.getByRole('button', { name: /550 files.*sq1/ }).click();
    await shows(page.getByRole('dialog'), '1–50 of 550');
    await page.keyboard.press('Escape');
    await page.getByLabel('Find in the graph').fill('s999.');
    await link(graph, 's999.max').waitFor();
    await shows(graph, '1 shown, 1,099 in 2 groups');

    await tab(page, 'Used by').click();
    const users = card(page, 'Everything it affects');
    await button(users, 'Next page').click();
    await shows(users, '51–100 of 1,100');
  });
});
