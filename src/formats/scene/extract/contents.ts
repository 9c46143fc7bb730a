import { hasThumbnail } from '../../../maxfile/thumbnail.ts';
import type { AssetUseFact, SceneContents } from '../facts/contents.ts';
import { type KnownUses, extractAssetUses } from './asset-uses.ts';
import type { Assets } from './assets.ts';
import { extractAttributes } from './attributes.ts';
import { extractClasses, extractRenderer } from './classes.ts';
import { extractContainers } from './containers.ts';
import { extractCustomStreams } from './custom-streams.ts';
import { extractMaterials } from './materials.ts';
import { extractObjectLinks } from './object-links.ts';
import { extractObjects } from './objects.ts';
import type { OpenedScene } from './open-scene.ts';
import { readScriptStreams, readScriptedItems } from './scripted.ts';
import { extractScripts } from './scripts.ts';
import { extractSkins } from './skins.ts';
import { extractTotals } from './totals.ts';
import { extractWeakReferences } from './weak-references.ts';
import { extractXRefItems } from './xref-items.ts';

export function extractContents(
  scene: OpenedScene,
  assets: Assets,
  known: KnownUses,
): SceneContents {
  const { items, problems } = scene;
  /** A kind of fact that fails is a problem on the scene, and the other kinds are kept. */
  const kind = <T>(name: string, extract: () => T): T | undefined => {
    items.resetSteps();
    const facts = problems.attempt(`The ${name}`, extract);
    items.resetSteps();
    return facts;
  };

  const objects = kind('objects', () => extractObjects(scene));
  const streams = readScriptStreams(scene);
  const scripted = kind('scripted parameters', () => readScriptedItems(scene, streams)) ?? [];
  const attributes = kind('attributes', () =>
    extractAttributes(items, assets, scripted, streams.sources),
  ) ?? { definitions: [], attributes: [] };

  const contents = {
    objects: objects ?? [],
    materials: kind('materials', () => extractMaterials(items)) ?? [],
    xrefItems: kind('XRef objects', () => extractXRefItems(scene, assets)) ?? [],
    containers: kind('containers', () => extractContainers(scene, assets)) ?? [],
    ...attributes,
    weakReferences: kind('weak references', () => extractWeakReferences(items, scripted)) ?? [],
    skins: kind('bones', () => extractSkins(items)) ?? [],
    scripts: kind('scripts', () => extractScripts(scene, streams, attributes)) ?? [],
    // After those that may find an item damaged, which rules out "nothing uses it".
    assetUses:
      kind('uses of assets', () => extractAssetUses(scene, assets, known)) ??
      assets.list.map((_, asset) => unknownUse(asset)),
    ...extractClasses(scene),
    renderer: extractRenderer(items),
    totals: extractTotals(scene.summary),
    hasThumbnail: kind('thumbnail', () => hasThumbnail(scene.file)) ?? false,
    customStreams: extractCustomStreams(scene),
  };
  const withFiles = contents.assetUses.flatMap((use) => use.objects);
  const objectLinks = kind('links between objects', () => extractObjectLinks(items, withFiles));
  return Object.assign(contents, { objectLinks: objectLinks ?? null });
}

/** What is left to say where the contents cannot be kept: nothing, but that each asset may be used. */
export function noContents(assets: readonly unknown[]): SceneContents {
  return {
    objects: [],
    materials: [],
    xrefItems: [],
    objectLinks: null,
    containers: [],
    definitions: [],
    attributes: [],
    weakReferences: [],
    skins: [],
    scripts: [],
    assetUses: assets.map((_, asset) => unknownUse(asset)),
    classes: [],
    plugins: [],
    renderer: null,
    totals: null,
    hasThumbnail: false,
    customStreams: [],
  };
}

function unknownUse(asset: number): AssetUseFact {
  return { asset, place: 'OTHER', map: null, material: null, objects: [] };
}
