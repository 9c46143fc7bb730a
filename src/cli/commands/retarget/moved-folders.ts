import { liesIn, outermost } from '../../../analysis/files/selection.ts';
import type { Report } from './load-report.ts';

/** The steps worth a line: a moved folder stands for what is in it, unless that has its own reason. */
export function withoutFolderContents(files: Report['files']): Report['files'] {
  const folders = files.filter(({ action }) => action === 'COPY_FOLDER');
  const roots = new Set(outermost(folders.map(({ path }) => path)));
  const told = new Set([null, folders[0]?.reason]);
  return files.filter(({ path, reason }) => {
    const isNew = !told.has(reason);
    told.add(reason);
    return isNew || !liesIn(roots, path);
  });
}
