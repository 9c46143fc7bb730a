import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeSampleProject } from '../../../examples/sample/write-project.ts';
import { isImageName } from '../../../src/formats/image/index.ts';
import { readImageHeader } from '../../../src/formats/image/read-header.ts';
import { readScene } from '../../../src/formats/scene/read-scene.ts';
import { bufferSource } from '../../../src/maxfile/compound/source.ts';
import { Disk } from '../../../src/paths/disk.ts';
import { Resolver } from '../../../src/paths/resolver.ts';
import { tempFolder } from '../../support/temp.ts';

const { folder, mappings, scenes: scenePaths, texture } = writeSampleProject(tempFolder());
const inside = (path) => path.slice(folder.length + 1);
const stat = (file) => statSync(`${folder}/${file}`, { bigint: true });
const files = readdirSync(folder, { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => stat(file).isFile());

const scenes = {};
const references = [];

beforeAll(async () => {
  const resolver = new Resolver({ mappings, searchPaths: [], folders: [folder] }, new Disk());
  for (const path of scenePaths) {
    const { facts } = await readScene(path);
    const { resolutions, problems } = await resolver.resolve(path, facts.assets);
    scenes[inside(path)] = {
      ...facts.contents,
      ...facts,
      resolutions,
      problems: [...facts.problems, ...problems],
    };
    references.push(...resolutions.map((resolution) => ({ scene: inside(path), ...resolution })));
  }
});

const withStatus = (status) =>
  references.filter((each) => each.status === status).map(({ target }) => inside(target.path));

describe('the sample project', () => {
  it('reads without a problem, and every scene has a thumbnail', () => {
    expect(Object.values(scenes).flatMap(({ problems }) => problems)).toEqual([]);
    expect(Object.keys(scenes).filter((path) => !scenes[path].hasThumbnail)).toEqual([
      'materials/harbor.mat',
    ]);
  });

  it('has only the faults that it means to show', () => {
    expect(withStatus('MISSING')).toEqual(['textures/sign_paint.png', 'props/rowing_boat.max']);
    expect(withStatus('FOUND_ELSEWHERE')).toEqual(['textures/shared/tarp.png']);
    expect(withStatus('OUTPUT')).toHaveLength(3);
    const used = references
      .flatMap(({ target, members }) => [target, ...members])
      .map(({ path }) => inside(path));
    const unused = files.filter((file) => isImageName(file) && !used.includes(file));
    expect(unused.sort()).toEqual(['archive/sign_paint.png', 'textures/wood_planks_old.png']);
  });

  it('leads from a shot to its texture through three xrefs', () => {
    const chain = [
      'shots/sh010.max',
      'sets/harbor.max',
      'sets/pier.max',
      'props/crate.max',
      inside(texture),
    ];
    const links = references.map(({ scene, target }) => `${scene} > ${inside(target.path)}`);
    for (const [at, to] of chain.slice(1).entries())
      expect(links).toContain(`${chain[at]} > ${to}`);
  });

  it('has an overlay, a disabled xref, and one file saved after the scene that xrefs it', () => {
    const having = (flag) =>
      Object.keys(scenes).filter((path) => scenes[path].xrefScenes.some((xref) => xref[flag]));
    expect(having('overlay')).toEqual(['sets/harbor.max']);
    expect(having('disabled')).toEqual(['shots/sh030.max']);
    const newer = references.filter(
      ({ scene, target }) => target.entry?.modifiedMs > stat(scene).mtimeMs + 1n,
    );
    expect(newer.map(({ target }) => inside(target.path))).toEqual(['props/barrel.max']);
  });

  it('has one broken XRef item and one dangling bone', () => {
    const { xrefItems, resolutions } = scenes['shots/sh020.max'];
    const broken = xrefItems.filter(({ asset, sourceName }) =>
      scenes[inside(resolutions[asset].target.path)].objects.every(
        ({ name }) => name !== sourceName,
      ),
    );
    expect(broken.map(({ sourceName }) => sourceName)).toEqual(['Lantern']);
    const dangling = Object.values(scenes).flatMap(({ weakReferences }) =>
      weakReferences.filter((each) => each.dangling),
    );
    expect(dangling).toMatchObject([{ parameter: 'bones', index: 4 }]);
  });

  it('stamps the hero wherever it appears', () => {
    const isHero = ({ name, value }) => name === 'asset_name' && value === 'hero';
    const stamped = Object.keys(scenes).filter((path) =>
      scenes[path].attributes.some(({ parameters }) => parameters.some(isHero)),
    );
    expect(stamped).toEqual(['characters/hero.max', 'shots/sh010.max', 'shots/sh020.max']);
    expect(scenes['shots/sh010.max'].objects).toContainEqual(
      expect.objectContaining({ name: 'hero:Spine', namespace: 'hero' }),
    );
  });

  it('has real images, one with alpha and one of high dynamic range', () => {
    const header = (file) => readImageHeader(bufferSource(readFileSync(`${folder}/${file}`)), file);
    const having = (trait) => files.filter((file) => isImageName(file) && header(file)[trait]);
    expect(having('hasAlpha')).toEqual(['textures/fishing_net.png']);
    expect(having('highDynamicRange')).toEqual(['textures/sky_dusk.hdr']);
  });

  it('restores a changed file when written again, and touches no other', () => {
    const original = readFileSync(texture);
    writeFileSync(texture, 'changed');
    const others = () =>
      files.filter((file) => file !== inside(texture)).map((file) => stat(file).ctimeNs);
    const before = others();
    writeSampleProject(folder);
    expect(readFileSync(texture)).toEqual(original);
    expect(others()).toEqual(before);
  });
});
