import { fileId } from '../../graph/model/ids.ts';
import { Reference } from '../../graph/model/references.ts';
import type { GraphStore } from '../../graph/store/store.ts';
import { baseName, joinPath } from '../../paths/local-path.ts';
import { fold } from '../../text/fold.ts';
import { evidenceBy, type EvidenceSource } from './evidence.ts';

/** 3ds Max adds four digits to the output's name; some renderers put a dot before them. */
const FRAME = [/\d{4}(?=\.\w+$)/, /\.\d{4}(?=\.\w+$)/];

/** A scene names one render output, and writes a numbered file for each frame. */
export function renderedFrames(store: GraphStore): EvidenceSource {
  return async (files) => {
    const names = files.map(({ nameKey }) =>
      FRAME.filter((frame) => frame.test(nameKey)).map((frame) => nameKey.replace(frame, '')),
    );
    const distinct = [...new Set(names.flat())];
    if (distinct.length === 0) return files.map(() => []);
    const found = await store.findEach(Reference, 'nameKey', distinct, {
      where: { status: 'OUTPUT' },
    });
    const outputs = new Map(distinct.map((name, index) => [name, found[index] ?? []]));
    return files.map(({ directory }, index) =>
      (names[index] ?? [])
        .flatMap((name) => outputs.get(name) ?? [])
        // On a drive without a mapping, the folder's name is all that can be compared.
        .filter(
          ({ targetId, nameKey, storedKey }) =>
            targetId === fileId(joinPath(directory, nameKey)) ||
            storedKey.split('/').at(-2) === fold(baseName(directory)),
        )
        .map(({ id, sceneId, scenePath, storedPath }) =>
          evidenceBy(
            'COMPANION',
            { id: sceneId, path: scenePath },
            storedPath,
            `renders to ${storedPath}, and this may be one of its frames`,
            id,
          ),
        ),
    );
  };
}
