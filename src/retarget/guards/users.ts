import type { Evidence } from '../../analysis/usage/evidence.ts';
import { Verdicts } from '../../analysis/usage/verdict.ts';
import { DocumentReference } from '../../graph/model/documents.ts';
import { DependsOn, File, type FileRow } from '../../graph/model/files.ts';
import { Reference, ResolvesTo, type ReferenceRow } from '../../graph/model/references.ts';
import type { RetargetRow } from '../../graph/model/retargets.ts';
import { through } from '../../graph/query/query.ts';
import { linked } from '../../graph/query/where.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { digest } from '../../text/digest.ts';
import { fold } from '../../text/fold.ts';
import { Refusal } from '../types.ts';
import { allows, howToAllow, type Override } from './overrides.ts';

/** The references that lead to any of these files, directly or through a token or a list. */
export async function referencesTo(
  store: GraphStore,
  paths: readonly string[],
): Promise<ReferenceRow[]> {
  const ids = (await filesAt(store, paths)).map(({ id }) => id);
  const rows = await store.findEach(Reference, through(ResolvesTo, 'toId', 'fromId'), ids);
  return [...new Map(rows.flat().map((row) => [row.id, row])).values()];
}

export async function filesAt(store: GraphStore, paths: readonly string[]): Promise<FileRow[]> {
  const wanted = new Set(paths);
  const files = (await store.findEach(File, 'pathKey', paths.map(fold))).flat();
  return files.filter(({ path }) => wanted.has(path));
}

/** One way in which a file is used or may be, with a key that a plan can remember it by. */
export interface User {
  key: string;
  /** Of the file that uses it, where there is one. */
  path: string | null;
  /** Null for a path that leads to it. */
  doubt: Extract<Override, 'POSSIBLE_USERS' | 'UNREAD_FILES'> | null;
  description: string;
  /** For a possible user: which file it may use, and how. */
  basis?: { file: FileRow; evidence: Evidence };
}

/** The scenes and documents whose paths lead to these files. */
export async function knownUsers(store: GraphStore, paths: readonly string[]): Promise<User[]> {
  const ids = (await filesAt(store, paths)).map(({ id }) => id);
  const inDocuments = await store.findEach(DependsOn, 'toId', ids, {
    where: { has: linked('fromId', File, { kind: 'ASSET' }) },
  });
  const documents = await store.findEach(DocumentReference, 'id', [
    ...new Set(inDocuments.flat().map(({ sourceId }) => sourceId)),
  ]);
  const uses = [
    ...(await referencesTo(store, paths)).filter(({ status }) => status !== 'OUTPUT'),
    ...documents.flat().map(({ filePath, storedPath }) => ({ scenePath: filePath, storedPath })),
  ];
  return uses.map(({ scenePath, storedPath }) => ({
    key: digest(`${scenePath}\0${storedPath}`),
    path: scenePath,
    doubt: null,
    description: `${scenePath} has begun to use ${storedPath} since the plan.`,
  }));
}

/** From the files' verdicts. What moves together is no possible user of the rest. */
export async function possibleUsers(store: GraphStore, paths: readonly string[]): Promise<User[]> {
  const files = await filesAt(store, paths);
  const own = new Set(paths);
  const users = (await new Verdicts(store).of(files)).flatMap(({ evidence }, index) =>
    evidence
      .filter(
        ({ kind, by }) =>
          kind !== 'SERVICE_FILE' && !(kind === 'COMPANION' && own.has(by?.path ?? '')),
      )
      .map((each): User => {
        const { kind, by, description } = each;
        const isGeneral = kind === 'NOT_READ';
        const message = isGeneral
          ? `Some users may be unknown. ${description}`
          : `${files[index]?.path} has a possible user: ${description}`;
        return {
          key: digest(message),
          path: isGeneral ? null : (by?.path ?? null),
          doubt: isGeneral ? 'UNREAD_FILES' : 'POSSIBLE_USERS',
          description: message,
          basis: { file: files[index] as FileRow, evidence: each },
        };
      }),
  );
  return [...new Map(users.map((user) => [user.key, user])).values()];
}

/** Refuses to take files away from under a user that the plan does not know of, by its path or its key. */
export async function checkNoOtherUsers(
  store: GraphStore,
  leaving: readonly string[],
  known: ReadonlySet<string>,
  retarget: RetargetRow,
): Promise<void> {
  const isNew = ({ key, path }: User) => !known.has(key) && !known.has(path ?? '');
  const other = (await knownUsers(store, leaving)).find(isNew);
  if (other) throw new Refusal(other.description);
  if (retarget.activity !== 'APPLY') return;
  // A scene that the plan rewrites was weighed when planned. Its text may repeat its old path.
  for (const { doubt, description } of (await possibleUsers(store, leaving)).filter(isNew)) {
    if (doubt && !allows(retarget, doubt)) throw new Refusal(`${description} ${howToAllow(doubt)}`);
  }
}
