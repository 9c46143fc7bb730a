import { it, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import { describeBrowser } from '../support/browser.ts';
import { libraryOn } from '../support/library.ts';
import { testStore } from '../support/stores.ts';
import { tempFolder, writeFiles } from '../support/temp.ts';
import { card, eventually, link, shows, tab, visit } from './support.ts';

const STOCK = 'C:\\Program Files\\Autodesk\\3ds Max 2024\\maps\\uvwunwrap\\uv_checker.png';
const other = (path: string) => ({ type: 'Other', path });
const shader = { osl: { file: 'P:\\mine.osl', source: 'shader mine() {}' } };

const files = {
  'set.max': buildScene({
    bitmaps: ['P:\\maps\\wood.png', 'P:\\maps\\gone.png', STOCK, 'P:\\maps\\skin_<attr:age>.png'],
    materialEditor: ['P:\\maps\\idle.png'],
    assets: [other('P:\\look.mtl'), other('P:\\car.fbx')],
    objects: [
      {
        name: 'Sign',
        userProperties: { decal: 'logo.png' },
        material: { name: 'M', maps: [shader] },
      },
    ],
  }),
  'look.mtl': 'newmtl a\nmap_Kd maps/rust.png\nmap_Ks maps/lost.png\n',
  'car.fbx': '; FBX 7.4.0 project file\nObjects: {\n}\n',
  ...Object.fromEntries(
    ['wood.png', 'wood.tx', 'rust.png', 'logo.png', 'spare.png', 'skin_old.png'].map((name) => [
      `maps/${name}`,
      name,
    ]),
  ),
};

async function studio() {
  const library = libraryOn(await testStore(), tempFolder(files));
  onTestFinished(() => library.close());
  await library.index({ settings: { mappings: [parseMapping(`P:\\=${library.folder}`)] } });
  return library;
}

describeBrowser('verdicts', () => {
  it('opens a file with its verdict, and leads to who may use it', async () => {
    const { page, home } = await visit(await studio(), '#/file?path=logo.png');
    await shows(page.locator('.file-head'), 'logo.png Possibly used');
    await shows(
      page.locator('.evidence'),
      /set.max has ".*logo.png" in an object's user properties/,
    );
    await shows(card(page, 'Everything it affects'), 'not a sure answer');
    await link(page.locator('.evidence'), 'set.max').click();
    await shows(page.locator('h1'), 'set.max');

    await page.goto(`${home}#/file?path=spare.png`);
    await shows(page.locator('main'), /spare.png Not used.*Nothing in the indexed folders uses it/);
    await page.goto(`${home}#/file?path=rust.png`);
    await shows(
      page.locator('main'),
      /rust.png Used.*look.mtl \S+ Direct, as map_Kd in line 2.*set.max \S+ look.mtl/,
    );
  });

  it('keeps not used and possibly used apart, and is sure of none while a scene is unreadable', async () => {
    const library = await studio();
    const { page, home } = await visit(library, '#/problems?tab=unused');
    await shows(card(page, 'Not used').locator('.name'), /^spare.png$/);
    await shows(card(page, 'Possibly used'), /wood.tx \S+ wood.png is in use/);
    await shows(card(page, 'Possibly used'), /skin_old.png \S+ set.max stores/);
    await shows(tab(page, 'Unused'), /^Unused 1$/);

    writeFiles(library.folder, { 'broken.max': 'not a scene' });
    await library.index();
    await shows(page.locator('.notice'), /No file is surely unused.*broken.max/);
    await shows(card(page, 'Not used'), 'No file is surely unused');
    await shows(card(page, 'Possibly used'), /spare.png \S+ Nothing that was read names it/);
    await page.goto(home);
    await shows(card(page, 'Health'), 'Unused 0 none is sure');
  });

  it('counts as missing only what someone must fix', async () => {
    const { page } = await visit(await studio(), '');
    await link(page, /^Missing 3/).click();
    await shows(tab(page, 'Missing'), /^Missing 3$/);
    await shows(card(page, 'Missing files'), /gone.png Shown in the scene set.max/);
    await shows(card(page, 'Missing files'), /idle.png Only in the material editor set.max/);
    await shows(card(page, 'Missing in documents'), /lost.png \S+ look.mtl \S+ 3 map_Ks/);
    await shows(card(page, 'Cannot be followed here'), '1 path');
    await shows(card(page, 'Not needed'), '1 path');
    const installation = card(page, 'Part of a 3ds Max installation');
    await installation.getByRole('button', { name: 'uvwunwrap' }).click();
    await link(installation, 'uv_checker.png').click();
    await shows(page.locator('.file-head'), 'uv_checker.png Not on disk Comes with 3ds Max');
  });

  it('draws only missing files as missing', async () => {
    const { page, home } = await visit(await studio(), '#/file?path=set.max');
    const absent = (title: string) => card(page, title).locator('.absent .name');
    await shows(card(page, 'Stored paths').locator('tbody'), /Comes with 3ds Max/);
    const names = async (title: string) => (await absent(title).allInnerTexts()).sort();
    await eventually(() => names('Stored paths')).toEqual(['gone.png', 'idle.png']);
    await shows(card(page, 'Everything it needs'), /could not be followed.*car.fbx.*lost.png/);
    await eventually(() => names('Everything it needs')).toEqual([
      'gone.png',
      'idle.png',
      'lost.png',
    ]);

    await page.goto(`${home}#/file?path=set.max&tab=graph&breadth=20`);
    await shows(page.locator('.box'), 'uv_checker.png Not on disk');
    await eventually(async () =>
      (await page.locator('.box.absent bdi').allInnerTexts()).sort(),
    ).toEqual(['gone.png', 'idle.png', 'lost.png']);
    await page.goto(`${home}#/search?only=absent`);
    await shows(page.locator('tbody'), /uv_checker.png .* Not on disk/);
    await shows(page.locator('tbody'), /gone.png \S+ Not found/);
  });

  it("lists a document's paths, and says when it could not be followed", async () => {
    const { page, home } = await visit(await studio(), '#/file?path=look.mtl');
    await shows(
      card(page, 'Stored paths'),
      /2 map_Kd maps\/rust.png OK.*3 map_Ks maps\/lost.png Missing/,
    );
    await page.goto(`${home}#/file?path=car.fbx`);
    await shows(page.locator('.notice'), 'This document could not be followed');
  });
});
