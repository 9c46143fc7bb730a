import { statements, withoutComment } from '../documents/statements.ts';
import type { Syntax } from '../documents/syntax.ts';

/** Before a line that is neither a vertex nor a face. */
const NOT_GEOMETRY = /\n(?![vfs] |v[tn] |\r?\n)/g;
const ONE_FILE = new Set(['shadow_obj', 'trace_obj']);

export const objSyntax: Syntax = {
  recognises: (head) =>
    /^[ \t]*(?:(?:v|vt|vn|f)[ \t]+[-+.\d]|(?:mtllib|usemtl|call)[ \t]|#)/im.test(head),
  parser: (found) =>
    statements(found, NOT_GEOMETRY, ({ keyword: role, rest, path }) => {
      if (role === 'mtllib' || role === 'maplib') {
        const list = withoutComment(rest, found);
        for (const [start, end] of libraries(list)) path(start, end, { role });
        // By the specification every space divides two names.
        if (/\.\w+\s/.test(list)) for (const word of list.split(/\s+/)) found.search(word);
      } else if (ONE_FILE.has(role)) {
        path(0, withoutComment(rest, found).length, { role });
      } else if (role === 'call') {
        // Arguments follow the name.
        path(0, (/^.*?\.(?:obj|mod)(?=\s|$)/i.exec(rest) ?? /^\S*/.exec(rest))?.[0].length ?? 0, {
          role,
        });
      } else {
        return false;
      }
      return true;
    }),
};

/** Exporters write names with spaces unquoted, so only an extension or a quote ends one. */
function* libraries(list: string): Generator<[number, number]> {
  for (const { 0: name, index } of list.matchAll(/"[^"]*"|\S.*?(?:\.(?:mtl|mpl)(?=\s)|$)/gis)) {
    yield [index, index + name.length];
  }
}
