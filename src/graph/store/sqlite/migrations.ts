// A step may take its SQL from the model only until its format is released. Write it out then.
import { ContentHash } from '../../model/content-hashes.ts';
import { Script } from '../../model/contents/attributes.ts';
import { Container, Contains } from '../../model/contents/containers.ts';
import { SceneDetails, Thumbnail } from '../../model/contents/details.ts';
import { UsesXRef } from '../../model/contents/objects.ts';
import { packedKinds } from '../../model/contents/pack/layout.ts';
import { ContentPack, packContents } from '../../model/contents/pack/pack.ts';
import { DocumentReference } from '../../model/documents.ts';
import { DependsOn, File } from '../../model/files.ts';
import { Directory, Folder, SearchedDirectory } from '../../model/folders.ts';
import { Mention } from '../../model/mentions.ts';
import { Reference } from '../../model/references.ts';
import { PathChange, Retarget, RetargetStep } from '../../model/retargets.ts';
import type { Field, FieldName, Kind } from '../../query/kind.ts';
import { add } from '../../query/change.ts';
import type { Connection } from './connection.ts';
import { packTables } from './packs/tables.ts';
import {
  columnDefinition,
  columnsOf,
  createIndex,
  createStatements,
  quoted,
  rowReader,
  storedName,
} from './tables.ts';
import { applyChange } from './writes.ts';

/** SQL, or work that needs more than SQL. It runs inside the upgrade's transaction. */
export type Migration = string | ((connection: Connection) => void);

/** What upgrades from each older format to the next. */
export const migrations: Readonly<Record<number, Migration>> = {
  1: (connection) => {
    connection.database.exec(tablesOfFormat2());
    packTablesOfRows(connection);
  },
};

function tablesOfFormat2(): string {
  return [
    ...addColumns(Folder, 'maxFolders', 'subfolderSettings', 'readerVersion', 'drives'),
    ...addColumns(RetargetStep, 'modifiedMsBefore', 'sameFile', 'linkTarget'),
    ...addColumns(Directory, 'identity', 'away'),
    ...addColumns(File, 'coverage', 'userPaths'),
    createIndex(File, ['coverage']),
    ...addColumns(Reference, 'role', 'shownBy'),
    ...addColumns(DependsOn, 'wholeScene', 'shortWays'),
    ...addColumns(Retarget, 'allowed'),
    ...addColumns(Retarget, 'delivery', 'deliveredTo', 'totalSize'),
    ...addColumns(Retarget, 'packingFacts', 'deliveredHashes'),
    ...addColumns(PathChange, 'referenceId', 'inDocument', 'matches'),
    ...[ContentHash, DocumentReference, Mention, SearchedDirectory].flatMap(createStatements),
    'INSERT INTO "SearchedDirectory" SELECT "id", "folderId", "path", "entries" FROM "Lookout"',
    'DROP TABLE "Lookout"',
    ...packTables.flatMap(createStatements),
    ...[Container, Contains, DependsOn, Script, Thumbnail, UsesXRef].flatMap(remake),
  ].join(';');
}

function addColumns<R>(kind: Kind<R>, ...names: FieldName<R>[]): string[] {
  return names.map(
    (name) =>
      `ALTER TABLE ${quoted(kind.name)} ADD ${columnDefinition(name, kind.fields[name] as Field)}`,
  );
}

/** For what ALTER TABLE cannot change: foreign keys, indexes, computed columns, and whether rows have ids. */
function remake(kind: Kind<unknown>): string[] {
  const table = quoted(kind.name);
  const stored = Object.entries(kind.fields).map(([name, field]) =>
    quoted(storedName(name, field)),
  );
  return [
    `CREATE TABLE remade AS SELECT * FROM ${table}`,
    `DROP TABLE ${table}`,
    ...createStatements(kind),
    `INSERT INTO ${table} (${stored.join(', ')}) SELECT ${columnsOf(kind)} FROM remade`,
    'DROP TABLE remade',
  ];
}

/** Format 1 has a table for each packed kind. */
function packTablesOfRows(connection: Connection): void {
  const scenes = connection.rows(`SELECT "sceneId" FROM ${quoted(SceneDetails.name)}`);
  for (const sceneId of scenes.map(([id]) => String(id))) {
    const rows = packedKinds.map((kind) => {
      const [key = ''] = kind.key.map(quoted);
      const sql = `SELECT ${columnsOf(kind)} FROM ${quoted(kind.name)}
        WHERE ${key} >= @sceneId AND ${key} < @sceneId || '/'`;
      const all = connection.rows(sql, { sceneId }).map(rowReader(kind as Kind));
      return [kind.name, all.filter(({ isItem }) => !isItem)] as const;
    });
    applyChange(connection, add(ContentPack, [packContents(sceneId, Object.fromEntries(rows))]));
  }
  for (const { name } of packedKinds.toReversed())
    connection.database.exec(`DROP TABLE ${quoted(name)}`);
}
