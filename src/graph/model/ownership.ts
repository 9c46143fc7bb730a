import { remove, type Change } from '../query/change.ts';
import { conjuncts, linked, related, type Where } from '../query/where.ts';
import { ContentHash } from './content-hashes.ts';
import { contentParts, contentShared } from './contents/index.ts';
import { ContentPack } from './contents/pack/pack.ts';
import { DocumentReference } from './documents.ts';
import { DependsOn, File, Problem, type FileRow } from './files.ts';
import { Mention } from './mentions.ts';
import { Package, PackageComponent } from './packages.ts';
import { part, type Part, type Shared } from './part.ts';
import { Reference, ResolvesTo, XRefScene } from './references.ts';
import { Include } from './scripts.ts';

/** In the order in which they can be added: after the references and the shared nodes. */
export const parts: readonly Part[] = [
  part(XRefScene, (sceneId) => ({ sceneId })),
  ...contentParts,
  part(Mention, (fileId) => ({ fileId })),
  part(DocumentReference, (fileId) => ({ fileId })),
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

/** The files for which these changes hold a `removeFacts`. */
export function filesLosingFacts(changes: readonly Change[]): string[] {
  return changes
    .flatMap((each) =>
      each.op === 'remove' && each.kind === ContentPack ? conjuncts(each.where) : [],
    )
    .flatMap((ids) => (ids.op === 'in' ? ids.values.map(String) : []));
}

/** A file that is in no indexed folder, and that nothing names any more. */
const orphan: Where<FileRow> = {
  folderId: null,
  and: [
    { not: { has: related(ResolvesTo, 'toId') } },
    { not: { has: related(DependsOn, 'toId') } },
  ],
};

/** Takes away what is in the graph only because something once named it. */
export function removeOrphans(): Change[] {
  // One that was read goes in a later run, once `removeFacts` has taken its facts.
  const bare = { ...orphan, coverage: null };
  return [
    remove(Problem, { has: linked('fileId', File, bare) }),
    remove(File, bare),
    remove(ContentHash, { not: { has: linked('id', File, { exists: true }) } }),
    ...shared.map(({ removeUnused }) => removeUnused()),
  ];
}
