import { statements, withoutComment } from '../documents/statements.ts';
import type { Syntax } from '../documents/syntax.ts';

/** With those of the PBR extension and of exporters, which all begin with `map_`. */
const MAP = /^(?:map_(?!aat$)\w+|bump|disp|decal|refl|norm)$/;
const NUMBER = String.raw`\s+[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?(?=\s|$)`;
const OPTION = new RegExp(
  String.raw`(?:-(?:o|s|t)(?:${NUMBER}){1,3}|-mm(?:${NUMBER}){1,2}|` +
    String.raw`-(?:blendu|blendv|bm|boost|cc|clamp|colorspace|imfchan|texres|type)\s+\S+)\s*`,
  'iy',
);
const FIRST_OPTION = new RegExp(String.raw`(\.\w{2,8}"?)\s+(?=${OPTION.source})`, 'i');

export const mtlSyntax: Syntax = {
  recognises: (head) => /^[ \t]*(?:(?:newmtl|K[ads]|map_\w+)[ \t]|#)/im.test(head),
  parser: (found) =>
    statements(found, /\n(?!\r?\n)/g, ({ keyword, rest, path }) => {
      const curve = /^(?:k[ads]|tf)$/.test(keyword) && /^(spectral\s+)(.*?\.rfl|\S+)/is.exec(rest);
      if (curve) {
        path(curve[1]?.length ?? 0, curve[0].length, { role: 'spectral' });
        return true;
      }
      if (!MAP.test(keyword)) return false;
      const text = withoutComment(rest, found);
      let start = 0;
      for (OPTION.lastIndex = 0; OPTION.test(text);) start = OPTION.lastIndex;
      // Some exporters put the options after the name.
      const late = FIRST_OPTION.exec(text.slice(start));
      const end = late ? start + late.index + (late[1]?.length ?? 0) : text.length;
      if (text[start] === '-') found.search(text.slice(start).replace(/^\S+/, ''));
      path(start, end, { role: roleOf(keyword) });
      return true;
    }),
};

/** As the specification spells it: `map_Kd`, `map_Ns`, `map_d`. */
function roleOf(keyword: string): string {
  return keyword.replace(/(?<=^map_)[knpt](?=[a-z]$)/, (letter) => letter.toUpperCase());
}
