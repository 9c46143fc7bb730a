import { remove, type Change } from '../query/change.ts';
import { linked, related } from '../query/where.ts';
import { contentParts, contentShared } from './contents/index.ts';
import { DependsOn, File, Problem } from './files.ts';
import { Package, PackageComponent } from './packages.ts';
import { part, type Part, type Shared } from './part.ts';
import { Reference, ResolvesTo, XRefScene } from './references.ts';
import { Include } from './scripts.ts';

/** In the order in which they can be added: after the references and the shared nodes. */
export const parts: readonly Part[] = [
  part(XRefScene, (sceneId) => ({ sceneId })),
  ...contentParts,
  part(Include, (fileId) => ({ fileId })),
  part(Package, (fileId) => ({ fileId })),
  part(PackageComponent, (fileId) => ({ fileId })),
];

export const shared: readonly Shared[] = contentShared;

/** Takes away all that was read from these files; the files themselves stay. */
export function removeFacts(fileIds: readonly string[]): Change[] {
  if (fileIds.length === 0) return [];
  const ids = { in: fileIds };
  return [
    ...parts.map(({ removeOf }) => removeOf(fileIds)).reverse(),
    remove(DependsOn, { fromId: ids }),
    remove(ResolvesTo, { has: linked('fromId', Reference, { sceneId: ids }) }),
    remove(Reference, { sceneId: ids }),
    remove(Problem, { fileId: ids }),
  ];
}

/** Takes away what is in the graph only because something once named it. */
export function removeOrphans(): Change[] {
  const orphan = {
    folderId: null,
    and: [
      { not: { has: related(ResolvesTo, 'toId') } },
      { not: { has: related(DependsOn, 'toId') } },
    ],
  };
  return [
    remove(Problem, { has: linked('fileId', File, orphan) }),
    remove(File, orphan),
    ...shared.map(({ removeUnused }) => removeUnused()),
  ];
}
