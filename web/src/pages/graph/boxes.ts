import { folderOf } from '../../format.ts';
import type { GraphFile, Side } from './side.ts';

/** One file, or a group of files at one depth. */
export interface Box {
  id: string;
  files: GraphFile[];
  /** Of a group: all its files lie at some depth under this. */
  folder: string;
  /** The group has only the files of its folder that no other box has. */
  isRest: boolean;
}

/** Every file is in exactly one box, and no depth has more than `breadth` boxes. */
export function boxesOf(side: Side, breadth: number, filter = ''): Box[] {
  const wanted = filter.trim().toLowerCase();
  const matches = (file: GraphFile) => wanted !== '' && file.path.toLowerCase().includes(wanted);
  const onward = new Map<string, number>();
  for (const { from, to } of side.links) {
    const near = side.direction === 'users' ? to : from;
    onward.set(near, (onward.get(near) ?? 0) + 1);
  }
  const interest = (file: GraphFile) => (onward.get(file.path) ?? 0) + (file.missing ? 1 : 0);

  return [...groupBy(side.files, ({ depth }) => depth)].flatMap(([depth, files]) => {
    // Those that were asked for stand alone; failing that, those that lead on or are missing.
    const alone = wanted
      ? files.filter(matches).slice(0, breadth - 2)
      : files
          .filter(interest)
          .sort((a, b) => interest(b) - interest(a))
          .slice(0, Math.floor(breadth / 3));
    return column(files, alone, breadth).map((members) => {
      const folder = commonFolder(members);
      const own = new Set(members);
      const name = members.length === 1 ? members[0]?.path : `${depth}:${members[0]?.path}`;
      const isRest = files.some((file) => !own.has(file) && file.path.startsWith(`${folder}/`));
      return { id: `${side.direction}:${name}`, files: members, folder, isRest };
    });
  });
}

function column(files: GraphFile[], alone: GraphFile[], breadth: number): GraphFile[][] {
  if (files.length <= breadth) return files.map((file) => [file]);
  const room = breadth - alone.length;
  const parts = partsOf(files.filter((file) => !alone.includes(file)));
  const groups =
    parts.length > room
      ? [...parts.slice(0, room - 1), parts.slice(room - 1).flat()]
      : refine(parts, room);
  return [...alone.map((file) => [file]), ...groups];
}

/** Opens the largest group whose parts all fit, for as long as there is one. */
function refine(groups: GraphFile[][], room: number): GraphFile[][] {
  for (const group of groups.toSorted((a, b) => b.length - a.length)) {
    const parts = partsOf(group);
    if (parts.length > 1 && groups.length - 1 + parts.length <= room) {
      return refine([...groups.filter((other) => other !== group), ...parts], room);
    }
  }
  return groups;
}

/** By the folders under their common one, largest first; one by one where there is none. */
function partsOf(files: GraphFile[]): GraphFile[][] {
  const start = commonFolder(files).length + 1;
  const branchOf = ({ path }: GraphFile) =>
    path.slice(start, Math.max(start, path.indexOf('/', start)));
  const branches = [...groupBy(files, branchOf).values()];
  return branches.length > 1
    ? branches.sort((a, b) => b.length - a.length)
    : files.map((file) => [file]);
}

function commonFolder(files: GraphFile[]): string {
  let folder = folderOf(files[0]?.path ?? '');
  for (const { path } of files) {
    while (folder && !path.startsWith(`${folder}/`)) folder = folderOf(folder);
  }
  return folder;
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
