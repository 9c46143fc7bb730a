import type { DefinitionFact, SceneContents } from '../../../formats/scene/facts/contents.ts';
import {
  AttributeDefinition,
  Carries,
  CustomAttribute,
  type CustomAttributeRow,
} from '../../../graph/model/contents/attributes.ts';
import { textKey } from '../../../graph/model/contents/keys.ts';
import { Holds, WeakReference } from '../../../graph/model/contents/objects.ts';
import { digest } from '../../../text/digest.ts';
import { idsIn, type Draft, type Ids } from './draft.ts';
import { addParameters } from './parameters.ts';
import { scriptId } from './scripts.ts';

/** Instances that are alike become one row: a scene may carry hundreds of equal leftovers. */
export function addAttributes(draft: Draft, materialIds: Ids): Ids {
  const { attributes, weakReferences } = draft.contents;
  const definitionIds = addDefinitions(draft);
  const ownerNames = namesOfOwners(draft.contents);
  const holders = new Set(weakReferences.map(({ holder }) => holder));
  const alike = new Map<string, { row: CustomAttributeRow; objects: Set<string> }>();
  const ids = new Map<number, string>();

  for (const { key, definition, owner, ownerKind, objects, parameters } of attributes) {
    const definitionId = definitionIds[definition];
    if (!definitionId) continue;
    const ownerName = ownerNames.get(owner) ?? null;
    const materialId = materialIds(owner);
    const shape = { definitionId, ownerKind, ownerName, materialId };
    const likeness = holders.has(key) ? `${key}` : JSON.stringify([shape, parameters]);

    let group = alike.get(likeness);
    if (!group) {
      const row = { id: draft.id('a', key), sceneId: draft.sceneId, ...shape, copies: 0 };
      alike.set(likeness, (group = { row, objects: new Set() }));
      draft.add(CustomAttribute, row);
      addParameters(draft, row.id, parameters);
    }
    const toId = group.row.id;
    group.row.copies++;
    ids.set(key, toId);
    for (const fromId of draft.objectIds(objects)) {
      if (!group.objects.has(fromId)) draft.add(Carries, { fromId, toId });
      group.objects.add(fromId);
    }
  }
  return idsIn(ids);
}

export function addWeakReferences(draft: Draft, attributeIds: Ids): void {
  const { weakReferences, classes } = draft.contents;
  weakReferences.forEach((fact, position) => {
    const { kind, parameter, index, dangling } = fact;
    const id = draft.id('w', position);
    draft.add(WeakReference, {
      id,
      sceneId: draft.sceneId,
      kind,
      attributeId: attributeIds(fact.holder),
      holderName: classes[fact.holderClass ?? -1]?.name ?? null,
      parameter,
      index,
      targetId: draft.objectId(fact.target),
      dangling,
    });
    for (const fromId of draft.objectIds(fact.objects)) draft.add(Holds, { fromId, toId: id });
  });
}

/** Gives the ids in the order of the scene's definitions. */
function addDefinitions(draft: Draft): string[] {
  const known = new Set<string>();
  const stored = new Set(draft.contents.scripts.map(({ text }) => text));
  return draft.contents.definitions.map((definition) => {
    const { kind, name, source } = definition;
    const classId = hasLastingId(definition) ? definition.classId : null;
    const script = source && stored.has(source) ? scriptId('ATTRIBUTE_DEFINITION', source) : null;
    const id = `d${digest(`${kind} ${classId} ${script} ${name}`)}`;
    if (!known.has(id)) {
      known.add(id);
      const nameKey = textKey(name);
      draft.add(AttributeDefinition, { id, kind, name, nameKey, classId, scriptId: script });
    }
    return id;
  });
}

/** 3ds Max makes up an id each time that it meets an attribute definition without an `attribID`. */
function hasLastingId({ kind, source }: DefinitionFact): boolean {
  return kind !== 'ATTRIBUTE' || /\battribID\s*:/i.test(source ?? '');
}

function namesOfOwners({ objects, materials, classes }: SceneContents) {
  const names = new Map<number | null, string | null>();
  for (const { key, name } of materials) names.set(key, name);
  for (const { key, name, class: position } of objects.flatMap(({ modifiers }) => modifiers)) {
    names.set(key, name ?? classes[position]?.name ?? null);
  }
  return names;
}
