import { FormatError } from '../../../maxfile/problem.ts';
import { composed } from '../../../text/fold.ts';
import type { ContainerFact } from '../../../formats/scene/facts/contents.ts';
import type { SceneFacts } from '../../../formats/scene/facts/facts.ts';
import { AssetFinder, filesOf, isAsset, type NamedFile } from './files.ts';
import type { DeclaredContainer, Manifest } from '../../../formats/manifest/schema.ts';

/** Each container is held against every entry of its name, file by file. */
const MAX_COMPARISONS = 500_000;

export type MatchedEntries = (DeclaredContainer | undefined)[];

/** By name, then by content: equal entries are compared once. */
type Entries = Map<string, Map<string, DeclaredContainer[]>>;

/**
 * The manifest's entry for each of the scene's containers; none for a nested one that it may leave
 * out. Throws `MANIFEST_MISMATCH`.
 */
export function matchContainers(manifest: Manifest, facts: SceneFacts): MatchedEntries {
  const { containers, objects } = facts.contents;
  const names = new Map(objects.map(({ key, name }) => [key, name]));
  const nameOf = ({ object }: ContainerFact) => composed(names.get(object) ?? '');
  const finder = new AssetFinder(facts.assets);
  const left = grouped(manifest.containers);
  const nested = underDefinitions(manifest, facts, nameOf);
  let comparisons = 0;

  const take = (container: ContainerFact) => {
    const name = nameOf(container);
    const sameName = [...(left.get(name) ?? [])];
    const differences = sameName.map(([, equals]) => {
      const entry = equals[0] as DeclaredContainer;
      comparisons += 1 + (entry.alternateDefinitions?.length ?? 0);
      if (comparisons > MAX_COMPARISONS) throw mismatch(`too many containers are named "${name}"`);
      return difference(entry, container, facts, finder);
    });
    const [fitting, other] = sameName.filter((_, at) => differences[at] === null);
    if (!fitting && nested.has(container.object)) return undefined;
    if (!fitting) throw mismatch(`the container "${name}" ${differences[0] ?? absence(left)}`);
    if (other) {
      throw mismatch(`several containers are named "${name}", and nothing tells them apart`);
    }
    const [content, equals] = fitting;
    if (equals.length === 1) left.get(name)?.delete(content);
    return equals.pop();
  };
  const required = containers.filter(({ object }) => !nested.has(object));
  const optional = containers.filter(({ object }) => nested.has(object));
  const entries = new Map([...required, ...optional].map((each) => [each, take(each)]));
  const [extra] = listed(left);
  if (extra) throw mismatch(`the scene has no container "${extra.name.slice(0, 200)}"`);

  // Where nested ones share a name and one is left out, an entry may be meant for either.
  const unlisted = new Set(optional.filter((each) => !entries.get(each)).map(nameOf));
  for (const each of optional) if (unlisted.has(nameOf(each))) entries.delete(each);
  return containers.map((each) => entries.get(each));
}

/** The nodes under a container that may have a definition. No script can tell which are saved. */
function underDefinitions(
  manifest: Manifest,
  { contents }: SceneFacts,
  nameOf: (container: ContainerFact) => string,
): Set<number> {
  const defined = manifest.containers.filter((entry) => filesOf(entry).definitions?.length !== 0);
  const declared = new Set(defined.map(({ name }) => composed(name)));
  const children = new Map<number | null, number[]>();
  for (const { key, parent } of contents.objects)
    if (!children.get(parent)?.push(key)) children.set(parent, [key]);
  const under = new Set(
    contents.containers
      .filter((each) => each.definitions.length > 0 || declared.has(nameOf(each)))
      .flatMap(({ object }) => children.get(object) ?? []),
  );
  for (const key of under) for (const child of children.get(key) ?? []) under.add(child);
  return under;
}

export function mismatch(cause: string): FormatError {
  return new FormatError('MANIFEST_MISMATCH', `it no longer matches the scene: ${cause}`);
}

function grouped(entries: readonly DeclaredContainer[]): Entries {
  const byName: Entries = new Map();
  for (const entry of entries) {
    const [name, content] = [composed(entry.name), JSON.stringify(entry)];
    const sameName = byName.get(name) ?? new Map<string, DeclaredContainer[]>();
    byName.set(name, sameName);
    if (!sameName.get(content)?.push(entry)) sameName.set(content, [entry]);
  }
  return byName;
}

function listed(entries: Entries): DeclaredContainer[] {
  return [...entries.values()].flatMap((sameName) => [...sameName.values()].flat());
}

/** Naming what the manifest has instead shows a rename, or a stray space. */
function absence(left: Entries): string {
  const names = listed(left).map(({ name }) => JSON.stringify(name.slice(0, 200)));
  return `is not in it${names.length > 0 ? ` (it has ${names.slice(0, 3).join(', ')})` : ''}`;
}

/** What both sides state must agree. A list that the bytes leave empty is the manifest's to fill. */
function difference(
  entry: DeclaredContainer,
  read: ContainerFact,
  { assets }: SceneFacts,
  finder: AssetFinder,
) {
  const { definitions, alternates } = filesOf(entry);
  const fits = (file: NamedFile | null | undefined, asset: number | null | undefined) =>
    file && typeof asset === 'number'
      ? isAsset(file, assets[asset])
      : !file && typeof asset !== 'number';

  const { length } = read.contents;
  if ((entry.contentCount ?? length) !== length) {
    return `has ${length} objects, not ${entry.contentCount}`;
  }
  if (definitions && read.definitions.length > 0) {
    const isSame =
      read.definitions.every((asset) => definitions.some((file) => fits(file, asset))) &&
      definitions.every((file) => read.definitions.some((asset) => fits(file, asset)));
    if (!isSame) return 'has another definition';
  }
  if (alternates && read.alternates.length > 0) {
    const longer = alternates.length > read.alternates.length ? alternates : read.alternates;
    if (!longer.every((_, at) => fits(alternates[at], read.alternates[at]))) {
      return 'has other alternates';
    }
  }
  const current = read.currentAlternateIndex;
  if (current !== null && (entry.currentAlternateIndex ?? current) !== current) {
    return `has alternate ${current} as the current one, not ${entry.currentAlternateIndex}`;
  }
  const gone = [...(definitions ?? []), ...(alternates ?? [])].find(
    (file) => file && file.ids.length > 0 && finder.find(file) === null,
  );
  return gone ? `does not name ${gone.path}` : null;
}
