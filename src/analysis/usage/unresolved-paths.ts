import { DocumentReference, type DocumentReferenceRow } from '../../graph/model/documents.ts';
import { File, type FileRow } from '../../graph/model/files.ts';
import { PackageComponent } from '../../graph/model/packages.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../graph/model/references.ts';
import { Include, type IncludeRow } from '../../graph/model/scripts.ts';
import { through } from '../../graph/query/query.ts';
import type { Where } from '../../graph/query/where.ts';
import { filesById } from '../../graph/store/scan.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { parentOf } from '../../paths/local-path.ts';
import { storedName } from '../../paths/stored-path.ts';
import { hasUnknownPlaceholder } from '../../paths/tokens.ts';
import { compareNames, fold } from '../../text/fold.ts';
import { byName, fitsFolder } from './by-name.ts';
import { evidenceBy, type Evidence, type EvidenceSource } from './evidence.ts';

/** A search leaves a note when it could not look at a place that comes before its hit. */
export const UNRESOLVED = {
  or: [
    { status: { in: ['MISSING', 'UNDETERMINED', 'NOT_NEEDED'] } },
    { status: { in: ['FOUND_ELSEWHERE', 'INSTALLATION'] }, note: { present: true } },
  ],
} as const;

/**
 * For each file, the references that do not lead to it but may mean it on a workstation: they miss
 * a file of its name, tile or frame, or found another while their own path was out of reach.
 */
export function referencesWanting(store: GraphStore) {
  const named = byName<ReferenceRow>(store, Reference, UNRESOLVED);
  return async (files: readonly FileRow[]): Promise<ReferenceRow[][]> => {
    const [direct, listed] = await Promise.all([named(files), listsMissing(store, files)]);
    return files.map((file, index) => {
      const fitting = (direct[index] ?? []).filter(({ storedPath, scenePath }) =>
        fitsFolder(storedPath, scenePath, file),
      );
      const wanting = [...fitting, ...(listed.get(file.nameKey) ?? [])].filter(
        (reference) => !hasFound(reference, file),
      );
      return [...new Map(wanting.map((reference) => [reference.id, reference])).values()].sort(
        (a, b) => compareNames(a.scenePath, b.scenePath) || a.position - b.position,
      );
    });
  };
}

export function unresolvedReferences(store: GraphStore): EvidenceSource {
  const wanting = referencesWanting(store);
  return async (files) =>
    (await wanting(files)).map((rows, index) =>
      rows.map((row) => {
        const by = { id: row.sceneId, path: row.scenePath };
        if (!row.nameKey.endsWith('.ifl') || files[index]?.extension === 'ifl')
          return pathEvidence(by, row, row.id);
        const how = `stores ${row.storedPath}, a list that misses an image of this name`;
        return evidenceBy('UNRESOLVED_PATH', by, row.storedPath, how, row.id);
      }),
    );
}

/** The same for the paths in documents, scripts and packages. */
export function unresolvedAssetPaths(store: GraphStore): EvidenceSource {
  const inDocuments = byName<DocumentReferenceRow>(store, DocumentReference, UNRESOLVED);
  return async (files) => {
    const names = files.map(({ nameKey }) => nameKey);
    const [paths, includes, components] = await Promise.all([
      inDocuments(files),
      store.findEach(Include, 'nameKey', names, { where: UNRESOLVED_INCLUDE }),
      store.findEach(PackageComponent, 'nameKey', names, { where: { found: false } }),
    ]);
    const packages = await filesById(
      store,
      components.flat().map(({ fileId }) => fileId),
    );
    return files.map((file, index) => {
      const rows = [
        ...(paths[index] ?? []).filter(
          (row) => fitsFolder(row.storedPath, row.filePath, file) && !hasFound(row, file),
        ),
        ...(includes[index] ?? []).filter(({ targetId }) => targetId !== file.id),
        ...(components[index] ?? []).map(({ fileId, moduleName }) => ({
          fileId,
          filePath: packages.get(fileId)?.path ?? '',
          storedPath: moduleName,
        })),
      ];
      return rows.map(({ fileId, filePath, storedPath }) =>
        pathEvidence({ id: fileId, path: filePath }, { storedPath: storedPath ?? '' }),
      );
    });
  };
}

const UNRESOLVED_INCLUDE: Where<IncludeRow> = {
  or: [{ status: 'MISSING' }, { status: 'FOUND_ELSEWHERE', note: { present: true } }],
};

function pathEvidence(
  by: Pick<FileRow, 'id' | 'path'>,
  { storedPath }: { storedPath: string },
  referenceId?: string,
): Evidence {
  return hasUnknownPlaceholder(storedName(storedPath))
    ? evidenceBy(
        'PLACEHOLDER',
        by,
        storedPath,
        `stores ${storedPath}, whose placeholder could stand for it`,
        referenceId,
      )
    : evidenceBy(
        'UNRESOLVED_PATH',
        by,
        storedPath,
        `stores ${storedPath}, which does not lead to it here and may mean it`,
        referenceId,
      );
}

/** By a file's name, the references to image lists that miss an image of that name. */
async function listsMissing(store: GraphStore, files: readonly FileRow[]) {
  const absent = await store.find(File, {
    where: { nameKey: { in: files.map(({ nameKey }) => nameKey) }, exists: false },
  });
  const lists = await store.findEach(
    Reference,
    through(ResolvesTo, 'toId', 'fromId'),
    absent.map(({ id }) => id),
    {
      where: { nameKey: { suffix: '.ifl' }, missingCount: { gt: 0 } },
    },
  );
  const byKey = new Map<string, ReferenceRow[]>();
  absent.forEach(({ nameKey }, index) =>
    byKey.set(nameKey, [...(byKey.get(nameKey) ?? []), ...(lists[index] ?? [])]),
  );
  return byKey;
}

function hasFound(
  { status, targetId, patternKey }: Pick<ReferenceRow, 'status' | 'targetId' | 'patternKey'>,
  file: FileRow,
): boolean {
  if (status !== 'FOUND_ELSEWHERE') return false;
  return targetId === file.id || parentOf(patternKey ?? '') === fold(file.directory);
}
