import { File } from '../../../graph/model/files.ts';
import { Mention } from '../../../graph/model/mentions.ts';
import { related } from '../../../graph/query/where.ts';
import type { GraphStore } from '../../../graph/store/store.ts';
import { baseName, parentOf } from '../../../paths/local-path.ts';
import { parseStoredPath } from '../../../paths/stored-path.ts';
import { variableIn } from '../../../paths/variables.ts';
import { fold } from '../../../text/fold.ts';
import { filesAt, knownUsers, possibleUsers, type User } from '../../guards/users.ts';
import type { Plan } from '../plan.ts';
import type { Destinations } from './destinations.ts';
import { leadsTo } from './script-users.ts';

/** Tells of the possible users that the move may break, and notes all users for the apply. */
export async function addPossibleUsers(store: GraphStore, plan: Plan, destinations: Destinations) {
  const folders = [...destinations.folders.keys()];
  const paths = [...destinations.files.keys(), ...folders];
  const possible = await possibleUsers(store, paths);
  const namingFolders = new Set((await knownUsers(store, folders)).map(({ path }) => path));
  // A list that no scene loads is only a possible user, and has been followed all the same.
  const lists = new Set<string | null>();
  const followed = new Set<string>();
  for (const { reference, before, refusal } of plan.changes) {
    const { origin, scenePath, written, storedPath } = reference;
    if (origin === 'IMAGE_LIST') lists.add(scenePath);
    if (refusal === null && destinations.rootOf(before.target.path))
      followed.add(`${scenePath}\0${written?.storedPath ?? storedPath}`);
  }

  const isFollowed = ({ path, basis }: User) => {
    const { kind, text = null } = basis?.evidence ?? {};
    if (kind === 'UNRESOLVED_PATH' || kind === 'PLACEHOLDER')
      return followed.has(`${path}\0${text}`);
    if (kind === 'NAMED_FOLDER')
      return namingFolders.has(path) && destinations.folders.has(text ?? '');
    return false;
  };
  for (const user of possible) {
    const { doubt, path, description } = user;
    if (!doubt || lists.has(path) || isFollowed(user) || movesAlong(destinations, user)) continue;
    const code = doubt === 'UNREAD_FILES' ? 'USERS_UNKNOWN' : 'POSSIBLE_USER';
    plan.risk(doubt, code, path, description);
  }
  plan.head.users = [...(await knownUsers(store, paths)), ...possible].map(({ key }) => key);
}

/** What moves together finds the rest as before, unless its text names the folder that they leave. */
function movesAlong(destinations: Destinations, { path, basis }: User): boolean {
  if (path === null || !basis) return false;
  const [file, text] = [basis.file.path, basis.evidence.text ?? ''];
  if (!destinations.keepsWay(path, file)) return false;
  if (leadsTo(path, text, file)) return leadsTo(destinations.of(path), text, destinations.of(file));
  const left = fold(baseName(destinations.rootOf(file)?.from ?? parentOf(file)));
  const { segments } = parseStoredPath(text);
  return !variableIn(segments[0] ?? '') && !segments.some((name) => fold(name) === left);
}

/** A document that cannot be followed may find what it names from its own folder. */
export async function documentsLeavingNames(store: GraphStore, destinations: Destinations) {
  const leaving = (await filesAt(store, [...destinations.files.keys()])).filter(
    ({ path, directory, kind, coverage }) =>
      kind === 'ASSET' &&
      coverage === 'NAMES_ONLY' &&
      parentOf(destinations.of(path)) !== directory,
  );
  const has = related(File, 'nameKey', { exists: true }, 'nameKey');
  const ids = leaving.map(({ id }) => id);
  const mentions = await store.findEach(Mention, 'fileId', ids, { where: { has } });
  const names = [...new Set(mentions.flat().map(({ nameKey }) => nameKey))];
  const rows = await store.findEach(File, 'nameKey', names, { where: { exists: true } });
  const byName = new Map(names.map((name, index) => [name, rows[index] ?? []]));

  return leaving.flatMap(({ path }, index) => {
    const lost = mentions[index]?.find(({ nameKey, text }) => {
      const files = (byName.get(nameKey) ?? []).map((file) => file.path);
      const meant = files.find((file) => leadsTo(path, text, file));
      return meant
        ? !leadsTo(destinations.of(path), text, destinations.of(meant))
        : !files.some((file) => destinations.keepsWay(path, file));
    });
    if (!lost) return [];
    const message = `${path} has "${lost.text}" in it, which is not rewritten and may not be found from another folder.`;
    return [{ path, message }];
  });
}
