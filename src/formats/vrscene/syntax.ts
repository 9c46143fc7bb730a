import { isFileParameter } from '../documents/file-parameter.ts';
import * as lex from '../documents/lexer.ts';
import { SyntaxFault, type Syntax } from '../documents/syntax.ts';

const GRAMMAR: lex.Grammar = {
  token: /["{};]|\/[/*]|#include\b|\b(?:Settings\w*|[a-z_]\w*(?=\s*=))/gi,
  spans: new Map([
    ['"', lex.RENDERER_STRING],
    ['//', lex.LINE_COMMENT],
    ['/*', lex.BLOCK_COMMENT],
  ]),
};

export const vrsceneSyntax: Syntax = {
  recognises: (head) => /^[ \t]*(?:\/[/*]|#include\b|\w+[ \t]+[^\s{]+\s{0,80}\{)/im.test(head),
  parser(found) {
    const blocks = new lex.Blocks<string>();
    // The last word: a parameter, `#include`, or the type of a plug-in that holds settings.
    let word = '';
    return lex.lexer(GRAMMAR, found, {
      take(token) {
        const [plugin] = blocks.open;
        if (token.quote) {
          if (word === '#include') {
            found.path(lex.siteOf(token, 'include'));
            word = '';
          } else if (isOutput(plugin, word)) {
            return;
          } else if (isFileParameter(word, token.text) && !plugin) {
            found.path(lex.siteOf(token, word));
          } else {
            // Whether a setting's file, such as a light cache, is loaded depends on its mode.
            found.search(token.text);
          }
        } else if (token.text === '{') {
          if (plugin !== undefined) throw new SyntaxFault(lex.lineOf(token), 'a } is missing');
          blocks.push(token, word.startsWith('settings') ? word : '');
          word = '';
        } else if (token.text === '}' || token.text === ';') {
          if (token.text === '}') blocks.pop(token);
          word = '';
        } else if (plugin !== undefined || !word.startsWith('settings')) {
          word = token.text.toLowerCase();
        }
      },
      finish: (line) => blocks.checkClosed(line),
    });
  },
};

function isOutput(plugin: string | undefined, parameter: string): boolean {
  return plugin === 'settingsoutput' || /^(?:auto_save|out(?:put)?)_file/.test(parameter);
}
