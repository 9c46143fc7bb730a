import type { SceneFacts, XRefSceneFact } from '../../../formats/scene/facts/facts.ts';
import { Thumbnail, thumbnailId } from '../../../graph/model/contents/details.ts';
import { storedNameKey } from '../../../graph/model/file-rows.ts';
import { partId } from '../../../graph/model/ids.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { XRefScene, type XRefSceneRow } from '../../../graph/model/references.ts';
import { loadingOf, PLAIN_USE, type Use } from '../../../graph/traversal/rules.ts';
import { extensionOf } from '../../../text/extension.ts';
import { fold } from '../../../text/fold.ts';
import type { Asset } from '../manifest/files.ts';
import type { SceneManifest } from '../manifest/read-manifest.ts';
import type { DeclaredReference, FileFacts, ReadTask } from '../reading.ts';
import { addAttributes, addWeakReferences } from './attributes.ts';
import { addClasses, addPlugins } from './classes.ts';
import { addContainers } from './containers.ts';
import { completeContainers, containerUses } from './declared-containers.ts';
import { addDetails } from './details.ts';
import { Draft, referenceId } from './draft.ts';
import { addMaterials } from './materials.ts';
import { mentionRows } from './mentions.ts';
import { addAssetUses, addObjects, addXRefItems } from './objects.ts';
import { addScripts } from './scripts.ts';
import { shownByIn } from './shown-by.ts';

export function sceneRows(
  scene: ReadTask,
  facts: SceneFacts,
  manifest: SceneManifest,
  png: Uint8Array | null,
): FileFacts {
  const { release, maxVersion, compression, hasAssetTable } = facts;
  const readState = facts.complete ? 'COMPLETE' : 'PARTIAL';
  const coverage = !facts.searchedForNames ? 'UNREAD' : facts.complete ? 'FOLLOWED' : 'NAMES_ONLY';
  const { assets, containers } = completeContainers(facts, manifest.containers);
  const inContainers = containerUses(facts, containers);

  const draft = new Draft(scene.id, facts.contents);
  const asXRef = new Map<number, Use[]>();
  for (const xref of facts.xrefScenes) {
    draft.add(XRefScene, xrefRow(draft, xref));
    if (!asXRef.get(xref.asset)?.push(xref)) asXRef.set(xref.asset, [xref]);
  }
  addContents(draft, extensionOf(scene.name) === 'mat');
  addContainers(draft, containers);
  addDetails(draft, facts.problems, manifest.source);
  if (png) draft.add(Thumbnail, { id: thumbnailId(scene.id), sceneId: scene.id, png });
  const shownBy = shownByIn(draft, facts.problems);

  return {
    fields: { kind: 'SCENE', readState, release, maxVersion, compression, hasAssetTable, coverage },
    problems: [...facts.problems, ...manifest.problems],
    references: assets.map((asset, position) => {
      const uses = (asset.onlyXRefScenes ? asXRef : inContainers).get(position) ?? [];
      return referenceRow(scene, asset, position, uses, shownBy(position));
    }),
    rows: { ...draft.finished(), [Mention.name]: mentionRows(scene.id, facts.mentions) },
  };
}

function addContents(draft: Draft, isLibrary: boolean): void {
  addPlugins(draft);
  const classIds = addClasses(draft);
  const materialIds = addMaterials(draft, classIds, isLibrary);
  addObjects(draft, classIds, materialIds);
  addAssetUses(draft, materialIds);
  addXRefItems(draft);
  addScripts(draft);
  addWeakReferences(draft, addAttributes(draft, materialIds));
}

/** `uses` is empty unless they are known to be all that the scene does with the file. */
function referenceRow(
  scene: ReadTask,
  asset: Asset,
  position: number,
  uses: readonly Use[],
  shownBy: string | null,
): DeclaredReference {
  const { type, storedPath, origin, assetId, lastFoundPath } = asset;
  const lastSeparator = Math.max(storedPath.lastIndexOf('\\'), storedPath.lastIndexOf('/'));
  const { nested, active, activeNested } = loadingOf(uses.length > 0 ? uses : [PLAIN_USE]);
  return {
    id: referenceId(scene.id, position),
    sceneId: scene.id,
    scenePath: scene.path,
    position,
    origin,
    assetId,
    type,
    typeKey: fold(type),
    storedPath,
    storedKey: fold(storedPath).replaceAll('\\', '/'),
    storedFolder: storedPath.slice(0, lastSeparator + 1),
    nameKey: storedNameKey(storedPath),
    lastFoundPath,
    role: asset.isOutput ? 'OUTPUT' : asset.isOptional ? 'OPTIONAL' : null,
    shownBy,
    nested,
    active,
    activeNested,
  };
}

function xrefRow(draft: Draft, { asset, parent, ...options }: XRefSceneFact): XRefSceneRow {
  const { sceneId } = draft;
  return {
    id: partId(sceneId, 'x', options.index),
    sceneId,
    referenceId: referenceId(sceneId, asset),
    parentId: draft.objectId(parent),
    ...options,
  };
}
