import { copy, type Findings } from '../documents/findings.ts';
import * as lex from '../documents/lexer.ts';
import type { Syntax } from '../documents/syntax.ts';

const GRAMMAR: lex.Grammar = {
  token: /@@@|"""|'''|\/[/*]|[@"'#<{}=]|(?<![\w.])[a-z_][\w:.]*/gi,
  spans: new Map([
    ['@', { end: /[@\n]/g, isOneLine: true }],
    // The path itself may end in @.
    ['@@@', { end: /(\\@@@)|@@@(?!@)|\n/g, isOneLine: true }],
    ['"', lex.C_STRING],
    ["'", { end: /(\\[^])|['\n]/g, isOneLine: true }],
    ['"""', { end: /(\\[^])|"""/g }],
    ["'''", { end: /(\\[^])|'''/g }],
    ['<', { end: /[>\n]/g, isOneLine: true }],
    ['#', lex.LINE_COMMENT],
    ['//', lex.LINE_COMMENT],
    ['/*', lex.BLOCK_COMMENT],
  ]),
};

const ROLES = new Map([
  ['sublayers', 'sublayer'],
  ['references', 'reference'],
  ['payload', 'payload'],
  ['assetpaths', 'clip'],
  ['clipassetpaths', 'clip'],
  ['manifestassetpath', 'clip manifest'],
  ['templateassetpath', 'clip template'],
  ['cliptemplateassetpath', 'clip template'],
]);
const VARIABLE = /\$\{(\w+)\}/g;
const MAX_VARIABLES = 10_000;
/** An asset resolver's address, a module of the renderer, or one of USD's own schemas. */
const FOUND_BY_HOST = /^(?:[a-z][a-z\d+.-]+:|[^\\/]+\.mdl$|usd\w*\/schema\.usda$)/i;

/** What stands before an equals sign. */
interface Field {
  name: string;
  /** As in `delete references = @a.usd@`, which loads nothing. */
  isListEdit: boolean;
}

export const usdSyntax: Syntax = {
  recognises: (head) => /^\s*#(?:usda|sdf)\b/i.test(head),
  parser(found) {
    const blocks = new lex.Blocks<{ name: string; outer: Field }>();
    const variables = new Map<string, string>();
    let words = ['', ''];
    let field: Field = { name: '', isListEdit: false };
    let earlier = field;

    function takeQuoted(token: lex.Token): void {
      const { quote, text } = token;
      const name = field.name.toLowerCase();
      const block = blocks.open.at(-1)?.name;
      const isOwnName = block === 'assetinfo' && name === 'identifier';
      const role = ROLES.get(name) ?? field.name.replace(/\.timeSamples$/i, '');
      if (quote.startsWith('@') && !field.isListEdit && !isOwnName) {
        followAsset(token, role, found);
      } else if (role === 'clip template' && quote !== '<' && words[1] === '') {
        const spell = (path: string) =>
          path.replaceAll('\\', '\\\\').replaceAll(quote, `\\${quote}`);
        found.path({ ...lex.siteOf(token, role), storedPath: unescaped(text), spell });
        words = ['', text];
      } else if (quote !== '<') {
        if (block === 'expressionvariables' && variables.size < MAX_VARIABLES) {
          variables.set(copy(field.name), copy(unescaped(text.slice(0, 2048))));
        }
        found.search(text);
      }
    }

    return lex.lexer(GRAMMAR, found, {
      take(token) {
        if (token.quote) return takeQuoted(token);
        const [before = '', name = ''] = words;
        words = /^[{}=]$/.test(token.text) ? ['', ''] : [name, token.text.slice(0, 200)];
        if (token.text === '{') {
          // The custom data of one reference stands in the middle of the list.
          blocks.push(token, { name: field.name.toLowerCase(), outer: earlier });
        } else if (token.text === '}') {
          field = blocks.pop(token).outer;
        } else if (token.text === '=' && !/^(?:offset|scale)$/i.test(name)) {
          earlier = field;
          field = { name, isListEdit: /^(?:delete|reorder)$/i.test(before) };
        }
      },
      finish: (line) => blocks.checkClosed(line),
      finally: () =>
        found.relocate(({ storedPath }) => [
          storedPath.replace(VARIABLE, (written, name: string) => variables.get(name) ?? written),
        ]),
    });
  },
};

function followAsset(token: lex.Token, role: string, found: Findings): void {
  const { quote } = token;
  const whole = token.text.replaceAll('\\@@@', '@@@');
  const [, open = '', , inner = whole, close = ''] = /^(`(["']))([^"']*)(\2`)$/.exec(whole) ?? [];
  // A layer that loads this one may give a variable another value.
  const pattern = inner.replace(VARIABLE, '*');
  if (whole.startsWith('`') && !open) {
    for (const part of pattern.split(/["']/)) found.search(part);
    return found.fallShort('NAMES_ONLY');
  }
  if (pattern !== inner) found.pattern(pattern);
  // What follows the file's own path: a member of a package, or arguments for its reader.
  const end =
    /(?<=\.[a-z]\w{1,7})\[(?=.*\]$)|:SDF_FORMAT_ARGS:/is.exec(inner.slice(0, 4096))?.index ??
    inner.length;
  const path = inner.slice(0, end);
  const site = lex.siteOf(token, role);
  found.path({
    ...site,
    storedPath: open ? unescaped(path) : path,
    start: site.start - quote.length,
    end: site.end + quote.length,
    searchedByHost: FOUND_BY_HOST.test(path),
    spell(next) {
      const text = open + (open ? next.replaceAll('\\', '\\\\') : next) + inner.slice(end) + close;
      const isTriple = text.includes('@') || (quote === '@@@' && !whole.includes('@'));
      return isTriple ? `@@@${text.replaceAll('@@@', '\\@@@')}@@@` : `@${text}@`;
    },
  });
}

function unescaped(text: string): string {
  return text.replace(/\\([\\"'])/g, '$1');
}
