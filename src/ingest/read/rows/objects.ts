import { partId } from '../../../graph/model/ids.ts';
import { textKey } from '../../../graph/model/contents/keys.ts';
import {
  AssetUse,
  SceneObject,
  SkinnedTo,
  UsesAsset,
  UsesXRef,
  XRefItem,
} from '../../../graph/model/contents/objects.ts';
import type { Draft, Ids } from './draft.ts';

export function addObjects(draft: Draft, classIds: Ids, materialIds: Ids): void {
  const { objects, classes, skins } = draft.contents;
  const skinned = new Set(skins.map(({ object }) => object));
  const ifAny = (list: string[]) => (list.length > 0 ? list : null);
  for (const object of objects) {
    const { key, name, namespace, layer, modifiers, userProperties } = object;
    draft.add(SceneObject, {
      id: draft.id('o', key),
      sceneId: draft.sceneId,
      name,
      nameKey: textKey(name),
      namespace,
      classId: classIds(object.class),
      category: classes[object.class ?? -1]?.category ?? null,
      parentId: draft.objectId(object.parent),
      materialId: materialIds(object.material),
      layer,
      layerKey: layer === null ? null : textKey(layer),
      modifiers: ifAny(modifiers.map((each) => each.name ?? classes[each.class]?.name ?? '')),
      modifierClassIds: ifAny(modifiers.map((each) => classIds(each.class) ?? '')),
      userProperties,
      skinned: skinned.has(key),
    });
  }
  for (const { object, bones } of skins) {
    const fromId = draft.objectId(object);
    if (fromId) for (const toId of draft.objectIds(bones)) draft.add(SkinnedTo, { fromId, toId });
  }
}

export function addAssetUses(draft: Draft, materialIds: Ids): void {
  const users = new Map<number, Set<number>>();
  draft.contents.assetUses.forEach(({ asset, place, map, material, objects }, position) => {
    draft.add(AssetUse, {
      id: draft.id('u', position),
      referenceId: draft.referenceId(asset),
      place,
      mapId: materialIds(map),
      materialId: materialIds(material),
      objectKeys: draft.objectKeys(objects),
    });
    const keys = users.get(asset) ?? new Set();
    users.set(asset, keys);
    for (const key of objects) keys.add(key);
  });
  for (const [asset, keys] of users) {
    const toId = draft.referenceId(asset);
    for (const fromId of draft.objectIds(keys)) draft.add(UsesAsset, { fromId, toId });
  }
}

/** A proxy is an item of its own, so that it is joined to its source like any other. */
export function addXRefItems(draft: Draft): void {
  const { sceneId } = draft;
  for (const { key, kind, proxy, objects, ...source } of draft.contents.xrefItems) {
    const ownId = draft.id('i', key);
    const add = (id: string, { asset, sourceName }: typeof source, proxyId: string | null) => {
      draft.add(XRefItem, {
        id,
        sceneId,
        referenceId: draft.referenceId(asset),
        kind,
        sourceName,
        sourceKey: textKey(sourceName),
        isProxy: id !== ownId,
        proxyId,
      });
      for (const fromId of draft.objectIds(objects)) draft.add(UsesXRef, { fromId, toId: id });
      return id;
    };
    add(ownId, source, proxy && add(partId(ownId, 'p', ''), proxy, null));
  }
}
