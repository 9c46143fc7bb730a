// A step may take its SQL from the model only until its format is released. Write it out then.
import { ContentHash } from '../../model/content-hashes.ts';
import { DocumentReference } from '../../model/documents.ts';
import { File } from '../../model/files.ts';
import { Directory, Folder, SearchedDirectory } from '../../model/folders.ts';
import { Mention } from '../../model/mentions.ts';
import { Reference } from '../../model/references.ts';
import { PathChange, Retarget, RetargetStep } from '../../model/retargets.ts';
import type { Field, FieldName, Kind } from '../../query/kind.ts';
import { columnDefinition, createIndex, createStatements, quoted } from './tables.ts';

/** The SQL that upgrades from each older format to the next. */
export const migrations: Readonly<Record<number, string>> = {
  1: [
    ...addColumns(Folder, 'maxFolders', 'subfolderSettings', 'readerVersion'),
    ...addColumns(RetargetStep, 'modifiedMsBefore', 'sameFile', 'linkTarget'),
    ...addColumns(Directory, 'identity', 'away'),
    ...addColumns(File, 'coverage', 'userPaths'),
    createIndex(File, ['coverage']),
    ...addColumns(Reference, 'role'),
    ...addColumns(Retarget, 'allowed'),
    ...addColumns(Retarget, 'delivery', 'deliveredTo', 'totalSize'),
    ...addColumns(Retarget, 'packingFacts', 'deliveredHashes'),
    ...addColumns(PathChange, 'referenceId', 'inDocument', 'matches'),
    ...[ContentHash, DocumentReference, Mention, SearchedDirectory].flatMap(createStatements),
    'INSERT INTO "SearchedDirectory" SELECT "id", "folderId", "path", "entries" FROM "Lookout"',
    'DROP TABLE "Lookout"',
  ].join(';'),
};

function addColumns<R>(kind: Kind<R>, ...names: FieldName<R>[]): string[] {
  return names.map(
    (name) =>
      `ALTER TABLE ${quoted(kind.name)} ADD ${columnDefinition(name, kind.fields[name] as Field)}`,
  );
}
