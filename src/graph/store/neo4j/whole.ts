import { randomInt } from 'node:crypto';
import { int } from 'neo4j-driver';
import { Folder, type FolderRow } from '../../model/folders.ts';
import { kinds } from '../../model/index.ts';
import { add, put, remove, update, type Change } from '../../query/change.ts';
import { FORMAT_VERSION, incompleteError, isImporting } from '../format.ts';
import { notEmptyError, type WholeStores } from '../whole.ts';
import { addressOf } from './address.ts';
import { Connection } from './connection.ts';
import { META } from './meta.ts';
import { openNeo4jStore } from './open.ts';
import { writeEachInParts, writeInParts } from './parts.ts';
import { OURS } from './patterns.ts';
import { withSnapshot } from './snapshot.ts';
import { rowWriter } from './values.ts';
import { Writer } from './writer.ts';
import { stepsOf, type Step } from './writes.ts';

export const wholeNeo4jStores: WholeStores = {
  withSnapshot: (url, work) =>
    connected(url, async (connection) => {
      await setUp(url);
      return withSnapshot(connection, work);
    }),

  checkRows: (kind, rows) => rows.forEach(rowWriter(kind, [])),

  /**
   * In many transactions. Until the last, the format keeps other processes from opening and
   * writing, and the folders are unfinished, so a server that is running trusts no verdict.
   */
  fill: (url, additions, replace) =>
    connected(url, async (connection) => {
      const writer = await claim(connection, url, replace);
      const erasing = kinds.toReversed().map((kind) => remove(kind, {}));
      if (replace) await writeEachInParts(writer, kinds, erasing);
      const folders: FolderRow[] = [];
      for await (const change of additions)
        await writeInParts(writer, kinds, [withUnfinishedFolders(change, folders)]);
      await writer.write([...stepsOf([put(Folder, folders)], kinds), setFormat(FORMAT_VERSION)]);
    }),
};

async function connected<T>(url: string, work: (connection: Connection) => Promise<T>): Promise<T> {
  const connection = new Connection(addressOf(url, process.env));
  try {
    return await work(connection);
  } finally {
    await connection.close();
  }
}

/** Opening creates or upgrades it. */
async function setUp(url: string): Promise<void> {
  await (await openNeo4jStore(url)).close();
}

/** Gives the only writer that can write from now on. An earlier import loses that right too. */
async function claim(connection: Connection, url: string, replace: boolean): Promise<Writer> {
  const { location } = connection.address;
  const stored = await connection.read<number | undefined>(
    `MATCH (meta:${META}) RETURN meta.format`,
  );
  const isTakeOver = stored !== undefined && isImporting(stored);
  if (!isTakeOver) await setUp(url);
  else if (!replace) throw incompleteError(location);

  const mustBeEmpty: Step = {
    text: `RETURN EXISTS { MATCH (:${OURS}) }`,
    parameters: {},
    check(hasNodes) {
      if (hasNodes) throw notEmptyError(location);
    },
  };
  const own = -randomInt(1, 2 ** 31);
  await new Writer(connection, isTakeOver ? stored : FORMAT_VERSION).write([
    ...(replace ? [] : [mustBeEmpty]),
    ...stepsOf([update(Folder, {}, { unfinished: true })], kinds),
    setFormat(own),
  ]);
  return new Writer(connection, own);
}

function setFormat(format: number): Step {
  const text = `MATCH (meta:${META}) SET meta.format = $format`;
  return { text, parameters: { format: int(format) } };
}

/** Puts the folders, as they really are, into `folders`. */
function withUnfinishedFolders(change: Change, folders: FolderRow[]): Change {
  if (change.kind !== Folder || change.op !== 'add') return change;
  const rows = change.rows as readonly FolderRow[];
  folders.push(...rows);
  return add(
    Folder,
    rows.map((row) => ({ ...row, unfinished: true })),
  );
}
