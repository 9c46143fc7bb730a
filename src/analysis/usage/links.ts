// A file has one row, under its real path. Others may know it by the name of a link.
import type { FileRow } from '../../graph/model/files.ts';
import { Alias } from '../../graph/model/folders.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { lazy } from '../../lazy.ts';
import { baseName, joinPath, parentOf } from '../../paths/local-path.ts';
import { extensionOf } from '../../text/extension.ts';
import { fold } from '../../text/fold.ts';
import type { EvidenceSource } from './evidence.ts';

/**
 * Makes a source give each file the evidence of the links to it as well: of those to the file
 * itself, or also of those to its folder.
 */
export function throughLinks(store: GraphStore) {
  const linksByTarget = lazy(async () => {
    const links = new Map<string, string[]>();
    for (const { path, realPath } of await store.find(Alias))
      if (!links.get(realPath)?.push(path)) links.set(realPath, [path]);
    return links;
  });
  return (source: EvidenceSource, { toFolder = false } = {}): EvidenceSource =>
    async (files) => {
      const links = await linksByTarget();
      if (links.size === 0) return source(files);
      const spellings = files.map((file) => {
        const folders = (toFolder && links.get(file.directory)) || [];
        const paths = [
          ...(links.get(file.path) ?? []),
          ...folders.map((folder) => joinPath(folder, file.name)),
        ];
        return [file, ...paths.map((path) => seenAt(path, file))];
      });
      const found = await source(spellings.flat());
      let end = 0;
      return spellings.map(({ length }) => found.slice(end, (end += length)).flat());
    };
}

function seenAt(path: string, file: FileRow): FileRow {
  const name = baseName(path);
  return {
    ...file,
    path,
    pathKey: fold(path),
    directory: parentOf(path),
    name,
    nameKey: fold(name),
    extension: extensionOf(name),
  };
}
