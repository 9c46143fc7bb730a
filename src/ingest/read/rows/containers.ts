import { LOCKS } from '../../../formats/manifest/container-rules.ts';
import type { DeclaredContainer } from '../../../formats/manifest/schema.ts';
import {
  Container,
  Contains,
  DefinedBy,
  type ContainerRow,
} from '../../../graph/model/contents/containers.ts';
import { filesOf } from '../manifest/files.ts';
import type { CompletedContainer } from './declared-containers.ts';
import type { Draft } from './draft.ts';

export function addContainers(draft: Draft, containers: readonly CompletedContainer[]): void {
  for (const { read, declared, definitions, alternates, currentAlternateIndex } of containers) {
    const objectId = draft.objectId(read.object);
    if (!objectId) continue;
    const id = draft.id('c', read.object);
    const files = declared && filesOf(declared);
    const originOf = (value: unknown) => ((value ?? null) === null ? 'INFERRED' : 'DECLARED');

    draft.add(Container, {
      id,
      sceneId: draft.sceneId,
      objectId,
      definitionsOrigin: originOf(files?.definitions),
      alternatesOrigin: originOf(files?.alternates),
      alternateCount: alternates.length,
      currentAlternateIndex,
      currentAlternateOrigin:
        currentAlternateIndex === null ? null : originOf(declared?.currentAlternateIndex),
      accessType: declared?.accessType ?? null,
      ...inheritedAccess(declared),
      lockedContents: declared?.lockedContents
        ? LOCKS.filter((lock) => declared.lockedContents?.includes(lock))
        : null,
      proxyType: declared?.proxyType ?? null,
      editingUser: declared?.editingUser || null,
      updateNeeded: declared?.updateNeeded ?? null,
    });
    for (const toId of draft.objectIds(read.contents)) draft.add(Contains, { fromId: id, toId });
    definitions.forEach(({ asset, role }, position) => {
      draft.add(DefinedBy, { fromId: id, toId: draft.referenceId(asset), role, position });
    });
    alternates.forEach((asset, position) => {
      if (asset === null) return;
      const toId = draft.referenceId(asset);
      draft.add(DefinedBy, { fromId: id, toId, role: 'ALTERNATE', position });
    });
  }
}

/** With no source, the inherited access type is the container's own. */
function inheritedAccess(
  declared: DeclaredContainer | undefined,
): Pick<ContainerRow, 'inheritedAccessType' | 'inheritedAccessOrigin'> {
  if (declared?.inheritedAccessType) {
    return { inheritedAccessType: declared.inheritedAccessType, inheritedAccessOrigin: 'DECLARED' };
  }
  const files = declared && filesOf(declared);
  const own = files?.definitions && !files.source ? (declared?.accessType ?? null) : null;
  return { inheritedAccessType: own, inheritedAccessOrigin: own && 'INFERRED' };
}
