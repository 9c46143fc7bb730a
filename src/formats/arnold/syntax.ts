import { isFileParameter } from '../documents/file-parameter.ts';
import { copy, overLimit } from '../documents/findings.ts';
import * as lex from '../documents/lexer.ts';
import { SyntaxFault, type Syntax } from '../documents/syntax.ts';
import type { DocumentPath } from '../document.ts';

const GRAMMAR: lex.Grammar = {
  // A word is anything between spaces that is no number.
  token: /["#{}]|(?<![^\s"{}])(?![-+.\de]+(?![^\s}]))[^\s"{}]+/g,
  spans: new Map([
    ['"', lex.RENDERER_STRING],
    ['#', lex.LINE_COMMENT],
  ]),
  // Base 85 spells anything.
  isCode: true,
};

const MAX_SEARCH_FOLDERS = 256;
const IDENTIFIER = /^[a-z_][\w:]{0,200}$/i;
const SEARCH_PATH = /^(texture|procedural|asset)_searchpath$/;
const GEOMETRY = /^(?:procedural|alembic|usd|volume\w*|include)\b/;

export const arnoldSyntax: Syntax = {
  recognises: (head) =>
    !/^[ \t]*\[(?:Script Info|Events)\]/im.test(head) &&
    /^[ \t]*(?:#|include[ \t]+"|\w+\s{0,80}\{)/im.test(head),
  parser(found) {
    const blocks = new lex.Blocks<string>();
    const folders = new Map<string, string[]>();
    // The last word: a node's type, or in a node a parameter.
    let word = '';
    let isEncoded = false;

    function takeValue(token: lex.Token): void {
      const [node] = blocks.open;
      const searchPath = node === 'options' && SEARCH_PATH.exec(word)?.[1];
      const spell = (path: string) => (token.quote || /^[\w./]+$/.test(path) ? path : `"${path}"`);
      if (searchPath) {
        folders.set(searchPath, splitSearchPath(token.text));
      } else if (node === undefined ? word === 'include' : isFileParameter(word, token.text)) {
        if (isOutput(node, word)) return;
        const role = node ? `${node}.${word}` : word;
        const searchedByHost = /\.(?:dll|so|dylib)$/i.test(token.text);
        found.path({ ...lex.siteOf(token, role), spell, searchedByHost });
      } else {
        // Links and nodes' names have dots too: `image1.r`.
        found.search(token.text, token.quote && word !== 'name' ? 'value' : 'code');
      }
    }

    return lex.lexer(GRAMMAR, found, {
      take(token) {
        const { text } = token;
        if (token.quote) return takeValue(token);
        if (text === '{' || text === '}') {
          if (text === '}') blocks.pop(token);
          else if (blocks.open.length === 0) blocks.push(token, word);
          else throw new SyntaxFault(lex.lineOf(token), 'a } is missing');
          [word, isEncoded] = ['', false];
        } else if (IDENTIFIER.test(text)) {
          isEncoded = /^b85/i.test(text);
          // An array's type stands between its name and its values.
          if (text.toUpperCase() !== 'STRING') word = text.toLowerCase();
        } else if (!isEncoded && text.includes('.')) {
          takeValue(token);
        }
      },
      finish: (line) => blocks.checkClosed(line),
      finally: () => found.relocate((path) => placesOf(path, folders)),
    });
  },
};

function isOutput(node: string | undefined, parameter: string): boolean {
  if (node === 'options') return /^(?:stats|profile|report|log)_file/.test(parameter);
  return /(?:^|_)driver(?:_|$)/.test(node ?? '');
}

/** Either sign divides, on any system, but not the colon of a drive. */
function splitSearchPath(list: string): string[] {
  const folders = list.split(/;|(?<!(?:^|[;:])[a-z]):|:(?![\\/])/i, MAX_SEARCH_FOLDERS + 1);
  if (folders.length > MAX_SEARCH_FOLDERS) throw overLimit(`${MAX_SEARCH_FOLDERS} search folders`);
  return folders.map((folder) => copy(folder.trim().slice(0, 2048))).filter(Boolean);
}

function placesOf({ role, storedPath }: DocumentPath, folders: Map<string, string[]>): string[] {
  const kinds = ['asset', GEOMETRY.test(role) ? 'procedural' : 'texture'];
  const isAbsolute = /^(?:[\\/]|[a-z]:)/i.test(storedPath);
  const searched = isAbsolute ? [] : kinds.flatMap((kind) => folders.get(kind) ?? []);
  const joined = searched.map(
    (folder) => `${folder}${/[\\/]$/.test(folder) ? '' : '/'}${storedPath}`,
  );
  return [...joined, storedPath];
}
