// Follows the paths in assets that name other files: scripts, packages and documents.
import { packageFormat } from '../../formats/package/index.ts';
import { scriptFormat } from '../../formats/script/index.ts';
import { DocumentReference, type DocumentReferenceRow } from '../../graph/model/documents.ts';
import { takenBy } from '../../graph/model/file-rows.ts';
import { File, type DependsOnRow, type FileRow } from '../../graph/model/files.ts';
import { PackageComponent, type PackageComponentRow } from '../../graph/model/packages.ts';
import { Include, type IncludeRow } from '../../graph/model/scripts.ts';
import { linked, type Where } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { loadingOf, PLAIN_USE } from '../../graph/traversal/rules.ts';
import { Reach } from '../../paths/reach.ts';
import type { FileFacts } from '../read/reading.ts';
import type { Run } from '../run.ts';
import { followComponent } from './components.ts';
import { followDocumentReference, resolverFor } from './documents.ts';
import { followInclude } from './includes.ts';

export interface ResolvedAssetPaths {
  rows: FileFacts['rows'];
  targets: FileRow[];
  links: DependsOnRow[];
}

export const indexedScriptsAndPackages: Where<FileRow> = {
  folderId: { present: true },
  ...takenBy([scriptFormat, packageFormat]),
};

export async function resolveAssetPaths(
  run: Run,
  file: FileRow,
  rows: FileFacts['rows'],
): Promise<ResolvedAssetPaths> {
  const { disk } = run;
  const { settings, resolver } = await resolverFor(run, file);
  const reach = new Reach(settings, disk.platform);
  const around = { disk, reach, folder: file.directory, resolver };
  const includes = await Promise.all(
    ((rows[Include.name] ?? []) as IncludeRow[]).map((row) => followInclude(row, around)),
  );
  const components = await Promise.all(
    ((rows[PackageComponent.name] ?? []) as PackageComponentRow[]).map((row) =>
      followComponent(row, around),
    ),
  );
  const paths = await Promise.all(
    ((rows[DocumentReference.name] ?? []) as DocumentReferenceRow[]).map((row) =>
      followDocumentReference(row, resolver),
    ),
  );

  const all = [...includes, ...components, ...paths];
  const edge = {
    fromId: file.id,
    toScene: false,
    wholeScene: null,
    shortWays: null,
    ...loadingOf([PLAIN_USE]),
  };
  return {
    rows: {
      ...rows,
      [Include.name]: includes.map(({ row }) => row),
      [PackageComponent.name]: components.map(({ row }) => row),
      [DocumentReference.name]: paths.map(({ row }) => row),
    },
    targets: all.flatMap(({ files }) => files),
    links: all.flatMap(({ row, files }) =>
      files.map(({ id }) => ({ ...edge, toId: id, sourceId: row.id })),
    ),
  };
}

/** The ids of the scripts and packages whose paths may lead elsewhere now that files of these names changed. */
export async function assetsNaming(
  store: GraphStore,
  moved: readonly string[],
  edited: readonly string[],
): Promise<string[]> {
  const [cameOrWent, rewritten] = [{ nameKey: { in: moved } }, { nameKey: { in: edited } }];
  // Through a link, a file may have another name than the path gives.
  const leadsThere = { has: linked('targetId', File, cameOrWent) };
  const groups = await Promise.all([
    store.group(Include, {
      by: ['fileId'],
      where: { or: [cameOrWent, leadsThere, { ...rewritten, not: { status: 'OK' } }] },
    }),
    store.group(PackageComponent, {
      by: ['fileId'],
      where: {
        or: [
          cameOrWent,
          { ...rewritten, found: false },
          ...(moved.length > 0 ? [{ many: true }] : []),
        ],
      },
    }),
  ]);
  return groups.flat().flatMap(({ key }) => key.fileId ?? []);
}
