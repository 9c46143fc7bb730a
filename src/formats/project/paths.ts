import { fold } from '../../text/fold.ts';
import type { Site } from '../documents/findings.ts';
import { rewriteText } from '../documents/rewrite.ts';
import type { Syntax } from '../documents/syntax.ts';
import type { SourceFile } from '../format.ts';

const SECTIONS = new Set(['directories', 'bitmapdirs', 'xreferencedirs']);

/** The distinct folders that a project file names: its own, and its user paths. */
export function pathsInMxp(text: string): string[] {
  const read = lineReader();
  return [...new Set(text.split('\n').flatMap((line) => read(line)?.storedPath ?? []))];
}

/** As `DocumentFormat.rewrite`. */
export function rewriteMxp(file: SourceFile, changes: ReadonlyMap<string, string>) {
  return rewriteText(file, changes, syntax);
}

const syntax: Syntax = {
  recognises: () => true,
  parser(found) {
    const read = lineReader();
    return (window) => {
      for (const { 0: text, index } of window.text.matchAll(/[^\r\n]+/g)) {
        if (index >= window.limit) return index;
        const value = read(text);
        if (!value) continue;
        const start = window.offset + index + value.start;
        const end = start + value.storedPath.length;
        found.path({ ...value, role: 'folder', start, end, line: window.lineAt(index) });
      }
      return window.text.length;
    };
  },
};

/** Takes the lines in their order, and gives the path that each holds. */
function lineReader(): (line: string) => Pick<Site, 'storedPath' | 'start'> | null {
  let section = '';
  return (line) => {
    const heading = /^\s*\[([^\]]*)\]/.exec(line)?.[1];
    if (heading !== undefined) section = fold(heading.trim());
    const key = /^(?!\s*[;[])[^=]+=\s*"?/.exec(line)?.[0];
    if (key === undefined || !SECTIONS.has(section)) return null;
    const storedPath = line.slice(key.length).trimEnd().replace(/"$/, '');
    return storedPath === '' ? null : { storedPath, start: key.length };
  };
}
