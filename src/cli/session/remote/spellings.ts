// This machine and the server may have the same folder under different paths. What both know is the
// path that scenes store, so that is the way from one to the other.
import { realpathSync } from 'node:fs';
import type { Drive } from '../../../paths/drives.ts';
import { isInside } from '../../../paths/local-path.ts';
import { applyMappings } from '../../../paths/mappings.ts';
import type { Mapping } from '../../../paths/types.ts';
import { fold } from '../../../text/fold.ts';

export interface ServerPaths {
  folders: readonly string[];
  mappings: readonly Mapping[];
}

export interface Spellings {
  /** With these the server understands this machine's paths. */
  mappings: Mapping[];
  /** Those of the user's that lead to a place of their own, and not to one that the server maps. */
  unknown: Mapping[];
}

export function spellingsFor(
  server: ServerPaths,
  given: readonly Mapping[],
  drives: readonly Drive[],
): Spellings {
  const isServers = ({ from, to }: Mapping) => applyMappings(from, server.mappings) === to;
  const leadsToServer = ({ to }: Mapping) => server.folders.some((folder) => isInside(folder, to));
  const unknown = given.filter(
    (each) => !isServers(each) && (leadsToServer(each) || bridges(each, server).length === 0),
  );
  const here = [
    ...given.filter((each) => !unknown.includes(each)),
    ...drives.flatMap(({ root, target }) => [
      { from: target, to: root },
      { from: root, to: target },
    ]),
  ];
  const found = here.flatMap((each) => bridges(each, server));
  const asIndexed = server.folders.map((path) => ({ from: path, to: path }));
  const holds = (folder: string, path: string) => isInside(fold(folder), fold(path));
  const added = [...found, ...[...found, ...asIndexed].flatMap(throughLinks)].filter(
    (each) => !isServers(each) && !server.folders.some((folder) => holds(folder, each.from)),
  );
  // The server's own paths keep their meaning, also under a folder that means another here.
  const kept = asIndexed.filter(({ to }) => added.some(({ from }) => holds(from, to)));
  return { mappings: [...unknown, ...added, ...kept], unknown };
}

/** From this machine's folder to the server's, wherever the server knows the same stored prefix. */
function bridges(here: Mapping, { folders, mappings }: ServerPaths): Mapping[] {
  // On a Windows server a folder needs no mapping: its path is the stored one.
  const known = [...mappings, ...folders.map((path) => ({ from: path, to: path }))];
  const whole = applyMappings(here.from, known);
  const parts = known.flatMap(({ from, to }) => {
    const local = applyMappings(from, [here]);
    return local === null ? [] : { from: local, to };
  });
  return whole === null ? parts : [{ from: here.to, to: whole }, ...parts];
}

/** Arguments are sent by their real paths, and a link may lead to the folder only on this machine. */
function throughLinks({ from, to }: Mapping): Mapping[] {
  if (process.platform === 'win32' || !/^\/[^/]/.test(from)) return [];
  try {
    const real = realpathSync(from);
    return real === from ? [] : [{ from: real, to }];
  } catch {
    return [];
  }
}
